"""A lab's model, fitted once in the manner of each tool that a student may use."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from refts import numeric
from refts.grading.labs.lab import Lab
from refts.grading.labs.sample import Sample, sample_of
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.result import EtsFit
from refts.numeric.kernel import Array
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.brown import BrownFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit
from refts.numeric.smoothing.starts import line_through
from refts.numeric.study.models import fit_named, without_settings

COURSES = Message("the courses")
R = Message("R")
FORECAST = Message("R's forecast package")
STATSMODELS = Message("statsmodels")

_HEURISTIC = Message("statsmodels, with its heuristic start")

Maker = Callable[..., Fit]


@dataclass(frozen=True)
class Shortfall:
    """How far below the highest log-likelihood an optimiser `usually` stops, and `at_worst`."""

    usually: float
    at_worst: float


NONE = Shortfall(0, 0)
CLOSE = Shortfall(1e-4, 5e-3)
# With a level or start values to estimate as well, the tools stop earlier.
ROUGH = Shortfall(1e-3, 0.1)
# Their searches over ETS models are poorer: statsmodels hardly moves the first level.
LOOSE = Shortfall(0.25, 6)
# Where there are several maxima, they have been seen to stop over 40 below the highest.
UNSETTLED = 50


@dataclass(frozen=True, eq=False)
class Run:
    """One tool's fit. `refit(alpha=0.3)` fits again with that constant held."""

    tool: Message
    sample: Sample
    fit: Fit
    refit: Maker
    shortfall: Shortfall


@lru_cache(maxsize=256)
def runs_of(lab: Lab) -> tuple[Run, ...]:
    """Return the fits. The first is that of `refts fit`, and gives the key."""
    name, settings = without_settings(lab.model)
    sample = sample_of(lab)
    if re.search("auto|bats", name, re.IGNORECASE):
        raise _not_comparable()
    is_brown = re.search("simple|double|brown|^(ses|les|led)", name, re.IGNORECASE)
    if is_brown and "alpha" not in settings and "discount" in settings:
        settings["alpha"] = 1 - _number(settings.pop("discount"))
    own = partial(_brown if is_brown else _named, sample, name, **settings)
    fit = own()
    if len(getattr(fit, "candidates", ())) > 1:
        raise _not_comparable()
    tool, shortfall, others = _manners(fit, own, settings)
    runs = [Run(tool, sample, fit, own, shortfall if fit.n_params > 1 else NONE)]
    if not settings.keys() & {"start", "update", "convention"}:
        for tool, make, shortfall in others:
            # A tool that cannot fit this, as statsmodels cannot by CSS, has no figure to offer.
            with suppress(InputError):
                runs.append(Run(tool, sample, make(), make, shortfall))
    if _has_several_maxima(runs):
        return tuple(replace(r, shortfall=replace(r.shortfall, at_worst=UNSETTLED)) for r in runs)
    return tuple(runs)


def _has_several_maxima(runs: Sequence[Run]) -> bool:
    """Whether the tools are apt to end on different fits of one model."""
    fit = runs[0].fit
    if isinstance(fit, SarimaFit):
        # refts' own fit tries several starts, and the others climb from one, as the tools do.
        gaps = (
            abs(r.fit.params[k] - fit.params[k]) / se for r in runs[1:2] for k, se in fit.se.items()
        )
        return not all(gap < 0.5 for gap in gaps)
    return isinstance(fit, EtsFit) and fit.method.trend + fit.method.season != "NN"


def _not_comparable() -> InputError:
    return InputError(
        Message("Tools choose different models, so a lab must name one, with its orders.")
    )


def _number(value: object) -> float:
    return checks.number(value, "w", 0, 1)


def _named(sample: Sample, name: str, **settings: object) -> Fit:
    text = ", ".join([name, *(f"{key} = {value}" for key, value in settings.items())])
    return fit_named(sample.x, text, (sample.period,))


def _brown(sample: Sample, name: str, **settings: object) -> Fit:
    if "alpha" in settings and "discount" not in settings:
        settings["discount"] = 1 - _number(settings.pop("alpha"))
    return _named(sample, name, **settings)


