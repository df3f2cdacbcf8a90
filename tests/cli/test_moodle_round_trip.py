"""From handouts, through Moodle's zip, to the filled worksheet, for an invented class.

Students read a off their own handout. For X_t = a X_{t-1} + Z_t with σ² = 1, ρ(2) = a² and
γ(h) = aʰ/(1 − a²).
"""

import csv
import io
import re
import zipfile
from html import escape

import docx

from refts.files.output import zip_bytes

SHEET = """
[[exercise]]
id = "1"
model = 'X_t = <a> X_{t-1} + Z_t'
sigma2 = 1
draw.a = [0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9]
questions = [
  { id = "a", ask = "causal" },
  { id = "b", ask = "acf(2)", points = 2 },
  { id = "c", ask = "acvf(h)", points = 3 },
  { id = "d", text = "Why do the forecasts tend to 0?", points = 2 },
]
"""
HEADER = [
    *("Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade"),
    *("Grade can be changed", "Last modified (grade)", "Feedback comments"),
]
NAMES = {
    101: "Student One",
    102: "Élève Deux",
    103: "Same Name",
    104: "Same Name",
    105: "Student Five",
    106: "Student Six",
    107: "Student Seven",
}


def filled_in(template, **answers):
    a = re.search(r"= (0\.\d)", template)[1]
    for question, answer in answers.items():
        template = template.replace(f"1.{question}: ", f"1.{question}: {answer.format(a=a)}")
    return template


def as_docx(text):
    document, saved = docx.Document(), io.BytesIO()
    for line in text.splitlines():
        document.add_paragraph(line)
    document.save(saved)
    return saved.getvalue()


def as_online_text(text):
    return "".join(f"<p>{escape(line)}</p>" for line in text.splitlines())


def submissions(templates):
    acf, acvf = "{a}^2", "{a}^h/(1 - {a}^2)"
    one = filled_in(templates[101], a="yes", b=acf, c=acvf, d="The weights die out.")
    two = filled_in(templates[102], a="oui", b=acf, c="h + 7")
    three = filled_in(templates[103], a="no", b=acf, c=acvf)
    four = filled_in(templates[104], a="yes", b="7")
    files = {
        101: ("file/answers.txt", one),
        102: ("file/réponses.txt", two.replace("\n", "\r\n").encode("utf-16")),
        103: ("file/tutorial.docx", as_docx(three)),
        104: ("onlinetext/onlinetext.html", as_online_text(four)),
        105: ("file/scan.pdf", b"%PDF-1.7\n\xff"),
        107: ("file/answers.txt", templates[107]),
    }
    return zip_bytes(
        (f"{NAMES[number]}_{number}_assignsubmission_{name}", content)
        for number, (name, content) in files.items()
    )


def by_participant(path, file):
    with zipfile.ZipFile(path) as archive:
        names = (name for name in archive.namelist() if name.endswith(file))
        return {int(name.split("_")[1]): archive.read(name).decode() for name in names}


def test_an_invented_class_gets_its_known_marks_in_moodles_worksheet(
    tmp_path, monkeypatch, refts_command
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheet.toml").write_text(SHEET, encoding="utf-8")
    rows = [
        [f"Participant {n}", name, f"{n}@example.org", "Submitted", "", "20.00", "Yes", "-", ""]
        for n, name in NAMES.items()
    ]
    with (tmp_path / "worksheet.csv").open("w", encoding="utf-8-sig", newline="") as table:
        csv.writer(table).writerows([HEADER, *rows])

    assert refts_command("handout", "sheet.toml", "--roster", "worksheet.csv").status == 0
    templates = by_participant("sheet-handout/instructor/moodle-handouts.zip", "answers.txt")
    assert len({filled_in(text, b="{a}").split("1.b: ")[1] for text in templates.values()}) > 2
    (tmp_path / "class.zip").write_bytes(submissions(templates))

    def grades():
        arguments = ("sheet.toml", "class.zip", "--worksheet", "worksheet.csv", "-o", "out")
        assert refts_command("grade", *arguments).status == 0
        with (tmp_path / "out/moodle-worksheet.csv").open(encoding="utf-8-sig") as table:
            header, *filled = csv.reader(table)
        assert header == HEADER
        assert [row[:4] + row[5:] for row in filled] == [row[:4] + row[5:] for row in rows]
        return [row[4] for row in filled]

    # Out of 8, scaled to 20. A proof, a scan and an absence get no grade.
    assert grades() == ["", "7.50", "12.50", "2.50", "", "", "0.00"]
    decisions = [("One", "d", 1.5), *(("Five", question, 1) for question in "abcd")]
    (tmp_path / "out/overrides.toml").write_text(
        "".join(
            f"[[override]]\nstudent = 'Student {who}'\nquestion = '1.{which}'\npoints = {points}\n"
            for who, which, points in decisions
        ),
        encoding="utf-8",
    )
    assert grades() == ["18.75", "7.50", "12.50", "2.50", "10.00", "", "0.00"]
    pages = by_participant("out/moodle-feedback.zip", "feedback.html")
    assert set(pages) == set(NAMES) - {106}
    assert "<b>5/8</b>" in pages[103] and "<b>1/8</b>" in pages[104]
