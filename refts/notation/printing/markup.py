"""Formulas in MathML Core, which browsers draw by themselves. Each method gives one element."""

import re
from collections.abc import Iterable
from html import escape

from refts.notation.printing.text import NUMBER_SETS, UNICODE_SIGNS
from refts.notation.printing.typeset import TypesetPrinter
from refts.notation.spellings import LETTERS

_ACCENTS = {"hat": "ˆ", "tilde": "˜", "bar": "‾"}
_TALL = re.compile("<m(frac|underover|table)")
_NARROW = 'lspace="0" rspace="0"'


def _element(tag: str, content: str, attributes: str = "") -> str:
    return f"<{tag} {attributes}>{content}</{tag}>" if attributes else f"<{tag}>{content}</{tag}>"


def _space(width: str) -> str:
    return _element("mspace", "", f'width="{width}"')


class MathMLPrinter(TypesetPrinter):
    def row(self, parts: Iterable[str]) -> str:
        return _element("mrow", "".join(parts))

    def number(self, digits: str) -> str:
        return _element("mn", escape(digits.replace(".", ",") if self.decimal_comma else digits))

    def letter(self, word: str, blackboard: bool = False) -> str:
        shown = (NUMBER_SETS | {"E": "𝔼"} if blackboard else LETTERS).get(word, word)
        # As in print, capital Greek letters stand upright.
        upright = word in LETTERS and word[0].isupper()
        return _element("mi", escape(shown), 'mathvariant="normal"' if upright else "")

    def accent(self, base: str, mark: str) -> str:
        sign = _element("mo", _ACCENTS[mark], "" if mark == "bar" else 'stretchy="false"')
        return _element("mover", base + sign, 'accent="true"')

    def sign(self, sign: str) -> str:
        shown = escape(UNICODE_SIGNS.get(sign, sign))
        if sign in ("...", "{}"):
            return _element("mi", shown, 'mathvariant="normal"')
        return _element("mo", shown, f'{_NARROW} stretchy="false"')

    def infix(self, sign: str, tight: bool = False) -> str:
        if tight or self.in_script:
            return self.sign(sign)
        return _element("mo", escape(UNICODE_SIGNS.get(sign, sign)), 'form="infix"')

    def separator(self, semicolon: bool) -> str:
        before = "0.17em" if semicolon and self.french else "0"
        return _element("mo", ";" if semicolon else ",", f'lspace="{before}" rspace="0.3em"')

    def text(self, words: str) -> str:
        return _element("mtext", escape(words).replace(" ", "\u00a0"))

    def fence(self, opening: str, inner: str, closing: str) -> str:
        stretchy = "true" if _TALL.search(inner) else "false"
        attributes = f'{_NARROW} stretchy="{stretchy}" symmetric="true"'
        left, right = (sign and _element("mo", sign, attributes) for sign in (opening, closing))
        return self.row([left, inner, right])

    def scripts(self, base: str, below: str = "", above: str = "") -> str:
        if not below and not above:
            return base
        tag = "msubsup" if below and above else "msub" if below else "msup"
        return _element(tag, base + below + above)

    def stack(self, upper: str, lower: str, ruled: bool) -> str:
        if ruled:
            return _element("mfrac", upper + lower)
        return self.bracket(_element("mfrac", upper + lower, 'linethickness="0"'))

    def radical(self, inner: str) -> str:
        return _element("msqrt", inner)

    def table(self, kind: str, rows: list[list[str]]) -> str:
        # Chromium knows no `columnalign`, and Firefox no other way.
        left = 'columnalign="left" style="text-align:left;text-align:-webkit-left"'
        attributes = left if kind == "cases" else ""
        lines = ("".join(_element("mtd", cell, attributes) for cell in row) for row in rows)
        table = _element("mtable", "".join(_element("mtr", line) for line in lines))
        return self.fence("{", table, "") if kind == "cases" else self.bracket(table)

    def beside(self, wide: bool) -> str:
        return _space("0.17em") if wide else _element("mo", "\u2062")

    def indicator(self, condition: str) -> str:
        return self.scripts(_element("mn", "𝟏"), self.fence("{", condition, "}"))

    def big_sign(self, operation: str, below: str, above: str) -> str:
        return _element("munderover", _element("mo", UNICODE_SIGNS[operation]) + below + above)

    def highlight(self, written: str) -> str:
        return _element("mrow", written, 'class="marked" mathbackground="#ffe58a" mathcolor="#000"')
