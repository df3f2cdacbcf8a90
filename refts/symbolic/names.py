"""Which letter stands for what, and the name of the variable that a piece of a tree denotes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import cast

from refts.notation.tree import (
    Call,
    Divide,
    Indexed,
    Iterated,
    Mark,
    Name,
    Negative,
    Node,
    Number,
    children,
    map_children,
    walk,
)

INTEGER_LETTERS = frozenset("hjklmntT")
TIME_LETTERS = frozenset("tnT")
CONSTANTS = frozenset({"pi", "e", "i", "infinity"})
OPERATORS = frozenset({"B", "L", "Delta"})
NUMBER_SETS = frozenset({"N", "Z", "R"})
FUNCTION_NAMES = frozenset(
    {"sqrt", "abs", "exp", "log", "cos", "sin", "tan", "acos", "asin", "atan", "floor", "ceil"}
    | {
        "min",
        "max",
        "mod",
        "binomial",
        "factorial",
        "sign",
        "re",
        "im",
        "conj",
        "arg",
        "root",
        "det",
    }
)

# As a subscript these count (phi_p), where any other letter only labels (mu_X).
_COUNTING_LETTERS = INTEGER_LETTERS | frozenset("ipqrsdPQ")
_DIFFERENCE = Name("Delta")
_VARIABLE = re.compile(r"(?P<word>[^@^_]+)(?P<marks>(@\w+?)*)(\^(?P<label>[^_]+))?(_(?P<sub>.+))?")


def variable_name(node: Node) -> str | None:
    """Return the name of a single variable, such as `phi_1` or `mu_X`, and None for the rest."""
    if isinstance(node, Name):
        marks = "".join(f"@{mark}" for mark in node.marks)
        return node.word + marks + (f"^{node.label}" if node.label else "")
    # Δ_12 is the operator 1 - B^12.
    if isinstance(node, Indexed) and node.given is None and node.base != _DIFFERENCE:
        labels = [_label(index) for index in node.indices]
        if all(labels):
            return f"{variable_name(node.base)}_{','.join(labels)}"
    return None


def _label(index: Node) -> str:
    if isinstance(index, Number) and index.digits.isdigit():
        return str(int(index.digits))
    if isinstance(index, Name) and index == Name(index.word):
        return "" if index.word in _COUNTING_LETTERS else index.word
    return ""


def variable_tree(name: str) -> Name | Indexed:
    """Return the tree of a variable: the inverse of `variable_name`."""
    parts = _VARIABLE.fullmatch(name)
    if parts is None:
        return Name(name)
    marks = cast("tuple[Mark, ...]", tuple(parts["marks"].split("@")[1:]))
    base = Name(parts["word"], marks, parts["label"] or "")
    if not parts["sub"]:
        return base
    labels = parts["sub"].split(",")
    return Indexed(base, tuple(Number(s) if s.lstrip("-").isdigit() else Name(s) for s in labels))


def free_variables(node: Node) -> Iterator[str]:
    """Yield each use of a variable that no sum binds. Functions are not variables."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, (Name, Indexed)) and (name := variable_name(node)) is not None:
            yield name
        elif isinstance(node, Iterated):
            yield from (*free_variables(node.lower), *free_variables(node.upper))
            for inner in filter(None, (node.body, node.condition)):
                yield from (name for name in free_variables(inner) if name != node.index.word)
        elif isinstance(node, (Call, Indexed)):
            # The first child is the function, or the letter that carries the subscript.
            waiting += () if _is_root(node) else reversed(children(node)[1:])
        elif not isinstance(node, Number):
            waiting += reversed(children(node))


def _is_root(node: Node) -> bool:
    """The letter in root(z^3 - 2, 1) is bound, like the index of a sum."""
    return isinstance(node, Call) and node.function == Name("root")


def variables(node: Node) -> frozenset[str]:
    """Return the free variables of a tree, without the constants."""
    return frozenset(free_variables(node)) - CONSTANTS


def has_operators(node: Node) -> bool:
    """Tell whether a tree holds B, L or Δ."""
    return any(isinstance(part, Name) and variable_name(part) in OPERATORS for part in walk(node))


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """Return the tree with its free variables replaced by name."""
    if not values or _is_root(node):
        return node
    if (name := variable_name(node)) is not None:
        return values.get(name, node)
    match node:
        case Call():
            return replace(node, arguments=tuple(substitute(a, values) for a in node.arguments))
        case Indexed():
            indices = tuple(substitute(index, values) for index in node.indices)
            return replace(
                node, indices=indices, given=node.given and substitute(node.given, values)
            )
        case Iterated():
            inner = {name: value for name, value in values.items() if name != node.index.word}
            if any(node.index.word in variables(value) for value in inner.values()):
                # The index takes another name, so that it does not capture a new letter.
                inner[node.index.word] = replace(node.index, word=node.index.word * 2)
            return replace(
                node,
                index=cast("Name", inner.get(node.index.word, node.index)),
                body=substitute(node.body, inner),
                lower=substitute(node.lower, values),
                upper=substitute(node.upper, values),
                condition=node.condition and substitute(node.condition, inner),
            )
    return map_children(node, lambda child: substitute(child, values))


def number_tree(value: Fraction | int) -> Node:
    """Return the tree of a rational number."""
    if value < 0:
        return Negative(number_tree(-value))
    numerator = Number(str(value.numerator))
    return (
        numerator if value.denominator == 1 else Divide(numerator, Number(str(value.denominator)))
    )
