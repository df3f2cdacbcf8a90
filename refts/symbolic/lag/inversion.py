"""The steps that expand a quotient of lag polynomials, by each of the usual methods."""

from collections.abc import Callable

import sympy
from sympy import Expr, Poly

from refts.messages import Message, sentences
from refts.notation.tree import Add, Branch, Cases, Dots, Multiply
from refts.symbolic.derivation import Step
from refts.symbolic.display import chain, to_tree
from refts.symbolic.lag.forms import tidy, written
from refts.symbolic.lag.polynomials import (
    compressed,
    degree,
    elements,
    factors,
    from_elements,
    is_numeric,
    shifted,
    weights,
)
from refts.symbolic.lag.series import LaurentSeries, PowerSeries, partial_fraction
from refts.symbolic.symbols import subscripted, z

SHOWN_TERMS = 5
_MOST_CONSTANTS = 3


def by_identification(series: PowerSeries, letter: str, count: int) -> Step:
    """Equate the powers of z in D(z) (u_0 + u_1 z + ...) = N(z). `letter` names the u_k."""
    given, rule = weights(series.numerator), weights(series.denominator)
    lines = []
    for k in range(count):
        earlier = (-a * subscripted(letter, k - lag) for lag, a in enumerate(rule[1 : k + 1], 1))
        recursion = sympy.Add(*given[k : k + 1], *earlier)
        lines.append(chain(subscripted(letter, k), recursion, series.at(k)))
    return Step(
        Message(
            "Identification: multiply by the denominator, and equate the coefficients of each "
            "power of $z$."
        ),
        tuple(lines),
    )


def recurrence_step(series: PowerSeries, term: Callable[[Expr], Expr], index: Expr) -> Step:
    """Give the recurrence that the terms follow once the numerator has run out."""
    rule = enumerate(weights(series.denominator)[1:], 1)
    start = max(degree(series.numerator) + 1, degree(series.denominator))
    line = chain(term(index), sympy.Add(*(tidy(-a) * term(index - lag) for lag, a in rule)))
    return Step(
        Message("The later terms follow a linear recurrence."),
        (Cases((Branch(line, to_tree(index >= start)),)),),
    )


def solution_step(series: PowerSeries, term: Callable[[Expr], Expr], index: Expr) -> Step:
    """Say which shape each kind of root gives to the solution of the recurrence."""
    denominator = series.reduced.denominator
    found = factors(denominator)
    seasonal = compressed(denominator)[1] > 1 or any(
        degree(factor) > 2 and compressed(factor)[1] > 1 for factor, _ in found
    )
    remarks = [
        Message("Solve it: each root $r$ of the polynomial gives a multiple of a power of $1/r$.")
    ]
    if seasonal:
        remarks.append(Message("A seasonal factor gives one formula for each season."))
    elif any(degree(f) == 2 and _discriminant(f).is_positive is not True for f, _ in found):
        remarks.append(Message("Two conjugate roots combine into a damped cosine and sine."))
    if any(times > 1 for _, times in found):
        remarks.append(Message("A repeated root brings a polynomial in the lag."))
    says = sentences(*remarks, Message("The first terms fix the constants."))
    if seasonal or not 0 < degree(denominator) <= _MOST_CONSTANTS:
        return Step(says)
    waves = [
        index**power * wave
        for factor, times in found
        for wave in _solutions(factor, index)
        for power in range(times)
    ]
    if len(waves) < degree(denominator):
        return Step(says)
    shape = sympy.Add(*(subscripted("A", n) * wave for n, wave in enumerate(waves, 1)))
    start = series.reduced.start
    line = Cases((Branch(chain(term(index), shape), to_tree(index >= start)),))
    given = range(start, start + len(waves))
    return Step(says, (line, *(chain(term(sympy.S(n)), shape.subs(index, n)) for n in given)))


def _discriminant(quadratic: Poly) -> Expr:
    _, b, c = weights(quadratic)
    return sympy.expand(b**2 - 4 * c)


def _solutions(factor: Poly, n: Expr) -> list[Expr]:
    """Return the real solutions that an irreducible factor brings, if they are simple."""
    a = weights(factor)
    if degree(factor) == 1:
        return [tidy(-a[1]) ** n]
    if degree(factor) > 2 or not is_numeric(factor):
        return []
    if _discriminant(factor).is_positive:
        return [(-a[1] / 2 + s * sympy.sqrt(_discriminant(factor)) / 2) ** n for s in (1, -1)]
    modulus = sympy.sqrt(a[2])
    angle = sympy.acos(-a[1] / (2 * modulus))
    return [modulus**n * wave(angle * n) for wave in (sympy.cos, sympy.sin)]


def in_partial_fractions(series: PowerSeries) -> Expr:
    """Return N/D as a polynomial plus fractions A/F^i, where A has a lower degree than F."""
    whole, rest = series.numerator.div(series.denominator)
    proper = PowerSeries(rest, series.denominator)
    parts = [written(whole, z)]
    for factor, times in factors(series.denominator):
        above = partial_fraction(proper, factor**times).numerator
        for power in range(times, 0, -1):
            above, remainder = above.div(factor)
            parts.append(written(remainder, z) / written(factor, z) ** power)
    return sympy.Add(*parts)


def by_partial_fractions(series: PowerSeries) -> Step:
    """Split N/D over the factors of D, each of which expands as a geometric series."""
    return Step(
        Message(
            "Partial fractions: split the quotient over the factors of its denominator. Each "
            "part expands as a geometric series."
        ),
        (chain(_quotient(series, z), in_partial_fractions(series)),),
    )


def on_both_sides(series: LaurentSeries) -> Step:
    """Split a quotient into a series in z and a series in 1/z."""
    backward = series.backward
    reach = max(degree(backward.denominator), degree(backward.numerator) + 1)
    above, below = (
        sympy.expand(z**power * written(p, 1 / z))
        for p, power in ((backward.numerator, reach - 1), (backward.denominator, reach))
    )
    constant = below.subs(z, 0)
    if constant != 0:
        above, below = sympy.expand(above / constant), sympy.expand(below / constant)
    middle = (to_tree(series.at(k) * z**k) for k in range(-3, 3) if series.at(k) != 0)
    terms = Add((Dots(), *middle, *[Dots()] * (series.at(3) != 0)))
    return Step(
        Message(
            "Split the quotient by the side of its poles. Expand in powers of $z$ for those "
            "outside the unit circle, and in powers of $1/z$ for those inside: these give the "
            "weights of negative index, on the future."
        ),
        (chain(_quotient(series.forward, z) + above / below, terms),),
    )


def by_long_division(series: PowerSeries, count: int) -> Step:
    """Divide N by D in increasing powers: each round removes the lowest term of the remainder."""
    divisor, remainder = series.denominator, series.numerator
    quotient, lines = divisor.zero, []
    for power in range(count):
        lowest = elements(remainder)[power : power + 1]
        if any(lowest):
            piece = shifted(from_elements(lowest, divisor), power)
            quotient, remainder = quotient + piece, remainder - piece * divisor
            made = Multiply((to_tree(written(divisor, z)), to_tree(written(quotient, z))))
            left = [to_tree(a * z**k) for k, a in enumerate(weights(remainder)) if a != 0]
            lines.append(chain(written(series.numerator, z), Add((made, *left)) if left else made))
    return Step(
        Message(
            "Long division by increasing powers of $z$: each round removes the lowest term of "
            "the remainder."
        ),
        tuple(lines),
    )


def _quotient(series: PowerSeries, variable: Expr) -> Expr:
    return written(series.numerator, variable) / written(series.denominator, variable)
