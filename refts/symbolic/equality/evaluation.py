"""The value of a tree at a point."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from itertools import pairwise
from typing import Any

from refts.notation import tree
from refts.symbolic.equality.arithmetic import (
    Arithmetic,
    NoValueError,
    OutOfReachError,
    Scalar,
    as_fraction,
    settled,
)
from refts.symbolic.names import free_variables, variable_name

MAX_DEGREE = 60
MAX_FACTORIAL = 10_000

Point = Mapping[str, Scalar]

_SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
_fraction = lru_cache(maxsize=4096)(Fraction)


@dataclass(frozen=True)
class Recurrence(tree.Node):
    """The function of `letter` that `body` defines, in which `Earlier` is the function itself."""

    letter: tree.Name
    body: tree.Node


@dataclass(frozen=True)
class Earlier(tree.Node):
    """The value of the enclosing recurrence at another lag."""

    lag: tree.Node


def value_at(node: tree.Node, point: Point) -> Scalar:
    """Return the value of a formula. Raises `NoValueError` or `OutOfReachError`."""
    return settled(lambda arithmetic: Evaluator(arithmetic, point).number(node))


def holds_at(condition: tree.Node, point: Point) -> bool:
    """Return whether a condition is defined and true at a point."""
    try:
        return settled(lambda arithmetic: Evaluator(arithmetic, point).truth(condition))
    except NoValueError:
        return False


@lru_cache(maxsize=4096)
def arbitrary_value(name: str) -> Fraction:
    """Return a value in (0, 1) that has no relation to that of any other name."""
    return Fraction(1 + int(random.Random(name).random() * 1_000_002), 1_000_003)


class Evaluator:
    """Evaluates at one point. What the point omits, such as X_5 or f(2), is arbitrary."""

    def __init__(self, arithmetic: Arithmetic, point: Point) -> None:
        self.arithmetic = arithmetic
        self.point = point
        self._earlier: Callable[[int], Scalar] | None = None

    def value(self, node: tree.Node) -> Scalar | bool:
        rule = _RULES.get(type(node))
        if rule is None:
            raise OutOfReachError
        return rule(self, node)

    def number(self, node: tree.Node) -> Scalar:
        value = self.value(node)
        if isinstance(value, bool):
            raise NoValueError
        return value

    def truth(self, node: tree.Node) -> bool:
        value = self.value(node)
        if not isinstance(value, bool):
            raise NoValueError
        return value

    def integer(self, node: tree.Node) -> int:
        whole = self.arithmetic.whole(self.number(node))
        if whole is None:
            raise NoValueError
        return whole

    def branch(self, node: tree.Cases) -> tree.Branch:
        """Return the branch that applies."""
        for branch in node.branches:
            if branch.condition is None or self.truth(branch.condition):
                return branch
        raise NoValueError

    def _with(self, letter: str, value: Scalar) -> "Evaluator":
        inner = Evaluator(self.arithmetic, {**self.point, letter: value})
        inner._earlier = self._earlier
        return inner

    def _name(self, node: tree.Name) -> Scalar:
        name = str(variable_name(node)) if node.marks or node.label else node.word
        if name in self.point:
            return self.point[name]
        if name == "infinity":
            raise OutOfReachError
        return self.arithmetic.constant(name) if name in ("pi", "e", "i") else arbitrary_value(name)

    def _indexed(self, node: tree.Indexed) -> Scalar:
        name = variable_name(node)
        if name is None or name not in self.point:
            labels = [self._subscript(index) for index in node.indices]
            given = f"|{self._subscript(node.given)}" if node.given else ""
            name = f"{variable_name(node.base)}_{','.join(labels)}{given}"
        return self.point[name] if name in self.point else arbitrary_value(name)

    def _subscript(self, index: tree.Node) -> str:
        if isinstance(index, tree.Name) and index.word not in self.point:
            return index.word
        return str(self.number(index))

    def _call(self, node: tree.Call) -> Scalar:
        name = variable_name(node.function)
        if name == "root" and len(node.arguments) == 2:
            return self._root(*node.arguments)
        if name == "det":
            raise OutOfReachError
        values = [self.number(argument) for argument in node.arguments]
        if name in ("min", "max"):
            return (min if name == "min" else max)(values, key=cmp_to_key(self._order))
        rule = _FUNCTIONS.get((name or "", len(values)))
        if rule is None:
            return arbitrary_value(f"{name}({','.join(map(str, values))})")
        return rule(self.arithmetic, *values)

    def _root(self, polynomial: tree.Node, position: tree.Node) -> Scalar:
        """Return root(p, k). Newton's differences give the coefficients from the values of p."""
        letters = set(free_variables(polynomial))
        if len(letters) != 1:
            raise OutOfReachError
        roots = self.arithmetic.roots(_coefficients(polynomial, letters.pop()))
        if not 1 <= self.integer(position) <= len(roots):
            raise NoValueError
        return roots[self.integer(position) - 1]

    def _iterated(self, node: tree.Iterated) -> Scalar:
        lower, upper = self.integer(node.lower), self.integer(node.upper)
        self.arithmetic.count(max(upper - lower, 0))
        steps = (self._with(node.index.word, index) for index in range(lower, upper + 1))
        terms = [
            step.number(node.body)
            for step in steps
            if node.condition is None or step.truth(node.condition)
        ]
        return (self.arithmetic.add if node.operation == "sum" else self.arithmetic.multiply)(terms)

    def _recurrence(self, node: Recurrence) -> Scalar:
        known: dict[int, Scalar] = {}

        def at(lag: int) -> Scalar:
            if lag not in known:
                if abs(lag) > abs(last) + MAX_DEGREE:
                    raise NoValueError
                self.arithmetic.count(1)
                known[lag] = None
                inner = self._with(node.letter.word, lag)
                inner._earlier = at
                known[lag] = inner.number(node.body)
            if known[lag] is None:
                raise NoValueError  # The value is defined by itself.
            return known[lag]

        last = self.integer(node.letter)
        try:
            return at(last)
        except RecursionError:
            raise OutOfReachError from None

    def _earlier_value(self, node: Earlier) -> Scalar:
        if self._earlier is None:
            raise NoValueError
        return self._earlier(self.integer(node.lag))

    def _order(self, first: Scalar, second: Scalar) -> int:
        return self.arithmetic.sign(self.arithmetic.add([first, -second]))

    def _relation(self, node: tree.Relation) -> bool:
        links = zip(pairwise(node.operands), node.comparisons, strict=True)
        return all(self._compared(left, sign, right) for (left, right), sign in links)

    def _compared(self, left: tree.Node, sign: str, right: tree.Node) -> bool:
        if sign in _SIGNS:
            if right == tree.Name("infinity") or left == tree.Negative(tree.Name("infinity")):
                return "<" in sign
            if left == tree.Name("infinity") or right == tree.Negative(tree.Name("infinity")):
                return ">" in sign
            return self._order(self.number(left), self.number(right)) in _SIGNS[sign]
        if sign in ("!=", "not in"):
            return not self._compared(left, "=" if sign == "!=" else "in", right)
        if sign == "in" or isinstance(right, tree.Collection):
            return self._member(left, right)
        if isinstance(right, tree.PlusMinus):
            both = right.operand, tree.Negative(right.operand)
            return any(self._compared(left, "=", value) for value in both)
        return self.arithmetic.equal(self.number(left), self.number(right))

    def _member(self, item: tree.Node, where: tree.Node) -> bool:
        if isinstance(where, tree.Name) and where.word in ("N", "Z", "R"):
            value = self.number(item)
            return bool(
                value.imag == 0
                and (where.word == "R" or self.arithmetic.whole(value) is not None)
                and (where.word != "N" or value >= 0)
                and ("star" not in where.marks or value != 0)
            )
        if not isinstance(where, tree.Collection):
            raise OutOfReachError
        if where.brackets not in ("{}", "") and len(where.items) == 2:
            low, high = ("<=" if bracket in "[]" else "<" for bracket in where.brackets)
            return self._compared(where.items[0], low, item) and self._compared(
                item, high, where.items[1]
            )
        if tree.Dots() in where.items:
            return self._in_progression(item, where.items)
        return any(self._compared(item, "=", member) for member in where.items)

    def _in_progression(self, item: tree.Node, items: Sequence[tree.Node]) -> bool:
        """`1, …, q`, `2, 3, …` and `0, 2, 4, …`."""
        listed = [self.integer(member) for member in items[: items.index(tree.Dots())]]
        steps = {second - first for first, second in pairwise(listed)} or {1}
        if not listed or len(steps) > 1 or min(steps) <= 0:
            raise OutOfReachError
        position = self.integer(item) - listed[0]
        within = items[-1] == tree.Dots() or self._compared(item, "<=", items[-1])
        return position >= 0 and position % steps.pop() == 0 and within

    def _logic(self, node: tree.Logic) -> bool:
        truths = map(self.truth, node.operands)
        return any(truths) if node.operation == "or" else all(truths) != (node.operation == "not")


