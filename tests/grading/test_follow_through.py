"""Each later answer here is worked by hand from the wrong earlier ones."""

from fractions import Fraction

import pytest

from refts.grading.papers import mark_paper

AR1 = "model = 'X_t = 2 + 0.6 X_{t-1} + Z_t'\nsigma2 = '4'\ndata = [3, 10]"
MA1 = "model = 'X_t = Z_t - 0.8 Z_{t-1}'\nsigma2 = '1'"
AR2 = "model = 'X_t = 0.7 X_{t-1} - 0.1 X_{t-2} + Z_t'\nsigma2 = '2'"
ARMA = "model = 'X_t = 0.5 X_{t-1} + Z_t + 0.3 Z_{t-1}'\nsigma2 = '2'"
SYMBOLIC = "model = 'X_t = Z_t + theta Z_{t-1}'"
SHARED = "model = '(1 - 0.5B)(1 - 0.2B) X_t = (1 - 0.5B) Z_t'"
SIMPLE = "model = 'simple smoothing, w = 0.8'\ndata = [10, 12, 9, 13]"
HOLT = "model = 'Holt, alpha = 0.5, beta = 0.2, level(0) = 10, slope(0) = 1'\ndata = [12, 14, 15]"
DOUBLE = "model = 'double smoothing, w = 0.8'\ndata = [10, 12, 15, 15]"


@pytest.fixture
def last_mark(sheet_of, submission):
    """Mark the answers, given by what is asked, and return the last mark."""

    def mark(exercise, answers, head=""):
        asks = ", ".join(f"{{ id = 'q{n}', ask = '{ask}' }}" for n, ask in enumerate(answers))
        sheet = sheet_of(f"{head}\n[[exercise]]\nid = 1\n{exercise}\nquestions = [{asks}]")
        typed = {f"1.q{n}": answer for n, answer in enumerate(answers.values())}
        return mark_paper(sheet, submission(typed)).marks[-1]

    return mark


@pytest.mark.parametrize(
    ("exercise", "answers"),
    [
        (MA1, {"acvf(0)": "1.8", "acf(1)": "-0.444"}),
        (MA1, {"acvf(0)": "gamma(0) = 1.8", "acvf(1)": "-0.7", "acf(1)": "rho(1) = -7/18"}),
        (MA1, {"Var(X_t)": "1.8", "acf(1)": "-0.8/1.8"}),
        (MA1, {"acvf(h)": "1.8 if h = 0; -0.8 if h = 1; 0 otherwise", "acf(1)": "-0.444"}),
        (
            MA1,
            {
                "acvf(h)": "1.8 if h = 0; -0.8 if h = 1; 0 otherwise",
                "acf(h)": "1 if h = 0; -0.444 if h = 1; 0 otherwise",
            },
        ),
        (MA1, {"acvf(0)": "1.8", "Var(X_t - X_{t-1})": "5.2"}),
        (MA1, {"acvf(0)": "1.8", "sample_mean_variance(4)": "(4 * 1.8 - 6 * 0.8)/16"}),
        (MA1, {"acvf(0)": "1.8", "long_run_variance": "0.2"}),
        (MA1, {"acf(1)": "-0.3", "pacf(2)": "-0.09/0.91"}),
        (MA1, {"acf(1)": "-0.3", "pacf(3)": "-0.027/0.82"}),
        (MA1, {"acvf(0)": "2", "pacf(2)": "-0.16/0.84"}),
        (MA1, {"acf(1)": "-0.3", "bartlett(1)": "1 - 3 * 0.09 + 4 * 0.0081"}),
        (MA1, {"pi(1)": "0.7", "pi(2)": "0.56"}),
        (SYMBOLIC, {"acvf(0)": "sigma^2 (1 + theta)", "acf(1)": "theta/(1 + theta)"}),
        (AR1, {"acvf(0)": "10", "acvf(3)": "2.16"}),
        (AR1, {"acvf(0)": "10", "acvf(h)": "10 * 0.6^h"}),
        (AR1, {"acvf(h)": "gamma(0) = 10, gamma(h) = 0.7 gamma(h-1)", "acf(2)": "0.49"}),
        (AR1, {"forecast(1)": "7", "forecast(2)": "6.2"}),
        (AR1, {"forecast(1)": "7", "forecast(3)": "5.72"}),
        (AR1, {"forecast(1)": "7", "forecast(h)": "5 + 2 * 0.6^(h-1)"}),
        (AR1, {"mean": "4", "forecast(1)": "4 + 0.6 (10 - 4)"}),
        (AR1, {"forecast(1)": "7", "forecast(2)": "6", "forecast_update(2, 9)": "7.2"}),
        (AR1, {"forecast(1)": "7", "forecast(1) + 1.96 sqrt(forecast_variance(1))": "10.9"}),
        (AR2, {"acf(1)": "0.7", "acf(2)": "0.39"}),
        (AR2, {"acf(1)": "0.7", "acf(2)": "0.4", "acvf(0)": "2/(1 - 0.49 + 0.04)"}),
        (AR2, {"acf(1)": "0.7", "acf(2)": "0.4", "yule_walker": "0.42/0.51, -0.09/0.51"}),
        (AR2, {"acf(1)": "0.7", "acf(2)": "0.4", "acf(3)": "0.21"}),
        (AR2, {"ar_roots": "0.5, 5", "causal": "no"}),
        (AR2, {"ar_roots": "z = 0.6 ± 0.8i", "stationary": "no"}),
        (AR2, {"ar_roots": "3 ± 4i", "ar_moduli": "5"}),
        (MA1, {"ma_roots": "0.8", "invertible": "non"}),
        (ARMA, {"psi(1)": "0.9", "psi(2)": "0.45"}),
        (ARMA, {"psi(1)": "0.9", "forecast_variance(3)": "2 (1 + 0.81 + 0.2025)"}),
        (ARMA, {"psi(k)": "0.9^k", "forecast_variance(3)": "2 (1 + 0.81 + 0.6561)"}),
        (ARMA, {"forecast_variance(2)": "5", "forecast_variance(3)": "5.32"}),
        (ARMA, {"acf(1)": "0.7", "acf(h)": "1 if h = 0; 0.7 * 0.5^(h-1) otherwise"}),
        (ARMA, {"acf(1)": "2/3", "acf(h)": "1 if h = 0; 0.667 * 0.5^(h-1) otherwise"}),
        (SHARED, {"minimal": "X_t = 0.7 X_{t-1} + Z_t", "acf(2)": "0.49"}),
        (SHARED, {"minimal": "X_t = Z_t - 0.2 Z_{t-1}", "order": "MA(1)"}),
        (SIMPLE, {"level(2)": "11", "level(3)": "10.6"}),
        (SIMPLE, {"level(2)": "11", "forecast(1)": "11.08"}),
        (SIMPLE, {"forecast(1, 2)": "11", "forecast(1, 3)": "10.6"}),
        (SIMPLE, {"level(2)": "11", "sse": "4 + 4 + 2.4^2"}),
        (SIMPLE, {"sse": "30", "mse": "10"}),
        (HOLT, {"level(1)": "13", "slope(1)": "1.4"}),
        (HOLT, {"level(1)": "13", "level(2)": "14.2"}),
        (HOLT, {"level": "17", "slope": "2", "forecast(3)": "23"}),
        (HOLT, {"level": "17", "slope": "2", "forecast(h)": "17 + 2h"}),
        (DOUBLE, {"smoothed(1, 4)": "13", "smoothed(2, 4)": "7", "level": "19"}),
        (DOUBLE, {"smoothed(1, 4)": "13", "smoothed(2, 4)": "7", "forecast(2)": "22"}),
    ],
)
def test_an_answer_that_follows_from_earlier_wrong_ones_earns_half(last_mark, exercise, answers):
    mark = last_mark(exercise, answers)
    assert (mark.status, mark.mistake) == ("partial", "follow-through")
    assert mark.points >= Fraction(1, 2)
    assert "1.q0" in str(mark.feedback)


