"""The two bundled labs, against what R and statsmodels compute for them."""

import csv
import re
from collections import defaultdict
from pathlib import Path

import pytest

from refts.grading.papers import mark_paper
from refts.grading.sheet import read_sheet
from refts.grading.variants import variant
from tests.grading.labs.lab_peers import LABS, statsmodels_answers, variant_rows

HERE = Path(__file__).parent
RECORDED_STUDENTS = 8


def rows(name):
    with (HERE / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def answers_of_r(sheet, tool):
    papers = defaultdict(dict)
    for row in rows("r_answers.csv"):
        if (row["sheet"], row["tool"]) == (sheet, tool):
            papers[row["student"]][row["label"]] = row["answer"]
    assert len(papers) == RECORDED_STUDENTS
    return papers


@pytest.fixture
def marks_of(submission):
    return lambda name, student, typed: (
        mark_paper(read_sheet(name), submission(typed, student)).marks
    )


def not_right(marks):
    return [(mark.label, mark.typed, mark.status) for mark in marks if mark.status != "right"]


def test_the_variants_that_r_worked_are_those_of_the_sheets():
    recorded = [{key: value for key, value in row.items() if value} for row in rows("variants.csv")]
    assert recorded == variant_rows(RECORDED_STUDENTS)


@pytest.mark.parametrize("tool", ["base", "forecast"])
@pytest.mark.parametrize("name", LABS)
def test_answers_computed_by_r_get_full_marks(name, tool, marks_of):
    for student, answers in answers_of_r(name, tool).items():
        assert not not_right(marks_of(name, student, answers)), student


@pytest.mark.parametrize("name", LABS)
@pytest.mark.parametrize(
    "numbers", [range(1, 5), pytest.param(range(5, 61), marks=pytest.mark.slow)], ids=str
)
def test_answers_computed_by_statsmodels_get_full_marks(name, numbers, marks_of):
    for student in (f"student-{number:02}" for number in numbers):
        assert not not_right(marks_of(name, student, statsmodels_answers(name, student))), student


@pytest.mark.parametrize("name", LABS)
def test_figures_that_are_a_fifth_out_earn_nothing(name, marks_of):
    """Near 0, a fifth is less than the precision asked. Conventions move a p-value by as much."""
    for student, answers in list(answers_of_r(name, "base").items())[:3]:
        tasks = [task for problem in variant(read_sheet(name), student) for task in problem.tasks]
        figures = {
            t.label: float(answers[t.label]) for t in tasks if not re.search("pvalue|>", t.ask)
        }
        wrong = {k: str(v * 1.2) for k, v in figures.items() if abs(v) > 0.1}
        marks = marks_of(name, student, wrong)
        assert not [(mark.label, mark.typed) for mark in marks if mark.points], student


@pytest.mark.parametrize("name", LABS)
def test_the_model_answers_get_full_marks(name, refts_command):
    answers = HERE.parents[2] / "solutions" / "answers" / f"{name}.txt"
    marked = refts_command("check", name, answers, "--json").json
    assert marked["score"] == marked["out_of"] > 0
