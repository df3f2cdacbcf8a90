import pytest

from refts.verify.judge import Claim, judge

AR1 = {"model": r"X_t = \phi X_{t-1} + Z_t", "assume": (r"|\phi| < 1",)}


def values(verdict):
    return {str(name): str(value) for name, value in verdict.counterexample.values}


def test_a_proof_names_its_argument_and_the_range_that_it_covers():
    verdict = judge(Claim(formula=r"\rho(h) = \phi^h", **AR1))
    assert verdict.status == "proved"
    assert "exact algebra" in str(verdict.reason)
    assert "h >= 0" in map(str, verdict.assumed)


def test_a_general_order_is_only_checked_and_says_for_which_orders():
    verdict = judge(Claim(formula=r"\gamma(q) = \sigma^2 \theta_q", model="MA(q)"))
    assert verdict.status == "checked"
    assert "q in {1, ..., 4}" in str(verdict.reason)


def test_a_counterexample_is_simple_allowed_and_evaluated():
    verdict = judge(Claim(formula="(x + 1)^2 = x^2 + 1", assume=("x > 1",)), repair=False)
    example = verdict.counterexample
    assert (values(verdict), str(example.left), str(example.right)) == ({"x": "2"}, "9", "5")


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (r"\gamma(0) = \sigma^2/(1+\phi^2)", r"\gamma(0) = \sigma^2/(1-\phi^2)"),
        (r"\gamma(0) = \sigma^2/(1-\phi)^2", r"\gamma(0) = \sigma^2/(1-\phi^2)"),
        (r"\rho(2) = \phi^3", r"\rho(2) = \phi^2"),
        (r"\rho(1) = \sigma^2 \phi", r"\rho(1) = \phi"),
        (r"X_t = \phi X_{t-2} + Z_t", r"X_t = \phi X_{t-1} + Z_t"),
        (r"\rho(1)^2 > 0", r"\rho(1)^2 \geq 0"),
        (r"\rho(2) = \phi \rho(1) = 0", r"\rho(2) = \phi \rho(1)"),
    ],
)
def test_a_repair_is_the_authors_text_with_one_edit(wrong, right):
    repair = judge(Claim(formula=wrong, **AR1)).repair
    assert (repair.text, repair.status, repair.derived) == (right, "proved", False)


def test_the_derived_form_stands_in_when_no_edit_helps():
    repair = judge(
        Claim(formula=r"\gamma(0) = 17", model="X_t = Z_t + 3 Z_{t-1} + a Z_{t-2}")
    ).repair
    assert repair.derived
    same = judge(Claim(formula=rf"{repair.text.partition('=')[2]} = (10 + a^2) \sigma^2"))
    assert same.status == "proved"


def test_contradictory_assumptions_prove_nothing():
    verdict = judge(Claim(formula="x = x", assume=("x > 1", "x < 0")))
    assert verdict.status == "unreadable"
    assert "x > 1" in str(verdict.reason)


def test_a_letter_that_the_model_lacks_is_pointed_out():
    verdict = judge(Claim(formula=r"\rho(1) = a", **AR1), repair=False)
    assert "does not define a" in str(verdict.advice)


def test_the_square_of_a_mean_is_told_from_the_mean_of_a_square():
    verdict = judge(Claim(formula=r"\gamma(0) = E(X_t)^2", **AR1), repair=False)
    assert "first bracket" in str(verdict.advice)


def test_a_definition_by_itself_is_refused():
    verdict = judge(Claim(formula="a = 1", let={"a": "b + 1", "b": "a"}))
    assert (verdict.status, "in terms of itself" in str(verdict.reason)) == ("unreadable", True)


def test_a_repair_keeps_the_authors_decimal_comma():
    verdict = judge(Claim(model="X_t = Z_t - 0,8 Z_{t-1}", formula="gamma(0) = 1,46 sigma^2"))
    assert verdict.repair.text == "gamma(0) = 1,64 sigma^2"


@pytest.mark.parametrize(
    ("true", "false"),
    [
        (r"\Delta_{12} X_t = X_t - X_{t-12}", r"\Delta_{12} X_t = X_t - X_{t-11}"),
        (r"\nabla_4 = 1 - B^4", r"\nabla_4 = 1 + B^4"),
        (r"Var(\Delta_4 Z_t) = 2\sigma^2", r"Var(\Delta_4 Z_t) = 3\sigma^2"),
        (r"(I - B) X_t = X_t - X_{t-1}", r"(I - B) X_t = X_t + X_{t-1}"),
        (r"X_N = \phi X_{N-1} + Z_N", r"X_N = \phi X_{N-2} + Z_N"),
        (r"\sum_{t=1}^3 B Y_t = Y_0 + Y_1 + Y_2", r"\sum_{t=1}^3 B Y_t = Y_0 + Y_1 + Y_3"),
        (r"\sum_{t=1}^n \Delta t^2 = n^2", r"\sum_{t=1}^n \Delta t^2 = n^3"),
        (r"\sum_{t=1}^n \Delta_s (b t) = n b s", r"\sum_{t=1}^n \Delta_s (b t) = n b"),
        (r"X_2 = \phi X_1 + Z_2", r"X_2 = \phi X_1 + Z_1"),
        (r"Cov(X_1, X_3) = \phi^2 \gamma(0)", r"Cov(X_1, X_3) = \phi^3 \gamma(0)"),
    ],
)
def test_no_operator_and_no_observation_is_taken_for_a_free_variable(true, false):
    assert judge(Claim(formula=true, **AR1)).status == "proved"
    verdict = judge(Claim(formula=false, **AR1))
    assert (verdict.status, verdict.repair.status) == ("refuted", "proved")


@pytest.mark.parametrize(
    "formula",
    [
        "B X_5 = X_4",
        r"(1 - \phi B) \mu = (1 - \phi) \mu",
        r"\sum_{k=1}^2 B X_k = X_0 + X_1",
        r"\sum_{j=1}^n \Delta j^2 = n^2",
    ],
)
def test_an_operator_with_no_time_to_shift_is_not_refuted(formula):
    verdict = judge(Claim(formula=formula))
    assert verdict.status == "undecided"
    assert "shifts the time" in str(verdict.reason)


def test_a_polynomial_that_was_read_as_a_product_is_pointed_out():
    claim = Claim(formula=r"\phi(B) X_t = Z_t", **AR1)
    assert "names a polynomial" in str(judge(claim, repair=False).advice)
    right, wrong = ({"let": {r"\phi(B)": rf"1 {sign} \phi B"}} for sign in "-+")
    assert judge(claim.model_copy(update=right)).status == "proved"
    assert judge(claim.model_copy(update=wrong), repair=False).advice is None


def test_a_shift_leaves_a_constant_as_it_is():
    assert judge(Claim(formula=r"X_t + B \mu = X_t + \mu")).status != "refuted"
    assert judge(Claim(formula=r"X_t + B \mu = X_t"), repair=False).status == "refuted"
    assert judge(Claim(formula=r"\sum_{j=0}^{T-1} B^j = T"), repair=False).status == "refuted"


@pytest.mark.parametrize("formula", ["X_0 = 0", "level(2) = X_2 - X_{-1}"])
def test_an_exact_fit_says_nothing_of_the_observations_before_it(formula):
    verdict = judge(Claim(formula=formula, model="double smoothing, start = exact"))
    assert verdict.status == "undecided"
    assert "has no value" in str(verdict.reason)
