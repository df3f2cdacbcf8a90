import pytest
import sympy

from refts.notation.reader import read
from refts.symbolic.catalogue import model
from refts.symbolic.symbols import h, sigma
from refts.symbolic.translate import translate
from refts.views.pages import _environment

AR1 = "X_t = 0.5 X_{t-1} + Z_t"


def test_json_gives_a_value_that_reads_back(refts_command):
    run = refts_command(
        "explain", AR1, "acvf(h)", "causal", "--sigma2", "4", "--json", "--lang", "fr"
    )
    gamma, causal = run.json["quantities"]
    assert translate(read(gamma["value"])).subs(h, 2) == sympy.Rational(4, 3)
    assert (gamma["status"], gamma["range"], causal["value"]) == ("derived", ["h >= 0"], True)


def test_text_shows_the_model_the_steps_and_the_result(refts_command):
    out = refts_command("explain", AR1, "acvf(1)").out
    assert out.startswith("Model: Xₜ = 0.5Xₜ₋₁ + Zₜ")
    assert "γ(0) − γ(1)/2 = σ²" in out
    assert "Result: acvf(1) = 2σ²/3 ≈ 0.66667σ²." in out


@pytest.mark.parametrize("data", ["1.2,0.4,2.5", "1.2, 0.4, 2.5", "1,2 ; 0,4 ; 2,5", "1,2 0,4 2,5"])
def test_data_are_read_with_either_decimal_sign(refts_command, data):
    run = refts_command("explain", AR1, "forecast(1)", "--data", data, "--json")
    assert run.json["quantities"][0]["decimals"] == "1.25"


def test_a_quantity_that_does_not_exist_gets_its_reason_and_stops_no_other(refts_command):
    run = refts_command("explain", "X_t = X_{t-1} + Z_t", "acvf(h)", "order", "--json")
    missing, order = run.json["quantities"]
    assert (run.status, missing["status"], order["value"]) == (0, "undefined", "ARIMA(0,1,0)")
    assert "unit circle" in missing["reason"]


def test_a_misspelt_quantity_is_an_error_with_a_suggestion(refts_command):
    run = refts_command("explain", AR1, "causl")
    assert (run.status, run.out) == (2, "")
    assert "Did you mean “causal”?" in run.err


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("AR(1)", "Yes exactly when |φ₁| < 1."),
        ("SARIMA(0,1,1)(0,1,1)[12]", "(1 − B)(1 − B¹²) Xₜ"),
        ("X_t = Z_1 + ... + Z_t", "Whether the process is stationary: No."),
        ("MA(q)", "acvf(h) ="),
    ],
)
def test_without_a_quantity_there_is_an_overview(refts_command, text, line):
    assert line in refts_command("explain", text).out


@pytest.mark.parametrize(
    "text",
    [
        "X_t = 1 + 0.9X_{t-1} - 0.8X_{t-2} + Z_t + 2Z_{t-1}",
        "(1 - 2B)(1 - 0.5B^4) X_t = Z_t",
        "ARMA(1,1)",
        "X_t = a + b t + Z_t",
    ],
)
def test_every_quantity_prints_in_french_latex(refts_command, text):
    names = [
        q.name
        for q in model(text).quantities
        if q.name not in ("corner", "Cov", "Corr", "E", "Var", "loglik")
    ]
    asks = [*names, "corner(1,2)", "Corr(X_t, ΔX_t)", "E(X_t^2)"]
    out = refts_command("explain", text, *asks, "--latex", "--lang", "fr").out
    assert out.count("Résultat") == len(asks)
    assert out.count(r"\begin{enumerate}") == out.count(r"\end{enumerate}") == len(asks)
    assert out.rstrip().endswith(r"\end{document}")


def test_the_words_of_a_step_give_away_no_value():
    found = model("X_t = 1 + 0.5 X_{t-1} + Z_t + 0.4 Z_{t-1}", data=[1, 2])
    for ask in ("acvf(h)", "causal", "order", "forecast(2)", "pacf(2)", "canonical", "mean"):
        for step in found.derive(ask).steps:
            assert not any(isinstance(value, sympy.Basic) for _, value in step.says.values)


def test_the_macro_typesets_each_step():
    derivation = model(AR1).derive("acvf(0)")
    source = '{% from "derivation.html" import steps %}{{ steps(derivation) }}'
    page = _environment("en").from_string(source).render(derivation=derivation)
    assert derivation.value == 4 * sigma**2 / 3
    assert page.count("<li>") == len(derivation.steps) and "<math" in page


def test_no_step_gives_an_integrated_series_a_mean(refts_command):
    out = refts_command("explain", "(1 - 0.6B)(1 - B) X_t = 1 + Z_t", "E(ΔX_t)").out
    assert "E[(1 − B) Xₜ] = 5/2" in out
    assert "E[Xₜ]" not in out
