"""Each student's numbers, from the sheet's seed and the student's id.

Stored sheets depend on every table and every step here: a variant must stay the same in all later
releases. That is why the choices come from SHA-256, and not from a library's generator.
"""

import hashlib
import json
import unicodedata
from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import count
from typing import TypeVar

from refts.grading.sheet import Exercise, Polynomial, Range
from refts.messages import InputError, Message

Option = TypeVar("Option")
# The coefficients of B and B² in a factor that begins with 1.
Factor = tuple[str, ...]

_REAL = {
    "outside": ("0.2", "0.25", "0.4", "0.5", "0.6", "0.8"),
    "inside": ("1.25", "2", "2.5", "4", "5"),
    "on": ("1",),
}
# Outside, the roots are ±1 ± i, ±2i, ±1 ± 2i, ±2 ± i, ±1 ± i√3, ±1 ± 3i, ±3 ± i and ±2 ± 2i.
_COMPLEX: dict[str, tuple[Factor, ...]] = {
    "outside": (
        ("1", "0.5"),
        ("0", "0.25"),
        ("0.4", "0.2"),
        ("0.8", "0.2"),
        ("0.5", "0.25"),
        ("0.2", "0.1"),
        ("0.6", "0.1"),
        ("0.5", "0.125"),
    ),
    "inside": (("2", "2"), ("0", "4"), ("2", "5"), ("4", "5"), ("2", "4")),
    "on": (("0", "1"), ("1", "1"), ("1.2", "1"), ("1.6", "1")),
}
_REDRAWS = 500
_PRECISION = 60


class _Dice:
    def __init__(self, *seeds: str | int) -> None:
        self._seeds, self._throws = seeds, count()

    def choose(self, options: Sequence[Option]) -> Option:
        message = json.dumps([*self._seeds, next(self._throws)]).encode()
        return options[int.from_bytes(hashlib.sha256(message).digest(), "big") % len(options)]


def plain_id(student: str) -> str:
    """Return what counts in an id."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def draw(exercise: Exercise, seed: str, student: str, attempt: int = 0) -> dict[str, str]:
    """Return the text of each value. Neither letter case nor spacing in the id changes it.

    No root of an exercise's polynomials is another's, or another's reciprocal. So a factor that
    cancels, in the equation or in its canonical form, is one that the author wrote.
    """
    student, taken = plain_id(student), set[tuple[Decimal, ...]]()
    # A caller may have lowered the precision of decimals for its own ends.
    with localcontext(prec=_PRECISION):
        return {
            name: _value(rule, _Dice(seed, student, exercise.id, name, attempt), taken)
            for name, rule in sorted(exercise.draw.items())
        }


def _value(
    rule: list[str] | Range | Polynomial, dice: _Dice, taken: set[tuple[Decimal, ...]]
) -> str:
    if isinstance(rule, Polynomial):
        return _written(_polynomial(rule, dice, taken))
    if isinstance(rule, Range):
        steps = range(int((rule.to - rule.first) / rule.step) + 1)
        return _number(rule.first + rule.step * dice.choose(steps))
    return dice.choose(rule)


def _polynomial(rule: Polynomial, dice: _Dice, taken: set[tuple[Decimal, ...]]) -> list[Decimal]:
    factors = [
        _new_factor(rule, dice, taken) for _ in range(rule.degree if rule.roots == "real" else 1)
    ]
    product = [Decimal(1)]
    for factor in factors * (2 if rule.roots == "double" else 1):
        longer = [Decimal(0)] * (len(product) + len(factor))
        for i, a in enumerate(product):
            for j, b in enumerate((Decimal(1), *factor)):
                longer[i + j] += a * b
        product = longer
    return product


def _new_factor(
    rule: Polynomial, dice: _Dice, taken: set[tuple[Decimal, ...]]
) -> tuple[Decimal, ...]:
    for _ in range(_REDRAWS):
        side = dice.choose(("outside", "inside")) if rule.circle == "either" else rule.circle
        table = _COMPLEX[side] if rule.roots == "complex" else [(a,) for a in _REAL[side]]
        first, *rest = map(Decimal, dice.choose(table))
        factor = (first * dice.choose((1, -1)), *rest)
        if _reflected_outside(factor) not in taken:
            taken.add(_reflected_outside(factor))
            return factor
    raise InputError(
        Message("There are too few tidy roots for these polynomials. Lower a “degree”.")
    )


def _reflected_outside(factor: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
    """Return the factor with the reciprocal roots, if its own lie inside the unit circle."""
    *lower, last = Decimal(1), *factor
    return tuple(each / last for each in reversed(lower)) if abs(last) > 1 else factor


def _number(value: Decimal) -> str:
    return format(value.normalize() + 0, "f")


def _written(coefficients: Sequence[Decimal]) -> str:
    text = "1"
    for power, coefficient in enumerate(coefficients):
        if power and coefficient:
            size = "" if abs(coefficient) == 1 else f"{_number(abs(coefficient))} "
            text += f" {'-' if coefficient < 0 else '+'} {size}B{f'^{power}' if power > 1 else ''}"
    return text
