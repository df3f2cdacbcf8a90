import multiprocessing
import os
import time
from fractions import Fraction

import pytest

from refts.grading import classroom, overrides, papers

SHEET = "[[exercise]]\nid = 1\nquestions = [{ id = 'a', key = 1 }, { id = 'b', key = 2 }]"


@pytest.mark.skipif(
    multiprocessing.get_start_method() != "fork", reason="the planted fault is inherited by fork"
)
@pytest.mark.parametrize("fault", [lambda: time.sleep(600), lambda: os._exit(9), lambda: 1 / 0])
def test_an_answer_that_hangs_or_kills_its_worker_costs_only_itself(
    sheet_of, submission, monkeypatch, fault
):
    honest = papers.mark_answer

    def planted(problem, task, answers):
        return fault() if answers.get(task.label) == "poison" else honest(problem, task, answers)

    monkeypatch.setattr(papers, "mark_answer", planted)
    monkeypatch.setattr(classroom, "SECONDS_FOR_A_PAPER", 1.5)
    monkeypatch.setattr(classroom, "SECONDS_FOR_AN_ANSWER", 1.5)
    texts = [("1", "5"), ("poison", "2"), ("5", "2")]
    students = [submission({"1.a": a, "1.b": b}, f"student-{a}") for a, b in texts]
    marked = [paper for paper, _ in classroom.mark_class(sheet_of(SHEET), students)]
    assert [[mark.status for mark in paper.marks] for paper in marked] == [
        ["right", "wrong"],
        ["review", "right"],
        ["wrong", "right"],
    ]
    assert marked[1].marks[0].typed == "poison"


def test_an_override_does_not_evaluate_an_answer_that_ran_out_of_time(
    sheet_of, submission, monkeypatch
):
    monkeypatch.setattr(overrides, "same_answer", lambda *_: pytest.fail("it would hang again"))
    student = submission({"1.a": "poison"})
    for answer, status in (("7", "review"), ("poison", "right")):
        decision = overrides.Decision("1.a", Fraction(1), answer, "", named=False)
        paper = papers.mark_paper(sheet_of(SHEET), student, [decision], given_up={"1.a"})
        assert paper.marks[0].status == status
