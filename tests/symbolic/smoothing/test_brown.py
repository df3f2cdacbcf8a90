"""Discounted least squares, against direct fits in fractions and against published formulas."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational

from refts.symbolic.catalogue import model
from refts.symbolic.derivation import UndefinedError
from refts.symbolic.symbols import h, j, series, sigma, symbol, t

w, n = symbol("w"), symbol("n")
DATA = [3, 5, 4, 8, 9, 7]


def same(found, expected):
    return sympy.cancel(sympy.expand(found - expected)) == 0


def weighted_fit(values, discount, degree):
    """Solve the weighted regression of the values on (t - n)^k, by the textbook formula."""
    count = len(values)
    design = Matrix(count, degree + 1, lambda r, c: (r + 1 - count) ** c)
    weights = sympy.diag(*(discount ** (count - 1 - r) for r in range(count)))
    return list((design.T * weights * design).solve(design.T * weights * Matrix(values)))


def long_fit_weights(discount, degree, count=400):
    """Return the weights of X_t, X_{t-1}, ... in each coefficient, in floats."""
    lags = np.arange(count, dtype=float)
    root = discount ** (lags / 2)
    return np.linalg.pinv(np.vander(-lags, degree + 1, increasing=True) * root[:, None]) * root


@pytest.mark.parametrize("degree", [0, 1, 2, 3])
def test_the_exact_start_gives_the_weighted_regression(degree):
    fitted = model(f"smoothing of degree {degree}, w = 0.7, start = exact", data=DATA)
    expected = weighted_fit(DATA, Rational(7, 10), degree)
    assert [fitted.coefficient(k, 6) for k in range(degree + 1)] == expected
    assert fitted.forecast(3) == sum(c * 3**k for k, c in enumerate(expected))


def test_the_exact_fit_for_a_general_n_is_the_regression_at_each_n():
    general = model("double smoothing, start = exact").weight("j", "slope(n)")
    for lag in range(5):
        impulse = [int(i == 4 - lag) for i in range(5)]
        expected = weighted_fit(impulse, Rational(2, 3), 1)[1]
        assert general.subs({n: 5, j: lag, w: Rational(2, 3)}) == expected


def test_finite_simple_smoothing_has_the_normalised_weights_and_their_variance():
    finite = model("simple smoothing, start = exact", ["j < n"])
    assert same(finite.weight("j", "level(n)"), (1 - w) * w**j / (1 - w**n))
    direct = sum(w ** (2 * k) for k in range(4)) / sum(w**k for k in range(4)) ** 2
    assert same(finite.Var("level(n)").subs(n, 4), sigma**2 * direct)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_the_limit_is_that_of_long_regressions(degree):
    # 0.6^400 is far below rounding, and the cubic design loses about seven digits.
    limit, weights = model(f"smoothing of degree {degree}, w = 0.6"), long_fit_weights(0.6, degree)
    for k in range(degree + 1):
        found = limit.weight("j", f"coefficient({k}, t)")
        values = [float(found.subs(j, lag)) for lag in range(8)]
        assert values == pytest.approx(weights[k, :8], abs=1e-9)
        assert float(limit.gain(k)) == pytest.approx(weights[k, 0], abs=1e-9)
    in_forecast = 4.0 ** np.arange(degree + 1) @ weights
    assert float(limit.variance_factor(4)) == pytest.approx(1 + in_forecast @ in_forecast, rel=1e-9)


def test_the_updates_continue_the_fit_of_a_series_whose_past_is_a_polynomial():
    # The default start is the parabola through 3, 5, 4. Prolong it backwards, and fit directly.
    parabola = np.polyfit([1, 2, 3], DATA[:3], 2)
    values = np.r_[np.polyval(parabola, np.arange(-393, 1)), DATA]
    expected = long_fit_weights(0.5, 2) @ values[::-1]
    smoothed = model("smoothing of degree 2, w = 1/2", data=DATA)
    assert [float(smoothed.coefficient(k)) for k in range(3)] == pytest.approx(expected, abs=1e-8)


def test_simple_smoothing_by_hand():
    level, errors = Fraction(3), []
    for value in DATA[1:]:
        errors.append(value - level)
        level = Fraction(1, 5) * value + Fraction(4, 5) * level
    smoothed = model("simple smoothing", ["w = 0.8"], data=DATA)
    assert smoothed.level(6) == smoothed.forecast(2) == smoothed.smoothed(1, "n") == level
    assert smoothed.sse() == sum(e**2 for e in errors)
    assert smoothed.mse() == sum(e**2 for e in errors) / 5
    assert smoothed.error(1, 1) == smoothed.derive("e_2").value == 2


def test_double_smoothing_by_hand_from_given_smoothings():
    first, second = Fraction(2), Fraction(1)
    for value in DATA:
        first = (value + 3 * first) / 4
        second = (first + 3 * second) / 4
    text = "double smoothing, w = 3/4, smoothed(1, 0) = 2, smoothed(2, 0) = 1"
    smoothed = model(text, data=DATA)
    assert (smoothed.smoothed(1), smoothed.smoothed(2)) == (first, second)
    assert smoothed.forecast(2) == 2 * first - second + 2 * (first - second) / 3


def test_the_regression_start_is_the_line_at_time_zero_and_not_at_time_n():
    """Misprint 15: a regression on z_{n-j} gives the level at n, which is no start value."""
    started = model("double smoothing, w = 0.8, start = regression", data=DATA)
    level_at_n, slope = weighted_fit(DATA, 1, 1)
    assert started.slope(0) == slope
    assert started.level(0) == level_at_n - 6 * slope != level_at_n
    line = model("double smoothing, w = 0.8, start = regression", data=[12, 14, 16, 18])
    assert (line.level(0), line.sse()) == (10, 0)
    misprinted = model("double smoothing, w = 0.8, level(0) = 18, slope(0) = 2", data=[12, 14, 16])
    assert misprinted.error(1, 0) == -8


def test_the_start_is_forgotten_sooner_when_the_discount_is_small():
    """Misprint 9: the weight of the start value is w^n, which grows with w."""
    start = symbol("s")
    level = model("simple smoothing, level(0) = s").level(5)
    assert sympy.expand(level.diff(start)) == w**5


def test_a_level_at_a_known_time_is_written_in_the_observations():
    x = series("X")
    level = model("simple smoothing, start = first").level(3)
    assert same(level, (1 - w) * x[3] + w * (1 - w) * x[2] + w**2 * x[1])


def test_the_published_moments_of_double_smoothing():
    double = model("double smoothing")
    assert same(double.Var("smoothed(1, t)"), sigma**2 * (1 - w) / (1 + w))
    assert same(double.Var("smoothed(2, t)"), sigma**2 * (1 - w) * (1 + w**2) / (1 + w) ** 3)
    both = double.Cov("smoothed(1, t)", "smoothed(2, t)")
    assert same(both, sigma**2 * (1 - w) / (1 + w) ** 2)
    coefficients = [1 + 4 * w + 5 * w**2, 2 * (1 - w) * (1 + 3 * w), 2 * (1 - w) ** 2]
    scaled = [(1 - w) / (1 + w) ** 3 * a for a in coefficients]
    assert all(same(double.variance_coefficient(k), a) for k, a in enumerate(scaled))
    factor = 1 + sum(a * h**k for k, a in enumerate(scaled))
    assert same(double.variance_factor("h"), factor)
    assert same(double.Var("X_{t+h} - forecast(h, t)"), sigma**2 * factor)


@pytest.mark.parametrize("lag", [-3, -1, 0, 1, 2])
def test_covariances_at_any_lag_are_sums_of_products_of_weights(lag):
    level, slope = long_fit_weights(0.6, 1)
    double = model("double smoothing, w = 0.6", sigma2=4)
    late, early = (level, slope) if lag >= 0 else (slope, level)
    expected = 4 * late[abs(lag) :] @ early[: len(early) - abs(lag)]
    assert float(double.Cov("level(t+k)", "slope(t)").subs(symbol("k"), lag)) == pytest.approx(
        expected
    )
    expected = 4 * slope[-lag] if lag <= 0 else 0
    assert float(double.Cov(f"X_{{t+({lag})}}", "slope(t)")) == pytest.approx(expected)
    correlation = level @ slope / np.sqrt((level @ level) * (slope @ slope))
    general = model("double smoothing").Corr("level(t)", "slope(t)")
    assert float(general.subs(w, 0.6)) == pytest.approx(correlation)


def test_the_fit_is_unbiased_and_a_smoothing_lags_behind_a_line():
    double, a, b = model("double smoothing"), symbol("a"), symbol("b")
    assert same(double.E("forecast(h, t)"), a + b * (t + h))
    assert same(double.E("smoothed(2, t)"), a + b * t - 2 * b * w / (1 - w))
    assert same(model("simple smoothing").E("(X_{t+1} - level(t))^2"), 2 * sigma**2 / (1 + w))


def test_a_start_at_zero_adds_its_bias_to_the_mean_squared_error():
    found = model("simple smoothing, start = zero").mse().subs(t, 2)
    variance = sigma**2 * (1 + (1 - w) ** 2 * (1 + w**2))
    assert same(found, variance + (symbol("a") * w**2) ** 2)


def test_double_smoothing_is_a_holt_method_and_an_arima_model():
    double = model("double smoothing")
    assert (double.holt_alpha(), double.holt_beta()) == (1 - w**2, (1 - w) / (1 + w))
    brown = model("double smoothing, w = 0.6", data=DATA)
    assert model("Holt, alpha = 0.64, beta = 0.25", data=DATA).forecast(3) == brown.forecast(3)
    assert str(double.order()) == "ARIMA(0,2,2)"
    assert str(double.arima()) == "X_t = 2 X_{t-1} - X_{t-2} + e_t - 2 w e_{t-1} + w^2 e_{t-2}"


@pytest.mark.parametrize(
    ("text", "ask"),
    [
        ("simple smoothing", "slope(t)"),
        ("double smoothing", "season(t)"),
        ("double smoothing", "smoothed(0, t)"),
        ("double smoothing, start = exact", "level(1)"),
        ("double smoothing, start = first", "level(1)"),
        ("simple smoothing", "sse"),
        ("simple smoothing", "holt_alpha"),
    ],
)
def test_what_does_not_exist_is_refused(text, ask):
    with pytest.raises(UndefinedError):
        model(text).derive(ask)
