"""One student's text to labelled answers. No line is dropped without a word."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from refts.files.labels import Labelled, Labels, exercise_heading, under_heading, unknown_label
from refts.files.stamps import Stamp, bare_stamp, stamp_in
from refts.files.text import on_line, plain_spaces
from refts.messages import InputError, Message, sentences, suggestion

# Stands for a picture or an object in a formatted text.
LOST = "▣"

_RULE = re.compile(r"\s*(```\w*|~~~\w*|[-=_*|: ]{3,})\s*")
_TABLE_ROW = re.compile(r"\s*\|([^|]+)\|(.*)\|\s*")
_WRAPPED = re.compile(r"(`+|\*\*|__)((?:(?!\1).)+)\1", re.DOTALL)
_LEFT_OPEN = re.compile(r"([-−+*/^=≈×·,;&]|\\\\|\b(if|si|for|pour|and|et|or|ou))$")
_CARRIES_ON = re.compile(r"[+*/^=≈×·)\]}]|\\(approx|end|cdot|times)")
_WORD = re.compile(r"(?<![\\\w])[^\W\d_]{3,}(?![\w(])")
_FORMULA_WORDS = re.compile(
    "alpha|beta|gamma|delta|epsilon|eps|theta|lambda|rho|sigma|tau|phi|psi|omega|sqrt|cos|sin|"
    "exp|log|abs|sum|inf|cases|for|all|any|and|else|when|with|where|otherwise|odd|even|"
    "pour|tout|avec|sinon|pair|impair|ailleurs|text|yes|oui|non|true|false|vrai|faux",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Answer:
    """What was typed for one question, its lines joined by line ends.

    With a `doubt`, a person must decide what the student meant. `stray` is text that came
    after the answer and was not taken as part of it.
    """

    text: str
    line: int = 0
    doubt: Message | None = None
    stray: str = ""


@dataclass(frozen=True)
class Answers:
    """A student's answers by label. With `problems`, a missing answer may only be misplaced."""

    by_label: Mapping[str, Answer] = field(default_factory=dict)
    problems: tuple[Message, ...] = ()
    titles: tuple[str, ...] = ()
    stamps: tuple[Stamp, ...] = ()


def parse_answers(text: str, labels: Iterable[str], *, prose: Collection[str] = ()) -> Answers:
    """Share out a text among the sheet's labels.

    The answer to a question in `prose` (a proof, a comment) runs to the next label. Any other
    takes in only the lines that continue a formula.
    """
    reader = _Reader(tuple(labels), prose)
    reader.read(plain_spaces(text).split("\n"))
    return reader.answers()


def merged(earlier: Answer, later: Answer) -> Answer:
    """Return what stands when one question is answered twice."""
    if not earlier.text or not later.text:
        return later if later.text else earlier
    if earlier.text.split() == later.text.split():
        return earlier
    return replace(later, doubt=_twice(earlier, later))


def _twice(earlier: Answer, later: Answer) -> Message:
    return Message(
        "The question is answered twice: “{first}” and “{second}”.",
        first=earlier.text,
        second=later.text,
    )


@lru_cache(maxsize=8)
def recogniser(labels: tuple[str, ...]) -> Labels:
    """Return the recogniser of a sheet's labels, compiled once for a whole class."""
    return Labels(labels)


@dataclass
class _Block:
    """A label and the lines under it."""

    label: str
    line: int
    known: bool
    marked: bool
    lines: list[str]
    stray: list[tuple[int, str]] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(self.lines).strip()

    @property
    def unfinished(self) -> bool:
        text = self.text
        return bool(
            _LEFT_OPEN.search(text.removesuffix("**"))
            or sum(map(text.count, "({")) > sum(map(text.count, ")}"))
            or text.count(r"\begin") > text.count(r"\end")
            or text.count(r"\[") > text.count(r"\]")
            or text.count("$$") % 2
        )


