"""A formula as a list of links: single comparisons, all of which must hold."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.tree import Node

_YES = tree.Truth(True)


@dataclass(frozen=True)
class Link:
    """`left sign right`, wherever each of the `conditions` holds."""

    left: Node
    sign: tree.Comparison
    right: Node
    conditions: tuple[Node, ...] = ()

    @property
    def formula(self) -> Node:
        """The link as a statement of its own."""
        if self.right is _YES:
            return self.left
        return tree.Relation((self.left, self.right), (self.sign,))


def links_of(formula: Node, conditions: tuple[Node, ...] = ()) -> Iterator[Link]:
    """Yield the steps of a chain, the parts of a list, and the statements made case by case."""
    match formula:
        case tree.Logic("and", parts) | tree.Collection(parts, ""):
            for part in parts:
                yield from links_of(part, conditions)
        case tree.Cases(branches) if all(_states(branch.value) for branch in branches):
            for branch in branches:
                own = (branch.condition,) if branch.condition else ()
                yield from links_of(branch.value, (*conditions, *own))
                if own:
                    conditions = (*conditions, tree.Logic("not", own))
        case tree.Relation(operands, signs) if not {"in", "not in"}.intersection(signs):
            for (left, right), sign in zip(pairwise(operands), signs, strict=True):
                yield Link(left, sign, right, conditions)
        case _:
            yield Link(formula, "=", _YES, conditions)


def _states(node: Node) -> bool:
    return isinstance(node, tree.Relation | tree.Logic)


def completed(link: Link) -> Link:
    """Cases with no `otherwise` say nothing of the values that they leave out."""
    right = link.right
    if link.sign != "=" or not isinstance(right, tree.Cases) or not right.branches[-1].condition:
        return link
    return replace(link, right=tree.Cases((*right.branches, tree.Branch(link.left, None))))


def last_digit(link: Link) -> Fraction:
    """Return the unit of the last digit of the rounded number in `a ≈ 0.488`."""
    units = []
    for side in (link.left, link.right):
        number = side.operand if isinstance(side, tree.Negative) else side
        if isinstance(number, tree.Number):
            digits, _, exponent = number.digits.lower().partition("e")
            units.append(Fraction(10) ** (int(exponent or 0) - len(digits.partition(".")[2])))
    if not units:
        raise InputError(
            Message(
                "≈ is only judged beside a rounded number, as in $1/3 ≈ 0.333$. "
                "State an exact formula."
            )
        )
    return max(units)
