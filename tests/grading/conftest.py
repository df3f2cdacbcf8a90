import pytest

from refts.files.answers import Answer
from refts.files.submissions import Submission
from refts.grading.papers import mark_paper
from refts.grading.sheet import read_sheet


@pytest.fixture
def sheet_of(tmp_path):
    """Read a sheet from its text."""

    def read(text):
        path = tmp_path / "sheet.toml"
        path.write_text(text, encoding="utf-8")
        return read_sheet(path)

    return read


@pytest.fixture
def submission():
    """Make a submission from a student's texts by label."""

    def make(answers, student="student-01", **more):
        typed = {label: Answer(text) for label, text in answers.items()}
        return Submission(id=student, name=student, answers=typed, **more)

    return make


@pytest.fixture
def mark_one(sheet_of, submission):
    """Mark one answer. `exercise` and `question` are further lines of those two tables."""

    def mark(model, ask, answer, exercise="", question=""):
        sheet = sheet_of(
            f"[[exercise]]\nid = 1\nmodel = '{model}'\n{exercise}\n"
            f"[[exercise.questions]]\nid = 'a'\nask = '{ask}'\n{question}"
        )
        return mark_paper(sheet, submission({"1.a": answer})).marks[0]

    return mark
