"""Models named by their orders."""

from typing import Any, cast

from refts.messages import Message
from refts.notation.grammar.brackets import Brackets
from refts.notation.tokens import Token
from refts.notation.tree import Node, Number, Order

_ORDER_COUNTS = {"AR": 1, "MA": 1, "ARMA": 2, "ARIMA": 3, "SARIMA": 3}


class Orders(Brackets):
    def order(self) -> Order:
        """Read `AR(2)`, `AR2 process`, `SARIMA(1,0,0)x(2,1,0)_12`, `white noise` and so on."""
        first = self.token
        self.take("filler")
        if self.token.kind != "family":
            raise self.error(Message("expected a model, such as $ARMA(1,1)$."))
        family = self.advance().text
        if family == "noise":
            node = Order("ARMA", (Number("0"), Number("0")), span=self.span(first))
        else:
            node = self._of_family(family, first)
        self.take("filler")
        return node

    def _of_family(self, family: str, first: Token) -> Order:
        count = _ORDER_COUNTS[family]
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
            raise self.error(Message("expected the seasonal orders, as in $(0, 1, 1)$."))
        family = "SARIMA" if seasonal else family
        return Order(
            cast("Any", family), tuple(orders), tuple(seasonal), period, span=self.span(first)
        )

    def _orders(self, *counts: int) -> list[Node]:
        opener = self.token
        orders = self.enclosed(self.expressions, "index")
        if len(orders) not in counts:
            self.token = opener
            raise self.error(Message("the number of orders here must be {count}.", count=counts[0]))
        return orders

    def _period(self) -> Node | None:
        subscripted = self.take("_")
        if self.token.kind == "open":
            return self.enclosed(self.expression)
        if self.token.kind == "number":
            return self.whole_number()
        return self.bare_name() if subscripted or self.token.kind == "name" else None
