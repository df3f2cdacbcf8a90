"""The quadratic model on which the descent steps."""

import numpy as np
import pytest
from pytest import approx

from refts.numeric.smoothing.least_squares import _renew_model, sum_of_squares

RANDOM = np.random.default_rng(0)
JACOBIAN, ERRORS = RANDOM.normal(size=(7, 3)), RANDOM.normal(size=7)
CURVATURE = np.array([[4.0, 1, 0], [1, 3, -1], [0, -1, 2]])
MOVED = np.array([0.1, -0.2, 0.3])


def renewed(change, gained, moved=MOVED):
    """Return the curvature after a step over which the gradient has changed so."""
    curvature, gradient = CURVATURE.copy(), JACOBIAN.T @ ERRORS - change
    _renew_model(curvature, gradient, JACOBIAN, ERRORS, moved, gained)
    assert gradient == approx(JACOBIAN.T @ ERRORS)
    return curvature


@pytest.mark.parametrize("size", [1, 0.01])
def test_after_a_slow_step_the_curvature_is_the_bfgs_update(size):
    change = size * np.array([0.5, -0.1, 0.9])
    # The textbook's update of the inverse, a formula apart from that of the curvature.
    across = np.eye(3) - np.outer(MOVED, change) / (MOVED @ change)
    inverse = across @ np.linalg.inv(CURVATURE) @ across.T
    inverse += np.outer(MOVED, MOVED) / (MOVED @ change)
    assert np.linalg.inv(renewed(change, gained=0.001)) == approx(inverse)


@pytest.mark.parametrize(
    ("change", "gained", "moved"),
    [
        (CURVATURE @ MOVED, 0.5, MOVED),
        (-CURVATURE @ MOVED, 0.001, MOVED),
        (1e-6 * CURVATURE @ MOVED, 0.001, MOVED),
        (np.zeros(3), 0.0, np.zeros(3)),
    ],
    ids=["a fast step", "curving down", "nearly flat", "no step"],
)
def test_otherwise_the_curvature_is_that_of_gauss_and_newton(change, gained, moved):
    assert renewed(change, gained, moved) == approx(JACOBIAN.T @ JACOBIAN)


def test_an_undefined_error_makes_the_sum_of_squares_infinite():
    assert sum_of_squares(np.array([3.0, -4.0])) == 25
    assert sum_of_squares(np.array([3.0, np.nan])) == np.inf
