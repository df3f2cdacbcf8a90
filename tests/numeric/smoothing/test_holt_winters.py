import itertools

import numpy as np
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.smoothing.holt_winters import holt_winters
from tests.numeric.smoothing.recorded import R

DEATHS, AIR = numeric.dataset("USAccDeaths").values, numeric.dataset("AirPassengers").values
NAMES = {"l.start": "start_level", "b.start": "start_slope", "s.start": "start_season"}
PEER_STATES = [("level", "level"), ("slope", "trend"), ("season", "seasons")]


def fit_as_r(case):
    given = {NAMES.get(name, name): value for name, value in case["given"].items()}
    return numeric.fit_holt_winters(numeric.dataset(case["series"]), **given)


@pytest.mark.parametrize("new_level", [True, False])
def test_the_additive_recursion_is_a_sum_of_the_effects_of_past_errors(new_level):
    ring, alpha, beta, gamma, phi, a, b, s1, s2, *e = sp.ring("al,be,ga,ph,a,b,s1,s2,e1:6", sp.ZZ)

    def damped(j):
        return sum((phi**i for i in range(1, j + 1)), ring.zero)

    def effect(j):
        return alpha * (1 + beta * damped(j)) + (j % 2 == 0) * gamma * (1 - alpha * int(new_level))

    forecasts = [
        a + damped(t + 1) * b + (s1, s2)[t % 2] + sum(effect(t - i) * e[i] for i in range(t))
        for t in range(5)
    ]
    x = np.array([f + error for f, error in zip(forecasts, e, strict=True)], object)
    values = np.empty(8, object)
    values[:] = alpha, beta, gamma, phi, a, b, s1, s2
    assert list(holt_winters.py_func(x, values, False, new_level)[0]) == forecasts


@pytest.mark.parametrize("new_level", [True, False])
def test_a_multiplicative_step_is_the_corrected_form_of_the_course(new_level):
    x, *values = sp.symbols("x alpha beta gamma phi a b s1 s2")
    alpha, beta, gamma, phi, a, b, s, _ = values
    run = holt_winters.py_func(np.array([x]), np.array(values), True, new_level)
    error = x - (a + phi * b) * s
    level = a + phi * b + alpha * error / s
    season = s + gamma * error * ((1 - alpha) / level if new_level else 1 / (a + phi * b))
    expected = [x - error, level, phi * b + alpha * beta * error / s, season]
    assert [sp.cancel(got[-1] - want) for got, want in zip(run, expected, strict=True)] == [0] * 4


@pytest.mark.parametrize("case", R["holt_winters"], ids=lambda case: case["series"])
def test_at_given_constants_the_fit_is_that_of_r(case):
    fit = fit_as_r(case)
    assert fit.sse == pytest.approx(case["sse"], rel=1e-11)
    assert fit.fitted[-3:] == pytest.approx(case["last_fitted"], abs=1e-9)
    assert fit.forecast(14).mean == pytest.approx(case["mean"], abs=1e-9)
    if case["upper"]:
        assert fit.forecast(14).upper == pytest.approx(case["upper"], abs=1e-9)


@pytest.mark.parametrize("case", R["holt_winters_estimated"], ids=lambda case: case["series"])
def test_estimated_constants_reach_the_sum_of_squares_of_r(case):
    assert fit_as_r(case).sse <= case["sse"] * (1 + 1e-10)


def test_the_start_and_the_update_account_for_the_figure_of_statsmodels():
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    ours = numeric.fit_holt_winters(DEATHS, 12, "additive", 0.5, 0.1, 0.3)
    assert ours.forecast(1).mean[0] == pytest.approx(7958.04, abs=0.005)
    peer = ExponentialSmoothing(DEATHS, "add", seasonal="add", seasonal_periods=12)
    peer = peer.fit(0.5, 0.1, 0.3)  # which estimates the start values
    start = {f"start_{a}": peer.params[f"initial_{b}"] for a, b in PEER_STATES}
    old = numeric.fit_holt_winters(
        DEATHS, 12, "additive", 0.5, 0.1, 0.3, update="old-level", start_time=0, **start
    )
    assert old.fitted == pytest.approx(peer.fittedvalues, rel=1e-12)
    own = numeric.fit_holt_winters(
        DEATHS, 12, "additive", 0.5, 0.1, 0.3, update="old-level", start="estimated"
    )
    assert own.sse <= old.sse * (1 + 1e-12)
    # The optimiser of statsmodels stops a little short of the least sum of squares.
    assert own.forecast(1).mean[0] == pytest.approx(8318.27, abs=0.05)


