from dataclasses import replace
from fractions import Fraction

import pytest

from refts.files.answers import Answer
from refts.grading.papers import mark_paper
from refts.messages import Message

AR1 = "X_t = 0.5 X_{t-1} + Z_t"
MA1 = "X_t = Z_t - 0.8 Z_{t-1}"
TWO = """
[[exercise]]
id = "1"
questions = [{ id = "a", key = "1/3", points = 3 }, { id = "b", text = "Prove it.", points = 2 }]
"""


@pytest.mark.parametrize(
    ("ask", "answer", "status"),
    [
        ("acvf(h)", "(16/3) (1/2)^h", "right"),
        ("acvf(h)", "sigma^2 0.5^h/(1 - 0.25)", "right"),
        ("acvf(h)", "gamma_X(k) = (16/3) 2^(-|k|)", "right"),
        ("acvf(h)", "gamma(h) = (16/3) 0.5^h for h >= 0", "right"),
        ("acvf(h)", "gamma(0) = 16/3; gamma(h) = gamma(h-1)/2; gamma(-h) = gamma(h)", "right"),
        ("acvf(h)", "acvf(0) = 5.33, gamma(h) = 0.5 gamma(h-1)", "right"),
        ("acvf(h)", "(16/3) 0.5^k", "review"),
        ("acvf(h)", "acvf(h)", "wrong"),
        ("acvf(h)", "gamma(h)", "wrong"),
        ("acvf(h)", "gamma(h) = acvf(h)", "wrong"),
        ("acvf(h)", "gamma(0) 0.5^h", "wrong"),
        ("acvf(h)", "Cov(X_{t+h}, X_t)", "wrong"),
        ("acf(1)", "rho(1) = gamma(1)/gamma(0) = 1/2", "right"),
        ("acf(1)", "1/2 = rho(1)", "right"),
        ("acf(1)", "gamma(0) = 16/3, gamma(1) = 8/3, rho(1) = 1/2", "right"),
        ("acf(1)", "gamma(0) = 16/3, gamma(1) = 8/3", "review"),
        ("acf(1)", "rho(2) = 1/2", "review"),
        ("acf(1)", "gamma(1) = 1/2", "review"),
        ("acf(1)", "gamma(1)/gamma(0)", "wrong"),
        ("forecast(2)", r"\hat X_{T+2|T} = 0,5", "right"),
        ("forecast(h)", "2 (1/2)^h", "right"),
        ("pacf(h)", "1/2 if h = 1; 0 otherwise", "right"),
        ("causal", "causal = yes", "right"),
        ("causal", "causal", "review"),
        ("order", "ARMA(1,0)", "right"),
        ("ar_roots", "z = 2", "right"),
        ("ma_roots", "none", "right"),
        ("psi(k)", "psi_k = 2^(-k)", "right"),
        ("pi(k)", "pi_0 = 1, pi_1 = -1/2, pi_k = 0 for k >= 2", "right"),
        ("spectrum(omega)", "4/(2 pi (1.25 - cos(omega)))", "right"),
        ("Var(X_t - X_{t-1})", "2 (16/3 - 8/3)", "right"),
    ],
)
def test_answers_about_an_ar1(mark_one, ask, answer, status):
    assert mark_one(AR1, ask, answer, "sigma2 = '4'\ndata = [1.2, 0.4, 2.0]").status == status


def test_a_symbolic_model_is_marked_under_its_assumptions(mark_one):
    model, causal = "X_t = phi_1 X_{t-1} + Z_t", "assume = ['causal']"
    assert mark_one(model, "acvf(0)", "sigma^2/|1 - phi_1^2|", causal).status == "right"
    assert mark_one(model, "acvf(0)", "sigma^2/(phi_1^2 - 1)", causal).status == "wrong"
    assert mark_one(model, "acvf(0)", "sigma^2/(1 - phi^2)", causal).status == "review"
    assert mark_one(model, "acvf(0)", "sigma^2/(1 - Phi_1^2)", causal).status == "wrong"
    assert mark_one(model, "causal", "-1 < phi_1 < 1").status == "right"


