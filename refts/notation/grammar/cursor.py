"""A place among the tokens, and the choices made so far where the text is ambiguous."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

from refts.messages import Message
from refts.notation.errors import NotationError
from refts.notation.limits import MAX_NESTING, too_deep
from refts.notation.spellings import COMPARISONS
from refts.notation.tokens import Token
from refts.notation.tree import Node
from refts.notation.vocabulary import Vocabulary

Read = TypeVar("Read")


class Choice(NamedTuple):
    """A point at which the text can be read in two ways."""

    topic: str
    position: int


class Cursor(ABC):
    """`reversed_choices` are those at which this pass takes the less usual reading."""

    def __init__(
        self,
        text: str,
        tokens: list[Token],
        vocabulary: Vocabulary,
        lenient: bool,
        reversed_choices: frozenset[Choice] = frozenset(),
    ) -> None:
        self.text, self.vocabulary, self.lenient = text, vocabulary, lenient
        self.tokens = list(tokens)
        self.index = 0
        self.token = tokens[0]
        self.reversed_choices = reversed_choices
        self.choices: list[Choice] = []
        self.nesting = 0
        # What a comma between digits does here: "decimal", "separates", or "index".
        # The last is for whole numbers, where there is no doubt.
        self.commas = "decimal"
        # Whether a bar after an operand closes `|…|`, instead of opening one.
        self.in_bars = False

    @abstractmethod
    def statements(self) -> list[Node]:
        """Read the items of a list, or the one item that is not a list."""

    @abstractmethod
    def condition(self) -> Node: ...

    @abstractmethod
    def expression(self) -> Node: ...

    @abstractmethod
    def term(self, in_sum: bool = False) -> Node: ...

    @abstractmethod
    def factor(self) -> Node: ...

    @abstractmethod
    def atom(self) -> Node: ...

    @abstractmethod
    def exponent(self) -> Node:
        """Read what follows `^`."""

    def peek(self, offset: int = 1) -> Token:
        """Return a token near this one. Beyond either end there is only the `stop`."""
        index = self.index + offset
        return self.tokens[index if 0 <= index < len(self.tokens) else -1]

    def advance(self) -> Token:
        taken = self.token
        if taken.kind != "stop":
            self.index += 1
            self.token = self.tokens[self.index]
        return taken

    def take(self, kind: str) -> bool:
        if self.token.kind != kind:
            return False
        self.advance()
        return True

    def at_open(self, brackets: Container[str], offset: int = 0) -> bool:
        token = self.peek(offset)
        return token.kind == "open" and token.text in brackets

    def span(self, first: Token) -> tuple[int, int]:
        """Return the slice of the text from this token to the last one taken."""
        return first.start, self.tokens[self.index - 1].end

    def choose(self, topic: str, usual: bool = False) -> bool:
        """Note an ambiguity here, and return the usual answer unless this pass reverses it."""
        choice = Choice(topic, self.token.start)
        self.choices.append(choice)
        return usual != (choice in self.reversed_choices)

    def level(self, offset: int = 0) -> Iterator[tuple[int, Token]]:
        """Yield the offsets and tokens ahead, through the closing bracket, but no deeper ones."""
        depth = 0
        for index in range(self.index + offset, len(self.tokens)):
            token = self.tokens[index]
            if depth == 0:
                yield index - self.index, token
            depth += (token.kind == "open") - (token.kind == "close")
            if depth < 0:
                return

    def inside(self, offset: int = 0) -> list[Token]:
        """Return the tokens directly inside the bracket that opens at this offset."""
        return [token for _, token in self.level(offset + 1)][:-1]

    def past(self, offset: int = 0) -> int:
        """Return the offset that follows the token, or the whole bracket, at this offset."""
        if self.peek(offset).kind != "open":
            return offset + 1
        *_, (closing, _) = self.level(offset + 1)
        return closing + 1

    def commas_are_spaced(self) -> bool:
        """Whether this bracket parts its items by `; ` or `, `, leaving `1,5` to be a number."""
        return any(
            token.kind == ";" or (token.kind == "," and following.spaced)
            for token, following in pairwise(self.inside())
        )

    def holds_condition(self, offset: int = 0) -> bool:
        """Whether a bracket opens at this offset, around a comparison and not around cases."""
        if self.peek(offset).kind != "open" or self.peek(offset).text.isalpha():
            return False
        inside = self.inside(offset)
        if len(inside) == 1:
            return self.holds_condition(offset + 1)
        kinds = {token.kind for token in inside}
        compares = "parity" in kinds or not kinds.isdisjoint(COMPARISONS)
        return compares and kinds.isdisjoint(("if", "otherwise", ";", "line"))

    def nested(self, read: Callable[[], Read], levels: int = 1) -> Read:
        """Read further down, within the limit."""
        self.nesting += levels
        if self.nesting > MAX_NESTING:
            raise too_deep(self.text, self.token.start)
        result = read()
        self.nesting -= levels
        return result

    def enclosed(self, read: Callable[[], Read], commas: str = "decimal") -> Read:
        """Read the inside of the bracket that opens here, and step over both of its ends."""
        if self.token.kind != "open":
            raise self.error(Message("expected “{sign}”.", sign="("))
        opener = self.advance()
        outer = self.commas, self.in_bars
        self.commas, self.in_bars = commas, False
        result = read()
        self.commas, self.in_bars = outer
        if self.token.kind != "close":
            raise self.error(Message("expected an operator or a closing bracket."))
        mismatched = opener.text + self.token.text in ("(]", "[)")
        if mismatched and not (isinstance(result, list) and len(result) == 2):
            raise self.error(Message("expected “{sign}”.", sign=")" if opener.text == "(" else "]"))
        self.advance()
        return result

    def expressions(self) -> list[Node]:
        """Read expressions parted by commas or semicolons."""
        found = [self.expression()]
        while self.take(",") or self.take(";"):
            found.append(self.expression())
        return found

    def error(self, problem: Message) -> NotationError:
        return NotationError(self.text, self.token.start, problem)
