"""The variance of the error of a forecast, from the ψ weights of the canonical form."""

from collections.abc import Iterator

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.arma.forms import canonical_steps
from refts.symbolic.arma.lags import at_least
from refts.symbolic.arma.process import Process
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain
from refts.symbolic.lag import inversion
from refts.symbolic.lag.forms import expression, gathered, in_each_case
from refts.symbolic.lag.polynomials import (
    compressed,
    degree,
    elements,
    factors,
    from_elements,
    is_numeric,
)
from refts.symbolic.lag.recurrences import Formula, cases, general_term, term
from refts.symbolic.lag.series import PowerSeries, summed_squares
from refts.symbolic.lag.sides import Decide
from refts.symbolic.symbols import j, series, subscripted, symbol

_SHOWN_LINES = 6


def forecast_variance(process: Process, horizon: Expr) -> Derivation:
    """The error is Σ_{j<h} ψ_j Z_{T+h-j}, so its variance is σ² Σ_{j<h} ψ_j²."""
    valid_if = at_least(horizon, 1, process.decide) & process.canonical_if
    form = process.canonical
    psi = PowerSeries(form.ma, form.ar)
    found = _squares(psi, horizon, process.at_horizon(horizon).decide)

    def steps() -> Iterator[Step]:
        count = min(int(horizon), _SHOWN_LINES) if horizon.is_Integer else 3
        before, weight = (j, 0, horizon - 1), subscripted("psi", j)
        error = sympy.Function("e")(horizon)
        yield from canonical_steps(process)
        yield Step(
            Message("Expand the quotient of the polynomials to find the $psi$ weights."),
            inversion.by_identification(psi, "psi", count).formulas,
        )
        shock = series(form.noise)[symbol("T") + horizon - j]
        yield Step(
            Message("The forecast error is made of the noise still to come."),
            (chain(error, sympy.Sum(weight * shock, before)),),
        )
        total = form.variance * sympy.Sum(weight**2, before)
        yield Step(
            Message("Its terms are uncorrelated, so their variances add up."),
            (chain(sympy.Function("Var")(error), total),),
        )

    value = in_each_case(found.value, lambda piece: form.variance * piece)
    return Derivation(value, Deferred(steps), valid_if & found.valid_if)


def _squares(psi: PowerSeries, count: Expr, decide: Decide) -> Formula:
    """Return ψ_0² + ... + ψ_{count-1}², for a count of 1 or more."""
    psi = psi.reduced
    start, rule = psi.start, psi.denominator
    if count.is_Integer:
        return Formula(_first_squares(psi, int(count)))
    inner, period = compressed(rule) if degree(rule) > 0 else (rule, 1)
    lags = [lag for lag, a in enumerate(elements(psi.numerator)) if a]
    if period > 1 and not any(lag % period for lag in lags):
        # Only the seasonal lags have a weight, so count the seasons that have begun.
        slow = PowerSeries(from_elements(elements(psi.numerator)[::period], rule), inner)
        seasons = sympy.Dummy(integer=True, positive=True)
        found = _squares(slow, seasons, decide)
        begun = sympy.floor((count - 1) / period) + 1
        return Formula(found.value.xreplace({seasons: begun}), found.valid_if)
    if not _has_few_roots(rule):
        index = sympy.Dummy("j", integer=True, nonnegative=True)
        weight = term(psi, index, decide)
        return Formula(sympy.Sum(weight.value**2, (index, 0, count - 1)), weight.valid_if)
    if is_numeric(rule) and is_numeric(psi.numerator) and degree(rule) > 0:
        found = term(summed_squares(psi), count, decide)
        return Formula(in_each_case(found.value, gathered), found.valid_if)

    def general() -> Formula:
        """The first weights follow no rule, and stay apart: 1 + (h - 1)(1 + θ)²."""
        tail = PowerSeries.continuing(psi.terms(start + degree(rule))[start:], rule)
        later = general_term(summed_squares(tail), count - start, decide)
        return Formula(_first_squares(psi, start) + gathered(later.value), later.valid_if)

    early = [
        (sympy.Eq(count, n), lambda n=n: _squares(psi, sympy.S(n), decide)) for n in range(1, start)
    ]
    return cases([*early, (count >= start, general)], decide)


def _first_squares(psi: PowerSeries, count: int) -> Expr:
    """Parameters stay inside the squares, where each weight can be recognised."""
    if psi.field.is_Numerical:
        return expression(sum((u * u for u in psi.terms(count)), psi.field.zero), psi.field)
    return sympy.Add(*(expression(u, psi.field) ** 2 for u in psi.terms(count)))


def _has_few_roots(p: Poly) -> bool:
    """Tell whether the products of two roots, which the squares involve, have a simple form."""
    if degree(p) <= 2 and is_numeric(p):
        return True
    return degree(p) <= 4 and all(degree(factor) == 1 for factor, _ in factors(p))
