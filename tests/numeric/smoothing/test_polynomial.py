import numpy as np
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.smoothing.polynomial import error_variance, polynomial_updates


@pytest.mark.parametrize("degree", range(4))
def test_the_errors_are_the_differences_divided_by_a_power_of_one_minus_w_b(degree):
    # Brown's smoothing is (1 − wB)^(d+1) e_t = (1 − B)^(d+1) x_t.
    ring, w, *x = sp.ring(["w", *(f"x{t}" for t in range(degree + 3))], sp.ZZ)
    rows = polynomial_updates.py_func(np.array(x, object), w, np.full(degree + 1, ring.zero))
    errors = [value - sum(row) for value, row in zip(x, rows, strict=False)]
    terms = [(int(sp.binomial(degree + 1, j)) * (-1) ** j, j) for j in range(degree + 2)]
    assert sum(c * (w**j * errors[-1 - j] - x[-1 - j]) for c, j in terms) == 0


@pytest.mark.parametrize("degree", range(5))
def test_the_forecast_is_that_of_the_weighted_polynomial_fit_once_the_start_is_forgotten(degree):
    x = np.random.default_rng(0).normal(size=300).cumsum()
    ages = np.arange(300)[::-1]
    fitted = np.polyfit(-ages, x, degree, w=0.7 ** (ages / 2))
    forecast = numeric.fit_polynomial_smoothing(x, degree, 0.7).forecast(4).mean
    assert forecast == pytest.approx(np.polyval(fitted, [1, 2, 3, 4]), rel=1e-9)


def test_each_smoothed_series_smooths_the_one_before():
    x = numeric.dataset("lh").values
    smoothed = numeric.fit_polynomial_smoothing(x, 2, 0.6, start="regression").smoothed
    sources = np.column_stack([x, smoothed[:, :2]])
    assert smoothed[1:] == pytest.approx(0.4 * sources[1:] + 0.6 * smoothed[:-1])


def test_c_l_squared_is_the_formula_of_the_course_without_its_stray_variance():
    w, h = sp.symbols("w h")
    bracket = 1 + 4 * w + 5 * w**2 + 2 * (1 - w) * (1 + 3 * w) * h + 2 * (1 - w) ** 2 * h**2
    assert sp.cancel(error_variance(w, h, 1) - 1 - (1 - w) / (1 + w) ** 3 * bracket) == 0
    assert sp.cancel(error_variance(w, h, 0) - 2 / (1 + w)) == 0


@pytest.mark.parametrize("degree", range(4))
def test_c_l_squared_agrees_with_a_simulation(degree):
    n, times = 200_000, np.arange(200_000)
    x = 5 + 0.01 * times * (degree > 0) + np.random.default_rng(1).normal(size=n)
    rows = numeric.fit_polynomial_smoothing(x, degree, 0.7).coefficients[-n + 200 :]
    for h, factor in enumerate(numeric.smoothing_variance_factors(0.7, 4, degree), 1):
        forecasts = rows[:-h] @ [float(sp.binomial(h + k - 1, k)) for k in range(degree + 1)]
        # The mean square of 200,000 correlated errors has a relative error of about 0.4%.
        assert np.mean((x[200 + h :] - forecasts) ** 2) == pytest.approx(factor, rel=0.015)


def test_a_line_that_is_started_exactly_is_followed_without_error():
    rows = polynomial_updates(np.array([12.0, 14.0]), 0.5, np.array([10.0, 2.0]))
    assert rows.tolist() == [[10, 2], [12, 2], [14, 2]]
