import csv
from pathlib import Path

import pytest
import sympy

import refts

with (Path(__file__).parent / "answers.tsv").open(encoding="utf-8", newline="") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))

MA1 = "1 if h = 0; -20/41 if |h| = 1; 0 otherwise"
TRIANGLE = "phi_1 + phi_2 < 1 and phi_2 - phi_1 < 1 and |phi_2| < 1"


def status(answer, key, *assume, **options):
    return refts.compare(answer, key, assume=list(assume), **options).status


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["kind"])
def test_answers_that_other_graders_mark_wrongly(row):
    assert status(row["answer"], row["key"]) == row["status"]


@pytest.mark.parametrize(
    ("answer", "key", "expected"),
    [
        ("-0.488", "-20/41", "right"),
        ("-0.487", "-20/41", "right"),
        ("-0.489", "-20/41", "wrong"),
        ("-0.4869", "-20/41", "right"),
        ("-0.4867", "-20/41", "wrong"),
        ("0.488", "-20/41", "wrong"),
        ("-0.48", "-20/41", "wrong"),
        ("-0.490", "-20/41", "wrong"),
        ("-0.5", "-20/41", "wrong"),
        ("0.501", "1/2", "right"),
        ("0.5011", "1/2", "wrong"),
        ("9.99", "10", "right"),
        ("10.1", "10", "right"),
        ("10.1", "9.999", "wrong"),
        ("1.2e-3", "1/830", "right"),
        ("1.2e-3", "1/810", "partial"),
        ("0.0001", "0", "wrong"),
        ("0.000", "0", "right"),
        ("1.41", "sqrt(2)", "right"),
        ("5", "16/3", "wrong"),
        ("533", "1600/3", "review"),
        ("534", "1600/3", "wrong"),
        ("1000", "1001", "wrong"),
        ("333/1000", "1/3", "wrong"),
        ("0.563 + 0.966i", "9/16 + i sqrt(239)/16", "right"),
        ("0.563 - 0.966i", "9/16 + i sqrt(239)/16", "wrong"),
        ("0.56 + 0.97i", "9/16 + i sqrt(239)/16", "partial"),
    ],
)
def test_a_decimal_is_right_within_one_unit_of_the_third_digit(answer, key, expected):
    assert status(answer, key) == expected


def test_the_required_digits_can_be_raised():
    assert status("0.333", "1/3", digits=5) == "partial"
    assert status("0.33333", "1/3", digits=5) == "right"
    assert status("0.334", "1/3", digits=5) == "wrong"


@pytest.mark.parametrize(
    ("answer", "key", "expected"),
    [
        ("5.33 (0.5)^h", "(16/3) (1/2)^h", "right"),
        ("5.3 (0.5)^h", "(16/3) (1/2)^h", "partial"),
        ("5.4 (0.5)^h", "(16/3) (1/2)^h", "wrong"),
        ("1.333 sigma^2", "4 sigma^2/3", "right"),
        ("0.666 phi", "2 phi/3", "right"),
        ("0.664 phi", "2 phi/3", "wrong"),
        ("0.501^h", "(1/2)^h", "wrong"),
        ("1.000001 sigma^2/(1-phi^2)", "sigma^2/(1-phi^2)", "wrong"),
        ("0.999 phi", "phi", "wrong"),
        ("1/(1 - 0.999)", "1/(1 - 0.9995)", "review"),
        ("0.667/1.333", "1/2", "review"),
        ("0.667/1.433", "1/2", "wrong"),
        ("0.3 phi", "phi/3", "wrong"),
    ],
)
def test_a_decimal_in_a_formula_must_be_the_keys_number_rounded(answer, key, expected):
    assert status(answer, key) == expected


