"""Estimates from autocovariances, against Brockwell and Davis's Lake Huron and dense algebra."""

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy.linalg import toeplitz

from refts import numeric
from refts.messages import InputError
from refts.numeric.estimation.durbin_levinson import levinson

LAKE = numeric.dataset("LakeHuron")


def test_yule_walker_on_lake_huron():
    estimate = numeric.yule_walker(LAKE, 2)
    assert estimate.phi.round(4).tolist() == [1.0538, -0.2668]
    assert (round(estimate.sigma2, 4), round(estimate.corrected_sigma2, 4)) == (0.4920, 0.5075)
    assert round(numeric.yule_walker(LAKE, 2, divisor="n-h").phi[0], 4) == 1.0803


def test_the_yule_walker_covariance_is_rs_without_its_correction():
    covariance = numeric.yule_walker(LAKE, 2).covariance
    assert covariance[0] * 98 / 95 == approx([0.009777300728, -0.008133846083])


def test_the_innovations_estimate_on_lake_huron():
    estimate = numeric.innovations_estimate(LAKE, 1, 1)
    assert (round(estimate.phi[0], 4), round(estimate.theta[0], 4)) == (0.7234, 0.3596)


def test_durbin_levinson_solves_the_normal_equations():
    gamma = numeric.acvf(LAKE, 6)
    predictor, phi = numeric.durbin_levinson(gamma), np.linalg.solve(toeplitz(gamma[:6]), gamma[1:])
    assert predictor.phi == approx(phi)
    assert predictor.variances[-1] == approx(gamma[0] - phi @ gamma[1:])


def test_durbin_levinson_on_symbols_gives_the_pacf_of_an_ma_1():
    theta = sympy.Symbol("theta")
    partials = levinson.py_func(np.array([1 + theta**2, theta, 0, 0]))[1]
    for h, found in enumerate(partials, 1):
        assert (
            sympy.cancel(found + (-theta) ** h * (1 - theta**2) / (1 - theta ** (2 * h + 2))) == 0
        )


def test_the_innovations_algorithm_is_a_cholesky_factorisation():
    gamma = numeric.acvf(LAKE, 5)
    table, root = numeric.innovations(gamma), np.linalg.cholesky(toeplitz(gamma))
    assert table.variances == approx(root.diagonal() ** 2)
    assert table.theta[5] == approx((root[5] / root.diagonal())[::-1])


@pytest.mark.parametrize(("p", "q"), [(1, 1), (2, 0), (2, 1), (1, 2)])
def test_the_method_of_moments_matches_the_first_autocovariances(p, q):
    model = numeric.method_of_moments(LAKE, p, q)
    gamma = numeric.arma_acvf(model.phi, model.theta, p + q, model.sigma2)
    assert gamma == approx(numeric.acvf(LAKE, p + q))


def test_no_ma_1_has_an_autocorrelation_above_one_half():
    with pytest.raises(InputError, match="No invertible MA"):
        numeric.method_of_moments(LAKE, 0, 1)


def test_an_estimate_that_is_not_invertible_says_so():
    assert "invertible" in str(numeric.innovations_estimate(LAKE, 0, 1).warnings[0])


@pytest.mark.parametrize("method", [numeric.durbin_levinson, numeric.innovations])
def test_impossible_autocovariances_are_refused(method):
    with pytest.raises(InputError, match="up to lag 2 are not positive definite"):
        method([1, 0.9, 0])
