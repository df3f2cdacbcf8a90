"""An exercise and its questions as one student gets them, with every drawn value in place."""

from dataclasses import dataclass
from fractions import Fraction

from refts.grading.labs.lab import Lab
from refts.grading.programs.function import Function
from refts.messages import Prose
from refts.symbolic.model import ModelText


@dataclass(frozen=True)
class Task:
    """One question. Equal tasks have equal keys, so a class shares the work of deriving them."""

    label: str
    source: ModelText | None = None
    ask: str = ""
    key: str = ""
    assume: tuple[str, ...] = ()
    digits: int = 3
    points: Fraction = Fraction(1)
    credit: tuple[tuple[str, Fraction], ...] = ()
    text: Prose | None = None
    solution: Prose | None = None
    function: Function | None = None
    lab: Lab | None = None

    @property
    def is_manual(self) -> bool:
        """Whether a person marks it."""
        return not (self.has_key or self.function)

    @property
    def has_key(self) -> bool:
        """Whether a typed answer is held against a key."""
        return bool(self.ask or self.key)


@dataclass(frozen=True)
class Problem:
    """One exercise. `drawn` holds the values that make it this student's variant."""

    id: str
    tasks: tuple[Task, ...]
    source: ModelText | None = None
    expand: bool = False
    title: Prose | None = None
    topic: Prose | None = None
    text: Prose | None = None
    drawn: tuple[tuple[str, str], ...] = ()
    lab: Lab | None = None
