"""solutions/answers/ holds what a good student would type."""

from pathlib import Path

import pytest

from tests.exercises.bank import BANK

ANSWERS = Path(__file__).parents[2] / "solutions" / "answers"


@pytest.mark.parametrize("name", ["box-jenkins", *BANK])
def test_answers_worked_out_apart_from_the_engine_score_full_marks(refts_command, name):
    paper = refts_command("check", name, ANSWERS / f"{name}.txt", "--json").json
    assert [answer for answer in paper["answers"] if answer["status"] != "right"] == []
    assert paper["score"] == paper["out_of"] > 0
