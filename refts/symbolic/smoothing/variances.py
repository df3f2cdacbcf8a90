"""The variance of the forecast error, by horizon."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Indexed

from refts.messages import Message
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.lag.forms import tidy
from refts.symbolic.smoothing import moments
from refts.symbolic.smoothing.atoms import (
    ERROR,
    LAG,
    X,
    named,
    time,
)
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.forecasts import (
    damping_condition,
    error,
    error_weight,
    forecast,
    psi_step,
    response,
    squared_errors,
    whole,
)
from refts.symbolic.smoothing.forms import tidied
from refts.symbolic.smoothing.least_squares import total
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.symbols import h as horizon
from refts.symbolic.symbols import j, t

# With multiplicative errors the variance is a polynomial of this degree in σ².
MAX_RELATIVE_HORIZON = 12


def _squared_weights(method: Method, h: Expr) -> Expr:
    """Return ψ_1² + ... + ψ_{h-1}². The season adds its gain at the multiples of the period."""
    if h.is_Integer and (method.period.is_Integer or h <= 2):
        trends = (response(method, sympy.Integer(k)) for k in range(1, h))
        seasons = method.period.is_Integer
        return sympy.Add(
            *(
                (trend + (season if seasons and k % method.period == 0 else 0)) ** 2
                for k, (trend, season) in enumerate(trends, 1)
            )
        )
    trend, season = response(method, LAG + 1)
    parts = sympy.Add.make_args(sympy.expand(trend, multinomial=False, mul=False))
    squares = sympy.Add(*(tidied(total(a * b, h - 1)) for a in parts for b in parts))
    if season == 0:
        return squares
    cycles = sympy.Dummy(integer=True, nonnegative=True)
    yearly = (season, *(2 * part.xreplace({LAG: method.period * (LAG + 1) - 1}) for part in parts))
    seasonal = season * sympy.Add(*(tidied(total(part, cycles)) for part in yearly))
    return squares + seasonal.xreplace({cycles: sympy.floor((h - 1) / method.period)})


def forecast_variance(smoother: Smoother, h: Expr) -> Derivation:
    """The variance of the error at the horizon h."""
    method, name = smoother.method, named("forecast_variance", whole(h, 1))
    if isinstance(method, Brown):
        return _brown_variance(smoother, method, h)
    assert isinstance(method, Components)
    if method.shape.error == "M":
        return _relative_variance(smoother, h)
    value = smoother.variance * (1 + _squared_weights(method, h))

    def steps() -> Iterator[Step]:
        if h == 1:
            yield Step(Message("The one-step error is the noise."), (chain(name, value),))
            return
        yield psi_step(method, j)
        weight = sympy.Function("psi")(LAG)
        later = sympy.Sum(weight * ERROR[t + h - LAG], (LAG, 1, h - 1))
        yield Step(
            Message("The forecast misses the errors that come after it. Add their variances."),
            (
                chain(named("error", h, t), ERROR[t + h] + later),
                chain(name, smoother.variance * (1 + sympy.Sum(weight**2, (LAG, 1, h - 1))), value),
            ),
        )

    holds = damping_condition(smoother, h if method.period.is_Integer else horizon)
    if holds != sympy.true:
        holds &= smoother.unsettled(sympy.Ne(method.damping, -1))
    return Derivation(value, Deferred(steps), holds)


def _brown_variance(smoother: Smoother, method: Brown, h: Expr) -> Derivation:
    """The future noise is uncorrelated with the forecast: σ² c_h² = σ² + Var(forecast)."""
    spread = _forecast_spread(smoother, method, h)
    factor = 1 + spread.value / smoother.variance
    value = smoother.variance * (tidy(factor) if method.degree == 0 else factor)

    def steps() -> Iterator[Step]:
        yield from spread.steps
        says = Message("Add the variance of the future noise, which the forecast does not contain.")
        yield Step(says, (chain(named("forecast_variance", h), value),))

    return replace(spread, value=value, steps=Deferred(steps))


def _forecast_spread(smoother: Smoother, method: Brown, h: Expr) -> Derivation:
    """The variance of the forecast. Only the exact fit makes it depend on the number of values."""
    when = smoother.now if method.exact else t
    limit = method if method.exact else Brown(method.degree, method.w)
    theory = replace(smoother, method=limit, data=())
    predicted = limit.forecast(h, when)
    return moments.cov(theory, predicted, predicted, named("Var", named("forecast", h, when)))


def _relative_variance(smoother: Smoother, h: Expr) -> Derivation:
    """With X = μ (1 + ε), the error e = μ ε has the variance σ² E(μ²), given the last states."""
    method, variance = smoother.method, smoother.variance
    if not h.is_Integer or h > MAX_RELATIVE_HORIZON:
        raise UndecidedError(
            Message(
                "With multiplicative errors the variance follows a recursion. Give the horizon as "
                "a number, up to {limit}.",
                limit=MAX_RELATIVE_HORIZON,
            )
        )
    # Letters stand for the squared weights, so that the result has one term for each product.
    squares: dict[Expr, Expr] = defaultdict(sympy.Dummy)
    weights = [squares[error_weight(method, sympy.Integer(k))] for k in range(1, h)]
    means = [forecast(smoother, sympy.Integer(step)).expression for step in range(1, h + 1)]
    # Var(e_{t+n}) = Σ_k shares[n - k] μ_k².
    shares = [variance]
    for _ in weights:
        earlier = (c * share for c, share in zip(weights, reversed(shares), strict=False))
        shares.append(sympy.expand(variance * sympy.Add(*earlier)))
    meanings = {letter: weight**2 for weight, letter in squares.items()}

    def combined(factors: list[Expr]) -> Expr:
        by_mean: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
        for mean, factor in zip(means, reversed(factors), strict=False):
            by_mean[mean] += factor
        return sympy.Add(*(tidy(c).xreplace(meanings) * mean**2 for mean, c in by_mean.items()))

    value = combined([variance, *(share * (1 + variance) / variance for share in shares[1:])])

    def steps() -> Iterator[Step]:
        if h > 1:
            yield psi_step(method, j)
        errors = {smoother.now + n: combined(shares[:n]) for n in range(1, min(h, 3) + 1)}
        yield Step(
            Message(
                "Each error is the noise times a one-step forecast, whose mean square is its "
                "squared mean plus the variance that earlier errors bring."
            ),
            tuple(chain(named("Var", ERROR[now]), v) for now, v in errors.items()),
        )
        says = Message("The forecast misses the errors that come after it. Add their variances.")
        yield Step(says, (chain(named("forecast_variance", h), value),))

    return Derivation(value, Deferred(steps))


def variance_factor(smoother: Smoother, h: Expr) -> Derivation:
    """c_h², the variance of the error in units of that of the noise."""
    variance = forecast_variance(smoother, h)
    value = variance.value / smoother.variance

    def steps() -> Iterator[Step]:
        yield from variance.steps
        says = Message("Divide by the variance of the noise.")
        yield Step(says, (chain(named("variance_factor", h), value),))

    return replace(variance, value=value, steps=Deferred(steps))


def variance_coefficient(smoother: Smoother, k: Expr) -> Derivation:
    """The coefficient of h^k in c_h² - 1, for discounted least squares."""
    method = smoother.method
    if not isinstance(method, Brown) or not whole(k, 0).is_Integer:
        raise UndefinedError(
            Message(
                "The coefficients of the variance belong to discounted least squares. Give a "
                "power of the horizon, as in “variance_coefficient(2)”."
            )
        )
    spread = _forecast_spread(smoother, method, horizon)
    value = tidy(sympy.Poly(spread.value / smoother.variance, horizon).nth(int(k)))

    def steps() -> Iterator[Step]:
        yield from spread.steps
        says = Message(
            "Divide by the variance of the noise, and collect the powers of the horizon."
        )
        yield Step(says, (chain(named("variance_coefficient", k), value),))

    return replace(spread, value=value, steps=Deferred(steps))


def variance(smoother: Smoother, expression: Expr) -> Derivation:
    """Var(U). The error at a general horizon spans too many steps to be written out."""
    method = smoother.method
    future = [a for a in expression.atoms(Indexed) if a.base == X]
    levels = [a for a in expression.atoms(Indexed) if a.base.name == "level"]
    if isinstance(method, Components) and len(future) == len(levels) == 1:
        h = sympy.expand(time(future[0]) - time(levels[0]))
        missed = future[0] - method.forecast(h, time(levels[0]))
        ratio = sympy.cancel(expression / missed)
        if not ratio.has(Indexed) and smoother.decide(h >= 1) and method.shape.error != "M":
            found = forecast_variance(smoother, h)
            return replace(found, value=ratio**2 * found.value)
    return moments.cov(smoother, expression, expression)


def mse(smoother: Smoother, h: Expr = sympy.S.One) -> Derivation:
    """The mean squared error: over the data if there are any, and else in expectation."""
    if smoother.data:
        return squared_errors(smoother, h, averaged=True)
    if isinstance(smoother.method, Brown) and smoother.method.cut:
        missed: Expr = error(smoother, h).value
        return moments.mean(smoother, missed**2)
    found = forecast_variance(smoother, h)

    def steps() -> Iterator[Step]:
        yield from found.steps
        says = Message("The forecast has no bias, so its mean squared error is this variance.")
        yield Step(says, (chain(named("mse", h), found.value),))

    return replace(found, steps=Deferred(steps))
