"""What makes the bundled sheets fit to hand out."""

import re
from itertools import product

import pytest

from refts.grading.marking import mark_answer
from refts.grading.sheet import Translations, read_sheet
from refts.grading.trial import try_sheet
from refts.grading.variants import variant
from refts.notation.reader import read_for_display
from tests.exercises.bank import BANK


def texts(contents):
    yield from (contents.title, contents.text)
    for exercise in contents.exercise:
        assert exercise.title and exercise.topic
        yield from (exercise.title, exercise.topic, exercise.text)
        for question in exercise.questions:
            assert question.ask or question.solution
            yield from (question.text, question.solution)


@pytest.mark.parametrize("name", ["box-jenkins", *BANK])
def test_both_languages_give_the_same_formulas_and_drawn_values(name):
    def mathematics(wording):
        return sorted(re.findall(r"\$[^$]*\$|<\w+>", wording))

    for text in filter(None, texts(read_sheet(name).contents)):
        assert isinstance(text, Translations) and text.en and text.fr
        assert mathematics(text.en) == mathematics(text.fr)


@pytest.mark.parametrize("name", BANK)
def test_every_formula_in_a_statement_can_be_typeset(name):
    problems = variant(read_sheet(name))
    wordings = [problem.text for problem in problems]
    wordings += [each for p in problems for t in p.tasks for each in (t.text, t.solution)]
    formulas = [f for wording in filter(None, wordings) for f in wording.en.split("$")[1::2]]
    assert formulas and all(map(read_for_display, formulas))


@pytest.mark.slow
@pytest.mark.parametrize("name", BANK)
def test_a_class_of_200_gets_at_least_30_variants_of_each_exercise(name):
    papers = [variant(read_sheet(name), f"student-{n}") for n in range(200)]
    for problems in zip(*papers, strict=True):
        assert len({problem.drawn for problem in problems}) >= 30, problems[0].id


@pytest.mark.slow
@pytest.mark.parametrize("name", BANK)
def test_no_variant_is_degenerate_and_no_tolerance_too_loose(name):
    assert [found for found in try_sheet(read_sheet(name)).findings if found.fails] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", ["box-jenkins", *BANK])
def test_an_answer_of_the_wrong_kind_gets_a_verdict_and_no_points(name):
    strays = ["X_t = X_t", "{}", "[X_t, B]", "1/0", "ARMA(7,9)", "a = b = c", "h in Z", "log(0)"]
    for problem in variant(read_sheet(name)):
        for task, stray in product(problem.tasks, strays):
            assert mark_answer(problem, task, {task.label: stray}).points == 0, (task.label, stray)
