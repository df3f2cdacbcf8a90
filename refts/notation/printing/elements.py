"""The elements that a notation must be able to write, and the rule for brackets."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from refts.notation import tree
from refts.notation.printing.precedence import (
    Level,
    level,
)
from refts.notation.tree import Node

# These are words of the notation, which the reader knows, and not sentences to translate.
_FRENCH = {
    "if": "si",
    "for": "pour",
    "otherwise": "sinon",
    "and": "et",
    "or": "ou",
    "not": "non",
    "yes": "oui",
    "no": "non",
    "even": "pair",
    "odd": "impair",
}


class Elements(ABC):
    """A subclass gives the look of each element. Signs are named as they are in plain text."""

    def __init__(self, language: str, marked: Node | None) -> None:
        self.french, self.marked = language == "fr", marked
        self.decimal_comma = self.french
        self.in_script = False

    @abstractmethod
    def number(self, digits: str) -> str: ...

    @abstractmethod
    def letter(self, word: str, blackboard: bool = False) -> str: ...

    @abstractmethod
    def accent(self, base: str, mark: str) -> str: ...

    @abstractmethod
    def sign(self, sign: str) -> str:
        """A sign with no space around it."""

    @abstractmethod
    def text(self, words: str) -> str: ...

    @abstractmethod
    def fence(self, opening: str, inner: str, closing: str) -> str: ...

    @abstractmethod
    def scripts(self, base: str, below: str = "", above: str = "") -> str: ...

    @abstractmethod
    def product(self, factors: Sequence[Node]) -> str: ...

    @abstractmethod
    def quotient(self, node: tree.Divide) -> str: ...

    @abstractmethod
    def indicator(self, condition: str) -> str: ...

    @abstractmethod
    def big_sign(self, operation: str, below: str, above: str) -> str: ...

    @abstractmethod
    def highlight(self, written: str) -> str: ...

    def row(self, parts: Iterable[str]) -> str:
        return "".join(parts)

    def infix(self, sign: str, tight: bool = False) -> str:
        return self.sign(sign) if tight else f" {self.sign(sign)} "

    def separator(self, semicolon: bool) -> str:
        return (" ; " if self.french else "; ") if semicolon else ", "

    def word(self, english: str, pattern: str = "{}") -> str:
        return self.text(pattern.format(_FRENCH[english] if self.french else english))

    def whole(self, node: Node) -> str:
        return self.write(node, Level.LIST)

    def write(self, node: Node, needed: Level = Level.SUM) -> str:
        """Write the node, in brackets if it holds together less tightly than is needed."""
        written = self._unbracketed(node)
        if node is self.marked:
            written = self.highlight(written)
        return self.bracket(written) if self.level(node) < needed else written

    def level(self, node: Node) -> Level:
        return level(node)

    def bracket(self, written: str) -> str:
        return self.fence("(", written, ")")

    def joined(self, parts: Iterable[str], joint: str) -> str:
        return self.row([piece for part in parts for piece in (joint, part)][1:])

    def script(self, node: Node, needed: Level = Level.SUM) -> str:
        outer, self.in_script = self.in_script, True
        written = self.write(node, needed)
        self.in_script = outer
        return written

    @contextmanager
    def decimal_points(self, needed: bool = True) -> Iterator[None]:
        """Write decimals with a point, where a comma would be taken to part whole numbers."""
        outer = self.decimal_comma
        self.decimal_comma = outer and not needed
        yield
        self.decimal_comma = outer

    def _unbracketed(self, node: Node) -> str:
        writer = getattr(self, "write_" + type(node).__name__.lower())
        return str(writer(node))
