import csv
import io
import zipfile
from fractions import Fraction

import pytest

from refts.files.moodle import Mark, feedback_zip, fill_worksheet
from refts.files.submissions import Submission
from refts.messages import InputError

ENGLISH = (
    "Identifier,Full name,Grade,Maximum grade,Grade can be changed,Last modified (grade),"
    "Feedback comments\n"
)
FRENCH = "Identifiant;Nom complet;Note;Note maximale;Dernière modification (note)\n"


def student(participant, name="S A", **more):
    return Submission(id=name, name=name, participant=participant, **more)


@pytest.fixture
def fill(tmp_path):
    def fill(text, *marks):
        (tmp_path / "w.csv").write_bytes(text.encode("cp1252"))
        data, problems = fill_worksheet(tmp_path / "w.csv", marks)
        rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
        return rows[1:], " ".join(map(str, problems))

    return fill


def test_grades_are_scaled_and_placed_by_participant_and_other_cells_stay(fill):
    rows, problems = fill(
        ENGLISH
        + 'Participant 1,S A,,20.00,Yes,"3 May,\xa09:00 ",Seen.\nParticipant 2,S A,,20.00,Yes,-,',
        Mark(student("2"), 1),
        Mark(student("1"), Fraction(2, 3)),
    )
    assert rows == [
        ["Participant 1", "S A", "13.33", "20.00", "Yes", "3 May,\xa09:00 ", "Seen."],
        ["Participant 2", "S A", "20.00", "20.00", "Yes", "-", ""],
    ]
    assert not problems


def test_a_french_worksheet_gets_decimal_commas(fill):
    rows, _ = fill(FRENCH + "Participant1;Élève;;10,00;-", Mark(student("", "eleve"), 0.25))
    assert rows[0][2] == "2,50"


def test_a_grade_that_cannot_be_entered_is_left_and_reported(fill):
    rows, problems = fill(
        ENGLISH + "Participant 1,A,7,20,Yes,-,\nParticipant 2,B,8,20,No,-,",
        Mark(student("1"), None),
        Mark(student("2"), 1),
        Mark(student("3", "C"), 1),
    )
    assert [row[2] for row in rows] == ["7", "8"]
    assert all(part in problems for part in ("review: 1 (A)", "grade of B", "C has no row"))


def test_a_grade_that_replaces_another_is_reported(fill):
    table = ENGLISH + "Participant 1,A,7,20,Yes,-,\nParticipant 2,B,20,20,Yes,-,\nTotal,,27,40,,,"
    rows, problems = fill(table, Mark(student("1"), 1), Mark(student("2"), 1))
    assert [row[2] for row in rows] == ["20.00", "20.00"]
    assert problems == "In the worksheet, the grade of A goes from 7 to 20.00."


def test_another_table_is_not_taken_for_a_worksheet(fill):
    with pytest.raises(InputError, match="not a grading worksheet"):
        fill("name,grade\nA,1")


def test_feedback_goes_in_the_folders_that_moodle_named():
    students = [
        student("1", source="É. A_1_assignsubmission_file/a.txt"),
        student("2", source="B_2_assignsubmission_onlinetext_/onlinetext.html"),
        student("3", "C_D/E"),
        student(""),
    ]
    data = feedback_zip((each, {"f.html": "x"}) for each in students)
    assert zipfile.ZipFile(io.BytesIO(data)).namelist() == [
        "É. A_1_assignsubmission_file/f.html",
        "B_2_assignsubmission_file_/f.html",
        "C D E_3_assignsubmission_file_/f.html",
    ]
