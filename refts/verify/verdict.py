"""What is found of a claim. Formulas are trees, so that a verdict can leave a worker process."""

from dataclasses import dataclass
from typing import Literal

from refts.messages import Message
from refts.notation.tree import Node

Status = Literal["proved", "checked", "refuted", "undecided", "unreadable"]
STATUSES: tuple[Status, ...] = ("proved", "checked", "refuted", "undecided", "unreadable")


@dataclass(frozen=True)
class Counterexample:
    """Values within the assumptions, in the author's letters, and both sides there.

    A side with no value is a message that says why. `note` tells what else the example takes.
    """

    values: tuple[tuple[Node, Node], ...]
    left: Node | Message
    right: Node | Message
    note: Message | None = None


@dataclass(frozen=True)
class Repair:
    """A verified formula that can replace the claim's.

    `text` is the author's own, with `changed` as the slice that differs, and `marked` the node of
    `formula` that holds it. When no small edit was found, the right side is `derived` instead.
    """

    text: str
    changed: tuple[int, int]
    formula: Node
    marked: Node | None
    status: Status
    derived: bool = False


@dataclass(frozen=True)
class Step:
    """The link of a chain at which a claim stops: number `position` of `count`, from 1."""

    position: int
    count: int
    formula: Node
    offset: int


@dataclass(frozen=True)
class Verdict:
    """A status and its reason. `assumed` holds the ranges that were taken by default too."""

    status: Status
    reason: Message
    formula: Node | None = None
    model: Node | Message | None = None
    assumed: tuple[Node, ...] = ()
    step: Step | None = None
    counterexample: Counterexample | None = None
    repair: Repair | None = None
    advice: Message | None = None