@lru_cache(maxsize=64)
def _coefficients(polynomial: tree.Node, letter: str) -> tuple[Fraction, ...]:
    """Return the coefficients of a polynomial, highest first, by Newton's interpolation."""
    column = [as_fraction(value_at(polynomial, {letter: x}).real) for x in range(MAX_DEGREE + 2)]
    leading: list[Any] = []
    while any(column):
        leading.append(column[0] / math.factorial(len(leading)))
        column = [second - first for first, second in pairwise(column)]
    if not column or len(leading) < 2:
        raise OutOfReachError
    result: list[Fraction] = []
    for x, difference in reversed(list(enumerate(leading))):
        result = [a - x * b for a, b in zip([*result, difference], [0, *result], strict=True)]
    return tuple(result)


def _factorial(arithmetic: Arithmetic, value: Scalar) -> Scalar:
    whole = arithmetic.whole(value)
    if whole is None or whole > MAX_FACTORIAL:
        raise OutOfReachError
    if whole < 0:
        raise NoValueError
    return math.factorial(whole)


def _binomial(arithmetic: Arithmetic, top: Scalar, bottom: Scalar) -> Scalar:
    if arithmetic.sign(bottom) < 0:
        return 0
    divisor = _factorial(arithmetic, bottom)
    falling = [arithmetic.add([top, -k]) for k in range(arithmetic.floor(bottom))]
    return arithmetic.divide(arithmetic.multiply(falling), divisor)


