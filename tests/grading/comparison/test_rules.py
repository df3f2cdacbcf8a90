"""Each rule of marking, on an answer that meets it and one that just fails it.

A case gives the status, then any words that the feedback must hold.
"""

from fractions import Fraction

import pytest

from refts import compare, model
from refts.grading.comparison.chains import is_name
from refts.grading.comparison.reading import judge_text, read_key
from refts.grading.comparison.rounding import last_unit
from refts.grading.comparison.stated import may_agree, sketch, stated_value
from refts.grading.comparison.verdict import Standard, Verdict, merit
from refts.grading.keys import derived_key
from refts.notation.reader import Vocabulary, read

AR = "X_t = 0.5 X_{t-1} + Z_t"  # ρ(h) = 2⁻ʰ, γ(0) = 4σ²/3
MA = "X_t = Z_t + 0.5 Z_{t-1}"  # ρ(1) = 0.4, γ(0) = 1.25σ², γ(1) = 0.5σ²
AR2 = "X_t = 0.5 X_{t-1} + 0.2 X_{t-2} + Z_t"
SEASONAL = "X_t = 0.5 X_{t-4} + Z_t"


def judged(equation, ask, answer, **given):
    found = model(equation, **given)
    key = derived_key(found, found.read(ask), 3)
    return judge_text(answer, key.forms, key.standard)


def assert_is(verdict, expected):
    status, _, words = expected.partition(": ")
    assert verdict.status == status, str(verdict.feedback)
    assert words in str(verdict.feedback)


def cases(*rows):
    return pytest.mark.parametrize("case", rows, ids=lambda row: " | ".join(row[-3:-1]))


@cases(
    ("|z| = 2", "2", "right"),
    ("|z_1| = 2", "2", "right"),
    ("sigma^2 = 2", "2", "right"),
    ("sigma_X^2 = 2", "2", "right"),
    ("c^2 = 2", "2", "right"),
    ("s^2 = 2", "2", "right"),
    ("x = 1/3 ≈ 0.333", "1/3", "right"),
    ("x = 1/3 = 1/2 = 0.2", "1/3", "review: ends on something else"),
    ("x = 1/2 = 0.33", "1/3", "review: members are not equal"),
    ("x = 1 + cos(0) = 3", "3", "review: members are not equal"),
    ("x = theta_1 + 1 = theta_1", "theta_1", "review: members are not equal"),
    ("3 = 1 + 2", "3", "right"),
    ("f(k) = 0.5^k", "0.5^h", "right"),
    ("f(k) = k a^h", "k a^h", "right"),
    ("f(a) = a 0.5^h", "a 0.5^h", "right"),
    ("x > 3", "3", "wrong"),
    ("2y = 4x + 2", "y = 2x + 1", "right"),
    ("y = 2x + 2", "y = 2x + 1", "wrong"),
    ("2x + 1", "y = 2x + 1", "right"),
    ("0.4", "rho(1) = 2/5 = 0.4", "right"),
    ("x = 0.333 y", "x = y/3", "right"),
)
def test_names_and_working_before_the_value(case):
    assert_is(compare(*case[:2]), case[2])


@pytest.mark.parametrize(
    ("name", "is_a_name"),
    {
        **dict.fromkeys(["|z|", "sigma^2", "c^2", "s^2", "c_l^2"], True),
        **dict.fromkeys(["|2|", "sigma^3", "x^2", "2^2"], False),
    }.items(),
)
def test_what_names_a_value(name, is_a_name):
    assert is_name(read(name)) is is_a_name


@cases(
    (MA, "acf(1)", "gamma(1) = 0.4", "review: not asked"),
    (MA, "acf(1)", "pacf(1) = 0.4", "review: not asked"),
    (MA, "acf(1)", "rho(2) = 0.4", "review: not asked"),
    (MA, "acf(1)", "rho(h) = 0.4", "right"),
    (MA, "acf(1)", "0.4 = rho(1)", "right"),
    (MA, "acf(1)", "0.4 = 0.5", "review"),
    (MA, "acf(1)", "rho(1)", "wrong: names a quantity"),
    (MA, "acf(1)", "gamma(1)/gamma(0)", "wrong: Work them out"),
    (MA, "acf(1)", "cos(1)", "wrong: not the answer"),
    (MA, "acf(1)", "gamma(0) = 1.25 sigma^2; rho(1) = 0.4", "right"),
    (MA, "acf(1)", "gamma(0) = 1.25 sigma^2; rho(1) = 0.3", "wrong"),
    (MA, "acf(1)", "gamma(0) = 1.25 sigma^2; rho(1) = gamma(1)/gamma(0)", "review: several"),
    (MA, "acf(1)", "gamma(0) = 1; rho(1) = gamma(1)/gamma(0) = 0.3", "wrong"),
    (MA, "acf(1)", "rho(1) = 0.4; 0.5", "review: several"),
    (MA, "acf(1)", "rho(1) = 0.4; rho(1) = 0.5", "wrong: several answers"),
    (AR, "Cov(X_{t+h}, X_t)", "f(k) = (4/3) sigma^2 0.5^k", "right"),
)
def test_the_name_must_be_that_of_the_question(case):
    assert_is(judged(*case[:3]), case[3])


