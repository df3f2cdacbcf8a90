"""Indicators, of a condition or of a set."""

from refts.messages import Message
from refts.notation.grammar.functions import Functions
from refts.notation.tree import Collection, Indicator, Name, Node, Relation


class Indicators(Functions):
    def at_indicator(self) -> bool:
        """Whether `1_{h=0}`, `1{h=0}` or `I(h=0)` starts here."""
        if self.token.text not in ("1", "I", "chi"):
            return False
        if self.peek().kind == "_":
            return self.token.text == "1" or self.holds_condition(2)
        return not (self.peek().spaced and self.at_open("(", 1)) and self.holds_condition(1)

    def indicator(self) -> Node:
        first = self.advance()
        self.take("_")
        if self.holds_condition():
            return Indicator(self._bracketed_condition(), span=self.span(first))
        if first.text == "indicator" and self.at_open("(") and self.peek(-1).kind != "_":
            return Indicator(self.enclosed(self.condition), span=self.span(first))
        if self.token.kind not in ("open", "name"):
            raise self.error(Message("expected a condition, such as $h >= 1$."))
        # The indicator of a set, at a point: 1_{[0,1]}(x).
        where = self._set()
        if not self.at_open("("):
            raise self.error(Message("expected a condition, such as $h >= 1$."))
        member = Relation((self.enclosed(self.expression), where), ("in",), span=self.span(first))
        return Indicator(member, span=self.span(first))

    def _set(self) -> Node:
        if self.token.kind == "name":
            return self.bare_name()
        if self.at_open("{") and len(self.inside()) == 1 and self.peek().kind == "open":
            return self.enclosed(lambda: self.nested(self._set))
        opener = self.token.text
        items = self.enclosed(self.expressions, "separates")
        if opener == "{" and items[0] in (Name("N"), Name("N", ("star",)), Name("Z")):
            return items[0]
        return Collection(tuple(items), "{}" if "{" in opener else opener + self.peek(-1).text)

    def _bracketed_condition(self) -> Node:
        if len(self.inside()) == 1:
            return self.enclosed(lambda: self.nested(self._bracketed_condition))
        return self.enclosed(self.condition)