@pytest.mark.parametrize(
    ("answer", "key"),
    [
        ("1/3 + 10^(-30)", "1/3"),
        ("sqrt(2) + 10^(-300)", "sqrt(2)"),
        ("sqrt(2) + exp(-2000)", "sqrt(2)"),
        ("cos(10^(-200))", "1"),
        ("exp(pi sqrt(163))", "262537412640768744"),
        ("1572584048032918633353217/1111984844349868137938112", "sqrt(2)"),
        ("phi^h (1 + 10^(-80) sqrt(2))", "phi^h"),
        ("phi^h + h (h-1) (h-2) (h-3) (h-4) (h-5) (h-13) (h-24)", "phi^h"),
        ("0 if h = 0; phi^h otherwise", "phi^h"),
        ("0 if h = 77; phi^h otherwise", "phi^h"),
        ("0 if h = 1000000; 1 otherwise", "1"),
        ("0 if h^2 = 2401; 1 otherwise", "1"),
        ("phi^h if h <= 40; 0 otherwise", "phi^h"),
        ("phi^h if h >= 1", "phi^h"),
        ("1 + floor(h/100)", "1"),
        ("1 if mod(h, 30) = 29; 0 otherwise", "0"),
        ("1 + 0^|h - 19|", "1"),
        ("min(h, 60)", "h"),
        ("phi", "|phi|"),
        ("sqrt(phi^2)", "phi"),
        ("|5 - phi|", "5 - phi"),
        ("min(phi, 5000)", "phi"),
        ("|phi - theta|", "phi - theta"),
        ("2 if phi = 1/7; 1 otherwise", "1"),
        ("theta_1", "theta_2"),
        ("X_{t-1}", "X_t"),
        ("1/0", "1"),
        ("gamma(0)", "0"),
        ("gamma(1)/gamma(2)", "1/2"),
        ("gamma(2)/gamma(4)", "gamma(1)/gamma(2)"),
    ],
)
def test_no_difference_is_too_small_or_too_rare_to_be_seen(answer, key):
    assert status(answer, key) == "wrong"


@pytest.mark.parametrize(
    ("answer", "key", "assume"),
    [
        ("cos(pi h)", "(-1)^h", []),
        ("(i^h + (-i)^h)/2", "cos(pi h/2)", []),
        ("sqrt(2) cos(pi h/4 - pi/4)", "cos(pi h/4) + sin(pi h/4)", []),
        ("sqrt(3 + 2 sqrt(2))", "1 + sqrt(2)", []),
        ("exp(2 log(sigma))", "sigma^2", []),
        ("floor(sqrt(2) sqrt(2))", "2", []),
        ("atan(1) + acos(0) + asin(1)", "5 pi/4", []),
        ("|1 + theta e^(-i omega)|^2", "1 + theta^2 + 2 theta cos(omega)", []),
        ("phi^|h|", "phi^h", []),
        ("|w|", "w", ["0 < w < 1"]),
        ("|phi - 1|", "1 - phi", ["0.999 < phi < 1"]),
        ("1 - w", "alpha", ["alpha = 1 - w"]),
        ("0", "1 if h < 2; 0 otherwise", ["h >= 2"]),
        ("(1 - phi^2)/(1 - phi)", "1 + phi", []),
        ("phi/|phi|", "1 if phi > 0; 0 if phi = 0; -1 otherwise", []),
        (r"\sum_{j=0}^{h-1} phi^{2j}", "(1 - phi^(2h))/(1 - phi^2)", []),
        (r"\sum_{j=0}^{\infty} phi^{2j}", "1/(1 - phi^2)", ["|phi| < 1"]),
        (r"\prod_{j=1}^{h} j", "factorial(h)", []),
        ("binomial(h + 2, 2)", "(h + 1)(h + 2)/2", []),
        ("phi^2 X_n", "phi^2 X_T", []),
        ("(1 - B)^2 X_t", "X_t - 2 X_{t-1} + X_{t-2}", []),
        ("root(z^2 - 2, 2)", "sqrt(2)", []),
        ("root(z^2 + 2 z + 2, 1)", "-1 - i", []),
        ("1 if h in {0, 2, 4, ...}; 0 otherwise", "(1 + (-1)^h)/2", []),
        ("1 if h in [2, 3]; 0 otherwise", "1 if h = 2 or h = 3; 0 otherwise", []),
    ],
)
def test_equal_formulas_are_right_however_they_are_written(answer, key, assume):
    assert status(answer, key, *assume) == "right"


