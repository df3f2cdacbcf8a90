"""Work is marked on the variant that it was done on, or else not marked wrong."""

import hashlib

import pytest

from refts.files.answers import parse_answers
from refts.files.stamps import Stamp
from refts.grading.papers import mark_paper
from refts.grading.stamps import settle_variants, stamp_of
from refts.grading.variants import variant

SHEET = """
[[exercise]]
id = 1
draw.a = { from = 1, to = 9999 }
questions = [{ id = 'a', text = 'Copy <a>.', key = '<a>' }]
"""


@pytest.fixture
def statuses(sheet_of, submission):
    """Mark a class given as {student: (the id stamped on the work, the id of its numbers)}."""
    sheet = sheet_of(SHEET)

    def mark(works, decided=None, marked_by=sheet):
        students = []
        for student, (stamped, used) in works.items():
            stamps = () if stamped is None else (stamp_of(stamped, variant(sheet, stamped)),)
            answer = dict(variant(sheet, used)[0].drawn)["a"]
            students.append(submission({"1.a": answer}, student, stamps=stamps))
        settled = settle_variants(marked_by, students, decided or {})
        return [mark_paper(marked_by, student).marks[0].status for student in settled]

    return mark


def test_the_digest_is_that_of_the_drawn_values(sheet_of):
    sheet = sheet_of(SHEET.replace("{ from = 1, to = 9999 }", "[7]"))
    digest = hashlib.sha256(b'[["1", [["a", "7"]]]]').hexdigest()
    assert str(stamp_of("s-1", variant(sheet, "s-1"))) == f"s-1 [{digest[:6]}]"


@pytest.mark.parametrize(
    "line",
    ["Variant: s 1 [0a1b2c]", "**Variante\xa0:** s 1 \\[0A1B2C\\]", "# variant:\ts 1 [0a1b2c]"],
)
def test_a_stamp_survives_editors(line):
    read = parse_answers(f"{line}\n1.a: 2", ["1.a"])
    assert (read.stamps, read.problems) == ((Stamp("s 1", "0a1b2c"),), ())


@pytest.mark.parametrize(
    ("third", "status"),
    [
        (("c", "c"), "right"),
        ((None, "c"), "right"),
        (("c", "a"), "wrong"),
        (("nobody", "nobody"), "right"),
        (("a", "a"), "review"),
        (("", ""), "review"),
    ],
    ids=["own", "unstamped", "copied answer", "a free id", "copied file", "the common handout"],
)
def test_one_students_stamp_leaves_the_others_marks_alone(statuses, third, status):
    assert statuses({"a": ("a", "a"), "b": ("b", "b"), "c": third}) == ["right", "right", status]


def test_a_class_given_one_handout_is_marked_on_it(statuses):
    assert statuses({"a": ("", ""), "b": ("", ""), "c": (None, "")}) == ["right"] * 3


def test_without_the_roster_of_the_handouts_only_unstamped_work_is_in_doubt(statuses):
    works = {"a": ("1", "1"), "b": ("2", "2"), "c": (None, "3")}
    assert statuses(works) == ["right", "right", "review"]
    assert statuses(works, decided={"c": "3"}) == ["right"] * 3


def test_a_seed_changed_after_the_handout_marks_nobody_wrong(statuses, sheet_of):
    assert statuses({"a": ("a", "a")}, marked_by=sheet_of(f"seed = 1\n{SHEET}")) == ["review"]
