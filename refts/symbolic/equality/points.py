"""Seeded points that respect the assumptions and reach every case of the formulas compared."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from refts.notation import tree
from refts.symbolic.equality.evaluation import Point, holds_at
from refts.symbolic.equality.switches import SCANNED_LAGS, Switch, period_of, switches_in
from refts.symbolic.names import (
    CONSTANTS,
    INTEGER_LETTERS,
    free_variables,
    variable_name,
    variables,
)
from refts.symbolic.ranges import default_ranges

MAX_LAG_POINTS = 400
MAX_CELLS = 400

# Two analytic formulas that agree at a random point agree everywhere, but for a chance of about
# their degree in `_GRAIN`. Formulas with cases need a point in each.
_SMOOTH_DRAWS = 2
_DRAWS = 24
_ATTEMPTS = 300
_GRAIN = 1_000_003
_FAR = 1000
_ROOMY = 30
_FROM_ONE = frozenset("mnTpq")


@dataclass(frozen=True)
class _Region:
    """All that the points depend on. Most answers to one question share it.

    `runs` gives each integer letter the number of consecutive lags to try, and `switches` are
    those of the formulas.
    """

    reals: tuple[str, ...]
    runs: tuple[tuple[str, int], ...]
    conditions: tuple[tree.Node, ...]
    switches: frozenset[Switch]
    period: int


def sample_points(
    formulas: Sequence[tree.Node], assumed: Sequence[tree.Node] = ()
) -> Sequence[Point]:
    """Return points at which to compare formulas, the simplest first.

    There are none if no values were found that satisfy the assumptions.
    """
    uses = [name for formula in formulas for name in free_variables(formula)]
    nodes = [node for formula in formulas for node in tree.walk(formula)]
    conditions = _bearing_on(set(uses), assumed, nodes)
    stated = [node for condition in conditions for node in tree.walk(condition)]
    names = set(uses).union(*map(_variables, conditions)) - CONSTANTS
    integers = sorted(names & (INTEGER_LETTERS | _counters(nodes + stated)))
    conditions += default_ranges({name: int(name in _FROM_ONE) for name in integers}, assumed)
    period = max(map(period_of, nodes), default=0)
    # A sum of n terms c h^d r^h that vanishes at n lags in a row vanishes at all of them.
    runs = (min(max(2 + uses.count(name), 2 * period), SCANNED_LAGS) for name in integers)
    return _points(
        _Region(
            reals=tuple(sorted(names.difference(integers))),
            runs=tuple(zip(integers, runs, strict=True)),
            conditions=tuple(conditions),
            switches=frozenset(switch for node in nodes for switch in switches_in(node)),
            period=period,
        )
    )


@lru_cache(maxsize=1024)
def _points(region: _Region) -> tuple[Point, ...]:
    return tuple(_Sampler(region).points())


class _Sampler:
    def __init__(self, region: _Region) -> None:
        self.random = random.Random(0)
        self.reals, self.period = list(region.reals), region.period
        self.integers = dict(region.runs)
        self.conditions = [(condition, _variables(condition)) for condition in region.conditions]
        # The reals that an assumption ties to a lag, as q is in h ≤ q.
        self.tied = {
            name
            for _, used in self.conditions
            if used.intersection(self.integers)
            for name in used.intersection(self.reals)
        }
        stated = (node for condition in region.conditions for node in tree.walk(condition))
        self.own_switches = region.switches
        bounding = (node for node in stated if not self._only_removes_reals(node))
        self.switches = self.own_switches.union(*map(switches_in, bounding))
        self._zeros: dict[tuple[Switch, str], set[Fraction]] = {}

    def points(self) -> list[Point]:
        draws = self._real_draws()
        lags = self._lag_points(draws[0]) if draws else []
        # Every lag is tried with some of the draws, and every draw with some of the lags.
        points = list(lags)
        thorough = any(switch.variables.intersection(self.reals) for switch in self.own_switches)
        for draw in draws[1:]:
            choices = self._lag_points(draw) if self.tied else [{**p, **draw} for p in lags]
            points += choices[:3] + choices[3:][-2:] if thorough or self.tied else choices[-1:]
        return points

    def _only_removes_reals(self, node: tree.Node) -> bool:
        """A random draw misses the values that φ ≠ θ removes, so they need not be found."""
        is_exclusion = isinstance(node, tree.Relation) and node.comparisons == ("!=",)
        return is_exclusion and _variables(node).isdisjoint(self.integers)

    def _real_draws(self) -> list[Point]:
        kinks = [switch for switch in self.own_switches if switch.variables & set(self.reals)]
        count = _SMOOTH_DRAWS if self.reals else 1
        if kinks or self.tied:
            count = _DRAWS * (8 if any(s.compared and len(s.variables) > 1 for s in kinks) else 1)
        draws: list[Point] = []
        for attempt in range(count + _ATTEMPTS):
            draw = self._draw(attempt, plain=not (kinks or self.tied) and attempt < count)
            if draw is not None:
                draws.append(draw)
                if len(draws) == count:
                    break
        split = {name for s in kinks if s.compared for name in s.variables.intersection(self.reals)}
        return draws + self._cells(split) if len(split) > 1 else draws

    def _cells(self, split: set[str]) -> list[Point]:
        """Cross the pieces of the letters that are compared: random draws would miss a corner."""
        points: list[Point] = [{}]
        for name in self.reals:
            points = [
                {**point, name: value}
                for point in points
                for value in self._allowed(name, point)[: None if name in split else 1]
            ]
            points = self.random.sample(points, min(len(points), MAX_CELLS))
        return points

    def _draw(self, attempt: int, *, plain: bool) -> Point | None:
        point: dict[str, Fraction] = {}
        order = self.random.sample(self.reals, len(self.reals)) if attempt % 3 else self.reals
        for name in order:
            usual = self._between(Fraction(1, 8), Fraction(7, 8))
            if plain and self._allows(name, {**point, name: usual}):
                point[name] = usual
                continue
            values = self._allowed(name, point)
            if not values:
                return None
            # The first variable goes through its pieces in turn, so that none is missed.
            point[name] = self.random.choice(values) if point else values[attempt % len(values)]
        return point

    def _allowed(self, name: str, point: Point) -> list[Fraction]:
        return [v for v in self._reals(name, point) if self._allows(name, {**point, name: v})]

    def _reals(self, name: str, point: Point) -> Iterator[Fraction]:
        """Yield a value inside each piece of the line, then the ends that are cases apart."""
        cuts, ends = {Fraction(-1), Fraction(0), Fraction(1)}, set()
        for switch, zeros in self._cuts(name, point):
            cuts |= zeros
            ends |= zeros if switch.compared else set()
        marks = sorted(cuts)
        marks = [marks[0] - 3, *marks, marks[-1] + 3]
        inside = [self._between(low, high) for low, high in pairwise(marks)]
        yield from sorted(inside, key=lambda value: (abs(value) > 1, value < 0))
        yield from sorted(ends)
        if name in self.tied:  # Large enough to leave room for a run of lags.
            yield marks[-1] + self._between(Fraction(_ROOMY), Fraction(2 * _ROOMY))
        if self.own_switches:
            far = self._between(Fraction(_FAR), Fraction(2 * _FAR))
            yield from (marks[-1] + far, marks[0] - far)

    def _between(self, low: Fraction, high: Fraction) -> Fraction:
        # Away from the ends, where a cut that was found by bisection is not exact.
        share = Fraction(_GRAIN // 64 + int(self.random.random() * _GRAIN * 31 / 32), _GRAIN)
        return low + (high - low) * share

    def _lag_points(self, draw: Point) -> list[Point]:
        points = [draw]
        for name in reversed(self.integers):
            points = [
                extended
                for point in points
                for lag in self._lags(name, point)
                if self._allows(name, extended := {**point, name: lag})
            ]
            if len(points) > MAX_LAG_POINTS:
                points.sort(key=lambda p: sum(abs(p.get(letter, 0)) for letter in self.integers))
                half = MAX_LAG_POINTS // 2
                points = points[:half] + self.random.sample(points[half:], half)
        return points

    def _lags(self, name: str, point: Point) -> list[int]:
        run = self.integers[name]
        lags = {*range(-run, run + 1), 13, 24, -13}
        for switch, zeros in self._cuts(name, point):
            reach = 2 if switch in self.own_switches else run
            for zero in zeros:
                lags.update(range(math.floor(zero) - reach, math.ceil(zero) + reach + 1))
        if self.period > SCANNED_LAGS // 2:
            lags.update(range(self.period - 6, self.period))
        return sorted(lags, key=lambda lag: (abs(lag), lag < 0))

    def _cuts(self, name: str, point: Point) -> Iterator[tuple[Switch, set[Fraction]]]:
        is_integer = name in self.integers
        for switch in self.switches:
            if switch.variables == {name}:
                if (switch, name) not in self._zeros:
                    self._zeros[switch, name] = switch.zeros(name, {}, is_integer=is_integer)
                yield switch, self._zeros[switch, name]
            elif switch.variables.difference(point) == {name}:
                yield switch, switch.zeros(name, point, is_integer=is_integer)

    def _allows(self, name: str, point: Point) -> bool:
        """Test the conditions that can be tested now that `name` has a value."""
        if name.partition("_")[0] == "sigma" and point[name] <= 0:
            return False
        return all(
            holds_at(condition, point)
            for condition, used in self.conditions
            if name in used and used.issubset(point)
        )


def _variables(condition: tree.Node) -> frozenset[str]:
    """The ℕ of `h in N` is no variable, though N may be one elsewhere."""
    sets = {
        variable_name(node.operands[-1])
        for node in tree.walk(condition)
        if isinstance(node, tree.Relation) and node.comparisons[-1] in ("in", "not in")
    }
    return variables(condition) - sets


def _conjuncts(condition: tree.Node) -> Iterator[tree.Node]:
    if isinstance(condition, tree.Logic) and condition.operation == "and":
        for operand in condition.operands:
            yield from _conjuncts(operand)
    elif isinstance(condition, tree.Collection):
        for item in condition.items:
            yield from _conjuncts(item)
    else:
        yield condition


def _bearing_on(
    names: set[str], assumed: Iterable[tree.Node], nodes: Iterable[tree.Node]
) -> list[tree.Node]:
    """Return the conditions that are tied, even through others, to these variables."""
    pending = [(part, _variables(part)) for whole in assumed for part in _conjuncts(whole)]
    # θ_k may turn out to be the θ_0 of an assumption.
    families = {node.base.word for node in nodes if isinstance(node, tree.Indexed)}
    names = names | {n for _, used in pending for n in used if n.partition("_")[0] in families}
    kept = []
    while tied := [(part, used) for part, used in pending if used & names]:
        pending = [(part, used) for part, used in pending if not used & names]
        kept += [part for part, _ in tied]
        names = names.union(*(used for _, used in tied))
    return kept


def _counters(nodes: Iterable[tree.Node]) -> set[str]:
    """Return the letters that must be whole: bounds of sums, subscripts, members of ℕ or ℤ."""
    counters: set[str] = set()
    for node in nodes:
        match node:
            case tree.Iterated(lower=lower, upper=upper):
                counters.update(free_variables(lower), free_variables(upper))
            case tree.Indexed(indices=indices):
                counters.update(set(free_variables(node)) & _variables(tree.Add(indices)))
            case tree.Relation(operands=(tree.Name(word=word), tree.Name(word="N" | "Z"))):
                counters.add(word)
    return counters
