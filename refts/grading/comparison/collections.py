"""Sets of roots, lists and the orders of a model."""

from collections.abc import Iterator
from fractions import Fraction

from refts.grading.comparison.chains import Judge, is_chain, is_name
from refts.grading.comparison.verdict import RIGHT, WRONG, Standard, Verdict, merit
from refts.messages import Message
from refts.notation import tree
from refts.symbolic.names import number_tree

_ZERO = number_tree(0)


def members(node: tree.Node) -> Iterator[tree.Node]:
    """Yield what `{a, b}`, `a or b`, `z_1 = a, z_2 = b`, `z in {a, b}` and `a ± b` list."""
    match node:
        case tree.Collection() | tree.Logic(operation="and" | "or"):
            for child in tree.children(node):
                yield from members(child)
        case tree.Relation(operands=(label, listed), comparisons=("=" | "in",)) if is_name(label):
            yield from members(listed)
        case _:
            yield from dict.fromkeys((_signed(node, plus=True), _signed(node, plus=False)))


def has_plus_minus(node: tree.Node) -> bool:
    return _signed(node, plus=True) != node


def _signed(node: tree.Node, *, plus: bool) -> tree.Node:
    if isinstance(node, tree.Cases | tree.Indicator):
        return node
    node = tree.map_children(node, lambda child: _signed(child, plus=plus))
    if isinstance(node, tree.PlusMinus):
        return node.operand if plus != node.flipped else tree.Negative(node.operand)
    return node


def judge_set(answer: tree.Node, key: tree.Node, standard: Standard, judge: Judge) -> Verdict:
    """Judge roots, in any order. A repeated root may be given once."""
    given, wanted = list(members(answer)), list(members(key))
    if len(given) > len(wanted):
        return Verdict("wrong", Message("This lists too many values."))
    distinct: list[tree.Node] = []
    for root in wanted:
        if all(judge(root, other, standard.exact()).status != "right" for other in distinct):
            distinct.append(root)
    found = [
        max((judge(g, root, standard) for g in given), key=merit, default=WRONG)
        for root in distinct
    ]
    if doubt := next((verdict for verdict in found if verdict.status == "review"), None):
        return doubt
    hits = [verdict for verdict in found if verdict.status != "wrong"]
    strays = sum(
        all(judge(g, root, standard).status == "wrong" for root in distinct) for g in given
    )
    # One rounded number may lie near two roots, and stands for only one.
    right = min(len(hits), len(given) - strays)
    out_of = max(len(distinct), right + strays)
    if right == out_of:
        return min(hits, key=merit, default=RIGHT)
    if not right:
        return WRONG
    feedback = Message("{right} of the {all} values are right.", right=right, all=out_of)
    rounded = any(verdict.rounded for verdict in hits)
    return Verdict("partial", feedback, share=Fraction(right, out_of), rounded=rounded)


def judge_list(
    answer: tree.Node, key: tree.Collection, standard: Standard, judge: Judge
) -> Verdict:
    """Judge values in order, or in the order of their numbered names."""
    listed = isinstance(answer, tree.Collection) or getattr(answer, "operation", "") == "and"
    items = tree.children(answer) if listed else [answer]
    if len(items) != len(key.items):
        expected = Message("This should list {count} values.", count=len(key.items))
        return Verdict("wrong", expected)
    ranks = [_rank(item) for item in items]
    if None not in ranks:
        items = [
            item for _, item in sorted(zip(ranks, items, strict=True), key=lambda p: p[0] or 0)
        ]
    alone = Standard(standard.assumed, standard.digits, values=standard.values)
    verdicts = [judge(item, wanted, alone) for item, wanted in zip(items, key.items, strict=True)]
    worst = min(verdicts, key=merit, default=RIGHT)
    if worst.status == "wrong":
        position = verdicts.index(worst) + 1
        return Verdict("wrong", Message("Value number {position} is wrong.", position=position))
    return next((verdict for verdict in verdicts if verdict.status == "review"), worst)


def _rank(item: tree.Node) -> Fraction | None:
    """Return the 2 of `psi_2 = …` or `rho(2) = …`."""
    label = tree.children(item)[0] if is_chain(item) else None
    match label:
        case (
            tree.Indexed(indices=(tree.Number() as n,)) | tree.Call(arguments=(tree.Number() as n,))
        ):
            return n.value
    return None


def orders(node: tree.Node, family: str = "") -> tree.Collection | None:
    """Return (p, d, q, P, D, Q, s), from `ARMA(1,2)`, `(1, 2)` or `p = 1, q = 2`."""
    items = tree.children(node) if isinstance(node, tree.Collection | tree.Logic) else [node]
    seasonal: tuple[tree.Node, ...] = ()
    period = None
    if isinstance(node, tree.Order):
        family, items, seasonal, period = node.family, list(node.orders), node.seasonal, node.period
    elif getattr(node, "operation", "and") != "and":
        return None
    elif all(is_chain(item) for item in items):
        given = {getattr(first, "word", ""): last for first, *_, last in map(tree.children, items)}
        if len(given) < len(items) or not set(given) <= set("pdqPDQs"):
            return None
        return tree.Collection(tuple(given.get(letter, _ZERO) for letter in "pdqPDQs"), "[]")
    elif any(map(is_chain, items)):
        return None
    letters = {1: {"AR": "p", "MA": "q"}.get(family), 2: "pq", 3: "pdq"}.get(len(items))
    if letters is None:
        return None
    given = dict(zip(letters, items, strict=True))
    if any(order != _ZERO for order in seasonal):
        given |= dict(zip("PDQ", seasonal, strict=True))
        given["s"] = period or _ZERO
    return tree.Collection(tuple(given.get(letter, _ZERO) for letter in "pdqPDQs"), "[]")
