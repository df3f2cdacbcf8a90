"""Names, settings and steps of the smoothing models."""

import pytest
import sympy
from sympy import Rational

from refts.messages import InputError
from refts.notation.printing import latex
from refts.symbolic.catalogue import model
from refts.symbolic.display import to_tree
from refts.symbolic.smoothing.names import read_name
from refts.symbolic.smoothing.shapes import Shape
from refts.symbolic.symbols import sigma, symbol

w = symbol("w")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Simple exponential smoothing", 0),
        ("lissage exponentiel simple", 0),
        ("lissage double", 1),
        ("Brown's double smoothing", 1),
        ("polynomial smoothing of degree 3", 3),
        ("lissage de degré 2", 2),
        ("méthode de Holt", Shape("A", "N")),
        ("Holt’s damped trend method", Shape("Ad", "N")),
        ("multiplicative Holt–Winters", Shape("A", "M", new_level=True)),
        ("lissage de Holt-Winters additif", Shape("A", "A", new_level=True)),
        ("smoothing(M_d, A)", Shape("Md", "A")),
        ("ETS(M, Ad, M)", Shape("Ad", "M", "M")),
        (r"\mathrm{ETS}(A,A_d,N)", Shape("Ad", "N", "A")),
        ("ets(ANN)", Shape("N", "N", "A")),
    ],
)
def test_names_in_both_languages(text, kind):
    assert read_name(text).kind == kind


@pytest.mark.parametrize(
    "text",
    ["X_t = 0.5 X_{t-1} + Z_t", "(1 - B) X_t = e_t", "MA(q)", "white noise", "e_t = Z_t", ""],
)
def test_other_models_are_left_to_other_families(text):
    assert read_name(text) is None


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        ("simple smoothing, w = 0.8", []),
        ("simple smoothing with w=4/5", []),
        ("lissage simple (w = 0,8 ; départ = premier)", []),
        ("simple smoothing, α = 0.2", []),
        ("simple smoothing, lambda = 0.2 and level(1) = 10", []),
        ("simple smoothing", ["0 < w < 1", "w = 0.8", "level(1) = 10"]),
    ],
)
def test_settings_stand_in_the_text_or_in_the_assumptions(text, assume):
    assert model(text, assume, data=[10, "12,5"]).level() == Rational(21, 2)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("doble smoothing", "Did you mean “double smoothing”"),
        ("Holt-Winter", "Did you mean “Holt-Winters”"),
        ("lisage double", "Did you mean “lissage double”"),
        ("ETS(A,B,N)", "the trend N, A, Ad, M or Md"),
        ("triple smoothing", "Holt-Winters additive"),
        ("smoothing of degree 99", "goes up to"),
        ("simple smoothing, w = 1.2", "0 < w < 1"),
        ("simple smoothing, w = 0.5, alpha = 0.2", "two values"),
        ("simple smoothing, start = frist", "Did you mean “first”"),
        ("simple smoothing, start = mean", "need data"),
        ("simple smoothing, start = zero, level(0) = 1", "not both"),
        ("Holt, w = 0.5", "not a setting"),
        ("Holt, level(0) = 1", "level(0), slope(0)"),
        ("Holt-Winters, m = 1.5", "period"),
        ("ETS(A,N,A), m = 3, level(0) = 1, season = [1, 2]", "season(-2)"),
    ],
)
def test_a_faulty_text_gets_its_remedy(text, says):
    with pytest.raises(InputError) as caught:
        model(text)
    assert says in str(caught.value)


def test_the_statement_says_which_start_is_used():
    assert "past is infinite" in str(model("double smoothing").statement)
    said = str(model("double smoothing, w = 0.8", data=[3, 5.5, 4]).statement)
    assert "w = 0.8" in said
    assert "level(2) = X_2, slope(2) = X_2 - X_1" in said


def test_a_constant_outside_its_usual_range_is_pointed_out():
    assert not model("Holt, alpha = 1, beta = 0").notes
    (note,) = model("Holt, alpha = 5, beta = 0.2").notes
    assert "alpha = 5 lies outside" in str(note)


def test_the_letter_for_one_minus_the_discount_keeps_its_value():
    assert model("simple smoothing", ["alpha = 0.2"]).derive("alpha + 2 w").value == Rational(9, 5)


def test_a_series_takes_one_subscript():
    with pytest.raises(InputError, match="too many subscripts"):
        model("simple smoothing").Var("X_{0,t}")


def test_a_variance_of_observed_numbers_is_refused_rather_than_zero():
    smoothing = model("simple smoothing, w = 0.6", data=[1, 2])
    with pytest.raises(InputError, match="concern the model"):
        smoothing.Var("level(n)")
    assert smoothing.Var("level(t)") == sigma**2 / 4


def test_narrowing_leaves_the_original_model_as_it_was():
    general = model("simple smoothing")
    assert general.assuming(["w = 0.5"]).gain(0) == Rational(1, 2)
    assert general.gain(0) == 1 - w


def test_a_model_with_mistaken_parameters():
    right = model("simple smoothing, w = 0.8", data=[10, 20])
    assert (right.level(), right.with_parameters({"w": 1 - w}).level()) == (12, 18)
    mistaken = model("simple smoothing").with_parameters({"w": 1 - w})
    assert sympy.cancel(mistaken.Var("level(t)") - sigma**2 * w / (2 - w)) == 0
    assert mistaken.derive("w").value == w


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("simple smoothing", []),
        ("double smoothing", []),
        ("double smoothing, w = 0.5, start = exact", [1, 3, 2, 5]),
        ("ETS(M,A,N)", []),
        ("ETS(A,Ad,A), m = 2", []),
        ("Holt-Winters multiplicative, alpha = 0.5, beta = 0.5, gamma = 0.5, m = 2", [1, 3, 2, 5]),
    ],
)
def test_every_quantity_has_steps_that_can_be_shown_or_says_why_not(text, data):
    smoothing, derived = model(text, data=data), 0
    arguments = {"h": "2", "j": "1", "k": "1", "U": "X_t - forecast(1, t-1)", "V": "e_{t-1}"}
    for quantity in smoothing.quantities:
        given = [arguments[p.letter] for p in quantity.parameters if not p.optional]
        try:
            found = smoothing.derive(quantity.name + (f"({', '.join(given)})" if given else ""))
        except InputError:
            continue
        derived += 1
        assert found.steps
        assert all(latex(to_tree(shown)) for step in found.steps for shown in step.formulas)
    assert derived >= 7
