"""How tightly each kind of node holds together, which decides where brackets are needed."""

from collections.abc import Iterator
from enum import IntEnum

from refts.notation import tree
from refts.notation.tree import Node


class Level(IntEnum):
    LIST = 0
    OR = 1
    AND = 2
    RELATION = 3
    SUM = 4
    PRODUCT = 5
    POWER = 6
    ATOM = 7


_LEVELS: dict[type, Level] = {
    tree.Cases: Level.LIST,
    tree.Branch: Level.LIST,
    tree.Relation: Level.RELATION,
    tree.Truth: Level.RELATION,
    tree.Add: Level.SUM,
    tree.Negative: Level.SUM,
    tree.PlusMinus: Level.SUM,
    tree.Multiply: Level.PRODUCT,
    tree.Divide: Level.PRODUCT,
    tree.Iterated: Level.PRODUCT,
    tree.Power: Level.POWER,
    tree.Order: Level.POWER,
    tree.Indicator: Level.POWER,
}


def level(node: Node) -> Level:
    match node:
        case tree.Logic(operation):
            return Level.OR if operation == "or" else Level.AND
        case tree.Collection(brackets=""):
            return Level.LIST
        case tree.Call(tree.Name("sqrt" | "factorial")):
            return Level.POWER
        case tree.Number(digits) if digits.startswith("-"):
            return Level.SUM
    return _LEVELS.get(type(node), Level.ATOM)


def flattened(node: tree.Add | tree.Multiply, kept: Node | None) -> Iterator[Node]:
    """Yield the terms or factors. An inner group stays whole if it was typed, or is `kept`."""
    for part in tree.children(node):
        if type(part) is type(node) and part.span is None and part is not kept:
            yield from flattened(part, kept)
        else:
            yield part


def ends_in_sum(node: Node) -> bool:
    """Whether a factor written after this node would fall under a Σ or a Π."""
    if isinstance(node, tree.Multiply):
        return ends_in_sum(node.factors[-1])
    return isinstance(node, tree.Iterated)


def is_matrix(node: tree.Collection) -> bool:
    rows = [item for item in node.items if isinstance(item, tree.Collection)]
    shapes = {(row.brackets, len(row.items)) for row in rows}
    is_rectangle = len(rows) == len(node.items) and len(shapes) == 1 and bool(rows[0].items)
    return is_rectangle and node.brackets == rows[0].brackets == "[]"


def is_definition(node: Node) -> bool:
    """Whether it is an equation with its range, such as `gamma(h) = 0 for h >= 2`."""
    if not isinstance(node, tree.Cases) or len(node.branches) != 1:
        return False
    return isinstance(node.branches[0].value, tree.Relation)


def has_decimals(*nodes: Node) -> bool:
    parts = (part for node in nodes for part in tree.walk(node))
    return any(isinstance(part, tree.Number) and "." in part.digits for part in parts)
