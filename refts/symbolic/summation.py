"""Closed forms of sums whose terms are polynomials times powers, such as Σ j w^j."""

from dataclasses import dataclass
from functools import lru_cache

import sympy

_RATIO = sympy.Dummy("r")


@dataclass(frozen=True)
class ClosedSum:
    """The value of a sum, where `valid_if` holds.

    An infinite sum converges only if each of `ratios` has a modulus below 1.
    """

    value: sympy.Expr
    valid_if: sympy.Basic = sympy.true
    ratios: tuple[sympy.Expr, ...] = ()


def closed_sum(
    term: sympy.Expr, index: sympy.Symbol, lower: sympy.Expr, upper: sympy.Expr
) -> ClosedSum | None:
    """Return Σ term for lower <= index <= upper, or None unless its parts are c j^d r^j.

    All come from the tail Σ_{j>=a} r^j = r^a / (1 - r), by applying r d/dr to it d times.
    """
    if lower == -sympy.oo:
        return _two_sided_sum(term, index, upper)
    parts = _geometric_parts(term, index)
    if parts is None:
        return None
    infinite = upper == sympy.oo
    value, conditions = sympy.S.Zero, [infinite or upper >= lower - 1]
    for (ratio, degree), coefficient in parts.items():
        if ratio == 1 and not infinite:
            value += coefficient * sympy.summation(index**degree, (index, lower, upper))
        elif ratio != 1:
            beyond = 0 if infinite else _tail(ratio, degree, upper + 1)
            value += coefficient * (_tail(ratio, degree, lower) - beyond)
            conditions.append(infinite or sympy.Ne(ratio, 1))
    ratios = tuple({ratio: None for ratio, _ in parts}) if infinite else ()
    return ClosedSum(value, sympy.And(*conditions), ratios)


def _two_sided_sum(term: sympy.Expr, index: sympy.Symbol, upper: sympy.Expr) -> ClosedSum | None:
    """Split at 0 if need be, and run the left half forwards."""
    forward = sympy.Dummy(index.name, integer=True, nonnegative=True)
    last = -1 if upper == sympy.oo else upper
    left = closed_sum(term.subs(index, last - forward), forward, sympy.S.Zero, sympy.oo)
    if upper != sympy.oo or left is None:
        return left
    right = closed_sum(term.subs(index, forward), forward, sympy.S.Zero, sympy.oo)
    return right and ClosedSum(left.value + right.value, sympy.true, left.ratios + right.ratios)


def _tail(ratio: sympy.Expr, degree: int, start: sympy.Expr) -> sympy.Expr:
    return _tail_factor(degree, start).xreplace({_RATIO: ratio}) * ratio**start


@lru_cache(maxsize=1024)
def _tail_factor(degree: int, start: sympy.Expr) -> sympy.Expr:
    """Return N(r)/(1 - r)^(d+1). On the factor r^start, kept outside, r d/dr acts as a product."""
    a = sympy.Dummy()
    r, rest, above = (sympy.Poly(p, _RATIO, a) for p in (_RATIO, 1 - _RATIO, 1))
    for d in range(1, degree + 1):
        above = (above * a + r * above.diff(_RATIO)) * rest + r * above * d
    return sympy.factor(above.as_expr().xreplace({a: start}) / (1 - _RATIO) ** (degree + 1))


def _geometric_parts(
    term: sympy.Expr, index: sympy.Symbol
) -> dict[tuple[sympy.Expr, int], sympy.Expr] | None:
    """Write the term as Σ c j^d r^j, and return each c under its (r, d)."""
    if not term.has(index):
        return {} if term == 0 else {(sympy.S.One, 0): term}
    if term == index:
        return {(sympy.S.One, 1): sympy.S.One}
    if isinstance(term, sympy.cos | sympy.sin):
        return _geometric_parts(term.rewrite(sympy.exp), index)
    if term.is_Add or term.is_Mul:
        return _combined(term.args, index, multiplied=term.is_Mul)
    base, exponent = term.as_base_exp()
    if exponent.is_Integer and exponent > 1:
        return _combined([base] * int(exponent), index, multiplied=True)
    rate = exponent.diff(index)
    if not base.has(index) and not rate.has(index) and exponent.is_polynomial(index):
        return {(base**rate, 0): base ** exponent.subs(index, 0)}
    return None


def _combined(
    operands: list[sympy.Expr], index: sympy.Symbol, *, multiplied: bool
) -> dict[tuple[sympy.Expr, int], sympy.Expr] | None:
    total = {(sympy.S.One, 0): sympy.S.One} if multiplied else {}
    for operand in operands:
        parts = _geometric_parts(operand, index)
        if parts is None:
            return None
        if multiplied:
            terms = [
                ((r * s, d + e), a * b)
                for (r, d), a in total.items()
                for (s, e), b in parts.items()
            ]
        else:
            terms = [*total.items(), *parts.items()]
        total = {}
        for shape, coefficient in terms:
            total[shape] = total.get(shape, 0) + coefficient
    return {shape: coefficient for shape, coefficient in total.items() if coefficient != 0}
