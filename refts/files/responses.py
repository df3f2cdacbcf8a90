"""A table of answers with a row for each student, such as Moodle's export of a quiz."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from refts.files.answers import Answer, recogniser
from refts.files.dates import month_number, parse_date
from refts.files.labels import unknown_label
from refts.files.quizzes import cloze_parts, read_question
from refts.files.roster import (
    People,
    Student,
    name_key,
    nameless,
    no_header,
    people_in,
)
from refts.files.spreadsheets import without_guard
from refts.files.stamps import stamps_of
from refts.files.tables import DateCell, Row, Table, too_many_cells, worksheet_not_read
from refts.files.text import folded, on_line
from refts.files.work import Questions, Work, combined, from_text, not_read
from refts.messages import InputError, Message, sentences

_RESPONSE = re.compile(r"(?:response|reponse) (\d+)")
_ALL_ANSWERS = "online text|texte en ligne|answers?|responses?|reponses?"
_MARKS = r"q \d+ \d+ \d\d|out of"  # Moodle's “Q. 1 /1.00”, and our own gradebook.
_AVERAGE = re.compile("(overall|group) average|moyenne (globale|generale|du groupe)")
# What Excel makes of -phi (#NAME?) and of 1/2 (01-Feb).
_ALTERED = re.compile(r"#[A-Z/0]+[!?]?|\d\d?-(\w{3,4})\.?")
_STATUS = "status|state|statut|etat"
# A dash, which folds to nothing, is the state of one who made no attempt at a quiz.
_NOT_HANDED_IN = re.compile(
    "$|no submission|no attempt|non remis|(aucun|pas de) (travail|soumission)"
)

_SAMPLED_ROWS = 50

_RowReader = Callable[[Row], Work]


@dataclass(frozen=True)
class Handed:
    """Work, with what its source says of the student, who may be `absent` from it."""

    who: Student
    work: Work
    source: str
    absent: bool = False


def read_responses(
    tables: Sequence[Table], questions: Questions
) -> tuple[list[Handed], list[Message]]:
    """Return each student's work in the first table that names students, and the problems."""
    found = [(table, people) for table in tables if (people := people_in(table))]
    if not found:
        raise InputError(no_header())
    people = found[0][1]
    problems = [worksheet_not_read(table.name) for table, _ in found[1:]]
    if lines := tuple(row.line for row in people.others):
        problems.append(
            Message("Lines taken for units or totals, and not marked: {lines}.", lines=lines)
        )
    if people.column(_MARKS) is not None:
        raise InputError(
            Message(
                "This table holds marks, not answers. For a Moodle quiz, download the report "
                "“Responses”."
            )
        )
    question, answer = people.column("question|label"), people.column(_ALL_ANSWERS)
    if one_answer_a_row := question is not None and answer is not None:
        read = _by_row(question, answer, questions)
    else:
        read = _row_reader(people, questions, problems)
    groups: defaultdict[object, list[Row]] = defaultdict(list)
    for row in people.rows:
        who = people.student(row)
        if not _AVERAGE.fullmatch(folded(who.name)):
            # Rows that share only a name may be two students, and so stay apart.
            key = who.participant or who.id.casefold() or who.email.casefold()
            name = name_key(who.name)
            groups[(key, name) if key or (name and one_answer_a_row) else row.line].append(row)
    handed = []
    for rows in groups.values():
        works = [_checked(read(row), row, people, found[0][0].separator) for row in rows]
        work = combined(works) if one_answer_a_row else _one_attempt(rows, works, people)
        who = people.student(rows[0])
        if who == Student("", ""):
            who = Student("", f"#{rows[0].line}")
            work = combined([Work(problems=(on_line(rows[0].line, nameless()),)), work])
        handed.append(_by_status(Handed(who, work, ""), rows[0].cell(people.column(_STATUS))))
    return handed, problems


def _by_status(handed: Handed, status: str) -> Handed:
    """Moodle's tables also list those who handed in nothing, or handed in a file."""
    work = handed.work
    if not status or work.problems or any(answer.text for answer in work.answers.values()):
        return handed
    if _NOT_HANDED_IN.match(folded(status)):
        return replace(handed, work=Work(problems=(nothing_handed_in(),)), absent=True)
    if re.match("submitted|remis|draft|brouillon", folded(status)):
        elsewhere = Message("The work is not in this table. Grade the zip of all submissions.")
        return replace(handed, work=not_read(elsewhere))
    return handed


