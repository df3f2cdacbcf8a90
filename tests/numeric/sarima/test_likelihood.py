"""The filters against the definitions: a dense covariance matrix, and conditioning on it."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal

from refts import numeric
from refts.numeric.estimation.innovations import innovations_table
from refts.numeric.sarima.kalman import kalman
from refts.numeric.sarima.model import multiply
from refts.numeric.sarima.prediction import conditional_errors, exact_errors

X = np.random.default_rng(5).normal(size=40)
MODELS = [
    ((2, 0, 1), None, {"ar1": 0.9, "ar2": -0.8, "ma1": 0.5}),
    ((0, 0, 2), None, {"ma1": -2, "ma2": 1}),
    ((1, 0, 1), None, {"ar1": 0.999, "ma1": 2.5}),
    ((1, 0, 1), (1, 0, 2, 4), {"ar1": -0.5, "ma1": 0.3, "sar1": 0.8, "sma1": -0.4, "sma2": 0.2}),
    ((0, 0, 0), (0, 0, 1, 12), {"sma1": -0.9}),
]


@pytest.mark.parametrize("gaps", [[], [0, 7, 8, 39]])
@pytest.mark.parametrize(("order", "seasonal", "fixed"), MODELS)
def test_likelihood_and_forecasts_are_those_of_the_gaussian_vector(order, seasonal, fixed, gaps):
    seen = np.setdiff1d(np.arange(40), gaps)
    x = np.where(np.isin(np.arange(40), seen), X, np.nan)
    fit = numeric.fit_sarima(x, order, seasonal, mean=False, fixed=fixed)
    gamma = toeplitz(numeric.arma_acvf(fit.phi, fit.theta, 44, fit.sigma2))
    past, across = gamma[np.ix_(seen, seen)], gamma[40:, seen]
    assert fit.loglik == approx(multivariate_normal(cov=past).logpdf(X[seen]), rel=1e-9)
    assert X[seen] @ np.linalg.solve(past, X[seen]) == approx(len(seen))
    weights, ahead = np.linalg.solve(past, across.T).T, fit.forecast(5)
    assert ahead.mean == approx(weights @ X[seen], abs=1e-8)
    assert ahead.se**2 == approx((gamma[40:, 40:] - weights @ across.T).diagonal())


def test_gaps_at_either_end_leave_a_differenced_fit_unchanged():
    x, model = np.cumsum(X), ((1, 1, 0), (0, 1, 1, 4))
    plain = numeric.fit_sarima(x, *model)
    padded = numeric.fit_sarima(np.pad(x, 2, constant_values=np.nan), *model)
    assert (padded.loglik, padded.n) == (approx(plain.loglik), plain.n)
    # Each search stops within 10⁻⁸ of the maximum, hence within 10⁻⁴ of the estimates.
    assert padded.residuals[2:-2] == approx(plain.residuals, abs=1e-4, nan_ok=True)
    assert padded.forecast(1).upper == approx(plain.forecast(3).upper[2:], abs=1e-4)


def test_the_errors_are_the_innovations_for_every_arma_1_1():
    field, phi, theta, *x = sympy.field("phi theta x1 x2 x3", sympy.QQ)
    errors, variances = exact_errors.py_func(np.array([x]), np.array([phi]), np.array([theta]), 0)
    lag_1 = (phi + theta) * (1 + phi * theta)
    gamma = np.array([1 + 2 * phi * theta + theta**2, lag_1, phi * lag_1]) / (1 - phi**2)
    table, wanted = innovations_table.py_func(gamma)
    assert variances.tolist() == wanted.tolist()
    assert [field(table[t, : t + 1] @ errors[0, t::-1]) for t in range(3)] == x


def test_conditional_errors_on_symbols():
    phi, theta, a, b, c = sympy.symbols("phi theta a b c")
    errors = conditional_errors.py_func(np.array([[a, b, c]]), np.array([phi]), np.array([theta]))
    assert errors.tolist() == [[b - phi * a, c - phi * b - theta * (b - phi * a)]]


def test_the_seasonal_factors_multiply_out():
    phi, first, second = sympy.symbols("phi Phi1 Phi2")
    product = multiply.py_func(np.array([phi]), np.array([first, second]), 3, -1)
    assert product.tolist() == [phi, 0, first, -phi * first, 0, second, -phi * second]


def test_the_kalman_filter_on_fractions_steps_over_a_gap_in_a_random_walk():
    one = np.array([Fraction(1), Fraction(0)])
    x, seen = np.array([[Fraction(5), None, Fraction(8), None]]), np.array([1, 0, 1, 0], bool)
    predictions, variances = kalman.py_func(
        x, seen, one, one, np.outer(one, one), np.outer(one, one), 1
    )
    assert (predictions[0, 1:].tolist(), variances.tolist()) == ([5, 5, 8], [0, 1, 2, 1])
