from fractions import Fraction

import pytest

from refts.notation.reader import read
from refts.symbolic.equality.agreement import agreement
from refts.symbolic.equality.arithmetic import NoValueError
from refts.symbolic.equality.evaluation import value_at
from refts.symbolic.equality.linear import same_equation, written_out

AR = "X_t = 3 + 0.5 X_{t-1} + Z_t"
CAUSAL = "X_t = sum(0.5^j Z_{t-j}, j=0..inf)"
INVERTED = "X_t = sum(0.5^j X_{t-j}, j=1..inf) + Z_t"


def same(equation, key, *assumed):
    return same_equation(read(equation), read(key), [read(text) for text in assumed])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(1 - B)^2 X_t", "X_t - 2 X_{t-1} + X_{t-2}"),
        ("1 + 1/2 + 1/2^2 + 1/2^3 + ...", "2"),
        ("1 + sum(j/2^j, j=1..inf)", "3"),
        ("1 + 1/2 + 1/2^2 + 1/2^3 + ... if h = 1, 2, ...; 0 otherwise", "2 * 1_{h > 0}"),
    ],
)
def test_operators_are_applied_and_series_are_summed(text, expected):
    assert agreement(written_out(read(text)), read(expected)).equal is True


def test_a_geometric_series_has_its_sum_only_where_it_converges():
    total = written_out(read("sum(w^j, j=0..inf)"))
    assert value_at(total, {"w": Fraction(-1, 2)}) == Fraction(2, 3)
    for w in (-1, Fraction(3, 2)):
        with pytest.raises(NoValueError):
            value_at(total, {"w": w})


def test_a_series_with_no_closed_form_is_left_as_it_is():
    series = read("sum(1/j^3, j=1..inf)")
    assert written_out(series) == series


@pytest.mark.parametrize(
    ("equation", "key", "expected"),
    [
        ("(1 - 0.5B) X_t = 3 + Z_t", AR, True),
        ("2 X_{t+1} - X_t = 6 + 2 Z_{t+1}", AR, True),
        ("X_t - 6 = 0.5 (X_{t-1} - 6) + W_t", AR, True),
        ("X_t = 6 + sum(0.5^j Z_{t-j}, j=0..inf)", AR, True),
        ("X_t = 3 + sum(0.5^j Z_{t-j}, j=0..inf)", AR, False),
        ("X_t = 0.5 X_{t-1} + Z_t", AR, False),
        ("X_t = 3 + 0.5 X_{t-1} + Z_{t-1}", AR, False),
        ("X_t = 3 + 0.5 X_{t-1}", AR, False),
        ("X_t = 3 + 0.5 X_{t-1} + Z_t + W_t", AR, False),
        ("Y_t = 3 + 0.5 Y_{t-1} + Z_t", AR, False),
        ("X_t = X_t + Z_t", AR, False),
        ("X_t = U_t + V_t", "X_t = Y_t + Z_t", False),
        ("(1 - B)(1 - 0.5B) X_t = (1 - B) Z_t", "(1 - 0.5B) X_t = Z_t", False),
        ("X_t = (sin(a)^2 + cos(a)^2) X_{t-1} + Z_t", "X_t = X_{t-1} + Z_t", True),
        ("X_t = Z_t + 0.5 Z_{t-1} + 0.5^2 Z_{t-2} + ...", CAUSAL, True),
        ("2 X_{t+1} = sum(2 * 0.5^j Z_{t+1-j}, j=0..inf)", CAUSAL, True),
        ("X_t = 0.5 X_{t-1} + Z_t", CAUSAL, False),
        ("X_t = 0.25 X_{t-2} + 0.5 Z_{t-1} + Z_t + 0 sum(0.5^j Z_{t-j}, j=0..inf)", CAUSAL, False),
        ("sum((-0.5)^j X_{t-j}, j=0..inf) = sum(0.25^j Z_{t-2j}, j=0..inf)", CAUSAL, False),
        ("X_t = sum(2^j Z_{t-j}, j=0..inf)", "X_t = 2 X_{t-1} + Z_t", False),
        ("X_t = 3 + 0.5 X_{t-1} + Z_t = Z_t + 3 + 0.5 B X_t", AR, True),
        ("X_t = 3 + 0.5 X_{t-1} + Z_t = Z_t", AR, None),
        ("X_t - sum(0.5^j X_{t-j}, j=1..inf) = Z_t", INVERTED, True),
        ("X_t - sum(0.4^j X_{t-j}, j=1..inf) = Z_t", INVERTED, False),
        ("X_t - X_{t-1} = Z_t - 0.5 Z_{t-1}", INVERTED, False),
        ("X_t = 2 Z_t = Z_t", AR, False),
        ("X_t = factorial(a) X_{t-1} + Z_t", "X_t = X_{t-1} + Z_t", None),
    ],
)
def test_an_equation_may_be_rearranged_but_not_changed(equation, key, expected):
    assert same(equation, key) is expected


def test_a_series_solves_an_equation_only_where_it_converges():
    case = "X_t = sum(phi^j Z_{t-j}, j=0..inf)", "X_t = phi X_{t-1} + Z_t"
    assert same(*case, "|phi| < 1") is True
    assert same(*case) is False


def test_the_constant_is_scaled_with_the_rest():
    assert same("6 X_t = 18 + 3 X_{t-1} + 6 Z_t", AR) is True
    assert same("6 X_t = 2 + 3 X_{t-1} + 6 Z_t", AR) is False