def nothing_handed_in() -> Message:
    """Say that a student of the class has no work."""
    return Message("Nothing was handed in.")


def _row_reader(people: People, questions: Questions, problems: list[Message]) -> _RowReader:
    headings = dict(enumerate(people.header.cells))
    responses = {
        int(found[1]): at
        for at, cell in headings.items()
        if (found := _RESPONSE.fullmatch(folded(cell)))
    }
    if responses:
        texts = {responses[n]: people.column(f"question {n}") for n in sorted(responses)}
        if any(read_question(row.cell(at)) for row in people.rows for at in texts.values()):
            return _by_question_text(people, texts, questions, problems)
        return _by_position(people, texts, questions)
    labels = recogniser(questions.labels)
    headings = {at: cell for at, cell in headings.items() if at not in people.columns.values()}
    named = {at: label for at, cell in headings.items() if (label := labels.heading(cell))}
    if not named and (column := people.column(_ALL_ANSWERS)) is not None:
        return lambda row: _labelled(row.cell(column), questions)
    if not named:
        raise InputError(
            Message(
                "No column holds answers. Head each with its question's label: {labels}.",
                labels=questions.labels[:8],
            )
        )
    unknown = tuple(
        cell for at, cell in headings.items() if at not in named and unknown_label(f"{cell}:")
    )
    absent = tuple(label for label in questions.labels if label not in named.values())
    if unknown:
        problems.append(Message("These columns match no question: {names}.", names=unknown))
    if absent:
        problems.append(Message("These questions have no column: {names}.", names=absent))

    variant = people.column("variante?")

    def read(row: Row) -> Work:
        cells = (Work(answers={label: _answer(row.cell(at), row)}) for at, label in named.items())
        return replace(combined(cells), unread=bool(absent), stamps=stamps_of(row.cell(variant)))

    return read


def _by_row(question: int | None, answer: int | None, questions: Questions) -> _RowReader:
    def read(row: Row) -> Work:
        if label := recogniser(questions.labels).heading(row.cell(question)):
            return Work(answers={label: _answer(row.cell(answer), row)})
        problem = Message(
            "The sheet has no question “{label}”, so “{text}” was not marked.",
            label=str(row.cell(question)),
            text=str(row.cell(answer)),
        )
        return not_read(on_line(row.line, problem))

    return read


def _by_question_text(
    people: People, texts: Mapping[int, int | None], questions: Questions, problems: list[Message]
) -> _RowReader:
    """`texts` gives, for each column of responses, the column of the questions as they were put."""
    known = {label.casefold(): label for label in questions.labels}
    stamps = {
        cell: read_question(cell)
        for cell in {r.cell(at) for r in people.rows for at in texts.values()}
    }
    asked = {label.casefold(): label for s in stamps.values() if s for label in s.labels}
    if absent := tuple(known[label] for label in known if label not in asked):
        problems.append(Message("These questions are not in the quiz: {names}.", names=absent))
    if unknown := tuple(sorted(asked[label] for label in asked if label not in known)):
        problems.append(Message("These questions are not in the sheet: {names}.", names=unknown))

    def response(row: Row, column: int) -> Work:
        stamp, cell = stamps[row.cell(texts[column])], row.cell(column)
        if stamp is None:
            return _labelled(cell, questions)
        labels = tuple(known.get(label.casefold(), "") for label in stamp.labels)
        parts = cloze_parts(cell) if _typed(cell) else [""] * len(labels)
        if len(parts) != len(labels):
            unpaired = Message("“{text}” belongs to no answer and was not marked.", text=str(cell))
            return not_read(on_line(row.line, unpaired))
        answers = {at: _answer(part, row) for at, part in zip(labels, parts, strict=True) if at}
        return Work(answers=answers, stamps=(replace(stamp, labels=labels),) if stamp.code else ())

    def read(row: Row) -> Work:
        work = combined(response(row, column) for column in texts)
        # What was never asked is not a blank.
        doubt = Answer("", row.line, Message("This question was not in the student's quiz."))
        return replace(work, answers={**dict.fromkeys(questions.labels, doubt), **work.answers})

    return read


