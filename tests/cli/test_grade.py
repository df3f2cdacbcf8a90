import csv
import json
import os
import re
import tomllib
from html import unescape

import openpyxl
import pytest

import refts
from refts.views.results import gradebook

SHEET = """
[[exercise]]
id = "1"
model = 'X_t = Z_t - 0.8 Z_{t-1}'
questions = [
  { id = "a", ask = "acf(1)", points = 2 },
  { id = "b", text = "Prove that it is stationary.", points = 3 },
]
"""
CLASS = {
    "student-01": "1.a: -20/41\n1.b: Its moments do not depend on t.",
    "student-02": "1.a: 1/7",
    "student-03": "1.a: rho(1) = 2/14",
    "student-04": "1.a: (1",
    "student-05": "1.a: -0.49",
}


class Course:
    def __init__(self, folder, command):
        self.folder, self.command, self.out = folder, command, folder / "out"
        (folder / "sheet.toml").write_text(SHEET, encoding="utf-8")
        (folder / "class").mkdir()
        for student, text in CLASS.items():
            self.hand_in(student, text)

    def hand_in(self, student, text):
        (self.folder / "class" / f"{student}.txt").write_text(text, encoding="utf-8")

    def decide(self, text):
        self.out.mkdir(exist_ok=True)
        (self.out / "overrides.toml").write_text(text, encoding="utf-8")

    def grade(self, *options):
        folder = self.folder
        return self.command(
            "grade", folder / "sheet.toml", folder / "class", "-o", self.out, *options
        )

    def rows(self):
        with (self.out / "grades.csv").open(encoding="utf-8", newline="") as table:
            return {row[0]: row[1:] for row in csv.reader(table)}

    def text(self, name):
        return (self.out / name).read_text(encoding="utf-8")

    def files(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}


@pytest.fixture
def course(tmp_path, refts_command):
    return Course(tmp_path, refts_command)


def test_the_gradebook_leaves_empty_what_awaits_a_person(course):
    (course.folder / "class" / "student-06.pdf").write_bytes(b"%PDF-1.7\n\x00\xff")
    roster = course.folder / "roster.txt"
    roster.write_text("\n".join([*CLASS, "student-06", "student-07"]), encoding="utf-8")
    run = course.grade("--roster", roster)
    assert run.status == 0
    assert course.rows() == {
        "student": ["score", "out_of", "1.a", "1.b"],
        "student-01": ["2", "5", "2", ""],
        "student-02": ["0", "5", "0", "0"],
        "student-03": ["0", "5", "0", "0"],
        "student-04": ["0", "5", "", "0"],
        "student-05": ["1", "5", "1", "0"],
        "student-06": ["", "5", "", ""],
        "student-07": ["", "5", "", ""],
    }
    for said in (run.out, course.text("report.html")):
        assert "PDF" in said
        assert "Nothing was handed in" in said
    assert len(list((course.out / "feedback").iterdir())) == 7


def test_the_same_input_gives_the_same_bytes_with_the_sheets_hash(course):
    record = course.grade("--json").json
    first = course.files()
    course.grade()
    assert course.files() == first
    assert record == json.loads(course.text("results.json"))
    assert record["refts"] == refts.__version__
    assert record["sheet"]["sha256"] in course.text("report.html")


def test_one_decision_pasted_from_the_report_covers_equivalent_answers(course):
    course.grade()
    snippets = map(
        unescape, re.findall(r"<pre.*?>(.*?)</pre>", course.text("report.html"), re.DOTALL)
    )
    (snippet,) = (text for text in snippets if "1/7" in text)
    assert tomllib.loads(snippet)["override"][0]["student"] == ["student-02", "student-03"]
    decision = snippet.replace("points = 0", "points = 0.5")
    course.decide(decision)
    course.grade()
    assert [row[2] for row in course.rows().values()] == ["1.a", "2", "0.5", "0.5", "", "1"]
    assert course.text("overrides.toml") == decision


def test_each_scan_is_decided_apart_and_counts_in_no_mean_until_then(course):
    for student in ("student-06", "student-07"):
        (course.folder / "class" / f"{student}.pdf").write_bytes(b"%PDF-1.7\n\x00\xff")
    assert "Students marked: 5. Mean: 0.6/5." in course.grade().out
    snippets = map(unescape, re.findall(r"<pre.*?>(.*?)</pre>", course.text("report.html"), re.S))
    (snippet,) = (text for text in snippets if "student-06" in text)
    course.decide(snippet.replace("points = 0", "points = 2"))
    course.grade()
    assert course.rows()["student-06"] == ["4", "5", "2", "2"]
    assert course.rows()["student-07"] == ["", "5", "", ""]


def test_the_instructors_own_files_among_the_work_are_no_students(course):
    roster = course.folder / "class" / "roster.txt"
    roster.write_text("\n".join(CLASS), encoding="utf-8")
    course.out = course.folder / "class" / "results"
    for _ in range(2):
        course.grade("--roster", roster)
        assert list(course.rows()) == ["student", *CLASS]
    course.out = course.folder / "class"
    assert "a folder of their own" in course.grade().err


