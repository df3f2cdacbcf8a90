"""Expressions put in the form that a textbook prints: 1/(1 - φ²), not -1/((φ - 1)(φ + 1))."""

from collections.abc import Iterable

import sympy
from sympy import Expr, Poly

from refts.symbolic.lag.polynomials import Element, weights

# Beyond this many operations, factors cost more time than they save reading.
_LARGEST_TO_FACTOR = 150


def tidy(value: Expr) -> Expr:
    """Factor a rational function of the parameters, giving each factor a positive constant term."""
    if not value.free_symbols or value.is_Atom or value.count_ops() > _LARGEST_TO_FACTOR:
        return value
    if not value.is_rational_function():
        return value
    scale, powers = sympy.S.One, {}
    for part in sympy.Mul.make_args(sympy.factor(value)):
        base, exponent = part.as_base_exp()
        if not base.is_Add or not exponent.is_Integer:
            scale *= part
        elif base.as_coeff_Add()[0] < 0:
            scale *= (-1) ** exponent
            powers[-base] = exponent
        else:
            powers[base] = exponent
    powers = _with_differences_of_squares(powers)
    if scale.is_number and scale.is_negative and len(powers) == 1:
        ((base, exponent),) = powers.items()
        if exponent == -1 and any(term.could_extract_minus_sign() for term in base.args):
            return -scale / (-base)
    return sympy.Mul(scale, *(base**exponent for base, exponent in powers.items()))


def _with_differences_of_squares(powers: dict[Expr, Expr]) -> dict[Expr, Expr]:
    """Merge (c - a)(c + a), and likewise the cyclotomic factors of 1 + a² + a⁴."""
    merged: dict[Expr, Expr] = {}
    for base, exponent in powers.items():
        for other in [other for other, power in merged.items() if power == exponent]:
            both = sympy.expand(base * other)
            if len(both.args) <= min(len(base.args), len(other.args)):
                del merged[other]
                base = both
        merged[base] = exponent
    return merged


def expression(element: Element, field: Element) -> Expr:
    """Return a member of a field as a tidy expression."""
    return tidy(field.to_sympy(element))


def written(p: Poly, variable: Expr) -> Expr:
    """Return the polynomial as an expression in the variable, with tidy coefficients."""
    return sympy.Add(*(tidy(a) * variable**k for k, a in enumerate(weights(p))))


def divisors(values: Iterable[Expr]) -> set[Expr]:
    """Return the irreducible factors of the denominators that depend on a parameter."""
    found = set()
    for denominator in {sympy.denom(value) for value in values}:
        if denominator.free_symbols:
            parts = sympy.Mul.make_args(sympy.factor(denominator))
            found |= {part.as_base_exp()[0] for part in parts if part.free_symbols}
    return found
