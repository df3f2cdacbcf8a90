"""The points at which a statement is tried, and the simplest one at which it fails."""

from collections.abc import Iterator
from itertools import islice, product

import sympy
from sympy import Expr

from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.derivation import Value
from refts.symbolic.equality.switches import switches_in
from refts.symbolic.names import TIME_LETTERS
from refts.symbolic.symbols import B
from refts.verify.evaluation import Outcome, evaluate
from refts.verify.points import Point, find_point, simple_values
from refts.verify.proof.prover import Gap
from refts.verify.setting import Setting

# Lags and lengths that are always tried. Those that the formula names are tried too.
LAGS = (*range(15), 24, 25, 37, *range(-1, -5, -1), -12, -13, -14)
LENGTHS = (*range(8), 12, 13, 14, -1, -2, -3)
MAX_NAMED_LAG = 200
DRAWS = 8
_SMALL_GRID = 27


def sweep(setting: Setting, *, thorough: bool) -> Iterator[tuple[Point, int]]:
    """Yield points with their draws: each integer over its values, then other real values."""
    integers = [x for x in setting.variables if x.is_integer and _matters(x, setting)]
    named = {n + step for n in _numbers(setting.link.formula) for step in (-1, 0, 1)}
    grid = islice(sorted(product(range(3), repeat=min(len(integers), 4)), key=sum), _SMALL_GRID)
    choices = [dict(zip(integers, values, strict=False)) for values in grid]
    for integer in integers:
        usual = LENGTHS if integer.name in setting.letters.lengths else LAGS
        values = (*usual, *sorted(named)) if thorough else (*usual[:5], 13, -1, -2, *sorted(named))
        choices += [{integer: value} for value in dict.fromkeys(values)]
    for choice in choices:
        fixed = {x: sympy.Integer(value) for x, value in choice.items()}
        free = [x for x in setting.variables if x not in fixed]
        point = find_point(setting.condition.xreplace(fixed), free, 0)
        if point is not None:
            yield point | {x.name: value for x, value in fixed.items()}, 0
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


def _numbers(formula: tree.Node) -> Iterator[int]:
    for node in tree.walk(formula):
        if (
            isinstance(node, tree.Number)
            and node.digits.isdigit()
            and 2 < node.value <= MAX_NAMED_LAG
        ):
            yield int(node.value)


def points_where(setting: Setting, condition: sympy.Basic) -> Iterator[tuple[Point, int]]:
    """Yield a few points within the assumptions at which a further condition holds."""
    for draw in (0, None, 3):
        point = find_point(setting.condition & condition, setting.variables, draw)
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
    gaps = [*_translated(setting, list(nodes))]
    gaps += [part.lhs - part.rhs for part in sympy.ordered(sympy.Tuple(*special).atoms(sympy.Rel))]
    for gap in dict.fromkeys(gaps):
        if gap.is_real and gap.free_symbols and not gap.has(sympy.Dummy):
            yield from (sympy.Eq(gap, 0), gap > 0, gap < 0)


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
