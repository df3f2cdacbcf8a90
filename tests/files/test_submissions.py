import json
import zipfile

import pytest

from refts.files import archives
from refts.files.output import zip_bytes
from refts.files.roster import Student
from refts.files.spreadsheets import xlsx_bytes
from refts.files.submissions import read_submission, read_submissions
from refts.messages import InputError

LABELS = ("3.a", "3.b", "4.a")
QUIZ = "Last name,First name,Email address,Status,Completed,Grade/3.00,Response 1,Response 2\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="class.csv", **options):
        if isinstance(content, dict):
            content, name = zip_bytes(content), "class.zip"
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_submissions(tmp_path / name, LABELS, **options)

    return read


def texts(student):
    return {label: answer.text for label, answer in student.answers.items()}


def said(holder):
    return " ".join(map(str, holder.problems))


def test_a_folder_has_a_file_or_a_folder_for_each_student(tmp_path):
    (tmp_path / "student-02").mkdir()
    (tmp_path / "student-01.txt").write_bytes("TD 2\r\n3a)\xa0oui\r\n".encode("utf-16"))
    (tmp_path / "student-02" / "answers.md").write_text("# Title\n- **3.a** = no\n")
    (tmp_path / ".DS_Store").write_bytes(b"\0\1")
    students = read_submissions(tmp_path, LABELS).students
    assert {each.id: texts(each) for each in students} == {
        "student-01": {"3.a": "oui"},
        "student-02": {"3.a": "no"},
    }


def test_every_layout_of_moodles_zip_is_read(read):
    students = read(
        {
            "Élève A_11_assignsubmission_file/td_2.txt": "3.a: 1",
            "Student_B_12_assignsubmission_file_/a.txt": "3.a: 2",
            "Student C_13_assignsubmission_file_my_answers.txt": "3.a: 3",
            "Student D_14_assignsubmission_onlinetext/texteenligne.html": "<p>3.a&nbsp;: 4</p>",
            "Student E_15_assignsubmission_file/all.zip": zip_bytes({"a/b.txt": "3.a: 5"}),
            "__MACOSX/._x": "junk",
        }
    ).students
    assert [(each.name, each.participant, texts(each)["3.a"]) for each in students] == [
        ("Élève A", "11", "1"),
        ("Student_B", "12", "2"),
        ("Student C", "13", "3"),
        ("Student D", "14", "4"),
        ("Student E", "15", "5"),
    ]
    assert not any(each.problems for each in students)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"%PDF-1.7", "a PDF"),
        ("a.txt", b"\xff\xd8\xff\xe0", "a photo"),
        ("a.docx", b"PK\3\4 word/document.xml", "damaged"),
        ("a.ipynb", "{", "damaged"),
        ("a.txt", "9.z: 4", "no question “9.z”"),
        ("a.html", '<p>3.b: 1</p><p><img src="x.png"></p>', "picture"),
    ],
)
def test_work_that_cannot_be_read_is_reported_and_its_student_kept(read, name, content, cause):
    one, other = read({f"one/{name}": content, "other/a.txt": "3.a: 1"}).students
    assert one.unread and cause in said(one)
    assert not other.unread


def test_an_empty_file_is_reported(read):
    assert "holds no answer" in said(read({"one.txt": ""}).students[0])


def test_two_files_that_disagree_leave_the_answer_in_doubt(read):
    (student,) = read({"s.txt": "3.a: 1\n3.b: 2", "s (1).txt": "3.a: 1\n3.b: 5"}).students
    assert "Several files" in said(student)
    assert student.answers["3.b"].doubt and not student.answers["3.a"].doubt


@pytest.mark.parametrize(
    "content",
    [
        {"S A_1_assignsubmission_file/a.txt": "3.a: 1", "S A_2_assignsubmission_file/a": "3.a: 2"},
        "name,3.a,3.b,4.a\nS A,1,,\nS A,2,,\n",
    ],
)
def test_two_students_of_one_name_stay_apart(read, content):
    students = read(content).students
    assert [texts(each)["3.a"] for each in students] == ["1", "2"]
    assert students[0].id != students[1].id
    assert all("same name" in said(each) for each in students)


