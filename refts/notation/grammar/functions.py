"""Calls, fractions and indicators."""

from dataclasses import replace

from refts.messages import Message
from refts.notation.grammar.brackets import Brackets
from refts.notation.spellings import SEVERAL_ARGUMENTS
from refts.notation.tokens import Token
from refts.notation.tree import (
    Call,
    Collection,
    Divide,
    Indexed,
    Indicator,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Relation,
)

_ROUND = ("(", "[", "{", r"\{")
_INVERSES = {"cos": "acos", "sin": "asin", "tan": "atan"}
_ONE = Number("1")


class Functions(Brackets):
    def symbol_or_call(self) -> Node:
        first = self.token
        node = self.symbol()
        if self.token.kind != "open" and not (self.token.kind == "^" and self.vocabulary.functions):
            return node
        if isinstance(node, Power) and self.at_open("(") and self._is_function(node.base):
            call = self._call(node.base, first)
            return Power(call, node.exponent, span=call.span)
        if not self._is_function(node) or (self.lenient and self.token.spaced):
            return node
        if self.token.kind == "^" and self._power_then_bracket():
            # rho^2(1) is the square of rho(1).
            self.advance()
            exponent = self.exponent()
            return Power(self._call(node, first), exponent, span=self.span(first))
        calls = self.at_open("(") or (self.at_open("[") and not self.lenient)
        return self._call(node, first) if calls else node

    def _is_function(self, node: Node) -> bool:
        if self.lenient:
            return isinstance(node, Name | Indexed) and not self.holds_condition()
        return node in self.vocabulary.functions

    def _power_then_bracket(self) -> bool:
        after = self.after_bracket(1) if self.peek().kind == "open" else self.peek(2)
        return after.kind == "open" and after.text == "(" and not after.spaced

    def _call(self, function: Node, first: Token) -> Call:
        assert isinstance(function, Name | Indexed)
        # Lags and times are whole numbers, but in spectrum(0,5) the comma is decimal.
        several = self.peek().text != "0" and all(t.kind != "name" for t in self.inside()[1:])
        several = several or (self.lenient and function == Name("N"))
        return Call(function, self._arguments(several), span=self.span(first))

    def _arguments(self, several: bool) -> tuple[Node, ...]:
        inside = self.inside()
        parted = any(
            token.kind == ";" or (token.kind == "," and following.spaced)
            for token, following in zip(inside, inside[1:], strict=False)
        )
        commas = "separates" if several and not parted else "decimal"
        return tuple(self.enclosed(self.expressions, commas))

    def built_in(self) -> Node:
        r"""Read `cos(x)`, `cos 2x`, `cos^2 x`, `\sqrt[3]{x}` or `log_2(x)`."""
        first = self.advance()
        word = first.text
        degree = base = exponent = None
        if word == "sqrt" and self.at_open("[") and self.text[first.start] == "\\":
            degree = self.enclosed(self.expression)
        if word == "log" and (self.take("_") or self._base_is_glued()):
            base = self.latex_argument(whole=True)
        if self.take("^"):
            exponent = self.exponent()
        if word in _INVERSES and exponent == Negative(_ONE):
            word, exponent = _INVERSES[word], None
        name = Name(word, span=(first.start, first.end))
        arguments = self._built_in_arguments(word)
        node: Node = Call(name, arguments, span=self.span(first))
        if degree:
            node = Power(arguments[0], Divide(_ONE, degree), span=node.span)
        if base:
            node = Divide(node, Call(Name("log"), (base,)), span=node.span)
        return Power(node, exponent, span=node.span) if exponent else node

    def _base_is_glued(self) -> bool:
        return self.token.text in ("2", "10") and not self.token.spaced and self.at_open("(", 1)

    def _built_in_arguments(self, word: str) -> tuple[Node, ...]:
        if self.at_open(_ROUND):
            if self.at_open("{") and self.at_open("(", 1) and len(self.inside()) == 1:
                return self.enclosed(lambda: self.nested(lambda: self._built_in_arguments(word)))
            opener = self.token
            arguments = self._arguments(word in SEVERAL_ARGUMENTS)
            if len(arguments) > 1 and word not in SEVERAL_ARGUMENTS:
                self.token = opener
                raise self.error(Message("{name} takes a single argument.", name=word))
            return arguments
        if word in SEVERAL_ARGUMENTS:
            raise self.error(Message("expected “{sign}”.", sign="("))
        return (self._bare_argument(word),)

    def _bare_argument(self, word: str) -> Node:
        """`cos 2 pi t` takes the whole product, and `sqrt 2 x` only its first factor."""
        first = self.token
        factors = [self.atom() if word == "sqrt" and first.kind == "number" else self.factor()]
        if self._continues_argument() and self.choose("argument", word != "sqrt"):
            while self._continues_argument():
                factors.append(self.factor())
        node = Multiply(tuple(factors), span=self.span(first)) if factors[1:] else factors[0]
        if self.token.kind == "/" and word != "sqrt" and self.peek().kind != "function":
            if self.choose("argument"):
                self.advance()
                return Divide(node, self.factor(), span=self.span(first))
        return node

    def _continues_argument(self) -> bool:
        return self.token.kind in ("name", "mark", "fraction")

    def fraction(self) -> Node:
        first = self.advance()
        upper, lower = self.latex_argument(), self.latex_argument()
        if first.kind == "binomial":
            return Call(Name("binomial"), (upper, lower), span=self.span(first))
        return Divide(upper, lower, span=self.span(first))

    def latex_argument(self, whole: bool = False) -> Node:
        """Read a group, or else one letter or one digit (one number, if `whole`)."""
        if self.at_open(_ROUND):
            return self.enclosed(self.expression)
        if self.token.kind == "number":
            return self.whole_number() if whole else self.one_digit()
        if self.token.kind == "name":
            return self.bare_name()
        raise self.error(Message("expected “{sign}”.", sign="{"))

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
        where = self.latex_set()
        if not self.at_open("("):
            raise self.error(Message("expected a condition, such as $h >= 1$."))
        member = Relation((self.enclosed(self.expression), where), ("in",))
        return Indicator(replace(member, span=self.span(first)), span=self.span(first))

    def latex_set(self) -> Node:
        if self.token.kind == "name":
            return self.bare_name()
        if self.at_open("{") and len(self.inside()) == 1 and self.peek().kind == "open":
            return self.enclosed(lambda: self.nested(self.latex_set))
        opener = self.token.text
        items = self.enclosed(self.expressions, "separates")
        if opener == "{" and items[0] in (Name("N"), Name("N", ("star",)), Name("Z")):
            return items[0]
        return Collection(tuple(items), "{}" if "{" in opener else opener + self.peek(-1).text)

    def _bracketed_condition(self) -> Node:
        if len(self.inside()) == 1:
            return self.enclosed(lambda: self.nested(self._bracketed_condition))
        return self.enclosed(self.condition)