def test_a_students_page_names_no_other_student(course):
    roster = course.folder / "roster.csv"
    roster.write_text("id,name\ntwin-1,Same Name\ntwin-2,Same Name", encoding="utf-8")
    course.hand_in("Same Name", "1.a: 1")
    course.grade("--roster", roster)
    assert "twin-1, twin-2" in course.text("report.html")
    assert "twin" not in course.text("feedback/Same-Name.html")


def test_the_report_shows_the_variant_and_its_key_beside_an_answer_to_review(course):
    sheet = SHEET.replace("0.8", "<a>").replace("questions", "draw.a = [0.7]\nquestions")
    (course.folder / "sheet.toml").write_text(sheet, encoding="utf-8")
    course.grade()
    to_review = course.text("report.html").split("<h2>To review")[1].split("<h2>")[0]
    assert "a = 0.7" in to_review
    assert "0.4698" in to_review  # ρ(1) = -0.7/1.49


def test_an_override_for_an_answer_that_nobody_gave_is_reported(course):
    course.decide(
        "".join(f"[[override]]\nquestion='1.a'\nanswer='{a}'\npoints=1\n" for a in ("3/21", "1/8"))
    )
    (problem,) = course.grade("--json").json["problems"]
    assert "“1/8” changes no mark" in problem


def test_an_override_by_answer_yields_to_one_for_the_student(course):
    course.decide(
        "[[override]]\nquestion = '1.A'\nstudent = 'Student-03'\npoints = 2\ncomment = 'Agreed.'\n"
        "[[override]]\nquestion = '1.a'\nanswer = '3/21'\npoints = 1\n"
        "[[override]]\nquestion = '1.b'\nstudent = 'student-99'\npoints = 1\n"
    )
    assert "student-99" in course.grade().out
    assert [row[2] for row in course.rows().values()] == ["1.a", "2", "1", "2", "", "1"]
    assert "Agreed." in course.text("feedback/student-03.html")


@pytest.mark.parametrize("quoted", ["", "answer = 'Its moments do not depend on t.'"])
def test_an_override_whose_answer_has_changed_is_flagged(course, quoted):
    course.grade()
    course.decide(f"[[override]]\nquestion = '1.b'\nstudent = 'student-01'\npoints = 3\n{quoted}")
    course.grade()
    assert course.rows()["student-01"] == ["5", "5", "2", "3"]
    course.hand_in("student-01", "1.a: -20/41\n1.b: It is obvious.")
    for _ in range(2):
        course.grade()
        assert course.rows()["student-01"] == ["2", "5", "2", ""]
        assert "has changed" in course.text("report.html")


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("question = '1.c'\nstudent = 'x'\npoints = 1", "no question “1.c”"),
        ("question = '1.a'\nstudent = 'x'\npoints = 5", "worth 2 at most"),
        ("question = '1.a'\npoints = 1", "“student”, an “answer”"),
    ],
)
def test_a_faulty_override_stops_the_grading(course, lines, said):
    course.decide(f"[[override]]\n{lines}")
    run = course.grade()
    assert run.status == 2
    assert "overrides.toml" in run.err
    assert said in run.err


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, os.strerror(28))])
def test_an_interruption_or_a_full_disk_leaves_the_earlier_results(course, monkeypatch, fault):
    course.grade()
    earlier = course.files()
    course.hand_in("student-02", "1.a: -20/41")

    def fail(*_):
        raise fault

    monkeypatch.setattr(gradebook, "as_xlsx", fail)
    assert course.grade().status != 0
    assert course.files() == earlier


def test_a_withdrawn_question_holds_back_no_grade(course):
    withdrawn = SHEET.replace("points = 3", "points = 0")
    (course.folder / "sheet.toml").write_text(withdrawn, encoding="utf-8")
    worksheet = course.folder / "worksheet.csv"
    header = "Identifier,Full name,Grade,Maximum grade,Last modified (grade)"
    worksheet.write_text(f"{header}\nParticipant 1,student-01,,20,-", encoding="utf-8")
    course.grade("--worksheet", worksheet)
    assert "student-01,20.00,20" in course.text("moodle-worksheet.csv")


def test_students_text_stays_text(course):
    course.hand_in("=cmd", "1.a: <script>alert(1)</script>\n1.b: =SUM(A1:A9)")
    course.grade()
    assert all(
        b"<script" not in page for path, page in course.files().items() if path.suffix == ".html"
    )
    assert "'=cmd" in course.rows()
    cells = [
        c for s in openpyxl.load_workbook(course.out / "grades.xlsx") for row in s for c in row
    ]
    assert "=cmd" in [cell.value for cell in cells]
    assert all(cell.data_type != "f" for cell in cells)


def test_french_gradebooks_open_in_a_french_spreadsheet(course):
    course.decide("[[override]]\nquestion = '1.a'\nstudent = 'student-02'\npoints = 0.5")
    course.grade("--lang", "fr")
    assert "student-02;0,5;5;0,5;0" in course.text("grades.csv")


def test_the_demo_grades_a_class_that_says_it_is_invented(refts_command, tmp_path):
    run = refts_command("demo", "-o", tmp_path / "demo")
    assert run.status == 0
    assert "invented" in run.out
    report = tmp_path / "demo" / "results" / "report.html"
    assert str(report) in run.out
    assert "student-07" in report.read_text(encoding="utf-8")
