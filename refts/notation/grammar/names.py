"""Names, with their accents, labels and subscripts."""

import re
from dataclasses import replace
from functools import cached_property
from typing import cast

from refts.messages import Message
from refts.notation.grammar.numbers import Numbers
from refts.notation.limits import check_exponent
from refts.notation.tokens import Token
from refts.notation.tree import (
    Add,
    Call,
    Indexed,
    Mark,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    Power,
)

OPERANDS = frozenset(
    {"number", "name", "open", "function", "fraction", "binomial", "mark", "iterated", "indicator"}
)
LAG_LETTERS = frozenset("hjklmntT") | {"ell", "tau"}
_TIMES = frozenset("tnT")
_SERIES = frozenset({"X", "Y", "Z", "W", "epsilon"})
_NOISES = frozenset({"epsilon", "Z", "z", "W", "w", "e", "a", r"\e"})
_LABEL = re.compile(r"\{?\[(\w+)\]\}?|\{\(([0-9]+)\)\}")


class Names(Numbers):
    def symbol(self) -> Node:
        """Read a name with all that clings to it. That includes the power in `sigma^2_Z`."""
        first = self.token
        node = self._accented() if first.kind == "mark" else self.bare_name()
        exponent: Node | None = None
        while isinstance(node, Name | Indexed):
            if changed := self._decoration(node):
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
        if isinstance(node, Indexed) and self._is_noise_deviation(node):
            node = replace(node.base, span=node.span)
            if exponent is None and self._at_glued_digits() and self.token.text == "2":
                exponent = self.whole_number()
        return Power(node, exponent, span=self.span(first)) if exponent else node

    def bare_name(self) -> Name:
        if self.token.kind != "name":
            raise self.error(Message("expected a letter."))
        token = self.advance()
        return Name(token.text, span=(token.start, token.end))

    def _accented(self) -> Node:
        first = self.advance()
        if self.token.kind == "open":
            inner = self.nested(lambda: self.enclosed(self.expression))
        else:
            inner = self.nested(self._accented) if self.token.kind == "mark" else self.bare_name()
        marked = _with_mark(inner, first.text)
        if marked is None and first.text == "bar":
            return Call(Name("conj"), (inner,), span=self.span(first))
        if marked is None:
            raise self.error(Message("an accent goes on a single letter."))
        return replace(marked, span=self.span(first))

    def _decoration(self, node: Name | Indexed) -> Node | None:
        """Read an accent, a prime, a star or a label, if one follows."""
        token = self.token
        if token.kind == "accent" or (token.kind == "mark" and self._is_suffix(0)):
            return _with_mark(node, self.advance().text)
        if token.kind == "_" and self.peek().kind == "mark" and self._is_suffix(1):
            self.advance()
            return _with_mark(node, self.advance().text)
        if self.take("'"):
            return _with_mark(node, "prime")
        if token.kind == "*" and not token.spaced and self.text[token.start] in "*∗":
            if self.peek().kind not in OPERANDS | {"-", "+", "±", "∓", "|", "dots", "stop"} or (
                self.peek().kind == "stop" and _letter(node).word in "NZR"
            ):
                self.advance()
                return _with_mark(node, "star")
        return self._raised_decoration(node) if token.kind == "^" else None

    def _is_suffix(self, offset: int) -> bool:
        """`Xbar` and `phi_hat` carry an accent, but in `2 phi hat(X)` it belongs to X."""
        token = self.peek(offset)
        return not token.spaced and self.text[token.start] != "\\"

    def _raised_decoration(self, node: Name | Indexed) -> Node | None:
        if self.peek().kind not in ("open", "*", "'"):
            return None
        raised = ""
        for length in range(1, 6):
            raised += self.peek(length).text
            label = _LABEL.fullmatch(raised)
            if raised in ("*", "{*}", "(*)", "'", "{'}"):
                changed = _with_mark(node, "star" if "*" in raised else "prime")
            elif label and raised.count("{") == raised.count("}") and not _letter(node).label:
                if label[2] and not _letter(node).word.isupper():
                    return None
                changed = _with_letter(node, replace(_letter(node), label=label[1] or label[2]))
            else:
                continue
            for _ in range(length + 1):
                self.advance()
            return changed
        return None

    def _at_glued_digits(self) -> bool:
        return self.token.kind == "number" and not self.token.spaced and self.token.text.isdigit()

    def _power_comes_first(self, name: Name) -> bool:
        if self._at_glued_digits():
            is_variance = name.word == "sigma" and self.token.text == "2"
            return is_variance or (self.token.text not in "01" and self.choose("lost caret"))
        if self.token.kind != "^":
            return False
        after = self.after_bracket(1) if self.peek().kind == "open" else self.peek(2)
        return after.kind == "_" and not (name.word == "e" and self.peek().kind == "name")

    def _subscripted(self, name: Name) -> Indexed | None:
        if self._at_glued_digits():
            return Indexed(name, (self.whole_number(),))
        if self.take("_"):
            if self.token.kind == "open":
                indices, given = self.nested(lambda: self.enclosed(self._indices, "index"))
                return Indexed(name, indices, given)
            return Indexed(name, self._bare_indices(name))
        if name.word not in _SERIES or self.token.spaced or name in self.vocabulary.functions:
            return None
        # Xt, X[t-1] and X(t-1) are how a series is typed where subscripts are a bother.
        if self.token.kind == "name" and self.token.text == "t":
            return Indexed(name, self._bare_indices(name))
        if self.at_open("([") and self.peek().text in _TIMES and not self.lenient:
            return Indexed(name, (self.nested(lambda: self.enclosed(self.expression)),))
        return None

    def _indices(self) -> tuple[tuple[Node, ...], Node | None]:
        self.in_bars = sum(token.kind == "|" for _, token in self.level()) % 2 == 1
        first, second = self.token, self.peek()
        if _is_doubled(first, second) and self.peek(2).kind == "close":
            return (self.bare_name(), self.bare_name()), None
        indices = tuple(self.expressions())
        return indices, self.expression() if self.take("|") else None

    def _bare_indices(self, name: Name) -> tuple[Node, ...]:
        first = self.token
        if first.kind == "number":
            return (self.whole_number(),)
        if first.kind == "-" and self.peek().kind == "number":
            self.advance()
            return (Negative(self.whole_number(), span=self.span(first)),)
        if first.kind != "name":
            raise self.error(Message("expected a subscript."))
        if _is_doubled(first, self.peek()) and self.peek(2).kind not in ("_", "^"):
            return self.bare_name(), self.bare_name()
        index = self.bare_name()
        if self.shift_follows(index) and self.choose("subscript", self._omits_braces(name)):
            return (self.shifted(index, first),)
        return (index,)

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

    def _omits_braces(self, name: Name) -> bool:
        """In `X_t = 0.5 X_t-1 + Z_t` the 1 is a lag: nothing else there looks back in time."""
        return self._has_no_other_lags and self._words.count(name.word) > 1

    @cached_property
    def _words(self) -> list[str]:
        return [token.text for token in self.tokens if token.kind == "name"]

    @cached_property
    def _has_no_other_lags(self) -> bool:
        braced = any(token.kind == "open" for token in self._after(("_",)))
        return not braced and {"B", "L", "Delta"}.isdisjoint(self._words)

    def _after(self, kinds: tuple[str, ...]) -> list[Token]:
        return [b for a, b in zip(self.tokens, self.tokens[1:], strict=False) if a.kind in kinds]

    def _is_noise_deviation(self, node: Indexed) -> bool:
        """σ_ε is σ, unless the text tells two noises apart."""
        if node.base.word != "sigma" or node.given or len(node.indices) > 1:
            return False
        index = node.indices[0]
        return isinstance(index, Name) and index.word in _NOISES and len(self._noises) < 2

    @cached_property
    def _noises(self) -> set[str]:
        spelt = " ".join(token.text for token in self.tokens if token.kind not in ("open", "close"))
        return set(re.findall(r"sigma (?:\^ )?(?:2 )?_ (\S+)", spelt)) & _NOISES


