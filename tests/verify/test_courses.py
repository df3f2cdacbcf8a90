"""The bundled claims. The course on double smoothing runs by default, and the rest are slow."""

from functools import cache

import pytest

from refts.verify.claims import BUNDLED, COURSES, read_claims
from refts.verify.running import verify
from tests.verify.formulas_page import OPENING, PAGE, section

QUICK = "discounted-least-squares"
EACH = [pytest.param(name, marks=[pytest.mark.slow] * (name != QUICK)) for name in COURSES]


@cache
def report(name):
    return verify([name], seconds=300)


def claims(name):
    return read_claims(BUNDLED / f"{name}.toml")[1]


def test_there_are_enough_claims_and_each_misprint_has_its_corrected_form():
    ids = {(name, claim.id): claim.expect for name in COURSES for claim in claims(name)}
    misprints = [key for key, expected in ids.items() if expected == "refuted"]
    assert len(ids) >= 120
    assert len(misprints) >= 20
    assert all(ids[name, x.removesuffix("-as-printed")] != "refuted" for name, x in misprints)


@pytest.mark.parametrize("name", EACH)
def test_the_misprints_are_refuted_and_all_else_holds(name):
    assert not [(r.claim.id, r.verdict.status) for r in report(name).failures]


@pytest.mark.parametrize("name", [name for name in EACH if name.values != ("arma-theory",)])
def test_every_identity_of_double_smoothing_is_proved(name):
    statuses = {
        result.verdict.status
        for result in report(name).results
        if (result.claim.model or "").startswith("double smoothing")
        if result.claim.expect != "refuted" and not result.claim.data
    }
    assert statuses == {"proved"}


def test_the_variance_factor_is_proved_and_its_stray_variance_is_removed():
    found = {result.claim.id: result for result in report(QUICK).results}
    right, wrong = found["variance-factor"], found["variance-factor-as-printed"]
    assert right.verdict.status == "proved"
    assert wrong.verdict.repair.formula == right.verdict.formula


@pytest.mark.parametrize("name", EACH)
def test_the_page_of_formulas_is_current(name):
    assert section(report(name), *report(name).sources) in PAGE.read_text(encoding="utf-8")


def test_the_page_has_an_entry_for_each_claim():
    text = PAGE.read_text(encoding="utf-8")
    entries = text.count("| proved |") + text.count("| checked |") + text.count("- Printed: ")
    assert text.startswith(OPENING)
    assert entries == sum(len(claims(name)) for name in COURSES)
