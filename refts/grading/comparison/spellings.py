"""Other letters for the same thing, which no marker would hold against an answer."""

from dataclasses import replace

from refts.notation import tree
from refts.symbolic.equality.shapes import series_in, times_in
from refts.symbolic.names import substitute, variables


def respelt(answer: tree.Node, key: tree.Node) -> tree.Node:
    """Read x_T as the observed X_T, and the j of `0.5 + 2j` as i."""
    if "j" in variables(answer) and not variables(key) and tree.Name("i") in tree.walk(key):
        return substitute(answer, {"j": tree.Name("i")})
    wanted = series_in(key)
    observed = {tree.Name(s.lower()): tree.Name(s) for s in wanted if s.lower() not in wanted}

    def capitalised(node: tree.Node) -> tree.Node:
        if isinstance(node, tree.Indexed) and node.base in observed and times_in(node):
            return replace(node, base=observed[node.base])
        return tree.map_children(node, capitalised)

    return capitalised(answer) if observed else answer


def at_the_same_time(answer: tree.Node, key: tree.Node) -> tree.Node:
    """The present may be called t, n or T."""
    expected = times_in(key)
    if len(expected) == 1 and len(typed := times_in(answer)) == 1 and typed != expected:
        return substitute(answer, {typed.pop(): tree.Name(expected.pop())})
    return answer
