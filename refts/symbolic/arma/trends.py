"""The part of a series that is not random: its constant, its trend and its seasons."""

from collections.abc import Iterator
from math import lcm

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.filters import apply_operator
from refts.symbolic.lag.forms import nonzero, tidy
from refts.symbolic.lag.polynomials import difference, without_factor
from refts.symbolic.symbols import B, h, j, t

# The times and lags among which a change is sought, when constancy could not be proved.
_TIMES_TRIED = range(2, 14)
_LAGS_TRIED = range(14)
_CHANGES_COMPARED = 4


def filtered(trend: Expr, above: Poly, below: Poly) -> Expr:
    """Return above(B)/below(B) applied to a polynomial in t, where below(1) is not 0."""
    if trend == 0:
        return trend
    if not trend.has(t):
        return tidy(trend * above.eval(1) / below.eval(1))
    return by_powers_of_time(apply_operator(above.as_expr(B) / below.as_expr(B), trend, t))


def by_powers_of_time(trend: Expr) -> Expr:
    """Write a polynomial in t as a + b t + ..."""
    return sympy.Add(*(tidy(c) * t**power for (power,), c in Poly(trend, t).terms()))


def particular_solution(ar: Poly, constant: Expr) -> Expr:
    """Return a polynomial m such that φ(B) m(t) = constant. Each factor 1 - B sums it once."""
    if constant == 0:
        return constant
    rest, differences = without_factor(ar, difference(ar))
    level = filtered(constant, rest.one, rest)
    for _ in range(differences):
        level = by_powers_of_time(sympy.summation(level.subs(t, j), (j, 1, t)))
    return level


def without_time(value: Expr) -> Expr | None:
    """Return the value without t, if taking each remainder of t in turn shows it to be constant."""
    if not value.has(t):
        return value
    moduli = (part.args[1] for part in value.atoms(sympy.Mod))
    period = lcm(2, *(int(modulus) for modulus in moduli if modulus.is_Integer))
    cycle = sympy.Dummy(integer=True, positive=True)
    first = value.subs(t, 0)
    changes = (value.subs(t, period * cycle + rest) - first for rest in range(period))
    return first if all(_normal_form(change) == 0 for change in changes) else None


def changes_with_time(value: Expr) -> Boolean:
    """Return a condition under which a function of t, and perhaps of the lag h, is not constant."""
    conditions = []
    for change in _changes(value):
        if change.is_number and change.is_zero is False:
            return sympy.true
        if change.free_symbols:
            conditions.append(nonzero(change))
        if sympy.true in conditions:
            return sympy.true
        if len(conditions) == _CHANGES_COMPARED:
            break
    if not conditions:
        raise UndecidedError(
            Message("refts cannot tell whether {value} depends on $t$.", value=value)
        )
    return conditions[0]


def _changes(value: Expr) -> Iterator[Expr]:
    if value.is_polynomial(t) and not value.has(h):
        yield from Poly(value, t).coeffs()[:1]
        return
    for lag in _LAGS_TRIED if value.has(h) else (0,):
        at_lag = value.subs(h, lag)
        for time in _TIMES_TRIED if at_lag.has(t) else ():
            change = (at_lag.subs(t, time) - at_lag.subs(t, 1)).doit()
            if _normal_form(change) != 0:
                yield change


def _normal_form(value: Expr) -> Expr:
    """Expand the numerator, with sines and cosines as exponentials, so that identities give 0."""
    value = sympy.numer(sympy.together(value))
    expanded = sympy.expand(value.rewrite(sympy.cos, sympy.sin, sympy.exp))
    turns = (part for part in expanded.atoms(sympy.exp) if part.is_number)
    return sympy.expand(expanded.xreplace({turn: sympy.expand_complex(turn) for turn in turns}))
