"""Results in the form that a course prints: a(w) + b(w) h + c(w) h², not one long polynomial."""

from collections.abc import Callable

import sympy
from sympy import Expr, Indexed

from refts.symbolic.lag.forms import gathered, tidy


def tidied(value: Expr) -> Expr:
    """Reduce and factor a rational function, then arrange each factor by the lags and times."""
    if value.has(sympy.Piecewise):
        value = sympy.piecewise_fold(value)
    if isinstance(value, sympy.Piecewise):
        return sympy.Piecewise(*((tidied(piece), holds) for piece, holds in value.args))
    if not value.free_symbols:
        return value
    if any(power.base.free_symbols and power.exp.free_symbols for power in value.atoms(sympy.Pow)):
        return gathered(sympy.factor(value))
    if value.is_rational_function() and all(atom.is_Rational for atom in value.atoms(sympy.Number)):
        value = _reduced(value)
    factors = (part.as_base_exp() for part in sympy.Mul.make_args(tidy(sympy.factor(value))))
    arranged = [
        part**exponent
        for base, exponent in factors
        for part in (_arranged(base) if base.is_Add and exponent.is_Integer else (base,))
    ]
    return sympy.Mul(*arranged)


def _reduced(value: Expr) -> Expr:
    """Add fractions in their field, where a common denominator does not swell."""
    try:
        return sympy.QQ.frac_field(*value.free_symbols).from_sympy(value).as_expr()
    except ValueError:
        # A surd or another function is among the constants.
        return value


def _arranged(total: Expr) -> tuple[Expr, ...]:
    """Return the factors of the sum as it is best read: -1 and h - 1, for 1 - h."""
    polynomial = sympy.Poly(total)
    moving = [gen for gen in polynomial.gens if any(s.is_integer for s in gen.free_symbols)]
    if len(moving) == len(polynomial.gens) and total.is_integer:
        return (total,) if polynomial.LC() > 0 else (sympy.S.NegativeOne, -total)
    return (collected(total, moving),)


def collected(value: Expr, variables: list[Expr]) -> Expr:
    """Return a polynomial in the variables with tidy coefficients."""
    polynomial = value.as_poly(*variables) if variables else None
    if polynomial is None or len(variables) == len(sympy.Poly(value).gens):
        return value
    return sympy.Add(
        *(
            sympy.Mul(tidy(factor), *(v**n for v, n in zip(variables, powers, strict=True)))
            for powers, factor in polynomial.as_dict().items()
        )
    )


def linear_sum(value: Expr, form: Callable[[Expr], Expr] = sympy.S) -> Expr:
    """Return a linear expression with one term for each observation or state."""
    terms: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(value.expand()):
        factor, atom = term.as_independent(Indexed, as_Add=False)
        terms[atom] = terms.get(atom, 0) + factor
    return sympy.Add(*(form(factor) * atom for atom, factor in terms.items()))
