"""Calls and fractions."""

from refts.messages import Message
from refts.notation.grammar.orders import Orders
from refts.notation.spellings import LAG_LETTERS, SERIES, SEVERAL_ARGUMENTS
from refts.notation.tokens import Token
from refts.notation.tree import (
    Call,
    Divide,
    Indexed,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    Power,
)

_ROUND = ("(", "[", "{", r"\{")
_INVERSES = {"cos": "acos", "sin": "asin", "tan": "atan"}
_ONE = Number("1")


class Functions(Orders):
    def symbol_or_call(self) -> Node:
        first = self.token
        if first.text == "c" and self.index == 0 and self.at_open(("(",), 1) and self._is_vector():
            return self.vector()
        node = self.symbol()
        if self.token.kind != "open" and not (self.token.kind == "^" and self.vocabulary.functions):
            return node
        if isinstance(node, Power):
            if self.lenient or not self.at_open("(") or not self._is_function(node.base):
                return node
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

    def _is_vector(self) -> bool:
        inside = self.inside(1)
        is_whole_text = self.peek(self.past(1)).kind == "stop"
        has_point = "." in self.text or sum(token.kind == "," for token in inside) > 1
        return is_whole_text and has_point and any(token.kind == "," for token in inside)

    def _is_function(self, node: Node) -> bool:
        if not isinstance(node, Name | Indexed):
            return False
        if self.lenient:
            return not self.holds_condition()
        functions = self.vocabulary.functions
        if node == Name("pi"):
            return node in functions and self.at_open(("(", "[")) and self._is_pi_weight()
        if node in functions:
            return True
        # Whatever `gamma_X(h)` and `hat(rho)(h)` mean, they are no products where gamma is called.
        if isinstance(node, Name):
            return bool(node.marks) and Name(node.word) in functions
        # Where `f_T` is a function, so is `f_{T-1}`.
        families = (f for f in functions if isinstance(f, Indexed) and f.base == node.base)
        if any(isinstance(i, Name) and i.word not in SERIES for f in families for i in f.indices):
            return True
        of_series = isinstance(node.indices[0], Name) and node.indices[0].word in SERIES
        return of_series and Name(node.base.word) in functions

    def _is_pi_weight(self) -> bool:
        """`pi(k-1)` is a weight, but `2pi(1 + phi^2)` holds the constant."""
        inside = self.inside()
        if not all(t.text.isdigit() or t.text in LAG_LETTERS | {"+", "-"} for t in inside):
            return False
        return len(inside) == 1 or self.choose("pi", self.peek(-2).text != "2")

    def _power_then_bracket(self) -> bool:
        offset = self.past(1)
        return self.at_open(("(",), offset) and not self.peek(offset).spaced

    def _call(self, function: Node, first: Token) -> Call:
        assert isinstance(function, Name | Indexed)
        # Lags and times are whole numbers, but in spectrum(0,5) the comma is decimal.
        several = self.lenient or self.peek().text != "0"
        return Call(function, self._arguments(several), span=self.span(first))

    def _arguments(self, several: bool) -> tuple[Node, ...]:
        commas = "separates" if several and not self.commas_are_spaced() else "decimal"
        return tuple(self.enclosed(self.expressions, commas))

    def built_in(self) -> Node:
        r"""Read `cos(x)`, `cos 2x`, `cos^2 x`, `\sqrt[3]{x}` or `log_2(x)`."""
        first = self.advance()
        word = first.text
        if word == "root" and not (
            self.at_open(_ROUND) and any(t.kind in ",;" for t in self.inside())
        ):
            word = "sqrt"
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
            if len(arguments) == 1 and word in SEVERAL_ARGUMENTS:
                self.token = opener
                raise self.error(Message("{name} needs a second argument.", name=word))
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
        if self.token.kind != "/" or word == "sqrt" or self.peek().kind == "function":
            return node
        # `cos pi/3` is the cosine of an angle, and `sin x/x` a quotient.
        is_angle = Name("pi") in factors and self.peek().kind == "number" and not self.token.spaced
        if self.choose("argument", is_angle):
            self.advance()
            return Divide(node, self.factor(), span=self.span(first))
        return node

    def _continues_argument(self) -> bool:
        is_glued_bracket = self.at_open(("(",)) and not self.token.spaced
        return self.token.kind in ("name", "mark", "fraction") or is_glued_bracket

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
