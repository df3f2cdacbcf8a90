"""A polynomial split into its factors with roots inside, on and outside the unit circle."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import TypeAlias

import sympy
from sympy import Poly
from sympy.logic.boolalg import Boolean
from sympy.polys.matrices import DomainMatrix

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.lag.circle import all_inside, all_outside, count_roots
from refts.symbolic.lag.polynomials import (
    compressed,
    degree,
    elements,
    factors,
    from_elements,
    in_one_field,
    is_numeric,
    normalised,
    polynomial,
    product,
    spread,
    weights,
)

# Says whether a condition follows from the assumptions, contradicts them, or neither (None).
Decide: TypeAlias = Callable[[Boolean], bool | None]

# The degree of the number field in which an irreducible factor is split across the circle.
MAX_SPLITTING_DEGREE = 20


@dataclass(frozen=True)
class Sides:
    """p(z) = p(0) inside(z) on(z) outside(z), for the parameters that satisfy `valid_if`."""

    inside: Poly
    on: Poly
    outside: Poly
    valid_if: Boolean = sympy.true


def split(p: Poly, decide: Decide) -> Sides:
    """Sort the factors of p by the side of their roots.

    A factor that the assumptions do not place is put outside, as a course does, unless they rule
    that out. The condition for it is then recorded.
    """
    if is_numeric(p) and count_roots(p).outside == degree(p):
        return Sides(p.one, p.one, normalised(p))
    placed = [(_place(factor, decide), times) for factor, times in factors(p)]
    inside, on, outside = in_one_field(
        product([sides.inside**times for sides, times in placed], p),
        product([sides.on**times for sides, times in placed], p),
        product([sides.outside**times for sides, times in placed], p),
    )
    return Sides(inside, on, outside, sympy.And(*(sides.valid_if for sides, _ in placed)))


def _place(factor: Poly, decide: Decide) -> Sides:
    one = factor.one
    if is_numeric(factor):
        return _place_numbers(factor)
    outside = all_outside(factor)
    if (holds := decide(outside)) is not False:
        return Sides(one, one, factor, sympy.true if holds else outside)
    inside = all_inside(factor)
    if (holds := decide(inside)) is not False:
        return Sides(factor, one, one, sympy.true if holds else inside)
    a = weights(compressed(factor)[0])
    if len(a) == 2 or (len(a) == 3 and decide(sympy.Eq(a[2], 1) & (abs(a[1]) <= 2))):
        return Sides(one, factor, one)
    raise _cannot_split(factor)


def _place_numbers(factor: Poly) -> Sides:
    count, one = count_roots(factor), factor.one
    sizes = (count.inside, count.on, count.outside)
    if degree(factor) in sizes:
        return Sides(*(factor if size else one for size in sizes))
    inner, period = compressed(polynomial(weights(factor), factor.gen))
    size = count.inside // period
    if degree(inner) == 2 and not count.on:
        _, b, c = weights(inner)
        larger = (-b - sympy.sign(b) * sympy.sqrt(b**2 - 4 * c)) / 2
        inside = polynomial([1, -larger], factor.gen)
    elif inner.domain.is_QQ and not count.on and comb(degree(inner), size) <= MAX_SPLITTING_DEGREE:
        inside = _smallest_roots(inner, size)
    else:
        raise _cannot_split(factor)
    inside, inner = in_one_field(inside, inner)
    return Sides(spread(inside, period), inside.one, spread(inner.quo(inside), period))


def _smallest_roots(p: Poly, size: int) -> Poly:
    """Return the factor of p that has its `size` roots of least modulus, over a number field.

    The minors of that size of the companion matrix form a matrix whose eigenvalues are the
    products of as many reciprocal roots. The product of the largest ones is real and dominant. Its
    eigenvector holds minors of their Vandermonde matrix, whose ratios are the coefficients.
    """
    n, rationals = degree(p), sympy.QQ
    rows = [[rationals(int(c == r + 1)) for c in range(n)] for r in range(n - 1)]
    companion = DomainMatrix([*rows, [-a for a in elements(p)[:0:-1]]], (n, n), rationals)
    subsets = [list(subset) for subset in combinations(range(n), size)]
    minors = [[companion.extract(r, c).det() for c in subsets] for r in subsets]
    compound = DomainMatrix(minors, (len(subsets),) * 2, rationals)
    real = Poly.from_list(compound.charpoly(), p.gen, domain=rationals).real_roots()
    dominant = real[-1] if real[-1] + real[0] > 0 else real[0]
    field = rationals.algebraic_field(dominant)
    scalar = DomainMatrix.eye(len(subsets), field) * field.from_sympy(dominant)
    (vector,) = (compound.convert_to(field) - scalar).to_dense().nullspace().to_list()
    without = [[r for r in range(size + 1) if r != size - k] for k in range(size + 1)]
    signed = [vector[subsets.index(rows)] * (-1) ** k for k, rows in enumerate(without)]
    return normalised(from_elements(signed, Poly(1, p.gen, domain=field)))


def _cannot_split(factor: Poly) -> UndecidedError:
    return UndecidedError(
        Message(
            "The roots of {factor} do not all lie on one side of the unit circle, and refts "
            "cannot separate them exactly. Write the polynomial as a product of simpler factors.",
            factor=factor.as_expr(),
        )
    )
