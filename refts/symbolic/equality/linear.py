"""Equations between series, operators and infinite sums: the part of equality that needs SymPy."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from refts.notation import tree
from refts.symbolic.arma.dots import without_dots
from refts.symbolic.display import to_tree
from refts.symbolic.equality.agreement import agreement
from refts.symbolic.equality.shapes import is_infinite_sum, series_in
from refts.symbolic.filters import (
    LinearForm,
    apply_operator,
    linear_form,
    time_of,
    write_out_operators,
)
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import B
from refts.symbolic.translate import Scope, translate


def written_out(node: tree.Node) -> tree.Node:
    """Return the tree with its dots filled in, its operators applied and its series summed."""
    node = _filled_in(node)
    if series := series_in(node):
        return to_tree(write_out_operators(translate(node, Scope(series=frozenset(series)))))
    return _summed(node)


def _filled_in(node: tree.Node) -> tree.Node:
    """The dots of a condition, as in h = 1, 2, …, are no sum."""
    if isinstance(node, tree.Cases):
        return tree.Cases(
            tuple(tree.Branch(_filled_in(b.value), b.condition) for b in node.branches)
        )
    return without_dots(node)


def _summed(node: tree.Node) -> tree.Node:
    if not is_infinite_sum(node):
        return tree.map_children(node, _summed)
    total = translate(node, Scope(operators=False))
    closed = closed_sum(total.function, *total.limits[0]) if isinstance(total, sympy.Sum) else None
    if closed is None or len(total.limits) > 1:
        return node
    converges = sympy.And(closed.valid_if, *(abs(ratio) < 1 for ratio in closed.ratios))
    return tree.Cases((tree.Branch(to_tree(closed.value), to_tree(converges)),))


def same_equation(equation: tree.Node, key: tree.Node, assumed: Sequence[tree.Node]) -> bool | None:
    """Return whether a chain of equalities is the key's equation, rearranged.

    Terms may change sides, time may shift, both sides may be scaled, and the noise may have
    another letter. A common factor in B makes it another equation.
    """
    first, *rest = tree.children(_filled_in(equation))
    verdicts = [_same(first, other, key, assumed) for other in rest]
    return False if not any(verdicts) and None not in verdicts else all(verdicts) or None


def _same(
    left: tree.Node, right: tree.Node, key: tree.Node, assumed: Sequence[tree.Node]
) -> bool | None:
    equation = tree.Relation((left, right), ("=",))
    wanted, given = series_in(key), series_in(equation)
    missing, extra = [s for s in wanted if s not in given], [s for s in given if s not in wanted]
    if len(missing) != len(extra) or len(extra) > 1 or wanted[0] in missing:
        return False
    form, key_form = _form(equation), _form(key)
    if form.deterministic.has(B):
        return None  # A lone 1 - B is 0 on a constant, but may as well have lost its series.
    converges = agreement(to_tree(form.valid_if), tree.Truth(True), assumed).equal
    if not converges:
        return converges
    order = [extra[0] if letter in missing else letter for letter in wanted]
    parts, key_parts = _parts(form, order), _parts(key_form, wanted)
    if any(map(is_infinite_sum, tree.walk(key))):
        # A solution must be written as a series, or the model itself would do.
        if not any(map(is_infinite_sum, tree.walk(equation))):
            return False
    else:
        parts, key_parts = _cleared(parts), _cleared(key_parts)
    if parts[0] == 0:
        return False
    parts, key_parts = _normalised(parts), _normalised(key_parts)
    agreements = [
        a == b or agreement(to_tree(a), to_tree(b), assumed).equal
        for a, b in zip(parts, key_parts, strict=True)
    ]
    return False if False in agreements else all(agreements) or None


def _form(equation: tree.Node) -> LinearForm:
    scope = Scope(series=frozenset(series_in(equation)))
    left, right = (translate(side, scope) for side in tree.children(equation))
    time = time_of(left - right)
    form = linear_form(left - right, time)
    # What still holds B is an operator that acts on a constant.
    plain, operator = form.deterministic.as_independent(B, as_Add=True)
    applied = plain + apply_operator(operator, sympy.S.One, time)
    return form if applied == 0 else replace(form, deterministic=applied)


def _parts(form: LinearForm, letters: Sequence[str]) -> list[sympy.Expr]:
    """Return the filter of each series, then the part that is not random."""
    weights = {source.name: weight for source, weight in form.weights.items()}
    return [*(weights.get(letter, sympy.S.Zero) for letter in letters), form.deterministic]


def _cleared(parts: list[sympy.Expr]) -> list[sympy.Expr]:
    """Multiply through by the denominators in B, cancelling nothing else."""
    *filters, constant = parts
    fractions = [weight.as_numer_denom() for weight in filters]
    common = sympy.lcm([below for _, below in fractions])
    cleared = [above * sympy.cancel(common / below) for above, below in fractions]
    return [*cleared, constant * common.subs(B, 1)]


def _normalised(parts: list[sympy.Expr]) -> list[sympy.Expr]:
    """Divide by the term c B^k of the series that is latest in time."""
    coefficient, power = sympy.expand(parts[0]).leadterm(B)
    *filters, constant = parts
    return [*(weight / (coefficient * B**power) for weight in filters), constant / coefficient]
