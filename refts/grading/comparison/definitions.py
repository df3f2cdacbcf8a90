"""A function of the lag given by equations: its first values, a formula, or a recurrence."""

from collections.abc import Iterator

from refts.grading.comparison.chains import is_chain, is_name, lag_letter, named
from refts.grading.comparison.verdict import Standard
from refts.notation import tree
from refts.symbolic.equality.arithmetic import OutOfReachError
from refts.symbolic.equality.evaluation import Earlier, Recurrence, value_at
from refts.symbolic.equality.shapes import series_in
from refts.symbolic.names import number_tree, substitute, variable_name, variables

_EVEN = {"acvf", "acf", "gamma", "rho"}
_ZERO = number_tree(0)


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
    return not is_chain(node) or variable_name(node.operands[0]) in ("h", "j", "k", "l")


def defined_function(answer: tree.Node, key: tree.Node, standard: Standard) -> tree.Node | None:
    """Return the function that the answer's equations define, or None if they define none."""
    lag, lines = lag_letter(key, standard), statements(answer)
    heads = [_head(line.value, standard) for line in lines]
    names = set(heads) - {None}
    if lag is None or len(names) != 1 or heads[0] is None:
        return None
    name = heads[0]
    is_recursive = any(_refers_to(name, line, standard) for line in lines)
    if name in series_in(key) or not (is_recursive or len(lines) > 1 or lines[0].condition):
        return None
    branches = [b for line in lines for b in _branches(line, name, lag, standard)]
    body = tree.Cases(tuple(sorted(branches, key=_generality)))
    recursive = _with_earlier(body, name, standard)
    return body if recursive == body else Recurrence(lag, recursive)


def with_multiples(answer: tree.Node, key: tree.Node, standard: Standard) -> tree.Node:
    """Write the case `a^k if h = 12k` in the lag alone."""
    lag = lag_letter(key, standard)
    if lag is None or not isinstance(answer, tree.Cases):
        return answer
    branches = []
    for branch in answer.branches:
        match branch.condition:
            case tree.Relation((left, right), ("=",)) if left == lag and (
                variables(right) - variables(key)
            ):
                renaming, reached = _solved_for(right, lag)
                condition = tree.Logic("and", tuple(reached))
                branches.append(tree.Branch(substitute(branch.value, renaming), condition))
            case _:
                branches.append(branch)
    return tree.Cases(tuple(branches))


def _refers_to(name: str, line: tree.Branch, standard: Standard) -> bool:
    value = tree.children(line.value)[-1] if is_chain(line.value) else line.value
    return _with_earlier(value, name, standard) != value


def _head(node: tree.Node, standard: Standard) -> str | None:
    found = named(tree.children(node)[0], standard) if is_chain(node) else None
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
        if not variables(argument):
            yield tree.Branch(value, tree.Relation((lag, argument), ("=",)))
            continue
        renaming, reached = _solved_for(argument, lag)
        by_cases = isinstance(value, tree.Cases) and line.condition is None
        for branch in tree.children(value) if by_cases else [tree.Branch(value, line.condition)]:
            formula, *conditions = (substitute(part, renaming) for part in tree.children(branch))
            conditions = [*reached, *conditions]
            yield tree.Branch(formula, tree.Logic("and", tuple(conditions)) if conditions else None)


def _solved_for(
    argument: tree.Node, lag: tree.Name
) -> tuple[dict[str, tree.Node], list[tree.Node]]:
    """For the argument a k + c, return k = (lag - c)/a and the condition that k reaches the lag."""
    letters = variables(argument)
    c, *others = (value_at(argument, dict.fromkeys(letters, k)) for k in (0, 1, 7))
    a = others[0] - c
    if len(letters) > 1 or not a or not isinstance(a + c, int) or others[1] != 7 * a + c:
        raise OutOfReachError
    shifted = tree.Add((lag, number_tree(-c))) if c else lag
    if a == 1:
        return dict.fromkeys(letters, shifted), []
    k = tree.Divide(shifted, number_tree(a))
    remainder = tree.Call(tree.Name("mod"), (shifted, number_tree(a)))
    reached = (
        tree.Relation((k, _ZERO), (">",)) if a < 0 else tree.Relation((remainder, _ZERO), ("=",))
    )
    return dict.fromkeys(letters, k), [reached]


def _generality(branch: tree.Branch) -> int:
    """A single lag overrides a range, and a range overrides a formula for all lags."""
    return 2 if branch.condition is None else int(not is_chain(branch.condition))


def _with_earlier(node: tree.Node, name: str, standard: Standard) -> tree.Node:
    found = named(node, standard)
    if found and found[0] == name and len(found[1]) == 1:
        return Earlier(tree.Call(tree.Name("abs"), found[1]) if name in _EVEN else found[1][0])
    return tree.map_children(node, lambda child: _with_earlier(child, name, standard))