@pytest.mark.parametrize(
    ("model", "ask", "answer", "status"),
    [
        ("X_t = 0.25 X_{t-2} + Z_t", "acf(h)", "rho(2k) = 0.25^k, rho(2k+1) = 0", "right"),
        ("X_t = 0.25 X_{t-2} + Z_t", "acf(h)", "rho(2k) = 0, rho(2k+1) = 0.25^k", "wrong"),
        ("X_t = 0.5 X_{t-12} + Z_t", "acf(h)", "0.5^k if h = 12k; 0 otherwise", "right"),
        ("X_t = 0.5 X_{t-12} + Z_t", "acf(h)", "0.5^k if h = 6k; 0 otherwise", "wrong"),
        ("X_t = 0.5 X_{t-12} + Z_t", "acf(h)", "0.5^(h/12)", "wrong"),
        (MA1, "acf(h)", "1 if h = 0; -20/41 if h = 1; 0", "right"),
        (AR1, "forecast(h)", r"\hat X_{n+h} = 0.5^h x_n", "right"),
        (AR1, "solution", "Z_t + 0.5 Z_{t-1} + 0.5^2 Z_{t-2} + ...", "right"),
        (AR1, "spectrum(omega)", "f(lambda) = sigma^2/(2 pi (1.25 - cos(lambda)))", "right"),
        ("X_t = Z_t + 2 Z_{t-1}", "canonical", "X_t = W_t + 0.5 W_{t-1}", "right"),
        ("X_t = 2 + 0.5 X_{t-1} + Z_t", "minimal", "(1 - 0.5B)(X_t - 4) = Z_t", "right"),
        ("X_t = X_{t-1} - 0.5 X_{t-2} + Z_t", "ar_roots", "1 + 1j, 1 - 1j", "right"),
        # The cube roots of 2 have the modulus 1.2599.
        ("X_t = 0.5 X_{t-3} + Z_t", "ar_roots", "1.26, -0.630 ± 1.09i", "right"),
        # NumPy's roots of z³ + 2z² + 5z - 10.
        ("(1 - 0.5B - 0.2B^2 - 0.1B^3) X_t = Z_t", "ar_roots", "1.156, -1.578 ± 2.482i", "right"),
        ("double smoothing", "forecast(h, t)", "level(t) + h slope(t)", "right"),
        ("double smoothing", "forecast(0, t)", "2 smoothed(1, t) - smoothed(2, t)", "review"),
        ("double smoothing", "forecast(1, t)", "2 smoothed(1, t) - smoothed(2, t)", "wrong"),
    ],
)
def test_answers_in_the_habits_of_other_courses(mark_one, model, ask, answer, status):
    assert mark_one(model, ask, answer).status == status


def test_a_wrong_verdict_shows_the_range_and_not_the_key(mark_one):
    feedback = str(mark_one(AR1, "acf(h)", "0.5^h", question="assume = ['h in Z']").feedback)
    assert "h = -1" in feedback
    assert "h in Z" in feedback
    assert "|h|" not in feedback


@pytest.mark.parametrize(
    ("ask", "answer", "credit", "points"),
    [
        ("acf(1)", "-0.488", "", 3),
        ("acf(1)", "-0.49", "", Fraction(3, 2)),
        ("acf(1)", "-0.49", "credit = { rounded = 0.9 }", Fraction(27, 10)),
        ("acf(1)", "7", "", 0),
        ("acf(h)", "1 if h = 0; 7 if h = 1; 0 otherwise", "", 2),
        ("acf(h)", "1 if h = 0; 7 if h = 1; 0 otherwise", "credit = { incomplete = 0.5 }", 1),
    ],
)
def test_points_follow_the_verdict_and_the_sheets_credit(mark_one, ask, answer, credit, points):
    assert mark_one(MA1, ask, answer, question=f"points = 3\n{credit}").points == points


