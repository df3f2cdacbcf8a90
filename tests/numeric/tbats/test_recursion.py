"""The recursion that users run, on symbols: each test holds for all values of the parameters."""

import numpy as np
import pytest
import sympy

from refts.numeric.tbats.recursion import Coefficients, run

NAMES = "alpha beta phi g1 g2 ar ma c s level slope x:8 u:5"
_, alpha, beta, phi, g1, g2, ar, ma, c, s, level, slope, *rest = sympy.ring(NAMES, sympy.ZZ)
X, SEASONS = rest[:8], rest[8:]


def objects(*values):
    array = np.empty(len(values), dtype=object)
    for i, value in enumerate(values):
        array[i] = value
    return array


def bats(alpha, beta, phi, periods, gamma, ar=(), ma=()):
    none = objects()
    return Coefficients(
        alpha, beta, phi, False, periods, gamma, none, none, none, objects(*ar), objects(*ma)
    )


def forecasts(model, x, seed, ahead=0):
    observed = [True] * len(x) + [False] * ahead
    return list(run.py_func(objects(*x, *[0] * ahead), observed, objects(*seed), model)[0])


def weights(model, states, count):
    """c_1, c_2, ...: the forecasts that follow a single error of 1."""
    return forecasts(model, [1], [0] * states, count)[1:]


def test_bats_with_one_season_is_additive_holt_winters():
    a, b, season, expected = level, slope, SEASONS[:2], []
    for t, x in enumerate(X[:6]):
        expected.append(a + b + season[t])
        new = alpha * (x - season[t]) + (1 - alpha) * (a + b)
        a, b = new, beta * (new - a) + (1 - beta) * b
        season.append(g1 * (x - a) + (1 - g1) * season[t])
    expected += [a + h * b + season[6 + (h - 1) % 2] for h in (1, 2, 3)]

    model = bats(alpha, alpha * beta, 1, [2], [g1 * (1 - alpha)])
    assert forecasts(model, X[:6], [level, slope, *SEASONS[:2]], ahead=3) == expected


def test_bats_with_two_seasons_and_ar1_errors_is_taylors_method():
    a, b, short, long, error, expected = level, slope, SEASONS[:2], SEASONS[2:], 0, []
    for t, x in enumerate(X[:6]):
        plain = a + b + short[t] + long[t]
        expected.append(plain + ar * error)
        error = x - plain
        new = alpha * (x - short[t] - long[t]) + (1 - alpha) * (a + b)
        a, b = new, beta * (new - a) + (1 - beta) * b
        short.append(g1 * (x - a - long[t]) + (1 - g1) * short[t])
        long.append(g2 * (x - a - short[t]) + (1 - g2) * long[t])
    expected.append(a + b + short[6] + long[6] + ar * error)
    taylors_second = a + 2 * b + short[7] + long[7] + ar**2 * error

    model = bats(alpha, alpha * beta, 1, [2, 3], [g1 * (1 - alpha), g2 * (1 - alpha)], [ar])
    *one_step, second = forecasts(model, X[:6], [level, slope, *SEASONS], ahead=2)
    assert one_step == expected
    # Further ahead, BATS also passes the expected error on to the level and the slope.
    assert second - taylors_second == alpha * (1 + beta) * ar * error


def test_the_weights_of_a_damped_trend_hold_beta():
    expected = [
        alpha + beta * sum(phi**i for i in range(1, j + 1)) + (g1 if j % 3 == 0 else 0)
        for j in range(1, 8)
    ]
    assert weights(bats(alpha, beta, phi, [3], [g1]), 5, 7) == expected


def test_a_harmonic_has_the_weight_gamma1_cos_plus_gamma2_sin():
    none = objects()
    model = Coefficients(0, 0, 1, True, [1], [g1], [g2], [c], [s], none, none)
    cos, sin = (sympy.Symbol(name) for name in "cs")
    for j, weight in enumerate(weights(model, 4, 6)):
        turned = sympy.expand((cos + sympy.I * sin) ** j)  # cos jλ + i sin jλ
        real, imaginary = turned.coeff(sympy.I, 0), turned.coeff(sympy.I)
        assert weight.as_expr() == sympy.expand(g1.as_expr() * real + g2.as_expr() * imaginary)


@pytest.mark.parametrize("gain", [0, alpha])
def test_arma_errors_add_their_psi_weights_and_feed_the_level(gain):
    psi = [1] + [(ar + ma) * ar**j for j in range(5)]
    expected = [psi[j] + gain * sum(psi[:j]) for j in range(1, 6)]
    assert weights(bats(gain, 0, 1, [], [], [ar], [ma]), 2, 5) == expected


def test_a_second_moving_average_term_acts_two_steps_later():
    assert weights(bats(0, 0, 1, [], [], ma=[ma, c]), 2, 4) == [ma, c, 0, 0]


def test_the_parts_are_the_level_and_slope_that_each_forecast_used():
    model = bats(alpha, beta, phi, [], [])
    _, parts = run.py_func(objects(*X[:2]), [True, True], objects(level, slope), model)
    error = X[0] - level - phi * slope
    assert list(parts[0]) == [level, slope]
    assert list(parts[1]) == [level + phi * slope + alpha * error, phi * slope + beta * error]
