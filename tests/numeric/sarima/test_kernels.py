"""The small kernels of a SARIMA fit, against their definitions."""

import numpy as np
import pytest

from refts.numeric.sarima.likelihood import cost
from refts.numeric.sarima.model import multiply
from refts.numeric.theory.partials import is_causal


def test_seasonal_and_ordinary_factors_multiply_as_polynomials():
    product = np.convolve([1, -2, -3], [1, 0, 0, 0, -5, 0, 0, 0, -7])
    assert list(multiply(np.array([2.0, 3]), np.array([5.0, 7]), 4, -1)) == list(-product[1:])


def test_the_cost_survives_a_product_of_variances_past_the_largest_float():
    n, variances = 100, np.full(100, 1e6)
    expected = n / 2 * np.log(np.mean(1 / variances)) + np.log(variances).sum() / 2
    assert cost(np.ones((1, n)), variances, np.zeros((1, 1))) == pytest.approx(expected, abs=1e-9)


def test_a_variance_below_that_of_the_noise_has_no_likelihood():
    assert cost(np.ones((1, 2)), np.array([1, 0.1]), np.zeros((1, 1))) == np.inf


@pytest.mark.parametrize("phi", [1.0, -1.0])
def test_a_root_on_the_unit_circle_is_not_causal(phi):
    assert not is_causal(np.array([phi]))
