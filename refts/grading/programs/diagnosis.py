"""Why a function lost points: its simplest failing inputs, and the known mistake behind them."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from refts.grading.programs.definition import Case
from refts.grading.programs.draws import Choices, Draw
from refts.grading.programs.examination import Call, Examination, StoppedError, Subject
from refts.grading.programs.function import Law
from refts.grading.programs.runner.limits import LIMITS
from refts.grading.programs.shrinking import shrunk
from refts.grading.programs.values import agree, differences
from refts.messages import InputError

# The numbers of decimals to which a student may have rounded.
_PLACES = range(2, 8)


@dataclass(frozen=True)
class Diagnosis:
    """A wrong call, the calls that break each law, and the name of a known mistake or "".

    The results are `rounded` if they are the right ones to some number of decimals.
    """

    example: Call | None
    breaches: tuple[tuple[Law, Sequence[Call]], ...]
    mistake: str
    rounded: bool


def diagnose(examination: Examination) -> Diagnosis:
    subject, example = examination.subject, None
    subject.deadline = time.monotonic() + LIMITS.shrinking
    if examination.wrong:
        first = examination.wrong[0]
        fault = subject.call(first.arguments).fault
        simplest = _simplest(subject, first, lambda c: subject.call(c.arguments).fault == fault)
        example = subject.call(simplest.arguments)
    breaches = tuple((law, _breach(subject, law, case)) for law, case in examination.broken)
    if not examination.wrong:
        return Diagnosis(example, breaches, "", rounded=False)
    calls = [subject.call(case.arguments) for case in subject.definition.cases]
    rounded = any(all(_is_rounded(call, places) for call in calls) for places in _PLACES)
    return Diagnosis(example, breaches, _mistake(subject), rounded)


def _is_rounded(call: Call, places: int) -> bool:
    if call.fault != "values":
        return not call.fault
    # An exact half may have gone either way.
    return all(
        got == round(got, places) and abs(got - expected) < 0.501 * 10**-places
        for _, got, expected in differences(call.reply.value, call.expected, call.tolerance)
    )


def _breach(subject: Subject, law: Law, case: Case) -> list[Call]:
    fault = subject.breach(law, case)[-1].fault
    is_numeric = fault in ("", "values")

    def fails(other: Case) -> bool:
        calls = subject.breach(law, other)
        return bool(calls) and (calls[-1].fault in ("", "values")) == is_numeric

    return subject.breach(law, _simplest(subject, case, fails))


def _simplest(subject: Subject, case: Case, fails: Callable[[Case], bool]) -> Case:
    found = {case.choices: case}

    def failing(choices: Choices) -> Choices | None:
        try:
            # The author's code may not expect so plain an input, which is then of no use.
            with suppress(InputError):
                other = subject.definition.drawn(Draw(choices))
                if other and fails(other):
                    return found.setdefault(other.choices, other).choices
        except StoppedError:
            subject.deadline = 0
        return None

    return found[shrunk(case.choices, failing)]


def _mistake(subject: Subject) -> str:
    """Return the known mistake that gives the function's results wherever it gives any."""
    definition = subject.definition
    for name, _ in definition.function.mistakes:
        explains = False
        for case in definition.cases:
            call, mistaken = subject.call(case.arguments), definition.mistaken(name, case)
            if mistaken is None:
                continue
            if call.reply.value is None or not agree(call.reply.value, mistaken, call.tolerance):
                break
            explains = explains or bool(call.fault)
        else:
            if explains:
                return name
    return ""
