"""Statements and solutions as LaTeX that pdflatex compiles, whatever their texts hold."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from refts.grading.tasks import Problem, Task
from refts.notation.spellings import GREEK
from refts.notation.tree import Node
from refts.symbolic.derivation import Derivation
from refts.views import derivations, marks, statements
from refts.views.handout.copies import Copy
from refts.views.handout.solving import derivations_of
from refts.views.writer import Writer

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,amssymb,graphicx}
\usepackage[a4paper,margin=22mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\emergencystretch}{3em}
\raggedbottom
\newsavebox{\formulabox}
% A formula, shrunk if it is wider than #1.
\newcommand{\fitted}[2]{\sbox{\formulabox}{$\displaystyle #2$}%
  \ifdim\wd\formulabox>#1\resizebox{#1}{!}{\usebox{\formulabox}}\else\usebox{\formulabox}\fi}
\newcommand{\formula}[1]{\[\fitted{\linewidth}{#1}\]}
\newcommand{\answer}[2]{\par\nopagebreak\textbf{#1}\quad\fitted{0.85\linewidth}{#2}\par\medskip}
\newcommand{\question}[3]{\par\if\relax\detokenize{#1}\relax\else{\bfseries #1}\quad\fi
  #2\unskip\nobreak\hfil\penalty50\hskip1em%
  \hbox{}\nobreak\hfil{\small\itshape #3}{\parfillskip=0pt\finalhyphendemerits=0\par}}"""
_FRENCH = r"\IfFileExists{french.ldf}{\usepackage[french,shorthands=off]{babel}}{}"

_SIGNS = (
    "− - ± \\pm × \\times · \\cdot ≤ \\leq ≥ \\geq ≠ \\neq ≈ \\approx ∈ \\in ∉ \\notin ∞ \\infty "
    "→ \\to ⇒ \\Rightarrow ⇔ \\Leftrightarrow ∑ \\sum ∏ \\prod √ \\surd ∇ \\nabla ∀ \\forall "
    "∃ \\exists ∼ \\sim ∂ \\partial ∫ \\int ⊥ \\perp ℓ \\ell ′ ' ⋅ \\cdot ∆ \\Delta ϕ \\phi "
    "ϵ \\epsilon ε \\varepsilon ℕ \\mathbb{N} ℤ \\mathbb{Z} ℝ \\mathbb{R} ℂ \\mathbb{C} "
    "𝔼 \\mathbb{E} ✓ \\checkmark"
)
_MATHEMATICS = {letter: "\\" + word for word, letter in GREEK.items()}
_MATHEMATICS |= dict(re.findall(r"(\S) (\S+)", _SIGNS))
# What LaTeX's own tables give in the T1 encoding.
_PRINTABLE = re.compile(r"(?![ĦħĸĿŀŉŦŧſ])[\n -~\xa0-ſȘ-ț–—‘’‚“”„†‡•…‰‹›€]")


@dataclass(frozen=True)
class _LatexWriter(Writer):
    def formula(self, value: object, *, display: bool = False) -> str:
        written = super().formula(value)
        return rf"\formula{{{written[1:-1]}}}" if display else written

    def _escape(self, text: str) -> str:
        # An empty line would end an argument, and TeX makes one sign of pairs such as -- and ,,
        text = re.sub(r"\s*\n\s*", "\n", super()._escape(text))
        return re.sub(r"(?<=[-,'`!?])(?=[-,'`])", "{}", text).replace("[", "{[}")


def document(bodies: Iterable[str], language: str) -> str:
    """Put copies in one file, each from a new page."""
    preamble = [_PREAMBLE, *[_FRENCH] * (language == "fr"), r"\begin{document}"]
    pages = "\n\n\\clearpage\\setcounter{page}{1}\n".join(bodies)
    return "\n".join([*preamble, pages, r"\end{document}", ""])


def body(copy: Copy, language: str, *, solutions: bool) -> str:
    write, title = _LatexWriter(language, "latex"), copy.sheet.title
    heading = write.say("{title} (worked solutions)", title=title) if solutions else write(title)
    blocks = [
        rf"{{\LARGE\bfseries\raggedright {heading}\par}}",
        r"\qquad ".join([*map(write, copy.identity), write(copy.total)]),
        write(copy.text or ""),
        "" if solutions else rf"{{\small {write(copy.instructions())}\par}}",
    ]
    for problem in copy.problems:
        blocks.append("\n".join(_statement(problem, write)))
        worked = derivations_of(problem) if solutions else {}
        for task in problem.tasks:
            label = "" if task.function else task.label
            parts = (label, statements.question(task), copy.terms(task))
            blocks.append(r"\question" + "".join(f"{{{write(part)}}}" for part in parts))
            if solutions:
                blocks.append("\n".join(_solution(task, worked[task.label], write)))
    text = unicodedata.normalize("NFC", "\n\n".join(filter(None, blocks)))
    return re.sub(r"[^\n -~]", lambda found: _printable(found[0]), text)


def _statement(problem: Problem, write: Writer) -> Iterator[str]:
    yield rf"\subsection*{{{write(statements.heading(problem))}}}"
    if problem.text:
        yield write(problem.text)
    if (model := statements.model_shown(problem)) is not None:
        yield write.formula(model, display=True) if isinstance(model, Node) else write(model)
    yield from map(write, statements.setting(problem))


def _solution(task: Task, derivation: Derivation | None, write: Writer) -> Iterator[str]:
    if task.solution:
        yield write(task.solution)
    if derivation:
        yield from derivations.step_lines(derivation, write)
    if (answer := marks.answer_of(task)) is not None:
        yield rf"\answer{{{write.say('Answer')}}}{{{write.formula(answer)[1:-1]}}}"


def _printable(character: str) -> str:
    """Return what pdflatex can set for a character: at worst its number in Unicode."""
    if character in _MATHEMATICS:
        return rf"\ensuremath{{{_MATHEMATICS[character]}}}"
    if character.isspace():
        return "~" if character in "\xa0\u202f" else " "
    if unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    if _PRINTABLE.match(character):
        return character
    kind, plain = unicodedata.decomposition(character), unicodedata.normalize("NFKD", character)
    if kind.startswith(("<sub>", "<super>")) and (plain.isalnum() or plain in "+−=()"):
        script = "subscript" if kind.startswith("<sub>") else "superscript"
        return rf"\text{script}{{{''.join(map(_printable, plain))}}}"
    if plain[0].isascii() and plain[0].isalpha() and not plain[1:].isalpha():
        return plain[0]
    return rf"\mbox{{\tiny U+{ord(character):04X}}}"
