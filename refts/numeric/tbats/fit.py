"""Fit BATS and TBATS by maximum likelihood, choosing by the AIC whatever is left open."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric.kernel import Array
from refts.numeric.tbats.likelihood import BOUNDS, EXACT_FIT, Sample
from refts.numeric.tbats.optimiser import SLACK
from refts.numeric.tbats.request import Request, read_request, seasonal_structure
from refts.numeric.tbats.result import Filter, Scale, TbatsFit, describe
from refts.numeric.tbats.seeds import Regression, Seeds
from refts.numeric.tbats.selection import Estimate, Progress, Search
from refts.numeric.tbats.stability import Stability
from refts.numeric.tbats.structure import Structure


def fit_tbats(
    x: ArrayLike,
    periods: ArrayLike | None = None,
    *,
    harmonics: ArrayLike | None = None,
    box_cox: bool | float | None = None,
    trend: bool | None = None,
    damped: bool | None = None,
    arma: Sequence[int] | None = None,
    fixed: Mapping[str, float] | None = None,
    initial: ArrayLike | None = None,
    progress: Progress | None = None,
) -> TbatsFit:
    """Fit x_t^(λ) = ℓ_{t−1} + φ b_{t−1} + Σ_i S_t^(i) + d_t, with ARMA errors d_t.

    Season i is a sum of `harmonics[i]` waves of period `periods[i]`, which need not be whole. An
    option left at None is chosen by the AIC. `box_cox` may be the power itself, and `arma` is
    (p, q). `fixed` holds parameters by name. With all of them fixed, `initial` may give the states
    at time 0. The search calls `progress(done, total)`.
    """
    seasons = seasonal_structure(x, periods, harmonics, trigonometric=True)
    options = {"box_cox": box_cox, "trend": trend, "damped": damped, "arma": arma}
    request = read_request(x, seasons, {**options, "harmonics": harmonics}, fixed, initial)
    return _fit(request, progress)


def fit_bats(
    x: ArrayLike,
    periods: ArrayLike | None = None,
    *,
    box_cox: bool | float | None = None,
    trend: bool | None = None,
    damped: bool | None = None,
    arma: Sequence[int] | None = None,
    fixed: Mapping[str, float] | None = None,
    initial: ArrayLike | None = None,
    progress: Progress | None = None,
) -> TbatsFit:
    """Fit the model of `fit_tbats` with seasons s_t = s_{t−m} + γ d_t, for whole periods m."""
    seasons = seasonal_structure(x, periods, None, trigonometric=False)
    options = {"box_cox": box_cox, "trend": trend, "damped": damped, "arma": arma}
    return _fit(read_request(x, seasons, options, fixed, initial), progress)


def _fit(request: Request, progress: Progress | None) -> TbatsFit:
    sample, structure = Sample(request.x), request.smallest
    # An unstable trial may overflow. It is then rejected, or reported by `_result`.
    with np.errstate(over="ignore", invalid="ignore"):
        if request.initial is not None:
            values = np.array([{**request.fixed, **structure.idle}[n] for n in structure.names])
            scale = Scale(values[-1] if structure.box_cox else None)
            return _result(request, sample, Filter(structure, values, request.initial, scale), None)
        best = Search(sample, structure, request.free, request.fixed).run(progress)
        if best is None:
            raise InputError(
                Message("No stable model has these fixed values. Change them, or fix fewer.")
            )
        return _result(request, sample, _seeded(request.x, sample, best), best)


def _seeded(x: Array, sample: Sample, best: Estimate) -> Filter:
    """Solve for the seed once more, on the scale on which the model is reported."""
    structure, values = best.structure, best.point.values
    scale = Scale(values[-1], sample.geometric_mean) if structure.box_cox else Scale(None)
    z, model = scale.to(x), structure.coefficients(values)
    centre, seeds = np.nanmean(z), Seeds(structure, sample.observed)
    weights, _ = Regression(seeds.columns(model)).solve(seeds.errors(z - centre, model))
    seed = seeds.basis @ weights
    seed[0] += centre
    return Filter(structure, values, seed, scale)


def _result(request: Request, sample: Sample, model: Filter, best: Estimate | None) -> TbatsFit:
    """ln L = −(n/2)(ln 2πσ² + 1) + (λ − 1) Σ ln x_t, where σ² = Σ ε_t²/n."""
    x, structure, scale = request.x, model.structure, model.scale
    forecasts, _ = model.over(x)
    residuals = scale.factor * (scale.to(x) - forecasts)
    sigma2 = float(np.mean(residuals[sample.observed] ** 2))
    if not math.isfinite(sigma2):
        raise InputError(Message("The errors overflow. Rescale x, or change the fixed values."))
    jacobian = 1.0 if scale.power is None else np.power(sample.geometric_mean, scale.power - 1)
    noise = math.sqrt(sigma2) / jacobian
    exact = noise < EXACT_FIT * sample.spread
    named = zip(structure.names, model.values, strict=True)
    params = {name: value + 0.0 for name, value in named if name not in structure.idle}
    warnings = [*_remarks(request, structure, params, best)]
    if exact:
        warnings.append(Message("The model fits exactly, so its likelihood has no maximum."))
    if (Stability(structure)(model.values)[0] > SLACK / sample.n).any():
        warnings.append(Message("These values are not admissible: old errors may not die out."))
    return TbatsFit(
        model=describe(structure, params),
        params=params,
        sigma2=sigma2,
        n=sample.n,
        n_params=1 if best is None else structure.count_estimated(best.likelihood.held),
        loglik=None if exact else -sample.n * (math.log(noise) + (math.log(2 * math.pi) + 1) / 2),
        converged=best is None or best.converged,
        warnings=tuple(warnings),
        x=x,
        fitted=scale.back(forecasts),
        residuals=residuals,
        _filter=model,
    )


def _remarks(
    request: Request, structure: Structure, params: Mapping[str, float], best: Estimate | None
) -> Iterator[Message]:
    if best is None:
        return
    if not best.converged:
        yield Message("The optimiser stopped before it reached a maximum of the likelihood.")
    if request.smallest.periods and not structure.periods:
        yield Message("The seasons were left out, because the AIC is lower without them.")
    if not best.point.regression.determined:
        yield Message("The gaps hide part of a season, whose forecasts are therefore arbitrary.")
    limits = {**BOUNDS, "beta": (0.0,)}
    at_limit = tuple(
        name
        for name, value in params.items()
        if name not in best.likelihood.held
        and any(abs(value - limit) < 1e-9 for limit in limits.get(name, ()))
    )
    if at_limit:
        yield Message("These estimates are at an end of their range: {names}.", names=at_limit)
    elif _on_curved_boundary(best):
        yield Message("The estimates lie on the boundary of the admissible region.")


def _on_curved_boundary(best: Estimate) -> bool:
    """Is a constraint active? A fixed season has eigenvalues on the circle, which do not count."""
    likelihood = best.likelihood
    constraints, gradients = likelihood.stability(best.point.values)
    movable = np.abs(gradients[:, likelihood.free]).sum(axis=1) > 1e-6
    return bool((movable & (constraints > -SLACK / likelihood.sample.n)).any())
