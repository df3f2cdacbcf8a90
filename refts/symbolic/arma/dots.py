"""From `a_1 + … + a_q` to the sum that it stands for."""

from collections.abc import Iterator, Sequence

import sympy

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.display import replaced
from refts.symbolic.names import variables
from refts.symbolic.translate import Scope, translate

# The ranks that the term before the dots may have.
_RANKS = range(13)


def without_dots(node: tree.Node) -> tree.Node:
    """Replace each run of terms around `…` by a sum, infinite if no term follows."""
    node = tree.map_children(node, without_dots)
    if not isinstance(node, tree.Add):
        return node
    terms = list(node.terms)
    while gaps := [
        n for n, term in enumerate(terms) if term in (tree.Dots(), tree.Negative(tree.Dots()))
    ]:
        before, after = terms[: gaps[0]], terms[gaps[0] + 1 :]
        joined = next(_runs(before, after[:1]), None)
        if joined is None:
            raise InputError(
                Message(
                    "refts cannot tell what the dots stand for in {formula}. Write a sum instead.",
                    formula=node,
                )
            )
        terms = joined + after[1:]
    return tree.Add(tuple(terms)) if terms[1:] else terms[0]


def _runs(before: Sequence[tree.Node], after: Sequence[tree.Node]) -> Iterator[list[tree.Node]]:
    """Yield the terms up to the end of the run, for each pattern that its two ends fit."""
    if not before:
        return
    model = (after or before)[-1]
    used = {
        part.word for part in tree.walk(tree.Add((*before, model))) if isinstance(part, tree.Name)
    }
    index = tree.Name(next(letter for letter in "jklmuv" if letter not in used))
    counts = (part for part in tree.walk(model) if _may_count(part, model))
    for count in dict.fromkeys(counts):
        pattern = replaced(model, {count: index})
        ranks = [_rank(term, pattern, index) for term in before[:-3:-1]]
        last, earlier = ranks[0], ranks[1] if ranks[1:] else None
        if last is None or (earlier != last - 1 and (earlier is not None or not after)):
            continue
        first, kept = last, list(before[:-1])
        while kept and _rank(kept[-1], pattern, index) == first - 1:
            first, kept = first - 1, kept[:-1]
        end = count if after else tree.Name("infinity")
        negative = isinstance(pattern, tree.Negative)
        body = pattern.operand if isinstance(pattern, tree.Negative) else pattern
        total = tree.Iterated("sum", body, index, tree.Number(str(first)), end)
        yield [*kept, tree.Negative(total) if negative else total]


def _may_count(part: tree.Node, term: tree.Node) -> bool:
    if isinstance(part, tree.Name):
        return len(part.word) == 1 and part.word in variables(term)
    return isinstance(part, tree.Number) and part.digits.isdigit()


def _rank(term: tree.Node, pattern: tree.Node, index: tree.Name) -> int | None:
    """Return the value of the index at which the pattern gives the term."""
    target = translate(term)
    for rank in _RANKS:
        try:
            if translate(pattern, Scope({index.word: sympy.Integer(rank)})) == target:
                return rank
        except InputError:
            continue
    return None
