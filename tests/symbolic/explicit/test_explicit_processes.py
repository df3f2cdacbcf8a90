import pytest
import sympy
from sympy import Rational

from refts.symbolic.catalogue import model
from refts.symbolic.derivation import UndecidedError, UndefinedError
from refts.symbolic.symbols import h, sigma, subscripted, symbol, t


@pytest.mark.parametrize(
    "text",
    [
        "X_t = Y_t if t even; Y_t + 1 if t odd; Y_t stationary",
        "X_t = Y_t if t even; X_t = Y_t + 1 if t odd; Y_t is stationary",
        r"X_t = \begin{cases} Y_t & \text{si } t \text{ est pair} \\ Y_t + 1 & \text{sinon}"
        r" \end{cases}, Y_t stationnaire",
    ],
)
def test_a_mean_that_alternates_breaks_stationarity_but_not_the_autocovariance(text):
    found, mu = model(text), symbol("mu_Y")
    assert (found.mean(2), found.mean(3)) == (mu, mu + 1)
    assert found.acvf("h") == found.derive("gamma_Y(-h)").value == subscripted("gamma_Y", abs(h))
    assert found.stationary() == sympy.false


@pytest.mark.parametrize(
    "text", ["X_t = Z_1 + Z_2 + … + Z_t", "X_n = sum_{i=1}^n Z_i", "X_t = X_{t-1} + Z_t, X_0 = 0"]
)
def test_a_cumulative_sum_has_a_covariance_that_grows_with_time(text):
    walk = model(text)
    assert walk.Cov("X_{t+h}", "X_t") == t * sigma**2
    assert walk.Cov("X_s", "X_t") == sympy.Min(symbol("s"), t) * sigma**2
    assert (walk.Cov("X_3", "Z_3"), walk.Cov("X_3", "Z_4")) == (sigma**2, 0)
    assert walk.stationary() == sympy.false
    with pytest.raises(UndefinedError, match="depends on the time"):
        walk.acvf(1)


def test_two_laws_with_equal_moments_are_stationary_but_not_strictly():
    found = model("X_t ~ Exp(1) if t even; N(1,1) if t odd")
    assert (found.mean(), found.acvf(0), found.acvf(1)) == (1, 1, 0)
    assert found.stationary() and not found.strictly_stationary()
    assert model("X_t ~ Exp(2)").strictly_stationary()
    assert not model("X_t ~ Exp(1) if t even; N(1,2) if t odd").stationary()


def test_a_sinusoid_with_uncorrelated_amplitudes_is_stationary():
    found = model("X_t = Z_1 cos(c t) + Z_2 sin(c t)")
    assert found.stationary()
    assert found.acvf("h") == sigma**2 * sympy.cos(symbol("c") * h)
    assert not model("X_t = Z_t cos(t) + Z_{t-1} sin(t)").stationary()


def test_an_ar1_from_a_fixed_start_has_a_variance_that_builds_up():
    found = model("X_t = 1 + 0.5 X_{t-1} + Z_t; X_0 = 4", sigma2=1)
    assert [found.mean().subs(t, n) for n in (1, 2)] == [3, Rational(5, 2)]
    assert [found.Var("X_t").subs(t, n) for n in (1, 2, 3)] == [1, Rational(5, 4), Rational(21, 16)]
    assert found.Cov("X_{t+h}", "X_t").subs({t: 2, h: 1}) == Rational(5, 8)


def test_a_random_walk_plus_noise_differences_to_an_ma1():
    found = model("X_t = Y_t + W_t; Y_t = Y_{t-1} + Z_t; Z_t ~ WN(0, 3); W_t ~ WN(0, 2)")
    assert [found.Cov("ΔX_t", f"ΔX_{{t-{lag}}}") for lag in (0, 1, 2)] == [7, -2, 0]
    assert not found.stationary()


def test_a_series_is_correlated_with_the_noise_that_drives_it():
    found = model("X_t = Y_t + (-1)^t Z_t; Y_t = 0.5 Y_{t-1} + Z_t", sigma2=1)
    assert (found.Var("X_2"), found.Var("X_3")) == (Rational(13, 3), Rational(1, 3))


def test_a_product_of_noises_needs_their_independence():
    product = model("X_t = Z_t Z_{t-1}; Z_t ~ IID(0, 3)")
    assert (product.mean(), product.acvf(0), product.acvf(1)) == (0, 9, 0)
    with pytest.raises(UndecidedError, match="independent"):
        model("X_t = Z_t Z_{t-1}").acvf(0)


def test_a_seasonal_difference_removes_a_season():
    found = model("X_t = a + b t + cos(pi t/2) + Z_t")
    assert not found.stationary()
    assert sympy.expand(found.E("Δ_4 X_t")) == 4 * symbol("b")


def test_a_moving_average_of_any_width():
    found = model("X_t = 1/(2q+1) sum_{j=-q}^q Z_{t-j}", sigma2=1).acvf("h").subs(symbol("q"), 2)
    assert [25 * found.subs(h, lag) for lag in range(7)] == [5, 4, 3, 2, 1, 0, 0]
