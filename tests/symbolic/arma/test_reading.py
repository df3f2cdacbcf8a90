import pytest
import sympy
from sympy import Rational

from refts.messages import InputError
from refts.symbolic.catalogue import model
from refts.symbolic.derivation import UndecidedError, UndefinedError
from refts.symbolic.lag.polynomials import mirrored, normalised, weights
from refts.symbolic.symbols import series, sigma, symbol, t

a, b, phi = map(symbol, ("a", "b", "phi"))


@pytest.mark.parametrize(
    "text",
    [
        "X_t = 1 + 0.5 X_{t-1} + Z_t + 0.4 Z_{t-1}",
        "X_t - Z_t - 1 = 0,4 Z_{t-1} + X_{t-1}/2, t in Z",
        r"Y_n - 2 = \frac12 (Y_{n-1} - 2) + \varepsilon_n + .4 \varepsilon_{n-1}",
        "(1 - 0.5L)(X_t - 2) = (1 + 0.4L) a_t",
        "X_t = 2 + (1 + 0.4B)/(1 - 0.5B) Z_t",
        "2 X_{t+1} = 2 + X_t + 2 Z_{t+1} + 0.8 Z_t",
        "X_t = 2 + Z_t + 0.9 sum_{j=1}^infinity 0.5^(j-1) Z_{t-j}",
        "X_t = 2 + Y_t; Y_t = 0.5 Y_{t-1} + Z_t + 0.4 Z_{t-1}",
        "U_t = 0.5 U_{t-1} + Z_t, X_t = 2 + U_t + 0.4 U_{t-1}",
        "X_t = 0.5 X_{t-1} + Z_t + 0.4 Z_{t-1} where Z_t ~ N(5/7, 1)",
        "X_t = c + phi X_{t-1} + Z_t + theta Z_{t-1}, c = 1, phi = 0.5, theta = 0.4",
    ],
)
def test_every_spelling_gives_one_equation(text):
    equation = model(text).equation
    assert weights(equation.ar) == [1, Rational(-1, 2)]
    assert weights(equation.ma) == [1, Rational(2, 5)]
    assert (equation.constant, equation.delay) == (1, 0)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("X_t = 0.5 X_{t-1} + Z_t", ["AR(1)", "ARMA(1,0)", "ARIMA(1,0,0)"]),
        ("X_t + 0.6X_{t-2} = Z_t + 1.2Z_{t-1}", ["ARMA(2,1)", "ARIMA(2,0,1)"]),
        ("X_t = 1.5 X_{t-1} - 0.5 X_{t-2} + Z_t", ["ARIMA(1,1,0)"]),
        ("(1-B)X_t = c + (1 + θ_1 B + θ_2 B^2)/(1 - φ_1 B - φ_3 B^3) Z_t", ["ARIMA(3,1,2)"]),
        ("∇∇_12 X_t = c + (1 + θ B)/(1 - Φ B^12) Z_t", ["SARIMA(0,1,1)(1,1,0)_12"]),
        ("X_t = Z_t + 0.5 Z_{t-12}", ["SARIMA(0,0,0)(0,0,1)_12", "MA(12)"]),
        ("X_t = a + b t + Y_t; Y_t = 0.5 Y_{t-1} + Z_t + 0.2 Z_{t-1}", ["ARIMA(1,1,2)"]),
        ("Y_t = ΔX_t; X_t = a + b t + Z_t", ["MA(1)"]),
    ],
)
def test_the_orders_of_an_equation(text, names):
    found = model(text).derive("order")
    assert [str(name) for name in (found.value, *found.also)][: len(names)] == names


@pytest.mark.parametrize(
    "name", ["AR(2)", "MA(3)", "ARIMA(1,2,1)", "SARIMA(0,1,1)(0,1,1)_12", "SARIMA(1,0,1)(2,1,0)_4"]
)
def test_orders_come_back_from_their_equation(name):
    assert str(model(str(model(name).expanded())).order()) == name


@pytest.mark.parametrize(
    "text", ["AR(p)", "(1 - φ_1 B - … - φ_p B^p) X_t = Z_t", "X_t = Z_t + sum_{i=1}^p φ_i X_{t-i}"]
)
def test_a_model_of_general_order_waits_for_its_orders(text):
    general = model(text, ["causal"])
    with pytest.raises(UndecidedError, match="p = 2"):
        general.acf(1)
    found = general.at(p=2).derive("acf(1)")
    assert found.valid_if == sympy.true
    assert sympy.cancel(found.value - symbol("phi_1") / (1 - symbol("phi_2"))) == 0


def test_yule_walker_in_reverse_gives_the_parameters():
    found = model("AR(2)", ["rho(1) = 0.5", "rho(2) = 0.2", "gamma(0) = 2"])
    # φ_2 = (0.2 - 0.25)/0.75, φ_1 = 0.5 (1 - φ_2), σ² = γ(0)(1 - φ_1 ρ(1) - φ_2 ρ(2)).
    assert found.yule_walker() == (Rational(8, 15), Rational(-1, 15))
    assert found.innovation_variance() == Rational(112, 75)


def test_invertibility_chooses_between_the_two_ma1_of_one_autocorrelation():
    assert model("MA(1)", ["rho(1) = 0.4", "invertible"]).psi(1) == Rational(1, 2)
    with pytest.raises(InputError, match="No values satisfy"):
        model("MA(1)", ["rho(1) = 0.6"])


