"""Who is in the class: a table's columns of names and ids, and finding a student by them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from refts.files.spreadsheets import without_guard
from refts.files.tables import Row, Table, read_tables, too_many_cells
from refts.files.text import folded, on_line
from refts.messages import InputError, Message

MAX_TITLE_ROWS = 30

# For each role, its headings from the most to the least telling.
_HEADINGS = {
    "id": (
        "id|(student|etudiant|user) ?(id|number|no)|(id|code) (de l )?etudiant",
        "(numero|num|no|n) (d |de l )?(etudiante?|identification|inscription)|id ?number",
        "matricule|identifier|identifiant|ine",
        "username|login|nom d utilisateur",
    ),
    "name": (
        "full ?name|nom complet|(student|user) (full )?name|nom de l etudiant",
        "nom (et )?prenom|prenom (et )?nom|first name (last name|surname)",
        "students?|etudiant(e?s?| e)|eleve|participant",
    ),
    "first": ("(first|given) ?names?|forename|prenoms?",),
    "last": ("(last|family) ?name|surname|nom de famille|nom d usage", "names?|noms?"),
    "email": ("(adresse )?(de )?(e ?mail|courriel|mail|mel|electronique)( address)?",),
}
_PARTICIPANT = re.compile(r"participant\D{0,2}(\d+)", re.IGNORECASE)
# What spreadsheets hold beside their students: a row of totals, and one of units or points.
_SUMMARY = re.compile(
    "((grand|class) )?(totals?|totaux|sum|somme|average|mean|moyenne|mediane?|maximum|minimum)|"
    "points( possible)?|bareme|units?|unites?"
)
_UNIT = re.compile(
    r"[-–—%]?|[(\[]?((/ ?[\d.,]+ ?|[\d.,]+ ?(?=[pm]))?(points?|pts?|marks?)?|texte?|number|nombre|"
    r"formul[ae]|date|yes/no|oui/non)[)\]]?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Student:
    """`id` seeds the student's variant. `participant` is Moodle's number for one assignment."""

    id: str
    name: str
    email: str = ""
    participant: str = ""


@dataclass(frozen=True)
class People:
    """A table with a row for each student, split at its header. `others` hold units or totals."""

    header: Row
    rows: tuple[Row, ...]
    columns: dict[str, int]
    others: tuple[Row, ...] = ()

    def column(self, heading: str) -> int | None:
        """Return the first column whose folded heading matches a pattern."""
        return _column(self.header, heading)

    def student(self, row: Row) -> Student:
        """Return what a row says of its student. The id is empty if it has no column."""
        cell = {role: without_guard(row.cell(self.columns.get(role))) for role in _HEADINGS}
        name = " ".join((cell["name"] or f"{cell['first']} {cell['last']}").split())
        participant = _PARTICIPANT.fullmatch(row.cell(self.column("identifier|identifiant")))
        own_id = "" if _PARTICIPANT.fullmatch(cell["id"]) else cell["id"]
        return Student(own_id, name, cell["email"], participant[1] if participant else "")


def people_in(table: Table) -> People | None:
    """Find the header under any titles: the first row with the most headings that it knows."""
    top = table.rows[:MAX_TITLE_ROWS]
    found = [_roles(row) for row in top]
    widths = [sum(map(bool, row.cells)) for row in top]
    # A title such as “Students” fills one cell, and a header is as wide as the rows under it.
    best = max(range(len(top)), key=lambda at: (len(found[at]) * min(widths[at], 2), widths[at]))
    if not found[best]:
        return None
    header = top[best]
    students: list[Row] = []
    others: list[Row] = []
    for row in (row for row in table.rows[best + 1 :] if row.cells != header.cells):
        (others if _is_no_student(row, found[best].values()) else students).append(row)
    return People(header, tuple(students), found[best], tuple(others))


def _is_no_student(row: Row, identifying: Iterable[int]) -> bool:
    """A row with no name that holds what could be an answer is still somebody's work."""
    identity = " ".join(row.cell(column) for column in sorted(identifying))
    return bool(_SUMMARY.fullmatch(folded(identity))) or all(map(_UNIT.fullmatch, row.cells))


def read_roster(path: Path | str) -> tuple[Student, ...]:
    """Read a class list: a table with ids or names, or one student on each line."""
    tables = read_tables(path)
    try:
        people = next(filter(None, map(people_in, tables)), None)
        listed = _from_columns(people) if people else _from_lines(tables[0])
        return _with_ids(listed)
    except InputError as error:
        raise error.at(str(path)) from None


def with_distinct_ids(students: Sequence[Student]) -> list[Student]:
    """Give the name as id to each student who has none, with more where names repeat."""
    bare = [each.id or each.name or each.email or each.participant for each in students]
    counts, seen = Counter(map(str.casefold, bare)), Counter[str]()
    named = []
    for student, base in zip(students, bare, strict=True):
        seen[base.casefold()] += 1
        more = student.participant or student.email or seen[base.casefold()]
        own_id = base if counts[base.casefold()] == 1 else f"{base} ({more})"
        named.append(replace(student, id=own_id, name=student.name or base))
    return named


