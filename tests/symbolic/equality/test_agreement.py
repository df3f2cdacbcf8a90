from fractions import Fraction

import pytest

from refts.notation.reader import read
from refts.symbolic.equality.agreement import Outcome, agreement, proportional


def compared(formula, key, *assumed):
    return agreement(read(formula), read(key), [read(text) for text in assumed])


@pytest.mark.parametrize(
    "case",
    [
        ("(1 - x^2)/(1 - x)", "1 + x"),
        ("(1 - x^2)/(1 - x)", "1 + x if x <= 1; x + 1 otherwise"),
        ("sum(j, j=1..n)", "n (n + 1)/2"),
        ("|h|", "h"),
        ("1_{n > 0}", "1"),
        ("1_{T > 0} 1_{m > 0}", "1"),
        ("sqrt(sigma^2)", "sigma"),
        ("|sigma_X|", "sigma_X"),
        ("sqrt(x^2)", "x", "x > 0"),
        ("|x|", "x", "x > y", "y > 2"),
        ("|x| + |y|", "x - y", "x > 0 and y < 0"),
        ("|x| + |y|", "x - y", "x > 0, y < 0"),
        ("x", "1/3", "3x = 1"),
        ("x", "x", "y > 1 and y < 0"),
        ("(-1)^(2a)", "1", "a in Z"),
        ("(-1)^(2a)", "1", "a in N"),
        ("sum(1, j=1..q)", "q"),
        ("theta_h 1_{h = 0}", "1_{h = 0}", "theta_0 = 1"),
        ("sqrt(x y)", "sqrt(x) sqrt(y)"),
        ("2 log(|x|)", "2 log(x)"),
        ("x", "1/(1/x)"),
        ("x^2 < 1", "-1 < x < 1"),
        ("sqrt(-1 - x^2)", "i sqrt(1 + x^2)"),
    ],
    ids=" | ".join,
)
def test_formulas_that_agree_wherever_the_key_applies_are_equal(case):
    assert compared(*case).equal is True


@pytest.mark.parametrize(
    "case",
    [
        ("|x|", "x"),
        ("|x|", "-x"),
        ("sqrt(x^2)", "x"),
        ("|h|", "h", "h in Z"),
        ("1_{h > 0}", "1"),
        ("min(x, 5000)", "x"),
        ("max(x, -5000)", "x"),
        ("|10^(-3) x^3 - 10^5|", "10^5 - 10^(-3) x^3"),
        ("x <= 1/3", "x < 1/3"),
        ("x^2 <= 4", "x^2 < 4"),
        ("1_{0.501 < x < 0.502}", "0"),
        ("1_{x^2 > 2 and x^2 < 2.001}", "0"),
        ("1_{h = 0} 1_{x > 3}", "0"),
        ("1_{h = 1} 1_{x > 3}", "0"),
        ("1_{h > 50} 1_{x > 3}", "0"),
        ("x + y <= 1", "x + y < 1"),
        ("x + y < 1 and y - x < 1 and y > -1", "x + y < 1 and y - x < 1 and y > -1.01"),
        ("1_{x > 2} 1_{y < -2}", "0"),
        ("1_{h = 365}", "0"),
        ("1_{h = -365}", "0", "h in Z"),
        ("1_{h = k + 40}", "0"),
        ("1_{h^2 = 10000}", "0"),
        ("1_{mod(h, 52) = 37}", "0"),
        ("1_{mod(h, 365) = 0}", "1_{h = 0}"),
        ("floor(h/365)", "0"),
        ("h (h - 1)(h - 2)(h - 3)(h - 4)(h - 5)(h - 13)(h - 24)", "0"),
        ("(h - 50)(h - 51)(h - 52)(h - 53)", "0", "h >= 50"),
        ("(h + 50)(h + 51)(h + 52)(h + 53)", "0", "h <= -50"),
        ("h j k l m", "0"),
        ("x", "y", "x > 100", "y < -100"),
        ("x", "y", "|x - y| < 10^(-6)"),
        ("h", "0", "h < x"),
        ("phi^h", "1", "h <= q"),
        ("h (h - 1)(h - 2)(h - 3)(h - 4)", "0", "h <= q"),
        ("X_{t-1}", "X_t"),
        ("theta_h", "1", "theta_0 = 1"),
        ("yes", "1"),
        ("sqrt(-1 - x^2)", "1"),
        ("1", "sqrt(-1 - x^2)"),
        ("sqrt(-1 - x^2)", "-i sqrt(1 + x^2)"),
    ],
    ids=" | ".join,
)
def test_formulas_that_differ_in_one_corner_are_different(case):
    found = compared(*case)
    assert found.equal is False
    assert found.outcome is Outcome.DIFFERENT