def test_assumptions_widen_the_range_of_a_lag():
    assert status("phi^h", "phi^|h|", "h in Z") == "wrong"


def test_a_series_is_its_sum_only_where_it_converges():
    assert status(r"\sum_{j=0}^{\infty} phi^j", "1/(1 - phi)", "|phi| > 1") == "wrong"


@pytest.mark.parametrize(
    ("answer", "key"),
    [
        ("exp(10^7)", "1"),
        (r"\sum_{j=1}^{\infty} 1/j^2", "pi^2/6"),
        (r"\sum_{j=1}^{10000000} 1", "10000000"),
        ("sqrt(a) sqrt(b)", "sqrt(a b)"),
    ],
)
def test_what_cannot_be_told_goes_to_review(answer, key):
    assert status(answer, key) == "review"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("= -20/41", "right"),
        ("rho(1) = theta/(1 + theta^2) = -0.8/1.64", "right"),
        ("rho(1) = gamma(1)/gamma(0) = -0.488", "right"),
        ("-20/41 ≈ -0.49", "right"),
        ("-20/41 ≈ -0.5", "right"),
        ("-20/41 = -0.6", "review"),
        ("0.3 = -20/41", "review"),
        ("rho(1) = 0.8/1.64 = 0.488", "wrong"),
        ("rho(1) = -0.49", "partial"),
        ("-20/41 or 20/41", "wrong"),
        ("±20/41", "wrong"),
        ("{-20/41, 1}", "wrong"),
        ("rho(1) = -20/41 or rho(1) = 1", "wrong"),
        ("rho(1) = -20/41; rho(1) = 1", "wrong"),
        ("rho(1)", "wrong"),
        ("yes", "wrong"),
        (" ", "blank"),
    ],
)
def test_chains_and_alternatives(answer, expected):
    assert status(answer, "-20/41") == expected


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("1 si h = 0 ; -0,488 si h = ±1 ; 0 sinon", "right"),
        ("rho(0) = 1, rho(1) = -20/41, rho(h) = 0 for h >= 2", "right"),
        ("rho(0) = 1; rho(1) = rho(-1) = -0.488; rho(k) = 0 if |k| > 1", "right"),
        ("rho(k) = 1 if k = 0; -20/41 if k = 1; 0 otherwise", "right"),
        ("1 if h = 0; -0.49 if h = 1; 0 otherwise", "partial"),
        ("1 if h = 0; 20/41 if h = 1; 0 otherwise", "partial"),
        ("1 if h = 0; 0 otherwise", "wrong"),
        ("2 if h = 0; 2 if h = 1; 2 otherwise", "wrong"),
        ("1 if h = 0; -20/41 if h = 1; 5 if h = 1; 0 otherwise", "wrong"),
        ("0", "wrong"),
    ],
)
def test_functions_by_cases(answer, expected):
    assert status(answer, MA1) == expected


def test_credit_goes_by_the_share_of_cases_or_of_roots():
    assert float(refts.compare("1 if h = 0; 1 if h = 1; 0 otherwise", MA1).share) == 2 / 3
    assert float(refts.compare("{2, 3}", "{2, 1/2}").share) == 1 / 2
    assert float(refts.compare("2", "{2, 1/2, 5}").share) == 1 / 3


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("gamma(0) = 3, gamma(h) = gamma(h-1)/3", "right"),
        ("gamma(h) = gamma(h-1)/3 for h >= 1, gamma(0) = 3", "right"),
        ("gamma(0) = 3 and gamma(k+1) = gamma(k)/3", "right"),
        ("gamma(0) = 3; gamma(h) = (1/3)^h gamma(0)", "right"),
        ("gamma_0 = 3; gamma_h = gamma_{h-1}/3", "right"),
        ("gamma(0) = 3, gamma(1) = 1, gamma(h) = 2 gamma(h-1)/3 - gamma(h-2)/9", "right"),
        ("gamma(0) = 2, gamma(h) = gamma(h-1)/3", "wrong"),
        ("gamma(0) = 3, gamma(h) = gamma(h-1)/2", "wrong"),
        ("gamma(h) = gamma(h-1)/3", "wrong"),
        ("gamma(h) = gamma(h)", "wrong"),
        ("gamma(0) = 3, gamma(1) = 1, gamma(2) = 1/3", "wrong"),
    ],
)
def test_a_recurrence_needs_its_start_values(answer, expected):
    assert status(answer, "3 (1/3)^h") == expected


