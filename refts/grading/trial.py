"""A sheet tried before it is handed out."""

from collections.abc import Iterator
from dataclasses import dataclass

from refts.grading.comparison.reading import judge_text
from refts.grading.keys import key_of
from refts.grading.sheet import Sheet
from refts.grading.tasks import Problem, Task
from refts.grading.variants import variant
from refts.messages import InputError, Message

DRAWS = 100


@dataclass(frozen=True)
class Finding:
    """Something amiss with a question, first met in the variant `drawn`."""

    label: str
    message: Message
    drawn: tuple[tuple[str, str], ...] = ()
    fails: bool = True


@dataclass(frozen=True)
class Trial:
    """`example` is the variant that a student with no id gets."""

    sheet: Sheet
    draws: int
    example: tuple[Problem, ...]
    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return not any(finding.fails for finding in self.findings)


def try_sheet(sheet: Sheet) -> Trial:
    """Derive every key of many variants, and check that each would be marked right."""
    students = [f"student-{number}" for number in range(DRAWS)] if sheet.varied else [""]
    findings: dict[tuple[str, str], Finding] = {}
    for problem in dict.fromkeys(p for student in students for p in variant(sheet, student)):
        for task in problem.tasks:
            for message in _faults(task):
                findings.setdefault(
                    (task.label, message.key), Finding(task.label, message, problem.drawn)
                )
    return Trial(sheet, len(students), variant(sheet), tuple(findings.values()))


def _faults(task: Task) -> Iterator[Message]:
    if task.function:
        from refts.grading.programs.trial import faults

        yield from faults(task.function)
    if not task.has_key:
        return
    try:
        key = key_of(task)
    except InputError as error:
        yield error.message
        return
    if judge_text(str(key.forms[0]), key.forms, key.standard).status != "right":
        yield Message(
            "The key, {key}, would not be marked right if it were typed.", key=key.forms[0]
        )
