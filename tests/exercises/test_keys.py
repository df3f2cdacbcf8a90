"""The keys of the bundled sheets, against `expected/`, which never calls refts.

There, `exercise_N` takes the drawn values and returns one answer to each question: a number, a
function of the lag, or text to be marked.
"""

import importlib
import inspect
import re
from dataclasses import replace

import pytest

from refts.grading.keys import key_of
from refts.grading.marking import mark_answer
from refts.grading.sheet import read_sheet
from refts.grading.variants import pose
from refts.symbolic.equality.evaluation import holds_at, value_at
from tests.exercises.bank import BANK

EXERCISES = [
    pytest.param(sheet, exercise, id=f"{sheet.name}-{exercise.id}")
    for sheet in map(read_sheet, BANK)
    for exercise in sheet.contents.exercise
]


def number_or_polynomial(text):
    if "B" not in text:
        return float(text) if "." in text else int(text)
    terms = re.findall(r"([+-]) ([\d.]*) ?B\^?(\d*)", text)
    by_power = {int(power or 1): float(sign + (size or "1")) for sign, size, power in terms}
    return [1, *(by_power.get(power + 1, 0) for power in range(max(by_power)))]


def assert_is_the_key(problem, task, expected):
    if isinstance(expected, str | bool):
        strict = replace(task, digits=8)
        mark = mark_answer(problem, strict, {task.label: str(expected)})
        assert mark.status == "right", (task.label, problem.drawn, expected)
        return
    key, points = key_of(task), [{}]
    if callable(expected):
        (letter,) = inspect.signature(expected).parameters
        lags = [{letter: lag} for lag in range(-2 if letter == "h" else 0, 7)]
        points = [at for at in lags if all(holds_at(within, at) for within in key.ranges)]
        assert len(points) > 5
    for at in points:
        derived = float(value_at(key.forms[0], {"sigma": 1, **at}))
        # The expected values come from small linear systems in double precision.
        close = pytest.approx(expected(**at) if at else expected, rel=1e-9, abs=1e-11)
        assert derived == close, (task.label, problem.drawn, at)


@pytest.mark.parametrize("students", [2, pytest.param(100, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("sheet", "exercise"), EXERCISES)
def test_the_keys_of_the_variants_agree_with_formulas_and_peers(sheet, exercise, students):
    module = importlib.import_module(f"tests.exercises.expected.{sheet.name.replace('-', '_')}")
    solve = getattr(module, f"exercise_{exercise.id}")
    for problem in {pose(sheet, exercise, f"student-{n}") for n in range(students)}:
        answers = solve(**{name: number_or_polynomial(text) for name, text in problem.drawn})
        for task, expected in zip(problem.tasks, answers, strict=True):
            assert_is_the_key(problem, task, expected)
