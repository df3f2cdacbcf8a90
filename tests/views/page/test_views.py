"""What the three views answer, without a browser."""

import html
import re

import pytest

QUESTION = {"exercise": "revision:2", "variant": "x", "label": "2.a"}


def text(reply):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", reply["html"])).split())


def test_topics_are_offered_but_no_function_to_write(client):
    index = client.get("/?lang=fr").text
    assert "Moyennes mobiles" in index
    assert "sample_acf" not in index


@pytest.mark.parametrize(
    ("typed", "said"),
    [("-0,488", "✓ Right"), ("-0.49", "◐ Partly right"), ("7", "✗ Wrong"), ("1+(", "? Unreadable")],
)
def test_a_verdict_has_a_sign_and_a_word(ask, typed, said):
    # ρ(1) = θ/(1 + θ²) = -0.8/1.64 = -0.4878
    assert text(ask("check", **QUESTION, answers={"2.a": typed})).startswith(said)


def test_hints_add_a_step_each_and_only_the_solution_has_the_answer(ask):
    hints = [ask("hints", **QUESTION, count=count) for count in (1, 2, 99)]
    assert [hint["html"].count("<li>") for hint in hints[:2]] == [1, 2]
    assert not any("20 41" in text(hint) for hint in hints)
    assert "20 41" in text(ask("solution", **QUESTION))


def test_a_variant_comes_back_the_same_and_another_has_other_numbers(ask):
    first = ask("exercise", exercise="revision:1")
    named = {"exercise": "revision:1", "variant": first["variant"]}
    assert ask("exercise", **named)["html"] == first["html"]
    assert text(ask("exercise", **named, another=True)) != text(first)


def test_an_unknown_exercise_or_question_is_said_to_be(ask):
    assert "no such exercise" in ask("exercise", exercise="revision:9")["error"]
    assert "no such exercise" in ask("check", **QUESTION | {"label": "2.z"})["error"]


def test_a_lab_offers_its_series_and_no_other_file(client, ask):
    posed = ask("exercise", exercise="revision:3", variant="x")
    link = html.unescape(re.search(r'href="(series[^"]*)"', posed["html"])[1])
    with client.get(link) as download:
        assert download.text.split() == ["height", *"31415927"]
    lab = {"exercise": "revision:3", "variant": "x", "label": "3.a"}
    assert ask("check", **lab, answers={"3.a": "4.00"})["status"] == "right"
    for other in ("revision:2", "revision.toml"):
        assert client.get(f"/series?exercise={other}&variant=x").status_code == 404


def test_each_plot_has_its_exact_formula_beside_it(ask):
    asks = ask("model", model="X_t = 0.5 X_{t-1} + Z_t")["asks"]
    assert {"ar_roots", "rho(h)", "pacf(h)", "psi(k)", "spectrum(omega)"} <= set(asks)


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ("X_t = Z_t + theta Z_{t-1}", "Plots need numbers"),
        ("X_t = 3 + 2t + Z_t", "the series less its mean"),
        ("X_t = 2 X_{t-1} + Z_t", "depends on future noise"),
    ],
)
def test_the_plots_say_what_they_need_or_leave_out(ask, model, said):
    assert said in text(ask("plots", model=model))


def test_the_first_look_leaves_out_what_does_not_exist_and_asking_for_it_says_why(ask):
    walk = {"model": "X_t = X_{t-1} + Z_t", "ask": "acf(1)"}
    assert ask("derive", **walk, listed=True) == {"html": ""}
    assert "unit circle" in text(ask("derive", **walk))