@pytest.mark.parametrize(
    ("case", "where"),
    [
        (("h", "h^2"), {"h": 2}),
        (("0", "h^2", "h in Z"), {"h": 1}),
        (("x <= 1/3", "x < 1/3"), {"x": Fraction(1, 3)}),
    ],
)
def test_the_counterexample_is_the_simplest(case, where):
    assert compared(*case).where == where


@pytest.mark.parametrize(
    "case",
    [
        ("h^2/h", "h"),
        ("h^2/h + 1_{x > 1}", "h + 1_{x > 1}"),
        ("(1 if h > 0) ", "1"),
        ("x if x > 0", "x"),
        ("x if x > 1/3", "x", "x = 1/3"),
        ("1/0", "1"),
    ],
    ids=" | ".join,
)
def test_a_formula_with_no_value_at_a_lag_or_on_an_interval_is_different(case):
    found = compared(*case)
    assert (found.equal, found.outcome) == (False, Outcome.MISSING)


@pytest.mark.parametrize(
    ("case", "outcome"),
    [
        (("1", "1/0"), Outcome.NO_KEY),
        (("x", "x", "x > 1 and x < 0"), Outcome.NO_KEY),
        (("x", "x", "x in A"), Outcome.OUT_OF_REACH),
        (("exp(10^9)", "1"), Outcome.OUT_OF_REACH),
        (("1 if h < 5; exp(10^9) otherwise", "1"), Outcome.OUT_OF_REACH),
        (("sqrt(x) sqrt(y)", "sqrt(x y)"), Outcome.COMPLEX),
        (("2 log(x)", "log(x^2)"), Outcome.COMPLEX),
    ],
    ids=str,
)
def test_what_cannot_be_compared_everywhere_is_left_open(case, outcome):
    found = compared(*case)
    assert (found.equal, found.outcome) == (None, outcome)


@pytest.mark.parametrize("first", ["x < -1", "x = 1", "0 < x < 1", "x > 2"])
@pytest.mark.parametrize("second", ["y < -2", "y = -1", "-1 < y < 0", "y > 1"])
def test_no_corner_of_two_conditions_is_missed(first, second):
    assert compared(f"{first} and {second}", "no").equal is False
    assert compared(f"a 1_{{{first}}} 1_{{{second}}}", "0").equal is False


def test_a_formula_needs_no_value_where_the_key_is_not_real():
    assert compared("sqrt(x) if x >= 0", "sqrt(x)").equal is True


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("2y = 4x + 2", True),
        ("x = (y - 1)/2", True),
        ("y = 2x - 1", False),
        ("x y = x (2x + 1)", False),
        ("x = x", False),
    ],
)
def test_equations_are_proportional_when_a_constant_factor_parts_them(equation, expected):
    assert proportional(read(equation), read("y = 2x + 1")) is expected


ROOT = "sqrt(-1 - x^2)"


@pytest.mark.parametrize(
    ("formula", "key"),
    [
        (f"{ROOT} |x|", f"{ROOT} x"),
        (f"{ROOT} sign(x)", f"{ROOT} if x < 5"),
        (f"{ROOT} if x > 0", ROOT),
        (f"{ROOT} sign(x) if x < 5; exp(10^9) otherwise", ROOT),
    ],
)
def test_formulas_that_are_never_real_must_agree_everywhere(formula, key):
    assert compared(formula, key).equal is False


def test_a_key_that_is_real_only_far_from_0_is_held_to_that_domain():
    assert compared("sqrt(|x - 2|)", "sqrt(x - 2)").equal is True


def test_a_gap_at_one_value_of_one_parameter_is_no_error():
    assert compared("y (1 - x^2)/(1 - x)", "y (1 + x) if x <= 1; y (x + 1) otherwise").equal is True


def test_a_factor_with_a_new_letter_makes_another_equation():
    assert not proportional(read("z y = z (2x + 1)"), read("y = 2x + 1"))


def test_a_chain_is_the_equation_of_its_ends():
    assert proportional(read("2y = y + y = 4x + 2"), read("y = 2x + 1"))
