"""What is put on a letter: a hat, a bar, a tilde, a prime, a star or a label."""

import re
from dataclasses import replace
from typing import cast

from refts.messages import Message
from refts.notation.grammar.numbers import Numbers
from refts.notation.spellings import OPERANDS
from refts.notation.tree import (
    Call,
    Indexed,
    Mark,
    Multiply,
    Name,
    Node,
    Number,
    Power,
)

_RAISED = re.compile(
    r"[{(]?(?P<marks>[*']*)(?:\[(?P<label>\w+)\]|(?P<plus>\+))?[})]?|\{\((?P<rank>[0-9]+)\)\}"
)
_LONGEST_LABEL = 12


class Accents(Numbers):
    def bare_name(self) -> Name:
        if self.token.kind != "name":
            raise self.error(Message("expected a letter."))
        token = self.advance()
        return Name(token.text, span=(token.start, token.end))

    def accented(self) -> Node:
        first = self.advance()
        if self.token.kind == "open":
            inner = self.nested(lambda: self.enclosed(self.expression))
        else:
            inner = self.nested(self.accented) if self.token.kind == "mark" else self.bare_name()
        marked = _with_mark(inner, first.text)
        if marked is None and first.text == "bar" and not isinstance(inner, Number):
            return Call(Name("conj"), (inner,), span=self.span(first))
        if marked is None:
            raise self.error(Message("an accent goes on a single letter."))
        return replace(marked, span=self.span(first))

    def decoration(self, node: Name | Indexed) -> Node | None:
        """Read an accent, a prime, a star or a label, if one follows."""
        token = self.token
        if token.kind == "accent" or (token.kind == "mark" and self._is_suffix(0)):
            return _with_mark(node, self.advance().text)
        if token.kind == "_" and self.peek().kind == "mark" and self._is_suffix(1):
            self.advance()
            return _with_mark(node, self.advance().text)
        if self.take("'"):
            return _with_mark(node, "prime")
        if self._at_star(node):
            self.advance()
            return _with_mark(node, "star")
        return self._raised_decoration(node) if token.kind == "^" else None

    def _at_star(self, node: Name | Indexed) -> bool:
        """In `(1 - beta*)` and `h in N*` the star has nothing to multiply."""
        token, following = self.token, self.peek().kind
        if token.kind != "*" or token.spaced or self.text[token.start] not in "*∗":
            return False
        if following == "stop":
            return _letter(node).word in ("N", "Z", "R")
        return following not in OPERANDS | {"-", "+", "±", "∓", "|", "dots"}

    def _is_suffix(self, offset: int) -> bool:
        """`Xbar` and `phi_hat` carry an accent, but in `2 phi hat(X)` it belongs to X."""
        token = self.peek(offset)
        return not token.spaced and self.text[token.start] != "\\"

    def _raised_decoration(self, node: Name | Indexed) -> Node | None:
        """Read `^*`, `^{*}`, `^[2]`, `^{[2]}`, `^{(2)}` or `^+`, which are no powers."""
        is_plus = self.peek().kind == "+" and self.peek(2).kind in ("close", "stop", "_")
        if self.peek().kind not in ("open", "*", "'") and not is_plus:
            return None
        end = self.past(1)
        raised = "".join(self.peek(offset).text for offset in range(1, min(end, _LONGEST_LABEL)))
        found, letter = _RAISED.fullmatch(raised), _letter(node)
        if not found or not any(found.groups()):
            return None
        label = found["label"] or found["plus"] or found["rank"]
        is_power = found["rank"] and (not letter.word.isupper() or letter.word in ("B", "L"))
        if is_power or (label and letter.label):
            return None
        for _ in range(end):
            self.advance()
        marks = ("star" if sign == "*" else "prime" for sign in found["marks"] or "")
        marked = replace(letter, marks=(*letter.marks, *marks), label=label or letter.label)  # type: ignore[arg-type]
        return _with_letter(node, marked)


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
