import pytest

from refts.files.roster import Student, read_roster
from refts.messages import InputError


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "roster.csv").write_bytes(text.encode("cp1252"))
        return read_roster(tmp_path / "roster.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n007,Élève Un",
        "Étudiants;;\n;;\nNOM;Prénom;N° étudiant\r\nUn;Élève;007\r\n;;",
        "Student\tName\n007\tÉlève  Un",
        "Identifier,Full name,ID number\nParticipant,Élève Un,007",
    ],
)
def test_every_form_of_roster_gives_the_same_student(read, text):
    assert read(text) == (Student("007", "Élève Un"),)


def test_a_plain_list_has_a_student_on_each_line(read):
    assert [each.id for each in read("# group A\ns-01\n\ns-02\n")] == ["s-01", "s-02"]


def test_namesakes_of_a_worksheet_get_distinct_ids(read):
    students = read("Identifier,Full name\nParticipant 5,S A\nParticipant 6,S A")
    assert [(each.id, each.participant) for each in students] == [
        ("S A (5)", "5"),
        ("S A (6)", "6"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\n1,A\n1,B", "line 3: “1” is already on line 2"),
        ("id,name\n1,A, Jr", "line 2: The row has more cells"),
        ("1,A\n2,B", "No column identifies"),
        ("id,name\n", "no student"),
    ],
)
def test_a_faulty_roster_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
