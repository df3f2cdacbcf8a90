"""Forecasts and their errors, and the weight that an error keeps in later values."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.smoothing.atoms import (
    X,
    at,
    is_season,
    named,
    replaced,
    with_value,
)
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.symbols import j, t

MAX_HORIZON = 1000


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


def damping_condition(smoother: Smoother, h: Expr) -> sympy.Basic:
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
        yield Step(says, (chain(name, general), with_value(name, value)))

    return Derivation(value, Deferred(steps), damping_condition(smoother, h))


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


def response(method: Method, k: Expr) -> tuple[Expr, Expr]:
    """Return what an error of 1 adds to the forecast k steps on: by its trend and season."""
    if not method.linear:
        raise UndecidedError(
            Message(
                "With a multiplicative trend or season the errors do not add up linearly, and "
                "refts has no exact formula. “refts fit” gives intervals for such a model."
            )
        )
    trend = replaced(method.forecast(k, t), lambda a: 0 if is_season(a) else method.gain(a))
    return trend, sympy.Add(*(method.gain(s) for s in method.corrections if is_season(s)))


def error_weight(method: Method, k: Expr) -> Expr:
    trend, season = response(method, k)
    if season == 0:
        return trend
    returns = sympy.Eq(sympy.Mod(k, method.period), 0)
    return trend + sympy.Piecewise((season, returns), (0, True))


def psi_step(method: Method, k: Expr) -> Step:
    return Step(
        Message("An error changes each state by its gain. Carry this change to a later forecast."),
        (
            *map(chain, method.corrections, method.corrections.values()),
            chain(named("psi", k), error_weight(method, k)),
        ),
    )


def psi(smoother: Smoother, k: Expr) -> Derivation:
    """The weight of e_{t-k} in X_t."""
    method = smoother.method
    later = smoother.decide(whole(k, 0) >= 1)
    value = (
        error_weight(method, k)
        if later
        else sympy.Piecewise((1, sympy.Eq(k, 0)), (error_weight(method, k), True))
    )
    steps = Deferred(lambda: iter([psi_step(method, j if k == 0 else k)]))
    return Derivation(value, steps, damping_condition(smoother, k))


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


def squared_errors(smoother: Smoother, h: Expr, *, averaged: bool) -> Derivation:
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
    return squared_errors(smoother, h, averaged=False)
