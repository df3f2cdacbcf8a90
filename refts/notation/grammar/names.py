"""Names, with their subscripts."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from refts.messages import Message
from refts.notation.grammar.accents import Accents
from refts.notation.limits import check_exponent
from refts.notation.spellings import LAG_LETTERS, OPERANDS, SERIES
from refts.notation.tokens import Token
from refts.notation.tree import (
    Add,
    Indexed,
    Name,
    Negative,
    Node,
    Power,
)

_TIMES = frozenset("tnT")
_NOISES = frozenset({"epsilon", "Z", "z", "W", "w", "e", "a", r"\e"})


class Names(Accents):
    def symbol(self) -> Node:
        """Read a name with all that clings to it. That includes the power in `sigma^2_Z`."""
        first = self.token
        node = self.accented() if first.kind == "mark" else self.bare_name()
        exponent: Node | None = None
        while isinstance(node, Name | Indexed):
            if changed := self.decoration(node):
                node = changed
            elif isinstance(node, Indexed):
                break
            elif exponent is None and self._power_comes_first(node):
                exponent = self.exponent() if self.take("^") else self.whole_number()
                check_exponent(exponent, self.text, first.start)
                continue
            elif subscripted := self._subscripted(node):
                node = subscripted
            else:
                break
            node = replace(node, span=self.span(first))
        if isinstance(node, Indexed) and node.base.word == "sigma":
            if exponent is None and self._at_glued_digits() and self.token.text == "2":
                exponent = self.whole_number()
            if self._is_noise_deviation(node):
                node = replace(node.base, span=node.span)
        return Power(node, exponent, span=self.span(first)) if exponent else node

    def _at_glued_digits(self) -> bool:
        return self.token.kind == "number" and not self.token.spaced and self.token.text.isdigit()

    def _power_comes_first(self, name: Name) -> bool:
        if self._at_glued_digits():
            is_variance = name.word == "sigma" and self.token.text == "2"
            return is_variance or (self.token.text not in "01" and self.choose("lost caret"))
        if self.token.kind != "^":
            return False
        offset = self.past(1)
        after = self.peek(offset)
        if self._is_lost_subscript(name, offset):
            return True
        return after.kind == "_" and not (name.word == "e" and self.peek().kind == "name")

    def _subscripted(self, name: Name) -> Indexed | None:
        if self._at_glued_digits():
            return Indexed(name, (self.whole_number(),))
        if self.take("_"):
            if self.token.kind == "open":
                indices, given = self.nested(lambda: self.enclosed(self._indices, "index"))
                return Indexed(name, indices, given)
            return Indexed(name, self._bare_indices())
        if self._is_lost_subscript(name, 0):
            return Indexed(name, (self.bare_name(),))
        if self.token.spaced or name in self.vocabulary.functions:
            return None
        # Xt, X[t-1] and X(t-1) are how a series is typed where subscripts are a bother.
        if self.token.kind == "name" and self.token.text == "t" and name.word in SERIES:
            return Indexed(name, self._bare_indices())
        if self.at_open(("(", "[")) and self.peek().text in _TIMES and self._is_series(name):
            return Indexed(name, (self.nested(lambda: self.enclosed(self.expression)),))
        return None

    def _is_series(self, name: Name) -> bool:
        if self.lenient or self.holds_condition():
            return False
        return name.word in SERIES or name.word in self._taken_at_t

    @cached_property
    def _taken_at_t(self) -> set[str]:
        """The letters that stand somewhere before `(t)`, which nobody writes for a product."""
        return set(re.findall(r"(?<![A-Za-z\\])([A-Za-z])[(\[]t[)\]]", self.text))

    def _is_lost_subscript(self, name: Name, offset: int) -> bool:
        """The ε of `σε²` or `σ²ε`, as it comes when pasted from a PDF."""
        letter, after = self.peek(offset), self.peek(offset + 1)
        if name.word != "sigma" or letter.spaced or letter.text not in ("epsilon", "Z"):
            return False
        has_its_own = after.kind in ("_", "name", "open") and not after.spaced
        return not has_its_own and (after.kind != "number" or after.text == "2")

    def _indices(self) -> tuple[tuple[Node, ...], Node | None]:
        self.in_bars = sum(token.kind == "|" for _, token in self.level()) % 2 == 1
        first, second = self.token, self.peek()
        if first.kind == "function" and second.kind == "close":
            return (self._word_as_label(),), None
        if _is_doubled(first, second) and self.peek(2).kind == "close":
            return (self.bare_name(), self.bare_name()), None
        indices = tuple(self.expressions())
        return indices, self.expression() if self.take("|") else None

    def _bare_indices(self) -> tuple[Node, ...]:
        first = self.token
        if first.kind == "number":
            return (self.whole_number(),)
        if first.kind == "-" and self.peek().kind == "number":
            self.advance()
            return (Negative(self.whole_number(), span=self.span(first)),)
        if first.text in ("min", "max"):
            return (self._word_as_label(),)
        if first.kind != "name":
            raise self.error(Message("expected a subscript."))
        if _is_doubled(first, self.peek()) and self.peek(2).kind not in ("_", "^"):
            return self.bare_name(), self.bare_name()
        index = self.bare_name()
        if self.shift_follows(index) and self.choose("subscript", self._omits_braces()):
            return (self.shifted(index, first),)
        return (index,)

    def _word_as_label(self) -> Name:
        """The max of `p_max` is no function."""
        token = self.advance()
        return Name(token.text, span=self.span(token))

    def shift_follows(self, letter: Node) -> bool:
        """Whether `-1` follows with no space, and so may belong with the t of `X_t-1`."""
        sign, step, after = self.token, self.peek(), self.peek(2)
        if sign.kind not in ("+", "-") or sign.spaced or step.spaced:
            return False
        if not isinstance(letter, Name) or letter.word not in LAG_LETTERS:
            return False
        is_coefficient = after.kind in ("_", "^") or (after.kind in OPERANDS and not after.spaced)
        is_step = step.text.isdigit() or step.text in LAG_LETTERS or step.text in ("p", "q", "s")
        return is_step and not is_coefficient and step.text != "0"

    def shifted(self, letter: Node, first: Token) -> Node:
        sign = self.advance()
        step = self.whole_number() if self.token.kind == "number" else self.bare_name()
        signed = Negative(step, span=self.span(sign)) if sign.kind == "-" else step
        return Add((letter, signed), span=self.span(first))

    def _omits_braces(self) -> bool:
        """In `X_t = 0.5 X_t-1 + Z_t` the 1 is a lag, for nothing else there looks back in time."""
        is_centred = (
            self.index == 4 and self.tokens[0].kind == "open" and self.peek(2).kind == "close"
        )
        is_moment = self.token.kind == "+" and self.peek(-5).text in ("E", "Var")
        return self._repeats_without_lags and not is_centred and not is_moment

    @cached_property
    def _repeats_without_lags(self) -> bool:
        pairs = list(pairwise(self.tokens))
        if any(
            a.text in ("B", "L", "Delta") or (a.kind, b.kind) == ("_", "open") for a, b in pairs
        ):
            return False
        subscripted = [a.text for a, b in pairs if a.kind == "name" and b.text in ("_", "t")]
        return len(set(subscripted)) < len(subscripted)

    def _is_noise_deviation(self, node: Indexed) -> bool:
        """σ_ε is σ, unless the text or its model tells two noises apart."""
        if node.given or len(node.indices) > 1:
            return False
        index = node.indices[0]
        if isinstance(index, Indexed) and index.indices == (Name("t"),):
            index = index.base
        if not isinstance(index, Name) or self.vocabulary.several_noises:
            return False
        return index.word in _NOISES and len(self._noises) < 2

    @cached_property
    def _noises(self) -> set[str]:
        spelt = " ".join(token.text for token in self.tokens if token.kind not in ("open", "close"))
        return set(re.findall(r"sigma (?:\^ )?(?:2 )?_ (\S+)", spelt)) & _NOISES


def _is_doubled(first: Token, second: Token) -> bool:
    """The `hh` of the partial autocorrelation `phi_hh` is two indices."""
    doubled = first.kind == "name" and first.text == second.text and not second.spaced
    return doubled and first.text in "hjklmnp"
