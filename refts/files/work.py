"""What one student handed in: files of any kind, read into answers and code."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from refts.files.answers import LOST, Answer, merged, parse_answers
from refts.files.archives import MAX_MEMBER_BYTES, Member, damaged, open_zip, zip_members
from refts.files.markup.web import html_text, looks_like_html
from refts.files.markup.word import is_word, word_text
from refts.files.stamps import Stamp
from refts.files.tables import is_workbook, tables_in
from refts.files.text import MEGABYTE, binary_kind, decode, too_large
from refts.messages import InputError, Message

MAX_ANSWER_CHARACTERS = MEGABYTE
MAX_FILES_OF_A_STUDENT = 200

_MAGIC = re.compile(r"^([ \t]*)[%!][a-zA-Z%].*", re.MULTILINE)


@dataclass(frozen=True)
class CodeFile:
    """A program. For a notebook, `cells` are its code cells and `source` is all of them."""

    name: str
    source: str
    cells: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Work:
    """Answers and code. If something is `unread`, a missing answer may be in it."""

    answers: Mapping[str, Answer] = field(default_factory=dict)
    code: tuple[CodeFile, ...] = ()
    problems: tuple[Message, ...] = ()
    unread: bool = False
    stamps: tuple[Stamp, ...] = ()


@dataclass(frozen=True)
class Questions:
    """The labels of a sheet, those that are answered in free text, and those with variants."""

    labels: tuple[str, ...]
    prose: Collection[str] = ()
    varied: Collection[str] = ()


def combined(works: Iterable[Work]) -> Work:
    """Put together several pieces of one student's work, doubting answers that disagree."""
    works = list(works)
    answers: dict[str, Answer] = {}
    for work in works:
        for label, answer in work.answers.items():
            answers[label] = merged(answers[label], answer) if label in answers else answer
    return Work(
        answers=answers,
        code=tuple(file for work in works for file in work.code),
        problems=tuple(problem for work in works for problem in work.problems),
        unread=any(work.unread for work in works),
        stamps=tuple(dict.fromkeys(stamp for work in works for stamp in work.stamps)),
    )


def not_read(problem: Message) -> Work:
    """Stand for work that could not be read."""
    return Work(problems=(problem,), unread=True)


def read_members(members: list[Member], questions: Questions, *, nested: bool = False) -> Work:
    """Read the files of one student. One that cannot be read becomes a problem."""
    if len(members) > MAX_FILES_OF_A_STUDENT:
        return not_read(Message("There are over {count} files.", count=MAX_FILES_OF_A_STUDENT))
    works, filled = [], []
    for member in members:
        try:
            work = read_file(member.name, member.read(), questions, nested=nested)
        except InputError as error:
            work = not_read(error.message)
        placed = (InputError(problem).at(member.name).message for problem in work.problems)
        works.append(replace(work, problems=tuple(placed)))
        filled += [member.name] * (work != Work())
    if len(filled) > 1:
        several = Message("Several files were handed in: {names}.", names=tuple(filled))
        works.insert(0, Work(problems=(several,)))
    return combined(works)


def read_file(name: str, data: bytes, questions: Questions, *, nested: bool = False) -> Work:
    """Read one file, by its content first and its suffix second."""
    suffix = PurePosixPath(name).suffix.lower()
    if suffix != ".zip" and is_word(data):
        return from_text(word_text(data), questions)
    if (suffix != ".zip" and is_workbook(data)) or suffix in (".csv", ".tsv"):
        rows = (row.cells for table in tables_in(data) for row in table.rows)
        return from_text("\n".join("\t".join(row).strip() for row in rows), questions)
    if suffix == ".zip" and not nested:
        with open_zip(data, MAX_MEMBER_BYTES) as archive:
            return read_members(zip_members(archive), questions, nested=True)
    if kind := binary_kind(data):
        raise InputError(
            Message(
                "This is {kind}, which refts cannot read. Answers go in a text or .docx file.",
                kind=kind,
            )
        )
    text = decode(data)
    if suffix == ".py":
        return Work(code=(CodeFile(name, _bounded(text)),))
    if suffix == ".ipynb":
        return _notebook(name, text, questions)
    return from_text(text, questions, is_html=suffix in (".html", ".htm"))


def from_text(text: str, questions: Questions, *, is_html: bool = False) -> Work:
    """Read labelled answers from plain text, Markdown or HTML."""
    # A pasted picture is held in the page, and would count against the limit.
    text = _bounded(re.sub(r";base64,[\w+/=]+", "", text))
    if is_html or looks_like_html(text):
        text = html_text(text)
    read = parse_answers(text, questions.labels, prose=questions.prose)
    lost = Message("A picture or an object (shown as {mark}) could not be read.", mark=LOST)
    problems = read.problems + (lost,) * (LOST in text)
    return Work(answers=read.by_label, problems=problems, unread=bool(problems), stamps=read.stamps)


def _bounded(text: str) -> str:
    if len(text) > MAX_ANSWER_CHARACTERS:
        raise InputError(too_large(MAX_ANSWER_CHARACTERS))
    return text


def _notebook(name: str, text: str, questions: Questions) -> Work:
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(text)["cells"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(damaged()) from None
    # IPython's own commands are not Python. `pass` keeps the lines and the blocks as they were.
    code = tuple(_MAGIC.sub(r"\1pass", source) for kind, source in cells if kind == "code")
    notes = from_text("\n\n".join(text for kind, text in cells if kind == "markdown"), questions)
    program = Work(code=(CodeFile(name, _bounded("\n\n".join(code)), code),))
    return combined([program, notes]) if notes.answers else program