def test_the_roster_gives_the_ids_and_shows_who_is_missing_or_unlisted(read):
    roster = [Student("0042", "Élève Un"), Student("0043", "Élève Deux"), Student("s-44", "Trois")]
    files = {"UN eleve.txt": "3.a: 1", "TD2_s-44.txt": "3.a: 3", "guest.txt": "3.a: 4"}
    students = {each.id: each for each in read(files, roster=roster).students}
    assert {key: (each.missing, each.unlisted) for key, each in students.items()} == {
        "0042": (False, False),
        "0043": (True, False),
        "s-44": (False, False),
        "guest": (False, True),
    }
    assert "not on the roster" in said(students["guest"])


def test_work_that_fits_two_students_of_the_roster_is_given_to_neither(read):
    roster = [Student("1", "Student A"), Student("2", "Student B")]
    students = read("id,name,3.a,3.b,4.a\n1,Student B,x,y,z", roster=roster).students
    assert [each.missing for each in students if not each.unlisted] == [True, True]
    assert len({each.id for each in students}) == 3


def test_an_id_that_the_email_contradicts_gives_the_work_to_nobody(read):
    roster = [Student("1", "A", "a@example.org"), Student("2", "B", "b@example.org")]
    students = read("id,email,3.a,3.b,4.a\n1,b@example.org,x,y,z", roster=roster).students
    assert [each.missing for each in students if not each.unlisted] == [True, True]
    form = "ID,Start time,Email,3.a,3.b,4.a\n1,9:00,b@example.org,x,y,z"
    assert [each.id for each in read(form, roster=roster).students if not each.missing] == ["2"]


def test_moodles_zip_is_read_in_a_folder_beside_late_work(tmp_path):
    files = {
        f"S {name}_{n}_assignsubmission_file/a.txt": f"3.a: {n}" for n, name in enumerate("AB")
    }
    (tmp_path / "class.zip").write_bytes(zip_bytes(files))
    (tmp_path / "S C.zip").write_bytes(zip_bytes({"a.txt": "3.a: 2"}))
    students = read_submissions(tmp_path, LABELS).students
    assert {each.id: texts(each)["3.a"] for each in students} == {
        "S A": "0",
        "S B": "1",
        "S C": "2",
    }
    roster = [Student("C, S", "C, S", participant="7")]
    late = read_submissions(tmp_path, LABELS, roster=roster).students[0]
    assert (late.name, late.participant, texts(late)) == ("C, S", "7", {"3.a": "2"})


@pytest.mark.parametrize("roster", [None, [Student(name, name) for name in "ABCD"]])
def test_a_row_of_moodles_with_no_work_in_it_is_not_a_row_of_blanks(read, roster):
    rows = "A,Submitted,3.a: 1\nB,No submission,\nC,-,-\nD,Submitted for grading,"
    students = read(f"Full name,Status,Online text\n{rows}", roster=roster).students
    assert [each.id for each in students if each.missing] == ["B", "C"]
    assert [each.id for each in students if each.unread] == ["D"]


def test_programs_and_notebooks_are_code(read):
    cells = [("markdown", ["3.a: yes"]), ("code", ["%time\n", "x = 1"]), ("code", "y = 2")]
    notebook = json.dumps({"cells": [{"cell_type": k, "source": s} for k, s in cells]})
    one, two = read({"one.py": "# é\r\nx = 1".encode("cp1252"), "two.ipynb": notebook}).students
    assert one.code[0].source == "# é\nx = 1"
    assert (two.code[0].cells, texts(two)) == (("pass\nx = 1", "y = 2"), {"3.a": "yes"})


@pytest.mark.parametrize(
    "content",
    [
        QUIZ + 'A,S,a@example.org,Finished,,1,"part 1: oui; part 2: 0,5; 2",\'-0.5\n'
        "Overall average,,,,,1,,\n",
        "Nom;Prénom;État;Réponse 1;Réponse 2\n"
        'A;S;Terminé;"partie 1\xa0: oui; partie 2\xa0: 0,5; 2";-0.5'.encode("cp1252"),
        'Marks of TD 2\n\nÉtudiant\tQ3a\t3 b)\tQuestion 4.a (2 points)\nS A\toui\t"0,5; 2"\t-0.5',
        'name,question,answer\nS A,3.a,oui\nS A,3b,"0,5; 2"\nS A,4.a,-0.5',
        'name,answers\nS A,"3.a: oui\n3.b: 0,5; 2\n4.a: -0.5"',
        xlsx_bytes({"a": [["Title"], [], ["Nom", *LABELS], ["S A", "oui", "0,5; 2", -0.5]]}),
    ],
    ids=["quiz", "French quiz", "labels", "an answer a row", "one cell", "workbook"],
)
def test_every_form_of_table_gives_the_same_answers(read, content):
    (student,) = read(content).students
    assert (student.name, student.problems) == ("S A", ())
    assert texts(student) == {"3.a": "oui", "3.b": "0,5; 2", "4.a": "-0.5"}


