"""The points at which a statement is tried, and the simplest one at which it fails."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any

import sympy
from sympy import Expr

from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.derivation import Value
from refts.symbolic.equality.switches import switches_in
from refts.symbolic.names import TIME_LETTERS
from refts.symbolic.symbols import B
from refts.verify.evaluation import Outcome, evaluate
from refts.verify.letters import whole_numbers
from refts.verify.points import Point, find_point, simple_values
from refts.verify.proof.prover import Gap
from refts.verify.setting import Setting

# Lags and lengths that are always tried. Those that the claim or its model names are tried too.
LAGS = (*range(15), 24, 25, 37, *range(-1, -5, -1), -12, -13, -14)
LENGTHS = (*range(8), 12, 13, 14, -1, -2, -3)
DRAWS = 8
_SMALL_GRID = 27
_EFFORT = 25
_FAR_REALS = (sympy.pi, sympy.pi / 2, 100, 10**4, 10**9, sympy.Rational(1, 10**6))


def sweep(setting: Setting, *, thorough: bool) -> Iterator[tuple[Point, int]]:
    """Yield points with their draws: each integer over its values, then other real values."""
    integers = [x for x in setting.variables if x.is_integer and _matters(x, setting)]
    texts = (setting.link.formula, setting.model.statement, *setting.model.assumptions.stated)
    numbers = {n for text in texts if isinstance(text, tree.Node) for n in whole_numbers(text)}
    named = {n + step for n in numbers for step in (-1, 0, 1)}
    grid = islice(sorted(product(range(3), repeat=min(len(integers), 4)), key=sum), _SMALL_GRID)
    choices = [dict(zip(integers, values, strict=False)) for values in grid]
    for integer in integers:
        usual = LENGTHS if integer.name in setting.letters.lengths else LAGS
        values = (*usual, *sorted(named)) if thorough else (*usual[:5], 13, -1, -2, *sorted(named))
        choices += [{integer: value} for value in dict.fromkeys(values)]
    yield from _completed(setting, choices)
    for draw in range(1, DRAWS if thorough else 3):
        if (point := find_point(setting.condition, setting.variables, draw)) is not None:
            yield point, draw


def _matters(integer: sympy.Symbol, setting: Setting) -> bool:
    """A time that only stands in subscripts can keep one value."""
    letters = setting.letters
    in_subscripts = integer.name in TIME_LETTERS and integer.name in letters.subscripts
    return (
        not in_subscripts
        or integer.name in letters.lengths
        or letters.outside_subscripts(integer.name)
    )


def extremes(setting: Setting) -> Iterator[tuple[Point, int]]:
    """Yield the points that ordinary values miss: corners, multiples of π and distant values."""
    letters = setting.letters
    reals = [x for x in setting.variables if not x.is_integer and x.name != "sigma"]
    free = [x for x in reals if x.name not in setting.model.letters]
    choices = [
        dict(zip(some, values, strict=False))
        for some, grid in ((reals, (1, -1, 0)), (free, (-2, 2, sympy.S.Half)))
        for values in product(grid, repeat=min(len(some), 3))
    ]
    choices += [{x: sign * value} for x in free for value in _FAR_REALS for sign in (1, -1)]
    for x in (x for x in setting.variables if x.is_integer):
        if x.name not in letters.lengths | letters.counted | letters.subscripts:
            choices += [{x: 10**3}, {x: 10**18}]
        elif setting.link.sign != "=":
            choices += [{x: 100}, {x: 400}]
    return _completed(setting, filter(None, choices))


def _completed(setting: Setting, choices: Iterable[dict[Expr, Any]]) -> Iterator[tuple[Point, int]]:
    """Give ordinary values to the other variables, where the assumptions allow."""
    for choice in choices:
        fixed = {x: sympy.S(value) for x, value in choice.items()}
        try:
            condition = setting.condition.xreplace(fixed)
        except (TypeError, ZeroDivisionError):
            continue
        point = find_point(condition, [x for x in setting.variables if x not in fixed], 0, _EFFORT)
        if point is not None:
            yield point | {x.name: value for x, value in fixed.items()}, 0


def points_where(setting: Setting, condition: sympy.Basic) -> Iterator[tuple[Point, int]]:
    """Yield a few points within the assumptions at which a further condition holds."""
    for draw in (0, None, 3):
        point = find_point(setting.condition & condition, setting.variables, draw, _EFFORT)
        if point is None:
            return
        yield point, draw or 0


def gap_condition(gap: Gap) -> sympy.Basic:
    """Return the condition for a point to lie in a gap."""
    return sympy.And(gap.region.condition, *(sympy.Eq(x, value) for x, value in gap.region.solved))


def boundaries(setting: Setting, special: tuple[sympy.Basic, ...]) -> Iterator[sympy.Basic]:
    """Yield a condition for each side of each place where the statement changes its form."""
    switches = (s for node in tree.walk(setting.link.formula) for s in switches_in(node))
    nodes = dict.fromkeys(s.expression for s in switches if s.variables <= setting.letters.typed)
    gaps = [*_translated(setting, [*nodes, *_first_jumps(setting.link.formula)])]
    gaps += [part.lhs - part.rhs for part in sympy.ordered(sympy.Tuple(*special).atoms(sympy.Rel))]
    for gap in dict.fromkeys(gaps):
        if gap.is_real and gap.free_symbols and not gap.has(sympy.Dummy):
            yield from (sympy.Eq(gap, 0), gap > 0, gap < 0)


def _first_jumps(formula: tree.Node) -> Iterator[tree.Node]:
    """Yield u - 1 for ⌊u⌋, and u - m for u mod m."""
    for node in tree.walk(formula):
        match node:
            case tree.Call(tree.Name("floor" | "ceil"), (inside,)):
                yield tree.Add((inside, tree.Negative(tree.Number("1"))))
            case tree.Call(tree.Name("mod"), (inside, period)):
                yield tree.Add((inside, tree.Negative(period)))


def denominators(setting: Setting) -> Iterator[Expr]:
    """Yield what the formula divides by, apart from operators."""
    nodes = []
    for node in tree.walk(setting.link.formula):
        if isinstance(node, tree.Divide):
            nodes.append(node.denominator)
        elif isinstance(node, tree.Power) and isinstance(node.exponent, tree.Negative):
            nodes.append(node.base)
    varying = (node for node in dict.fromkeys(nodes) if not isinstance(node, tree.Number))
    yield from (value for value in _translated(setting, list(varying)) if not value.has(B))


def _translated(setting: Setting, nodes: list[tree.Node]) -> Iterator[Expr]:
    for node in nodes:
        try:
            value: Value = setting.translated(node).values[0]
        except InputError:
            continue
        if isinstance(value, Expr):
            yield value


def simplest(setting: Setting, failure: Outcome, draw: int) -> Outcome:
    """Give each variable in turn the simplest value at which the statement still fails."""

    def attempt(changes: Point) -> Outcome | None:
        outcome = evaluate(setting, failure.point | changes, draw)
        alike = outcome.result == failure.result and outcome.missing <= failure.missing
        return outcome if alike else None

    if (start := find_point(setting.condition, setting.variables, None)) is not None:
        failure = attempt(start) or failure
    integers = {x.name for x in setting.variables if x.is_integer} | TIME_LETTERS
    done: set[str] = set()
    while pending := [name for name in failure.point if name not in done]:
        name = min(pending, key=lambda name: name not in integers)
        done.add(name)
        for value in simple_values(whole=name in integers):
            if value == failure.point[name] or (
                name in integers and abs(value) > abs(failure.point[name])
            ):
                break
            if (better := attempt({name: value})) is not None:
                failure = better
                break
    return failure