@cases(
    (AR, "acf(h)", "rho(h) = 0.5^h, h >= 0", "right"),
    (AR, "acf(h)", "rho(h) = 0.5^h, h >= 1", "wrong: no value at h = 0"),
    (AR, "acf(h)", "0.5^h, h >= 0", "right"),
    (AR, "acf(h)", "0.5^h, h >= 1", "wrong: no value at h = 0"),
    (AR, "acf(h)", "r = 0.5^h, h >= 0", "right"),
    (AR, "acf(h)", "0.5^h + 1_{h = 2}", "wrong: fails at h = 2"),
    (AR, "acf(h)", "rho(h) = rho(h-1)/2; rho(0) = 1", "right"),
    (AR, "acf(h)", "rho(h) = rho(h-1)/2", "wrong"),
    (AR, "acf(h)", "rho(0) = 1; rho(k+1) = rho(k)/2", "right"),
    (AR, "acf(h)", "rho(0) = 1; rho(h) = 0.5^h; h >= 1", "right"),
    (AR, "acf(h)", "rho(0) = 1; rho(1) = 0.5; rho(h) = 0.5^h; h >= 3", "wrong"),
    (AR, "acf(h)", "rho(h) = 7; rho(h) = 0.5^h if h >= 0", "right"),
    (AR, "acf(h)", "rho(0) = 1; rho(j k) = 0.5^k", "review"),
    (AR, "acf(h)", "rho(0) = 1; rho(k^2) = 0.5^k", "review"),
    (AR, "acf(h)", "rho(0) = 1; rho(k/2) = 0.5^k", "review"),
    (AR, "acf(h)", "rho(0) = 1; rho(0 k) = 0.5^k", "review"),
    (MA, "acf(h)", "rho(h) = 0 if h >= 0; rho(0) = 1; rho(1) = 0.4", "right"),
    (MA, "acf(h)", "rho(0) = 1; rho(1) = rho(-1) = 0.4; rho(h) = 0 if h > 1", "right"),
    (MA, "acf(h)", "rho(0) = 1; rho(1) = gamma(1)/gamma(0) = 0.4; rho(h) = 0 if h > 1", "right"),
    (MA, "acf(h)", "rho(0) = 1; rho(1) = psi(0) = 0.4; rho(h) = 0 if h > 1", "right"),
    (MA, "acf(h)", "rho(0) = 1; rho(1) = 0.4; 0 otherwise", "right"),
    (MA, "acf(h)", "1 if h = 0; 0.4 if h = 1; 0", "right"),
    (MA, "acf(h)", "1 if h = 0; 0.4 if h = 1; 0 if h > k", "review"),
    (
        AR2,
        "acf(h)",
        "rho(0) = 1; rho(h) = 0.5 rho(h-1) + 0.2 rho(h-2) if h > 1; rho(1) = 5/8",
        "right",
    ),
    (AR2, "psi(k)", "psi(0) = 1; psi(-1) = 0; psi(k) = 0.5 psi(k-1) + 0.2 psi(k-2)", "right"),
    (SEASONAL, "acf(h)", "0.5^k if h = 4k; 0 otherwise", "right"),
    (SEASONAL, "acf(h)", "0.5^k if h = 3k; 0 otherwise", "wrong"),
    (SEASONAL, "acf(h)", "rho(4k) = 0.5^k; rho(h) = 0", "right"),
)
def test_a_function_of_the_lag_given_by_equations(case):
    assert_is(judged(*case[:3]), case[3])


@pytest.mark.parametrize("letter", "hjkl")
def test_a_single_lag_may_follow_its_equation(letter):
    answer = f"f({letter}) = 7; f({letter}) = 1; {letter} = 0"
    assert compare(answer, f"1 if {letter} = 0; 7 otherwise").status == "right"


