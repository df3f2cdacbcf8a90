import subprocess
import sys

import pytest

SHEET = """
format = 1
title = "Tutorial 2"

[[exercise]]
id = "3"
model = 'X_t = 0.5 X_{t-1} + Z_t'
sigma2 = '4'
data = [1.2, 0.4, 2.0]
assume = []
questions = [
  { id = "a", ask = "causal" },
  { id = "b", ask = "acvf(h)", points = 2 },
  { id = "c", ask = "forecast(2)", digits = 4 },
]
"""


@pytest.fixture
def files(tmp_path):
    def write(answers):
        (tmp_path / "sheet.toml").write_text(SHEET, encoding="utf-8")
        (tmp_path / "answers.txt").write_text(answers, encoding="utf-8")
        return tmp_path / "sheet.toml", tmp_path / "answers.txt"

    return write


def test_json_gives_the_score_and_each_verdict(refts_command, files):
    run = refts_command("check", *files("3.a: oui\n3.b: (16/3) (1/2)^h\n3.c: 7"), "--json")
    assert (run.status, run.json["score"], run.json["out_of"]) == (0, 3, 4)
    assert [(a["id"], a["status"], a["points"]) for a in run.json["answers"]] == [
        ("3.a", "right", 1),
        ("3.b", "right", 2),
        ("3.c", "wrong", 0),
    ]
    assert run.json["answers"][2]["read_as"] == "7"


def test_a_hint_does_not_give_the_answer_and_the_solution_does(refts_command, files):
    paths = files("3.b: 7^h")
    hinted = refts_command("check", *paths).out
    assert "Hint:" in hinted
    assert "16/3" not in hinted
    assert "16/3" in refts_command("check", *paths, "--solution").out


def test_french_changes_the_feedback_but_not_the_statuses(refts_command, files):
    answer = refts_command("check", *files("3.a: non"), "--json", "--lang", "fr").json["answers"][1]
    assert (answer["status"], answer["feedback"]) == ("blank", "Aucune réponse n’a été donnée.")


def test_a_missing_file_is_unusable_input(refts_command, files, tmp_path):
    run = refts_command("check", files("")[0], tmp_path / "absent.txt")
    assert (run.status, run.out) == (2, "")
    assert "absent.txt" in run.err


def test_marking_formulas_loads_no_numeric_library(files):
    program = (
        "import sys; from refts.cli import main; main(sys.argv[1:]);"
        "print({'numba', 'scipy', 'statsmodels', 'matplotlib', 'hypothesis'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", program, "check", *files("3.b: 1"), "--json"]
    assert (
        subprocess.run(command, capture_output=True, check=True).stdout.strip().endswith(b"set()")
    )


def test_a_blank_gets_a_hint_only_in_an_exercise_that_was_begun(refts_command, tmp_path):
    (tmp_path / "answers.txt").write_text("8.a: 1.64 sigma^2")
    printed = refts_command("check", "box-jenkins", tmp_path / "answers.txt").out
    assert printed.count("Hint:") == 2
    assert "Exercises left blank: 1, 2, 3, 4, 5, 6, 7, 9," in printed


def test_json_holds_the_solutions_only_when_they_are_asked_for(refts_command, files):
    paths = files("3.b: 7^h")
    assert "16/3" not in refts_command("check", *paths, "--json").out
    answers = refts_command("check", *paths, "--json", "--solution").json["answers"]
    assert "16/3" in answers[1]["solution"]
