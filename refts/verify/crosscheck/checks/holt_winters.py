"""Holt, Holt–Winters, and the conversions of their constants."""

import itertools
from typing import Any

import numpy as np
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.holtwinters import ExponentialSmoothing

from refts import numeric
from refts.messages import Message
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import AS_LIKELY, Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, several, with_gaps

check = Checks()
WAVE = np.array([-9.0, -5, 7, 4, -3, 10, 20, 19, 8, -8, -24, -19])
SEASONS = {"additive": WAVE, "multiplicative": 1 + WAVE / 100}
START: dict[str, Any] = {"start_level": 120, "start_slope": 1.5, "start_time": 0}
KNOWN_START = {"initialization_method": "known", "initial_level": 120, "initial_trend": 1.5}


def _smoothed_by_statsmodels(x: Array, seasonal: str | None, *constants: float | None) -> Any:
    alpha, beta, gamma, phi = constants
    season = {"seasonal_periods": 12, "initial_seasonal": SEASONS[seasonal]} if seasonal else {}
    model = ExponentialSmoothing(x, "add", phi is not None, seasonal, **season, **KNOWN_START)
    return model.fit(alpha, beta, gamma, phi, optimized=False)


@check("fit_holt", Witness.STATSMODELS)
def holt_of_statsmodels() -> Cases:
    for (name, x), phi in itertools.product(several(), (None, 0.9)):
        ours = numeric.fit_holt(x, 0.5, 0.2, phi=phi, **START)
        theirs = _smoothed_by_statsmodels(x, None, 0.5, 0.2, None, phi)
        yield Case(f"{name}, φ = {phi}", ours.fitted, theirs.fittedvalues)
        yield Case(f"{name}, φ = {phi}, ahead", ours.forecast(6).mean, theirs.forecast(6))


@check("fit_holt", Witness.STATSMODELS, AS_LIKELY)
def holt_estimated_by_statsmodels() -> Cases:
    for name, x in several("lh", "LakeHuron"):
        ours, theirs = numeric.fit_holt(x, start="estimated"), ExponentialSmoothing(x, "add").fit()
        yield Case(name, *(-len(x) / 2 * np.log(fit.sse) for fit in (ours, theirs)))


@check(
    "fit_holt_winters",
    Witness.STATSMODELS,
    note=Message(
        "statsmodels loses the last seasonal update, so forecasts are compared only below "
        "horizon m."
    ),
)
def holt_winters_of_statsmodels() -> Cases:
    x = series("AirPassengers")
    for (seasonal, season), phi in itertools.product(SEASONS.items(), (None, 0.9)):
        options: dict[str, Any] = START | {
            "phi": phi,
            "update": "old-level",
            "start_season": season,
        }
        ours = numeric.fit_holt_winters(x, 12, seasonal, 0.5, 0.1, 0.3, **options)
        theirs = _smoothed_by_statsmodels(x, seasonal, 0.5, 0.1, 0.3, phi)
        yield Case(f"{seasonal}, φ = {phi}", ours.fitted, theirs.fittedvalues)
        yield Case(f"{seasonal}, φ = {phi}, ahead", ours.forecast(11).mean, theirs.forecast(11))


@check("fit_holt_winters", Witness.DEFINITION)
def forecasts_by_feeding_the_filter() -> Cases:
    """A forecast is what the one-step forecasts become when each of them comes true.

    Its standard error is, to first order, σ times the length of its gradient in the future errors.
    """
    x, h, nudge = with_gaps(series("AirPassengers")), 26, 1e-30j
    for (seasonal, season), update in itertools.product(
        SEASONS.items(), ("new-level", "old-level")
    ):
        options: dict[str, Any] = START | {"phi": 0.9, "update": update, "start_season": season}
        ours = numeric.fit_holt_winters(x, 12, seasonal, 0.5, 0.1, 0.3, **options)
        # Column j has an imaginary error at horizon j, which differentiates without rounding.
        paths = _weighted_averages(x, seasonal, update, nudge * np.eye(h))
        se = np.sqrt(ours.sigma2) * np.linalg.norm(paths.imag / nudge.imag, axis=1)
        yield Case(f"{seasonal}, {update}", ours.forecast(h).mean, paths[:, 0].real)
        yield Case(f"{seasonal}, {update}, se", ours.forecast(h).se, se)


def _weighted_averages(x: Array, seasonal: str, update: str, errors: Array) -> Array:
    """Return the values that follow x when the one-step errors are these."""
    put, take = (np.add, np.subtract) if seasonal == "additive" else (np.multiply, np.divide)
    level: Any = 120.0
    slope, season, values = 1.5, list(SEASONS[seasonal]), []
    for t, error in enumerate([*[0] * len(x), *errors]):
        carried, known = level + 0.9 * slope, t < len(x) and not np.isnan(x[t])
        values.append(x[t] if known else put(carried, season[t]) + error)
        old, level = level, 0.5 * take(values[t], season[t]) + 0.5 * carried
        slope = 0.1 * (level - old) + 0.9 * 0.9 * slope
        base = level if update == "new-level" else carried
        season.append(0.3 * take(values[t], base) + 0.7 * season[t])
    return np.array(values[len(x) :])


@check("convert_smoothing", Witness.STATSMODELS)
def converted_constants_smooth_alike_in_statsmodels() -> Cases:
    x, component = series("AirPassengers"), {"alpha": 0.5, "beta": 0.1, "gamma": 0.3}
    alpha, beta, gamma = numeric.convert_smoothing(component, "component", "state-space").values()
    season = {"seasonal_periods": 12, "initial_seasonal": WAVE}
    model = ETSModel(x, "add", "add", seasonal="add", **season, **KNOWN_START)
    theirs = _smoothed_by_statsmodels(x, "additive", 0.5, 0.1, 0.3, None).fittedvalues
    yield Case("component to state-space", model.smooth([alpha, beta, gamma]).fittedvalues, theirs)


@check("convert_smoothing", Witness.DEFINITION)
def converted_constants_give_the_same_forecasts() -> Cases:
    x, given = series("AirPassengers"), {"alpha": 0.5, "beta": 0.1, "gamma": 0.3, "phi": 0.9}
    ahead = _weighted_averages(x, "additive", "new-level", np.zeros(14))
    constants: Any
    constants = numeric.convert_smoothing(given, "holt-winters", "component")
    fit = numeric.fit_holt_winters(x, update="old-level", start_season=WAVE, **constants, **START)
    yield Case("holt-winters to component", fit.forecast(14).mean, ahead)
    past = {"alpha": 0.5, "beta": 0.9, "gamma": 0.7, "phi": 0.9}
    constants = numeric.convert_smoothing(past, "past-weights", "state-space")
    ets = numeric.fit_ets(
        x, "AAdA", 12, start_level=120, start_slope=1.5, start_season=WAVE, **constants
    )
    yield Case("past-weights to state-space", ets.forecast(14).mean, ahead)
    constants = numeric.convert_smoothing({"discount": 0.7}, "double", "holt-winters")
    double = numeric.fit_double_smoothing(x, 0.7)
    yield Case("double to holt-winters", numeric.fit_holt(x, **constants).fitted, double.fitted)
