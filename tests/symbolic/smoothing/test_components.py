"""Holt, Holt–Winters and ETS, against published tables, hand recursions and statsmodels."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from sympy import Rational

from refts.symbolic.catalogue import model
from refts.symbolic.derivation import UndecidedError, UndefinedError
from refts.symbolic.symbols import h, sigma, symbol, t

alpha, beta, gamma, phi, m = map(symbol, ("alpha", "beta", "gamma", "phi", "m"))
METHODS = list(product(["N", "A", "Ad", "M", "Md"], "NAM"))
DATA = [10, 14, 9, 12, 17, 11, 15]
POINT = {alpha: Rational(1, 2), beta: Rational(1, 5), gamma: Rational(3, 10), phi: Rational(4, 5)}


def number(expression, **states):
    values = {atom: states[atom.base.name] for atom in expression.atoms(sympy.Indexed)}
    return float(expression.xreplace(values).xreplace(POINT))


@pytest.mark.parametrize(("error", "method"), list(product("AM", METHODS)))
def test_the_state_space_forms_are_the_published_ones(error, method):
    """Hyndman, Koehler, Ord and Snyder (2008), tables 2.2 and 2.3, at one arbitrary point."""
    trend, season = method
    level, slope, index, noise = 7.0, 1.3, 1.7, 0.11
    damping = 0.8 if "d" in trend else 1
    growth = slope**damping if "M" in trend else damping * slope
    base = {"N": level, "A": level + growth, "M": level * growth}[trend[0]]
    mean = {"N": base, "A": base + index, "M": base * index}[season]
    shock = noise * mean if error == "M" else noise
    plain = shock / index if season == "M" else shock
    expected = {"X_t": mean + shock, "level(t)": base + 0.5 * plain}
    if trend != "N":
        expected["slope(t)"] = growth + 0.2 * (plain / level if "M" in trend else plain)
    if season != "N":
        expected["season(t)"] = index + 0.3 * (shock / base if season == "M" else shock)
    ets = model(f"ETS({error},{trend},{season})")
    states = {"level": level, "slope": slope, "season": index, "epsilon": noise}
    found = {ask: number(ets.derive(ask).value, **states) for ask in expected}
    assert found == pytest.approx(expected, rel=1e-12)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("trend", "season"), METHODS)
def test_the_fifteen_methods_run_as_statsmodels_does(trend, season):
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    kinds = {"N": None, "A": "add", "M": "mul"}
    data = DATA[:3] if trend == "Md" else DATA
    text = f"smoothing({trend},{season}), alpha = 0.5, level(0) = 11"
    known, constants = {"initial_level": 11}, {"smoothing_level": 0.5}
    if trend != "N":
        text += ", beta = 0.2, slope(0) = 1.1" + (", phi = 0.5" if "d" in trend else "")
        known["initial_trend"], constants["smoothing_trend"] = 1.1, 0.2
        constants |= {"damping_trend": 0.5} if "d" in trend else {}
    if season != "N":
        text += ", gamma = 0.3, season = [0.9, 1.3, 0.8]"
        known |= {"initial_seasonal": [0.9, 1.3, 0.8], "seasonal_periods": 3}
        constants["smoothing_seasonal"] = 0.3
    peer = ExponentialSmoothing(
        np.array(data, dtype=float),
        trend=kinds[trend[0]],
        damped_trend="d" in trend,
        seasonal=kinds[season],
        initialization_method="known",
        **known,
    ).fit(optimized=False, **constants)
    ours = model(text, data=data)
    last = {"level": peer.level[-1]}
    last |= {"slope": peer.trend[-1]} if trend != "N" else {}
    last |= {"season": peer.season[-1]} if season != "N" else {}
    assert {name: float(ours.derive(name).value) for name in last} == pytest.approx(last, rel=1e-10)
    # Its damped multiplicative forecasts are not those of its own states, and at multiples of the
    # period it takes a season that is one period too old.
    if trend == "Md":
        growth = number(model("smoothing(Md,N)").forecast("h").subs(h, 20), level=1, slope=1.1)
        assert growth == pytest.approx(1.1 ** sum(0.8**k for k in range(1, 21)))
    else:
        found = [float(ours.forecast(k)) for k in (1, 2, 4)]
        assert found == pytest.approx(peer.forecast(4)[[0, 1, 3]], rel=1e-10)


@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
def test_holt_winters_by_hand_from_the_first_periods(kind):
    remove = (lambda x, s: x - s) if kind == "additive" else (lambda x, s: x / s)
    level = Fraction(sum(DATA[:3]), 3)
    slope = (Fraction(sum(DATA[3:6]), 3) - level) / 3
    seasons = [remove(x, level) for x in DATA[:3]]
    for x in DATA[3:]:
        new = (remove(x, seasons[-3]) + level + slope) / 2
        level, slope = new, (new - level + 4 * slope) / 5
        seasons.append((3 * remove(x, level) + 7 * seasons[-3]) / 10)
    ours = model(f"Holt-Winters {kind}, alpha = 0.5, beta = 0.2, gamma = 0.3, m = 3", data=DATA)
    assert (ours.level(), ours.slope(), ours.season()) == (level, slope, seasons[-1])
    for k, index in zip(range(1, 8), seasons[-3:] * 3, strict=False):
        trend = level + k * slope
        expected = trend + index if kind == "additive" else trend * index
        assert ours.forecast(k) == ours.forecast("h").subs(h, k) == expected


def test_the_two_additive_parameterisations_differ_by_a_factor_on_gamma():
    shared = "alpha = 0.4, m = 3, "
    winters = model(f"Holt-Winters additive, {shared} beta = 0.5, gamma = 0.5", data=DATA)
    component = model(f"smoothing(A,A), {shared} beta = 0.5, gamma = 0.3", data=DATA)
    state_space = model(f"ETS(A,A,A), {shared} beta = 0.2, gamma = 0.3", data=DATA)
    assert winters.forecast(4) == component.forecast(4) == state_space.forecast(4)


def impulse_response(trend, season, period, count):
    """Run the additive state equations on the errors 1, 0, 0, ..."""
    a, b, g, damping = 0.5, 0.2 * (trend != "N"), 0.3 * (season != "N"), 0.8 if "d" in trend else 1
    level, slope, seasons, values = 0, 0, [0] * period, []
    for error in [1] + [0] * (count - 1):
        values.append(level + damping * slope + seasons[-period] + error)
        level, slope = level + damping * slope + a * error, damping * slope + b * error
        seasons.append(seasons[-period] + g * error)
    return np.array(values)


LINEAR = list(product(["N", "A", "Ad"], "NA"))


@pytest.mark.parametrize(("trend", "season"), LINEAR)
def test_forecast_variances_add_the_squares_of_the_impulse_response(trend, season):
    general = model(f"ETS(A,{trend},{season})")
    variance, weight = general.forecast_variance("h"), general.psi("h")
    for period in (2, 4):
        response = impulse_response(trend, season, period, 10)
        at = [{**POINT, m: period, sigma: 1, h: k} for k in range(11)]
        assert [float(weight.xreplace(p)) for p in at[:10]] == pytest.approx(response)
        found = [float(variance.xreplace(p)) for p in at[1:]]
        assert found == pytest.approx(np.cumsum(response**2))
    given = general.assuming(["m = 4"] if season == "A" else [])
    assert float(given.forecast_variance(10).xreplace(at[0])) == pytest.approx(found[-1])
    assert general.Var("X_{t+h} - forecast(h, t)") == variance


@pytest.mark.parametrize(
    ("trend", "season", "order"),
    [
        ("N", "N", "ARIMA(0,1,1)"),
        ("A", "N", "ARIMA(0,2,2)"),
        ("Ad", "N", "ARIMA(1,1,2)"),
        ("N", "A", "SARIMA(0,0,4)(0,1,0)_4"),
        ("A", "A", "SARIMA(0,1,5)(0,1,0)_4"),
        ("Ad", "A", "SARIMA(1,0,5)(0,1,0)_4"),
    ],
)
def test_the_arima_equivalent_has_the_same_impulse_response(trend, season, order):
    from refts.symbolic.translate import Scope, translate

    ets = model(f"ETS(A,{trend},{season})" + (", m = 4" if season == "A" else ""))
    assert str(ets.order()) == order
    equation = translate(ets.arima(), Scope(series=frozenset("Xe")))
    response = impulse_response(trend, season, 4, 12)
    for now in range(12):
        at = (equation.lhs - equation.rhs).xreplace({t: now, **POINT})
        values = {
            atom: response[when] * (atom.base.name == "X" or when == 0) if when >= 0 else 0
            for atom in at.atoms(sympy.Indexed)
            for when in atom.indices
        }
        assert float(at.xreplace(values)) == pytest.approx(0, abs=1e-12)


def test_a_slope_that_never_changes_still_needs_two_differences():
    assert str(model("ETS(A,A,N), beta = 0").order()) == "ARIMA(0,2,2)"


def test_differences_have_the_moments_of_their_moving_average():
    holt = model("ETS(A,A,N)")
    expected = sigma**2 * (1 + (alpha + beta - 2) ** 2 + (1 - alpha) ** 2)
    assert sympy.expand(holt.Var("(1 - B)^2 X_t") - expected) == 0
    assert model("ETS(A,Ad,N)").Var("slope(t)") == sigma**2 * beta**2 / (1 - phi**2)
    with pytest.raises(UndecidedError, match="not stationary"):
        holt.Var("X_t - X_{t-1}")


def test_multiplicative_errors_give_the_variance_of_the_exact_law():
    """For errors of ±0.1 with equal chances, every path can be listed."""
    values = []
    for noises in product([Fraction(1, 10), Fraction(-1, 10)], repeat=3):
        level, slope = Fraction(10), Fraction(2)
        for noise in noises:
            mean = level + slope
            level, slope = mean * (1 + noise / 2), slope + mean * noise / 5
        values.append(mean * (1 + noise))
    expected = sum(v**2 for v in values) / 8 - (sum(values) / 8) ** 2
    text = "ETS(M,A,N), alpha = 0.5, beta = 0.2, level(1) = 10, slope(1) = 2"
    assert model(text, sigma2="0.01", data=[10]).forecast_variance(3) == expected


def test_the_weights_of_holt_are_its_response_to_one_observation():
    text = "Holt, alpha = 0.5, beta = 0.2"
    impulse = model(f"{text}, level(0) = 0, slope(0) = 0", data=[1, 0, 0, 0])
    for lag in range(4):
        assert model(text).weight(lag, "forecast(2, t)") == impulse.forecast(2, lag + 1)


def test_the_damped_closed_form_says_that_it_needs_damping():
    assert model("damped Holt").derive("forecast(h)").valid_if == sympy.true
    loose = model("damped Holt", ["0 < phi <= 1"])
    assert loose.derive("forecast(h)").valid_if == sympy.Ne(phi, 1)
    assert loose.assuming(["phi = 1"]).forecast("h") == model("Holt").forecast("h")


def test_what_has_no_exact_form_is_said():
    with pytest.raises(UndecidedError):
        model("ETS(A,A,M)").forecast_variance(5)
    with pytest.raises(UndefinedError, match="no linear filter"):
        model("ETS(A,M,N)").arima()
    with pytest.raises(UndefinedError, match="period"):
        model("ETS(A,N,A)").arima()
    with pytest.raises(UndefinedError, match="positive"):
        model(
            "smoothing(M,N), alpha = 0.5, beta = 0.5, level(0) = 0, slope(0) = 1", data=[1]
        ).slope()


def test_an_exact_value_that_swells_is_given_up():
    text = "Holt-Winters multiplicative, alpha = 0.31, beta = 0.17, gamma = 0.29, m = 2"
    with pytest.raises(UndecidedError, match="too long"):
        model(text, data=DATA * 10).forecast(1)
    with pytest.raises(UndecidedError, match="too long"):
        model("smoothing(Md,N), alpha = 0.5, beta = 0.2, phi = 0.9", data=DATA * 2).forecast(1)
