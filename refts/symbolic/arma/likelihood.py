"""The exact Gaussian log-likelihood of the data, from the errors of their one-step forecasts."""

from collections.abc import Iterator

import sympy
from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma.lags import MAX_SIZE
from refts.symbolic.arma.process import Process
from refts.symbolic.arma.projections import projections
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError
from refts.symbolic.display import chain, formula
from refts.symbolic.lag.covariances import autocovariances
from refts.symbolic.lag.forms import expression, tidy
from refts.symbolic.lag.polynomials import weights
from refts.symbolic.symbols import subscripted, t

_SHOWN_TIMES = 5


def loglik(process: Process) -> Derivation:
    """log L = -½ Σ (log(2π v_t) + e_t²/v_t), where the error e_t has the variance v_t = σ² r_t.

    With unit roots it is the likelihood of the differenced data.
    """
    form, differences = process.causal_form, weights(process.ar_sides.on)
    if not len(differences) <= len(process.data) <= MAX_SIZE:
        raise UndecidedError(
            Message(
                "The likelihood needs data: from {count} to {limit} observations, which may be "
                "letters.",
                count=len(differences),
                limit=MAX_SIZE,
            )
        )
    trend, first = particular_solution(form.ar, form.constant), len(differences)
    centred = [x - trend.subs(t, time) for time, x in enumerate(process.data, 1)]
    values = [_weighted(differences, centred[:time]) for time in range(first, len(centred) + 1)]
    gamma = autocovariances(form.ar.quo(process.ar_sides.on), form.ma)
    errors, ratios = [], []
    for known, (value, projection) in enumerate(zip(values, projections(gamma), strict=False)):
        coefficients = [expression(a, gamma.field) for a in projection.coefficients]
        error = value - _weighted(coefficients, values[:known])
        errors.append(error.expand() if error.is_number else error)
        ratios.append(expression(projection.error, gamma.field))
    squares = sympy.Add(*(e**2 / r for e, r in zip(errors, ratios, strict=True)))
    total = (
        -len(values) * sympy.log(2 * sympy.pi * form.variance) / 2
        - sympy.log(tidy(sympy.Mul(*ratios))) / 2
        - squares / (2 * form.variance)
    )

    def steps() -> Iterator[Step]:
        yield from process.opening
        if first > 1:
            yield Step(Message("Difference the data, to make them stationary."))
        shown = zip(range(first, first + _SHOWN_TIMES), errors, ratios, strict=False)
        yield Step(
            Message(
                "Project each observation on those before it. Take the error $e_t$, and its "
                "variance $v_t$."
            ),
            tuple(
                chain(subscripted(letter, time), value)
                for time, error, ratio in shown
                for letter, value in (("e", error), ("v", form.variance * ratio))
            ),
        )
        yield Step(
            Message("With normal noise the errors are independent. Add their log-densities."),
            (formula("-sum_{t=a}^b (log(2 pi v_t) + e_t^2/v_t)/2", a=first, b=len(centred)),),
        )

    return Derivation(total, Deferred(steps), process.ar_sides.valid_if)


def _weighted(coefficients: list[Expr], values: list[Expr]) -> Expr:
    """The first coefficient goes with the latest value."""
    return sympy.Add(*(a * x for a, x in zip(coefficients, reversed(values), strict=False)))
