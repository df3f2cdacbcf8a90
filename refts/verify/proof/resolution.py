"""An expression on one region, with its cases, absolute values and sums worked out.

Whatever the region leaves open is raised as a `Question` or a `Remainder`. The caller answers by
cutting the region. When the open point is the index of a sum, the sum is cut instead.
"""

from functools import lru_cache, reduce

import sympy
from sympy import Expr

from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import B
from refts.symbolic.translate import MAX_WRITTEN_TERMS
from refts.verify.proof.regions import (
    POSITIVE,
    SIGNS_OF,
    ZERO,
    Beyond,
    Question,
    Region,
    Remainder,
)
from refts.verify.proof.zero import is_zero

MAX_PERIOD = 60
_NOT_NEGATIVE = SIGNS_OF[">="]
_ROUGH = (
    *(sympy.Piecewise, sympy.Abs, sympy.sign, sympy.Min, sympy.Max, sympy.KroneckerDelta),
    *(sympy.floor, sympy.ceiling, sympy.Mod, sympy.Sum, sympy.Product),
)
_closed_sum = lru_cache(maxsize=4096)(closed_sum)


class NoValue(Beyond):
    """The expression is undefined throughout the region."""


class Diverges(NoValue):
    """The terms of an infinite sum do not tend to 0."""


def truth(condition: sympy.Basic, region: Region) -> bool:
    """Return the truth of a condition throughout the region."""
    if condition in (sympy.true, sympy.false):
        return bool(condition)
    if condition.is_Relational and isinstance(condition.lhs, Expr):
        difference = resolved(condition.lhs - condition.rhs, region)
        wanted = SIGNS_OF[condition.rel_op]
        if not difference.is_polynomial() and is_zero(difference, region):
            return 0 in wanted
        if condition.rel_op in ("==", "!=") and difference.has(sympy.I):
            difference = _squared_modulus(difference, region)
        return region.ask(difference, wanted)
    if condition.is_Relational:
        same = truth(condition.lhs, region) == truth(condition.rhs, region)
        return same if condition.rel_op == "==" else not same
    if isinstance(condition, sympy.And | sympy.Or):
        return _joined_truth(condition, region)
    if isinstance(condition, sympy.Not):
        return not truth(condition.args[0], region)
    if isinstance(condition, sympy.Equivalent):
        return len({truth(part, region) for part in condition.args}) == 1
    if isinstance(condition, sympy.Implies | sympy.ITE | sympy.Xor):
        return truth(condition.to_nnf(simplify=False), region)
    raise Beyond


def _joined_truth(condition: sympy.Basic, region: Region) -> bool:
    """Ask no question if one part settles the whole."""
    decisive = isinstance(condition, sympy.Or)
    open_points = []
    for part in sympy.ordered(condition.args):
        try:
            if truth(part, region) == decisive:
                return decisive
        except (Question, Remainder, Beyond) as open_point:
            open_points.append(open_point)
    if open_points:
        raise min(open_points, key=lambda point: isinstance(point, Beyond))
    return not decisive


def resolved(value: Expr, region: Region) -> Expr:
    """Return an expression that equals the value throughout the region, and has no cases."""
    if not _is_rough(value):
        return value
    if isinstance(value, sympy.Piecewise):
        for piece, condition in value.args:
            if truth(condition, region):
                return resolved(piece, region)
        raise NoValue
    if isinstance(value, sympy.Sum | sympy.Product):
        *inner, (index, lower, upper) = value.limits
        body = value.func(value.function, *inner) if inner else value.function
        lower, upper = resolved(lower, region), resolved(upper, region)
        iterate = _sum if isinstance(value, sympy.Sum) else _product
        return iterate(body, index, lower, upper, region)
    arguments = [resolved(a, region) if isinstance(a, Expr) else a for a in value.args]
    return _applied(value.func, arguments, region)


@lru_cache(maxsize=65536)
def _is_rough(value: sympy.Basic) -> bool:
    if isinstance(value, _ROUGH) or (value.is_Pow and _is_rough_power(*value.args)):
        return True
    return any(map(_is_rough, value.args))


