"""Each mistaken answer here is worked by hand, as the student would."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from refts.grading.credit import check_credit
from refts.grading.mistakes.catalogue import MISTAKES
from refts.messages import InputError

AR1 = "X_t = 0.6 X_{t-1} + Z_t"
MA1 = "X_t = Z_t - 0.8 Z_{t-1}"
AR2 = "X_t = 0.7 X_{t-1} - 0.1 X_{t-2} + Z_t"
ARMA = "X_t = 0.5 X_{t-1} + Z_t + 0.3 Z_{t-1}"
DRIFT = "X_t = 3 + 0.6 X_{t-1} + Z_t"
SHARED = "(1 - 3B) X_t = (1 - 3B)(1 - B/3) Z_t"
SEASONAL = "(1 - 0.5B)(1 - 0.3B^4) X_t = Z_t"
NINE = "sigma2 = '9'"
DOUBLE = "double smoothing, w = 0.8, level(0) = 10, slope(0) = 1"
HOLT = "Holt, alpha = 0.3, beta = 0.2, level(0) = 10, slope(0) = 1"
WINTERS = (
    "Holt-Winters additive, alpha = 0.3, beta = 0.2, gamma = 0.4, level(0) = 10, slope(0) = 1, "
    "season = [2, -1, -1]"
)
DATA = "data = [16, 14]"

CASES = [
    ("ma-sign", MA1, "acf(1)", "0.488", ""),
    ("ma-sign", MA1, "acf(h)", "rho(0) = 1; rho(1) = 0.8/1.64; rho(h) = 0 for h > 1", ""),
    ("ma-sign", "ARMA(1,1)", "psi(1)", "phi - theta", ""),
    ("ma-sign", ARMA, "psi(k)", "1 if k = 0; 0.2 * 0.5^(k-1) otherwise", ""),
    ("ma-sign", "(1 - B) X_t = (1 - 0.4B)(1 - 0.6B^12) Z_t", "psi(1)", "1.4", ""),
    ("ma-sign", SHARED, "minimal", "X_t = Z_t + Z_{t-1}/3", ""),
    ("ar-sign", AR1, "acf(h)", "(-0.6)^h", ""),
    ("ar-sign", AR1, "acf(h)", "rho(0) = 1, rho(k) = -0.6 rho(k-1)", ""),
    ("ar-sign", AR2, "acf(1)", "-0.7/0.9", ""),
    ("ar-sign", DRIFT, "mean", "3/1.6", ""),
    ("ar-sign", "(1 - 0.5B)(1 - B) X_t = Z_t", "psi(1)", "0.5", ""),
    ("ar-sign", "AR(2)", "causal", "|phi_2| < 1, phi_1 + phi_2 > -1, phi_1 - phi_2 < 1", ""),
    ("reciprocal-roots", AR2, "ar_roots", "0.2, 0.5", ""),
    ("reciprocal-roots", "X_t = X_{t-1} - 0.5 X_{t-2} + Z_t", "ar_roots", "0.5 ± 0.5i", ""),
    ("reciprocal-roots", "AR(1)", "causal", "|phi| > 1", ""),
    ("polynomials-swapped", "(1 - 0.5B + 0.1B^2) X_t = (1 + 0.3B) Z_t", "order", "(1, 2)", ""),
    ("polynomials-swapped", MA1, "psi(k)", "0.8^k", ""),
    ("causal-formula", "X_t = 2 X_{t-1} + Z_t", "acvf(0)", "-sigma^2/3", ""),
    ("causal-formula", "X_t = 2 X_{t-1} + Z_t", "Var(X_t)", "-sigma^2/3", ""),
    ("causal-formula", "AR(1)", "acvf(h)", "sigma^2 phi^h/(1 - phi^2)", "assume = ['|phi| > 1']"),
    ("invertible-formula", "X_t = Z_t + 3 Z_{t-1}", "pi(k)", "(-3)^k", ""),
    ("common-factor", SHARED, "order", "ARMA(1,2)", ""),
    ("constant-for-mean", DRIFT, "mean", "3", ""),
    ("constant-for-mean", DRIFT, "forecast(1)", "3 + 0.6 (14 - 3)", DATA),
    ("mean-for-constant", "X_t - 3 = 0.6 (X_{t-1} - 3) + Z_t", "mean", "7.5", ""),
    ("constant-left-out", DRIFT, "forecast(2)", "5.04", DATA),
    ("ma-part-ignored", ARMA, "acvf(0)", "sigma^2/0.75", ""),
    (
        "cross-term-left-out",
        SEASONAL,
        "expanded",
        "X_t = 0.5 X_{t-1} + 0.3 X_{t-4} + Z_t",
        "",
    ),
    (
        "seasonal-coefficient",
        SEASONAL,
        "expanded",
        "X_t = 0.5 X_{t-1} + 0.5 X_{t-4} - 0.15 X_{t-5} + Z_t",
        "",
    ),
    ("variance-left-out", MA1, "acvf(0)", "1.64", NINE),
    ("variance-left-out", "AR(1)", "acvf(h)", "phi^h/(1 - phi^2)", ""),
    ("variance-left-out", "MA(q)", "acvf(0)", "sum_{j=0}^q theta_j^2", ""),
    ("variance-left-out", "X_t = Z_1 + Z_2 + ... + Z_t", "Var(X_t)", "t", ""),
    ("variance-left-out", "simple smoothing", "Var(level(t))", "(1 - w)/(1 + w)", ""),
    ("sigma-for-variance", MA1, "acvf(0)", "4.92", NINE),
    # 2 ± 1.96 σ √(1 + 0.6²), with 3 for σ².
    (
        "sigma-for-variance",
        AR1,
        "forecast(2) + 1.96 sqrt(forecast_variance(2))",
        "5.04 + 1.96 sqrt(3 * 1.36)",
        f"{NINE}\n{DATA}",
    ),
    ("variance-squared", MA1, "acvf(0)", "81 * 1.64", NINE),
    ("variance-squared", "double smoothing", "variance_factor(1)", "2 sigma^2 (3+w)/(1+w)^3", ""),
    ("deviation-for-variance", AR1, "forecast_variance(2)", "3.50", NINE),
    ("acvf-for-acf", MA1, "acf(1)", "-7.2", NINE),
    ("acvf-for-acf", MA1, "acf(1)", "-0.8", ""),
    ("acf-for-acvf", AR1, "acvf(h)", "0.6^|h|", ""),
    ("acf-for-pacf", AR1, "pacf(3)", "0.216", ""),
    ("lag-off-by-one", AR1, "acf(h)", "0.6^(h-1)", ""),
    ("lag-off-by-one", AR1, "psi(3)", "0.1296", ""),
    ("lag-off-by-one", AR1, "forecast(3)", "0.36 X_T", ""),
    ("lag-off-by-one", AR1, "forecast_variance(2)", "9 (1 + 0.36 + 0.1296)", NINE),
    ("covariances-left-out", MA1, "Var(X_t - X_{t-1})", "3.28 sigma^2", ""),
    ("covariances-left-out", MA1, "sample_mean_variance(n)", "1.64 sigma^2/n", ""),
    ("latest-noise-left-out", AR1, "forecast_variance(3)", "9 (0.36 + 0.1296)", NINE),
    ("weights-not-squared", AR1, "forecast_variance(3)", "9 (1 + 0.6 + 0.36)", NINE),
    ("first-weight-left-out", AR1, "solution", "X_t = sum_{k=1}^infinity 0.6^k Z_{t-k}", ""),
    ("first-weight-left-out", MA1, "acvf(0)", "0.64 sigma^2", ""),
    ("pi-sign", MA1, "pi(2)", "-0.64", ""),
    ("spectrum-scale", MA1, "spectrum(omega)", "sigma^2 (1.64 - 1.6 cos(omega))", ""),
    ("difference-as-ar", "X_t = 1.5 X_{t-1} - 0.5 X_{t-2} + Z_t", "order", "AR(2)", ""),
    (
        "noise-not-differenced",
        "X_t = a + 2 t + Y_t; Y_t = 0.5 Y_{t-1} + Z_t + 0.3 Z_{t-1}",
        "order",
        "ARIMA(1,1,1)",
        "",
    ),
    # With ρ = 0.4, the term k = 2 is ρ², and no later one counts.
    ("bartlett-range", "X_t = Z_t + 0.5 Z_{t-1}", "bartlett(1)", "0.16", ""),
    ("symmetric-corner", AR1, "corner(1, 2)", "0.6^2 - 0.36^2", ""),
    ("differences-ignored", "(1 - 0.3B)(1 - B) X_t = Z_t", "forecast_variance(2)", "9.81", NINE),
    ("discount-swapped", "simple smoothing, w = 0.8", "level", "14.4", DATA),
    ("discount-swapped", "simple smoothing", "level(t)", "w X_t + (1 - w) level(t-1)", ""),
    ("discount-swapped", "simple smoothing", "weight(j)", "w (1 - w)^j", ""),
    ("discount-swapped", HOLT, "level(1)", "0.7 * 16 + 0.3 * 11", DATA),
    # At time 1 the error is 5, so that the level is 12.8 and the slope 1.2.
    ("slope-sign", DOUBLE, "slope(1)", "-1.2", DATA),
    ("slope-sign", "Holt", "forecast(h, t)", "level(t) - h slope(t)", ""),
    ("smoothing-for-level", DOUBLE, "level(1)", "12.8 - 4 * 1.2", DATA),
    ("level-gain", DOUBLE, "level(1)", "11 + 0.04 * 5", DATA),
    ("level-gain", "double smoothing", "gain(0)", "(1 - w)^2", ""),
    ("slope-weights", "double smoothing", "weight(j, slope(t))", "(1-w)^2 (1 - j/w) w^j", ""),
    ("holt-constant", "double smoothing", "1 - holt_beta", "2w/(1 - w^2)", ""),
    ("start-swapped", HOLT, "slope(1)", "0.2 (12.5 - 1) + 0.8 * 10", DATA),
    # The fitted line is 8 + 2t. From 14 and 2, the error at time 1 is -5.
    (
        "start-at-the-end",
        "double smoothing, w = 0.8, start = regression",
        "level(1)",
        "16 - 0.36 * 5",
        "data = [11, 10, 15]",
    ),
    ("slope-subtracted", HOLT, "level(1)", "0.3 * 16 + 0.7 * 9", DATA),
    ("slope-constant-twice", HOLT, "slope(1)", "0.8 * 2.5 + 0.8 * 1", DATA),
    # At time 1 the level is 11.9, the slope 1.18 and the season 2.84.
    ("season-convention", WINTERS, "season(1)", "0.4 (16 - 11) + 0.6 * 2", DATA),
    ("latest-season", WINTERS, "forecast(1, 1)", "11.9 + 1.18 + 2.84", DATA),
    ("damping-ignored", "damped Holt", "forecast(2, t)", "level(t) + 2 slope(t)", ""),
    ("sum-for-mean", "simple smoothing, w = 0.8", "mse", "4 + 2.6^2", "data = [16, 14, 13]"),
]
HINTS = [
    ("common-factor", SHARED, "causal", "no"),
    ("causal-for-stationary", "X_t = 2 X_{t-1} + Z_t", "stationary", "no"),
    ("ma-sign", MA1, "acf(1)", "0.49"),
    ("lag-off-by-one", MA1, "acf(1)", "0"),
]
SAYS = {mistake.id: str(mistake.says) for mistake in MISTAKES}


@pytest.mark.parametrize(("mistake", "model", "ask", "answer", "exercise"), CASES)
def test_a_known_mistake_is_named(mark_one, mistake, model, ask, answer, exercise):
    mark = mark_one(model, ask, answer, exercise, f"credit = {{ {mistake} = 0.75 }}")
    assert mistake in mark.mistake.split(" or ")
    assert SAYS[mistake] in str(mark.feedback)
    assert (mark.status, mark.points) == ("partial", Fraction(3, 4))


@pytest.mark.parametrize(("mistake", "model", "ask", "answer"), HINTS)
def test_what_chance_could_explain_is_only_a_hint(mark_one, mistake, model, ask, answer):
    mark = mark_one(model, ask, answer, question=f"credit = {{ {mistake} = 1 }}")
    assert (mark.status, mark.points, mark.mistake) == ("wrong", 0, "")
    assert f"A possible cause: {SAYS[mistake]}" in str(mark.feedback)


def test_every_mistake_has_one_id_a_case_and_a_line_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "mistakes.md").read_text(encoding="utf-8")
    assert len(SAYS) == len(MISTAKES)
    assert set(SAYS) == {case[0] for case in CASES + HINTS}
    assert set(SAYS) == set(re.findall(r"^\| `([a-z-]+)`", manual, re.MULTILINE))


def test_a_mistake_earns_nothing_by_default(mark_one):
    mark = mark_one(MA1, "acf(1)", "20/41")
    assert (mark.status, mark.points, mark.mistake) == ("wrong", 0, "ma-sign")


def test_naming_a_mistake_keeps_the_credit_for_the_right_cases(mark_one):
    mark = mark_one(MA1, "acf(h)", "1 if h = 0; 20/41 if h = 1; 0 otherwise", question="points = 3")
    assert (mark.points, mark.mistake) == (2, "ma-sign")


def test_mistakes_that_give_one_answer_are_all_named_and_the_best_credit_counts(mark_one):
    # π_1 = -0.6 for this AR(1), and so is ψ_1 with the other sign.
    mark = mark_one(AR1, "psi(1)", "-0.6", question="credit = { polynomials-swapped = 0.25 }")
    assert (mark.mistake, mark.points) == ("ar-sign or polynomials-swapped", Fraction(1, 4))
    assert str(mark.feedback).startswith("More than one known mistake")


@pytest.mark.parametrize(
    ("model", "ask", "answer", "exercise"),
    [
        (MA1, "acf(1)", "0.5", ""),
        (MA1, "acf(1)", "0.491", ""),
        (AR1, "causal", "no", ""),
        (AR1, "acf(h)", "-0.6 if h = 1; 7 otherwise", ""),
        (AR2, "ar_roots", "0.2", ""),
        # The key is 100.0 and the other weights give 100.9, which would itself be marked right.
        ("simple smoothing, w = 0.8", "level", "101.7", "data = [99.7, 101.2]"),
    ],
)
def test_no_mistake_is_named_on_a_loose_likeness(mark_one, model, ask, answer, exercise):
    mark = mark_one(model, ask, answer, exercise)
    assert (mark.status, mark.mistake) == ("wrong", "")
    assert "possible cause" not in str(mark.feedback)


def test_a_mistake_that_makes_no_difference_is_not_held_against_a_right_answer(mark_one):
    mark = mark_one(MA1, "acvf(0)", "1.64", "sigma2 = '1'")
    assert (mark.status, mark.mistake) == ("right", "")


def test_an_unknown_credit_is_refused_with_a_suggestion(sheet_of):
    question = "{ id = 'a', key = '1', credit = { ma_sing = 0.5 } }"
    with pytest.raises(InputError, match=r"question 1\.a: “ma_sing”.*Did you mean “ma-sign”"):
        check_credit(sheet_of(f"[[exercise]]\nid = 1\nquestions = [{question}]"))
