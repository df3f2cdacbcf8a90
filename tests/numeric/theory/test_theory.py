"""Properties of a process, against closed forms and exact rational arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from pytest import approx

from refts import numeric
from refts.messages import InputError
from refts.numeric.theory.autocovariance import ar_acvf, filtered_acvf
from refts.numeric.theory.partials import to_partials


def power(root, times):
    return -np.poly([root] * times)[1:]


def exact_acvf(phi, theta, nlags):
    """Solve γ(h) − Σ φ_j γ(h − j) = Σ θ_j ψ_{j−h} in rationals, for a causal model."""
    phi, theta = ([sympy.Rational(Fraction(c)) for c in side] for side in (phi, [1, *theta]))
    psi = []
    for j, value in enumerate(theta):
        psi.append(value + sum(c * psi[j - i] for i, c in enumerate(phi[:j], 1)))
    system = sympy.eye(nlags + 1)
    for h in range(nlags + 1):
        for j, c in enumerate(phi, 1):
            system[h, abs(h - j)] -= c
    right = [sum(a * b for a, b in zip(theta[h:], psi, strict=False)) for h in range(nlags + 1)]
    return [float(value) for value in system.LUsolve(sympy.Matrix(right))]


@pytest.mark.parametrize(
    ("phi", "theta"),
    [
        (power(0.95, 6), []),
        (power(0.99, 5), [0.3]),
        (power(-0.999, 3), [0.999, 0.1]),
        ([1 - 1e-12], []),
        ([1 - 1e-9], [-1 + 2e-9]),
        ([1.9, -0.999999], [0.5]),
        ([0, 0, 0, 0.9999], [0.4, 0, 0, -0.9]),
    ],
)
def test_autocovariances_are_exact_near_the_unit_circle(phi, theta):
    assert numeric.arma_acvf(phi, theta, 8) == approx(exact_acvf(phi, theta, 8), rel=1e-13, abs=0)


def test_the_recursion_on_symbols_gives_the_arma_1_1_formulas():
    phi, theta = sympy.symbols("phi theta")
    gamma = ar_acvf.py_func(to_partials.py_func(np.array([phi])), 2, sympy.Integer(1))
    found = filtered_acvf.py_func(gamma, np.array([theta])) * (1 - phi**2)
    wanted = [1 + 2 * phi * theta + theta**2, (phi + theta) * (1 + phi * theta)]
    assert [sympy.cancel(difference) for difference in found - wanted] == [0, 0]


def test_a_non_causal_ar_has_the_autocovariances_of_its_stationary_solution():
    assert numeric.arma_acvf([2], [], 3, sigma2=3) == approx([1, 1 / 2, 1 / 4, 1 / 8], rel=1e-15)


def test_roots_on_both_sides_of_the_circle_give_the_integral_of_the_spectrum():
    phi, theta = -np.poly([0.5, -1.25, 1 + 1j, 1 - 1j])[1:], [0.2, 1.7]
    density = numeric.arma_spectrum(phi, theta, np.arange(1024) * 2 * np.pi / 1024)
    assert numeric.arma_acvf(phi, theta, 6) == approx(2 * np.pi * np.fft.ifft(density).real[:7])


@pytest.mark.parametrize("phi", [[1], [0.5, -1], [0.3, 0.7], power(1, 4), [0] * 11 + [1]])
def test_a_unit_root_has_no_autocovariances(phi):
    with pytest.raises(InputError, match="unit circle"):
        numeric.arma_acvf(phi, [], 3)


def test_the_pacf_of_an_ma_1():
    theta, h = 0.8, np.arange(1, 7)
    wanted = -((-theta) ** h) * (1 - theta**2) / (1 - theta ** (2 * h + 2))
    assert numeric.arma_pacf([], [theta], 6)[1:] == approx(wanted)


def test_the_spectrum_includes_one_over_two_pi():
    assert round(numeric.arma_spectrum([0.5], [], [0])[0], 3) == 0.637


def test_psi_and_pi_of_an_arma_1_1():
    assert numeric.psi_weights([0.5], [0.4], 4) == approx([1, 0.9, 0.45, 0.225])
    assert numeric.pi_weights([0.5], [0.4], 4) == approx([1, -0.9, 0.36, -0.144])


@pytest.mark.parametrize("d", range(1, 6))
def test_the_psi_weights_of_differences_are_binomial(d):
    wanted = [int(sympy.binomial(j + d - 1, j)) for j in range(6)]
    assert numeric.psi_weights(power(1, d), [], 6) == approx(wanted)


def test_weights_on_the_past_need_roots_outside_the_circle():
    for phi in ([2], -np.poly([1, 1.005])[1:]):
        with pytest.raises(InputError, match="not causal"):
            numeric.psi_weights(phi, [], 3)
    with pytest.raises(InputError, match="not invertible"):
        numeric.pi_weights([], [2], 3)


def test_a_common_factor_cancels():
    assert numeric.psi_weights([3], [-10 / 3, 1], 3) == approx([1, -1 / 3, 0])
    form = numeric.canonical_form([3], [-10 / 3, 1])
    assert (len(form.phi), *form.theta, form.sigma2) == approx((0, -1 / 3, 1))


def test_the_canonical_form_reflects_roots_and_rescales_the_noise():
    form = numeric.canonical_form([2], [3], sigma2=4)
    assert (*form.phi, *form.theta, form.sigma2) == approx((1 / 2, 1 / 3, 9))


def test_bartletts_formula_for_an_ma_1():
    rho = 0.4
    variances = numeric.bartlett_covariance([1, rho], 2).diagonal()
    assert variances == approx([1 - 3 * rho**2 + 4 * rho**4, 1 + 2 * rho**2])


def test_a_seed_fixes_the_path():
    first, again, other = (numeric.simulate_arma([0.5], [0.3], 5, seed=s) for s in (1, 1, 2))
    assert (first == again).all() and (first != other).all()
