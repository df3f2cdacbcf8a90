"""The fit of an ETS model, or the choice of one by an information criterion."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.estimation import Estimate, estimate
from refts.numeric.ets.models import Model, models_named
from refts.numeric.ets.recursion import ets_recursion
from refts.numeric.ets.region import BOUNDS, admissible, on_boundary
from refts.numeric.ets.result import EtsFit
from refts.numeric.kernel import Array
from refts.numeric.results import Criteria
from refts.numeric.smoothing import starts
from refts.numeric.smoothing.holt_winters import components
from refts.numeric.smoothing.least_squares import sum_of_squares
from refts.numeric.smoothing.method import LEVEL, Given, period_of, require_positive
from refts.numeric.smoothing.results import search_warnings

# No admissible β exceeds 2(1 + φ)/φ, and α and γ stay lower still.
_MOST_GIVEN = 10


def fit_ets(
    x: ArrayLike,
    model: str = "ZZZ",
    period: int | None = None,
    *,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    phi: float | None = None,
    start_level: float | None = None,
    start_slope: float | None = None,
    start_season: ArrayLike | None = None,
    bounds: str = "both",
    criterion: str = "aicc",
    all_models: bool = False,
    variance: str = "ml",
    seasons_counted: str = "free",
    progress: Callable[[int, int], object] | None = None,
) -> EtsFit:
    """Fit by maximum likelihood whatever is not given. The constants are the state-space ones.

    model: error, trend and season, as in "MAdM". Z selects by `criterion`: "aic", "aicc" or "bic".
    period: by default that of a bundled series, or else 1.
    start_season: the seasonal terms of the first m observations.
    bounds: "usual", "admissible" or "both". They bind estimates, and not given values.
    all_models: lets Z stand for all 30 models, and not only for the 15 that R tries.
    variance: σ² divides by n ("ml"), or by n less the number of estimates ("unbiased", as in R).
    seasons_counted: the criteria count the m − 1 "free" seasonal states (R), or "all" m
        (statsmodels).
    progress: called with (done, total) after each model.
    """
    models = models_named(str(model), period_of(x, period, 1), bool(all_models))
    given = Given(alpha, beta, gamma, phi, start_level, start_slope, start_season)
    checks.choice(bounds, "bounds", BOUNDS)
    checks.choice(criterion, "criterion", ("aic", "aicc", "bic"))
    unbiased = checks.choice(variance, "variance", ("ml", "unbiased")) == "unbiased"
    count_all = checks.choice(seasons_counted, "seasons_counted", ("free", "all")) == "all"
    x = checks.series(x, missing=True)
    # Errors below this size are rounding, and must not decide between models that fit exactly.
    rounding = 1e-11 * float(np.nanmax(x) - np.nanmin(x)) + 1e-14 * float(np.nanmax(np.abs(x)))
    estimates, remarks = _estimate_each(x, models, given, bounds, progress)
    n, count_all = checks.count_observed(x), count_all and start_season is None
    scores = {found: _score(found, n, rounding, count_all) for found in estimates}
    ranked = sorted(estimates, key=lambda found: getattr(scores[found], criterion))
    best = ranked[0]
    exact = best.size <= rounding
    run = ets_recursion(x, best.values, best.model.form, np.zeros(len(x)))
    residuals = (x - run[0]) / run[0] if best.model.error == "M" else x - run[0]
    sse = sum_of_squares(residuals[~np.isnan(x)])
    return EtsFit(
        model=str(best.model),
        sigma2=sse / (n - len(best.solution.point) if unbiased else n),
        n=n,
        n_params=scores[best].n_params,
        loglik=None if exact else scores[best].loglik,
        converged=best.solution.converged,
        warnings=(*remarks, *_warnings(best, exact)),
        residuals=residuals,
        sse=sse,
        candidates={str(found.model): getattr(scores[found], criterion) for found in ranked},
        **components(x, best.model, best.values, run),
    )


@dataclass(frozen=True)
class _Score(Criteria):
    """What the criteria need of a fit, without the cost of building one."""

    n: int
    n_params: int
    loglik: float | None


def _score(found: Estimate, n: int, rounding: float, count_all: bool) -> _Score:
    size = max(found.size, rounding, sys.float_info.min)
    n_params = len(found.solution.point) + 1 + (count_all and found.model.season != "N")
    return _Score(n, n_params, -n / 2 * (math.log(2 * math.pi) + 2 * math.log(size) + 1))


def _estimate_each(
    x: Array,
    models: Sequence[Model],
    given: Given,
    bounds: str,
    progress: Callable[[int, int], object] | None,
) -> tuple[list[Estimate], list[Message]]:
    """Return the estimates of the models that can take the data, and why the others cannot."""
    models = [model for model in models if not given.unused_by(model)] or models[-1:]
    guesses = starts.Guesses(x)
    estimates: list[Estimate] = []
    refusals: list[tuple[Model, InputError]] = []
    for done, model in enumerate(models, 1):
        try:
            values = given.vector(model, _MOST_GIVEN)
            _require_suitable(x, model, values, spare=1 if len(models) == 1 or done == 1 else 3)
            estimates.append(estimate(x, model, values, bounds, guesses.for_method(model)))
        except InputError as error:
            refusals.append((model, error))
        if progress is not None:
            progress(done, len(models))
    if not estimates:
        raise refusals[0][1]
    if not refusals:
        return estimates, []
    left_out = Message(
        "{count} of the {total} models were left out, the first being {model}. {reason}",
        count=len(refusals),
        total=len(models),
        model=str(refusals[0][0]),
        reason=refusals[0][1].message,
    )
    return estimates, [left_out]


def _require_suitable(x: Array, model: Model, values: Array, spare: int) -> None:
    """Refuse data that the model cannot take. AICc needs three observations to `spare`."""
    if not model.additive:
        require_positive(x)
    if model.season != "N":
        starts.seasonal_period(model.period)
    seasons_unknown = math.isnan(values[-1])
    if seasons_unknown:
        starts.require_two_periods(x, model.period)
    unknowns = int(np.count_nonzero(np.isnan(values))) - seasons_unknown
    if checks.count_observed(x) < unknowns + spare:
        checks.series(x, at_least=unknowns + spare, missing=True)


def _warnings(found: Estimate, exact: bool) -> list[Message]:
    touching = {} if exact else on_boundary(found.region, found.solution.point)
    warnings = list(search_warnings(found.solution.converged, touching))
    if exact:
        warnings.append(Message("The model fits exactly, so its likelihood has no maximum."))
    alpha, beta, gamma, phi = found.values[:LEVEL].tolist()
    if (alpha or beta or gamma) and not admissible(alpha, beta, gamma, phi, found.model.period):
        warnings.append(
            Message("These constants are not admissible: forecasts do not forget the distant past.")
        )
    return warnings
