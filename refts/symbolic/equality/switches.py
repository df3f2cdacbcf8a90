"""Where a formula may change its form: the zeros of what it compares, or takes a root of."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise

from refts.notation import tree
from refts.symbolic.equality.arithmetic import as_fraction
from refts.symbolic.equality.evaluation import Point, value_at
from refts.symbolic.names import CONSTANTS, NUMBER_SETS, free_variables

SCANNED_LAGS = 130

_KINKED = {"abs", "sign", "sqrt", "log", "acos", "asin", "atan", "arg", "factorial"}
_STEPPED = {"floor", "ceil", "mod"}
_REAL_GRID = sorted(
    {s * Fraction(n, 8) * 8**p for s in (1, -1) for n in range(8) for p in range(4)}
)
_BISECTIONS = 64


@dataclass(frozen=True)
class Switch:
    """An expression whose sign matters. It is `compared` when even its zero is a case apart."""

    expression: tree.Node
    variables: frozenset[str]
    compared: bool = False

    def zeros(self, variable: str, point: Point, *, is_integer: bool) -> set[Fraction]:
        """Return where it vanishes or changes sign as one variable moves."""

        def at(x: Fraction | int) -> Fraction | None:
            try:
                return as_fraction(value_at(self.expression, {**point, variable: x}).real)
            except ArithmeticError:
                return None

        # |h| - 3 is affine on each side of 0, and most conditions are like it.
        found = set()
        for side in (1, -1):
            zero, near, far = at(0), at(side), at(side * 1009)
            if zero is None or near is None or far != zero + 1009 * (near - zero):
                break
            if near != zero:
                found.add(side * zero / (zero - near))
        else:
            return found
        grid = map(Fraction, range(-SCANNED_LAGS, SCANNED_LAGS + 1)) if is_integer else _REAL_GRID
        values = [(x, y) for x in grid if (y := at(x)) is not None]
        for (low, below), (high, above) in pairwise(values):
            if (below == 0) != (above == 0):
                found.add(low if below == 0 else high)
            elif below * above < 0:
                for _ in range(_BISECTIONS if self.compared and not is_integer else 0):
                    middle = (low + high) / 2
                    low, high = (middle, high) if (at(middle) or 0) * below > 0 else (low, middle)
                found.add(high)
        return found


def switches_in(node: tree.Node) -> Iterator[Switch]:
    """Yield the switches that this very node holds."""
    compared = isinstance(node, tree.Relation)
    for expression in _deciding(node):
        variables = frozenset(free_variables(expression)) - CONSTANTS
        # What repeats with a period is covered by a run of lags, and has too many zeros to list.
        if variables & frozenset(free_variables(_without_remainders(expression))):
            yield Switch(expression, variables, compared)


def _deciding(node: tree.Node) -> Iterator[tree.Node]:
    match node:
        case tree.Relation(operands=operands):
            for left, right in pairwise(operands):
                for bound in _bounds(right):
                    yield tree.Add((left, tree.Negative(bound)))
        case tree.Call(function=tree.Name(word="min" | "max" | "binomial"), arguments=arguments):
            for first, second in combinations(arguments, 2):
                yield tree.Add((first, tree.Negative(second)))
        case tree.Call(function=tree.Name(word=word), arguments=arguments) if (
            word in _KINKED or word in _STEPPED
        ):
            yield from arguments[:1]
        case tree.Iterated(lower=lower, upper=upper):
            yield tree.Add((upper, tree.Negative(lower)))
        case tree.Power(base=base, exponent=exponent) if not _is_whole(exponent):
            yield exponent if base == tree.Number("0") else base


def _bounds(node: tree.Node) -> Iterator[tree.Node]:
    if isinstance(node, tree.Collection):
        for item in node.items:
            yield from _bounds(item)
    elif isinstance(node, tree.PlusMinus):
        yield from (node.operand, tree.Negative(node.operand))
    elif not isinstance(node, tree.Dots) and getattr(node, "word", "") not in NUMBER_SETS:
        yield node


def _without_remainders(node: tree.Node) -> tree.Node:
    if isinstance(node, tree.Call) and node.function == tree.Name("mod"):
        return tree.Number("0")
    return tree.map_children(node, _without_remainders)


def _is_whole(node: tree.Node) -> bool:
    node = node.operand if isinstance(node, tree.Negative) else node
    return isinstance(node, tree.Number) and node.digits.isdigit()


def period_of(node: tree.Node) -> int:
    """Return a bound on the period of a remainder or an integer part, and 0 for other nodes."""
    if not (isinstance(node, tree.Call) and getattr(node.function, "word", "") in _STEPPED):
        return 0
    numbers = (part.value for part in tree.walk(node) if isinstance(part, tree.Number))
    return int(max((max(n, 1 / n) for n in numbers if n), default=0)) + 4
