"""Formulas on one line, in ASCII or in Unicode."""

import re
from collections.abc import Sequence
from typing import ClassVar

from refts.notation import tree
from refts.notation.characters import SUBSCRIPTS, SUPERSCRIPTS
from refts.notation.printing.precedence import Level, has_decimals
from refts.notation.printing.printer import Printer
from refts.notation.spellings import BUILT_IN, LAG_LETTERS, LETTERS
from refts.notation.tree import Node

UNICODE_SIGNS = {
    "-": "−",
    "+/-": "±",
    "-/+": "∓",
    "*": "×",
    "!=": "≠",
    "<=": "≤",
    ">=": "≥",
    "in": "∈",
    "not in": "∉",
    "...": "…",
    "{}": "∅",
    "star": "∗",
    "prime": "′",
    "sum": "∑",
    "product": "∏",
}
NUMBER_SETS = {"N": "ℕ", "Z": "ℤ", "R": "ℝ", "C": "ℂ"}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
_SINGLE = re.compile(r"[0-9]+|[^\W\d_]|∞|" + "|".join(LETTERS))
_BARRED = re.compile(r"\|[a-z]\|")


class PlainPrinter(Printer):
    signs: ClassVar = {"≈": "~=", "star": "^*", "prime": "'", "product": "prod"}

    def number(self, digits: str) -> str:
        return digits.replace(".", ",") if self.decimal_comma else digits

    def letter(self, word: str, blackboard: bool = False) -> str:
        return word

    def accent(self, base: str, mark: str) -> str:
        return f"{mark}({base})"

    def sign(self, sign: str) -> str:
        return self.signs.get(sign, sign)

    def text(self, words: str) -> str:
        return words

    def fence(self, opening: str, inner: str, closing: str) -> str:
        return opening + inner + closing

    def scripts(self, base: str, below: str = "", above: str = "") -> str:
        return base + (self.subscript(below) if below else "") + (above and self.superscript(above))

    def subscript(self, written: str) -> str:
        return f"_{written}" if _SINGLE.fullmatch(written) else f"_{{{written}}}"

    def superscript(self, written: str) -> str:
        return (
            f"^{written}"
            if _SINGLE.fullmatch(written) or _BARRED.fullmatch(written)
            else f"^({written})"
        )

    def decorated(self, base: str, below: str, above: list[str]) -> str:
        raised = "".join({"[": f"^{part}", "+": "^{+}"}.get(part[0], part) for part in above)
        return self.scripts(base + raised, below)

    def product(self, factors: Sequence[Node]) -> str:
        written = self.factor(factors[0], len(factors) == 1)
        for position, factor in enumerate(factors[1:], 2):
            part = self.factor(factor, position == len(factors))
            written += self._joint(factors[position - 2], written, part) + part
        return written

    def _joint(self, previous: Node, left: str, right: str) -> str:
        """A space, unless the reader or the eye would then see something other than a product."""
        opens = right[0] in "([{"
        calls = opens and (left[-1] in "E" or isinstance(previous, tree.Order))
        if right.lstrip("⟦")[0] in "0123456789.…" or left[-1] in ".…" or calls:
            return self.infix("*")
        if isinstance(previous, tree.Order) or (opens and right[0] != "("):
            return self.infix("*")
        return "" if self.touches(previous, left, right) else " "

    def touches(self, previous: Node, left: str, right: str) -> bool:
        return left[-1] == ")" and right[0] == "(" and not isinstance(previous, tree.Power)

    def quotient(self, node: tree.Divide) -> str:
        return self.slashed(node)

    def special(self, word: str, arguments: Sequence[Node]) -> str | None:
        parts = (part for argument in arguments for part in tree.walk(argument))
        if word == "abs" and tree.Name("abs") in parts:
            return None
        return None if word in ("floor", "ceil") else super().special(word, arguments)

    def indicator(self, condition: str) -> str:
        return f"1_{{{condition}}}"

    def big_sign(self, operation: str, below: str, above: str) -> str:
        upper = above if _SINGLE.fullmatch(above) else f"{{{above}}}"
        return f"{self.sign(operation)}_{{{below}}}^{upper} "

    def highlight(self, written: str) -> str:
        return f"⟦{written}⟧"

    def highlight_term(self, sign: str, operand: str) -> str:
        return (" " if sign[0] == " " else "") + self.highlight(sign.lstrip() + operand)

    def whole(self, node: Node) -> str:
        # `gamma(h) = 1 if h = 0; 0 otherwise` needs no brackets when it is all that is said.
        match node:
            case tree.Relation((*left, tree.Cases((_, _, *_)) as cases), (*signs, "=")) if (
                not signs and node is not self.marked
            ):
                return self.write(left[0]) + self.infix("=") + self.write(cases, Level.LIST)
        return super().whole(node)

    def write_call(self, node: tree.Call) -> str:
        # `forecast(1,5)` has two arguments, and `sqrt(1,5)` has one.
        is_built_in = getattr(node.function, "word", "") in BUILT_IN
        with self.decimal_points(not is_built_in and len(node.arguments) == 1):
            return super().write_call(node)

    def write_relation(self, node: tree.Relation) -> str:
        # `h = 1,5` gives two lags.
        subject = node.operands[0]
        letter = subject.arguments[0] if isinstance(subject, tree.Call) else subject
        is_lag = isinstance(letter, tree.Name) and letter.word in LAG_LETTERS
        is_quantity = isinstance(subject, tree.Call) and subject.function != tree.Name("abs")
        with self.decimal_points(is_lag and not is_quantity and node.comparisons[0] in ("=", "!=")):
            return super().write_relation(node)

    def write_collection(self, node: tree.Collection, is_interval: bool = False) -> str:
        written = super().write_collection(node, is_interval)
        if self.french and node.brackets and len(node.items) == 1 and has_decimals(node):
            # `{0,5}` would be taken for two numbers.
            return f"{written[0]} {written[1:-1]} {written[-1]}"
        return written


class UnicodePrinter(PlainPrinter):
    signs: ClassVar = UNICODE_SIGNS | {"star": "^*"}

    def letter(self, word: str, blackboard: bool = False) -> str:
        return (NUMBER_SETS if blackboard else LETTERS).get(word, word)

    def accent(self, base: str, mark: str) -> str:
        return base + _ACCENTS[mark] if len(base) == 1 else super().accent(base, mark)

    def subscript(self, written: str) -> str:
        return _small(written, SUBSCRIPTS) or super().subscript(written)

    def superscript(self, written: str) -> str:
        return _small(written, SUPERSCRIPTS) or super().superscript(written)

    def touches(self, previous: Node, left: str, right: str) -> bool:
        if isinstance(previous, tree.Number):
            is_word = right[:2].isascii() and right[:2].isalpha() and len(right) > 1
            return right[0] not in "eEx" and not is_word and "e" not in previous.digits
        return super().touches(previous, left, right)

    def special(self, word: str, arguments: Sequence[Node]) -> str | None:
        if word == "sqrt" and len(arguments) == 1:
            inner = self.write(arguments[0])
            return f"√{inner}" if inner.isascii() and inner.isdigit() else f"√({inner})"
        if word in ("floor", "ceil"):
            return Printer.special(self, word, arguments)
        return super().special(word, arguments)

    def indicator(self, condition: str) -> str:
        return f"𝟙{{{condition}}}"


def _small(written: str, table: dict[str, str]) -> str:
    """Return the text in raised or lowered characters, or nothing if one of them is missing."""
    characters = [table.get(character) for character in written.replace("−", "-")]
    return "".join(filter(None, characters)) if all(characters) else ""