class _Reader:
    def __init__(self, labels: tuple[str, ...], prose: Collection[str]) -> None:
        self.known, self.labels, self.prose = labels, recogniser(labels), prose
        self.blocks: list[_Block] = []
        self.open: _Block | None = None
        self.loose: list[tuple[int, str]] = []
        self.titles: list[str] = []
        self.stamps: list[Stamp] = []
        self.exercise = ""
        self.after_gap = False
        self.marks_labels = False

    def read(self, lines: list[str]) -> None:
        lines = [self._out_of_table(self._without_stamp(line)) for line in lines]
        self.marks_labels = any(
            (found := self.labels.opening(line)) and found.marked for line in lines
        )
        for number, line in enumerate(lines, 1):
            if not line.strip() or _RULE.fullmatch(line):
                self.after_gap = True
            elif not self.blocks and (stamp := bare_stamp(line)):
                self.stamps.append(stamp)
            elif not self._is_comment(line):
                for piece in self.labels.pieces(line):
                    self._take(number, piece)
                self.after_gap = False

    def _without_stamp(self, line: str) -> str:
        if found := stamp_in(line):
            self.stamps.append(found[0])
        return found[1] if found else line

    def _out_of_table(self, line: str) -> str:
        row = _TABLE_ROW.fullmatch(line)
        return (
            f"{row[1].strip()}\t{row[2]}" if row and self.labels.named_by(row[1].strip()) else line
        )

    def _is_comment(self, line: str) -> bool:
        """A single # opens a comment, unless all that follows is a label."""
        if not re.match(r"\s*#(?!#+ )", line):
            return False
        self.exercise = exercise_heading(line) or self.exercise
        return not self.labels.named_by(line)

    def _take(self, number: int, line: str) -> None:
        if found := self._label(line):
            self._start(found, number, known=True)
        elif self._is_heading(line):
            self.exercise = exercise_heading(line) or self.exercise
            self.titles.append(line.strip())
            self.open = None
        elif found := self._unknown(line):
            self._start(found, number, known=False)
        elif self.open is None:
            self.loose.append((number, line.strip()))
        elif self._continues(self.open, line):
            self.open.lines += [""] * (self.after_gap and self.open.label in self.prose)
            self.open.lines.append(line.strip())
        else:
            self.open.stray.append((number, line.strip()))

    def _start(self, found: Labelled, number: int, *, known: bool) -> None:
        self.open = _Block(found.label, number, known, found.marked, [found.rest])
        self.blocks.append(self.open)
        if known and self.exercise:
            self.exercise = found.label.rpartition(".")[0]

    def _label(self, line: str) -> Labelled | None:
        found = self.labels.opening(line)
        unfinished = self.open is not None and self.open.unfinished
        if unfinished and re.match(r"\s*[\d.]+[a-z]?\)(?! +[\w(-])", line):
            return None  # The bracket closes one that the line before opened.
        if found and (found.marked or self._stands_unmarked(found, line, unfinished=unfinished)):
            return found
        if self.exercise and (found := self.labels.opening(under_heading(self.exercise, line))):
            # Under a heading, `a = 2` is an equation and `a) 2` an answer.
            return (
                found
                if re.match(r"[^=]*?\w\**(\s?[:)]|\.(\s|\*|$))", line) and found.marked
                else None
            )
        return None

    def _stands_unmarked(self, found: Labelled, line: str, *, unfinished: bool) -> bool:
        """Tell the label in `3.a yes` from the number in `3.5` and the product in `3a + 1`."""
        if line.lstrip().startswith("#"):
            return True
        if unfinished or _CARRIES_ON.match(found.rest):
            return False
        if re.fullmatch(r"[\d.]+", found.label):
            return not self.marks_labels and bool(found.rest)
        return found.label.casefold() in line.casefold() or not self.marks_labels or not found.rest

    def _is_heading(self, line: str) -> bool:
        if re.match(r"\s*#", line):
            return not unknown_label(line) or bool(exercise_heading(line))
        exercise = exercise_heading(line)
        if exercise is None or (self.open and not self.open.text and line.strip()[0].isdigit()):
            return False
        start = f"{exercise}.".casefold()
        return any(label.casefold().startswith(start) for label in self.known)

    def _unknown(self, line: str) -> Labelled | None:
        found = unknown_label(line)
        if found and self.open:
            if self.open.unfinished and ":" not in line:
                return None
            # A proof has numbered steps of its own.
            if self.open.label in self.prose and not re.match(r"\d+\D", found.label):
                return None
        return found

    def _continues(self, block: _Block, line: str) -> bool:
        if not block.known or block.label in self.prose:
            return True
        if block.stray:
            return False
        if (found := self.labels.opening(line)) and found.rest and not block.unfinished:
            return bool(_CARRIES_ON.match(found.rest))
        if not block.text:
            return not self.after_gap or _is_formula(line)
        if block.unfinished or _CARRIES_ON.match(line.strip()):
            return block.unfinished or _is_formula(line)
        return _is_formula(line) and (
            not self.after_gap or bool(re.search(r"\b(if|si|otherwise|sinon)\b", line))
        )

    def answers(self) -> Answers:
        by_label: dict[str, Answer] = {}
        problems = []
        for number, line in self.loose:
            if not self.blocks or (_is_formula(line) and not re.search(r"\d{4}", line)):
                problems.append((number, _stray(line)))
            else:
                self.titles.append(line)
        for block in self.blocks:
            problems += [(number, _stray(line)) for number, line in block.stray]
            if not block.known:
                problems.append((block.line, self._unknown_label(block)))
                continue
            answer = _answer(block, is_prose=block.label in self.prose)
            if earlier := by_label.get(block.label):
                if earlier.text and answer.text:
                    twice = InputError(_twice(earlier, answer)).at(block.label)
                    problems.append((block.line, twice.message))
                answer = merged(earlier, answer)
            by_label[block.label] = answer
        problems.sort(key=lambda problem: problem[0])
        placed = tuple(on_line(*each) for each in problems)
        return Answers(by_label, placed, tuple(self.titles), tuple(self.stamps))

    def _unknown_label(self, block: _Block) -> Message:
        problem = Message(
            "The sheet has no question “{label}”, so “{text}” was not marked.",
            label=block.label,
            text=block.text,
        )
        return sentences(problem, suggestion(block.label, self.known))


def _is_formula(line: str) -> bool:
    return all(_FORMULA_WORDS.fullmatch(word) for word in _WORD.findall(line))


def _stray(line: str) -> Message:
    return Message("“{text}” belongs to no answer and was not marked.", text=line)


def _answer(block: _Block, *, is_prose: bool) -> Answer:
    text, doubt = block.text, None
    if not is_prose:
        text = re.sub(r"(^| +)# .*", "", text, flags=re.MULTILINE).strip()
        text = re.sub(r"^[-–—] +(?=(yes|no|oui|non|true|false|vrai|faux)\b)", "", text, flags=re.I)
        if wrapped := _WRAPPED.fullmatch(text):
            text = wrapped[2].strip()
    stray = "\n".join(line for _, line in block.stray)
    if LOST in text + stray:
        doubt = Message("The answer holds a picture or an object that could not be read.")
    elif stray and (not text or any(_is_formula(line) for _, line in block.stray)):
        doubt = Message("“{text}” follows the answer and may be part of it.", text=stray)
    elif not is_prose and re.match("[-–—] ", text) and not (block.marked and block.lines[0]):
        doubt = Message("The dash before the answer may be punctuation or a minus sign.")
    return Answer(text, block.line, doubt, stray)
