"""Other letters for the same thing, which no marker would hold against an answer."""

from dataclasses import replace

from refts.notation import tree
from refts.symbolic.equality.shapes import is_series_equation, series_in, times_in
from refts.symbolic.names import OPERATORS, has_operators, substitute, variables

_B, _L, _ONE = tree.Name("B"), tree.Name("L"), tree.Number("1")


def respelt(answer: tree.Node, key: tree.Node) -> tree.Node:
    """Read x_T as the observed X_T, the k of an equation as its time, and `2j` as 2i."""
    if "j" in variables(answer) and not variables(key) and tree.Name("i") in tree.walk(key):
        return substitute(answer, {"j": tree.Name("i")})
    if is_series_equation(key) and not times_in(answer):
        subscripts = (n.indices[0] for n in tree.walk(answer) if isinstance(n, tree.Indexed))
        letters = frozenset().union(*map(variables, subscripts)) - variables(key)
        if len(letters) == 1:
            answer = substitute(answer, dict.fromkeys(letters, tree.Name("t")))
    taken = _subscripted(key)
    wanted = {*series_in(key), *(taken & {"X"})}
    observed = {tree.Name(s.lower()): tree.Name(s) for s in wanted if s.lower() not in taken}

    def capitalised(node: tree.Node) -> tree.Node:
        if isinstance(node, tree.Indexed) and node.base in observed:
            return replace(node, base=observed[node.base])
        return tree.map_children(node, capitalised)

    return capitalised(answer) if observed else answer


def _subscripted(node: tree.Node) -> set[str]:
    return {part.base.word for part in tree.walk(node) if isinstance(part, tree.Indexed)}


def at_the_same_time(answer: tree.Node, key: tree.Node) -> tree.Node:
    """The present may be called t, n or T."""
    expected = times_in(key)
    if len(expected) == 1 and len(typed := times_in(answer)) == 1 and typed != expected:
        return substitute(answer, {typed.pop(): tree.Name(expected.pop())})
    return answer


def in_one_operator(answer: tree.Node, key: tree.Node) -> tuple[tree.Node, tree.Node]:
    """Write two polynomials in B if their operators differ: L is B, I is 1, Δ_s is 1 - B^s."""
    if not has_operators(key) or times_in(key):
        return answer, key
    wanted = _operators_in(key)
    # A key that has both B and L means something else by one of them.
    if {_B, _L} <= wanted or wanted == _operators_in(answer):
        return answer, key
    return _in_b(answer), _in_b(key)


def _operators_in(node: tree.Node) -> set[tree.Node]:
    match node:
        case tree.Name(word, (), "") if word in OPERATORS or word == "I":
            return {node}
        case tree.Indexed(base):
            return {node} if base == tree.Name("Delta") else set()
    return set().union(*map(_operators_in, tree.children(node)))


def _in_b(node: tree.Node) -> tree.Node:
    match node:
        case tree.Name("L", (), ""):
            return _B
        case tree.Name("I", (), ""):
            return _ONE
        case tree.Name("Delta", (), ""):
            return tree.Add((_ONE, tree.Negative(_B)))
        case tree.Indexed(tree.Name("Delta", (), ""), (period,)):
            return tree.Add((_ONE, tree.Negative(tree.Power(_B, period))))
        case tree.Indexed():
            return node
    return tree.map_children(node, _in_b)
