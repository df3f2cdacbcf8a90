"""The set exercises of the Box–Jenkins course, against answers worked out on paper."""

import pytest
import sympy
from sympy import Rational

from refts.symbolic.catalogue import model
from refts.symbolic.derivation import UndefinedError
from refts.symbolic.symbols import h, sigma, symbol

phi, theta = symbol("phi"), symbol("theta")


def test_an_ma1_is_stationary_for_every_coefficient():
    ma = model("X_t = Z_t + theta Z_{t-1}", ["h in Z"])
    gamma = ma.acvf("h")
    assert ma.stationary() == sympy.true
    assert [gamma.subs(h, lag) / sigma**2 for lag in range(-2, 3)] == [
        0,
        theta,
        1 + theta**2,
        theta,
        0,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "MA(q)",
        r"X_t = \sum_{j=0}^q \theta_j Z_{t-j}",
        "X_t = Z_t + θ_1 Z_{t-1} + … + θ_q Z_{t-q}",
    ],
)
def test_the_autocovariance_of_an_ma_q_is_a_sum_of_products(text):
    gamma = model(text, ["h in Z"]).acvf("h").subs(symbol("q"), 3)
    weights = [1, *(symbol(f"theta_{k}") for k in (1, 2, 3))]
    for lag in range(-5, 6):
        expected = sum(a * b for a, b in zip(weights, weights[abs(lag) :], strict=False))
        found = gamma.subs(h, lag).doit().subs(symbol("theta_0"), 1)
        assert sympy.expand(found - sigma**2 * expected) == 0


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("|phi| < 1", sigma**2 * phi ** abs(h) / (1 - phi**2)),
        ("|phi| > 1", sigma**2 * phi ** -abs(h) / (phi**2 - 1)),
    ],
)
def test_the_autocovariance_of_an_ar1_on_both_sides_of_one(case, expected):
    found = model("X_t = phi X_{t-1} + Z_t", [case, "h in Z"]).derive("acvf(h)")
    assert found.valid_if == sympy.true
    assert all(sympy.cancel((found.value - expected).subs(h, lag)) == 0 for lag in range(-3, 4))


def test_an_explosive_ar1_is_a_sum_over_the_future_noise():
    ar = model("X_t = phi X_{t-1} + Z_t", ["|phi| > 1"])
    assert [ar.psi(k) for k in (-2, -1, 0, 1)] == [-(phi**-2), -1 / phi, 0, 0]


def test_the_autocorrelations_of_an_ma1_stop_after_lag_one():
    ma = model("X_t = Z_t - 0.8 Z_{t-1}")
    assert [ma.acf(lag) for lag in range(4)] == [1, Rational(-20, 41), 0, 0]


def test_complex_roots_give_a_real_damped_cosine():
    rho = model("X_t - 0.9X_{t-1} + 0.8X_{t-2} = Z_t").acf("h")
    assert rho.has(sympy.cos) and not rho.has(sympy.I)
    # ρ(1) = 0.9/1.8, then ρ(h) = 0.9 ρ(h-1) - 0.8 ρ(h-2).
    assert [float(rho.subs(h, lag)) for lag in range(4)] == pytest.approx([1, 0.5, -0.35, -0.715])


@pytest.mark.parametrize(
    ("text", "stationary", "causal", "invertible"),
    [
        ("X_t + 0.2X_{t-1} - 0.48X_{t-2} = Z_t", True, True, True),
        ("X_t + 1.9X_{t-1} + 0.88X_{t-2} = Z_t + 0.2Z_{t-1} + 0.7Z_{t-2}", True, False, True),
        ("X_t + 0.6X_{t-2} = Z_t + 1.2Z_{t-1}", True, True, False),
        ("X_t + 0.01X_{t-2} = Z_t", True, True, True),
        ("X_t - 0.5X_{t-1} + X_{t-2} = Z_t", False, False, True),
    ],
)
def test_the_five_equations(text, stationary, causal, invertible):
    found = model(text)
    verdicts = (found.stationary(), found.causal(), found.invertible())
    assert tuple(map(bool, verdicts)) == (stationary, causal, invertible)


def test_a_root_just_inside_the_circle_is_found_exactly():
    found = model("X_t + 1.9X_{t-1} + 0.88X_{t-2} = Z_t + 0.2Z_{t-1} + 0.7Z_{t-2}").ar_roots()
    assert set(found.values) == {Rational(-5, 4), Rational(-10, 11)}


def test_roots_on_the_circle_have_modulus_exactly_one_and_leave_no_autocovariance():
    found = model("X_t - 0.5X_{t-1} + X_{t-2} = Z_t")
    assert found.ar_moduli().values == (1, 1)
    for ask in ("acvf(1)", "mean", "canonical", "solution"):
        with pytest.raises(UndefinedError, match="on the unit circle"):
            found.derive(ask)


def test_a_common_factor_cancels_before_causality_is_judged():
    found = model(r"X_t - 3X_{t-1} = Z_t - \frac{10}{3}Z_{t-1} + Z_{t-2}")
    assert found.stationary() and found.causal() and found.invertible()
    assert found.ar_roots().values == (Rational(1, 3),)
    assert str(found.solution()) == str(found.minimal()) == "X_t = Z_t - (1/3) Z_{t-1}"


def test_bartlett_for_an_ma1():
    rho = theta / (1 + theta**2)
    ma = model("X_t = Z_t + theta Z_{t-1}")
    assert sympy.cancel(ma.bartlett(1) - (1 - 3 * rho**2 + 4 * rho**4)) == 0
    assert sympy.cancel(ma.bartlett(3) - (1 + 2 * rho**2)) == 0


def test_the_triangle_of_an_ar2():
    a, b = symbol("phi_1"), symbol("phi_2")
    assert model("AR(2)").causal() == (a + b < 1) & (b - a < 1) & (abs(b) < 1)
