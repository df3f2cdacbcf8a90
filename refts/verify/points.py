"""Exact values of the variables that satisfy a condition."""

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice

import sympy
from sympy import Expr, Rational

from refts.symbolic.signs import sample_points
from refts.symbolic.symbols import symbol
from refts.verify.proof.elimination import Bound, bounds, inequality

# The value of each variable, by name. An observation is named as in `X_3`.
Point = dict[str, Expr]

_MAX_TRIALS = 120
_MAX_DEGREE = 12
_DENOMINATORS = (11, 13, 17, 19, 23, 29, 31, 37)
_SIMPLE_REALS = tuple(
    Rational(text) for text in ("0", "1", "-1", "1/2", "2", "-1/2", "-2", "1/3", "3", "2/3", "1/4")
)
_FAR = tuple(sign * 10**power for power in range(2, 7) for sign in (1, -1))


@lru_cache(maxsize=16384)
def ordinary_value(name: str, draw: int = 0, *, whole: bool = False) -> Expr:
    """Return a value with nothing special about it. The first two draws are small and positive."""
    chance = random.Random(f"{name} {draw}")
    if whole:
        return sympy.Integer(chance.randint(3, 6) if draw < 2 else chance.randint(1, 9))
    denominator = chance.choice(_DENOMINATORS) * chance.choice((3, 4, 5))
    small = Rational(chance.randint(denominator // 5, denominator // 2), denominator)
    return (
        small if draw < 2 else chance.choice((1, -1)) * chance.choice((small, 1 - small, 1 / small))
    )


def simple_values(*, whole: bool) -> Sequence[Expr]:
    """Return the simplest values, in order."""
    return (
        [sympy.Integer(k * s) for k in range(16) for s in (1, -1)][1:] if whole else _SIMPLE_REALS
    )


def name_of(atom: Expr) -> str:
    """Return the name of a variable, or of a series at a given time."""
    if isinstance(atom, sympy.Indexed):
        return f"{atom.base.name}_{','.join(map(str, atom.indices))}"
    return f"#{atom.dummy_index}" if atom.is_Dummy else str(atom.name)


def variables_of(value: sympy.Basic) -> list[Expr]:
    """Return the variables that can be given a value now: X_t has to wait for t."""
    series = value.atoms(sympy.Indexed)
    letters = value.free_symbols - series - {atom.base.label for atom in series}
    dated = (atom for atom in series if all(index.is_Integer for index in atom.indices))
    return sorted([*letters, *dated], key=lambda x: (not x.is_integer, name_of(x)))


def at(value: sympy.Basic, point: Point) -> sympy.Basic:
    """Give their values to the variables that the point has."""
    while known := {x: point[name_of(x)] for x in variables_of(value) if name_of(x) in point}:
        value = value.xreplace(known)
    return value


def holds(condition: sympy.Basic, point: Point) -> bool | None:
    """Return the truth of a condition at a point, or None if it needs further values."""
    try:
        value = at(condition, point)
    except (TypeError, ZeroDivisionError):
        return False
    return bool(value) if value in (sympy.true, sympy.false) else None


def allows(variable: Expr, value: Expr) -> bool:
    """Tell whether the variable is of a kind that can take the value."""
    if variable.is_integer and not value.is_Integer:
        return False
    return not (variable.is_positive and value <= 0) and not (variable.is_nonnegative and value < 0)


def find_point(
    condition: sympy.Basic, variables: Sequence[Expr], draw: int | None, effort: int = _MAX_TRIALS
) -> Point | None:
    """Return values that satisfy the condition: ordinary ones, or with no draw the simplest."""
    point = _first_point(condition, tuple(variables), draw, effort)
    return None if point is None else dict(point)


@lru_cache(maxsize=4096)
def _first_point(
    condition: sympy.Basic, variables: tuple[Expr, ...], draw: int | None, effort: int
) -> Point | None:
    trials = islice(_extensions(condition, list(variables), {}, draw), effort)
    return next((point for point in trials if point is not None), None)


def _extensions(
    condition: sympy.Basic, variables: list[Expr], point: Point, draw: int | None
) -> Iterator[Point | None]:
    """Yield the complete points, and None at each dead end so that the caller can give up."""
    remaining = [x for x in (*variables, *variables_of(condition)) if name_of(x) not in point]
    if condition == sympy.false or not remaining:
        yield point if condition == sympy.true else None
        return
    equations = [p for p in sympy.And.make_args(condition) if isinstance(p, sympy.Eq)]
    forced = [xs[0] for p in equations if len(xs := variables_of(p)) == 1]
    defined = {p.lhs for p in equations}
    # A variable that the condition ignores comes last, or each of its values meets each dead end.
    bound = variables_of(condition) or remaining
    bound = [x for x in remaining if x in bound]
    variable = (forced or sorted(bound, key=lambda x: (not x.is_integer, x in defined)))[0]
    kept = 0
    for value in _candidates(variable, condition, draw):
        try:
            rest = condition.xreplace({variable: value})
        except (TypeError, ZeroDivisionError):
            continue
        if rest != sympy.false:
            yield from _extensions(rest, variables, {**point, name_of(variable): value}, draw)
            # Trying every value of a late variable would leave no trials for the early ones.
            if (kept := kept + 1) == 6 and point:
                break
    yield None


def _candidates(variable: Expr, condition: sympy.Basic, draw: int | None) -> Iterator[Expr]:
    name, whole = name_of(variable), bool(variable.is_integer)
    low, high = _range(variable, condition) or (None, None)

    def inside(value: Expr) -> bool:
        above = low is None or (value > low.value if low.strict else value >= low.value)
        return bool(
            above and (high is None or (value < high.value if high.strict else value <= high.value))
        )

    def values() -> Iterator[Expr]:
        usual = ordinary_value(name.partition("#")[0], draw or 0, whole=whole)
        if draw is None:
            yield from simple_values(whole=whole)
        yield usual
        yield from _beside(low, high, usual, whole=whole)
        yield from () if whole else (-usual, 1 / usual, -1 / usual, 1 - usual)
        yield from _critical(variable, condition, ordinary=draw is not None)
        yield from map(sympy.Integer, range(-3, 41 if whole else 4))
        if not any(power.exp.has(variable) for power in condition.atoms(sympy.Pow)):
            yield from map(sympy.Integer, _FAR)

    seen = set()
    for value in values():
        if value not in seen and allows(variable, value) and inside(value):
            seen.add(value)
            yield value


def _range(variable: Expr, condition: sympy.Basic) -> tuple[Bound | None, Bound | None] | None:
    """Return the bounds that the comparisons of polynomials put on a variable."""
    rows = set()
    for part in sympy.And.make_args(condition):
        if part.is_Relational and part.rel_op != "!=" and isinstance(part.lhs, Expr):
            gap = part.lhs - part.rhs
            if gap.is_real:
                sides = {"<": (-gap,), ">": (gap,), "=": (gap, -gap)}[part.rel_op[0]]
                rows |= {inequality(side, strict=len(part.rel_op) == 1) for side in sides}
    return bounds(variable, frozenset(rows)) if rows else None


def _beside(low: Bound | None, high: Bound | None, usual: Expr, *, whole: bool) -> Iterable[Expr]:
    ends = [Rational(*Fraction(end.value).as_integer_ratio()) for end in (low, high) if end]
    if len(ends) == 2:
        inner = ends[0] + (ends[1] - ends[0]) * (Rational(1, 2) if whole else abs(usual) % 1)
        return [sympy.floor(inner) if whole else inner, *ends]
    return [end + (1 if low else -1) * step for end in ends for step in (abs(usual), 0)]


def _critical(variable: Expr, condition: sympy.Basic, *, ordinary: bool) -> list[Expr]:
    """Return a value in each piece of the line that the variable's own comparisons cut."""
    plain = variable if isinstance(variable, sympy.Symbol) else symbol("x")
    own = [
        part.xreplace({variable: plain})
        for part in sympy.ordered(condition.atoms(sympy.core.relational.Relational))
        if variables_of(part) == [variable] and isinstance(part.lhs, Expr)
        if not any(p.exp.is_Integer and abs(p.exp) > _MAX_DEGREE for p in part.atoms(sympy.Pow))
    ]
    solvable = [part for part in own if sample_points(part, plain) is not None]
    values = list(sample_points(sympy.Tuple(*solvable), plain) or ())
    for part in own:
        # Such as x = √2, whose coefficients are not rational.
        slope = (part.lhs - part.rhs).diff(plain)
        if part not in solvable and slope.is_number and slope != 0:
            values.append(sympy.expand(plain - (part.lhs - part.rhs) / slope))
    fractions = sorted((v for v in values if v.is_Rational), key=lambda v: max(abs(v.p), v.q))
    others = [v for v in values if v.is_real and not v.is_Rational]
    return [*(reversed(fractions) if ordinary else fractions), *others]