def test_the_last_finished_attempt_is_marked_and_the_others_are_reported(read):
    attempts = [("Finished", "3 May 2024 1:05 PM"), ("Finished", "3 May 2024 9:00 AM"), ("", "-")]
    lines = [
        f"A,S,a@example.org,{s},{day},1,part 1: 1; part 2: {n},-\n"
        for n, (s, day) in enumerate(attempts)
    ]
    (student,) = read(QUIZ + "".join(lines)).students
    assert texts(student) == {"3.a": "1", "3.b": "0", "4.a": ""}
    assert "several attempts" in said(student)


def test_cells_that_a_spreadsheet_has_altered_or_shifted_are_in_doubt(read):
    one, two = read("id,3.a,3.b,4.a\ns1,01-Feb,#NAME?,2\ns2,yes,0,5,2").students
    assert [bool(answer.doubt) for answer in one.answers.values()] == [True, True, False]
    assert all(answer.doubt for answer in two.answers.values())


@pytest.mark.parametrize(
    "row",
    [",,-,-,-", ",,/2,(3 pts),1 point", "(text),,yes/no,number,%", "Total,,1,2,3", ",Barème,1,2,3"],
)
def test_a_row_of_units_or_totals_is_reported_and_is_no_student(read, row):
    found = read(f"id,name,3.a,3.b,4.a\n{row}\ns1,Mean,1,2,3\n,,yes,2,-")
    assert [(each.id, texts(each)["3.a"]) for each in found.students] == [
        ("#4", "yes"),
        ("s1", "1"),
    ]
    assert said(found) == "Lines taken for units or totals, and not marked: 2."


def test_a_question_without_a_column_is_not_a_blank(read):
    found = read("id,3.a,3.b,4.z\ns1,1,2,3")
    assert found.students[0].unread
    assert "4.z" in said(found) and "4.a" in said(found)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("3.a,3.b\n1,2", "No column identifies the students"),
        ("name,colour\ns,red", "No column holds answers"),
        (QUIZ + "A,S,a@example.org,Finished,,1,x,y", "2 responses and the sheet has 3"),
        ("student,score,out_of,3.a,3.b,4.a\ns,3,3,1,1,1", "holds marks"),
        ("Last name,First name,Q. 1 /1.00\nA,S,1.00", "holds marks"),
        ('id,3.a\ns1,"x\ns2,y', "line 2: A double quote"),
        ({}, "No submission"),
    ],
)
def test_a_source_that_cannot_be_paired_with_the_sheet_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_an_archive_writes_nothing_whatever_its_paths(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("../one.txt", "3.a: 1")
        archive.writestr("/two.txt", "3.a: 2")
    students = read_submissions(tmp_path / "a.zip", LABELS).students
    assert [each.id for each in students] == ["one", "two"]
    assert [path.name for path in tmp_path.iterdir()] == ["a.zip"]


def test_an_archive_is_read_within_its_limits(read, monkeypatch):
    monkeypatch.setattr(archives, "MAX_MEMBER_BYTES", 100)
    big, small = read({"big.txt": "x" * 101, "small.txt": "3.a: 1"}).students
    assert big.unread and "larger than the limit" in said(big) and not small.unread
    monkeypatch.setattr(archives, "MAX_MEMBERS", 1)
    with pytest.raises(InputError, match="past the limit"):
        read({"a.txt": "", "b.txt": ""})


def test_one_students_unreadable_file_is_an_error_that_names_it(tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.7")
    with pytest.raises(InputError, match=r"a\.pdf: This is a PDF"):
        read_submission(tmp_path / "a.pdf", LABELS)
