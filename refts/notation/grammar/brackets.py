"""What brackets hold: a group, a list, a set, a matrix, an absolute value, or orders."""

from typing import Any, cast

from refts.messages import Message
from refts.notation.grammar.names import Names
from refts.notation.layout import SEPARATORS
from refts.notation.tree import Call, Cases, Collection, Divide, Name, Node, Order

_FUNCTIONS = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_ORDER_COUNTS = {"AR": 1, "MA": 1, "ARMA": 2, "ARIMA": 3, "SARIMA": 3}
_ENDS = SEPARATORS | {"stop", "close", "and", "or", "if", "otherwise"}


class Brackets(Names):
    def bracketed(self) -> Node:
        first = self.token
        if first.text in _FUNCTIONS:
            inner = self.enclosed(self.expression)
            return Call(Name(_FUNCTIONS[first.text]), (inner,), span=self.span(first))
        if first.text.endswith("matrix"):
            return self._matrix()
        before = self.peek(-1).kind
        alone = before in ("stop", "in", "not in", "=") and self.after_bracket().kind in _ENDS
        is_row = self.peek(-1).text in ("[", ",", ";") and first.text == "["
        is_list = (alone and self._is_list_of_one(before)) or (is_row and self._is_row())
        items = self.enclosed(self._items, self._commas_inside(alone, before))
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
        if self.holds_condition() or self.peek().text.isalpha() and self.peek().kind == "open":
            return False
        if opener == "{":
            is_latex = "\\" in self.text
            return before in ("in", "not in") or (before == "stop" and not is_latex)
        return opener == r"\{" or (opener == "[" and before != "=")

    def _is_row(self) -> bool:
        """Whether this is a row of `[[1], [2]]`."""
        return (
            self.tokens[0].text == self.tokens[1].text == "[" and self.after_bracket().kind in _ENDS
        )

    def _commas_inside(self, alone: bool, before: str) -> str:
        """The comma of `{1,2}` or `h in [0,1]` parts items, if nothing else does."""
        is_row = self.token.text == "[" and self._is_row()
        if not alone and not is_row:
            return "decimal"
        inside = self.inside()
        if self.peek().spaced and self.text[self.token.start] != "\\":
            return "decimal"
        for token, following in zip(inside, inside[1:], strict=False):
            if token.kind in (";", "if", "±") or (token.kind == "," and following.spaced):
                return "decimal"
        if before in ("in", "not in") or self.token.text in ("{", r"\{", "["):
            return "separates"
        only_numbers = all(token.kind in ("number", ",") for token in inside)
        return "separates" if only_numbers and before == "stop" else "decimal"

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
        while not rows or self.take("line"):
            first, cells = self.token, [self.expression()]
            while self.take("&"):
                cells.append(self.expression())
            rows.append(Collection(tuple(cells), "[]", span=self.span(first)))
        return tuple(rows)

    def order(self) -> Order:
        """Read `AR(2)`, `AR2`, `SARIMA(1,0,0)x(2,1,0)_12`, `ARIMA(1,0,0)(2,1,0)[12]` and so on."""
        first = self.advance()
        family, count = first.text, _ORDER_COUNTS[first.text]
        period = self.exponent() if self.take("_") else None
        if count == 1 and self.token.kind == "number":
            orders: list[Node] = [self.whole_number()]
        else:
            orders = self._orders(count)
        if count == 3 and self.token.text in ("*", "x", "X") and self.at_open("(", 1):
            self.advance()
        seasonal = self._orders(3, 4) if count == 3 and self.at_open("(") else []
        if len(seasonal) == 4:
            period = seasonal.pop()
        elif seasonal and period is None:
            period = self._period()
        if period and not seasonal:
            raise self.error(Message("expected the seasonal orders, as in (0,1,1)."))
        family = "SARIMA" if seasonal else family
        return Order(
            cast("Any", family), tuple(orders), tuple(seasonal), period, span=self.span(first)
        )

    def _orders(self, *counts: int) -> list[Node]:
        opener = self.token
        orders = self.enclosed(self.expressions, "index")
        if len(orders) not in counts:
            self.token = opener
            raise self.error(Message("expected {count} order(s) here.", count=counts[0]))
        return orders

    def _period(self) -> Node | None:
        subscripted = self.take("_")
        if self.token.kind == "open":
            return self.enclosed(self.expression)
        if self.token.kind == "number":
            return self.whole_number()
        return self.bare_name() if subscripted or self.token.kind == "name" else None
