"""A student's earlier answers, and what a later one comes to if they are taken as true."""

from dataclasses import dataclass, field

from refts.notation import tree


@dataclass(frozen=True)
class Earlier:
    """The answer to one quantity of the same model. `key` is what it should have been."""

    label: str
    asked: tree.Node
    name: str
    value: tree.Node
    key: tree.Node
    is_right: bool


@dataclass(frozen=True)
class Carried:
    """A value, and the earlier answers that went into it. `way` tells workings apart."""

    value: tree.Node
    used: frozenset[Earlier] = frozenset()
    way: tuple[int, int] | None = field(default=None, compare=False)