def _is_rough_power(base: Expr, exponent: Expr) -> bool:
    return bool(base == 0 or (exponent.is_Rational and exponent.q == 2 and not base.is_number))


def _applied(function: type, arguments: list[Expr], region: Region) -> Expr:
    first = arguments[0]
    match function:
        case sympy.Abs if region.is_real(first):
            return (
                first if 1 in region.signs(first) and region.ask(first, _NOT_NEGATIVE) else -first
            )
        case sympy.Abs:
            return sympy.sqrt(_squared_modulus(first, region))
        case sympy.sign:
            return sympy.Integer(region.ask(first, POSITIVE) - region.ask(-first, POSITIVE))
        case sympy.Max | sympy.Min:
            side = 1 if function is sympy.Max else -1
            return reduce(lambda a, b: b if _exceeds(side * b, side * a, region) else a, arguments)
        case sympy.KroneckerDelta:
            return sympy.Integer(region.ask(first - arguments[1], ZERO))
        case sympy.floor:
            return _floor(first, region)
        case sympy.ceiling:
            return -_floor(-first, region)
        case sympy.Mod:
            return sympy.expand(first - arguments[1] * _floor(first / arguments[1], region))
        case sympy.Pow if first == 0:
            if region.ask(arguments[1], _NOT_NEGATIVE):
                return sympy.Integer(region.ask(arguments[1], ZERO))
            raise NoValue
        case sympy.Pow if _is_rough_power(*arguments):
            # The root of a square is an absolute value.
            root = sympy.sqrt(sympy.factor(first))
            if root.has(sympy.Abs) and not root.has(sympy.Sum):
                moduli = {modulus: resolved(modulus, region) for modulus in root.atoms(sympy.Abs)}
                return root.xreplace(moduli) ** arguments[1].p
    return function(*arguments)


def _exceeds(a: Expr, b: Expr, region: Region) -> bool:
    """Tell whether a > b. Where they may be equal, either answer will do."""
    if (a - b).is_infinite:
        return bool((a - b).is_extended_positive)
    return (region.is_real(a - b) and -1 not in region.signs(a - b)) or region.ask(a - b, POSITIVE)


def _squared_modulus(value: Expr, region: Region) -> Expr:
    """Return |u|², where u is built from real parts and i by arithmetic and exponentials."""

    def conjugate(part: Expr) -> Expr:
        if region.is_real(part):
            return part
        if part.is_number:
            return sympy.conjugate(part)
        whole_power = part.is_Pow and part.exp.is_integer
        if whole_power or isinstance(part, sympy.Add | sympy.Mul | sympy.exp):
            return part.func(*map(conjugate, part.args))
        raise Beyond

    square = sympy.expand(value * conjugate(value))
    return sympy.expand(square.rewrite(sympy.cos)) if square.has(sympy.exp) else square


def _floor(value: Expr, region: Region) -> Expr:
    value = sympy.expand(value)
    parts = value.as_coefficients_dict()
    if all(unit == 1 or (unit.is_Symbol and unit.is_integer) for unit in parts):
        for unit in sympy.ordered(parts):
            if unit != 1 and 1 < parts[unit].q <= MAX_PERIOD:
                raise Remainder(unit, parts[unit].q)
    elif region.is_real(value):
        for whole in (0, 1, -1):
            from_here = region.signs(value - whole) <= _NOT_NEGATIVE
            if from_here and region.signs(whole + 1 - value) == POSITIVE:
                return sympy.Integer(whole)
    return sympy.floor(value)


def _is_empty(lower: Expr, upper: Expr, region: Region) -> bool:
    if lower == sympy.oo or upper == -sympy.oo:
        return True
    if not all(bound.is_infinite or bound.is_integer for bound in (lower, upper)):
        raise Beyond
    return not (lower.is_infinite or upper.is_infinite) and region.ask(lower - upper, POSITIVE)


def _terms(body: Expr, index: Expr, lower: Expr, upper: Expr, region: Region) -> list[Expr] | None:
    """Return the terms one by one, if they are few."""
    span = sympy.expand(upper - lower)
    if not span.is_Integer or span >= MAX_WRITTEN_TERMS:
        return None
    return [resolved(body.xreplace({index: lower + k}), region) for k in range(span + 1)]


