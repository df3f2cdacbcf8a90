"""The misprints of the courses that are no formula."""

import numpy as np
import sympy
from scipy import stats

import refts
from refts import numeric


def test_a_portmanteau_test_loses_one_degree_of_freedom_for_each_coefficient():
    # The Nottingham model has three coefficients, and its statistic at 15 lags is 13.709.
    assert np.round(stats.chi2.sf(13.709, [15, 12]), 4).tolist() == [0.5477, 0.3197]
    noise = np.random.default_rng(0).standard_normal(200)
    found = numeric.box_pierce(noise, 15, 3)
    assert np.isclose(found.p_value, stats.chi2.sf(found.statistic, 12))


def test_the_start_value_is_forgotten_faster_for_a_discount_near_0():
    def weight_of_the_start(discount):
        text = f"simple smoothing, w = {discount}, level(0) = 1"
        return refts.model(text, data=[0] * 5).level(5)

    assert weight_of_the_start(0.1) == sympy.Rational(1, 10) ** 5
    assert weight_of_the_start(0.9) == sympy.Rational(9, 10) ** 5


def test_an_arima_process_needs_p_plus_d_plus_q_initial_values():
    # p = d = q = 1. The next value depends on two observations and one value of the noise.
    model = refts.model("(1 - 0.5 B)(1 - B) X_t = (1 + 0.4 B) Z_t")
    assert str(model.order()) == "ARIMA(1,1,1)"
    earlier = model.forecast(1).atoms(sympy.Indexed)
    assert sorted(str(value.base) for value in earlier) == ["X", "X", "Z"]