@pytest.mark.parametrize(
    ("answer", "key", "expected"),
    [
        ("z_1 = 1/2, z_2 = 2", "{2, 1/2}", "right"),
        ("z = 2 ou z = 0,5", "{2, 1/2}", "right"),
        ("2 and 0.5", "{2, 1/2}", "right"),
        ("(1 ± i sqrt(15))/4", "{1/4 + i sqrt(15)/4, 1/4 - i sqrt(15)/4}", "right"),
        ("0.25 ± 0.968i", "{1/4 + i sqrt(15)/4, 1/4 - i sqrt(15)/4}", "right"),
        ("±10i", "{10 i, -10 i}", "right"),
        ("{10 i, -10 i}", "±10 i", "right"),
        ("2", "{2, 2}", "right"),
        ("{2, 2}", "{2, 1/2}", "partial"),
        ("{2, 1/2, 3}", "{2, 1/2}", "wrong"),
        ("{-2, -1/2}", "{2, 1/2}", "wrong"),
        ("{1.7, 2}", "{2, 5/3}", "partial"),
        ("1.00", "{1.001, 1.002}", "partial"),
        ("none", "{}", "right"),
        ("1", "{}", "wrong"),
        ("1, 0.5, 0.25", "[1, 1/2, 1/4]", "right"),
        ("1 ; 0,5 ; 0,333", "[1, 1/2, 1/3]", "right"),
        ("psi_1 = 1/2, psi_0 = 1", "[1, 1/2]", "right"),
        ("1/2, 1", "[1, 1/2]", "wrong"),
        ("1, 1/2", "[1, 1/2, 1/4]", "wrong"),
        ("1; 0.33", "[1, 1/3]", "partial"),
        ("ARMA(2,0)", "AR(2)", "right"),
        ("ARIMA(1,0,1)", "ARMA(1,1)", "right"),
        ("(1, 2)", "ARMA(1,2)", "right"),
        ("p = 1, q = 2", "ARMA(1,2)", "right"),
        ("2", "MA(2)", "right"),
        ("AR(2)", "MA(2)", "wrong"),
        ("ARMA(2,1)", "ARMA(1,2)", "wrong"),
        ("AR(1) or MA(1)", "AR(1)", "wrong"),
        ("ARIMA(0,1,1)(0,1,1)[12]", "SARIMA(0,1,1)(0,1,1)_12", "right"),
        ("SARIMA(0,1,1)(0,1,1)[4]", "SARIMA(0,1,1)(0,1,1)_12", "wrong"),
        ("ARIMA(0,1,1)", "SARIMA(0,1,1)(0,1,1)_12", "wrong"),
    ],
)
def test_sets_lists_and_orders(answer, key, expected):
    assert status(answer, key) == expected


