"""Mistakes in exponential smoothing. Most are misprints that circulate in notes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import wraps

import sympy
from sympy import Expr, Indexed

from refts.grading.mistakes.mistake import Asked, Mistakes, Rework
from refts.messages import Message
from refts.symbolic.derivation import Value
from refts.symbolic.smoothing.atoms import ERROR, LAG, X, at, is_season, replaced, time
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.misread import Misread, with_equations, with_method, with_start
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.smoothing.quantities import STATES
from refts.symbolic.smoothing.shapes import Shape, component_form
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.symbols import symbol, t

MISTAKES = Mistakes(SmoothingModel)

_RUNS_KEPT = 64
_RUN = "level slope season coefficient forecast error sse mse"
_THEORY = (
    "forecast_variance variance_factor variance_coefficient weight gain holt_alpha holt_beta psi "
    "arima Var Cov Corr"
)


def _rerun(change: Callable[[Smoother], Iterable[Smoother]]) -> Rework:
    """Turn a change of the smoother into a mistake. The questions of an exercise share its runs."""
    runs: dict[Method, tuple[Smoother, ...]] = {}

    @wraps(change)
    def rework(asked: Asked[SmoothingModel]) -> Iterator[Value]:
        right = asked.model.smoother
        if right.method not in runs:
            if len(runs) == _RUNS_KEPT:
                del runs[next(iter(runs))]
            runs[right.method] = tuple(change(right))
        for other in runs[right.method]:
            yield from _values(asked, other)

    return rework


def _values(asked: Asked[SmoothingModel], other: Smoother) -> Iterator[Value]:
    """A state at a general time is its formula, or its update with or without the error."""
    state = STATES[asked.name](other, *asked.arguments) if asked.name in STATES else None
    yield asked.of(Misread(asked.model, other))
    if state is not None and not other.is_worked_out(time(state)):
        update, error = other.method.correction(state), ERROR[time(state)]
        yield update
        yield update.xreplace({error: other.method.rule(error, X)})


def _equations(method: Components, shape: Shape | None = None) -> dict[Indexed, Expr]:
    """Return the smoothing equations, with the values of the parameters."""
    values = {symbol(name): value for name, value in method.parameters.items()}
    return {s: e.xreplace(values) for s, e in component_form(shape or method.shape).items()}


def _is_double(method: Method) -> bool:
    return isinstance(method, Brown) and method.degree == 1 and not method.exact


def _has_added_slope(method: Method) -> bool:
    return isinstance(method, Components) and "A" in method.shape.trend


@MISTAKES.add(
    "discount-swapped",
    f"{_RUN} smoothed {_THEORY}",
    Message(
        "The weights of the new observation and of the past have changed places, as with $w$ for "
        "$1 - w$. Check which of them the constant weighs here."
    ),
    common=True,
)
@_rerun
def _discount_swapped(smoother: Smoother) -> Iterator[Smoother]:
    method = smoother.method
    swapped = {n: 1 - value for n, value in method.parameters.items() if n not in ("phi", "m")}
    yield with_method(smoother, method.with_parameters(swapped))


@MISTAKES.add(
    "slope-sign",
    "slope forecast",
    Message(
        "The slope has the opposite sign. It is the change for one step forward, so a forecast "
        "adds it, and the line is at $a - b j$ for the observation $j$ steps back."
    ),
)
def _slope_sign(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    method = asked.model.smoother.method
    if asked.name == "slope" and _is_double(method):
        yield -asked.value
    elif asked.name == "forecast" and (_is_double(method) or _has_added_slope(method)):
        yield _forecast(asked, lambda a, _: -a if a.base.name == "slope" else a)


def _forecast(asked: Asked[SmoothingModel], change: Callable[[Indexed, Expr], Expr]) -> Expr:
    """Return the forecast, with a change to each state in it. `change` also gets the origin."""
    smoother, (horizon, when, *_) = asked.model.smoother, (*asked.arguments, None)
    now = smoother.moment(when)
    function = smoother.method.forecast(horizon, now)
    return smoother.worked_out(replaced(function, lambda state: change(state, now)))


@MISTAKES.add(
    "latest-season",
    "forecast",
    Message("This adds the latest seasonal term. Use the one of the season that is forecast."),
)
def _latest_season(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    if "m" in asked.model.parameters:
        yield _forecast(asked, lambda a, now: at(a, now) if is_season(a) else a)


@MISTAKES.add(
    "damping-ignored",
    "forecast",
    Message("The slope is carried forward in full. It is damped at each step ahead."),
)
def _damping_ignored(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    smoother, (horizon, when, *_) = asked.model.smoother, (*asked.arguments, None)
    if "phi" in smoother.method.parameters:
        undamped = smoother.method.with_parameters({"phi": sympy.S.One})
        yield smoother.worked_out(undamped.forecast(horizon, smoother.moment(when)))


@MISTAKES.add(
    "smoothing-for-level",
    "level",
    Message("This is the series smoothed once, which lags behind a trend. It is not the level."),
)
def _smoothing_for_level(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    smoother = asked.model.smoother
    if _is_double(smoother.method):
        yield smoother.worked_out(smoother.smoothed(sympy.S.One, *asked.arguments))


@MISTAKES.add(
    "level-gain",
    f"{_RUN} gain holt_alpha",
    Message(
        "The level is corrected with the weight that belongs to the slope: a square is misplaced."
    ),
)
@_rerun
def _level_gain(smoother: Smoother) -> Iterator[Smoother]:
    if _is_double(method := smoother.method):
        level, slope = method.states(t)
        excess = (method.gain(slope) - method.gain(level)) * ERROR[t]
        yield with_equations(smoother, {level: method.corrections[level] + excess})


@MISTAKES.add(
    "slope-weights",
    "slope weight",
    Message("In the weights of the slope, the term in $j w^j$ lacks a factor $1 - w$."),
)
def _slope_weights(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    smoother, method = asked.model.smoother, asked.model.smoother.method
    if not (isinstance(method, Brown) and _is_double(method)):
        return
    slope = method.states(t)[1]
    line = sympy.expand(method.weight(slope) / method.w**LAG)
    weight = (line.coeff(LAG, 0) + line.coeff(LAG, 1) * LAG / (1 - method.w)) * method.w**LAG
    if asked.name == "weight" and asked.arguments[1:] == (slope,):
        yield weight.xreplace({LAG: asked.arguments[0]})
    elif asked.name == "slope" and smoother.start is None:
        now = time(smoother.state("slope", *asked.arguments))
        yield sympy.Sum(weight * X[now - LAG], (LAG, 0, sympy.oo))


@MISTAKES.add(
    "holt-constant",
    "holt_beta",
    Message("The weight of the old slope is divided by $1 - w$ once too often."),
)
def _holt_constant(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    if _is_double(asked.model.smoother.method):
        misprinted = (1 - asked.value) / (1 - asked.model.parameters["w"])
        yield from (1 - misprinted, misprinted)


@MISTAKES.add(
    "start-swapped", _RUN, Message("The start values of the level and of the slope are swapped.")
)
@_rerun
def _start_swapped(smoother: Smoother) -> Iterator[Smoother]:
    if smoother.start and smoother.start.states and len(states := smoother.start.states) == 2:
        yield with_start(smoother, dict(zip(states, [*states.values()][::-1], strict=True)))


@MISTAKES.add(
    "start-at-the-end",
    _RUN,
    Message("The start takes the fitted line at the last observation. It belongs at time 0."),
)
@_rerun
def _start_at_the_end(smoother: Smoother) -> Iterator[Smoother]:
    start, count = smoother.start, len(smoother.data)
    if count < 2 or not (start and start.states and len(start.states) == 2 and start.origin == 0):
        return
    (level, height), (_, rise) = start.states.items()
    # Only a fitted line passes through the mean of the data, at their mean time.
    if count * (height + rise * sympy.Rational(count + 1, 2)) == sum(smoother.data):
        yield with_start(smoother, {**start.states, level: height + count * rise})


@MISTAKES.add(
    "slope-subtracted",
    _RUN,
    Message("An update subtracts the old slope from the old level, where it should add it."),
)
@_rerun
def _slope_subtracted(smoother: Smoother) -> Iterator[Smoother]:
    method = smoother.method
    if isinstance(method, Components) and _has_added_slope(method):
        equations, old = _equations(method), method.states(t - 1)[1]
        for state in method.states(t)[::2]:
            if equations[state].has(old):
                wrong = equations[state].xreplace({old: -old})
                yield with_equations(smoother, {**equations, state: wrong})


@MISTAKES.add(
    "slope-constant-twice",
    _RUN,
    Message(
        "Both terms of the update of the slope have the same weight. The two must add up to 1."
    ),
)
@_rerun
def _slope_constant_twice(smoother: Smoother) -> Iterator[Smoother]:
    method = smoother.method
    if isinstance(method, Components) and _has_added_slope(method) and not method.shape.error:
        (level, slope, *_), (before, old, *_) = method.states(t), method.states(t - 1)
        wrong = (1 - method.parameters["beta"]) * (level - before + method.damping * old)
        yield with_equations(smoother, {**_equations(method), slope: wrong})


@MISTAKES.add(
    "season-convention",
    _RUN,
    Message(
        "The season is updated by the other convention. Check whether it is measured from the new "
        "level, or from the old level and slope."
    ),
)
@_rerun
def _season_convention(smoother: Smoother) -> Iterator[Smoother]:
    method = smoother.method
    if isinstance(method, Components) and method.shape.season != "N":
        other = replace(method.shape, new_level=not method.shape.new_level)
        yield with_method(smoother, Components(other, method.parameters))


@MISTAKES.add(
    "sum-for-mean",
    "sse mse",
    Message("This takes the sum of the squared errors for their mean, or the reverse."),
)
def _sum_for_mean(asked: Asked[SmoothingModel]) -> Iterator[Expr]:
    yield asked.instead("mse" if asked.name == "sse" else "sse", *asked.arguments)
