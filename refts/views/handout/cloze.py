"""The answer box of a question that Moodle can mark: a real number, or yes or no."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from html import escape

from refts.grading.comparison.rounding import last_unit
from refts.grading.keys import key_of
from refts.grading.marking import mark_answer
from refts.grading.tasks import Problem, Task
from refts.messages import Message
from refts.notation import tree
from refts.symbolic.equality.arithmetic import as_fraction
from refts.symbolic.equality.evaluation import value_at
from refts.symbolic.names import variables
from refts.views.writer import Writer

# Moodle compares doubles, and adds 1e-14 to every tolerance.
_MOST_DIGITS = 12
_FINEST_TOLERANCE = Fraction(1, 10**12)


@dataclass(frozen=True)
class Accepted:
    """Numbers within `tolerance` of `value` earn `share` of the points."""

    value: Fraction
    tolerance: Fraction
    share: Fraction = Fraction(1)
    feedback: Message | None = None


Box = bool | tuple[Accepted, ...]


def box_for(problem: Problem, task: Task) -> Box | Message:
    """Return the right choice or the accepted numbers, or else why Moodle cannot mark it."""
    if task.function:
        return Message("the answer is a program")
    if task.is_manual:
        return Message("marked by a person")
    if not task.points:
        return Message("worth no points")
    key = key_of(task).forms[0]
    if isinstance(key, tree.Truth):
        return key.value
    if task.lab:
        return _of_a_lab(task)
    if isinstance(key, tree.Collection | tree.Order):
        return Message("the answer is a set, a list or the orders of a model")
    exact = _real_value(key)
    if exact is None:
        return Message("the answer is a formula, and not a real number")
    unit = last_unit(exact, task.digits)
    if task.digits > _MOST_DIGITS or 0 < unit < _FINEST_TOLERANCE:
        return Message("Moodle does not compare that many digits")
    return (Accepted(exact, unit), *_rounded_too_far(problem, task, exact))


def _of_a_lab(task: Task) -> Box | Message:
    """The figure of each convention is right."""
    from refts.grading.labs.marking import accepted

    figures = (
        Accepted(Fraction(value), Fraction(tolerance), feedback=feedback)
        for value, tolerance, feedback in accepted(task)
    )
    return tuple(dict.fromkeys(figures)) or Message("marked by the fit that it gives")


def _real_value(key: tree.Node) -> Fraction | None:
    if variables(key) or isinstance(key, tree.Relation | tree.Logic):
        return None
    try:
        value = value_at(key, {})
        return None if value.imag else as_fraction(value.real)
    except ArithmeticError:
        return None


def _rounded_too_far(problem: Problem, task: Task, exact: Fraction) -> Iterator[Accepted]:
    """Yield each shorter rounding, with the share that refts itself gives to it."""
    roundings = (
        _decimal(exact, digits, way)
        for digits in range(task.digits - 1, 1, -1)
        for way in (ROUND_HALF_UP, ROUND_HALF_DOWN)
    )
    for typed in dict.fromkeys(roundings):
        mark = mark_answer(problem, task, {task.label: format(typed, "f")})
        if mark.status == "partial":
            yield Accepted(Fraction(typed), Fraction(0), mark.points / mark.out_of, mark.feedback)


def _decimal(value: Fraction, digits: int = 15, rounding: str = ROUND_HALF_UP) -> Decimal:
    return Context(digits, rounding).divide(Decimal(value.numerator), Decimal(value.denominator))


def cloze_field(box: Box, weight: int, language: str) -> str:
    """Write a box in Moodle's syntax for embedded answers. The first match decides."""
    write = Writer(language)
    if isinstance(box, bool):
        choices = (f"{'=' * (choice == box)}{write(choice)}" for choice in (True, False))
        return f"{{{weight}:MULTICHOICE:{'~'.join(choices)}}}"
    written = []
    for each in box:
        share = "=" if each.share == 1 else f"%{round(each.share * 100)}%"
        value, tolerance = (f"{_decimal(n).normalize():f}" for n in (each.value, each.tolerance))
        feedback = f"#{_as_feedback(write(each.feedback))}" if each.feedback else ""
        written.append(f"{share}{value}:{tolerance}{feedback}")
    return f"{{{weight}:NUMERICAL:{'~'.join(written)}}}"


def _as_feedback(text: str) -> str:
    """Moodle decodes entities once before it shows feedback, and ends it at a ~ or a }."""
    text = escape(escape(" ".join(text.split()), quote=False), quote=False)
    return re.sub(r"[{}~#\\]", lambda sign: f"&#{ord(sign[0])};", text)