@pytest.mark.parametrize(
    ("exercise", "answers"),
    [
        (MA1, {"acvf(0)": "1.8", "acf(1)": "-0.45"}),
        (MA1, {"acvf(0)": "1.64", "acf(1)": "-0.444"}),
        (MA1, {"acvf(0)": "", "acf(1)": "-0.444"}),
        (MA1, {"acvf(0)": "0", "acf(1)": "-0.444"}),
        (MA1, {"acvf(0)": "1.8 or 2", "acf(1)": "-0.444"}),
        (MA1, {"acvf(0)": "yes", "acf(1)": "-0.444"}),
        # An error that leaves nothing to work out.
        (MA1, {"acvf(1)": "0", "acf(1)": "0"}),
        (AR2, {"ar_roots": "3, 5", "causal": "no"}),
        (AR2, {"ar_roots": "2, 5", "causal": "no"}),
        # The recurrence of ψ from the past does not hold for a non-causal equation.
        ("model = 'X_t = 2 X_{t-1} + Z_t + Z_{t-1}'", {"psi(0)": "3", "psi(1)": "8"}),
        # The root that cancels says nothing about causality, whether it is found or not.
        ("model = '(1 - 3B) X_t = (1 - 3B) Z_t'", {"ar_roots": "0.25", "causal": "no"}),
    ],
)
def test_an_answer_that_does_not_follow_earns_nothing(last_mark, exercise, answers):
    mark = last_mark(exercise, answers)
    assert (mark.status, mark.points) == ("wrong", 0)
    assert "follow" not in mark.mistake


def test_a_right_answer_stays_right_after_a_wrong_one(last_mark):
    assert last_mark(MA1, {"acvf(0)": "1.8", "acf(1)": "-0.488"}).status == "right"


def test_the_sheet_sets_the_credit_and_rounding_still_counts(last_mark):
    head = "credit = { follow_through = 0.8 }"
    assert last_mark(MA1, {"acvf(0)": "1.8", "acf(1)": "-0.444"}, head).points == Fraction(4, 5)
    assert last_mark(MA1, {"acvf(0)": "1.8", "acf(1)": "-0.44"}, head).points == Fraction(2, 5)


def test_a_known_mistake_with_more_credit_comes_first(last_mark):
    answers = {"acvf(1)": "0.8", "acf(1)": "0.488"}
    assert last_mark(MA1, answers).mistake == "follow-through"
    assert last_mark(MA1, answers, "credit = { ma-sign = 0.75 }").points == Fraction(3, 4)


def test_the_growth_of_an_accepted_rounding_is_not_a_zero(last_mark):
    # γ(0) = 400/39 = 10.256 and γ(1) = 9.7436, so that the variance is 1.026.
    exercise = "model = 'X_t = 0.95 X_{t-1} + Z_t'\nsigma2 = '1'"
    mark = last_mark(exercise, {"acvf(0)": "10.3", "acvf(1)": "9.74", "Var(ΔX_t)": "1.12"})
    assert mark.status == "partial"
    assert "Keep more digits" in str(mark.feedback)
