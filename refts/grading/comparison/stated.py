"""The value that an answer states, without its name and its working."""

from contextlib import suppress

from refts.grading.comparison.chains import is_chain, is_name, lag_renaming
from refts.grading.comparison.collections import members
from refts.grading.comparison.definitions import defined_function, with_multiples
from refts.grading.comparison.spellings import at_the_same_time, respelt
from refts.grading.comparison.verdict import Standard
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.equality.evaluation import Point, value_at
from refts.symbolic.equality.shapes import is_series_equation, needs_algebra
from refts.symbolic.names import substitute

# Within this share of their size, two values are worth comparing in full.
NEAR = 0.12

Sketch = tuple[complex, ...]


def stated_value(answer: tree.Node, key: tree.Node, standard: Standard) -> tree.Node:
    """Return an answer in the shape of its key: one formula, or a collection of values."""
    answer = respelt(substitute(answer, standard.values), key)
    if is_series_equation(key):
        return answer
    if isinstance(key, tree.Collection):
        return tree.Collection(tuple(map(_last, members(answer))), key.brackets)
    with suppress(InputError, ArithmeticError):
        if function := defined_function(answer, key, standard):
            return function
        if is_chain(answer) and is_name(label := tree.children(answer)[0]):
            answer = substitute(answer, lag_renaming(label, key, standard))
        return at_the_same_time(with_multiples(_last(answer), key, standard), key)
    return answer


def _last(node: tree.Node) -> tree.Node:
    return tree.children(node)[-1] if is_chain(node) else node


def sketch(node: tree.Node, point: Point) -> Sketch | None:
    """Return the rough value of a formula at a point, or those of a collection, if it has any."""
    if not isinstance(node, tree.Number) and needs_algebra(node):
        return None
    parts = node.items if isinstance(node, tree.Collection) else (node,)
    try:
        return tuple(complex(value_at(part, point)) for part in parts)
    except ArithmeticError:
        return None


def may_agree(first: Sketch | None, second: Sketch | None, near: float = NEAR) -> bool:
    """Return False only if some value of one sketch is far from all those of the other."""
    if first is None or second is None:
        return True
    return all(
        any(abs(a - b) <= near * max(abs(a), abs(b)) + 1e-9 for b in other)
        for one, other in ((first, second), (second, first))
        for a in one
    )