def _by_position(
    people: People, texts: Mapping[int, int | None], questions: Questions
) -> _RowReader:
    """Moodle's responses carry no labels: they follow the questions, a cloze part for each."""
    columns = list(texts)
    sizes = [
        max((len(cloze_parts(row.cell(at))) for row in people.rows), default=1) for at in columns
    ]
    sample = people.rows[:: len(people.rows) // _SAMPLED_ROWS + 1]
    essays = [_labelled(row.cell(at), questions) for row in sample for at in columns]
    if 2 * sum(bool(essay.answers) for essay in essays) > sum(essay != Work() for essay in essays):
        return lambda row: combined(_labelled(row.cell(at), questions) for at in columns)
    remedy = Message(
        "For a quiz that refts wrote, tick “question text” in Moodle's report “Responses”, "
        "and download the table again."
    )
    if len(questions.labels) != sum(sizes):
        unpaired = Message(
            "The quiz has {found} responses and the sheet has {expected} questions, so they "
            "cannot be paired. Head each column with its question's label.",
            found=sum(sizes),
            expected=len(questions.labels),
        )
        raise InputError(sentences(unpaired, remedy))
    if questions.varied and None in texts.values():
        unknown = Message("The table does not tell which variant each student had.")
        raise InputError(sentences(unknown, remedy))

    def read(row: Row) -> Work:
        typed = []
        for column, size in zip(columns, sizes, strict=True):
            parts = cloze_parts(row.cell(column))
            typed += parts + [""] * (size - len(parts))
        answers = (_answer(text, row) for text in typed)
        return Work(answers=dict(zip(questions.labels, answers, strict=True)))

    return read


def _typed(cell: str) -> str:
    """Moodle writes a dash for no response."""
    text = str(without_guard(cell))
    return "" if text == "-" else text


def _labelled(cell: str, questions: Questions) -> Work:
    try:
        return from_text(_typed(cell), questions)
    except InputError as error:
        return not_read(error.message)


def _answer(cell: str, row: Row) -> Answer:
    doubt = None
    altered = _ALTERED.fullmatch(cell)
    if isinstance(cell, DateCell) or (altered and (altered[1] is None or month_number(altered[1]))):
        doubt = Message("The spreadsheet seems to have turned the answer into a date or an error.")
    return Answer(_typed(cell), row.line, doubt)


def _checked(work: Work, row: Row, people: People, separator: str) -> Work:
    if not separator or not any(row.cells[len(people.header.cells) :]):
        return work
    doubt = too_many_cells()
    answers = {label: replace(answer, doubt=doubt) for label, answer in work.answers.items()}
    return replace(work, answers=answers, problems=(on_line(row.line, doubt),), unread=True)


def _one_attempt(rows: list[Row], works: list[Work], people: People) -> Work:
    """Take the attempt finished last. If none can be told to be, doubt what differs."""
    status = people.column(_STATUS)
    finished = [
        at for at, row in enumerate(rows) if re.match("finished|termine", folded(row.cell(status)))
    ]
    if len(rows) == 1:
        is_open = re.match(
            "in progress|en cours|never|jamais|overdue", folded(rows[0].cell(status))
        )
        note = Message("The attempt was not finished.")
        return combined([Work(problems=(note,)), *works]) if is_open else works[0]
    lines = tuple(row.line for row in rows)
    completed = {at: rows[at].cell(people.column("completed|termine( le)?")) for at in finished}
    if (last := _latest(completed)) is not None:
        note = Message(
            "There are several attempts (lines {lines}). The last finished one, on line {line}, "
            "was marked.",
            lines=lines,
            line=rows[last].line,
        )
        return combined([Work(problems=(note,)), works[last]])
    note = Message(
        "There are several attempts (lines {lines}). Answers that differ are left to you.",
        lines=lines,
    )
    return combined([Work(problems=(note,)), *works])


def _latest(dates: dict[int, str]) -> int | None:
    """Return the key of the latest date, if it is the same with the day or the month first."""
    if len(dates) < 2:
        return next(iter(dates), None)
    latest = set()
    for order in ("dmy", "mdy"):
        read = ((parse_date(text, order), at) for at, text in dates.items())
        moments = {moment.replace(tzinfo=None): at for moment, at in read if moment}
        if len(moments) == len(dates):
            latest.add(moments[max(moments)])
    return latest.pop() if len(latest) == 1 else None
