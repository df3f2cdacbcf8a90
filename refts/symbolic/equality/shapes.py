"""What kind of expression a tree is, as far as its shape tells."""

from refts.notation import tree
from refts.symbolic.names import TIME_LETTERS, has_operators, variable_name, variables


def series_in(node: tree.Node) -> list[str]:
    """Return the letters that have a time as a subscript, from left to right."""
    timed = (n for n in tree.walk(node) if isinstance(n, tree.Indexed) and times_in(n))
    return list(dict.fromkeys(str(variable_name(n.base)) for n in timed))


def times_in(node: tree.Node) -> set[str]:
    """Return the time letters that occur in subscripts."""
    indices = (i for n in tree.walk(node) if isinstance(n, tree.Indexed) for i in n.indices)
    return {letter for index in indices for letter in variables(index) & TIME_LETTERS}


def is_series_equation(node: tree.Node) -> bool:
    """Return whether a tree is an equation such as X_t = φ X_{t-1} + Z_t."""
    if not isinstance(node, tree.Relation) or node.comparisons != ("=",):
        return False
    left = node.operands[0]
    is_forecast = isinstance(left, tree.Indexed) and (left.base.marks or left.given)
    return not is_forecast and not isinstance(left, tree.Call) and bool(times_in(left))


def is_infinite_sum(node: tree.Node) -> bool:
    infinity = tree.Name("infinity")
    return isinstance(node, tree.Iterated) and (
        node.upper == infinity or node.lower == tree.Negative(infinity)
    )


def needs_algebra(node: tree.Node) -> bool:
    """Return whether a tree has no value until a sum is closed or an operator is applied."""
    nodes = list(tree.walk(node))
    if any(isinstance(part, tree.Dots) or is_infinite_sum(part) for part in nodes):
        return True
    return has_operators(node) and bool(times_in(node))
