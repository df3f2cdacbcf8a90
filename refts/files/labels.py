"""Question labels, in the many ways that people type them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

_EXERCISE = r"(?:exerci[cs]e|exo?|probl[eè]me?)\.?\s*(?:n[°o]\s*)?"
_QUESTION = r"(?:question|q|r[ée]ponse|response|answer|partie|part)\.?\s*(?:n[°o]\s*)?"
_PREFIX = rf"(?P<prefix>{_EXERCISE}|{_QUESTION})?"
_BULLET = r"\s*(?:(?:[-*+•◦▪–>]|#+|\d+[.)])\s+)??"
_OPEN = r"(?P<mark>\*{1,3}|_{1,2}|`)?[(\[]?"
_CLOSE = r"(?(mark)(?P<closed>(?P=mark))?)"
_END = rf"(?P<end>\]?(?:\.?\s?\))?\.?{_CLOSE} *(?:[:：]=?|=>?|->|→|\t)?)"
_BETWEEN = r"[ ._\-–/()\\,]"
_HEADING = re.compile(rf"[\s#*_]*{_EXERCISE}(?P<id>[^\s:*_,()]*[^\s:*_,().])", re.IGNORECASE)
_NUMBER_ALONE = re.compile(r"[\s#*_]*(?P<id>\d+)[.)][\s*_]*")
_UNKNOWN = re.compile(
    rf"{_BULLET}{_OPEN}{_PREFIX}"
    r"(?P<label>\d+[. (\-]{0,2}[a-z]{1,3}|\d+(?:\.\d+)*|[\w-]+\.\w+|[a-z]|[ivx]+)(?!\w)"
    rf"{_END}",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Labelled:
    """A line that opens with a label. It is `marked` if punctuation shows that it is one."""

    label: str
    rest: str
    marked: bool


class Labels:
    """Recognises the labels of one sheet, such as `3.a`, `2.1` or `sample_acf`."""

    def __init__(self, labels: Iterable[str]) -> None:
        # The longest first, so that 3.a.i is not taken for 3.a.
        self._labels = sorted(labels, key=len, reverse=True)
        either = "|".join(
            f"(?P<n{index}>{_spellings(label)})" for index, label in enumerate(self._labels)
        )
        either = rf"(?:{either or '(?!)'})(?![^\W_]|[.,]\d|\.[a-z]{{1,3}} *[:)=])"
        self._start = re.compile(rf"{_BULLET}{_OPEN}{_PREFIX}{either}{_END}", re.IGNORECASE)
        self._inside = re.compile(rf"[;,]? +(?=\d)(?={either} ?:)", re.IGNORECASE)

    def opening(self, line: str) -> Labelled | None:
        """Return the known label that a line opens with, and what follows it."""
        found = self._start.match(line)
        if not found:
            return None
        index = next(index for index in range(len(self._labels)) if found[f"n{index}"])
        # Where labels differ by case or punctuation alone, the exact spelling decides.
        typed = found[f"n{index}"]
        return _labelled(typed if typed in self._labels else self._labels[index], found)

    def named_by(self, text: str) -> str | None:
        """Return the label that is all of a text, but for the question's points."""
        found = self.opening(text)
        points = r"(?:[(/]\s*[\d.,]+\s*(?:points?|pts?)?\)?)?"
        return found.label if found and re.fullmatch(points, found.rest) else None

    def heading(self, cell: str) -> str | None:
        """Return the label that heads a column, even with the question's wording after it."""
        found = self.opening(cell)
        return found.label if found and (found.marked or not found.rest[:1].isdigit()) else None

    def pieces(self, line: str) -> list[str]:
        """Split a line that holds several answers, as in `3.a: yes 3.b: no`."""
        cuts = [cut.span() for cut in self._inside.finditer(line)] if self.opening(line) else []
        pieces, start = [], 0
        for end, after in cuts:
            before = self.opening(line[start:end])
            if (
                before
                and (before.rest or before.marked)
                and not line[:end].endswith(("=", "<", ">"))
            ):
                pieces.append(line[start:end])
                start = after
        return [*pieces, line[start:]]


def unknown_label(line: str) -> Labelled | None:
    """Return whatever opens a line in the manner of a label."""
    found = _UNKNOWN.match(line)
    if not found:
        return None
    label, end = found["label"], found["end"]
    number_and_letter = re.fullmatch(r"\d+\.?[a-z]", label, re.IGNORECASE)
    if (
        re.search("[:：)]", end)
        or found["mark"]
        or (found["prefix"] and label[0].isdigit() and len(found["prefix"]) > 1)
        or (number_and_letter and (end.strip() or "." in label))
    ):
        return _labelled(label, found)
    return None


def exercise_heading(line: str) -> str | None:
    """Return the exercise that a heading such as `Exercise 3` or `3.` announces."""
    found = _HEADING.match(line) or _NUMBER_ALONE.fullmatch(line)
    return found["id"] if found else None


def under_heading(exercise: str, line: str) -> str:
    """Return the line as it would be with the exercise's number before its label."""
    return re.sub(
        rf"^{_BULLET}(\**)\(?(?:{_QUESTION})?(?=\w)",
        lambda start: f"{start[1]}{exercise}.",
        line,
        flags=re.IGNORECASE,
    )


def _spellings(label: str) -> str:
    parts = re.findall(r"\d+|[^\W\d_]+", label) or [label]
    pattern: str = re.escape(parts[0])
    for before, part in pairwise(parts):
        # 31 is not 3.1, and neither is the fraction 3/1 or the difference 3-1.
        if before.isdigit() and part.isdigit():
            between = rf"(?:[._]|[.)] ?\(?|[ ,]+{_QUESTION}|-(?=\d+ ?:))"
        else:
            between = rf"{_BETWEEN}{{0,3}}(?:{_QUESTION})?"
        pattern += between + re.escape(part)
    return pattern


def _labelled(label: str, found: re.Match[str]) -> Labelled:
    rest = found.string[found.end() :].strip()
    if (mark := found["mark"]) and not found["closed"]:
        rest = rest.removeprefix(mark) if rest.startswith(mark) else rest.removesuffix(mark)
    marked = found["end"].strip(" ") or found["prefix"] or mark
    return Labelled(label, rest.strip().removeprefix(":").strip(), bool(marked))
