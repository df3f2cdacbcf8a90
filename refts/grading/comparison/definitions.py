"""A function of the lag given by equations: its first values, a formula, or a recurrence."""

from collections.abc import Iterator

from refts.grading.comparison.chains import is_chain, is_name, lag_letter, named
from refts.grading.comparison.verdict import Standard
from refts.notation import tree
from refts.symbolic.equality.evaluation import Earlier, Recurrence, value_at
from refts.symbolic.names import number_tree, substitute, variables

_EVEN = {"acvf", "acf", "gamma", "rho"}


def statements(node: tree.Node) -> list[tree.Branch]:
    """Split an answer into its statements, each with the condition that it is made under."""
    found: list[tree.Branch] = []
    for item in _items(node):
        if isinstance(item, tree.Cases) and any(is_chain(b.value) for b in item.branches):
            found += item.branches
        elif found and _is_range(item) and found[-1].condition is None:
            found[-1] = tree.Branch(found[-1].value, item)
        else:
            found.append(tree.Branch(item, None))
    return found


def _items(node: tree.Node) -> Iterator[tree.Node]:
    if isinstance(node, tree.Collection) or (
        isinstance(node, tree.Logic) and node.operation == "and"
    ):
        for child in tree.children(node):
            yield from _items(child)
    else:
        yield node


def _is_range(node: tree.Node) -> bool:
    if not isinstance(node, tree.Relation):
        return False
    return not is_chain(node) or node.operands[0] in map(tree.Name, "hjkl")


def defined_function(answer: tree.Node, key: tree.Node, standard: Standard) -> tree.Node | None:
    """Return the function that the answer's equations define, or None if they define none."""
    lag, lines = lag_letter(key, standard), statements(answer)
    heads = [_head(line.value, standard) for line in lines]
    names = set(heads) - {None}
    if lag is None or len(names) != 1 or heads[0] is None:
        return None
    name = heads[0]
    branches = [b for line in lines for b in _branches(line, name, lag, standard)]
    body = tree.Cases(tuple(sorted(branches, key=_generality)))
    recursive = _with_earlier(body, name, standard)
    if recursive != body:
        return Recurrence(lag, recursive)
    return body if len(lines) > 1 or lines[0].condition else None


def _head(node: tree.Node, standard: Standard) -> str | None:
    found = named(next(tree.children(node)), standard) if is_chain(node) else None
    return found[0] if found and len(found[1]) == 1 else None


def _branches(
    line: tree.Branch, name: str, lag: tree.Name, standard: Standard
) -> Iterator[tree.Branch]:
    """`f(1) = f(-1) = a` gives two branches, and `f(k + 1) = f(k)/2` one in the key's letter."""
    if _head(line.value, standard) is None:
        yield line
        return
    *labels, value = tree.children(line.value)
    for label in labels:
        found = named(label, standard) if is_name(label) else None
        if not found or found[0] != name:
            break
        (argument,) = found[1]
        letters = variables(argument)
        if not letters:
            yield tree.Branch(value, tree.Relation((lag, argument), ("=",)))
        elif renaming := _solved_for(argument, letters, lag):
            inner = value.branches if isinstance(value, tree.Cases) else None
            for branch in (
                inner if inner and not line.condition else [tree.Branch(value, line.condition)]
            ):
                yield tree.map_children(branch, lambda n: substitute(n, renaming))  # type: ignore[misc]
        elif name not in _EVEN:
            yield tree.Branch(label, None)
        else:
            mirror = tree.Call(tree.Name(name), (tree.Negative(lag),))
            yield tree.Branch(mirror, tree.Relation((lag, number_tree(0)), ("<",)))


def _solved_for(
    argument: tree.Node, letters: frozenset[str], lag: tree.Name
) -> dict[str, tree.Node] | None:
    """Return k = lag - c if the argument is k + c."""
    try:
        at = [value_at(argument, dict.fromkeys(letters, x)) for x in (0, 1, 7)]
    except ArithmeticError:
        return None
    if len(letters) > 1 or not isinstance(at[0], int) or at[1:] != [at[0] + 1, at[0] + 7]:
        return None
    return dict.fromkeys(letters, tree.Add((lag, number_tree(-at[0]))) if at[0] else lag)


def _generality(branch: tree.Branch) -> int:
    """A single lag overrides a range, and a range overrides a formula for all lags."""
    return 2 if branch.condition is None else int(not is_chain(branch.condition))


def _with_earlier(node: tree.Node, name: str, standard: Standard) -> tree.Node:
    found = named(node, standard)
    if found and found[0] == name and len(found[1]) == 1:
        return Earlier(tree.Call(tree.Name("abs"), found[1]) if name in _EVEN else found[1][0])
    return tree.map_children(node, lambda child: _with_earlier(child, name, standard))