def _is_doubled(first: Token, second: Token) -> bool:
    """The `hh` of the partial autocorrelation `phi_hh` is two indices."""
    doubled = first.kind == "name" and first.text == second.text and not second.spaced
    return doubled and first.text in "hjklmnp"


def _letter(node: Name | Indexed) -> Name:
    return node.base if isinstance(node, Indexed) else node


def _with_letter(node: Name | Indexed, letter: Name) -> Name | Indexed:
    return replace(node, base=letter) if isinstance(node, Indexed) else letter


def _with_mark(node: Node, mark: str) -> Node | None:
    r"""Put the mark on the letter, also in `\hat{\phi_1}`, `\hat{\sigma^2}`, `\hat{\rho(h)}`."""
    match node:
        case Name() | Indexed():
            letter = _letter(node)
            return _with_letter(node, replace(letter, marks=(*letter.marks, cast("Mark", mark))))
        case Power(Name("sigma") as base, Number("2")):
            return replace(node, base=cast("Name", _with_mark(base, mark)))
        case Call(function) if mark != "bar":
            return replace(node, function=cast("Name", _with_mark(function, mark)))
        case Multiply((Name() as letter, argument)) if mark == "hat":
            return Multiply((cast("Name", _with_mark(letter, mark)), argument))
    return None