@pytest.mark.parametrize(
    ("answer", "key", "expected"),
    [
        ("Oui", "yes", "right"),
        ("faux", "yes", "wrong"),
        ("yes or no", "yes", "wrong"),
        ("1", "yes", "review"),
        ("-1 < phi < 1", "|phi| < 1", "right"),
        ("phi^2 < 1", "|phi| < 1", "right"),
        ("phi in ]-1, 1[", "|phi| < 1", "right"),
        ("yes if |phi| < 1", "|phi| < 1", "right"),
        ("|phi| <= 1", "|phi| < 1", "wrong"),
        ("phi < 1", "|phi| < 1", "wrong"),
        ("|phi| < 1.0001", "|phi| < 1", "wrong"),
        ("phi^2 < 2.000001", "phi^2 < 2", "wrong"),
        ("yes", "|phi| < 1", "wrong"),
        ("phi != ±1", "|phi| != 1", "right"),
        ("phi != 1", "|phi| != 1", "wrong"),
        ("|phi_1| < 1 - phi_2, phi_2 > -1", TRIANGLE, "right"),
        ("|phi_1| <= 1 - phi_2, phi_2 > -1", TRIANGLE, "wrong"),
        ("|phi_1| < 1, |phi_2| < 1", TRIANGLE, "wrong"),
        ("phi_1 + phi_2 < 1, phi_2 - phi_1 < 1", TRIANGLE, "wrong"),
    ],
)
def test_yes_no_and_conditions(answer, key, expected):
    assert status(answer, key) == expected


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("X_t - 0.5 X_{t-1} = Z_t - Z_{t-1}/3", "right"),
        ("(1 - B/2) X_t = (1 - B/3) Z_t", "right"),
        ("6 X_{n+1} - 3 X_n - 6 Z_{n+1} + 2 Z_n = 0", "right"),
        ("X_t = (1 - B/3)/(1 - B/2) Z_t", "right"),
        ("X_t = 0.5 X_{t-1} + eta_t - 0.333 eta_{t-1}", "right"),
        ("0.5 X_{t-1} + Z_t - Z_{t-1}/3", "right"),
        ("X_t = 0.5 X_{t-1} + Z_t - 0.33 Z_{t-1}", "partial"),
        ("X_t = 0.5 X_{t-1} + Z_t + Z_{t-1}/3", "wrong"),
        ("X_t = 1 + 0.5 X_{t-1} + Z_t - Z_{t-1}/3", "wrong"),
        ("X_t = 0.5 X_{t-1} + 2 Z_t - 2 Z_{t-1}/3", "wrong"),
        ("X_t = 0.5 X_{t-1} + Z_{t-1} - Z_{t-2}/3", "wrong"),
        ("(1 - 3B)(1 - B/2) X_t = (1 - 3B)(1 - B/3) Z_t", "wrong"),
        ("X_t = X_t", "wrong"),
        ("X_t + Z_t = X_t + Z_t", "wrong"),
        ("0 = 0", "wrong"),
        ("X_t = 0.5 X_{t-1} + Z_t - Z_{t-1}/3, Var(Z_t) = 7", "review"),
    ],
)
def test_an_equation_is_right_up_to_rearrangement(answer, expected):
    assert status(answer, "X_t = X_{t-1}/2 + Z_t - Z_{t-1}/3") == expected


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (r"X_t = -\sum_{k=1}^{\infty} 2^{-k} Z_{t+k}", "right"),
        (r"X_t = -Z_{t+1}/2 - \sum_{k=2}^{\infty} Z_{t+k}/2^k", "right"),
        (r"X_t = \sum_{k=0}^{\infty} 2^k Z_{t-k}", "wrong"),
        ("X_t = 2 X_{t-1} + Z_t", "wrong"),
    ],
)
def test_a_solution_must_be_a_series_that_converges(answer, expected):
    assert status(answer, r"X_t = -\sum_{j=1}^{\infty} (1/2)^j Z_{t+j}") == expected


def test_a_plain_equation_may_be_rearranged():
    assert status("2 y - 4 x = 2", "y = 2 x + 1") == "right"
    assert status("y - 2 x = 2", "y = 2 x + 1") == "wrong"
    assert status("y = y", "y = 2 x + 1") == "wrong"
    assert status("0.4", "rho(1) = 2/5") == "right"


def test_python_and_sympy_values_can_be_compared():
    phi = sympy.Symbol("phi")
    assert status(1 / (1 - phi**2), "1/((1 - phi)(1 + phi))") == "right"
    assert status(0.333, sympy.Rational(1, 3)) == "right"
    assert status(True, "non") == "wrong"
    assert status([1, 0.5], "[1, 1/2]") == "right"


@pytest.mark.parametrize(("key", "assume"), [("(1", []), ("phi", ["phi > 1", "phi < 0"])])
def test_a_key_or_an_assumption_that_cannot_be_used_is_an_error(key, assume):
    with pytest.raises(ValueError, match=r"bracket|No values"):
        refts.compare("1", key, assume)
