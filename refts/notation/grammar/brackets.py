"""What brackets hold: a group, a list, a set, a matrix or an absolute value."""

from itertools import pairwise

from refts.messages import Message
from refts.notation.grammar.names import Names
from refts.notation.layout import SEPARATORS
from refts.notation.tree import Call, Cases, Collection, Divide, Name, Node

_FUNCTIONS = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_ARITHMETIC = frozenset({"number", "name", "function", "fraction", "open", *"+-*/^_|"})
_ENDS = SEPARATORS | {"stop", "close", "and", "or", "if", "otherwise"}


class Brackets(Names):
    def bracketed(self) -> Node:
        first = self.token
        if first.text in _FUNCTIONS:
            inner = self.enclosed(self.expression)
            return Call(Name(_FUNCTIONS[first.text]), (inner,), span=self.span(first))
        kinds = {token.kind for token in self.inside()}
        if first.text.endswith("matrix") or self._is_matrix_by_rows(kinds):
            return self._matrix()
        if first.text == "(" and kinds and kinds <= _ARITHMETIC:
            return self.enclosed(self.expression)
        before = self.peek(-1).kind
        alone = before in ("stop", "in", "not in", "=") and self.peek(self.past()).kind in _ENDS
        is_list = (alone and self._is_list_of_one(before)) or self._is_row()
        commas = self._commas_inside(before, kinds) if alone or is_list else "decimal"
        items = self.enclosed(lambda: self.nested(self._items, levels=2), commas)
        if len(items) == 1 and (not is_list or isinstance(items[0], Cases)):
            return items[0]
        if first.text.isalpha():
            return Collection(tuple(items), span=self.span(first))
        brackets = "{}" if "{" in first.text else first.text + self.peek(-1).text
        if brackets not in ("{}", "()", "[]", "[)", "(]") or self.peek(-1).text == ".":
            brackets = ""
        return Collection(tuple(items), brackets, span=self.span(first))

    def _items(self) -> list[Node]:
        if self.token.kind == "close" and self.peek(-1).text in ("{", r"\{", "["):
            return []
        first = self.token
        items = self.statements()
        if len(items) == 1 and self.take("over"):
            return [Divide(items[0], self.expression(), span=self.span(first))]
        return items

    def _is_list_of_one(self, before: str) -> bool:
        r"""`{2}` is a set, but the braces of `x = {\frac12}` only group."""
        opener = self.token.text
        if self.holds_condition() or (self.peek().text.isalpha() and self.peek().kind == "open"):
            return False
        if opener == "{":
            is_latex = "\\" in self.text
            return before in ("in", "not in") or (before == "stop" and not is_latex)
        return opener == r"\{" or (opener == "[" and before != "=")

    def _is_row(self) -> bool:
        """Whether this is a row of `[[1], [2]]`."""
        if self.token.text != "[" or self.peek(self.past()).text not in (",", ";", "]"):
            return False
        before = self.peek(-1).text
        return before == "[" or (before in (",", ";") and self.peek(-2).text == "]")

    def _commas_inside(self, before: str, kinds: set[str]) -> str:
        """The comma of `{1,2}` or `h in [0,1]` parts items, if nothing else does."""
        is_padded = self.peek().spaced and self.token.text in ("{", "[", "(")
        if is_padded or self.commas_are_spaced() or not kinds.isdisjoint(("if", "±", "∓")):
            return "decimal"
        if before in ("in", "not in") or self.token.text != "(":
            return "separates"
        is_pair = (
            kinds <= {"number", ",", "-"} and self.peek(1 + (self.peek().kind == "-")).text != "0"
        )
        return "separates" if is_pair else "decimal"

    def _is_matrix_by_rows(self, kinds: set[str]) -> bool:
        """`[1, 2; 3, 4]`"""
        if self.token.text != "[" or not {";", ","} <= kinds or "if" in kinds:
            return False
        return any(a.kind == "," and b.spaced for a, b in pairwise(self.inside()))

    def vector(self) -> Node:
        """Read R's `c(1, 2, 3)`."""
        first = self.advance()
        return Collection(
            tuple(self.enclosed(self.expressions, "index")), "[]", span=self.span(first)
        )

    def barred(self) -> Node:
        first = self.advance()
        outer, self.in_bars = self.in_bars, True
        inner = self.expression()
        self.in_bars = outer
        if not self.take("|"):
            raise self.error(Message("expected “{sign}”.", sign="|"))
        return Call(Name("abs"), (inner,), span=self.span(first))

    def _matrix(self) -> Node:
        first = self.token
        rows = self.enclosed(self._rows)
        matrix = Collection(rows, "[]", span=self.span(first))
        if first.text == "vmatrix":
            return Call(Name("det"), (matrix,), span=matrix.span)
        return matrix

    def _rows(self) -> tuple[Node, ...]:
        rows: list[Node] = []
        while not rows or self.take("line") or self.take(";"):
            first, cells = self.token, [self.expression()]
            while self.take("&") or self.take(","):
                cells.append(self.expression())
            rows.append(Collection(tuple(cells), "[]", span=self.span(first)))
        return tuple(rows)
