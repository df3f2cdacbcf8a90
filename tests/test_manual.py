"""The examples of the README and of the manual give the output that they show."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:|#)([^)#\s]+)")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(page):
    return page.read_text(encoding="utf-8")


def run_session(session, refts_command):
    for example in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        line, _, shown = example.replace("\\\n", " ").partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        assert program == "refts", f"only refts can be run: {line}"
        run = refts_command(*arguments)
        printed = (run.out + run.err).replace("\\", "/") if "\\" not in shown else run.out + run.err
        if shown.strip():
            assert doctest.OutputChecker().check_output(shown, printed, FLAGS), f"{line}\n{printed}"
        else:
            assert run.status == 0, f"{line}\n{printed}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search(r"```(pycon|console)", text_of(page))],
    ids=lambda page: page.name,
)
def test_the_examples_give_the_output_shown(page, tmp_path, monkeypatch, refts_command):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, body in BLOCK.findall(text_of(page)):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(body, encoding="utf-8")
        elif language == "console":
            run_session(body, refts_command)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            report = []
            runner = doctest.DocTestRunner(optionflags=FLAGS)
            failed, _ = runner.run(examples, out=report.append, clear_globs=False)
            assert not failed, "".join(report)
            names = examples.globs


def test_every_link_leads_to_a_file():
    broken = [
        f"{page.name}: {target}"
        for page in PAGES
        for target in LINK.findall(re.sub(r"`[^`\n]*`", "", BLOCK.sub("", text_of(page))))
        if not (page.parent / target).exists()
    ]
    assert not broken


def test_the_readme_lists_every_page():
    readme = text_of(ROOT / "README.md")
    assert not [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme]
