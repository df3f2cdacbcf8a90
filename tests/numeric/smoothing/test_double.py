import numpy as np
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.smoothing.double import through_smoothed, through_updates

HURON = numeric.dataset("LakeHuron").values


@pytest.mark.parametrize("recursion", [through_updates, through_smoothed])
def test_the_recursion_solves_the_normal_equations_of_an_infinite_past(recursion):
    w, a, b, *x = sp.symbols("w a b x1:4")
    level, slope = recursion.py_func(np.array(x), w, np.array([a, b]))[-1]
    # Σ j^k w^j, and the same sums of the data, which follow the line a + b t up to time 0.
    m0, m1, m2 = 1 / (1 - w), w / (1 - w) ** 2, w * (1 + w) / (1 - w) ** 3
    past0, past1 = a * m0 - b * m1, a * m1 - b * m2
    sum0 = x[2] + w * x[1] + w**2 * x[0] + w**3 * past0
    sum1 = w * x[1] + 2 * w**2 * x[0] + w**3 * (past1 + 3 * past0)
    assert sp.cancel(sum0 - level * m0 + slope * m1) == 0
    assert sp.cancel(sum1 - level * m1 + slope * m2) == 0


def test_the_first_start_is_the_second_value_and_the_first_difference():
    fit = numeric.fit_double_smoothing([3, 5, 11], 0.5)
    assert fit.level[1:] == pytest.approx([5, 10])
    assert fit.slope[1:] == pytest.approx([2, 3])
    assert fit.forecast(2).mean == pytest.approx([13, 16])


def test_the_regression_start_is_the_fitted_line_at_time_zero():
    slope, level = np.polyfit(np.arange(1, len(HURON) + 1), HURON, 1)
    fit = numeric.fit_double_smoothing(HURON, 0.8, start="regression")
    assert fit.coefficients[0] == pytest.approx([level, slope])
    assert fit.n == len(HURON)


def test_the_level_and_the_slope_follow_from_the_two_smoothed_series():
    fit = numeric.fit_double_smoothing(HURON, 0.8, start="regression")
    once, twice = fit.smoothed.T
    assert fit.level == pytest.approx(2 * once - twice)
    assert fit.slope == pytest.approx((once - twice) / 4)
    other = numeric.fit_double_smoothing(HURON, 0.8, start="regression", through="smoothed")
    assert other.fitted == pytest.approx(fit.fitted, rel=1e-12)


def test_the_standard_errors_grow_as_c_l_over_c_1():
    fit = numeric.fit_double_smoothing(HURON, 0.5)
    # At w = 1/2, c_l² = 1 + (4/27)(17/4 + 5l/2 + l²/2): 56/27, then 72/27.
    rms = np.sqrt(np.nanmean(fit.residuals**2))
    assert fit.forecast(2).se == pytest.approx([rms, rms * (72 / 56) ** 0.5])
