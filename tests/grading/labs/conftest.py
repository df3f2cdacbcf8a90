import pytest

from refts.grading.papers import mark_paper


@pytest.fixture
def lab_sheet(sheet_of):
    """Read a sheet of one lab exercise, given its lines and what its questions a, b, … ask."""

    def read(exercise, *asks):
        questions = (
            f"{{ id = '{id}', ask = '{ask}' }}" for id, ask in zip("abc", asks, strict=False)
        )
        return sheet_of(f"[[exercise]]\nid = 1\n{exercise}\nquestions = [{', '.join(questions)}]")

    return read


@pytest.fixture
def mark_lab(lab_sheet, submission):
    """Mark the answer to the last of the (ask, answer) pairs, on a series and with a model."""

    def mark(series, model, *pairs, more=""):
        lines = f"series = '{series}'\n{more}\n" + (f"model = '{model}'" if model else "")
        sheet = lab_sheet(lines, *(ask for ask, _ in pairs))
        answers = {f"1.{id}": str(answer) for id, (_, answer) in zip("abc", pairs, strict=False)}
        return mark_paper(sheet, submission(answers)).marks[-1]

    return mark
