"""What LaTeX and MathML share: stacked fractions, tables of cases, and products side by side."""

from abc import abstractmethod
from collections.abc import Sequence

from refts.notation import tree
from refts.notation.printing.precedence import Level, is_definition, level
from refts.notation.printing.printer import Printer
from refts.notation.spellings import LETTERS
from refts.notation.tree import Node


class TypesetPrinter(Printer):
    @abstractmethod
    def stack(self, upper: str, lower: str, ruled: bool) -> str:
        """A fraction if `ruled`, and otherwise a binomial coefficient."""

    @abstractmethod
    def radical(self, inner: str) -> str: ...

    @abstractmethod
    def table(self, kind: str, rows: list[list[str]]) -> str:
        """`kind` is `cases` or `pmatrix`."""

    @abstractmethod
    def beside(self, wide: bool) -> str:
        """What stands between two factors."""

    def level(self, node: Node) -> Level:
        if isinstance(node, tree.Divide) and not self.in_script:
            return Level.POWER
        if isinstance(node, tree.Cases) and not is_definition(node):
            return Level.POWER
        return level(node)

    def quotient(self, node: tree.Divide) -> str:
        if self.in_script:
            return self.slashed(node)
        return self.stack(self.write(node.numerator), self.write(node.denominator), ruled=True)

    def product(self, factors: Sequence[Node]) -> str:
        parts = [self.factor(factors[0], len(factors) == 1)]
        for position, factor in enumerate(factors[1:], 2):
            previous = factors[position - 2]
            two_fractions = isinstance(previous, tree.Divide) and isinstance(factor, tree.Divide)
            if self._needs_sign(previous, factor):
                joint = self.infix("*")
            else:
                joint = self.beside(_is_wordy(previous) or _is_wordy(factor) or two_fractions)
            parts += [joint, self.factor(factor, position == len(factors))]
        return self.row(parts)

    def _needs_sign(self, previous: Node, factor: Node) -> bool:
        """2 × 3 and 2 × ½ must not look like 23 and 2½."""
        lead = factor.base if isinstance(factor, tree.Power) else factor
        while isinstance(lead, tree.Call) and lead.function == tree.Name("factorial"):
            lead = lead.arguments[0]
        if isinstance(lead, tree.Number | tree.Dots) or isinstance(
            previous, tree.Dots | tree.Order
        ):
            return True
        if isinstance(previous, tree.Name) and previous.word == "E":
            return True
        return isinstance(previous, tree.Number) and isinstance(factor, tree.Divide)

    def write_power(self, node: tree.Power) -> str:
        base = node.base
        if (
            isinstance(base, tree.Indexed)
            and not _has_superscript(base)
            and base is not self.marked
        ):
            # Both scripts on one letter, the one above the other.
            letter = self.write(base.base, Level.ATOM)
            return self.scripts(letter, self.indices(base), self.script(node.exponent))
        needs_brackets = isinstance(base, tree.Name | tree.Indexed) and _has_superscript(base)
        written = self.bracket(self.write(base)) if needs_brackets else self.write(base, Level.ATOM)
        return self.scripts(written, above=self.script(node.exponent))

    def special(self, word: str, arguments: Sequence[Node]) -> str | None:
        if word == "sqrt" and len(arguments) == 1:
            return self.radical(self.write(arguments[0]))
        if word == "binomial" and len(arguments) == 2:
            return self.stack(self.write(arguments[0]), self.write(arguments[1]), ruled=False)
        return super().special(word, arguments)

    def cases(self, branches: Sequence[tree.Branch]) -> str:
        rows = [[self.write(b.value, Level.OR), self.clause(b, "if", "")] for b in branches]
        return self.table("cases", rows)

    def matrix(self, rows: Sequence[Node]) -> str | None:
        return self.table("pmatrix", [list(map(self.write, tree.children(row))) for row in rows])


def _has_superscript(node: tree.Name | tree.Indexed) -> bool:
    name = node.base if isinstance(node, tree.Indexed) else node
    if not isinstance(name, tree.Name):
        return True
    return bool(name.label) or "star" in name.marks or "prime" in name.marks


def _is_wordy(node: Node) -> bool:
    """A function or a word needs a little space to stand apart from the letters next to it."""
    while isinstance(node, tree.Power):
        node = node.base
    if isinstance(node, tree.Call):
        return node.function not in (tree.Name("abs"), tree.Name("factorial"))
    return isinstance(node, tree.Name) and len(node.word) > 1 and node.word not in LETTERS