@pytest.mark.parametrize("name", ["gamma", "rho"])
def test_a_recurrence_knows_that_covariances_are_even(name):
    assert compare(f"{name}(1) = 3; {name}(h) = {name}(-1) h", "3h").status == "right"


@pytest.mark.parametrize(("ask", "start"), [("acf", "1"), ("acvf", "(4/3) sigma^2")])
def test_so_does_one_on_a_model(ask, start):
    answer = f"{ask}(0) = {start}; {ask}(h) = {ask}(1 - h)/2"
    assert judged(AR, f"{ask}(h)", answer).status == "right"


def test_negative_lags_may_be_given_by_reflection():
    answer = "f(0) = 1; f(-h) = f(h); f(h) = 0.5^h if h > 0"
    assert compare(answer, "0.5^|h|", ["h in Z"]).status == "right"


@cases(
    ("z = ±2", "{2; -2}", "right"),
    ("z in {2; -2}", "{2; -2}", "right"),
    ("z = {2; -2}", "{2; -2}", "right"),
    ("1 ± i", "{1 + i; 1 - i}", "right"),
    ("(1 ± i)/2", "{(1 + i)/2; (1 - i)/2}", "right"),
    ("1 ± 2 ∓ 4", "{-1; 3}", "right"),
    ("{1; 2}", "{1; 2; 3}", "partial: 2 of the 3"),
    ("{1; 7; 8}", "{1; 1; 2}", "partial: 1 of the 3"),
    ("{1.41; 7}", "{sqrt(2); 1.415}", "partial: 1 of the 2"),
    ("{7; 8}", "{1; 2}", "wrong"),
    ("{1; 2^(2^(h+30))}", "{1; 2}", "review"),
    ("0.5 ± 2j", "{0.5 + 2i; 0.5 - 2i}", "right"),
    ("j", "1", "wrong"),
    ("(I - 0.5L)(I - 0.2L)", "(1 - 0.5B)(1 - 0.2B)", "right"),
    ("1 - B", "I - B", "right"),
    ("I", "1", "wrong"),
    ("X_{k-1}", "X_{t-1}", "wrong"),
    ("Δ_12", "1 - B^12", "right"),
    ("1 - phi_1 L", "1 - phi_1 B", "right"),
    ("X_t = Z_t + 1 - B", "X_t = Z_t", "review"),
    ("(x_2 + w x_1)/2", "(X_2 + w X_1)/2", "right"),
    ("2 x_1", "X_1 + x_1", "wrong"),
    ("X_k = 0.5 X_{k-1} + Z_k", "X_t = 0.5 X_{t-1} + Z_t", "right"),
    ("X_k = 0.5 X_{j-1} + Z_k", "X_t = 0.5 X_{t-1} + Z_t", "wrong"),
    ("X_t = 2/(1 - 0.5B) + Z_t/(1 - 0.5B)", "X_t = 2 + 0.5 X_{t-1} + Z_t", "right"),
    ("X_t = 4/(1 - 0.5B) + Z_t/(1 - 0.5B)", "X_t = 2 + 0.5 X_{t-1} + Z_t", "wrong"),
    ("(1 - 0.5L) Δ", "(1 - 0.5B)(1 - B)", "right"),
    ("1 - B - B^12 + B^13", "Δ Δ_12", "right"),
    ("Δ^2", "1 - B^2", "wrong"),
    ("Δ_4", "Δ_12", "wrong"),
    ("0", "B - L", "wrong"),
    ("2 B_1", "2 L_1", "wrong"),
    ("j h", "i h", "wrong"),
    ("-(0.333 + 0.667i)", "-1/3 - 2i/3", "right"),
    ("0.3338 + 0.6672i", "1/3 + 2i/3", "right"),
    ("-0.3338i", "-i/3", "right"),
    ("1 and 2", "[1; 2]", "right"),
    ("1 or 2", "[1; 2]", "wrong: should list 2"),
    ("[1; 2; 4]", "[1; 2; 3]", "wrong: number 3"),
    ("[1; 2^(2^(h+30))]", "[1; 2]", "review"),
    ("[0.33; 2^(2^(h+30))]", "[1/3; 2]", "review"),
    ("a = b = [1; 2]", "[1; 2]", "right"),
    ("a = [1; 2]", "[1; 2]", "right"),
    ("a = 1", "[1]", "right"),
    ("{2}", "2", "right"),
    ("[2]", "2", "right"),
    ("{2; 3}", "2", "wrong: several answers"),
    ("1 + 3 (±2)", "7", "wrong: several answers"),
    ("±1 if h = 0; 0 otherwise", "1_{h = 0}", "wrong: several answers"),
    ("X_t = Z_t or X_t = 2 Z_t", "X_t = Z_t", "wrong: several answers"),
    ("X_t = 2^(2^(h+30)) Z_t", "X_t = h Z_t", "review"),
    ("(-0.9)^(h/2)", "0.9^(h/2) cos(pi h/2)", "review: roots are real"),
)
def test_sets_lists_and_alternatives(case):
    assert_is(compare(*case[:2]), case[2])


