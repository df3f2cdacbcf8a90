"""The expression tree: what was typed, before any meaning is given to it.

Grouping brackets leave no node. Two trees are equal when they have the same shape, wherever they
stood in their texts.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Literal, get_args, get_type_hints

Mark = Literal["hat", "tilde", "bar", "star", "prime"]
Comparison = Literal["=", "≈", "!=", "<", "<=", ">", ">=", "in", "not in"]


@dataclass(frozen=True)
class Node:
    """Any expression. `span` is its slice of the text that was read, if it came from one."""

    span: tuple[int, int] | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __str__(self) -> str:
        from refts.notation.printing import plain

        return plain(self)


@dataclass(frozen=True)
class Number(Node):
    """An unsigned number, with its digits as typed and a decimal point: `12`, `0.50`, `1.2e-3`."""

    digits: str

    @property
    def value(self) -> Fraction:
        return Fraction(self.digits)


@dataclass(frozen=True)
class Name(Node):
    """A letter or a word, in ASCII: `X`, `phi`, `Phi`, `acvf`, `infinity`.

    `marks` are its accents, and `label` a bracketed superscript: the 2 of `S^{[2]}`.
    """

    word: str
    marks: tuple[Mark, ...] = ()
    label: str = ""


@dataclass(frozen=True)
class Indexed(Node):
    """A subscripted name: `phi_1`, `X_{t-1}`, `a_{1,h}`, or `X_{T+h|T}`, where T is `given`."""

    base: Name
    indices: tuple[Node, ...]
    given: Node | None = None


@dataclass(frozen=True)
class Negative(Node):
    """`-a`. A difference is a sum whose term is negative."""

    operand: Node


@dataclass(frozen=True)
class PlusMinus(Node):
    """`±a`, or `∓a` when flipped."""

    operand: Node
    flipped: bool = False


@dataclass(frozen=True)
class Add(Node):
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Multiply(Node):
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Divide(Node):
    numerator: Node
    denominator: Node


@dataclass(frozen=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    """A function and its arguments. `|h|` calls `abs`, and `\\sqrt{2}` calls `sqrt`."""

    function: Name | Indexed
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Iterated(Node):
    """A sum or a product over `lower <= index <= upper`, where `condition` holds if there is one.

    A missing bound is infinite: `Name("infinity")`, negated for the lower one.
    """

    operation: Literal["sum", "product"]
    body: Node
    index: Name
    lower: Node
    upper: Node
    condition: Node | None = None


@dataclass(frozen=True)
class Dots(Node):
    """The `…` that stands for terms or items left out."""


@dataclass(frozen=True)
class Relation(Node):
    """A chain such as `0 < w < 1` or `rho(1) = -0.8/1.64 ≈ -0.488`."""

    operands: tuple[Node, ...]
    comparisons: tuple[Comparison, ...]


@dataclass(frozen=True)
class Logic(Node):
    """Operands joined by `and` or `or`, or a single one under `not`."""

    operation: Literal["and", "or", "not"]
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Truth(Node):
    """Yes or no."""

    value: bool


@dataclass(frozen=True)
class Branch(Node):
    """One line of `Cases`. It has no condition when it reads `otherwise`."""

    value: Node
    condition: Node | None


@dataclass(frozen=True)
class Cases(Node):
    """The value of the first branch whose condition holds."""

    branches: tuple[Branch, ...]


@dataclass(frozen=True)
class Indicator(Node):
    """1 where the condition holds, and 0 elsewhere."""

    condition: Node


@dataclass(frozen=True)
class Collection(Node):
    """A set, a list or an interval. `brackets` is `{}`, `()`, `[]`, `[)`, `(]` or empty."""

    items: tuple[Node, ...]
    brackets: str = ""


@dataclass(frozen=True)
class Order(Node):
    """A model named by its orders: `AR(2)`, `ARMA(p,q)`, `SARIMA(1,0,0)(2,1,0)_12`."""

    family: Literal["AR", "MA", "ARMA", "ARIMA", "SARIMA"]
    orders: tuple[Node, ...]
    seasonal: tuple[Node, ...] = ()
    period: Node | None = None


def _holds_nodes(annotation: Any) -> bool:
    if get_args(annotation):
        return any(map(_holds_nodes, get_args(annotation)))
    return isinstance(annotation, type) and issubclass(annotation, Node)


_LEAVES = (Name, Number)


@cache
def _branching_fields(kind: Any) -> tuple[str, ...]:
    """Return the names of the fields of a class that can hold a node or a tuple of nodes."""
    return tuple(name for name, held in get_type_hints(kind).items() if _holds_nodes(held))


def children(node: Node) -> list[Node]:
    """Return the nodes directly below this one."""
    below: list[Node] = []
    for name in _branching_fields(type(node)):  # type: ignore[arg-type]
        held = getattr(node, name)
        if isinstance(held, tuple):
            below += held
        elif held is not None:
            below.append(held)
    return below


def walk(node: Node) -> Iterator[Node]:
    """Yield the node and all that are below it, parents first and from left to right."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        yield node
        if not isinstance(node, _LEAVES):
            waiting += reversed(children(node))


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    """Copy the node, with `change` applied to each node directly below it."""
    if isinstance(node, _LEAVES):
        return node
    fields = dict(vars(node))
    for name in _branching_fields(type(node)):  # type: ignore[arg-type]
        if held := fields[name]:
            fields[name] = tuple(map(change, held)) if isinstance(held, tuple) else change(held)
    return type(node)(**fields)
