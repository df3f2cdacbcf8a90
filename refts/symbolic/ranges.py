"""The range of a lag when the assumptions do not give one."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from refts.notation.tree import Call, Name, Negative, Node, Number, Relation, walk


def default_ranges(starts: Mapping[str, int], assumed: Iterable[Node]) -> tuple[Node, ...]:
    """Return `letter >= start` for each letter whose range the assumptions leave open."""
    relations = [part for tree in assumed for part in walk(tree) if isinstance(part, Relation)]
    return tuple(
        Relation((Name(letter), Number(str(start))), (">=",))
        for letter, start in sorted(starts.items())
        if not any(_gives_range(relation, Name(letter), start) for relation in relations)
    )


def _gives_range(relation: Relation, letter: Name, start: int) -> bool:
    """`h in Z`, `h >= -3`, `|h| > 1` and `h < 0` do. `h <= q` and `h != 2` only narrow it."""
    for (left, right), comparison in zip(
        pairwise(relation.operands), relation.comparisons, strict=True
    ):
        if Call(Name("abs"), (letter,)) in (left, right):
            return True
        if comparison in ("in", "=") and left == letter:
            return True
        if comparison in (">", ">="):
            left, right = right, left
        elif comparison not in ("<", "<="):
            continue
        if right == letter and isinstance(left, Number | Negative):
            return True
        if left == letter and (
            isinstance(right, Negative) or (isinstance(right, Number) and right.value <= start)
        ):
            return True
    return False