def test_some_roots_rounded_too_far_lose_on_both_counts():
    verdict = compare("{0.33; 1}", "{1/3; 1; 2}")
    assert (verdict.share, verdict.rounded) == (Fraction(2, 3), True)


def test_python_values_are_written_as_answers():
    assert compare(False, "no").status == "right"
    assert compare([2, 1], {1, 2}).status == "right"
    assert compare([2, 1], [1, 2]).status == "wrong"


@cases(
    ("m = ARMA(1,2)", "ARMA(1,2)", "right"),
    ("m = n = ARMA(1,2)", "ARMA(1,2)", "right"),
    ("(p, q) = (1, 2)", "ARMA(1,2)", "right"),
    ("1, 2", "ARMA(1,2)", "right"),
    ("ARMA(1,1+1)", "ARMA(1,2)", "right"),
    ("p = 1 and q = 2", "ARMA(1,2)", "right"),
    ("p = 1 or q = 2", "ARMA(1,2)", "review: an order"),
    ("p = 1; 2", "ARMA(1,2)", "review: an order"),
    ("p = 1; p = 2", "AR(2)", "review: an order"),
    ("p = 1; X = 2", "AR(1)", "review: an order"),
    ("(1, 2, 3, 4)", "ARMA(1,2)", "review: an order"),
    ("p=1; d=0; q=2; P=3; D=1; Q=0; s=4", "SARIMA(1,0,2)(3,1,0)[4]", "right"),
    ("SARIMA(1,0,2)(0,0,0)[12]", "ARMA(1,2)", "right"),
    ("SARIMA(1,0,2)(1,1,1)[12]", "ARMA(1,2)", "wrong"),
    ("SARIMA(1,0,2)(1,1,0)[4]", "SARIMA(1,0,2)(1,1,0)[12]", "wrong"),
    ("SARIMA(1,0,2)(0,1,1)[4]", "SARIMA(1,0,2)(1,1,0)[4]", "wrong"),
    ("-1 < x, x < 1", "|x| < 1", "right"),
    ("x < 1; 3", "x < 1", "review: a condition"),
    ("x < 1 and 3", "x < 1", "review: a condition"),
    ("3", "x < 1", "review: a condition"),
    ("yes if x < 1; no otherwise", "x < 1", "right"),
    ("yes and x < 1", "yes", "review: no reason"),
    ("yes or no", "yes", "wrong: several answers"),
)
def test_orders_and_conditions(case):
    assert_is(compare(*case[:2]), case[2])


