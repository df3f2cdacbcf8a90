"""The cells of a Moodle quiz's export of responses.

It has no labels, but can hold the text of each student's questions. A question that refts wrote
ends with its labels and its variant.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from refts.files.stamps import Stamp, stamp_in
from refts.files.text import plain_spaces

_LINE = re.compile(r".*\brefts \[(?P<labels>.+?)\](?P<rest>.*)", re.IGNORECASE)
_PART = re.compile(r"(?:^|; ?)part(?:ie)? (\d+) ?:", re.IGNORECASE)


def labels_line(labels: Sequence[str]) -> str:
    return f"refts [{' | '.join(labels)}]"


def read_question(text: str) -> Stamp | None:
    """Return the stamp of a question that refts wrote, with the label of each of its boxes."""
    found = _LINE.match(" ".join(plain_spaces(text).split()))
    if not found:
        return None
    stamp, _ = stamp_in(found["rest"]) or (Stamp(""), "")
    return replace(stamp, labels=tuple(found["labels"].split(" | ")))


def cloze_parts(cell: str) -> list[str]:
    """Split `part 1: a; part 2: b`. The parts count up, so other semicolons are the student's."""
    marks: list[re.Match[str]] = []
    for mark in _PART.finditer(cell):
        if mark[1] == str(len(marks) + 1):
            marks.append(mark)
    if not marks or marks[0].start():
        return [cell]
    ends = [mark.start() for mark in marks[1:]] + [len(cell)]
    return [cell[mark.end() : end].strip() for mark, end in zip(marks, ends, strict=True)]
