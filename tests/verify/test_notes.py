from pathlib import Path

import pytest

from refts.verify.judge import judge
from refts.verify.notes.reading import read_notes

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture
def notes(tmp_path):
    def read(text, suffix=".tex"):
        path = tmp_path / f"notes{suffix}"
        path.write_text(text, encoding="utf-8")
        return read_notes(path)

    return read


def statuses(entries):
    return [judge(entry.claim, repair=False).status for entry in entries]


@pytest.mark.parametrize(
    "display",
    [
        r"\[ @. \]",
        "$$@$$",
        r"\begin{equation}\label{eq:a} @, \end{equation}",
        r"\begin{equation*}\begin{split} @ \end{split}\end{equation*}",
        r"\begin{align*} @ \nonumber \\ \end{align*}",
    ],
)
def test_each_kind_of_display_is_checked_as_it_stands(notes, display):
    text = "".join(
        "% refts: model = AR(1); assume causal\n" + display.replace("@", formula) + "\n"
        for formula in (r"\rho(2) = \phi_1^2", r"\rho(2) = \phi_1")
    )
    entries, unchecked = notes(text)
    assert (statuses(entries), unchecked) == (["proved", "refuted"], ())
    assert [entry.claim.id for entry in entries] == ["notes.tex:2", "notes.tex:4"]


@pytest.mark.parametrize("suffix", [".md", ".qmd", ".Rmd"])
def test_markdown_takes_html_comments_and_hides_code(notes, suffix):
    text = (
        "```{r}\n<!-- refts: -->\n$$1 = 2$$\n```\n\n"
        "<!-- refts: model = MA(1); let r(h) = acf(h) -->\n$$\nr(2) = 0\n$$ {#eq-a}\n\n"
        "Inline $x = y$ and `$$1 = 2$$`.\n\n$$ 1 = 2 $$\n"
    )
    entries, unchecked = notes(text, suffix)
    assert (statuses(entries), entries[0].line, unchecked) == (["proved"], 8, (13,))


def test_macros_are_expanded_from_the_notes_and_from_their_preamble(notes, tmp_path):
    (tmp_path / "macros.tex").write_text(r"\DeclareMathOperator{\V}{Var}", encoding="utf-8")
    entries, _ = notes(
        r"""\input{macros}
        \newcommand{\lag}[2][X]{#1_{t-#2}} \def\s{\sigma}
        % refts: model = X_t = Z_t + 2 Z_{t-1}
        \[ \V(\lag{1} - \lag[Z]{1}) = 4 \s^2 \]"""
    )
    assert statuses(entries) == ["proved"]


def test_a_macro_that_never_ends_costs_only_its_formula(notes):
    entries, _ = notes("\\def\\a{\\a\\a}\n% refts:\n\\[ \\a = 1 \\]\n% refts:\n\\[ 1 = 1 \\]")
    assert "never end" in str(entries[0].problem)
    assert entries[1].problem is None


def test_a_chain_names_the_step_and_the_line_that_break(notes):
    (entry,), _ = notes(
        r"""% refts:
        \begin{align}
          (a+b)^2 &= (a+b)(a+b) \\
                  &= a^2 + ab
                     + ba + b^2 \\
                  &= a^2 + ab + b^2
        \end{align}"""
    )
    step = judge(entry.claim, repair=False).step
    assert (step.position, step.count, entry.line_at(step.offset)) == (3, 3, 6)


def test_each_row_of_a_system_is_checked(notes):
    entries, _ = notes("% refts:\n\\begin{align} 1+1 &= 2, \\\\ 2+2 &= 5. \\end{align}")
    assert judge(entries[0].claim, repair=False).step.position == 2


def test_a_default_serves_later_comments_but_checks_nothing_alone(notes):
    entries, unchecked = notes(
        "% refts default: model = MA(1)\n\\[ \\rho(3) = 1 \\]\n% refts:\n\\[ \\rho(2) = 0 \\]"
    )
    assert (statuses(entries), unchecked) == (["proved"], (2,))


def test_commented_and_verbatim_displays_do_not_count(notes):
    text = "% \\[ 1 = 2 \\]\n\\begin{verbatim}\n% refts:\n$$1=2$$\n\\end{verbatim}\na \\\\[2mm] b"
    assert notes(text) == ((), ())


def test_a_comment_with_no_formula_is_an_error(notes):
    (entry,), _ = notes("\n% refts: model = AR(1)\nOnly $x$ follows.")
    assert (entry.line, "No displayed formula" in str(entry.problem)) == (2, True)


def test_the_manual_shows_the_shipped_example():
    example = (EXAMPLES / "notes.tex").read_text(encoding="utf-8")
    assert example in (EXAMPLES.parent / "claims.md").read_text(encoding="utf-8")