def test_the_two_meanings_of_beta_account_for_the_two_figures_for_holt():
    x = numeric.dataset("LakeHuron")
    assert numeric.fit_holt(x, 0.5, 0.2).forecast(1).mean[0] == pytest.approx(580.301, abs=5e-4)
    assert numeric.fit_holt(x, 0.5, 0.4).forecast(1).mean[0] == pytest.approx(580.603, abs=5e-4)


def test_a_damped_forecast_adds_the_powers_of_phi():
    fit = numeric.fit_holt([0, 8, 12], 0.5, 0.5, phi=0.5)  # the forecast of 12 is right
    assert fit.forecast(3).mean == pytest.approx([14, 15, 15.5])
    assert "no intervals" in str(fit.warnings[0])


@pytest.mark.parametrize("seasonal", ["additive", "multiplicative"])
@pytest.mark.parametrize("start", ["decomposition", "first-period", "estimated"])
def test_the_season_keeps_its_phase_when_the_last_period_is_incomplete(seasonal, start):
    fit = numeric.fit_holt_winters(
        [1, 2, 3, 1, 2, 3, 1, 2], 3, seasonal, 0.5, 0.1, 0.3, start=start
    )
    assert fit.forecast(4).mean == pytest.approx([3, 1, 2, 3])


@pytest.mark.parametrize("update", ["new-level", "old-level"])
def test_multiplicative_standard_errors_are_the_first_order_effects_of_errors(update):
    fit = numeric.fit_holt_winters(AIR, 12, "multiplicative", 0.3, 0.2, 0.6, update=update)
    forecast, final = fit.forecast(27), fit.final
    values = np.array([0.3, 0.2, 0.6, 1, final.level, final.slope, *final.season])
    variance = np.ones(27)
    for t in range(27):
        future = np.full(27, np.nan)
        future[t] = forecast.mean[t] + 1e-5
        moved = holt_winters(future, values, True, update == "new-level")[0]
        variance += ((moved - forecast.mean) / 1e-5) ** 2
    assert forecast.se**2 == pytest.approx(fit.sigma2 * variance, rel=1e-6)


def test_estimated_start_values_and_damping_beat_any_point_of_a_grid():
    best = numeric.fit_holt(DEATHS, damped=True, start="estimated")
    for alpha, beta, phi in itertools.product([0.1, 0.5, 1], [0, 0.3], [0.8, 0.98]):
        given = numeric.fit_holt(DEATHS, alpha, beta, phi=phi, start="estimated")
        assert best.sse <= given.sse * (1 + 1e-10)


@pytest.mark.parametrize(("scale", "offset"), [(1e8, 0), (1e-8, 0), (1, 1e9)])
def test_estimates_ignore_the_unit_and_the_offset(scale, offset):
    moved = numeric.fit_holt_winters(DEATHS * scale + offset, 12).params
    assert dict(moved) == pytest.approx(dict(numeric.fit_holt_winters(DEATHS, 12).params), abs=1e-5)


def test_a_missing_value_is_replaced_by_its_forecast():
    x = DEATHS.copy()
    x[40] = np.nan
    gap = numeric.fit_holt_winters(x, 12)
    x[40] = gap.fitted[40]
    filled = numeric.fit_holt_winters(x, 12, **gap.params)
    assert (gap.n, gap.sse) == (59, pytest.approx(filled.sse))


@pytest.mark.parametrize(
    ("x", "options", "complaint"),
    [
        (DEATHS[:23], {}, "two full periods"),
        ([0, *DEATHS], {"seasonal": "multiplicative"}, "value 1 is 0.*choose an additive"),
        ([None, *DEATHS], {}, "have them estimated"),
        (DEATHS, {"period": 1}, "period of 2 or more"),
        (DEATHS, {"alpha": 1.5}, "alpha ≤ 1"),
        (DEATHS, {"seasonal": "aditive"}, "additive"),
        (DEATHS, {"start_season": [1, 2]}, "12 values"),
        (DEATHS, {"seasonal": None, "gamma": 0.2}, "has no gamma"),
    ],
)
def test_what_cannot_be_smoothed_is_explained(x, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        numeric.fit_holt_winters(x, **options)
