"""The manner in which each tool fits a model: its start values, its bounds and its divisors."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from refts import numeric
from refts.grading.labs.run import (
    CLOSE,
    COURSES,
    FORECAST,
    HEURISTIC,
    LOOSE,
    NONE,
    ROUGH,
    SEARCHED,
    STATSMODELS,
    Maker,
    R,
    Shortfall,
    misfit,
)
from refts.messages import Message
from refts.numeric.ets.result import EtsFit
from refts.numeric.kernel import Array
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.brown import BrownFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit
from refts.numeric.smoothing.starts import line_through

_SIMPLE = Message("the simple start of R's forecast package and of statsmodels")
# A search over a level, a slope and their constants together has stopped 7 below the maximum.
_OF_A_TREND = replace(ROUGH, at_worst=10)
# SARIMAX estimates c = μ φ(1). If μ is this many times σ, c is so tied to φ that it stops early.
_LARGE_MEAN = 100
# statsmodels does not scale the constant, whose gradient looks like 0 too soon if σ is large.
_LARGE_NOISE = 10


class Manner(NamedTuple):
    tool: Message
    make: Maker
    shortfall: Shortfall


def manners(fit: Fit, own: Maker, given: Mapping[str, Any]) -> Iterable[Manner]:
    """Return the manner of `fit`, which `own` makes, then those of the other tools."""
    if isinstance(fit, SarimaFit):
        return _of_sarima(fit, own)
    if isinstance(fit, EtsFit):
        return _of_ets(fit, own, given)
    if isinstance(fit, BrownFit):
        return _of_brown(fit, own, given)
    assert isinstance(fit, HoltWintersFit)
    return _of_holt(fit, own, given)


def _of_sarima(fit: SarimaFit, own: Maker) -> Iterator[Manner]:
    tools = {"R": R, "forecast": FORECAST, "statsmodels": STATSMODELS}
    yield Manner(tools.get(fit.convention, COURSES), own, CLOSE)
    yield Manner(R, partial(own, convention="R"), CLOSE)
    yield Manner(FORECAST, partial(own, convention="forecast"), CLOSE)
    stops = CLOSE
    if fit.se.keys() & {"mean", "drift"}:
        stops = ROUGH if fit.sigma2 > _LARGE_NOISE**2 else replace(ROUGH, usually=CLOSE.usually)
    if fit.params.get("mean", 0) ** 2 > _LARGE_MEAN**2 * fit.sigma2:
        stops = replace(stops, at_worst=2)
    yield Manner(STATSMODELS, partial(own, convention="statsmodels"), stops)


def _of_ets(fit: EtsFit, own: Maker, given: Mapping[str, Any]) -> Iterator[Manner]:
    ets = partial(numeric.fit_ets, fit.x, fit.model, fit.method.period, **given)
    by_statsmodels = partial(ets, bounds="usual", seasons_counted="all")
    yield Manner(COURSES, own, LOOSE)
    yield Manner(FORECAST, partial(ets, variance="unbiased"), LOOSE)
    yield Manner(STATSMODELS, by_statsmodels, LOOSE)
    if fit.method.trend + fit.method.season == "NN":
        # If the values are large, its optimiser leaves the first level where it began.
        level = _heuristic_start(fit.x, 1, None)["start_level"]

        def unmoved(**held: float) -> Fit:
            found = by_statsmodels(start_level=level, **held)
            return replace(found, n_params=found.n_params + 1)

        yield Manner(HEURISTIC, unmoved, LOOSE)


def _of_brown(fit: BrownFit, own: Maker, given: Mapping[str, Any]) -> Iterator[Manner]:
    usual = NONE if given else SEARCHED
    yield Manner(COURSES, own, usual)
    regression = Message("the courses, starting from a regression")
    yield Manner(regression, partial(own, start="regression"), usual)
    if fit.degree == 0:
        level = partial(numeric.fit_holt_winters, fit.x, seasonal=None, beta=False, **given)
        ses = partial(numeric.fit_ets, fit.x, "ANN", variance="unbiased", **given)
        first = _heuristic_start(fit.x, 1, None)["start_level"]
        yield Manner(R, level, usual)
        yield Manner(FORECAST, ses, ROUGH)
        yield Manner(STATSMODELS, partial(level, start="estimated"), ROUGH)
        yield Manner(HEURISTIC, partial(level, start_level=first, start_time=0), usual)
        yield Manner(_SIMPLE, partial(level, start_level=fit.x[0], start_time=0), usual)


def _of_holt(fit: HoltWintersFit, own: Maker, given: Mapping[str, Any]) -> Iterator[Manner]:
    method, x, searched = fit.method, fit.x, fit.n_params > 1
    yield Manner(R, own, SEARCHED if searched else NONE)
    seasonal = {"N": None, "A": "additive", "M": "multiplicative"}[method.season]
    old_level = partial(
        numeric.fit_holt_winters,
        x,
        method.period,
        seasonal,
        damped=method.trend == "Ad",
        update="old-level",
    )

    def from_start(**start: object) -> Maker:
        return partial(_within_bounds, partial(old_level, **start), **given)

    usual = ROUGH if searched else NONE
    yield Manner(STATSMODELS, from_start(start="estimated"), ROUGH)
    heuristic = _heuristic_start(x, method.period, seasonal)
    yield Manner(HEURISTIC, from_start(start_time=0, **heuristic), usual)
    if method.season == "N":
        simple = from_start(start_time=0, start_level=x[0], start_slope=x[1] - x[0])
        yield Manner(_SIMPLE, simple, usual)
        # `holt` fits the state-space model, and reads β as its own.
        ets = partial(numeric.fit_ets, x, f"A{method.trend}N", variance="unbiased", **given)
        yield Manner(FORECAST, ets, _OF_A_TREND if searched else ROUGH)


def _heuristic_start(x: Array, period: int, seasonal: str | None) -> dict[str, Any]:
    """Decompose up to five periods, and draw a line through the first ten values of the trend."""
    start: dict[str, Any] = {}
    if seasonal:
        parts = numeric.decompose(x[: min(5, len(x) // period) * period], period, seasonal)
        x, start["start_season"] = parts.trend, parts.coefficients
    level, slope = line_through(x[~np.isnan(x)][:10])
    return start | {"start_level": level, "start_slope": slope}


def _within_bounds(make: Maker, **given: float) -> Fit:
    """Fit under β ≤ α and γ ≤ 1 − α, to which statsmodels keeps its estimates."""
    from scipy.optimize import minimize_scalar

    def excess(fit: Fit) -> dict[str, float]:
        most = {"beta": fit.params["alpha"], "gamma": 1 - fit.params["alpha"]}
        return {k: v for k, v in most.items() if k not in given and fit.params.get(k, 0) > v + 1e-9}

    def at(alpha: float) -> Fit:
        held = given | {"alpha": float(alpha)}
        while over := excess(fit := make(**held)):
            held |= over
        return fit

    fit = make(**given)
    if "alpha" in given:
        return at(given["alpha"])
    least, most = given.get("beta", 0), 1 - given.get("gamma", 0)
    if least > most or (not excess(fit) and least <= fit.params["alpha"] <= most):
        return fit
    return at(minimize_scalar(lambda alpha: misfit(at(alpha)), bounds=(least, most)).x)
