"""Formulas in LaTeX. No text of a user's ever comes out as a macro."""

import re
from collections.abc import Iterable

from refts.notation.printing.typeset import TypesetPrinter
from refts.notation.spellings import GREEK

_SIGNS = {
    "+/-": r"\pm",
    "-/+": r"\mp",
    "*": r"\times",
    "≈": r"\approx",
    "!=": r"\neq",
    "<=": r"\leq",
    ">=": r"\geq",
    "in": r"\in",
    "not in": r"\notin",
    "...": r"\dots",
    "{}": r"\emptyset",
    "star": "*",
    "prime": r"\prime",
    "sum": r"\sum",
    "product": r"\prod",
}
_FENCES = {"{": r"\{", "}": r"\}", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil"}
_OPERATORS = "cos sin tan arccos arcsin arctan exp ln min max arg det ell"
_MACROS = {word: "\\" + word for word in (*GREEK, *_OPERATORS.split())} | {
    "epsilon": r"\varepsilon",
    "infinity": r"\infty",
}
_TALL = re.compile(r"\\(frac|sum|prod|begin|binom)")
_MACRO_AT_END = re.compile(r"\\[A-Za-z]+$")


class LatexPrinter(TypesetPrinter):
    def row(self, parts: Iterable[str]) -> str:
        written = ""
        for part in parts:
            runs_on = part[:1].isalnum() and _MACRO_AT_END.search(written[-20:])
            written += " " + part if runs_on else part
        return written

    def number(self, digits: str) -> str:
        written = digits.replace(".", "{,}") if self.decimal_comma else digits
        return rf"\text{{{written}}}" if "e" in digits.lower() else written

    def letter(self, word: str, blackboard: bool = False) -> str:
        if blackboard:
            return rf"\mathbb{{{word}}}"
        if word in _MACROS or (len(word) == 1 and word.isalnum()):
            return _MACROS.get(word, word)
        safe = re.sub(r"[^\w.,]", "", word).replace("_", r"\_")
        return rf"\text{{\textbackslash {safe}}}" if word[:1] == "\\" else rf"\mathrm{{{safe}}}"

    def accent(self, base: str, mark: str) -> str:
        return rf"\{mark}{{{base}}}"

    def sign(self, sign: str) -> str:
        return _SIGNS.get(sign, sign)

    def separator(self, semicolon: bool) -> str:
        return (r"\,;\ " if self.french else r";\ ") if semicolon else ", "

    def text(self, words: str) -> str:
        return rf"\text{{{words}}}"

    def fence(self, opening: str, inner: str, closing: str) -> str:
        left, right = _FENCES.get(opening, opening), _FENCES.get(closing, closing)
        # Bars within bars, and French intervals, are only clear to TeX with their sides named.
        is_unclear = opening == "]" or closing == "[" or (opening == "|" and "|" in inner)
        if is_unclear or _TALL.search(inner):
            left, right = rf"\left{left}", rf"\right{right}"
        return self.row([left, inner, right])

    def scripts(self, base: str, below: str = "", above: str = "") -> str:
        return base + (below and f"_{{{below}}}") + (above and f"^{{{above}}}")

    def stack(self, upper: str, lower: str, ruled: bool) -> str:
        return (r"\frac" if ruled else r"\binom") + f"{{{upper}}}{{{lower}}}"

    def radical(self, inner: str) -> str:
        return rf"\sqrt{{{inner}}}"

    def table(self, kind: str, rows: list[list[str]]) -> str:
        body = r" \\ ".join(" & ".join(row) for row in rows)
        return rf"\begin{{{kind}}} {body} \end{{{kind}}}"

    def beside(self, wide: bool) -> str:
        return r"\, " if wide else " "

    def indicator(self, condition: str) -> str:
        return rf"\mathbf{{1}}_{{\{{{condition}\}}}}"

    def big_sign(self, operation: str, below: str, above: str) -> str:
        return self.scripts(self.sign(operation), below, above) + " "

    def highlight(self, written: str) -> str:
        return rf"\boxed{{{written}}}"

    def highlight_term(self, sign: str, operand: str) -> str:
        return self.highlight(f"{{}}{sign}{operand}")