def _remainder(arithmetic: Arithmetic, value: Scalar, modulus: Scalar) -> Scalar:
    quotient = arithmetic.floor(arithmetic.divide(value, modulus))
    return arithmetic.add([value, arithmetic.multiply([-quotient, modulus])])


def _elementary(name: str) -> Callable[..., Scalar]:
    return lambda arithmetic, value: arithmetic.function(name, value)


_FUNCTIONS: Mapping[tuple[str, int], Callable[..., Scalar]] = {
    **{
        (name, 1): _elementary(name)
        for name in ("exp", "log", "cos", "sin", "tan", "acos", "asin", "atan", "arg")
    },
    ("sqrt", 1): Arithmetic.sqrt,
    ("sign", 1): Arithmetic.sign,
    ("floor", 1): Arithmetic.floor,
    ("ceil", 1): lambda arithmetic, value: -arithmetic.floor(-value),
    ("abs", 1): lambda _, value: abs(value),
    ("re", 1): lambda _, value: value.real,
    ("im", 1): lambda _, value: value.imag,
    ("conj", 1): lambda _, value: value.conjugate(),
    ("factorial", 1): _factorial,
    ("binomial", 2): _binomial,
    ("mod", 2): _remainder,
}
_RULES: Mapping[type, Callable[[Evaluator, Any], Scalar]] = {
    tree.Number: lambda at, node: at.arithmetic.literal(_fraction(node.digits)),
    tree.Name: Evaluator._name,
    tree.Indexed: Evaluator._indexed,
    tree.Negative: lambda at, node: -at.number(node.operand),
    tree.Add: lambda at, node: at.arithmetic.add([at.number(term) for term in node.terms]),
    tree.Multiply: lambda at, node: at.arithmetic.multiply([at.number(f) for f in node.factors]),
    tree.Divide: lambda at, node: at.arithmetic.divide(
        at.number(node.numerator), at.number(node.denominator)
    ),
    tree.Power: lambda at, node: at.arithmetic.power(
        at.number(node.base), at.number(node.exponent)
    ),
    tree.Call: Evaluator._call,
    tree.Iterated: Evaluator._iterated,
    tree.Cases: lambda at, node: at.value(at.branch(node).value),
    tree.Indicator: lambda at, node: int(at.truth(node.condition)),
    tree.Relation: Evaluator._relation,
    tree.Logic: Evaluator._logic,
    tree.Truth: lambda _, node: node.value,
    Recurrence: Evaluator._recurrence,
    Earlier: Evaluator._earlier_value,
}
