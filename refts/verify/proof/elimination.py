"""Bounds on a linear form under linear inequalities, by Fourier–Motzkin elimination.

A product such as x y counts as one more unknown. That only forgets something, so every bound
found is true.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, gcd, lcm
from typing import NamedTuple

import sympy

_MAX_INEQUALITIES = 400
_FORM = sympy.Dummy("form")


@dataclass(frozen=True)
class Inequality:
    """Σ a x + constant >= 0, or > 0 when strict."""

    terms: frozenset[tuple[sympy.Expr, Fraction]]
    constant: Fraction
    strict: bool = False


class Bound(NamedTuple):
    value: Fraction
    strict: bool


@lru_cache(maxsize=16384)
def inequality(expression: sympy.Expr, strict: bool = False) -> Inequality:
    """Return `expression >= 0`, or `expression > 0`."""
    parts = sympy.expand(expression, power_exp=False).as_coefficients_dict()
    terms = {x: Fraction(a.p, a.q) for x, a in parts.items()}
    constant = terms.pop(sympy.S.One, Fraction(0))
    return _normalised(terms, constant, strict)


def _normalised(terms: dict[sympy.Expr, Fraction], constant: Fraction, strict: bool) -> Inequality:
    """Scale to coprime whole coefficients. Between integers, 2h > 1 then becomes h >= 1."""
    terms = {x: a for x, a in terms.items() if a}
    if not terms:
        return Inequality(frozenset(), constant, strict)
    scale = Fraction(
        lcm(*(a.denominator for a in terms.values())), gcd(*(a.numerator for a in terms.values()))
    )
    constant *= scale
    if all(x.is_integer for x in terms):
        constant, strict = Fraction(ceil(constant) - 1 if strict else floor(constant)), False
    return Inequality(frozenset((x, a * scale) for x, a in terms.items()), constant, strict)


@lru_cache(maxsize=16384)
def bounds(
    expression: sympy.Expr, known: frozenset[Inequality]
) -> tuple[Bound | None, Bound | None] | None:
    """Return a lower and an upper bound of the expression, or None if nothing satisfies `known`."""
    system = _connected({inequality(expression - _FORM), inequality(_FORM - expression)}, known)
    while unknowns := {x for row in system for x, _ in row.terms} - {_FORM}:
        system = _without(min(sympy.ordered(unknowns), key=lambda x: _uses(x, system)), system)
    lows: list[Bound] = []
    highs: list[Bound] = []
    for row in system:
        if row.terms:
            ((_, slope),) = row.terms
            (lows if slope > 0 else highs).append(Bound(-row.constant / slope, row.strict))
        elif row.constant < 0 or (row.constant == 0 and row.strict):
            return None
    if expression.is_integer:
        lows = [Bound(Fraction(floor(v) + 1 if strict else ceil(v)), False) for v, strict in lows]
        highs = [Bound(Fraction(ceil(v) - 1 if strict else floor(v)), False) for v, strict in highs]
    low = max(lows, default=None)
    high = min(highs, key=lambda bound: (bound.value, not bound.strict), default=None)
    if low and high and (low.value, low.strict or high.strict) > (high.value, False):
        return None
    return low, high


def _connected(system: set[Inequality], known: frozenset[Inequality]) -> set[Inequality]:
    """Add the known inequalities that share an unknown with the system, however indirectly."""
    while True:
        unknowns = {x for row in system for x, _ in row.terms}
        more = {row for row in known - system if any(x in unknowns for x, _ in row.terms)}
        if not more:
            return system
        system = system | more


def _uses(unknown: sympy.Expr, system: set[Inequality]) -> int:
    return sum(x == unknown for row in system for x, _ in row.terms)


def _without(unknown: sympy.Expr, system: set[Inequality]) -> set[Inequality]:
    """Join each lower bound on the unknown with each upper bound."""
    slopes = {row: dict(row.terms).get(unknown, Fraction(0)) for row in system}
    kept = {row for row, slope in slopes.items() if slope == 0}
    below = [row for row, slope in slopes.items() if slope > 0]
    above = [row for row, slope in slopes.items() if slope < 0]
    if len(below) * len(above) > _MAX_INEQUALITIES:
        return kept
    for first in below:
        for second in above:
            terms = {x: -slopes[second] * a for x, a in first.terms}
            for x, a in second.terms:
                terms[x] = terms.get(x, 0) + slopes[first] * a
            constant = slopes[first] * second.constant - slopes[second] * first.constant
            kept.add(_normalised(terms, constant, first.strict or second.strict))
    return kept
