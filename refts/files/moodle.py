"""What goes back to Moodle: the grading worksheet and the zip of feedback files."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from pathlib import Path

from refts.files.output import Content, safe_name, zip_bytes
from refts.files.roster import Directory, People, Student, people_in
from refts.files.spreadsheets import csv_text
from refts.files.submissions import Submission
from refts.files.tables import Row, read_tables, too_many_cells
from refts.files.text import folded, on_line
from refts.messages import InputError, Message

_GRADE = "grade|note"
_MAXIMUM = "maximum grade|note maximale"
_MODIFIED = "last modified grade|derniere modification note"
_CHANGEABLE = "grade can be changed|la note peut etre modifiee"
_NAMES_SHOWN = 8


@dataclass(frozen=True)
class Mark:
    """A student's share of the full mark, or None while it is not settled."""

    submission: Submission
    fraction: Fraction | float | None


def fill_worksheet(path: Path | str, marks: Iterable[Mark]) -> tuple[bytes, tuple[Message, ...]]:
    """Return the instructor's worksheet with its grades, and what needs attention in it.

    Grades are scaled to the worksheet's maximum, and other cells stay. The result has commas
    and is in UTF-8, as Moodle's import expects by default.
    """
    people = next(filter(None, map(people_in, read_tables(path))), None)
    try:
        if people is None or any(people.column(name) is None for name in (_GRADE, _MODIFIED)):
            raise InputError(
                Message(
                    "This is not a grading worksheet in English or French. In Moodle, choose "
                    "“Download grading worksheet” on the assignment's submissions page."
                )
            )
        by_row, problems = _matched(people, marks)
        rows = [people.header.cells]
        rows += [_filled(people, row, by_row.get(row.line), problems) for row in people.rows]
        unsettled = (row for row in people.rows if _fraction(by_row.get(row.line)) is None)
        if names := tuple(_name(people, row) for row in unsettled):
            left = Message(
                "Grades left as they were in the worksheet, with no work or with answers to "
                "review: {count} ({names}).",
                count=len(names),
                names=names[:_NAMES_SHOWN] + ("…",) * (len(names) > _NAMES_SHOWN),
            )
            problems.append(left)
    except InputError as error:
        raise error.at(str(path)) from None
    return csv_text(rows).encode("utf-8-sig", "replace"), tuple(problems)


def feedback_zip(feedback: Iterable[tuple[Submission, Mapping[str, Content]]]) -> bytes:
    """Return a zip for “Upload multiple feedback files in a zip”.

    Moodle places a file by the participant id, so students who have none are left out.
    """
    return zip_bytes(
        (f"{_folder(submission)}/{safe_name(name)}", content)
        for submission, files in feedback
        if submission.participant
        for name, content in files.items()
    )


def _folder(submission: Submission) -> str:
    """Name the folder as Moodle did. The id has to be the second field between underscores."""
    own = re.search(r"([^/]*)_\d+_assignsubmission_[a-z]+(/)?", submission.source)
    name = re.sub(r'[\0-\x1f_/\\:*?"<>|]', " ", own[1] if own else submission.name)[:100].strip()
    # Moodle before 4.1 needs the last underscore, and later versions accept it.
    end = "" if own and own[2] else "_"
    return f"{name or 'Participant'}_{submission.participant}_assignsubmission_file{end}"


def _matched(people: People, marks: Iterable[Mark]) -> tuple[dict[int, Mark], list[Message]]:
    lines = {people.student(row): row.line for row in people.rows}
    directory = Directory(lines)
    claims: dict[int, list[Mark]] = {}
    unplaced = []
    for mark in (mark for mark in marks if not mark.submission.missing):
        who = mark.submission
        fits = directory.find(Student(who.id, who.name, who.email, who.participant))
        if len(fits) == 1:
            claims.setdefault(lines[fits[0]], []).append(mark)
        else:
            unplaced.append(mark)
    unplaced += [mark for rivals in claims.values() if len(rivals) > 1 for mark in rivals]
    problems = [
        Message("{student} has no row of their own in the worksheet.", student=mark.submission.id)
        for mark in unplaced
    ]
    return {line: rivals[0] for line, rivals in claims.items() if len(rivals) == 1}, problems


def _filled(
    people: People, row: Row, mark: Mark | None, problems: list[Message]
) -> tuple[str, ...]:
    if any(row.cells[len(people.header.cells) :]):
        raise InputError(on_line(row.line, too_many_cells()))
    saved = Row(row.line, row.saved or row.cells)
    cells = tuple(saved.cell(at) for at in range(len(people.header.cells)))
    fraction, name, column = _fraction(mark), _name(people, row), people.column(_GRADE)
    if fraction is None:
        return cells
    if folded(row.cell(people.column(_CHANGEABLE))) in ("no", "non"):
        problems.append(Message("Moodle has locked the grade of {student}.", student=name))
        return cells
    old, new = str(row.cell(column)), _scaled(fraction, row, people)
    if old and _number(old) != _number(new):
        problems.append(
            Message(
                "In the worksheet, the grade of {student} goes from {old} to {new}.",
                student=name,
                old=old,
                new=new,
            )
        )
    return tuple(new if at == column else cell for at, cell in enumerate(cells))


def _fraction(mark: Mark | None) -> Fraction | None:
    return None if mark is None or mark.fraction is None else Fraction(mark.fraction)


def _name(people: People, row: Row) -> str:
    return people.student(row).name or row.cell(people.columns.get("id"))


def _number(cell: str) -> Decimal | None:
    is_number = re.fullmatch(r"[0-9]{1,9}([.,][0-9]{1,9})?", cell)
    return Decimal(cell.replace(",", ".")) if is_number else None


def _scaled(fraction: Fraction, row: Row, people: People) -> str:
    """Write the grade as Moodle wrote the maximum: with a point or with a comma."""
    typed = row.cell(people.column(_MAXIMUM))
    if (maximum := _number(typed)) is None:
        problem = Message(
            "There is no maximum grade. Grade the assignment in points, not on a scale."
        )
        raise InputError(on_line(row.line, problem))
    grade = maximum * max(fraction.numerator, 0) / fraction.denominator
    rounded = min(grade.quantize(Decimal("0.01"), ROUND_HALF_UP), maximum)
    return str(rounded).replace(".", "," if "," in typed else ".")
