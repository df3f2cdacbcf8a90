"""What `refts handout` writes. Expected answers come from ρ(h) = aʰ for an AR(1)."""

import ast
import re
import shutil
import subprocess
import zipfile
from fractions import Fraction
from html import unescape
from pathlib import Path

import pytest

from refts.files.submissions import read_submission
from refts.grading.sheet import bundled_names, read_sheet

SHEET = """
title = { en = "Tutorial", fr = "Travaux dirigés" }

[[exercise]]
id = "1"
model = 'X_t = <a> X_{t-1} + Z_t'
draw.a = [0.37, 0.41, 0.43, 0.47, 0.53]
questions = [
  { id = "a", ask = "acf(2)" },
  { id = "b", ask = "acvf(h)", points = 2 },
  { id = "c", text = "Why?", solution = "Because of the unit circle." },
  { id = "d", text = "How many?", key = 271828 },
]
"""
ROSTER = "id,name\nstudent-01,Student One\nstudent-02,Élève Deux\nstudent-03,Student Three\n"
MARKUP = r"<script>x</script> \input{nowhere} 50% & #1 _a ^b ~c {1:SA:=x} [d] 漢 θ ✓ ]]>"

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


@pytest.fixture
def handout(tmp_path, refts_command):
    """Write a handout, and return the text of each of its files."""

    def write(sheet=SHEET, roster=None, *options):
        if "\n" in sheet:
            (tmp_path / "sheet.toml").write_text(sheet, encoding="utf-8")
            sheet = tmp_path / "sheet.toml"
        if roster:
            (tmp_path / "roster.csv").write_text(roster, encoding="utf-8")
            options += ("--roster", tmp_path / "roster.csv")
        run = refts_command("handout", sheet, "-o", tmp_path / "out", "--json", *options)
        assert run.status == 0, run.err
        paths = {name: tmp_path / "out" / name for name in run.json["files"]}
        return {n: p if p.suffix == ".zip" else p.read_text("utf-8") for n, p in paths.items()}

    return write


def words(page):
    return unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", page, flags=re.DOTALL))


def coefficient(text):
    return re.search(r"0\.\d\d(?!\d)", text)[0]


def compile_latex(path: Path):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", path.name]
    run = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=300, check=False)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-2000:]
    return log


def test_every_format_of_a_copy_shows_the_same_variant_and_only_the_instructors_its_answers(
    handout,
):
    files, drawn = handout(SHEET, ROSTER), set()
    for student in ("student-01", "student-02", "student-03"):
        own = {
            name: words(text) if name.endswith(".html") else text
            for name, text in files.items()
            if student in name
        }
        assert len(own) == 6
        (a,) = {coefficient(text.rpartition("begin{document}")[2]) for text in own.values()}
        drawn.add(a)
        for name, text in own.items():
            for secret in (f"{float(Fraction(a) ** 2)}", "unit circle", "271828", "Yule"):
                assert (secret in text) == name.startswith("instructor/"), (name, secret)
    assert len(drawn) > 1


def test_a_template_is_all_blanks_until_it_is_filled_in(handout, tmp_path, refts_command):
    template = handout(SHEET, ROSTER, "--lang", "fr")["students/answers/student-02.txt"]
    path = tmp_path / "renamed.txt"
    path.write_text(template, encoding="utf-8")
    blank = refts_command("check", tmp_path / "sheet.toml", path, "--json").json
    assert [answer["status"] for answer in blank["answers"]] == ["blank"] * 4
    assert not blank["problems"]
    a = re.search(r"0,\d\d", template)[0]
    path.write_text(template.replace("1.a: ", f"1.a: {a}^2"), encoding="utf-8")
    assert refts_command("check", tmp_path / "sheet.toml", path, "--json").json["score"] == 1


def test_pages_are_in_one_language_and_need_no_network(handout):
    page = handout(SHEET, None, "--lang", "fr")["students/statement.html"]
    assert '<html lang="fr">' in page and "<math" in page
    assert "Travaux dirigés" in page and "Exercice 1" in page and "Determine" not in page
    assert not re.search(r"<script|<link|src=", page)


def test_the_same_input_gives_the_same_files_and_a_smaller_class_leaves_none_behind(
    handout, tmp_path
):
    assert handout(SHEET, ROSTER) == handout(SHEET, ROSTER)
    handout(SHEET, "student-01")
    assert [p.name for p in (tmp_path / "out/students/answers").iterdir()] == ["student-01.txt"]


