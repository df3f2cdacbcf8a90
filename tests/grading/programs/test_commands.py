"""`check`, `grade` and `sheets` on a sheet with a formula, a bundled function and one's own."""

import ast
import json
import subprocess
import sys

import pytest

from refts.grading.sheet import read_sheet
from refts.views.programs import starter_file

SHEET = """
[[exercise]]
id = "1"
questions = [{ id = "a", text = "Half of 4?", key = "2" }]

[[function]]
name = "seasonal_difference"

[[function]]
name = "mean"
arguments = ["x"]
file = "mean.py"
points = 10
text = 'Return the mean. \\ \"\"\" <b>'
laws.shift = { en = "it follows a shift", share = 0.3 }
mistakes.one_less = "you divide by one less"
mistakes.median = "you take the median"
credit.one_less = 0.5
"""
DEFINITION = """
from statistics import median
def reference(x): return sum(x) / len(x)
def inputs(draw): return draw.series(2, 10)
def shift(f, x): return f([value + 1 for value in x]), f(x) + 1
def one_less(x): return sum(x) / (len(x) - 1)
"""
RIGHT = "def mean(x):\n    return sum(x) / len(x)  # <script>\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = {"cells": [{"cell_type": "code", "source": ["%matplotlib inline\n", RIGHT]}]}
    files = {
        "sheet.toml": SHEET,
        "mean.py": DEFINITION,
        "class/student-01/work.ipynb": json.dumps(notebook),
        "class/student-01/answers.txt": "1.a: 2",
        "class/student-02.py": "from statistics import median as mean",
        "class/student-03.py": RIGHT.replace("len(x)", "(len(x) - 1)"),
        "class/student-04.txt": RIGHT,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


def grade(refts_command, *options):
    return refts_command("grade", "sheet.toml", "class", "-o", "out", *options)


def test_a_class_is_graded_on_both_kinds_of_question(refts_command, folder):
    assert grade(refts_command, "--unconfined").status == 0
    assert (folder / "out/grades.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "student,score,out_of,1.a,seasonal_difference,mean",
        "student-01,11,12,1,0,10",
        "student-02,3,12,0,0,3",
        "student-03,5,12,0,0,5",
        "student-04,,12,,,",
    ]
    report = (folder / "out/report.html").read_text(encoding="utf-8")
    page = (folder / "out/feedback/student-03.html").read_text(encoding="utf-8")
    assert "<b>1 ×</b> It looks as if you take the median." in report
    assert "you divide by one less" in page
    assert "# <script>" not in page + report


def test_an_override_holds_until_the_code_changes(refts_command, folder):
    def outcome():
        mark = grade(refts_command, "--unconfined", "--json").json["students"][2]["answers"][2]
        return mark["status"], mark["points"]

    assert outcome() == ("partial", 5)
    decision = '[[override]]\nquestion = "mean"\nstudent = "student-03"\npoints = 8'
    (folder / "out/overrides.toml").write_text(decision)
    assert outcome() == ("partial", 8)
    (folder / "class/student-03.py").write_text("def mean(x): return max(x)")
    assert outcome() == ("review", 0)


def test_without_confinement_grade_runs_code_only_after_the_flag(
    refts_command, folder, no_confinement
):
    trace = folder / "trace"
    (folder / "class/student-02.py").write_text(f"open({str(trace)!r}, 'w')")
    refused = grade(refts_command)
    assert (refused.status, "--unconfined" in refused.err) == (2, True)
    assert not trace.exists()
    assert not (folder / "out").exists()
    assert "without confinement" in grade(refts_command, "--unconfined").out
    assert trace.exists()


def test_the_flag_does_not_switch_off_confinement(refts_command, folder, confinement):
    (folder / "class/student-02.py").write_text(f"open({str(folder / 'trace')!r}, 'w')")
    assert grade(refts_command, "--unconfined").status == 0
    assert not (folder / "trace").exists()


def test_check_needs_no_confinement(refts_command, no_confinement):
    assert (
        refts_command("check", "sheet.toml", "class/student-01/work.ipynb", "--json").json["score"]
        == 10
    )


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("mean.py", "sum(x) / len(x)", "sum(x) / 0", "mean.py:3: The sheet's own code failed"),
        ("mean.py", "def inputs", "def input", "no function “inputs”"),
        ("mean.py", "f(x) + 1", "f(x)", "breaks the law “shift”"),
        ("mean.py", "sum(x) / len(x)", "float('nan')", "The reference gives nan"),
        ("mean.py", "return draw.series(2, 10)", "return 1, 2", "a value for each of: x"),
        ("mean.py", "return draw.series(2, 10)", "draw.require(False)", "rejects nearly all"),
        ("sheet.toml", '"mean.py"', '"absent.py"', "no such file"),
        ("sheet.toml", '"seasonal_difference"', '"seasonal_diff"', "“seasonal_difference”?"),
        ("sheet.toml", 'name = "mean"', 'name = "my mean"', "not a name that Python allows"),
        ("sheet.toml", "share = 0.3", "share = 1", "less than 1"),
    ],
)
def test_a_fault_of_the_sheet_stops_the_marking(file, old, new, said, refts_command, folder):
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    run = refts_command("check", "sheet.toml", "class/student-02.py")
    assert run.status == 2
    assert said in run.err
    assert refts_command("sheets", "sheet.toml").status != 0


def test_a_trial_finds_a_mistake_that_no_input_reveals(refts_command, folder):
    assert refts_command("sheets", "sheet.toml").status == 0
    (folder / "mean.py").write_text(DEFINITION + "median = reference")
    run = refts_command("sheets", "sheet.toml")
    assert (run.status, "“median” gives no result that differs" in run.out) == (1, True)


def test_a_statement_stays_text_in_the_starter_file():
    own = ast.parse(starter_file(read_sheet("sheet.toml"), "en")).body[-1]
    assert 'Return the mean. \\ """ <b>' in ast.get_docstring(own)


def test_marking_formulas_loads_nothing_that_programs_need(folder):
    (folder / "sheet.toml").write_text(SHEET.partition("[[function]]")[0])
    script = """if True:
        import sys
        import refts.views.marks, refts.views.statements, refts.grading.classroom
        from refts.files.submissions import read_submission
        from refts.grading.papers import mark_paper
        from refts.grading.sheet import read_sheet
        work = read_submission("class/student-01/answers.txt", ["1.a"])
        assert mark_paper(read_sheet("sheet.toml"), work).score == 1
        assert not {"numpy", "numba", "hypothesis"} & sys.modules.keys()
    """
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
