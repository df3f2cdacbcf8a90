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
