import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from refts.messages import InputError
from refts.numeric import dataset, fit_bats, fit_holt_winters, fit_tbats

DEATHS, AIR = dataset("USAccDeaths").values, dataset("AirPassengers").values
PLAIN = {"box_cox": False, "trend": False, "arma": (0, 0)}
T = np.arange(400)


def noise(n=400, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def said(fit):
    return " ".join(map(str, fit.warnings))


@pytest.fixture(scope="module")
def deaths():
    return fit_tbats(DEATHS, [12])


@pytest.fixture(scope="module")
def air():
    return fit_tbats(AIR, [12])


def test_the_aic_is_rs_or_better(deaths, air):
    for fit, aic_of_r in [(deaths, 1132.915), (air, 1397.015)]:  # forecast 8.20
        # R has n ln Σε² for −2 ln L, leaves σ² out of its count, and counts ARMA terms twice.
        arma = sum(name.startswith(("ar", "ma")) for name in fit.params)
        assert fit.aic - fit.n * (math.log(2 * math.pi / fit.n) + 1) - 2 + 2 * arma <= aic_of_r


def test_accidental_deaths_get_the_model_that_r_chooses(deaths):
    assert deaths.model == "TBATS(1, {0,0}, -, {<12,5>})"
    assert deaths.converged


def test_growing_seasons_get_a_logarithm_and_a_trend(air):
    assert air.params["lambda"] < 0.1
    assert "beta" in air.params


def test_the_likelihood_is_the_density_of_the_untransformed_series(air):
    density = stats.norm.logpdf(air.residuals, scale=math.sqrt(air.sigma2)).sum()
    assert air.loglik == pytest.approx(density + (air.params["lambda"] - 1) * np.log(AIR).sum())


def test_two_seasons_one_of_them_fractional_are_recovered():
    def signal(t):
        slow = 2 * np.pi * t / 30.4
        return 3 * np.sin(2 * np.pi * t / 7) + 2 * np.cos(slow) + np.sin(2 * slow)

    def aic_by_regression(harmonics):
        cycles = np.outer(T, [1 / 7, *np.arange(1, harmonics + 1) / 30.4])
        waves = np.column_stack([T**0, np.cos(2 * np.pi * cycles), np.sin(2 * np.pi * cycles)])
        return 400 * np.log(np.linalg.lstsq(waves, x)[1][0]) + 4 * harmonics

    x = signal(T) + 0.3 * noise()
    fit = fit_tbats(x, [7, 30.4], arma=(0, 0))
    assert fit.harmonics == (1, min(range(1, 16), key=aic_by_regression))
    assert_allclose(fit.forecast(40).mean, signal(400 + np.arange(40)), atol=0.2)


def test_autoregressive_errors_are_found():
    x = noise(seed=1)
    for t in T[1:]:
        x[t] += 0.7 * x[t - 1]
    fit = fit_tbats(x + 5 * np.sin(2 * np.pi * T / 12), [12])
    # The fit has the season to estimate too, which moves it by a fraction of a standard error.
    assert fit.params["ar1"] == pytest.approx(np.corrcoef(x[1:], x[:-1])[0, 1], abs=0.02)


def test_a_moving_season_is_not_taken_for_a_fixed_one():
    x, season = noise(), np.array([3.0, -1, 0, -2])
    for t in T:
        x[t], season[t % 4] = season[t % 4] + x[t], season[t % 4] + 0.4 * x[t]
    assert fit_bats(x, [4], **PLAIN).params["gamma_1"] == pytest.approx(0.4, abs=0.13)


def test_noise_loses_its_season_and_is_told_so():
    fit = fit_tbats(noise(200), [12])
    assert fit.periods == ()
    assert "seasons were left out" in said(fit)


def test_bats_gives_the_forecasts_and_intervals_of_holt_winters():
    smoothed = fit_holt_winters(DEATHS, 12, alpha=0.5, beta=0.1, gamma=0.3)
    start = smoothed.initial
    fit = fit_bats(
        DEATHS[12:],
        [12],
        fixed={"alpha": 0.5, "beta": 0.05, "gamma_1": 0.15},
        initial=[start.level, start.slope, *start.season],
    )
    ours, theirs = fit.forecast(30), smoothed.forecast(30)
    assert ours.mean[0] == pytest.approx(7958.04, abs=0.005)  # R's HoltWinters
    assert_allclose(ours.mean, theirs.mean, rtol=1e-12)
    assert_allclose(ours.se / ours.se[0], theirs.se / theirs.se[0], rtol=1e-12)


def test_the_trend_widens_the_intervals():
    fixed = {"alpha": 0.5, "beta": 0.1, "gamma1_1": 0, "gamma2_1": 0}
    fit = fit_tbats(
        DEATHS, [12], harmonics=[2], damped=False, box_cox=False, fixed=fixed, arma=(0, 0)
    )
    assert_allclose(fit.forecast(3).se ** 2 / fit.sigma2, np.cumsum([1, 0.6**2, 0.7**2]))


def test_intervals_are_transformed_back_end_by_end():
    # Fixed constants keep the two optimisers' stopping points out of the comparison.
    still = {"alpha": 0.5, "beta": 0.01, "gamma1_1": 0.001, "gamma2_1": 0.0}
    model = {"harmonics": [3], "trend": True, "damped": False, "arma": (0, 0), "fixed": still}
    logged = fit_tbats(AIR, [12], box_cox=0, **model)
    direct = fit_tbats(np.log(AIR), [12], box_cox=False, **model)
    for end in ("mean", "lower", "upper"):
        expected = np.exp(getattr(direct.forecast(12, 80), end))
        assert_allclose(getattr(logged.forecast(12, 80), end), expected, rtol=1e-9)


def test_the_components_add_up_to_the_one_step_forecasts(deaths):
    parts = deaths.components
    assert_allclose(parts["level"][:-1] + parts["season_1"][1:], deaths.fitted[1:])


@pytest.mark.parametrize(("unit", "offset"), [(1e12, 0), (1e-12, 0), (1, 1e9), (1, -9000)])
def test_the_unit_and_the_offset_play_no_part(deaths, unit, offset):
    moved = fit_tbats(unit * DEATHS + offset, [12])
    assert moved.model == deaths.model
    assert_allclose((moved.forecast(12).mean - offset) / unit, deaths.forecast(12).mean, rtol=1e-6)


def test_a_gap_at_the_end_moves_the_horizon_and_changes_nothing_else(deaths):
    padded = fit_tbats([*DEATHS, None, None], [12])
    assert padded.n == 72
    assert_allclose(padded.forecast(3).upper, deaths.forecast(5).upper[2:], rtol=1e-6)


def test_a_month_that_is_always_missing_is_reported():
    x = np.where(T[:72] % 12 == 0, np.nan, DEATHS)
    assert "gaps hide part of a season" in said(fit_bats(x, [12], **PLAIN))
    assert "gaps" not in said(fit_tbats(x, [12], harmonics=[2], **PLAIN))


@pytest.mark.parametrize("method", [fit_bats, fit_tbats])
def test_an_exact_pattern_keeps_its_phase_and_has_no_likelihood(method):
    fit = method([1, 2, 3, 1, 2, 3, 1, 2], [3])
    assert_allclose(fit.forecast(3).mean, [3, 1, 2])
    assert fit.loglik is None
    assert "fits exactly" in said(fit)


def test_explosive_values_are_run_and_reported():
    assert "not admissible" in said(fit_bats(DEATHS, fixed={"alpha": 2.1}, initial=[9000]))


def test_a_bundled_series_brings_its_period_and_progress_runs_to_the_end(deaths):
    calls = []
    fit = fit_tbats(dataset("USAccDeaths"), progress=lambda *call: calls.append(call))
    assert fit.model == deaths.model
    assert calls == [(done, len(calls)) for done in range(1, len(calls) + 1)]


def test_a_fit_is_frozen_and_can_be_pickled(deaths):
    with pytest.raises(ValueError, match="read-only"):
        deaths.fitted[0] = 0
    assert_allclose(pickle.loads(pickle.dumps(deaths)).forecast(2).mean, deaths.forecast(2).mean)


@pytest.mark.parametrize(
    ("method", "x", "options", "cause"),
    [
        (fit_bats, DEATHS, {"periods": [12.5]}, "TBATS takes any period"),
        (fit_bats, DEATHS[:20], {"periods": [12]}, "needs 24 observations"),
        (fit_bats, np.arange(5000), {"periods": [2400]}, "the limit is 2000"),
        (fit_tbats, DEATHS, {"periods": [12, 12]}, "twice"),
        (fit_tbats, DEATHS, {"periods": [12], "harmonics": [7]}, "harmonics ≤ 6"),
        (fit_tbats, DEATHS, {"periods": [12], "harmonics": [1, 2]}, "for each period"),
        (fit_tbats, DEATHS - 9000, {"box_cox": True}, "must be positive"),
        (fit_tbats, DEATHS, {"box_cox": 500}, "box_cox ≤ 10"),
        (fit_tbats, DEATHS, {"trend": False, "damped": True}, "Only a trend"),
        (fit_tbats, DEATHS, {"trend": "yes"}, "True, False"),
        (fit_tbats, DEATHS, {"arma": 1}, r"\(p, q\)"),
        (fit_tbats, DEATHS, {"fixed": {"alpa": 0.3}}, "Did you mean “alpha”"),
        (fit_tbats, DEATHS, {"fixed": [0.3]}, "must map"),
        (fit_tbats, DEATHS, {"fixed": {"alpha": 3}, "arma": (1, 0), "trend": False}, "No stable"),
        (fit_tbats, DEATHS, {"initial": [9000]}, "Add alpha"),
        (fit_tbats, DEATHS, {"fixed": {"alpha": 0.3}, "initial": [1, 2]}, "must hold 1 states"),
        (fit_tbats, [1, 2, 4], {}, "too short"),
    ],
)
def test_bad_input_is_refused_with_its_cause(method, x, options, cause):
    with pytest.raises(InputError, match=cause):
        method(x, **options)
