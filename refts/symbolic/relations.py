"""How one quantity follows from others: a formula in which each of them is left `Needed`."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy
from sympy import Expr

from refts.notation import tree
from refts.symbolic.display import to_tree
from refts.symbolic.names import substitute
from refts.symbolic.symbols import symbol

# Lags, horizons and sizes up to this one have their relations written out.
MAX_TERMS = 24


@dataclass(frozen=True)
class Needed(tree.Node):
    """The value of a quantity, inside the formula of another."""

    name: str
    arguments: tuple[Expr, ...] = ()


def need(name: str, *arguments: Expr | int) -> Needed:
    return Needed(name, tuple(map(sympy.S, arguments)))


def combination(terms: Iterable[tuple[Expr, tree.Node]], constant: Expr | int = 0) -> tree.Node:
    """Return constant + Σ c u, for the pairs (c, u)."""
    products = (tree.Multiply((to_tree(c), u)) for c, u in terms if c != 0)
    return tree.Add((to_tree(constant), *products))


def with_needs(expression: Expr, needs: dict[Expr, Needed]) -> tree.Node:
    """Return the tree of an expression, some parts of which are quantities."""
    if expression in needs:
        return needs[expression]
    names = {part: f"needed_{k}" for k, part in enumerate(needs)}
    plain = expression.xreplace({part: symbol(name) for part, name in names.items()})
    return substitute(to_tree(plain), {name: needs[part] for part, name in names.items()})