def name_key(name: str) -> str:
    """Reduce a name so that case, accents and the order of its words do not count."""
    return " ".join(sorted(folded(name).split(), key=lambda word: "" if word.isdigit() else word))


class Directory:
    """Finds students of a list from whatever a file or a row says of them."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._index: defaultdict[tuple[str, str], list[Student]] = defaultdict(list)
        for student in students:
            email = student.email.casefold()
            for key in {
                ("participant", student.participant),
                ("exact", student.id),
                ("id", _id_key(student.id)),
                ("email", email),
                ("login", _id_key(email.partition("@")[0])),
                ("name", name_key(student.name)),
            }:
                self._index[key].append(student)

    def find(self, who: Student) -> list[Student]:
        """Return the students who fit the surest clue that fits any."""
        clues = [
            ("participant", who.participant),
            ("exact", who.id),
            ("id", _id_key(who.id)),
            ("email", (who.email or who.name).casefold()),
            ("exact", who.name),
            ("id", _id_key(who.name)),
            ("name", name_key(who.name or who.id)),
            ("login", _id_key(who.name or who.id)),
        ]
        for clue in (clue for clue in clues if clue[1]):
            if fits := [each for each in self._index.get(clue, ()) if not _differ(each, who)]:
                return fits + self._named_otherwise(who, fits)
        return []

    def _named_otherwise(self, who: Student, fits: list[Student]) -> list[Student]:
        """A mistyped id can be another student's. The name or the email then points elsewhere."""
        clues = (("name", name_key(who.name)), ("email", who.email.casefold())) if who.id else ()
        found = (self._index.get(clue, []) for clue in clues if clue[1])
        return next((named for named in found if named and not set(named) & set(fits)), [])

    def find_within(self, text: str) -> list[Student]:
        """Return the students whose id or name is part of a file's name, as in `TD2_id`."""
        words = folded(text).split()[:12]
        spans = (
            " ".join(words[start:end])
            for start in range(len(words))
            for end in range(start + 1, len(words) + 1)
        )
        # A short number is more likely that of the tutorial than that of a student.
        clues = [
            clue
            for span in spans
            if len(span) > 3
            for clue in (("id", _id_key(span)), ("name", name_key(span)))
        ]
        return list(dict.fromkeys(each for clue in clues for each in self._index.get(clue, ())))


def _differ(one: Student, other: Student) -> bool:
    return bool(one.participant and other.participant and one.participant != other.participant)


def _id_key(text: str) -> str:
    # Spreadsheets drop the leading zeros of a number.
    return folded(text).lstrip("0")


def _column(header: Row, heading: str) -> int | None:
    cells = enumerate(header.cells)
    return next((at for at, cell in cells if re.fullmatch(heading, folded(cell))), None)


def _roles(row: Row) -> dict[str, int]:
    roles = {}
    # Microsoft Forms opens its table with an “ID” that only counts the responses.
    if folded(row.cell(0)) == "id" and _column(row, "start time|heure de debut") == 1:
        row = Row(row.line, ("", *row.cells[1:]))
    for role, headings in _HEADINGS.items():
        columns = (_column(row, heading) for heading in headings)
        if (column := next((at for at in columns if at is not None), None)) is not None:
            roles[role] = column
    # Beside a name, a column headed “student” holds the id.
    if roles.keys() & {"name", "last", "id"} == {"name", "last"} and re.fullmatch(
        _HEADINGS["name"][-1], folded(row.cells[roles["name"]])
    ):
        roles["id"] = roles.pop("name")
    return roles


def _from_columns(people: People) -> list[tuple[int, Student]]:
    listed = []
    for row in people.rows:
        student = people.student(row)
        if len(people.header.cells) == 1:
            student = people.student(Row(row.line, (", ".join(filter(None, row.cells)),)))
        elif any(row.cells[len(people.header.cells) :]):
            raise InputError(on_line(row.line, too_many_cells()))
        if student == Student("", ""):
            raise InputError(on_line(row.line, nameless()))
        if not row.cells[0].startswith("#"):
            listed.append((row.line, student))
    return listed


def _from_lines(table: Table) -> list[tuple[int, Student]]:
    rows = [row for row in table.rows if not row.cells[0].startswith("#")]
    if any(sum(map(bool, row.cells)) > 1 for row in rows):
        raise InputError(no_header())
    return [(row.line, Student("", "".join(row.cells))) for row in rows]


def _with_ids(listed: list[tuple[int, Student]]) -> tuple[Student, ...]:
    if not listed:
        raise InputError(Message("The list holds no student."))
    lines: dict[object, int] = {}
    for line, student in listed:
        key = student.id.casefold() or student
        if key in lines:
            problem = Message(
                "“{student}” is already on line {line}. Give each student an id of their own.",
                student=student.id or student.name,
                line=lines[key],
            )
            raise InputError(on_line(line, problem))
        lines[key] = line
    return tuple(with_distinct_ids([student for _, student in listed]))


def no_header() -> Message:
    """Say that no column identifies the students."""
    return Message("No column identifies the students. Head one “id”, “name” or “email”.")


def nameless() -> Message:
    """Say that a row identifies nobody."""
    return Message("The row has no name and no id.")