def test_moodles_zip_gives_each_participant_their_own_statement_and_no_solution(handout):
    roster = "Identifier,Full name\nParticipant 7,S A\nParticipant 8,S A\n"
    with zipfile.ZipFile(handout(SHEET, roster)["instructor/moodle-handouts.zip"]) as archive:
        texts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert sorted(texts) == [
        f"S A_{number}_assignsubmission_file_/{name}"
        for number in (7, 8)
        for name in ("answers.txt", "statement.html")
    ]
    for name, text in texts.items():
        assert f"Variant: S A ({name.split('_')[1]})" in text
        assert "unit circle" not in text


def test_no_copy_is_written_if_one_student_has_a_question_without_an_answer(
    tmp_path, refts_command
):
    sheet, roster = tmp_path / "sheet.toml", tmp_path / "roster.txt"
    sheet.write_text(re.sub(r"draw\.a = .*", "draw.a = [0.5, 1]", SHEET), encoding="utf-8")
    roster.write_text("\n".join(f"student-{n}" for n in range(12)), encoding="utf-8")
    run = refts_command("handout", sheet, "--roster", roster, "-o", tmp_path / "out")
    assert run.status == 2
    assert "question 1.a" in run.err and "student-" in run.err
    assert not list(tmp_path.glob("out/*"))


def test_the_starter_file_has_each_signature_and_docstring_and_no_program(handout):
    files = handout("programming")
    body = ast.parse(files["students/answers.py"]).body
    functions = [node for node in body if isinstance(node, ast.FunctionDef)]
    assert [each.name for each in functions] == list(read_sheet("programming").points)
    assert "def sample_acf(x, nlags):" in files["students/answers.py"]
    for each in functions:
        assert ast.get_docstring(each)
        assert [type(statement) for statement in each.body] == [ast.Expr, ast.Raise]
    assert "sample_acf" in words(files["students/statement.html"])


def test_a_lab_comes_with_its_series(handout, tmp_path):
    series = "value\n" + "\n".join(str(n * n % 7) for n in range(30)) + "\n"
    (tmp_path / "sales.csv").write_text(series, encoding="utf-8")
    sheet = "[[exercise]]\nid = 1\nseries = 'sales.csv'\nquestions = [{ id = 'a', text = 'Plot.' }]"
    files = handout(sheet)
    assert files["students/data/sales.csv"] == series
    assert "sales.csv" in words(files["students/statement.html"])


def hostile(handout, language="en"):
    sheet = (
        f"title = '''{MARKUP}'''\n[[exercise]]\nid = 1\ntitle = '''{MARKUP}'''\n"
        f"text = '''{MARKUP}\n\n1.a: 7'''\n"
        f"questions = [{{ id = 'a', key = 2, text = '''{MARKUP}''' }}]"
    )
    return handout(sheet, f"id;name\n../up;{MARKUP}\n", "--lang", language)


def test_names_and_wording_stay_text(handout, tmp_path):
    files = hostile(handout)
    for name, text in files.items():
        assert ".." not in name
        if name.endswith((".html", ".md")):
            assert not re.search(r"(?<!\\)<script", text), name
        if name.endswith(".tex"):
            assert r"\input" not in text, name
    assert MARKUP in words(files["students/statements/up.html"])
    work = read_submission(tmp_path / "out/students/answers/up.txt", ["1.a"])
    assert (work.answers["1.a"].text, work.problems) == ("", ())


@needs_latex
def test_latex_compiles_whatever_the_texts_hold(handout, tmp_path):
    hostile(handout, "fr")
    compile_latex(tmp_path / "out/instructor/all-statements.tex")
    handout()
    compile_latex(tmp_path / "out/instructor/solutions.tex")


@needs_latex
@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", bundled_names())
def test_every_bundled_sheet_compiles_and_has_a_blank_template(handout, tmp_path, name, language):
    files = handout(name, None, "--lang", language, "--quiz-variants", 1)
    for file in (file for file in files if file.endswith(".tex")):
        assert "Missing character" not in compile_latex(tmp_path / "out" / file)
    if "students/answers.txt" in files:
        sheet = read_sheet(name)
        work = read_submission(
            tmp_path / "out/students/answers.txt", sheet.points, prose=sheet.manual
        )
        assert {label: a.text for label, a in work.answers.items()} == dict.fromkeys(
            sheet.points, ""
        )
        assert not work.problems


def test_a_solution_cites_earlier_steps_once_and_does_not_repeat_them(handout):
    sheet = SHEET.replace('text = "How many?", key = 271828', 'ask = "acvf(h + 1)"')
    solutions = handout(sheet)["instructor/solutions.md"]
    assert solutions.count("Yule–Walker") == 1
    assert [part.count("Use what was found") for part in solutions.split("**1.")[1:]] == [
        0,
        1,
        0,
        1,
    ]
