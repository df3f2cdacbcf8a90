"""Fit a model, test its residuals, forecast, and hold the forecasts against a held-out tail."""

import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from refts import numeric
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Fit, Forecast
from refts.numeric.study.models import Progress, fit_named, periods_in
from refts.numeric.validation.outcome import Outcome

MAX_HORIZON = 100_000


@dataclass(frozen=True)
class Accuracy:
    """Errors on the `n` held-out values, of which `covered` fell inside their intervals.

    `mape` is in per cent, and NaN if a value is 0.
    """

    n: int
    rmse: float
    mae: float
    mape: float
    covered: int


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """`x` is the whole series, and `fit` is to the Box–Cox transform, if any, of its start.

    `fitted` is on the scale of `x`. A test is absent if the residuals are too few or too alike.
    """

    x: Array
    period: float
    power: float | None
    fit: Fit
    fitted: Array
    lags: int
    tests: dict[str, Outcome]


@dataclass(frozen=True, eq=False)
class Study(Diagnostics):
    """The mean and the bounds of `forecast` are on the scale of `x`. `inner` is narrower."""

    forecast: Forecast
    inner: Forecast
    accuracy: Accuracy | None

    @property
    def held_out(self) -> Array:
        return self.x[len(self.fit.x) :]


def study(
    series: ArrayLike,
    model: str,
    *,
    periods: Sequence[float] = (),
    power: float | None = None,
    holdout: int = 0,
    horizon: int | None = None,
    level: float = 95,
    lags: int | None = None,
    progress: Progress | None = None,
) -> Study:
    """Forecast from the end of what was fitted: by default the tail, two seasons or 10 steps."""
    x = checks.series(series, missing=True)
    checks.percentage(level)
    if not 0 <= holdout < len(x):
        raise InputError(
            Message("Cannot hold out {count} of {n} observations.", count=holdout, n=len(x))
        )
    periods = [checks.number(each, "period", 1, MAX_HORIZON) for each in periods]
    start = x[: len(x) - holdout]
    y = start if power is None else numeric.box_cox(start, power)
    if horizon is not None:
        checks.integer(horizon, "horizon", 1, MAX_HORIZON)
    fit = fit_named(y, model, periods, progress)
    period = _own_period(fit) or min(periods_in(model) or periods or [1])
    horizon = horizon or holdout or (round(2 * period) if period > 1 else 10)

    def restored(values: Array) -> Array:
        return values if power is None else numeric.inverse_box_cox(values, power)

    def ahead(steps: int, level: float) -> Forecast:
        made = fit.forecast(steps, level)
        bounds = restored(made.lower), restored(made.upper)
        return Forecast(restored(made.mean), made.se, *bounds, made.level)

    lags, tests = _tests(fit, period, lags)
    accuracy = _accuracy(x[len(start) :], ahead(holdout, level)) if holdout else None
    fan = ahead(horizon, level), ahead(horizon, 80 if level > 85 else level / 2)
    return Study(x, period, power, fit, restored(fit.fitted), lags, tests, *fan, accuracy)


def diagnostics(fit: Fit) -> Diagnostics:
    """Test the residuals of a model that is fitted already."""
    period = _own_period(fit) or min(periods_in(fit.model) or [1])
    return Diagnostics(fit.x, period, None, fit, fit.fitted, *_tests(fit, period, None))


def _own_period(fit: Fit) -> int | None:
    own = getattr(fit, "seasonal", None)
    return own[3] if isinstance(own, tuple) and own[3] > 1 else None


def _tests(fit: Fit, period: float, lags: int | None) -> tuple[int, dict[str, Outcome]]:
    """By default take two seasons of lags or 10, at most n/5, and at least 3 degrees of freedom."""
    residuals, n = fit.residuals, checks.count_observed(fit.residuals)
    arma = sum(bool(re.fullmatch(r"(ar|ma)\d+", name)) for name in fit.params)
    fitdf = getattr(fit, "fitdf", arma)
    if lags is None:
        lags = max(min(max(round(2 * period), 10), n // 5), fitdf + 3)
    else:
        checks.integer(lags, "lags", fitdf + 1, n - 1)
    runs: dict[str, Callable[[Array], Outcome]] = {
        "ljung_box": partial(numeric.ljung_box, lags=lags, fitdf=fitdf),
        "box_pierce": partial(numeric.box_pierce, lags=lags, fitdf=fitdf),
        "shapiro_wilk": numeric.shapiro_wilk,
        "zero_mean": numeric.zero_mean_test,
    }
    tests = {}
    for name, run in runs.items():
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            tests[name] = run(residuals)
    return lags, tests


def _accuracy(actual: Array, forecast: Forecast) -> Accuracy | None:
    seen = ~np.isnan(actual)
    if not seen.any():
        return None
    errors = np.abs(actual - forecast.mean)[seen]
    return Accuracy(
        n=len(errors),
        rmse=float(np.sqrt(np.mean(errors**2))),
        mae=float(errors.mean()),
        mape=float(100 * np.mean(errors / np.abs(actual[seen]))) if actual.all() else np.nan,
        covered=int(np.sum((forecast.lower <= actual) & (actual <= forecast.upper))),
    )
