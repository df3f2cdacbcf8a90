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
