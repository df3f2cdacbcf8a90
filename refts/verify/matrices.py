"""Vectors and matrices, written out entry by entry on the tree."""

from dataclasses import replace
from functools import reduce

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.tree import Add, Collection, Divide, Multiply, Name, Negative, Node, Number
from refts.verify.links import Link

MAX_DETERMINANT_SIZE = 6

Rows = tuple[tuple[Node, ...], ...]

_TRANSPOSED = (Name("T"), Name("top"), Name("\\top"))


def entrywise(link: Link) -> list[Link]:
    """Return one link for each entry of an equation between matrices, or else the link itself."""
    left, right = _value(link.left), _value(link.right)
    if isinstance(left, Node) or isinstance(right, Node):
        if Number("0") not in (left, right) or left == right or _is_scalar(left, right):
            return [replace(link, left=_scalar(left), right=_scalar(right))]
        left, right = (_filled(side, right if side is left else left) for side in (left, right))
    if _size(left) != _size(right) and 1 in _size(right):
        right = _transposed(right)
    pairs = _paired(left, right)
    return [replace(link, left=a, right=b) for row in pairs for a, b in row]


def _is_scalar(*sides: Node | Rows) -> bool:
    return all(isinstance(side, Node) for side in sides)


def _filled(side: Node | Rows, like: Node | Rows) -> Rows:
    if not isinstance(side, Node):
        return side
    assert not isinstance(like, Node)
    return tuple((side,) * len(row) for row in like)


def _scalar(value: Node | Rows) -> Node:
    """A matrix of one entry is that entry. Any other is left to be compared as a list."""
    if isinstance(value, Node):
        return value
    if _size(value) == (1, 1):
        return value[0][0]
    return Collection(tuple(r[0] if len(r) == 1 else Collection(r, "[]") for r in value), "[]")


def _value(node: Node) -> Node | Rows:
    if not any(isinstance(part, Collection) for part in tree.walk(node)):
        return node
    match node:
        case Collection(items, brackets) if items and brackets != "{}":
            rows = tuple(r.items if isinstance(r, Collection) else (r,) for r in items)
            if len(set(map(len, rows))) > 1 or any(tree.Dots() in row for row in rows):
                raise _mismatch()
            return tuple(tuple(_scalar(_value(entry)) for entry in row) for row in rows)
        case tree.Relation() | tree.Logic() | tree.Indicator() | Collection():
            return node
        case tree.Call(Name("det" | "abs"), (Collection() as argument,)) | tree.Call(
            Name("det"), (argument,)
        ):
            matrix = _value(argument)
            return matrix if isinstance(matrix, Node) else _determinant(matrix)
        case Multiply(factors):
            return reduce(_times, map(_value, factors))
        case Add(terms):
            return reduce(_plus, map(_value, terms))
        case Negative(operand):
            return _times(Negative(Number("1")), _value(operand))
        case Divide(numerator, denominator):
            return _times(Divide(Number("1"), _scalar(_value(denominator))), _value(numerator))
        case tree.Power(base, exponent) if not isinstance(matrix := _value(base), Node):
            return _power(matrix, exponent)
    return tree.map_children(node, lambda child: _scalar(_value(child)))


def _mismatch() -> InputError:
    return InputError(
        Message(
            "The sizes of the matrices do not fit. Write out every entry, with at most {limit} "
            "rows in a determinant or an inverse.",
            limit=MAX_DETERMINANT_SIZE,
        )
    )


def _size(rows: Rows) -> tuple[int, int]:
    return len(rows), len(rows[0])


def _transposed(rows: Rows) -> Rows:
    return tuple(zip(*rows, strict=True))


def _paired(first: Rows, second: Rows) -> list[list[tuple[Node, Node]]]:
    if _size(first) != _size(second):
        raise _mismatch()
    return [list(zip(a, b, strict=True)) for a, b in zip(first, second, strict=True)]


def _plus(first: Node | Rows, second: Node | Rows) -> Node | Rows:
    if isinstance(first, Node) or isinstance(second, Node):
        return Add((_scalar(first), _scalar(second)))
    return tuple(tuple(map(Add, row)) for row in _paired(first, second))


def _times(first: Node | Rows, second: Node | Rows) -> Node | Rows:
    if isinstance(first, Node):
        if isinstance(second, Node):
            return Multiply((first, second))
        return tuple(tuple(Multiply((first, entry)) for entry in row) for row in second)
    if isinstance(second, Node):
        return _times(second, first)
    if _size(first)[1] != len(second):
        raise _mismatch()
    return tuple(
        tuple(
            Add(tuple(map(Multiply, zip(row, column, strict=True))))
            for column in _transposed(second)
        )
        for row in first
    )


def _power(rows: Rows, exponent: Node) -> Node | Rows:
    if exponent in _TRANSPOSED:
        return _transposed(rows)
    if exponent == Negative(Number("1")):
        whole, size = _determinant(rows), range(len(rows))
        return tuple(tuple(Divide(_cofactor(rows, c, r), whole) for c in size) for r in size)
    if not isinstance(exponent, Number) or exponent.digits not in ("1", "2", "3", "4"):
        raise _mismatch()
    product: Node | Rows = rows
    for _ in range(int(exponent.digits) - 1):
        product = _times(product, rows)
    return product


def _determinant(rows: Rows) -> Node:
    """Expand along the first row."""
    if not rows:
        return Number("1")
    if len(rows) != len(rows[0]) or len(rows) > MAX_DETERMINANT_SIZE:
        raise _mismatch()
    return Add(tuple(Multiply((entry, _cofactor(rows, 0, c))) for c, entry in enumerate(rows[0])))


def _cofactor(rows: Rows, row: int, column: int) -> Node:
    minor = _determinant(tuple(r[:column] + r[column + 1 :] for r in rows[:row] + rows[row + 1 :]))
    return Negative(minor) if (row + column) % 2 else minor
