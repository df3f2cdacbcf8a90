from fractions import Fraction

import pytest

from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.equality.switches import period_of, switches_in


def zeros(text, letter="x", **point):
    switches = [switch for node in tree.walk(read(text)) for switch in switches_in(node)]
    return sorted({z for s in switches for z in s.zeros(letter, point, is_integer=letter == "h")})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3x > 1", [Fraction(1, 3)]),
        ("-2 < x < 5000", [-2, 5000]),
        ("|x| < 7/3", [Fraction(-7, 3), 0, Fraction(7, 3)]),
        ("x = ±3", [-3, 3]),
        ("x in {2, 5}", [2, 5]),
        ("x in {2, 3, ...}", [2, 3]),
        ("x in R", []),
        ("x - x < 1", []),
        ("x^2 < 4", [-2, 2]),
        ("x^2 > 9/64", [Fraction(-3, 8), Fraction(3, 8)]),
        ("x^3 < 1/64", [Fraction(1, 4)]),
        ("x^3 < 448^3", [448]),
        ("1/x > 1/2", [0, 2]),
        ("min(x, 3, 2x)", [0, Fraction(3, 2), 3]),
        ("max(x, 3)", [3]),
        ("binomial(x, 3)", [3]),
        ("sum(j, j=4..x)", [4]),
        ("(x - 3)^(1/3)", [3]),
        ("(x - 3)^0.5", [3]),
        ("(x - 3)^2 + (x - 4)^(-2)", []),
        ("0^(x - 3)", [3]),
        ("exp(x - 3)", []),
        ("mod(x, 5) = 1", [0]),
    ],
)
def test_a_formula_changes_form_where_what_it_compares_is_equal(text, expected):
    assert zeros(text) == expected


@pytest.mark.parametrize(
    "function",
    ["abs", "sign", "sqrt", "log", "acos", "asin", "atan", "arg", "factorial", "floor", "ceil"],
)
def test_a_function_with_a_kink_changes_form_where_its_argument_vanishes(function):
    assert zeros(f"{function}(x - 3)") == [3]


def test_a_curved_boundary_is_found_by_bisection():
    assert zeros("x^2 < 2") == pytest.approx([-(2**0.5), 2**0.5], rel=1e-15)


def test_a_boundary_moves_with_the_other_letters():
    assert zeros("x + y < 1", y=Fraction(1, 4)) == [Fraction(3, 4)]


def test_a_curved_boundary_between_lags_is_given_by_the_lag_above_it():
    assert zeros("h^2 < 50", "h") == [-7, 8]
    assert zeros("h^2 < 129^2", "h") == [-129, 129]


def test_only_a_comparison_makes_its_zero_a_case_apart():
    assert [switch.compared for switch in switches_in(read("x < 1"))] == [True]
    assert [switch.compared for switch in switches_in(read("|x|"))] == [False]


def test_a_constant_is_no_variable_of_a_switch():
    assert [switch.variables for switch in switches_in(read("x < pi y"))] == [{"x", "y"}]
    assert not list(switches_in(read("3 < pi")))


@pytest.mark.parametrize("text", ["mod(h, 12)", "floor(h/12)", "ceil((h - 0)/12)", "floor(0.1 h)"])
def test_the_bound_on_a_period_is_near_the_period(text):
    assert 12 <= period_of(read(text)) <= 20


def test_only_remainders_and_integer_parts_have_a_period():
    assert period_of(read("sqrt(12 h)")) == period_of(read("12 h")) == 0


def test_a_period_is_bounded_by_the_largest_number_in_it():
    assert period_of(read("mod(h + 1, 30)")) >= 30
    assert period_of(read("floor(h)")) > 0
