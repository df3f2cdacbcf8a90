"""Names, arithmetic, calls and sums, in the order that all notations share."""

from collections.abc import Sequence

from refts.notation import tree
from refts.notation.printing.elements import Elements
from refts.notation.printing.precedence import (
    Level,
    ends_in_sum,
    flattened,
    has_decimals,
)
from refts.notation.tree import Node

_FUNCTION_NAMES = {"log": "ln", "re": "Re", "im": "Im"} | {
    f"a{name}": f"arc{name}" for name in ("cos", "sin", "tan")
}


class Expressions(Elements):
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
        if node.label == "+":
            above.append(self.sign("+"))
        elif node.label:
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


def _sign_of(term: Node) -> str:
    if isinstance(term, tree.PlusMinus):
        return "-/+" if term.flipped else "+/-"
    return "-" if isinstance(term, tree.Negative) else "+"
