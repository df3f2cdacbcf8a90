"""The places of a formula at which an edit can be made, and what it may bring in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from refts.notation import tree
from refts.notation.tree import (
    Add,
    Call,
    Indexed,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    Power,
)
from refts.symbolic.names import FUNCTION_NAMES

ONE, TWO = Number("1"), Number("2")
INFINITY = Name("infinity")


@dataclass(frozen=True)
class Place:
    """A node and its parent. It is `whole` in a subscript, a bound, an exponent or a condition."""

    node: Node
    parent: Node | None
    whole: bool
    indices: tuple[Node, ...]


@dataclass(frozen=True)
class Pool:
    """What an edit may bring in: letters, the heads of subscripts and calls, and factors."""

    reals: tuple[Node, ...]
    integers: tuple[Node, ...]
    heads: tuple[Name | Indexed, ...]
    factors: tuple[Node, ...]


def places(
    node: Node, parent: Node | None = None, whole: bool = False, indices: tuple[Node, ...] = ()
) -> Iterator[Place]:
    """Yield every place of a tree. A variable such as phi_1 is one place, and its 1 another."""
    yield Place(node, parent, whole, indices)
    if isinstance(node, tree.Iterated):
        indices = (node.index, *indices)
    for child in tree.children(node):
        if (
            child is getattr(node, "index", None)
            or child is getattr(node, "function", None)
            or (isinstance(node, Indexed) and child is node.base)
        ):
            continue
        match node:
            case tree.Iterated() | tree.Branch() | tree.Indicator():
                inner = child is not getattr(node, "body", getattr(node, "value", None))
            case Power():
                inner = whole or child is node.exponent
            case Call(Name(word)) if word in FUNCTION_NAMES or word in ("Var", "Cov", "Corr", "E"):
                inner = whole
            case _:
                inner = whole or isinstance(node, Indexed | Call | tree.Order)
        yield from places(child, node, inner, indices)


def replaced(root: Node, old: Node, new: Node) -> Node:
    """Return the tree with one node, found by identity, replaced. The rest is shared."""
    if root is old:
        return new
    if not any(part is old for part in tree.walk(root)):
        return root
    return tree.map_children(root, lambda child: replaced(child, old, new))


def negated(node: Node) -> Node:
    return node.operand if isinstance(node, Negative) else Negative(node)


def sum_of(terms: Sequence[Node]) -> Node:
    return Add(tuple(terms)) if len(terms) > 1 else terms[0]


def product_of(factors: Sequence[Node]) -> Node:
    return Multiply(tuple(factors)) if len(factors) > 1 else (*factors, ONE)[0]


def is_value(node: Node) -> bool:
    kinds = tree.Relation | tree.Logic | tree.Truth | tree.Branch | tree.Dots | tree.Collection
    return not isinstance(node, kinds | tree.Order | tree.Cases) and node != INFINITY


def is_term(place: Place) -> bool:
    """Tell whether a factor put at this place differs from one put at its parent."""
    return is_value(place.node) and not isinstance(place.parent, Multiply | Negative)


def without_spans(node: Node) -> Node:
    """Detach a tree from the text that it came from."""
    return replace(tree.map_children(node, without_spans), span=None)
