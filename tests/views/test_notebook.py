"""The example notebook, run by Jupyter's own kernel, and the exercises that it draws."""

from pathlib import Path

import nbformat
import numpy as np
import pytest
import sympy
from nbclient import NotebookClient

import refts
from refts.messages import InputError

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "first-look.ipynb"
MORE = ["%env LANGUAGE=fr", 'refts.compare("1", "2")', 'exercise.check("z", 1)']


@pytest.fixture(scope="module")
def outputs():
    """The outputs of each cell by its last line, with a few cells added in French."""
    notebook = nbformat.read(EXAMPLE, as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, MORE)
    notebook.cells[-1].metadata["tags"] = ["raises-exception"]
    NotebookClient(notebook, timeout=600).execute()
    cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    return {cell.source.splitlines()[-1]: cell.outputs for cell in cells}


def test_the_example_notebook_shows_mathematics_tables_plots_and_verdicts(outputs):
    expected = {
        "model": ["<math", "Spectral density", "<svg"],
        'model.derive("acf(2)")': ["Yule–Walker", "<mfrac"],
        "exercise": ["Exercise 8", "<math"],
        'exercise.check("b", "0.8/1.64")': ["Wrong", "Read as"],
        'exercise.hint("b")': ["<li>"],
        'exercise.check("b", theta / (1 + theta**2))': ["Right"],
        'refts.exercise("programming", "sample_acf").check(sample_acf)': ["you divide by"],
        # R's arima(LakeHuron, c(2, 0, 0)) gives ar1 = 1.0436.
        "fit": ["<table", "1.04", "<svg"],
        "fit.forecast(5)": ["<table", "<svg"],
        'refts.compare("1", "2")': ["Faux"],
    }
    for line, parts in expected.items():
        (shown,) = outputs[line]
        assert [part for part in parts if part not in shown.data["text/html"]] == [], line

    (error,) = outputs[MORE[-1]]
    assert error.traceback[0] == f"→ {MORE[-1]}"
    assert "pas de question" in error.traceback[1]


@pytest.fixture
def moving_average():
    """X_t = Z_t - 0.8 Z_{t-1}, whose question b asks for ρ(1) = -0.8/1.64."""
    return refts.exercise("box-jenkins", 8)


@pytest.mark.parametrize(
    "answer", ["-0,488", -0.8 / 1.64, np.float64(-0.4878), sympy.Rational(-20, 41)], ids=repr
)
def test_an_answer_is_text_a_number_or_a_sympy_expression(moving_average, answer):
    assert moving_average.check("b", answer).status == "right"
    assert moving_average.check("8.a", answer).status == "wrong"


def test_ones_own_symbols_are_read_by_their_names(moving_average):
    assert moving_average.check("a", 1.64 * sympy.Symbol("sigma") ** 2).status == "right"


def test_hints_grow_and_keep_the_answer_back(moving_average):
    hints = [repr(moving_average.hint("b")) for _ in range(5)]
    assert len(hints[0]) < len(hints[1])
    assert not any("20/41" in hint for hint in hints)
    assert "20/41" in repr(moving_average.solution("b"))


def test_an_exercise_can_be_drawn_by_its_topic_in_either_language():
    for topic in ("autocovariances", "Stationnarité"):
        assert repr(refts.exercise(topic)).startswith("Exercise")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda e: e.check("1/2"), "Name the question first"),
        (lambda e: e.check("b", len), "asks for a formula"),
        (lambda e: refts.exercise("box-jenkin"), "Did you mean “box-jenkins”"),
        (lambda e: refts.exercise("box-jenkins", 99), "no exercise “99”"),
        (lambda e: refts.exercise("programming", "sample_acf").check("1"), "the function itself"),
    ],
)
def test_a_misuse_says_what_to_do(moving_average, call, said):
    with pytest.raises(InputError, match=said):
        call(moving_average)