@cases(
    ("0.12", "1/8", "partial"),
    ("0.13", "1/8", "partial"),
    ("0.3 x", "x/3", "wrong"),
    ("0.33 x + 0.667 y", "x/3 + 2y/3", "partial"),
    ("0.333 x + 0.5 y", "x/3 + y/2", "right"),
    ("0.334 x + 0.333 y", "0.334 x + y/3", "right"),
    ("1/(1 - 0.999)", "1/(1 - 0.9995)", "review"),
    ("x + 1/(1 - 0.999)", "x + 1/(1 - 0.9995)", "review"),
    ("1/(1 - 0.667)", "1/(1 - 2/3)", "right"),
    ("1/(1 - 0.67)", "1/(1 - 2/3)", "partial"),
    ("1/(1 - 0.857)", "1/(1 - 6/7)", "right"),
    ("1/(1 - 0.909)", "1/(1 - 10/11)", "right"),
    ("1/(1 - 0.96667)", "1/(1 - 29/30)", "right"),
    ("1/(1 - 0.967)", "1/(1 - 29/30)", "review"),
    ("0.667/0.333 + 0.5", "(2/3)/(1/3) + 1/2", "right"),
    ("1/(0.333 - 0.333) + 0.667", "2/3", "wrong"),
    ("1 if h = 0; 0.333 if h = 1; 0.111 if h = 2; 3^(-h) otherwise", "3^(-h)", "right"),
    ("0.333 X_{t-1} + 0.667 Z_t", "X_{t-1}/3 + 2 Z_t/3", "right"),
    ("0.333 x", "(x + a_1)/3 - a_1/3", "right"),
    ("1234", "1234.5", "review: rounding"),
    ("1234", "1234.6", "wrong"),
    ("1", "1/0 if 1 = 1", "review"),
    ("0.001", "0", "wrong"),
    ("gamma(1)", "gamma(1)", "right"),
    ("rho(1) + psi(2)", "psi(2) + rho(1)", "right"),
    ("rho(2)", "2 rho", "right"),
    ("rho(2) + 0", "2 a", "wrong"),
    ("1,5", "1.5", "right"),
    ("B(X_t) = Z_t", "X_{t-1} = Z_t", "right"),
    ("L(2 X_t) = 2 Z_t", "X_{t-1} = Z_t", "right"),
    ("B(2 X_t) = 2 Z_t", "X_{t-1} = Z_t", "right"),
    ("Δ(2 X_t) = 2 Z_t", "X_t = X_{t-1} + Z_t", "right"),
    ("a(1 + b) = a + a b", "a + a b", "right"),
    ("a(1 - b) = a + a b", "a + a b", "review: members are not equal"),
    ("pi(k) = 0.5^k", "0.5^h", "right"),
    ("2 a = 3", "3", "right"),
    ("1/2a", "1/(2a)", "review: also be read"),
    ("1/2a", "a/3", "wrong"),
    ("{1/2a; 1}", "{1/(2a); 1}", "review: also be read"),
)
def test_decimals_and_spellings(case):
    assert_is(compare(*case[:2]), case[2])


def test_the_unit_of_the_last_digit():
    assert last_unit(Fraction(0), 3) == 0
    assert last_unit(Fraction(-20, 41), 3) == Fraction(1, 1000)


@pytest.mark.parametrize(
    ("answer", "status"), [("3/4", "right"), ("16/21", "right"), ("1", "wrong")]
)
def test_either_way_to_forecast_from_a_short_series_is_right(answer, status):
    assert judged(MA, "forecast(1)", answer, data=[1, 2]).status == status


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("level(t) + (h - 1) slope(t) + slope(t)", "right"),
        ("level(t) + slope(t) sum(1, j=1..h)", "right"),
        ("level(t) + slope(t) (h if h < 13; 0 otherwise)", "wrong"),
    ],
)
def test_a_forecast_in_the_states(answer, status):
    assert judged("Holt", "forecast(h)", answer).status == status


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("0.667 X_t + 0.333 level(t-1)", "right"),
        ("level(t-1) + 0.667 e_t", "right"),
        ("0.67 X_t + 0.33 level(t-1)", "partial"),
        ("0.669 X_t + 0.331 level(t-1)", "wrong"),
        ("0.333 X_t + 0.667 level(t-1)", "wrong"),
    ],
)
def test_an_answer_in_other_states_may_be_rounded(answer, status):
    assert judged("simple smoothing, w = 1/3", "level(t)", answer).status == status


def test_a_rounded_coefficient_need_not_stand_in_the_key():
    answer = "0.429 (smoothed(1,t) - smoothed(2,t))"
    assert judged("double smoothing, w = 0.7", "slope(t)", answer).status == "right"


@pytest.mark.parametrize(
    ("answer", "key", "value"),
    [("f(k) = a = 0.5^k", "0.5^h", "0.5^h"), ("x_t", "X_t", "X_t"), ("a = 2 = 3", "1", "3")],
)
def test_the_value_that_an_answer_states(answer, key, value):
    typed = read_key(answer, Vocabulary())
    assert stated_value(typed, read(key), Standard()) == read(value)


def test_a_sketch_rules_out_only_what_is_far():
    assert sketch(read("1 + 1"), {}) == (2,)
    assert sketch(read("X_t - B X_t"), {}) is None
    assert may_agree((1, 5), (5.5, 1)) and may_agree((1,), None) and may_agree(None, (1,))
    assert may_agree((1,), (1.13,))
    assert not may_agree((1, 5), (1,))
    assert not may_agree((0.1,), (0.2,))


def test_verdicts_are_ordered_from_a_blank_to_a_right_answer():
    statuses = ["blank", "unreadable", "wrong", "partial", "review", "right"]
    merits = [merit(Verdict(status, None)) for status in statuses]
    assert merits == sorted(set(merits))
    assert merit(Verdict("partial", None)) > merit(Verdict("partial", None, rounded=True))
