import numpy as np
import pytest
from scipy.optimize import nnls

from refts.numeric.smoothing.walled_step import damped_step


@pytest.mark.parametrize("seed", range(10))
def test_the_step_meets_the_conditions_of_kuhn_and_tucker(seed):
    random = np.random.default_rng(seed)
    jacobian, rows = random.normal(size=(9, 4)), random.normal(size=(6, 4))
    curvature, gradient = jacobian.T @ jacobian, 9 * random.normal(size=4)
    slack = random.uniform(size=6)
    step, promised = damped_step(curvature, gradient, 0.0, rows, slack)
    room = rows @ step + slack
    assert room.min() > -1e-9
    touched = rows * (room < 1e-9)[:, np.newaxis]
    assert nnls(touched.T, gradient + curvature @ step)[1] < 1e-8
    assert promised == pytest.approx(-2 * gradient @ step - step @ curvature @ step)


def test_damping_raises_the_diagonal_in_proportion():
    curvature, gradient = np.array([[4.0, 1], [1, 2]]), np.array([1.0, -3])
    step, _ = damped_step(curvature, gradient, 0.5, np.zeros((0, 2)), np.zeros(0))
    assert step == pytest.approx(np.linalg.solve([[6, 1], [1, 3]], -gradient))


def test_a_coordinate_with_no_effect_stays_put():
    curvature, gradient = np.diag([2.0, 0]), np.array([-6.0, 0])
    step, _ = damped_step(curvature, gradient, 0.5, np.zeros((0, 2)), np.zeros(0))
    assert step == pytest.approx([2, 0])


def test_more_walls_may_meet_than_there_are_unknowns():
    # The three walls x ≥ 0, y ≥ 0 and x + y ≥ 0 meet at the start, and the slope leads outside.
    rows = np.array([[1.0, 1], [1, 0], [0, 1]])
    step, _ = damped_step(np.eye(2), np.array([1.0, 2]), 0.0, rows, np.zeros(3))
    assert step == pytest.approx([0, 0], abs=1e-9)
