"""Sums and products over an index."""

from typing import Any, cast

from refts.messages import Message
from refts.notation.grammar.indicators import Indicators
from refts.notation.tree import (
    Add,
    Call,
    Iterated,
    Logic,
    Name,
    Negative,
    Node,
    Number,
    Relation,
)

INFINITY = Name("infinity")
_CAPITALS = {"Sigma": "sum", "Pi": "product"}
_ONE = Number("1")
_NO_RANGE = Message("expected the range of the index, as in sum_(j=0)^n.")

# The index, its lower and upper bounds, and a further condition.
Range = tuple[Name, Node, Node, Node | None]


class Sums(Indicators):
    def at_capital_sum(self) -> bool:
        """Whether the letter Σ or Π stands here for the sign that it looks like."""
        if self.token.text not in _CAPITALS:
            return False
        return self.holds_condition(2 if self.peek().kind == "_" else 1)

    def iterated(self) -> Node:
        first = self.advance()
        if self.at_open("(") and any(token.kind in (",", ";", "if") for token in self.inside()):
            body, (index, lower, upper, condition) = self.enclosed(self._as_a_call, "decimal")
        else:
            index, lower, upper, condition = self._limits()
            self.take("of")
            body = self.term(in_sum=True)
        operation = cast("Any", _CAPITALS.get(first.text, first.text))
        return Iterated(operation, body, index, lower, upper, condition, span=self.span(first))

    def _limits(self) -> Range:
        upper = self._upper_limit()
        if self.take("from") or self.take("if") or self.peek().kind == "=":
            return self._running()
        if self.take("_") and self.token.kind == "name":
            found = self._running() if self.peek().kind == "=" else self._range(self.bare_name())
        elif self.token.kind == "open":
            found = self.enclosed(self._below, "index")
        else:
            raise self.error(_NO_RANGE)
        index, lower, stated, condition = found
        return index, lower, upper or self._upper_limit() or stated, condition

    def _upper_limit(self) -> Node | None:
        if not self.take("^"):
            return None
        first = self.token
        if first.kind == "+":
            self.advance()
        bound = self.latex_argument(whole=True)
        return self.shifted(bound, first) if self.shift_follows(bound) else bound

    def _below(self) -> Range:
        runs = any(token.kind in ("dots", "to", ":") for _, token in self.level())
        if runs and self.peek().kind == "=":
            return self._running()
        return self._range(self.condition())

    def _running(self) -> Range:
        """Read `j = 0..n`, `j = 0, ..., n`, `j = 0:n` or `j from 0 to n`."""
        index = self.bare_name()
        if not (self.take("=") or self.take("from") or self.take("in")):
            raise self.error(Message("expected “{sign}”.", sign="="))
        if self.peek().kind == "^":
            return index, self.latex_argument(whole=True), INFINITY, None
        lower = self.expression()
        self.take(",")
        if not (self.take("dots") or self.take("to") or self.take(":")):
            raise self.error(_NO_RANGE)
        self.take(",")
        delimited = any(t.kind in ("of", "close", ",") for _, t in self.level())
        return index, lower, self.expression() if delimited else self.latex_argument(True), None

    def _as_a_call(self) -> tuple[Node, Range]:
        """Read `sum(x^j, j=0..n)`, `sum(j=0..n, x^j)` or `sum(x^j, j, 0, n)`."""
        if self.peek().kind == "=":
            self.commas = "index"
            limits = self._running()
            self.commas = "decimal"
            self.advance()
            return self.expression(), limits
        body = self.expression()
        self.advance()
        self.commas = "index"
        if self.peek().kind in ("=", "from", "in"):
            return body, self._running()
        listed = (
            self.enclosed(self.expressions, "index") if self.at_open("(") else self.expressions()
        )
        match listed:
            case [Name() as index, lower, upper]:
                return body, (index, lower, upper, None)
        raise self.error(_NO_RANGE)

    def _range(self, below: Node) -> Range:
        """Interpret what is written under the sign."""
        everywhere = Negative(INFINITY), INFINITY
        match below:
            case Logic("and", (head, *others)):
                index, lower, upper, condition = self._range(head)
                rest = (*filter(None, [condition]), *others)
                return index, lower, upper, Logic("and", rest) if rest[1:] else rest[0]
            case Name() as index:
                return index, *everywhere, None
            case Relation((Name() as index, Name("Z", ())), ("in",)):
                return index, *everywhere, None
            case Relation((Name() as index, Name("N", marks)), ("in",)):
                return index, _ONE if marks else Number("0"), INFINITY, None
            case Relation((Name() as index, bound), ("=" | ">=" | ">" as sign,)):
                return index, _inclusive(bound, sign), INFINITY, None
            case Relation((low, Name() as index, high), ("<" | "<=" as left, "<" | "<=" as right)):
                return index, _inclusive(low, left.replace("<", ">")), _inclusive(high, right), None
            case Relation((Call(Name("abs"), (Name() as index,)), bound), ("<" | "<=" as sign,)):
                upper = _inclusive(bound, sign)
                return index, Negative(upper), upper, None
            case Relation((Name() as index, _), _):
                return index, *everywhere, below
            case Relation((Call(_, (Name() as index, *_)), _), _):
                return index, *everywhere, below
        raise self.error(_NO_RANGE)


def _inclusive(bound: Node, sign: str) -> Node:
    """Return the first whole number that `> bound` or `< bound` allows."""
    if sign not in ("<", ">"):
        return bound
    return Add((bound, _ONE if sign == ">" else Negative(_ONE)), span=bound.span)
