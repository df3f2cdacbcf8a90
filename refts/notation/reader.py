"""From text to a tree. Plain text, Unicode and LaTeX may be mixed, and nothing is evaluated.

>>> print(read(r"\\frac{σ²}{1 - \\varphi_1^2}"))
sigma^2/(1 - phi_1^2)
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations, islice
from typing import NamedTuple

from refts.messages import Message
from refts.notation.errors import NotationError
from refts.notation.grammar.cursor import Choice
from refts.notation.grammar.statements import Statements
from refts.notation.layout import arrange
from refts.notation.limits import MAX_LENGTH, MAX_READINGS, MAX_TOKENS_REREAD, check_depth, too_deep
from refts.notation.tokens import tokenise
from refts.notation.tree import (
    Add,
    Collection,
    Divide,
    Logic,
    Multiply,
    Node,
    Number,
    PlusMinus,
    Power,
    Relation,
    children,
    walk,
)
from refts.notation.vocabulary import Vocabulary

__all__ = ["NotationError", "Vocabulary", "other_readings", "read", "read_for_display"]

_NO_VOCABULARY = Vocabulary()
_COMMAS = ("comma after zero", "comma", "thousands", "lost separator")
_NO_ANSWER = re.compile(r"\s*n(/a|\.a)\.?\s*", re.IGNORECASE)


def read(text: str, vocabulary: Vocabulary = _NO_VOCABULARY, *, length: int | None = None) -> Node:
    """Return the tree of the whole text, or raise `NotationError`.

    `length` is the number of items expected, which settles whether `1,5` is one number or two.
    """
    return _Text(text, vocabulary).best(length).node


def other_readings(
    text: str, vocabulary: Vocabulary = _NO_VOCABULARY, *, length: int | None = None
) -> tuple[Node, ...]:
    """Return what else the writer may have meant: a/(b c) for `a/b c`, 1250 for `1,250`."""
    source = _Text(text, vocabulary)
    best = source.best(length)
    changes = (best.reversed_choices ^ change for change in _changes(best.choices))
    others = list(source.readings(changes))
    # Some choices only arise once another has been reversed.
    further = (
        other.reversed_choices | {choice}
        for other in tuple(others)
        for choice in other.choices
        if choice not in best.choices
    )
    others += source.readings(further)
    if length is not None and _length(best.node) == length:
        others = [other for other in others if _length(other.node) == length]
    nodes = dict.fromkeys(other.node for other in others if other.node != best.node)
    return tuple(node for node in nodes if not _computes_with_a_list(node))


@lru_cache(maxsize=4096)
def read_for_display(text: str) -> Node:
    """Read a formula that is only to be shown: any word is a name, and any name may be called."""
    return _Text(text, _NO_VOCABULARY, lenient=True).best(None).node


class _Reading(NamedTuple):
    node: Node
    choices: list[Choice]
    reversed_choices: frozenset[Choice]


class _Text:
    """A text in tokens, which can be parsed several times with different choices."""

    def __init__(self, text: str, vocabulary: Vocabulary, lenient: bool = False) -> None:
        if len(text) > MAX_LENGTH:
            problem = Message("a formula may have {limit} characters at most.", limit=MAX_LENGTH)
            raise NotationError(text, MAX_LENGTH, problem)
        if _NO_ANSWER.fullmatch(text):
            raise NotationError(
                text, 0, Message("expected a number, a name or an opening bracket.")
            )
        self.text, self.vocabulary, self.lenient = text, vocabulary, lenient
        self.tokens = arrange(tokenise(text, vocabulary, lenient), text)

    def parse(self, reversed_choices: frozenset[Choice], spaces_separate: bool = False) -> _Reading:
        parser = Statements(self.text, self.tokens, self.vocabulary, self.lenient, reversed_choices)
        parser.spaces_separate = spaces_separate
        try:
            node = parser.whole_text()
        except RecursionError:
            # Only if the caller has itself used up most of the stack.
            raise too_deep(self.text, parser.token.start) from None
        check_depth(node, self.text)
        return _Reading(node, parser.choices, reversed_choices)

    def readings(self, attempts: Iterable[frozenset[Choice]]) -> Iterator[_Reading]:
        for reversed_choices in islice(
            attempts, min(MAX_READINGS, MAX_TOKENS_REREAD // len(self.tokens))
        ):
            try:
                yield self.parse(reversed_choices)
            except NotationError:
                continue

    def best(self, length: int | None) -> _Reading:
        """Return the usual reading, unless only another one has the expected length."""
        try:
            usual = self.parse(frozenset())
        except NotationError:
            if spaced := self._spaced_list(length):
                return spaced
            raise
        if length is None or _length(usual.node) == length:
            return usual
        commas = [choice for choice in usual.choices if choice.topic in _COMMAS]
        fitting = (r for r in self.readings(_changes(commas)) if _length(r.node) == length)
        return min(fitting, key=_oddness, default=None) or self._spaced_list(length) or usual

    def _spaced_list(self, length: int | None) -> _Reading | None:
        """Read `1 0.5 -0.25`, as R prints it, where a list of that length is expected."""
        if length is None or length < 2:
            return None
        try:
            reading = self.parse(frozenset(), spaces_separate=True)
        except NotationError:
            return None
        return reading if _length(reading.node) == length else None


def _changes(choices: list[Choice]) -> Iterator[frozenset[Choice]]:
    """Yield sets of choices to reverse: each habit throughout the text, then few before many."""
    distinct = list(dict.fromkeys(choices))
    for topic in dict.fromkeys(choice.topic for choice in distinct):
        alike = frozenset(choice for choice in distinct if choice.topic == topic)
        if len(alike) > 1:
            yield alike
    for count in range(1, len(distinct) + 1):
        yield from map(frozenset, combinations(distinct, count))


def _length(node: Node) -> int:
    """The number of values given. One with a ± counts twice."""
    if isinstance(node, Relation):
        return _length(node.operands[-1])
    if isinstance(node, Collection):
        return sum(1 if isinstance(item, Collection) else _length(item) for item in node.items)
    if isinstance(node, Logic):
        return sum(map(_length, node.operands))
    return 1 + any(isinstance(part, PlusMinus) for part in walk(node))


def _computes_with_a_list(node: Node) -> bool:
    """As `(0,5)^h` would, were its comma a separator."""
    operations = (part for part in walk(node) if isinstance(part, Add | Multiply | Divide | Power))
    return any(isinstance(child, Collection) for part in operations for child in children(part))


def _oddness(reading: _Reading) -> int:
    """Count the numbers that people seldom write, such as `05` and `1,0`."""
    numbers = (node.digits for node in walk(reading.node) if isinstance(node, Number))
    return sum(bool(re.fullmatch(r"0[0-9].*|.*\.[0-9]*0", digits)) for digits in numbers)
