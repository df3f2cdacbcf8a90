"""Conditions, cases, lists and orders, which complete what all notations share."""

from collections.abc import Sequence

from refts.notation import tree
from refts.notation.printing.expressions import Expressions
from refts.notation.printing.precedence import (
    Level,
    is_definition,
    is_matrix,
)
from refts.notation.tree import Node


class Printer(Expressions):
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
