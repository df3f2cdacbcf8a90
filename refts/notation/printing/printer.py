"""What all notations share: the order in which things are written, and where brackets go."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from refts.notation import tree
from refts.notation.printing.precedence import (
    Level,
    ends_in_sum,
    flattened,
    has_decimals,
    is_definition,
    is_matrix,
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
_FUNCTION_NAMES = {"log": "ln", "re": "Re", "im": "Im"} | {
    f"a{name}": f"arc{name}" for name in ("cos", "sin", "tan")
}


class Printer(ABC):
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

    def write_number(self, node: tree.Number) -> str:
        return self.number(node.digits)

    def write_truth(self, node: tree.Truth) -> str:
        return self.word("yes" if node.value else "no")

    def write_dots(self, node: tree.Dots) -> str:
        return self.sign("...")

    def write_name(self, node: tree.Name, below: str = "", blackboard: bool = False) -> str:
        base, above = self.letter(node.word, blackboard), []
        for mark in node.marks:
            if mark in ("star", "prime"):
                above.append(self.sign(mark))
            else:
                base = self.accent(base, mark)
        if node.label:
            label = self.number(node.label) if node.label.isdigit() else self.letter(node.label)
            above.append(self.fence("[", label, "]"))
        return self.decorated(base, below, above)

    def decorated(self, base: str, below: str, above: list[str]) -> str:
        return self.scripts(base, below, self.row(above) if above else "")

    def indices(self, node: tree.Indexed) -> str:
        with self.decimal_points():
            below = self.joined(map(self.script, node.indices), self.sign(","))
            return (
                self.row([below, self.sign("|"), self.script(node.given)]) if node.given else below
            )

    def write_indexed(self, node: tree.Indexed) -> str:
        below = self.indices(node)
        if isinstance(node.base, tree.Name) and node.base is not self.marked:
            return self.write_name(node.base, below)
        return self.scripts(self.write(node.base, Level.ATOM), below)

    def write_negative(self, node: tree.Negative | tree.PlusMinus) -> str:
        return self.row([self.sign(_sign_of(node)), self.write(node.operand, Level.PRODUCT)])

    write_plusminus = write_negative

    def write_add(self, node: tree.Add) -> str:
        first, *rest = terms = list(flattened(node, self.marked))
        scripted = (isinstance(p, tree.Indexed | tree.Power) for t in terms for p in tree.walk(t))
        tight = self.in_script and not any(scripted)
        parts = [self.write(first, Level.PRODUCT if isinstance(first, tree.Add) else Level.SUM)]
        for term in rest:
            signed = isinstance(term, tree.Negative | tree.PlusMinus)
            sign = self.infix(_sign_of(term), tight)
            operand = self.write(term.operand if signed else term, Level.PRODUCT)  # type: ignore[attr-defined]
            if signed and term is self.marked:
                sign, operand = "", self.highlight_term(sign, operand)
            parts += [sign, operand]
        return self.row(parts)

    def highlight_term(self, sign: str, operand: str) -> str:
        return self.highlight(self.row([sign, operand]))

    def write_multiply(self, node: tree.Multiply) -> str:
        return self.product(list(flattened(node, self.marked)))

    def factor(self, node: Node, is_last: bool) -> str:
        trails = is_last and isinstance(node, tree.Iterated)
        return self.write(node, Level.PRODUCT if trails else Level.POWER)

    def write_divide(self, node: tree.Divide) -> str:
        return self.quotient(node)

    def slashed(self, node: tree.Divide) -> str:
        upper = node.numerator
        needed = (
            Level.ATOM if isinstance(upper, tree.Divide) or ends_in_sum(upper) else Level.PRODUCT
        )
        parts = [
            self.write(upper, needed),
            self.sign("/"),
            self.write(node.denominator, Level.POWER),
        ]
        return self.row(parts)

    def write_power(self, node: tree.Power) -> str:
        return self.scripts(self.write(node.base, Level.ATOM), above=self.script(node.exponent))

    def write_call(self, node: tree.Call) -> str:
        function, arguments = node.function, node.arguments
        word = function.word if function == tree.Name(getattr(function, "word", "")) else ""
        if word and function is not self.marked and (special := self.special(word, arguments)):
            return special
        if word in _FUNCTION_NAMES and function is not self.marked:
            name = self.letter(_FUNCTION_NAMES[word])
        else:
            name = self.write(function, Level.ATOM)
        return self.row([name, self.bracket(self.arguments(arguments))])

    def arguments(self, nodes: Sequence[Node]) -> str:
        semicolon = self.decimal_comma and has_decimals(*nodes)
        return self.joined(map(self.write, nodes), self.separator(semicolon))

    def special(self, word: str, arguments: Sequence[Node]) -> str | None:
        """Write a function that has a notation of its own."""
        if len(arguments) != 1:
            return None
        if word == "factorial":
            return self.row([self.write(arguments[0], Level.ATOM), self.sign("!")])
        if word == "E":
            return self.row(
                [self.letter("E", True), self.fence("[", self.write(arguments[0]), "]")]
            )
        fences = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}.get(word)
        return self.fence(fences[0], self.write(arguments[0]), fences[1]) if fences else None

    def write_iterated(self, node: tree.Iterated) -> str:
        with self.decimal_points():
            below = [self.script(node.index), self.infix("=", tight=True), self.script(node.lower)]
            if node.condition:
                below += [self.separator(False), self.script(node.condition, Level.AND)]
        sign = self.big_sign(node.operation, self.row(below), self.script(node.upper))
        return self.row([sign, self.write(node.body, Level.PRODUCT)])

    def write_relation(self, node: tree.Relation) -> str:
        match node:
            case tree.Relation(
                (tree.Call(tree.Name("mod"), (tree.Name() as lag, tree.Number("2"))), remainder),
                ("=",),
            ) if remainder in (tree.Number("0"), tree.Number("1")) and self.marked is None:
                parity = "even" if remainder == tree.Number("0") else "odd"
                return self.row([self.write(lag), self.word(parity, " {}")])
        parts = [self.write(node.operands[0])]
        for sign, operand in zip(node.comparisons, node.operands[1:], strict=True):
            parts += [self.infix(sign), self._right_side(sign, operand)]
        return self.row(parts)

    def _right_side(self, sign: str, operand: Node) -> str:
        if sign in ("in", "not in") and operand is not self.marked:
            if isinstance(operand, tree.Name) and operand.word in ("N", "Z", "R", "C"):
                return self.write_name(operand, blackboard=True)
            if isinstance(operand, tree.Collection) and len(operand.items) == 2:
                return self.write_collection(operand, is_interval=True)
        return self.write(operand, Level.RELATION if isinstance(operand, tree.Truth) else Level.SUM)

    def write_logic(self, node: tree.Logic) -> str:
        if node.operation == "not":
            return self.row([self.word("not", "{} "), self.write(node.operands[0], Level.SUM)])
        operands = (self.write(operand, Level.RELATION) for operand in node.operands)
        return self.joined(operands, self.word(node.operation, " {} "))

    def write_indicator(self, node: tree.Indicator) -> str:
        return self.indicator(self.write(node.condition, Level.OR))

    def write_branch(self, node: tree.Branch, keyword: str = "if") -> str:
        return self.row([self.write(node.value, Level.OR), self.clause(node, keyword, " ")])

    def clause(self, branch: tree.Branch, keyword: str, gap: str) -> str:
        if branch.condition is None:
            return self.word("otherwise", gap + "{}")
        return self.row([self.word(keyword, gap + "{} "), self.write(branch.condition, Level.OR)])

    def write_cases(self, node: tree.Cases) -> str:
        if is_definition(node):
            return self.write_branch(node.branches[0], "for")
        return self.cases(node.branches)

    def cases(self, branches: Sequence[tree.Branch]) -> str:
        return self.joined(map(self.whole, branches), self.separator(True))

    def write_collection(self, node: tree.Collection, is_interval: bool = False) -> str:
        if not node.items and node.brackets in ("{}", ""):
            return self.sign("{}")
        if is_matrix(node) and (matrix := self.matrix(node.items)):
            return matrix
        semicolon = self.french or any(map(is_definition, node.items))
        items = (self.write(i, Level.LIST if is_definition(i) else Level.OR) for i in node.items)
        inner = self.joined(items, self.separator(semicolon))
        if not node.brackets:
            return inner
        opening, closing = node.brackets[0], node.brackets[1]
        if self.french and (is_interval or node.brackets in ("[)", "(]")):
            opening, closing = opening.replace("(", "]"), closing.replace(")", "[")
        return self.fence(opening, inner, closing)

    def matrix(self, rows: Sequence[Node]) -> str | None:
        return None

    def write_order(self, node: tree.Order) -> str:
        groups = [
            self.bracket(self.joined(map(self.script, orders), self.sign(",")))
            for orders in (node.orders, node.seasonal)
            if orders
        ]
        if node.period:
            groups[-1] = self.scripts(groups[-1], self.script(node.period))
        return self.row([self.letter(node.family), *groups])


def _sign_of(term: Node) -> str:
    if isinstance(term, tree.PlusMinus):
        return "-/+" if term.flipped else "+/-"
    return "-" if isinstance(term, tree.Negative) else "+"
