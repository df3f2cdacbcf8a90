"""What users stored with a release opens whole. Each format's folder stays as it was released."""

import json
import shutil
from pathlib import Path

import pytest

from refts.grading.sheet import read_sheet
from refts.grading.variants import variant

STORED = Path(__file__).parent / "format-1"


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))


def read_results(folder):
    return json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))


def marks(record):
    return {
        (student["id"], answer["id"]): (answer["status"], answer["points"], answer["typed"])
        for student in record["students"]
        for answer in student["answers"]
    }


def test_a_regrade_keeps_the_variants_the_marks_and_the_decisions(refts_command):
    before = read_results("results")
    run = refts_command("grade", "sheet.toml", "work", "--roster", "roster.csv", "-o", "results")
    after = read_results("results")
    assert run.status == 0, run.err
    # By hand: 1 + 2 + 1 + 0.75 (decided) + 0.25 (rounded) + 1 + 1 + 1, and 1 + 0.5 (decided).
    assert [student["score"] for student in after["students"]] == [8, 1.5]
    assert marks(after) == marks(before)
    assert [s["variant"] for s in after["students"]] == [s["variant"] for s in before["students"]]
    overrides = Path("results", "overrides.toml")
    assert overrides.read_bytes() == (STORED / overrides).read_bytes()


def test_a_template_still_names_its_variant(refts_command):
    answers = refts_command("check", "sheet.toml", "work/student-01.txt", "--json").json["answers"]
    assert {answer["id"]: answer["status"] for answer in answers}["2.a"] == "right"


def test_claims_and_notes_keep_their_verdicts(refts_command):
    claims = refts_command("verify", "claims.toml", "notes.tex", "--json").json["claims"]
    assert {claim["id"]: claim["status"] for claim in claims} == {
        "misprint": "refuted",
        "with-data": "proved",
        "general-order": "checked",
        "variance": "proved",
    }


def test_an_instructors_own_function_is_still_marked(refts_command):
    assert refts_command("check", "programs.toml", "program.py", "--json").json["score"] == 4


def test_a_lab_is_still_marked(refts_command):
    # R's figures for lh, and (32 - 10)/11 for the mean difference.
    assert refts_command("check", "lab.toml", "lab-answers.txt", "--json").json["score"] == 3


def test_a_student_keeps_their_variant_of_each_bundled_exercise():
    stored = json.loads((STORED / "bundled-variants.json").read_text(encoding="utf-8"))
    for name, exercises in stored.items():
        drawn = {p.id: dict(p.drawn) for p in variant(read_sheet(name), "student-01")}
        assert {each: drawn[each] for each in exercises} == exercises, name
