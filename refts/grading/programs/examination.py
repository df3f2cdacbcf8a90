"""A function tried on the fixed inputs, which alone decide its mark."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from refts.grading.programs.definition import LAW_STRIDE, Case, Definition, ProgramFaultError
from refts.grading.programs.function import Law
from refts.grading.programs.runner.inside.plain import Value
from refts.grading.programs.runner.replies import Reply
from refts.grading.programs.values import agree, is_finite, numbers, shape

# Calls the student's function on some arguments, with its lists as arrays or not.
Caller = Callable[[list[Any], bool], Reply]

# A function that returns no more different numbers than this takes no notice of its input.
_FEW_NUMBERS = 3


@dataclass(frozen=True)
class Call:
    """One call of the student's function, beside what the reference gives."""

    arguments: list[Any]
    reply: Reply
    expected: Value
    tolerance: float

    @property
    def fault(self) -> str:
        """What is wrong with the result, or "" if it is right."""
        got = self.reply.value
        if got is None:
            return "stopped" if self.reply.stopped else "error" if self.reply.error else "unfit"
        if shape(got) != shape(self.expected):
            return "shape"
        if not is_finite(got):
            return "not finite"
        return "" if agree(got, self.expected, self.tolerance) else "values"


class StoppedError(ProgramFaultError):
    """The function hung or brought its process down, so it is tried no further."""

    def __init__(self, call: Call) -> None:
        self.call = call


@dataclass
class Subject:
    """The student's function. It is called once for each input, until the clock says `deadline`."""

    definition: Definition
    caller: Caller
    deadline: float
    arrays: bool = False
    _calls: dict[str, Call] = field(default_factory=dict)

    def call(self, arguments: list[Any]) -> Call:
        key = json.dumps(arguments)
        if key not in self._calls:
            is_late = time.monotonic() > self.deadline
            reply = Reply(stopped="wait") if is_late else self.caller(arguments, self.arrays)
            expected, function = self.definition.expected(arguments), self.definition.function
            self._calls[key] = Call(arguments, reply, expected, function.tolerance)
        if self._calls[key].reply.stopped:
            raise StoppedError(self._calls[key])
        return self._calls[key]

    def breach(self, law: Law, case: Case) -> list[Call]:
        """Return the calls that break a law on this case, or none. Right results never do."""
        made: list[Call] = []

        def function(arguments: list[Any]) -> Any:
            made.append(self.call(arguments))
            if made[-1].fault not in ("", "values"):
                raise ProgramFaultError
            return json.loads(json.dumps(made[-1].reply.value))

        try:
            holds = self.definition.obeys(law.name, function, case)
        except StoppedError:
            raise
        except ProgramFaultError:
            return made[-1:]
        except ValueError:
            # Wrong results may well make the law itself divide by zero.
            if not any(call.fault for call in made):
                raise
            holds = False
        return [] if holds or not any(call.fault for call in made) else made


@dataclass(frozen=True)
class Examination:
    """The cases on which a function is wrong, and the first on which it breaks each law.

    An `idle` function returns constants or its own argument, and so obeys laws by no merit.
    """

    subject: Subject
    wrong: tuple[Case, ...] = ()
    broken: tuple[tuple[Law, Case], ...] = ()
    idle: bool = False
    stopped: Call | None = None

    @property
    def share(self) -> Fraction:
        """The share of the points that it earns."""
        if self.stopped or self.idle:
            return Fraction(0)
        lost = self.subject.definition.function.agreement_share if self.wrong else 0
        return Fraction(1) - lost - sum(law.share for law, _ in self.broken)


def examine(definition: Definition, caller: Caller, seconds: float) -> Examination:
    """Try a function on lists. Many are written for arrays, so if it fails, take the better."""
    deadline = time.monotonic() + seconds
    on_lists = _examined(Subject(definition, caller, deadline))
    if on_lists.share == 1 or on_lists.stopped:
        return on_lists
    on_arrays = _examined(Subject(definition, caller, deadline, arrays=True))
    if on_arrays.stopped and on_arrays.stopped.reply.stopped == "wait":
        return on_arrays
    return max(on_lists, on_arrays, key=_merit)


def _merit(examination: Examination) -> tuple[Fraction, bool, int, int]:
    calls = [examination.subject.call(case.arguments) for case in examination.wrong]
    errors = sum(call.fault != "values" for call in calls)
    return examination.share, not examination.stopped, -len(calls), -errors


def _examined(subject: Subject) -> Examination:
    cases, broken = subject.definition.cases, []
    try:
        calls = [subject.call(case.arguments) for case in cases]
        for law in subject.definition.function.laws:
            if case := next((c for c in cases[::LAW_STRIDE] if subject.breach(law, c)), None):
                broken.append((law, case))
    except StoppedError as error:
        return Examination(subject, stopped=error.call)
    wrong = tuple(case for case, call in zip(cases, calls, strict=True) if call.fault)
    return Examination(subject, wrong, tuple(broken), idle=bool(wrong) and _is_idle(calls))


def _is_idle(calls: list[Call]) -> bool:
    if any(call.reply.value is None for call in calls):
        return False
    returned = {number for call in calls for number in numbers(call.reply.value)}
    expected = {number for call in calls for number in numbers(call.expected)}
    is_constant = len(returned) <= _FEW_NUMBERS < len(expected)
    return is_constant or all(call.reply.value in call.arguments for call in calls)
