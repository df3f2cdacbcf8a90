import decimal
import hashlib
import json

import numpy as np
import pytest

from refts.grading.draws import draw
from refts.grading.variants import variant
from refts.messages import InputError
from refts.notation.reader import read
from refts.symbolic.equality.evaluation import value_at
from refts.views import statements

STUDENTS = [f"student-{number:02}" for number in range(60)]


def exercise(draws, model="X_t = <a> X_{t-1} + Z_t", more=""):
    return (
        f"seed = 2026\n[[exercise]]\nid = 1\nmodel = '{model}'\ndraw = {{ {draws} }}\n{more}\n"
        "questions = [{ id = 'a', ask = 'causal' }]"
    )


def drawn(sheet, name):
    return [dict(variant(sheet, student)[0].drawn)[name] for student in STUDENTS]


def roots(text, degree):
    points = range(degree + 1)
    values = [float(value_at(read(text), {"B": x})) for x in points]
    return np.roots(np.polyfit(points, values, degree))


def test_a_choice_is_the_sha256_that_the_manual_describes(sheet_of):
    options = ["0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7"]
    digests = (
        hashlib.sha256(json.dumps(["2026", student, "1", "a", 0, 0]).encode()).hexdigest()
        for student in STUDENTS
    )
    expected = [options[int(digest, 16) % 7] for digest in digests]
    assert drawn(sheet_of(exercise(f"a = [{', '.join(options)}]")), "a") == expected
    assert drawn(sheet_of(exercise("a = { from = 0.1, to = 0.7, step = 0.1 }")), "a") == expected


def test_the_case_and_spacing_of_an_id_do_not_change_the_variant(sheet_of):
    (only,) = sheet_of(exercise("a = { from = 1, to = 9999 }")).contents.exercise
    assert draw(only, "0", " E\u0301LÈVE\u00a0 07") == draw(only, "0", "élève 07")
    assert draw(only, "0", "élève 07") != draw(only, "1", "élève 07")


@pytest.mark.parametrize(
    ("kind", "circle", "side"),
    [
        (kind, circle, side)
        for kind in ("real", "complex", "double")
        for circle, side in (("outside", 1), ("inside", -1), ("on", 0))
    ],
)
def test_a_drawn_polynomial_has_the_roots_that_were_asked_for(sheet_of, kind, circle, side):
    rule = f"P = {{ degree = 2, roots = '{kind}', circle = '{circle}' }}"
    for text in set(drawn(sheet_of(exercise(rule, "<P> X_t = Z_t")), "P")):
        first, second = roots(text, 2)
        # A double root is found to the square root of the precision.
        assert np.sign(round(abs(first) - 1, 5)) == np.sign(round(abs(second) - 1, 5)) == side
        assert (abs(first.imag) > 1e-5) == (kind == "complex")
        assert (abs(first - second) < 1e-5) == (kind == "double")


def test_drawn_polynomials_share_no_root(sheet_of):
    sheet = sheet_of(exercise("P = { degree = 1 }, Q = { degree = 1 }", "<P> X_t = <Q> Z_t"))
    assert all(p != q for p, q in zip(drawn(sheet, "P"), drawn(sheet, "Q"), strict=True))


@pytest.mark.parametrize(("degree", "kind"), [(1, "real"), (2, "complex")])
def test_no_drawn_root_is_the_reciprocal_of_another(sheet_of, degree, kind):
    rule = f"degree = {degree}, roots = '{kind}'"
    rules = f"P = {{ {rule} }}, Q = {{ {rule}, circle = 'inside' }}"
    sheet = sheet_of(exercise(rules, "<P> X_t = <Q> Z_t"))
    for p, q in zip(drawn(sheet, "P"), drawn(sheet, "Q"), strict=True):
        assert abs(np.outer(roots(p, degree), roots(q, degree)) - 1).min() > 1e-3


def test_more_roots_than_there_are_is_an_error(sheet_of):
    with pytest.raises(InputError, match=r"exercise 1: .*too few tidy roots"):
        variant(sheet_of(exercise("P = { degree = 3, circle = 'on' }", "<P> X_t = Z_t")))


def test_a_callers_decimal_precision_does_not_change_the_variant(sheet_of):
    rules = "P = { degree = 4 }, a = { from = 100.01, to = 900, step = 0.01 }"
    sheet = sheet_of(exercise(rules, "<P> X_t = <a> + Z_t"))
    usual = variant(sheet)
    with decimal.localcontext(prec=2):
        assert variant(sheet) == usual


def test_other_exercises_questions_and_the_order_of_the_draws_change_nothing(sheet_of):
    a, p = "a = { from = 1, to = 9999 }", "P = { degree = 2 }, Q = { degree = 2 }"
    before = [variant(sheet_of(exercise(f"{a}, {p}")), each)[0].drawn for each in STUDENTS[:5]]
    other = exercise(a).replace("id = 1", "id = 0")
    edited = exercise(f"{p}, {a}".replace("P", "#").replace("Q", "P").replace("#", "Q"))
    edited = edited.removeprefix("seed = 2026").replace("}]", "}, { id = 'b', ask = 'mean' }]")
    assert [variant(sheet_of(other + edited), each)[1].drawn for each in STUDENTS[:5]] == before


@pytest.mark.parametrize("required", ["causal", "|<a>| < 1", "<a> > -1 and <a> < 1"])
def test_draws_are_repeated_until_they_meet_the_requirements(sheet_of, required):
    sheet = sheet_of(exercise("a = [-2, -0.5, '1/3', 1, 2]", more=f"require = ['{required}']"))
    assert set(drawn(sheet, "a")) == {"-0.5", "1/3"}


@pytest.mark.parametrize(("required", "said"), [("<a> > 5", "None of 1000"), ("a > 0", "<name>")])
def test_a_requirement_that_cannot_be_met_is_an_error(sheet_of, required, said):
    with pytest.raises(InputError, match=f"exercise 1: .*{said}"):
        variant(sheet_of(exercise("a = [1]", more=f"require = ['{required}']")))


@pytest.mark.parametrize(
    ("model", "shown"),
    [
        ("X_t = <a> X_{t-1} - <a> Z_{t-1} + Z_t", "X_t = -0.5 X_{t-1} + 0.5 Z_{t-1} + Z_t"),
        ("X_t = 2<b> + <b> X_{t-1} + <c> X_{t-2} + Z_t", "X_t = 2*1 + X_{t-1} + Z_t"),
        ("X_t = <a>^2 X_{t-1} + Z_t", "X_t = (-0.5)^2 X_{t-1} + Z_t"),
    ],
)
def test_drawn_numbers_take_their_place_whole_and_are_shown_tidily(sheet_of, model, shown):
    (problem,) = variant(sheet_of(exercise("a = [-0.5], b = [1], c = [0]", model)))
    assert statements.model_shown(problem) == read(shown)
