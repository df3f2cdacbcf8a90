from dataclasses import replace
from pathlib import Path
from textwrap import dedent

import pytest

from refts.files.submissions import Submission
from refts.files.work import CodeFile
from refts.grading.programs.marking import mark_functions
from refts.grading.programs.posing import function_problems
from refts.grading.programs.runner.limits import LIMITS
from refts.grading.programs.runner.process import obstacle_to_confinement
from refts.grading.sheet import read_sheet


@pytest.fixture(scope="session")
def solutions():
    return Path(__file__).parents[3] / "solutions" / "programs"


@pytest.fixture(scope="session")
def tasks():
    return {p.id: p.tasks[0] for p in function_problems(read_sheet("programming"))}


@pytest.fixture(scope="session")
def mark(tasks):
    """Mark sources or code files on the named functions, under limits changed by keyword."""

    def run(names, *files, **limits):
        code = [CodeFile("work.py", dedent(f)) if isinstance(f, str) else f for f in files]
        student = Submission(id="student-07", name="student-07", code=tuple(code), trusted=True)
        chosen = [tasks[name] for name in names.split()] or list(tasks.values())
        return mark_functions(chosen, student, replace(LIMITS, **limits))

    return run


@pytest.fixture
def confinement():
    if obstacle := obstacle_to_confinement():
        pytest.skip(str(obstacle))


@pytest.fixture
def no_confinement(monkeypatch, tmp_path):
    """A machine on which bubblewrap is not installed."""
    monkeypatch.setenv("PATH", str(tmp_path))
    obstacle_to_confinement.cache_clear()
    yield
    obstacle_to_confinement.cache_clear()
