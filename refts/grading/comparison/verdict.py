"""What is said of an answer, and the standard that it is held to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from refts.messages import Message
from refts.notation.reader import Vocabulary
from refts.notation.tree import Node

if TYPE_CHECKING:
    from refts.symbolic.model import Model

Status = Literal["right", "partial", "wrong", "blank", "unreadable", "review"]

DIGITS = 3
_ALL_DIGITS = 1000


@dataclass(frozen=True)
class Verdict:
    """The status of an answer, and feedback that does not give the key away.

    A partial answer has a `share` of its roots or branches right, and may be `rounded` too far.
    """

    status: Status
    feedback: Message
    read_as: Node | None = None
    share: Fraction = Fraction(1)
    rounded: bool = False

    @property
    def is_whole(self) -> bool:
        """Whether all of the answer is the key, if perhaps to too few digits."""
        return self.status == "right" or (self.rounded and self.share == 1)


@dataclass(frozen=True)
class Standard:
    """What a question adds to its key.

    `values` are the letters that it fixes, `quantities` the names of the model's quantities
    under each spelling, and `asked` the quantity that it asks for. `model` is given if it has
    states, which its equations tie to one another.
    """

    assumed: tuple[Node, ...] = ()
    digits: int = DIGITS
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    values: Mapping[str, Node] = field(default_factory=dict)
    quantities: Mapping[str, str] = field(default_factory=dict)
    asked: Node | None = None
    model: "Model | None" = None

    def exact(self) -> "Standard":
        """Return the standard under which no decimal stands for another number."""
        return Standard(self.assumed, _ALL_DIGITS, self.vocabulary, self.values, self.quantities)


RIGHT = Verdict("right", Message("Right."))
WRONG = Verdict("wrong", Message("This is not the answer."))
BLANK = Verdict("blank", Message("No answer was given."))
ALTERNATIVES = Verdict("wrong", Message("This offers several answers. Give one."))


def review(reason: Message) -> Verdict:
    """Leave the answer to a person."""
    return Verdict("review", reason)


def rounded_too_far(digits: int) -> Verdict:
    feedback = Message("This is rounded too far. Give {digits} significant digits.", digits=digits)
    return Verdict("partial", feedback, rounded=True)


def merit(verdict: Verdict) -> tuple[int, Fraction, bool]:
    """Order verdicts from the worst to the best. A doubt is better than a certain loss."""
    rank = ("blank", "unreadable", "wrong", "partial", "review", "right").index(verdict.status)
    return rank, verdict.share, not verdict.rounded
