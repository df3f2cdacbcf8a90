"""The parts of the estimation, each against a slower and plainer way to compute the same thing."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from refts import numeric
from refts.numeric.tbats.recursion import run
from refts.numeric.tbats.seeds import Seeds
from refts.numeric.tbats.stability import Stability
from refts.numeric.tbats.structure import Structure

FULL = {"trend": True, "damped": True, "p": 2, "q": 1}
STRUCTURES = [
    Structure((4, 6), None, **FULL),
    Structure((4, 7.5), (2, 3), **FULL),
    Structure((3, 6), (1, 2)),
]


def values_of(structure):
    named = {"alpha": 0.4, "beta": 0.05, "phi": 0.9, "ar1": 0.9, "ar2": -0.5, "ma1": 0.7}
    named |= structure.idle
    return np.array([named.get(name, 0.01 * i) for i, name in enumerate(structure.names)])


@pytest.mark.parametrize("structure", STRUCTURES)
def test_one_convolution_gives_the_effect_of_every_seed(structure):
    observed, model = np.ones(40, bool), structure.coefficients(values_of(structure))
    seeds = Seeds(structure, observed)
    one_by_one = [run(np.zeros(40), observed, seed.copy(), model)[0] for seed in seeds.basis.T]
    assert_allclose(seeds.columns(model), np.transpose(one_by_one), atol=1e-12)


@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_gradients_of_the_constraints_are_their_slopes(structure):
    stability, values, step = Stability(structure), values_of(structure), 1e-6
    constraints, gradients = stability(values)
    for i, name in enumerate(structure.names):
        if name not in structure.idle:
            move = step * np.eye(len(values))[i]
            above, below = (np.sort(stability(values + sign * move)[0]) for sign in (1, -1))
            slopes = (above - below) / (2 * step)
            assert_allclose(gradients[np.argsort(constraints), i], slopes, atol=1e-6)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("alpha", [0.4, 2.1])
def test_the_largest_constraint_is_the_rate_at_which_an_impulse_grows(structure, alpha):
    values, n = values_of(structure), 1000
    values[0] = alpha
    impulse = np.eye(1, n)[0]
    errors = Seeds(structure, np.ones(n, bool)).errors(impulse, structure.coefficients(values))
    rate = np.log(np.abs(errors[950:]).max() / np.abs(errors[450:500]).max()) / 500
    # The peaks of an oscillation are read to within a factor of about 2, and ln 2/500 is 0.0014.
    assert Stability(structure)(values)[0].max() == pytest.approx(rate, abs=0.002)


def test_no_seed_and_no_parameter_does_better_than_the_estimates():
    x = numeric.dataset("UKDriverDeaths").values[:72]
    options = {"harmonics": [2], "trend": False, "arma": (1, 0), "box_cox": 0}
    still = {"gamma1_1": 0, "gamma2_1": 0}
    fit = numeric.fit_tbats(x, [12], fixed=still, **options)

    def deviance(point):
        fixed = still | {"alpha": abs(point[0]), "ar1": point[1]}
        return -2 * numeric.fit_tbats(x, [12], fixed=fixed, initial=point[2:], **options).loglik

    start = [fit.params["alpha"], fit.params["ar1"], *fit.initial]
    assert deviance(start) == pytest.approx(-2 * fit.loglik, abs=1e-8)
    assert minimize(deviance, start, options={"maxiter": 15}).fun > -2 * fit.loglik - 0.01
