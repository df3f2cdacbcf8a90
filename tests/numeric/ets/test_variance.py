from dataclasses import replace

import numpy as np
import pytest

from refts import numeric
from refts.numeric.ets.models import models_named

AIR = numeric.dataset("AirPassengers").values


def at_rest(model, period, **given):
    """Return a model whose level is 100, with no slope or season left, and σ² = 0.01."""
    fit = numeric.fit_ets(
        [100], model, period, start_level=100, start_season=np.zeros(period), **given
    )
    return replace(fit, sigma2=0.01)


def fitted(model):
    given = {"alpha": 0.4, "beta": 0.05, "gamma": 0.3, "phi": 0.9}
    given = {name: given[name] for name, used in zip(given, model.present, strict=False) if used}
    return numeric.fit_ets(AIR, str(model), model.period, **given)


def test_the_season_adds_to_the_variance_only_after_a_full_period():
    variance = at_rest("ANA", 12, alpha=0.4, gamma=0.3).forecast(13).se ** 2
    assert variance[-2:] / 0.01 == pytest.approx([2.76, 2.76 + 0.7**2])


def test_multiplicative_errors_pass_their_variance_on():
    fit = at_rest("MAA", 4, alpha=0.5, beta=0.1, gamma=0.1, start_slope=0)
    assert fit.forecast(2).se == pytest.approx([10, 11.68], abs=0.005)


@pytest.mark.parametrize("model", models_named("ZZZ", 3, every=False), ids=str)
def test_a_closed_form_is_the_variance_of_simulated_paths(model):
    fit = fitted(model)
    paths, se = fit.simulate(8, 5000, seed=1), fit.forecast(8).se
    # The standard deviation of 5,000 draws has a relative error of a little over 1%.
    assert paths.std(axis=0) == pytest.approx(se, rel=0.045)


def test_the_variance_with_a_multiplicative_season_is_exact():
    start = {"start_level": 10, "start_slope": 1, "start_season": [0.8, 1.2]}
    fit = numeric.fit_ets([9], "MAdM", 2, alpha=0.5, beta=0.2, gamma=0.4, phi=0.9, **start)
    # Each ε enters y² with degree 4 at most, which three Gauss–Hermite points integrate exactly.
    nodes, weights = np.polynomial.hermite_e.hermegauss(3)
    level, slope, season = fit.final.level, fit.final.slope, list(fit.final.season)
    chance, variances = 1, []
    for t in range(6):
        shape = (3,) + (1,) * t
        e, chance = 0.2 * nodes.reshape(shape), chance * weights.reshape(shape) / weights.sum()
        carried = level + 0.9 * slope
        y = carried * season[t] * (1 + e)
        level, slope = carried * (1 + 0.5 * e), 0.9 * slope + 0.2 * carried * e
        season.append(season[t] * (1 + 0.4 * e))
        variances.append(np.sum(chance * y**2) - np.sum(chance * y) ** 2)
    assert replace(fit, sigma2=0.04).forecast(6).se ** 2 == pytest.approx(variances, rel=1e-10)


@pytest.mark.parametrize("name", ["MMN", "MMdM", "AAM", "AMA"])
def test_other_intervals_are_seeded_quantiles_of_simulated_paths(name):
    fit = numeric.fit_ets(AIR, name, 12)
    forecast = fit.forecast(5, 80, paths=4000, seed=3)
    paths = fit.simulate(5, 4000, seed=3)
    assert np.mean(paths < forecast.lower, axis=0) == pytest.approx([0.1] * 5, abs=1e-3)
    assert np.mean(paths > forecast.upper, axis=0) == pytest.approx([0.1] * 5, abs=1e-3)
    one_step = np.sqrt(fit.sigma2) * (forecast.mean[0] if name[0] == "M" else 1)
    assert forecast.se[0] == pytest.approx(one_step, rel=0.04)
    assert not np.array_equal(paths, fit.simulate(5, 4000, seed=4))