def test_an_exact_answer_is_not_wrong_for_an_authors_rounded_key(sheet_of, submission):
    sheet = sheet_of("[[exercise]]\nid = 1\nquestions = [{ id = 'a', key = 0.333 }]")
    statuses = [
        mark_paper(sheet, submission({"1.a": text})).marks[0].status
        for text in ("0.333", "1/3", "2/3")
    ]
    assert statuses == ["right", "review", "wrong"]


def test_a_question_for_a_person_is_carried_into_the_total(sheet_of, submission):
    paper = mark_paper(sheet_of(TWO), submission({"1.a": "1/3", "1.b": "By induction."}))
    assert (paper.score, paper.out_of, paper.pending) == (3, 5, 1)
    assert mark_paper(sheet_of(TWO), submission({"1.a": "1/3"})).pending == 0


def test_a_blank_is_no_zero_when_some_of_the_work_could_not_be_read(sheet_of, submission):
    paper = mark_paper(sheet_of(TWO), submission({"1.b": "Done."}, unread=True))
    assert paper.marks[0].status == "review"


def test_an_answer_that_was_read_in_doubt_earns_nothing_yet(sheet_of, submission):
    doubtful = {"1.a": Answer("1/3", doubt=Message("No answer was given."))}
    mark = mark_paper(sheet_of(TWO), replace(submission({}), answers=doubtful)).marks[0]
    assert (mark.status, mark.points) == ("review", 0)


def test_a_student_off_the_roster_is_not_marked_wrong_on_a_guessed_variant(sheet_of, submission):
    sheet = sheet_of(
        "[[exercise]]\nid = 1\ndraw = { a = [1, 2] }\nquestions = [{ id = 'a', key = '<a>' }]"
    )
    assert mark_paper(sheet, submission({"1.a": "7"})).marks[0].status == "wrong"
    assert mark_paper(sheet, submission({"1.a": "7"}, unlisted=True)).marks[0].status == "review"


@pytest.mark.parametrize(
    "laws", ["", "; Z_t ~ WN(0, sigma_Z^2); W_t ~ WN(0, sigma_W^2)"], ids=["implied", "stated"]
)
def test_of_two_noises_each_keeps_its_own_variance_when_typed_alone(mark_one, laws):
    model = "X_t = Y_t + W_t; Y_t = 0.5 Y_{t-1} + Z_t" + laws
    assert mark_one(model, "acvf(1)", "(2/3) sigma_Z^2").status == "right"
    assert mark_one(model, "acvf(1)", "(2/3) sigma_W^2").status in ("wrong", "review")


def test_the_only_noise_may_lend_its_letter_to_sigma(mark_one):
    assert mark_one("y_t = u_t + 2 u_{t-1}", "acvf(0)", "5 sigma_u^2").status == "right"


def test_an_unreadable_answer_awaits_a_person(mark_one):
    assert mark_one("X_t = Z_t + 0.5 Z_{t-1}", "acf(1)", "2/)").is_pending


def test_only_a_wrong_function_of_the_lag_is_told_its_range(mark_one):
    def feedback(ask, answer):
        return str(mark_one("X_t = 0.5 X_{t-1} + Z_t", ask, answer).feedback)

    assert "h ≥ 0" in feedback("acf(h)", "h + 7").replace(">=", "≥")
    assert "question is for" not in feedback("acf(h)", "0.5^h") + feedback("acf(1)", "7")


def test_credit_for_a_mistake_is_a_share_of_the_questions_points(mark_one):
    question = "points = 4\ncredit = { ma-sign = 0.25 }"
    assert mark_one("X_t = Z_t + 0.5 Z_{t-1}", "acf(1)", "-0.4", question=question).points == 1


def test_an_answer_rounded_too_far_is_blamed_on_nothing_else(mark_one):
    # ρ(1) is 0.4938, and ignoring the MA part would give 0.49 too.
    mark = mark_one("X_t = 0.49 X_{t-1} + Z_t + 0.005 Z_{t-1}", "acf(1)", "0.49")
    assert (mark.status, mark.mistake) == ("partial", "")
