"""Expressions put in the form that a textbook prints: 1/(1 - φ²), not -1/((φ - 1)(φ + 1))."""

from collections.abc import Callable, Iterable

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean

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
    if scale.could_extract_minus_sign():
        # 1/(φ² - 1) rather than -1/(1 - φ²).
        for base, exponent in sorted(powers.items(), key=lambda power: -power[1]):
            if exponent % 2 and any(term.could_extract_minus_sign() for term in base.args):
                scale, powers[-base] = -scale, powers.pop(base)
                break
    return sympy.Mul(scale, *(base**exponent for base, exponent in powers.items()))


def gathered(value: Expr) -> Expr:
    """Tidy a formula in powers of one parameter, taking each power φ^h as a letter."""
    powers = {p: sympy.Dummy() for p in value.atoms(sympy.Pow) if not p.exp.is_number}
    if len(powers) != 1 or next(iter(powers)).base.is_number:
        return value
    return tidy(value.xreplace(powers)).xreplace({new: old for old, new in powers.items()})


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


def nonzero(value: Expr) -> Boolean:
    """Return the condition for a rational function not to vanish, one factor at a time."""
    parts = sympy.Mul.make_args(sympy.numer(sympy.factor(value)))
    bases = (part.base if part.is_Pow and part.exp.is_positive else part for part in parts)
    return sympy.And(*(sympy.Ne(-b if b.as_coeff_Add()[0] < 0 else b, 0) for b in bases))


def in_each_case(value: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Apply a change to a value, or to each of its cases."""
    if isinstance(value, sympy.Piecewise):
        return sympy.Piecewise(*((change(piece), holds) for piece, holds in value.args))
    return change(value)