_Other = tuple[Message, Maker, Shortfall]


def _manners(
    fit: Fit, own: Maker, settings: Mapping[str, Any]
) -> tuple[Message, Shortfall, Iterable[_Other]]:
    """Return whose manner the first fit follows, its shortfall, and the other tools' fits."""
    given = {name: settings[name] for name in ("alpha", "beta", "gamma", "phi") if name in settings}
    if isinstance(fit, SarimaFit):
        tools = {"R": R, "forecast": FORECAST, "statsmodels": STATSMODELS}
        others = [(tool, partial(own, convention=name), CLOSE) for name, tool in tools.items()]
        if fit.se.keys() & {"mean", "drift"}:
            others[-1] = STATSMODELS, others[-1][1], ROUGH
        return tools.get(fit.convention, COURSES), CLOSE, others
    if isinstance(fit, EtsFit):
        ets = partial(numeric.fit_ets, fit.x, fit.model, fit.method.period, **given)
        by_r = partial(ets, variance="unbiased")
        by_statsmodels = partial(ets, bounds="usual", seasons_counted="all")
        return COURSES, LOOSE, [(FORECAST, by_r, LOOSE), (STATSMODELS, by_statsmodels, LOOSE)]
    if isinstance(fit, BrownFit):
        return COURSES, CLOSE, _of_brown(fit, own, given)
    assert isinstance(fit, HoltWintersFit)
    return R, CLOSE, _of_holt(fit, given)


def _of_brown(fit: BrownFit, own: Maker, given: Mapping[str, float]) -> Iterator[_Other]:
    usual = NONE if given else CLOSE
    yield (
        Message("the courses, starting from a regression"),
        partial(own, start="regression"),
        usual,
    )
    if fit.degree == 0:
        level = partial(numeric.fit_holt_winters, fit.x, seasonal=None, beta=False, **given)
        yield R, level, usual
        yield FORECAST, partial(numeric.fit_ets, fit.x, "ANN", variance="unbiased", **given), ROUGH
        yield STATSMODELS, partial(level, start="estimated"), ROUGH
        first = _heuristic_start(fit.x, 1, None)["start_level"]
        yield _HEURISTIC, partial(level, start_level=first, start_time=0), usual


def _of_holt(fit: HoltWintersFit, given: Mapping[str, float]) -> Iterator[_Other]:
    method = fit.method
    seasonal = {"N": None, "A": "additive", "M": "multiplicative"}[method.season]
    old_level = partial(
        numeric.fit_holt_winters,
        fit.x,
        method.period,
        seasonal,
        damped=method.trend == "Ad",
        update="old-level",
    )
    estimated = partial(old_level, start="estimated")
    # With a multiplicative season, statsmodels may leave the start values almost where they were.
    stops = (
        replace(ROUGH, at_worst=UNSETTLED)
        if method.season == "M" and "alpha" not in given
        else ROUGH
    )
    yield STATSMODELS, partial(_within_bounds, estimated, **given), stops
    heuristic = partial(old_level, start_time=0, **_heuristic_start(fit.x, method.period, seasonal))
    yield _HEURISTIC, partial(_within_bounds, heuristic, **given), ROUGH
    if method.season == "N":
        from_zero = partial(old_level, start="first-period", start_time=0)
        tool = Message("statsmodels, starting from the first two values")
        yield tool, partial(_within_bounds, from_zero, **given), ROUGH
        # `holt` fits the state-space model, and reads β as its own.
        ets = partial(numeric.fit_ets, fit.x, f"A{method.trend}N", variance="unbiased", **given)
        yield FORECAST, ets, ROUGH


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


def misfit(fit: Fit) -> float:
    """Return −ln L, up to a constant. For a fit by least squares that is (n/2) ln SSE."""
    if fit.loglik is not None:
        return -fit.loglik
    sse = getattr(fit, "sse", 0)
    return fit.n / 2 * math.log(sse) if sse > 0 else -math.inf