def _product(body: Expr, index: Expr, lower: Expr, upper: Expr, region: Region) -> Expr:
    if _is_empty(lower, upper, region):
        return sympy.S.One
    terms = _terms(body, index, lower, upper, region)
    if terms is None:
        raise Beyond
    return sympy.Mul(*terms)


def _sum(body: Expr, index: Expr, lower: Expr, upper: Expr, region: Region) -> Expr:
    if _is_empty(lower, upper, region):
        return sympy.S.Zero
    if (terms := _terms(body, index, lower, upper, region)) is not None:
        return sympy.Add(*terms)
    within = region
    for gap in (index - lower, upper - index):
        within = (
            within
            if gap.is_infinite or gap.has(sympy.oo, -sympy.oo)
            else within.where(gap, _NOT_NEGATIVE)
        )
    try:
        term = resolved(body, within)
    except Question as question:
        if not question.factor.has(index):
            raise
        cut = _cut(question, index, lower, upper, region)
        return _sum(body, index, lower, cut - 1, region) + _sum(body, index, cut, upper, region)
    except Remainder as remainder:
        if remainder.variable != index:
            raise
        return _sum_by_remainders(body, index, (lower, upper), remainder.period, region)
    return _closed(term, index, lower, upper, region)


def _cut(question: Question, index: Expr, lower: Expr, upper: Expr, region: Region) -> Expr:
    """Return the first index past a change of the sign in question, inside the range."""
    slope = question.factor.diff(index)
    if slope.is_Rational and slope != 0:
        root = sympy.expand(index - question.factor / slope)
        before = frozenset({-1 if slope > 0 else 1})
        for rounded, group in (
            (sympy.ceiling(root), before),
            (sympy.floor(root) + 1, before | ZERO),
        ):
            if any(signs & group and signs - group for signs in question.groups):
                continue
            cut = resolved(rounded, region)
            if not (_is_empty(lower, cut - 1, region) or _is_empty(cut, upper, region)):
                return cut
    raise Beyond


def _sum_by_remainders(
    body: Expr, index: Expr, limits: tuple[Expr, Expr], period: int, region: Region
) -> Expr:
    total = sympy.S.Zero
    for remainder in range(period):
        step = sympy.Dummy(index.name, integer=True)
        lower, upper = ((limit - remainder) / period for limit in limits)
        lower, upper = (resolved(end, region) for end in (sympy.ceiling(lower), sympy.floor(upper)))
        total += _sum(body.xreplace({index: period * step + remainder}), step, lower, upper, region)
    return total


def _closed(term: Expr, index: Expr, lower: Expr, upper: Expr, region: Region) -> Expr:
    """Sum terms of the form j^d r^j. A finite sum of others is split into monomials, and kept."""
    closed = _closed_sum(term, index, lower, upper)
    if closed is None:
        if lower.is_infinite or upper.is_infinite:
            raise Beyond
        total = sympy.S.Zero
        for part in sympy.Add.make_args(sympy.expand(term)):
            constant, varying = part.as_independent(index, as_Add=False)
            if _closed_sum(varying, index, lower, upper) is None:
                name = sympy.Symbol(f"#{len(varying.atoms(sympy.Sum))}", integer=True)
                total += constant * sympy.Sum(varying.xreplace({index: name}), (name, lower, upper))
            else:
                total += constant * _closed(varying, index, lower, upper, region)
        return total
    for ratio in closed.ratios:
        # B stands for any point of the unit circle, as it does on a stationary series.
        scale, shift = ratio.as_independent(B, as_Add=False)
        if sympy.powsimp(shift).as_base_exp()[0] not in (B, 1):
            raise Beyond
        square = scale**2 if region.is_real(scale) else _squared_modulus(scale, region)
        if not region.ask(1 - square, POSITIVE):
            raise Diverges
    conditions = (part for part in sympy.And.make_args(closed.valid_if) if not part.has(B))
    if not all(truth(condition, region) for condition in conditions):
        raise Beyond
    return resolved(closed.value, region)
