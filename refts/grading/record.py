"""`results.json`: every mark of a class, with the sheet and the version that gave them."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from refts import __version__
from refts.files.text import MEGABYTE, read_text
from refts.grading.marking import Mark
from refts.grading.papers import Paper
from refts.grading.sheet import Sheet
from refts.messages import InputError, Message

FILE_NAME = "results.json"
FORMAT = 1
MAX_RECORD_BYTES = 1024 * MEGABYTE

Json = dict[str, object]


def number(value: Fraction) -> int | float:
    """Return points as JSON and spreadsheets hold them."""
    return int(value) if value.denominator == 1 else round(float(value), 4)


def class_record(sheet: Sheet, students: Sequence[Json], problems: Sequence[str]) -> Json:
    return {
        "format": FORMAT,
        "refts": __version__,
        "sheet": {"name": sheet.name, "sha256": sheet.digest},
        "problems": list(problems),
        "students": list(students),
    }


def student_record(paper: Paper, answers: Sequence[Json], problems: Sequence[str]) -> Json:
    """`answers` and `problems` come already put in words."""
    return {
        "id": paper.student.id,
        "name": paper.student.name,
        "score": None if paper.is_absent else number(paper.score),
        "out_of": number(paper.out_of),
        "to_review": paper.pending,
        "problems": list(problems),
        "variant": {problem.id: dict(problem.drawn) for problem in paper.problems if problem.drawn},
        "drawn_for": {
            problem.id: paper.student.variants.get(problem.id, paper.student.id)
            for problem in paper.problems
            if problem.drawn
        },
        "answers": list(answers),
    }


def answer_record(mark: Mark, read_as: str | None, feedback: str) -> Json:
    record: Json = {
        "id": mark.label,
        "status": mark.status,
        "points": number(mark.points),
        "out_of": number(mark.out_of),
        "typed": mark.typed,
        "read_as": read_as,
        "feedback": feedback,
        "mistake": mark.mistake or None,
    }
    return record if mark.decided_on is None else record | {"decided_on": mark.decided_on}


def answers_seen(path: Path) -> dict[tuple[str, str], str]:
    """Return, by student and label, the answers on which earlier results invited a decision."""
    if not path.is_file():
        return {}
    try:
        return dict(_answers_seen(json.loads(read_text(path, MAX_RECORD_BYTES))))
    except (ValueError, LookupError, TypeError, RecursionError):
        problem = Message(
            "These are not results that this version of refts can read. "
            "Upgrade refts, move the file away, or choose another folder."
        )
        raise InputError(problem).at(str(path)) from None


def _answers_seen(record: dict[str, Any]) -> Iterator[tuple[tuple[str, str], str]]:
    if record["format"] != FORMAT:
        raise ValueError
    for student in record["students"]:
        for answer in student["answers"]:
            yield (student["id"], answer["id"]), answer.get("decided_on", answer["typed"])