def test_assumptions_give_values_and_what_they_leave_open_is_reported():
    text = "X_t = phi X_{t-1} + Z_t"
    assert model(text, ["phi = 0.5"], sigma2=3).acvf(0) == 4
    assert model(text, ["phi = 0.5", "sigma^2 = 3"]).acvf(0) == 4
    assert model(text).assuming(["phi = 2"]).acvf(0) == sigma**2 / 3
    assert model(text).derive("acvf(0)").valid_if == (abs(phi) < 1)
    assert model(text, ["0 < phi < 1"]).derive("acvf(0)").valid_if == sympy.true


def test_a_trend_leaves_the_autocovariance_and_differences_away():
    trend = model("X_t = a + b t + Z_t")
    verdict = trend.derive("stationary")
    assert (verdict.value, verdict.valid_if) == (sympy.false, sympy.Ne(b, 0))
    assert (trend.mean(), trend.acvf(0)) == (a + b * t, sigma**2)
    assert (trend.E("ΔX_t"), trend.Corr("ΔX_t", "ΔX_{t-1}")) == (b, Rational(-1, 2))


def test_a_random_walk_has_no_variance_but_its_differences_do():
    walk = model("X_t = 2 + X_{t-1} + Z_t")
    for ask in ("acvf(1)", "Var(X_t)", "E(X_t)", "spectrum(1)", "pacf(1)"):
        with pytest.raises(UndefinedError, match="unit circle"):
            walk.derive(ask)
    assert (walk.Var("X_t - X_{t-3}"), walk.E("X_t - X_{t-3}")) == (3 * sigma**2, 6)
    assert walk.forecast("h") == series("X")[symbol("T")] + 2 * symbol("h")
    assert walk.forecast_variance("h") == symbol("h") * sigma**2


def test_an_update_gives_the_forecast_from_the_longer_data():
    text = "(1 - 0.2B)(1 - B) X_t = 1 + (1 + 0.5B) Z_t"
    before, after = model(text, data=[1, 2.5, 4]), model(text, data=[1, 2.5, 4, 5])
    assert before.forecast_update(3, 5) == after.forecast(2)
    assert after.forecast(2, 3) == before.forecast(2)
    # The differences less their mean 5/4 are 1/4, 1/4, so Z is 1/4, then 3/40.
    assert before.forecast(1) == 4 + 1 + Rational(3, 10) + Rational(3, 80)


def test_the_mean_square_of_the_forecast_error_is_the_forecast_variance():
    found = model("X_t = 1 + 0.5 X_{t-1} + Z_t + 0.4 Z_{t-1}")
    assert found.E("(X_{T+2} - forecast(2))^2") == Rational(181, 100) * sigma**2


def test_the_corner_of_zeros_starts_past_both_orders():
    table = model("(1 - 0.5B + 0.2B^2) X_t = (1 + 0.4B) Z_t").corner_table()
    zeros = {(i + 1, j + 1) for i in range(4) for j in range(4) if table[i, j] == 0}
    assert zeros == {(i, j) for i in (2, 3, 4) for j in (3, 4)}


def test_a_delayed_or_an_advanced_noise_decides_causality_and_invertibility():
    late, early = model("X_t = Z_{t-1}"), model("X_t = Z_{t+1} + 0.5 Z_t")
    assert late.causal() and not late.invertible() and late.psi(1) == 1
    assert early.invertible() and not early.causal() and early.psi(-1) == 1


def test_a_repeated_lag_is_pointed_out():
    (note,) = model("X_t = 0.5 X_{t-1} + 0.2 X_{t-1} + Z_t").notes
    assert "X_{t-1} appears more than once" in str(note)
    assert model("X_t = 0.5 X_{t-1} + 0.2 X_{t-2} + Z_t").notes == ()


def test_an_altered_model_leaves_the_original_as_it_was():
    right = model("X_t = 0.5 X_{t-1} + Z_t")
    assert right.psi(1) == Rational(1, 2)
    mistaken = right.altered(ar=normalised(mirrored(right.equation.ar)))
    assert not mistaken.causal() and mistaken.psi(1) == 0
    assert right.causal()


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("hello", "Write an equation"),
        ("X_t = X_{t-1}", "no noise"),
        ("X_t = X_t + Z_t", "cancels"),
        ("X_t = X_{t-1}^2 + Z_t", "must be linear"),
        ("X_t = X_{t-1000000} + Z_t", "go up to"),
        ("X_t = X_{t-0.5} + Z_t", "whole numbers"),
        ("phi(B) X_t = Z_t", "Write out"),
        ("SARIMA(0,1,1)(0,1,1)", "period"),
        ("X_t = Z_1 + Z_3 + ... + Z_t", "dots"),
        ("X_t = Z_t if t even", "leave out"),
        ("X_t = Z_t; X_t = 2 Z_t", "Keep one"),
        ("X_t = Y_t + Z_t; Y_t = X_{t-1}", "circle"),
        ("X_t = Z_t; Z_t ~ Cauchy(0, 1)", "does not know"),
        ("X_t = Z_t; Z_t ~ N(0, -1)", "positive"),
    ],
)
def test_an_unusable_model_is_refused_with_the_reason(text, remedy):
    with pytest.raises(InputError, match=remedy):
        model(text)


@pytest.mark.parametrize(
    ("ask", "remedy"),
    [("acvf(1/2)", "whole number"), ("forecast(0)", "starts at 1"), ("acvf(10^6)", "go up to")],
)
def test_an_unusable_lag_is_refused(ask, remedy):
    with pytest.raises(InputError, match=remedy):
        model("X_t = 0.5 X_{t-1} + Z_t").derive(ask)
