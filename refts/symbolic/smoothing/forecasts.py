"""Forecasts, their errors, and the variances of these."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.lag.forms import tidy
from refts.symbolic.smoothing import moments
from refts.symbolic.smoothing.atoms import (
    ERROR,
    LAG,
    X,
    at,
    equal,
    is_season,
    named,
    replaced,
    time,
    with_value,
)
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.least_squares import total
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import h as horizon
from refts.symbolic.symbols import j, t

MAX_HORIZON = 1000
# With multiplicative errors the variance is a polynomial of this degree in σ².
MAX_RELATIVE_HORIZON = 12


def whole(value: Expr, lowest: int) -> Expr:
    """Check a lag or a horizon that is given as a number."""
    if value.has(Indexed) or (value.is_number and value not in range(lowest, MAX_HORIZON + 1)):
        raise InputError(
            Message(
                "{value} must be a whole number from {lowest} to {limit}.",
                value=value,
                lowest=lowest,
                limit=MAX_HORIZON,
            )
        )
    return value


def _damping_condition(smoother: Smoother, h: Expr) -> sympy.Basic:
    """The closed form of φ + ... + φ^h divides by 1 - φ."""
    method = smoother.method
    if not isinstance(method, Components) or method.slopes(h).is_polynomial():
        return sympy.true
    return smoother.unsettled(sympy.Ne(method.damping, 1))


def forecast(smoother: Smoother, h: Expr, when: Expr | None = None) -> Derivation:
    """The point forecast of X at when + h."""
    method, when = smoother.method, smoother.moment(when)
    general = method.forecast(whole(h, 1), when)
    value = smoother.worked_out(general)
    if smoother.is_worked_out(when):
        value = replaced(value, lambda a: _by_season(smoother, a, h, when) if is_season(a) else a)

    def steps() -> Iterator[Step]:
        if not smoother.is_worked_out(when):
            yield from method.forecast_steps(h, when)
            return
        yield from smoother.run_steps(when)
        name = named("forecast", h, when)
        says = Message("Put the last states in the forecast function.")
        yield Step(says, (equal(name, general), with_value(name, value)))

    return Derivation(value, Deferred(steps), _damping_condition(smoother, h))


def _by_season(smoother: Smoother, season: Indexed, h: Expr, when: Expr) -> Expr:
    period = smoother.method.period
    values = [smoother.worked_out(at(season, when - period + k)) for k in range(1, period + 1)]
    cases = ((value, sympy.Eq(sympy.Mod(h, period), k)) for k, value in enumerate(values[:-1], 1))
    return sympy.Piecewise(*cases, (values[-1], True))


def error(smoother: Smoother, h: Expr, when: Expr | None = None) -> Derivation:
    """X at when + h, less its forecast."""
    when = smoother.moment(when)
    predicted = forecast(smoother, h, when)
    value = smoother.worked_out(X[when + h]) - predicted.value

    def steps() -> Iterator[Step]:
        yield from predicted.steps
        says = Message("Subtract the forecast from the observation.")
        yield Step(says, (with_value(named("error", h, when), value),))

    return replace(predicted, value=value, steps=Deferred(steps))


def _response(method: Method, k: Expr) -> tuple[Expr, Expr]:
    """Return what an error of 1 adds to the forecast k steps on: by the trend, and by its season."""
    if not method.linear:
        raise UndecidedError(
            Message(
                "With a multiplicative trend or season the errors do not add up linearly, and "
                "refts has no exact formula. “refts fit” gives intervals for such a model."
            )
        )
    trend = replaced(method.forecast(k, t), lambda a: 0 if is_season(a) else method.gain(a))
    return trend, sympy.Add(*(method.gain(s) for s in method.corrections if is_season(s)))


def _psi(method: Method, k: Expr) -> Expr:
    trend, season = _response(method, k)
    if season == 0:
        return trend
    returns = sympy.Eq(sympy.Mod(k, method.period), 0)
    return trend + sympy.Piecewise((season, returns), (0, True))


def _psi_step(method: Method, k: Expr) -> Step:
    return Step(
        Message("An error changes each state by its gain. Carry this change to a later forecast."),
        (
            *map(equal, method.corrections, method.corrections.values()),
            equal(named("psi", k), _psi(method, k)),
        ),
    )


def psi(smoother: Smoother, k: Expr) -> Derivation:
    """The weight of e_{t-k} in X_t."""
    method = smoother.method
    later = smoother.decide(whole(k, 0) >= 1)
    value = (
        _psi(method, k) if later else sympy.Piecewise((1, sympy.Eq(k, 0)), (_psi(method, k), True))
    )
    steps = Deferred(lambda: iter([_psi_step(method, j if k == 0 else k)]))
    return Derivation(value, steps, _damping_condition(smoother, k))


def _squared_weights(method: Method, h: Expr) -> Expr:
    """Return ψ_1² + ... + ψ_{h-1}². The season adds its gain at the multiples of the period."""
    if h.is_Integer and (method.period.is_Integer or h <= 2):
        trends = (_response(method, sympy.Integer(k)) for k in range(1, h))
        seasons = method.period.is_Integer
        return sympy.Add(
            *(
                (trend + (season if seasons and k % method.period == 0 else 0)) ** 2
                for k, (trend, season) in enumerate(trends, 1)
            )
        )
    trend, season = _response(method, LAG + 1)
    parts = sympy.Add.make_args(sympy.expand(trend, multinomial=False, mul=False))
    squares = sympy.Add(*(tidy(total(a * b, h - 1)) for a in parts for b in parts))
    if season == 0:
        return squares
    cycles = sympy.Dummy(integer=True, nonnegative=True)
    yearly = trend.xreplace({LAG: method.period * (LAG + 1) - 1})
    closed = closed_sum(season * (season + 2 * yearly), LAG, sympy.S.Zero, cycles - 1)
    assert closed is not None
    return squares + tidy(closed.value).xreplace({cycles: sympy.floor((h - 1) / method.period)})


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
            yield Step(Message("The one-step error is the noise."), (equal(name, value),))
            return
        yield _psi_step(method, j)
        weight = named("psi", LAG)
        later = sympy.Sum(weight * ERROR[t + h - LAG], (LAG, 1, h - 1))
        yield Step(
            Message("The forecast misses the errors that come after it. Add their variances."),
            (
                equal(named("error", h, t), ERROR[t + h] + later),
                equal(name, smoother.variance * (1 + sympy.Sum(weight**2, (LAG, 1, h - 1))), value),
            ),
        )

    holds = _damping_condition(smoother, h if method.period.is_Integer else horizon)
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
        yield Step(says, (equal(named("forecast_variance", h), value),))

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
    errors: list[Expr] = []
    for step in range(1, h + 1):
        earlier = (_psi(method, sympy.Integer(k)) ** 2 * errors[-k] for k in range(1, step))
        spread = sympy.Add(*earlier)
        expected = forecast(smoother, sympy.Integer(step)).value
        errors.append(variance * (expected**2 + spread))
    value = errors[-1] + spread

    def steps() -> Iterator[Step]:
        if h > 1:
            yield _psi_step(method, j)
        times = (smoother.now + k for k in range(1, h + 1))
        yield Step(
            Message(
                "Each error is the noise times a one-step forecast, whose mean square is its "
                "squared mean plus the variance that earlier errors bring."
            ),
            tuple(equal(named("Var", ERROR[now]), v) for now, v in zip(times, errors, strict=True)),
        )
        says = Message("The forecast misses the errors that come after it. Add their variances.")
        yield Step(says, (equal(named("forecast_variance", h), value),))

    return Derivation(value, Deferred(steps))


def variance_factor(smoother: Smoother, h: Expr) -> Derivation:
    """c_h², the variance of the error in units of that of the noise."""
    variance = forecast_variance(smoother, h)
    value = variance.value / smoother.variance

    def steps() -> Iterator[Step]:
        yield from variance.steps
        says = Message("Divide by the variance of the noise.")
        yield Step(says, (equal(named("variance_factor", h), value),))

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
        yield Step(says, (equal(named("variance_coefficient", k), value),))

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


def _observed_errors(smoother: Smoother, h: Expr) -> list[Expr]:
    assert smoother.start is not None
    method = smoother.method
    first = (
        method.degree + 1 if isinstance(method, Brown) and method.exact else smoother.start.origin
    )
    times = range(first, len(smoother.data) - h + 1) if whole(h, 1).is_Integer else ()
    if not times:
        raise UndefinedError(
            Message("No observed error has this horizon. Give a smaller one, or more data.")
        )
    return [error(smoother, h, sympy.Integer(when)).value for when in times]


def _squared_errors(smoother: Smoother, h: Expr, *, averaged: bool) -> Derivation:
    errors = _observed_errors(smoother, h)
    value = sympy.Add(*(e**2 for e in errors)) / (len(errors) if averaged else 1)
    value = value.expand() if smoother.method.linear else value

    def steps() -> Iterator[Step]:
        yield from smoother.run_steps(smoother.now - h)
        names = (named("error", h, smoother.now - h - k) for k in reversed(range(len(errors))))
        says = Message("Subtract the forecast from the observation.")
        yield Step(says, tuple(map(with_value, names, errors)))
        if averaged:
            yield Step(Message("Average their squares."), (with_value(named("mse", h), value),))
        else:
            yield Step(Message("Add their squares."), (with_value(named("sse", h), value),))

    return Derivation(value, Deferred(steps))


def sse(smoother: Smoother, h: Expr = sympy.S.One) -> Derivation:
    """The sum of the squared errors at the horizon h, over the data."""
    if not smoother.data:
        raise UndefinedError(Message("The sum of squared errors needs observations. Give data."))
    return _squared_errors(smoother, h, averaged=False)


def mse(smoother: Smoother, h: Expr = sympy.S.One) -> Derivation:
    """The mean squared error: over the data if there are any, and else in expectation."""
    if smoother.data:
        return _squared_errors(smoother, h, averaged=True)
    if isinstance(smoother.method, Brown) and smoother.method.cut:
        return moments.mean(smoother, error(smoother, h).value ** 2)
    found = forecast_variance(smoother, h)

    def steps() -> Iterator[Step]:
        yield from found.steps
        says = Message("The forecast has no bias, so its mean squared error is this variance.")
        yield Step(says, (equal(named("mse", h), found.value),))

    return replace(found, steps=Deferred(steps))
