"""The tests run the very checks that users run, and show that those can fail."""

import inspect
import math
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
import sympy

from refts import numeric
from refts.verify.crosscheck import run
from refts.verify.crosscheck.check import (
    EXACT,
    ROUNDING,
    Case,
    Check,
    Measure,
    Witness,
)
from refts.verify.crosscheck.run import Status, all_checks, crosscheck, public_methods, run_check

CHECKS = all_checks()


@pytest.mark.parametrize("method", public_methods())
def test_each_public_method_has_its_witnesses_and_agrees_with_them(method):
    assert [row for row in crosscheck([method]) if row.failed] == []


def test_every_check_is_of_a_public_method():
    assert {check.method for check in CHECKS} <= set(public_methods())


def test_the_manual_lists_every_method():
    manual = (Path(__file__).parents[3] / "docs" / "crosscheck.md").read_text(encoding="utf-8")
    assert set(public_methods()) <= set(re.findall(r"`(\w+)`", manual))


def test_a_new_method_without_a_check_fails(monkeypatch):
    monkeypatch.setattr(run, "public_methods", lambda: ["fit_garch"])
    assert [row.status for row in crosscheck()] == [Status.ABSENT] * 3 + [Status.UNCHECKED]


def test_one_peer_alone_is_not_enough():
    alone = Check("acf", Witness.R, ROUNDING, list)
    assert run.silent_witnesses("acf", [alone])[-1].status is Status.UNCHECKED


def spoilt(value):
    """Return an argument with a small error in it."""
    if isinstance(value, int):
        return value + 1
    if isinstance(value, dict):
        return {name: 0.999 * item for name, item in value.items()}
    if isinstance(value, numeric.Fit):
        return numeric.fit_sarima(1.001 * value.x, value.order)
    if isinstance(value, float):
        return 0.999 * value
    values = np.array(value, float)
    values[1:2] *= 1.001
    values[-1:] *= 1.001
    return values


# These show only a large error: one gives whole numbers, the other is held to a simulation.
COARSE = {"choose_differences": np.diff, "simulate_arma": lambda phi: np.multiply(phi, 0.9)}


@pytest.mark.parametrize("method", public_methods())
def test_a_small_error_planted_in_any_method_is_caught(method, monkeypatch):
    right = getattr(numeric, method)

    def wrong(*arguments, **options):
        call = inspect.signature(right).bind(*arguments, **options)
        first = next(iter(call.arguments))
        call.arguments[first] = COARSE.get(method, spoilt)(call.arguments[first])
        return right(*call.args, **call.kwargs)

    monkeypatch.setattr(numeric, method, wrong)
    quick_first = sorted(CHECKS, key=lambda check: check.witness is Witness.SYMBOLIC)
    rows = (run_check(check) for check in quick_first if check.method == method)
    assert any(row.status is Status.DISAGREES for row in rows)


@pytest.mark.parametrize(
    ("method", "kernel", "right", "misprint"),
    [
        (
            "fit_double_smoothing",
            "smoothing.double.through_updates",
            "(1 - discount * discount)",
            "(1 - discount) ** 2",
        ),
        (
            "fit_holt_winters",
            "smoothing.holt_winters.holt_winters",
            "a[t] + phi * b[t]",
            "a[t] - phi * b[t]",
        ),
        ("fit_ets", "ets.recursion.ets_recursion", "growth + beta", "b[t] + beta"),
        ("fit_tbats", "tbats.recursion.run", "-old * sin[j]", "old * sin[j]"),
        (
            "durbin_levinson",
            "estimation.durbin_levinson.levinson",
            "partials[k] ** 2",
            "partials[k]",
        ),
        (
            "arma_acvf",
            "theory.partials.step_up",
            "last - partial * first",
            "last + partial * first",
        ),
    ],
)
def test_a_misprint_planted_in_a_recursion_is_caught_on_symbols(
    monkeypatch, method, kernel, right, misprint
):
    module, _, name = kernel.rpartition(".")
    module = import_module(f"refts.numeric.{module}")
    source = inspect.getsource(getattr(module, name)._source).removeprefix("@kernel\n")
    assert right in source
    scope = dict(vars(module))
    exec(source.replace(right, misprint), scope)  # noqa: S102
    monkeypatch.setattr(getattr(module, name), "_source", scope[name])
    (check,) = (check for check in CHECKS if check.method == method and check.tolerance is EXACT)
    assert run_check(check).status is Status.DISAGREES


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ([1, 2], [1, 2, 3]),
        ([1, np.nan], [1, 2]),
        ([1, 2], [1, np.nan]),
        ([np.nan], [np.nan]),
        ([], []),
        ([1], [np.inf]),
        (None, 1),
    ],
)
def test_what_cannot_be_compared_is_infinitely_far(ours, theirs):
    assert Measure.RELATIVE.error(Case("", ours, theirs)) == math.inf


def test_each_measure_is_what_it_says():
    w = sympy.Symbol("w")
    assert Measure.RELATIVE.error(Case("", [1, 9, np.nan], [2, 8, np.nan])) == 1 / 8
    assert Measure.SHORTFALL.error(Case("", -3, -5)) == 0
    assert Measure.SHORTFALL.error(Case("", -5, -3)) == 2
    assert Measure.STANDARD_ERRORS.error(Case("", [1, 1], [2, 3], np.array([0.25, 2]))) == 4
    assert Measure.IDENTITY.error(Case("", [(1 - w**2) / (1 - w), w], [1 + w, -w])) == 1


@pytest.mark.parametrize("cases", [list, lambda: [1 / 0]])
def test_a_check_with_no_case_or_with_an_exception_fails(cases):
    assert run_check(Check("acf", Witness.R, ROUNDING, cases)).status is Status.ERROR
