"""The 30 ETS models."""

import itertools
from typing import Any

from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from refts import numeric
from refts.messages import Message
from refts.verify.crosscheck.check import AS_LIKELY, SAMPLING, Case, Cases, Checks, Witness
from refts.verify.crosscheck.checks.holt_winters import SEASONS
from refts.verify.crosscheck.inputs import series

check = Checks()
MODELS = list(itertools.product("AM", ["N", "A", "Ad", "M", "Md"], "NAM"))
_KINDS = {"N": None, "A": "additive", "M": "multiplicative"}


def _given(trend: str, season: str) -> dict[str, Any]:
    """Return the constants in statsmodels' order, then the start values."""
    sloped, kind = trend != "N", _KINDS[season]
    values = {
        "alpha": 0.4,
        "beta": 0.05 if sloped else None,
        "gamma": 0.2 if kind else None,
        "phi": 0.9 if "d" in trend else None,
        "start_level": 120,
        "start_slope": (1.01 if "M" in trend else 1.5) if sloped else None,
        "start_season": SEASONS[kind] if kind else None,
    }
    return {name: value for name, value in values.items() if value is not None}


def _in_statsmodels(name: str, error: str, trend: str, season: str, **start: Any) -> ETSModel:
    kinds = _KINDS[error], _KINDS[trend[0]], "d" in trend, _KINDS[season]
    return ETSModel(series(name), *kinds, seasonal_periods=12, **start)


@check(
    "fit_ets",
    Witness.STATSMODELS,
    note=Message(
        "statsmodels updates a multiplicative season from the new level, so those ten models "
        "are left out."
    ),
)
def ets_of_statsmodels() -> Cases:
    for error, trend, season in MODELS:
        if season == "M":
            continue
        name, given = error + trend + season, _given(trend, season)
        ours = numeric.fit_ets(series("AirPassengers"), name, 12, **given)
        start = {
            "initialization_method": "known",
            "initial_level": given.pop("start_level"),
            "initial_trend": given.pop("start_slope", None),
            "initial_seasonal": given.pop("start_season", None),
        }
        model = _in_statsmodels("AirPassengers", error, trend, season, **start)
        theirs = model.smooth([*given.values()])
        yield Case(f"{name}, fitted", ours.fitted, theirs.fittedvalues)
        yield Case(f"{name}, loglik", ours.loglik, theirs.llf)
        yield Case(f"{name}, ahead", ours.forecast(14, paths=2).mean, theirs.forecast(14))


@check("fit_ets", Witness.STATSMODELS, AS_LIKELY)
def ets_estimated_by_statsmodels() -> Cases:
    for name, *parts in [
        ("lh", "A", "N", "N"),
        ("LakeHuron", "M", "Ad", "N"),
        ("USAccDeaths", "A", "N", "A"),
    ]:
        ours = numeric.fit_ets(series(name), "".join(parts), 12)
        yield Case(
            f"{name}, {ours.model}", ours.loglik, _in_statsmodels(name, *parts).fit(disp=False).llf
        )


@check("fit_ets", Witness.SIMULATION, SAMPLING)
def closed_form_variances_by_simulation() -> Cases:
    paths, h = 5000, 26
    for error, trend, season in [("A", "Ad", "A"), ("M", "A", "A"), ("M", "Ad", "M")]:
        name = error + trend + season
        fit = numeric.fit_ets(series("AirPassengers"), name, 12, **_given(trend, season))
        futures = fit.simulate(h, paths)
        squares = (futures - futures.mean(axis=0)) ** 2
        yield Case(
            name, fit.forecast(h).se ** 2, squares.mean(axis=0), squares.std(axis=0) / paths**0.5
        )
