"""The Moodle quiz, marked here by Moodle's rule: the first answer within tolerance decides."""

import csv
import re
from html import unescape
from xml.etree import ElementTree

import pytest

SHEET = """
[[exercise]]
id = "1"
model = 'X_t = Z_t - 0.8 Z_{t-1}'
text = 'Mind {1:NUMERICAL:=3} and <b>this</b>.'
questions = [
  { id = "a", ask = "acf(1)", points = 1.5 },
  { id = "b", ask = "invertible" },
  { id = "c", ask = "acvf(0)" },
  { id = "d", ask = "ma_roots" },
  { id = "e", text = "Why?" },
]

[[exercise]]
id = "2"
model = 'X_t = <a> X_{t-1} + Z_t'
draw.a = [0.3, 0.7, 0.9]
questions = [{ id = "a", ask = "acf(2)" }]
"""
BOX = re.compile(r"\{(\d+):(NUMERICAL|MULTICHOICE):(.*?)\}")


@pytest.fixture
def quiz(tmp_path, refts_command):
    """Return what the command reports, and the text of each question by category."""
    (tmp_path / "sheet.toml").write_text(SHEET, encoding="utf-8")
    run = refts_command("handout", tmp_path / "sheet.toml", "-o", tmp_path, "--json")
    categories = {}
    for question in ElementTree.parse(tmp_path / "instructor/moodle-quiz.xml").getroot():
        if question.get("type") == "category":
            texts = categories[question.findtext("category/text")] = []
        else:
            assert question.get("type") == "cloze"
            texts.append(question.findtext("questiontext/text"))
    return run.json["moodle"], categories


def share(box, typed):
    for answer in box.split("~"):
        percent, value, tolerance = re.match(r"(?:=|%(\d+)%)(.*?):([\d.]+)", answer).groups()
        if abs(typed - float(value)) <= float(tolerance) + 1e-14:
            return int(percent or 100)
    return 0


def coefficient(text):
    return float(re.search(r"= (0\.\d)", text)[1])


def test_what_moodle_cannot_mark_is_named_with_its_reason(quiz):
    report, categories = quiz
    assert report["questions"] == ["1.a", "1.b", "2.a"]
    reasons = {"1.c": "formula", "1.d": "set", "1.e": "person"}
    assert report["left_out"].keys() == reasons.keys()
    assert all(word in report["left_out"][label] for label, word in reasons.items())
    assert list(categories) == [
        "$course$/top/sheet/Exercise 1 (2.5 points)",
        "$course$/top/sheet/Exercise 2 (1 point)",
    ]


def test_moodle_marks_numbers_by_the_rules_of_refts_and_wording_opens_no_box(quiz):
    (text,), _ = quiz[1].values()
    (first, _, number), (second, _, choice) = BOX.findall(text)
    assert (first, second, choice) == ("3", "2", "=yes~no")
    # ρ(1) = -20/41 = -0.4878…
    typed = (-20 / 41, -0.487, -0.488, -0.49, -0.486, -0.5, 0.488)
    assert [share(number, each) for each in typed] == [100, 100, 100, 50, 0, 0, 0]
    assert "<b>this" not in text


def test_each_distinct_variant_is_a_question_with_its_own_answer(quiz):
    _, texts = quiz[1].values()
    assert sorted(map(coefficient, texts)) == [0.3, 0.7, 0.9]
    for text in texts:
        ((_, _, box),) = BOX.findall(text)
        assert [a for a in (0.3, 0.7, 0.9) if share(box, a**2)] == [coefficient(text)]


def test_the_export_of_responses_is_marked_on_the_variant_that_moodle_picked(
    quiz, tmp_path, refts_command
):
    (fixed,), varied = quiz[1].values()

    def summary(text):
        return unescape(re.sub(r"<[^>]*>", "", BOX.sub("_____", text)))

    rows = [["Last name", "First name", "Question 1", "Response 1", "Question 2", "Response 2"]]
    for text in varied:
        second = [summary(text), "part 1: 0.49"]
        rows.append([coefficient(text), "S", *second, summary(fixed), "part 1: -20/41; part 2: no"])
    with (tmp_path / "responses.csv").open("w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows(rows)
    arguments = (tmp_path / "sheet.toml", tmp_path / "responses.csv", "-o", tmp_path / "results")
    students = refts_command("grade", *arguments, "--json").json["students"]
    not_asked = ["review"] * 3
    assert {s["name"]: [answer["status"] for answer in s["answers"]] for s in students} == {
        "S 0.3": ["right", "wrong", *not_asked, "wrong"],
        "S 0.7": ["right", "wrong", *not_asked, "right"],
        "S 0.9": ["right", "wrong", *not_asked, "wrong"],
    }
