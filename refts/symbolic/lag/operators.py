"""From an expression in the lag operator B to fractions of lag polynomials."""

from collections import defaultdict
from dataclasses import dataclass

import sympy
from sympy import Expr, Poly

from refts.messages import InputError, Message
from refts.symbolic.lag.polynomials import (
    common_factor,
    elements,
    from_elements,
    in_one_field,
    polynomial,
)
from refts.symbolic.symbols import B, z

# A yearly season in daily data, twice over, stays below this.
MAX_DEGREE = 2000


@dataclass(frozen=True)
class Fraction:
    """B^shift N(B) / D(B), where D(0) = 1 and N(0) is not 0. The shift may be symbolic."""

    numerator: Poly
    denominator: Poly
    shift: Expr

    @property
    def reduced(self) -> "Fraction":
        """The fraction in lowest terms."""
        common = common_factor(self.denominator, self.numerator)
        return Fraction(self.numerator.quo(common), self.denominator.quo(common), self.shift)


def fraction_of(above: Expr, below: Expr, shift: Expr = sympy.S.Zero) -> Fraction | None:
    """Return B^shift above/below for two polynomials in B, or None if either is 0."""
    (top, lag), (bottom, lead) = _polynomial_of(above), _polynomial_of(below)
    if top.is_zero or bottom.is_zero:
        return None
    top, bottom = in_one_field(top, bottom)
    first = elements(bottom)[0]
    top, bottom = (from_elements([a / first for a in elements(p)], p) for p in (top, bottom))
    return Fraction(top, bottom, shift + lag - lead)


def fractions_of(operator: Expr) -> list[Fraction]:
    """Write an operator as a sum of fractions, one for each symbolic shift such as B^h."""
    above, below = operator.as_numer_denom()
    by_shift: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
    lead, below = _symbolic_shift(sympy.factor_terms(below)) if _shifts(below) else (0, below)
    for term in sympy.Add.make_args(sympy.expand(above)) if _shifts(above) else (above,):
        shift, rest = _symbolic_shift(term)
        by_shift[shift - lead] += rest
    return list(filter(None, (fraction_of(top, below, shift) for shift, top in by_shift.items())))


def _shifts(operator: Expr) -> bool:
    return any(power.base == B and not power.exp.is_number for power in operator.atoms(sympy.Pow))


def _symbolic_shift(term: Expr) -> tuple[Expr, Expr]:
    """Return h and c B², given c B^(h+2)."""
    shift, rest = sympy.S.Zero, sympy.S.One
    for factor in sympy.Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        fixed, moving = exponent.as_coeff_Add() if base == B else (exponent, 0)
        shift, rest = shift + moving, rest * base**fixed
    return shift, rest


def _polynomial_of(operator: Expr) -> tuple[Poly, int]:
    """Return p and k such that the operator is B^k p(B), where p(0) is not 0."""
    if _degree_bound(operator) > MAX_DEGREE:
        raise InputError(Message("Lags in a model go up to {limit}.", limit=MAX_DEGREE))
    whole = operator.as_poly(B)
    if whole is None:
        raise InputError(
            Message(
                "{operator} is not a polynomial in $B$. Use whole numbers for lags and powers.",
                operator=operator,
            )
        )
    weights = whole.all_coeffs()[::-1]
    lowest = next((k for k, weight in enumerate(weights) if weight != 0), 0)
    return polynomial(weights[lowest:], z), lowest


def _degree_bound(operator: Expr) -> int:
    """Bound the degree without expanding anything."""
    if operator.is_Pow and operator.exp.is_Integer:
        return _degree_bound(operator.base) * abs(int(operator.exp))
    degrees = map(_degree_bound, operator.args)
    return sum(degrees) if operator.is_Mul else max(degrees, default=int(operator == B))
