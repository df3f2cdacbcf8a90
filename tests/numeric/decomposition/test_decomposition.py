"""Trend and season, against series built from known parts and against R 4.2.2."""

import numpy as np
import pytest
from pytest import approx

from refts import numeric
from refts.messages import InputError

T = np.arange(1.0, 23)
SEASON = np.resize([3.0, -1, -4, 2], 22)


def test_moving_averages_of_odd_and_even_order():
    x, nan = [1, 2, 4, 8, 16], np.nan
    assert numeric.moving_average(x, 3) == approx([nan, 7 / 3, 14 / 3, 28 / 3, nan], nan_ok=True)
    assert numeric.moving_average(x, 4) == approx([nan, nan, 22.5 / 4, nan, nan], nan_ok=True)


def test_the_additive_model_recovers_a_line_and_its_season():
    parts = numeric.decompose(10 + 2 * T + SEASON, 4)
    assert parts.coefficients == approx([3, -1, -4, 2])
    assert parts.adjusted == approx(10 + 2 * T)
    assert parts.remainder[2:-2] == approx(0, abs=1e-12)


def test_the_seasonal_coefficients_are_rs():
    additive = numeric.decompose(numeric.dataset("co2"), 12)
    assert additive.coefficients[:3] == approx([-0.05359649123, 0.61055921053, 1.37564692982])
    assert additive.trend[6:8] == approx([315.86125, 315.9175])
    ratios = numeric.decompose(numeric.dataset("AirPassengers"), 12, "multiplicative")
    assert ratios.coefficients[:3] == approx([0.9102303674, 0.8836253207, 1.0073662876])


def test_the_mixed_model_multiplies_the_sum_by_the_remainder():
    x = numeric.dataset("USAccDeaths").values
    parts = numeric.decompose(x, 12, "mixed")
    assert ((parts.trend + parts.seasonal) * parts.remainder)[6:-6] == approx(x[6:-6])


def test_a_multiplicative_model_refuses_a_zero():
    with pytest.raises(InputError, match="value 3 is 0"):
        numeric.decompose([1, 2, 0, 4, 5, 6], 2, "multiplicative")


def test_a_quadratic_trend_is_rs_lm():
    fit = numeric.fit_trend(numeric.dataset("LakeHuron"), 2)
    assert list(fit.params.values()) == approx([581.3165643, -0.09107277063, 6.754713132e-4])
    assert list(fit.se.values()) == approx([0.3169670272, 0.01477872539, 1.446325128e-4])
    assert fit.aic == approx(287.8407109)
    ahead = fit.forecast(1)
    assert (ahead.lower[0], ahead.upper[0]) == approx((576.7913341, 581.0499746), abs=1e-6)


def test_indicators_recover_a_season_across_a_gap_and_keep_its_phase():
    x = 10 + 2 * T + SEASON
    x[5] = np.nan
    fit = numeric.fit_trend(x, 1, 4)
    assert fit.params == approx(
        {"intercept": 10, "t": 2, "season1": 3, "season2": -1, "season3": -4}
    )
    assert fit.seasonal == approx(SEASON)
    assert fit.forecast(3).mean == approx([56 - 4, 58 + 2, 60 + 3])


def test_all_the_harmonics_span_the_indicators():
    x = numeric.dataset("nottem")
    assert numeric.fit_trend(x, 1, 12, harmonics=6).fitted == approx(
        numeric.fit_trend(x, 1, 12).fitted
    )


def test_a_harmonic_may_have_a_fractional_period():
    fit = numeric.fit_trend(1 + 2 * np.sin(2 * np.pi * T / 5.5), 0, 5.5, harmonics=1)
    assert fit.params == approx({"intercept": 1, "cos1": 0, "sin1": 2})


def test_a_season_never_observed_is_refused():
    with pytest.raises(InputError, match="do not determine"):
        numeric.fit_trend(np.where(T % 4 == 2, np.nan, T**2), 1, 4)


def test_differences_remove_a_polynomial_and_a_season():
    assert numeric.difference(5 + T + 3 * T**2, order=2) == approx(6)
    assert numeric.difference(2 * T + SEASON, lag=4) == approx(8)


def test_box_cox_tends_to_the_logarithm():
    assert numeric.box_cox([1, 4, 9], 0.5) == approx([0, 2, 4])
    assert numeric.box_cox([2, 30], 1e-14) == approx(np.log([2, 30]), rel=1e-12)
