"""Sums, products, quotients and powers, with the products that are only implied."""

from refts.messages import Message
from refts.notation.grammar.joints import Joints
from refts.notation.limits import check_exponent
from refts.notation.spellings import OPERANDS
from refts.notation.tokens import Token
from refts.notation.tree import (
    Add,
    Call,
    Collection,
    Divide,
    Dots,
    Indicator,
    Logic,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    PlusMinus,
    Power,
    Relation,
)

_SIGNS = frozenset({"+", "-", "±", "∓"})


class Arithmetic(Joints):
    def expression(self) -> Node:
        first = self.token
        terms = [self._signed_term()]
        while self.token.kind in _SIGNS and not self.at_spaced_item():
            terms.append(self._signed_term())
        if len(terms) == 1:
            return terms[0]
        return Add(tuple(map(_as_value, terms)), span=self.span(first))

    def _signed_term(self) -> Node:
        if self.token.kind not in _SIGNS:
            return self.term()
        sign = self.advance()
        operand = self.nested(self._signed_term) if self.token.kind in _SIGNS else self.term()
        return self._signed(sign, operand)

    def _signed(self, sign: Token, operand: Node) -> Node:
        if sign.kind == "+":
            return operand
        if sign.kind == "-":
            return Negative(operand, span=self.span(sign))
        if self.text[sign.start : sign.end] == "+-" and self.choose("plus a negative"):
            return Negative(operand, span=(sign.start + 1, self.span(sign)[1]))
        return PlusMinus(operand, sign.kind == "∓", span=self.span(sign))

    def term(self, in_sum: bool = False) -> Node:
        first = start = self.token
        # `a/b * c/d` is a product of two fractions, so the `*` closes the first one.
        closed: list[Node] = []
        factors, is_fraction = [self.factor()], False
        while True:
            kind = self.token.kind
            if kind in ("*", ".") or self.at_letter_for_times():
                self.check_dot()
                self.advance()
                if is_fraction:
                    closed, factors, start, is_fraction = closed + factors, [], self.token, False
                factors.append(self.factor())
            elif kind == "/" and not (in_sum and self.peek().kind == "iterated"):
                numerator = self._product(factors, start)
                self.advance()
                factors = [Divide(numerator, self._denominator(), span=self.span(start))]
                is_fraction = True
            elif self.at_modulo():
                left = self._product(closed + factors, first)
                self.advance()
                closed, start = [], first
                factors = [Call(Name("mod"), (left, self.factor()), span=self.span(first))]
            elif self.at_implied_factor():
                factors.append(self.factor())
            else:
                return self._product(closed + factors, first)

    def _product(self, factors: list[Node], first: Token) -> Node:
        if len(factors) == 1:
            return factors[0]
        return Multiply(tuple(map(_as_value, factors)), span=self.span(first))

    def _denominator(self) -> Node:
        """`a/b c` is (a/b) c. Its other reading is a/(b c)."""
        first = self.token
        factors = [self.factor()]
        if self.at_implied_factor() and self.choose("denominator"):
            factors.append(self.factor())
            while self.at_implied_factor() and not self.choose("end of denominator"):
                factors.append(self.factor())
        return self._product(factors, first)

    def factor(self) -> Node:
        first = self.token
        if first.kind in _SIGNS:
            self.advance()
            return self._signed(first, self.nested(self.factor))
        node = self.nested(self.atom)
        while True:
            if self.take("^"):
                node = Power(node, self._tower(), span=self.span(first))
            elif self.take("!"):
                node = Call(Name("factorial"), (node,), span=self.span(first))
            elif self.token.kind == "%" and self.peek().kind not in OPERANDS:
                self.advance()
                node = Divide(node, Number("100"), span=self.span(first))
            else:
                return node

    def _tower(self) -> Node:
        first = self.token
        node = self.exponent()
        if first.kind != "open":
            node = self._longer_exponent(node, first)
        if self.take("^"):
            node = Power(node, self.nested(self._tower), span=self.span(first))
        check_exponent(node, self.text, first.start)
        return node

    def exponent(self) -> Node:
        first = self.token
        if first.kind in _SIGNS:
            self.advance()
            return self._signed(first, self.nested(self.exponent))
        if self.at_open(("{", "(", "[")):
            return self.nested(lambda: self.enclosed(self.expression))
        if first.kind == "number":
            several_digits = len(first.text) > 1 and first.text.isdigit()
            if several_digits and "\\" in self.text and self.choose("digits"):
                return self.one_digit()
            return self.number()
        # In `phi^h_1` the subscript is phi's, and in `phi^h(1-phi)` the bracket multiplies.
        owns_subscript = self.peek().kind == "_" and self.peek(-2).text in ("e", ")", "2")
        if first.kind == "name" and not owns_subscript and first.text not in self.vocabulary.words:
            return self.bare_name()
        return self.nested(self.atom)

    def _longer_exponent(self, node: Node, first: Token) -> Node:
        """The other readings of `phi^h-1`, `phi^2h`, `e^-iw` and `x^1/2`."""
        if self.token.spaced:
            return node
        if self.shift_follows(node):
            return self.shifted(node, first) if self.choose("exponent") else node
        is_halved = self.token.kind == "/" and self.peek().text == "2" and node != Number("2")
        if is_halved and self.choose("exponent"):
            self.advance()
            return Divide(node, self.number(), span=self.span(first))
        if self._at_glued_factor() and self.choose("exponent"):
            factors = [node]
            while self._at_glued_factor():
                factors.append(self.barred() if self.token.kind == "|" else self.bare_name())
            return self._product(factors, first)
        return node

    def _at_glued_factor(self) -> bool:
        token = self.token
        is_factor = token.kind == "name" or (token.kind == "|" and not self.in_bars)
        return is_factor and not token.spaced and self.peek().kind not in ("^", "_")

    def atom(self) -> Node:
        token = self.token
        if token.kind == "indicator" or self.at_indicator():
            return self.indicator()
        if token.kind == "iterated" or self.at_capital_sum():
            return self.iterated()
        if token.kind in ("dots", "empty"):
            self.advance()
            span = self.span(token)
            return Dots(span=span) if token.kind == "dots" else Collection((), "{}", span=span)
        if token.kind not in _ATOMS:
            raise self.error(Message("expected a number, a name or an opening bracket."))
        return _ATOMS[token.kind](self)


_ATOMS = {
    "number": Arithmetic.number,
    "name": Arithmetic.symbol_or_call,
    "mark": Arithmetic.symbol_or_call,
    "open": Arithmetic.bracketed,
    "|": Arithmetic.barred,
    "function": Arithmetic.built_in,
    "fraction": Arithmetic.fraction,
    "binomial": Arithmetic.fraction,
    "family": Arithmetic.order,
    "filler": Arithmetic.order,
}


def _as_value(node: Node) -> Node:
    """A condition used as a number, as in `2*(h == 0)` or `[h = 0] + 1`, is an indicator."""
    return Indicator(node, span=node.span) if isinstance(node, Relation | Logic) else node
