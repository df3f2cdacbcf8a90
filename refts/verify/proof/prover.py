"""Proof by cases: cut the assumed region until each piece is settled by algebra."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import sympy
from sympy import Expr

from refts.symbolic.signs import Signs
from refts.verify.proof.regions import POSITIVE, ZERO, Beyond, Question, Region, Remainder
from refts.verify.proof.resolution import MAX_PERIOD, resolved, truth
from refts.verify.proof.zero import is_zero

MAX_CASES = 1500
_MAX_GAPS = 6


@dataclass(frozen=True)
class Gap:
    """A region that the argument does not cover. There the sides differ by `residual`, if known."""

    region: Region
    residual: Expr | None = None


@dataclass(frozen=True)
class Argument:
    """How many cases were settled, and the first few that were not."""

    cases: int
    gaps: tuple[Gap, ...]


class _Nonzero(Beyond):
    def __init__(self, residual: Expr | None) -> None:
        self.residual = residual


def prove(
    assumed: sympy.Basic, zeros: Sequence[Expr] = (), conditions: Sequence[sympy.Basic] = ()
) -> Argument:
    """Show that, wherever `assumed` holds, the `zeros` vanish and the `conditions` hold."""
    cases = 0
    gaps: list[Gap] = []
    settle = partial(_settle, assumed, zeros, conditions)
    pending = [simple_region(assumed)]
    for _ in range(MAX_CASES):
        if not pending or len(gaps) >= _MAX_GAPS:
            return Argument(cases, tuple(gaps))
        region = pending.pop()
        try:
            cases += settle(region)
        except (Question, Remainder) as open_point:
            pending += reversed(list(_pieces(region, open_point)))
        except Beyond as failure:
            gaps.append(Gap(region, getattr(failure, "residual", None)))
    return Argument(cases, (*gaps, *map(Gap, pending[-_MAX_GAPS:])))


def simple_region(assumed: sympy.Basic) -> Region:
    """Return a region that holds all that is assumed, from the parts that need no cases."""
    region = Region()
    for part in sympy.ordered(sympy.And.make_args(assumed)):
        for _ in range(2):
            narrowed = _only_piece(region, partial(_holds, part))
            if narrowed is None or narrowed == region:
                break
            region = narrowed
    return region


def _holds(condition: sympy.Basic, region: Region) -> bool:
    condition = region.inside(condition)
    if isinstance(condition, sympy.Lt | sympy.Le) and isinstance(condition.lhs, sympy.Abs):
        (inside,) = condition.lhs.args
        if region.is_real(inside):
            condition = sympy.And(*(condition.func(u, condition.rhs) for u in (inside, -inside)))
    return truth(condition, region)


def _only_piece(region: Region, test: Callable[[Region], bool]) -> Region | None:
    """Return the piece of the region where the test is not false, if it is a single one."""
    try:
        return region if test(region) else None
    except Question as question:
        kept = [piece for piece in _pieces(region, question) if not _fails(piece, test)]
        return kept[0] if len(kept) == 1 else None
    except (Remainder, Beyond):
        return None


def _fails(region: Region, test: Callable[[Region], bool]) -> bool:
    try:
        return not test(region)
    except (Question, Remainder, Beyond):
        return False


def _settle(
    assumed: sympy.Basic, zeros: Sequence[Expr], conditions: Sequence[sympy.Basic], region: Region
) -> bool:
    """Return True if the goals hold on the region, False if it is outside the assumptions."""
    parts = list(sympy.ordered(sympy.And.make_args(assumed)))
    if any(_fails(region, partial(_holds, part)) for part in parts):
        return False
    try:
        for condition in conditions:
            if not truth(region.inside(condition), region):
                raise Beyond
        for value in zeros:
            _require_zero(resolved(region.inside(value), region), region)
    except Beyond:
        # The assumptions that have cases of their own are only opened when the others fall short.
        for part in parts:
            try:
                _holds(part, region)
            except Beyond:
                continue
        _ask_for_narrow_ranges(region)
        raise
    return True


def _require_zero(value: Expr, region: Region) -> None:
    if is_zero(value, region):
        return
    # (-1)^h and cos(2πh/3) have one value for each remainder of h.
    for part in sympy.ordered(value.atoms(sympy.cos, sympy.sin, sympy.exp, sympy.Pow)):
        turns = _turns(part)
        for unit, times in turns.as_coefficients_dict().items():
            if unit.is_Symbol and unit.is_integer and 1 < times.q <= MAX_PERIOD:
                raise Remainder(unit, times.q)
    raise _Nonzero(value)


def _turns(part: Expr) -> Expr:
    """Return the argument of a point that moves on a circle, in whole turns."""
    if part.is_Pow:
        return sympy.expand(part.exp / 2) if part.base.is_negative else sympy.S.Zero
    radians = part.args[0] / sympy.I if isinstance(part, sympy.exp) else part.args[0]
    return sympy.expand(radians / (2 * sympy.pi))


def _ask_for_narrow_ranges(region: Region) -> None:
    """Take one by one the values of an integer that has few of them."""
    integers = {x for fact, _ in region.facts for x in (fact, *fact.free_symbols) if x.is_integer}
    for integer in sympy.ordered(integers):
        low, high = region.bounds(integer) or (None, None)
        if low and high and high.value - low.value <= MAX_PERIOD:
            excess = sympy.expand(integer - int(low.value))
            if low == high and _solution(excess, region) is None:
                continue
            raise Question(excess, (ZERO, POSITIVE))


def _pieces(region: Region, open_point: Question | Remainder) -> Iterator[Region]:
    if isinstance(open_point, Remainder):
        variable, period = open_point.variable, open_point.period
        step = sympy.Dummy(variable.name, integer=True)
        pieces = [region.changed(variable, period * step + r) for r in range(period)]
    else:
        pieces = [_piece(region, open_point.factor, signs) for signs in open_point.groups]
    return (piece for piece in pieces if piece is not None)


def _piece(region: Region, factor: Expr, signs: Signs) -> Region | None:
    if signs == ZERO and (solution := _solution(factor, region)):
        return region.changed(*solution)
    piece = region.where(factor, signs)
    return None if piece.bounds(factor) is None else piece


def _solution(equation: Expr, region: Region) -> tuple[Expr, Expr] | None:
    """Solve for a variable of degree 1. An integer may only be given a whole value."""
    unknowns = equation.atoms(sympy.Indexed) or equation.free_symbols
    for unknown in sorted(sympy.ordered(unknowns), key=lambda x: bool(x.is_integer)):
        rest, term = sympy.expand(equation).as_independent(unknown, as_Add=True)
        slope = sympy.expand(term / unknown)
        if slope.has(unknown) or not region.is_real(slope) or 0 in region.signs(slope):
            continue
        value = sympy.expand(-rest / slope)
        if value.is_integer or not unknown.is_integer:
            return unknown, value
    return None
