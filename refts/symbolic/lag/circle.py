"""Where the roots of a real polynomial lie: inside, on or outside the unit circle.

For numbers the count is exact at any degree, and no root is computed. For parameters the answer
is a condition on them.
"""

from dataclasses import astuple, dataclass
from functools import lru_cache
from itertools import combinations_with_replacement, pairwise

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean
from sympy.polys.matrices import DomainMatrix

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.lag.forms import nonzero
from refts.symbolic.lag.polynomials import (
    Element,
    by_seasons,
    compressed,
    degree,
    elements,
    factors,
    from_elements,
    is_numeric,
    mirrored,
    normalised,
    polar_form,
    weights,
)
from refts.symbolic.signs import as_interval

# The conditions are determinants, whose size grows exponentially with the degree.
MAX_SYMBOLIC_DEGREE = 6


@dataclass(frozen=True)
class Count:
    """How many roots lie on each side of the unit circle, with their multiplicities."""

    inside: int
    on: int
    outside: int


@lru_cache(maxsize=1024)
def count_roots(p: Poly) -> Count:
    """Count the roots of a polynomial with numeric coefficients, by the argument principle.

    z = (1 + w)/(1 - w) maps the half-plane Re w < 0 onto the disc. Write the transformed
    polynomial at w = iy as U(y) + iV(y). The roots on the circle are the real roots of gcd(U, V),
    and the Cauchy index of the two gives the excess of roots inside over roots outside.
    """
    first, *others = elements(p)
    if p.domain.is_QQ and abs(first) > sum(map(abs, others)):
        # In the disc, the other terms are too small to cancel the first.
        return Count(0, 0, degree(p))
    if len(parts := by_seasons(p)) > 1:
        return Count(*map(sum, zip(*(astuple(count_roots(part)) for part in parts), strict=True)))
    inner, period = compressed(p)
    moved = inner.transform(from_elements([1, 1], p), from_elements([1, -1], p))
    turned = [-a if k % 4 > 1 else a for k, a in enumerate(elements(moved.to_field()))]
    real, imaginary = (
        from_elements([a if k % 2 == parity else 0 for k, a in enumerate(turned)], moved.to_field())
        for parity in (0, 1)
    )
    excess, common = (
        _cauchy_index(real, imaginary) if degree(moved) % 2 else _cauchy_index(-imaginary, real)
    )
    # Each root at z = -1 goes to infinity, and lowers the degree.
    on = degree(inner) - degree(moved)
    while degree(common) > 0:
        distinct, common = _cauchy_index(common.diff(), common)
        on += distinct
    inside = (degree(inner) - on + excess) // 2
    return Count(period * inside, period * on, period * (degree(inner) - on - inside))


def _cauchy_index(numerator: Poly, denominator: Poly) -> tuple[int, Poly]:
    """Return the Cauchy index over the real line, by Sturm's chain, and the gcd that ends it."""
    chain = [denominator]
    while not numerator.is_zero:
        chain.append(numerator)
        numerator = -chain[-2].rem(numerator)
    signs = [(_sign(elements(p)[-1], p.domain), degree(p)) for p in chain]
    index = sum(a * b for (a, m), (b, n) in pairwise(signs) if (m - n) % 2)
    return index, chain[-1]


def _sign(element: Element, field: Element) -> int:
    """Return the sign of a number that the field has shown, exactly, not to be zero."""
    number = field.to_sympy(element)
    if number.is_positive is None:
        raise UndecidedError(Message("The sign of {number} cannot be decided.", number=number))
    return 1 if number.is_positive else -1


@lru_cache(maxsize=256)
def all_outside(p: Poly) -> Boolean:
    """Return the condition for every root to lie strictly outside the unit circle."""
    if is_numeric(p):
        return sympy.S(count_roots(p).outside == degree(p))
    return sympy.And(
        *(
            all_outside(factor) if is_numeric(factor) else _jury(compressed(factor)[0])
            for factor, _ in factors(p)
        )
    )


def all_inside(p: Poly) -> Boolean:
    """Return the condition for every root to lie strictly inside the unit circle."""
    inner, _ = compressed(normalised(p))
    if degree(inner) == 1:
        return abs(weights(inner)[1]) > 1
    return sympy.And(sympy.Ne(weights(inner)[-1], 0), all_outside(normalised(mirrored(inner))))


def _jury(p: Poly) -> Boolean:
    """Return Jury's conditions on 1 - φ_1 z - ... - φ_n z^n. For n = 2 they draw a triangle.

    They are p(1) > 0, p(-1) > 0, and the positivity of the determinants of T ± H, of orders n - 1,
    n - 3, ..., where T and H are triangular Toeplitz and Hankel matrices of the coefficients.
    """
    n, a = degree(p), weights(p)
    if n == 1:
        return abs(a[1]) < 1
    if polar := polar_form(p):
        return abs(polar[0]) < 1
    if n > MAX_SYMBOLIC_DEGREE:
        raise UndecidedError(
            Message(
                "The conditions on the roots are derived up to degree {limit}. Give numbers for "
                "the coefficients.",
                limit=MAX_SYMBOLIC_DEGREE,
            )
        )
    conditions = [_positive(p.eval(1)), _positive(p.eval(-1))]
    for size in range(n - 1, 0, -2):
        if size == 1:
            conditions.append(abs(a[n]) < 1)
        else:
            conditions += [_positive(_inner_determinant(p, size, sign)) for sign in (1, -1)]
    return as_interval(sympy.And(*conditions))


def _inner_determinant(p: Poly, size: int, sign: int) -> Expr:
    a, field = elements(p), p.domain
    rows = [[field.zero] * size for _ in range(size)]
    for column, row in combinations_with_replacement(range(size), 2):
        rows[row][column] += a[row - column]
        rows[row][size - 1 - column] += sign * a[degree(p) - row + column]
    # The characteristic polynomial needs no division, which is slow among many parameters.
    constant = DomainMatrix(rows, (size, size), field).charpoly()[-1]
    return field.to_sympy(constant) * (-1) ** size


def _positive(value: Expr) -> Boolean:
    """Write 1 - φ_1 - φ_2 > 0 as φ_1 + φ_2 < 1."""
    constant, rest = sympy.expand(value).as_coeff_Add()
    return -rest < constant if constant > 0 else rest > -constant


def none_on_circle(p: Poly) -> Boolean | None:
    """Return the condition for no root to lie on the unit circle.

    It is None if a factor with parameters has a degree above 2 in z^s.
    """
    if is_numeric(p):
        return sympy.S(count_roots(p).on == 0)
    conditions = []
    for factor, _ in factors(p):
        a = weights(compressed(factor)[0])
        if is_numeric(factor):
            conditions.append(sympy.S(count_roots(factor).on == 0))
        elif len(a) == 2:
            conditions.append(sympy.Ne(abs(a[1]), 1))
        elif polar := polar_form(compressed(factor)[0]):
            conditions.append(sympy.Ne(abs(polar[0]), 1))
        elif len(a) == 3:
            # A real root is 1 or -1. Two complex ones have the product 1.
            conditions += [nonzero(1 + a[1] + a[2]), nonzero(1 - a[1] + a[2])]
            conditions.append(sympy.Or(nonzero(1 - a[2]), abs(a[1]) > 2))
        else:
            return None
    return sympy.And(*conditions)
