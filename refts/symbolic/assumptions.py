"""What is assumed of the parameters, and what follows from it for certain."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import sympy

from refts.messages import InputError, Message
from refts.notation.tree import Node
from refts.symbolic.signs import (
    ANY_SIGN,
    Signs,
    product_signs,
    sample_points,
    sign_in_box,
    truth_at,
)

_SIGNS_ALLOWED: Mapping[str, Signs] = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
}


@dataclass(frozen=True)
class Assumptions:
    """A condition that holds throughout, and the statements that it was read from."""

    condition: sympy.Basic = sympy.true
    stated: tuple[Node, ...] = ()

    def given(self, condition: sympy.Basic, stated: Iterable[Node] = ()) -> "Assumptions":
        """Add a condition. One that contradicts the others is an error where refts can tell."""
        joined = Assumptions(self.condition & condition, (*self.stated, *stated))
        empty = any(joined._allowed(variable) == () for variable in condition.free_symbols)
        if empty or joined.condition == sympy.false or self.decide(condition) is False:
            raise InputError(
                Message(
                    "No values satisfy all of {assumptions}. Remove or correct one of them.",
                    assumptions=joined.stated or (condition,),
                )
            )
        return joined

    def decide(self, condition: sympy.Basic | bool) -> bool | None:
        """Return True if the condition follows, False if its negation does, else None."""
        if condition in (sympy.true, sympy.false):
            return bool(condition)
        return _decide(self, condition)

    def signs(self, expression: sympy.Expr) -> Signs:
        """Return signs among which the expression's must lie, factor by factor."""
        numerator, denominator = sympy.fraction(sympy.factor(expression))
        below = self._product_signs(denominator)
        # Nothing is certain of an expression that may be undefined.
        return ANY_SIGN if 0 in below else product_signs(self._product_signs(numerator), below)

    @cached_property
    def _parts(self) -> tuple[sympy.Basic, ...]:
        return tuple(sympy.And.make_args(_split_moduli(self.condition)))

    def _allowed(
        self, variable: sympy.Symbol, refined_by: sympy.Basic = sympy.true
    ) -> tuple[sympy.Expr, ...] | None:
        """Return test points of a variable, keeping those that its own assumptions allow."""
        own = sympy.And(
            *(
                part
                for part in self._parts
                if part.free_symbols == {variable} and sample_points(part, variable) is not None
            )
        )
        points = sample_points(sympy.Tuple(own, refined_by), variable)
        if points is None:
            return None
        return tuple(point for point in points if truth_at(own, variable, point) is not False)

    def _decide_in_one_variable(self, condition: sympy.Basic) -> bool | None:
        if len(condition.free_symbols) != 1:
            return None
        (variable,) = condition.free_symbols
        points = self._allowed(variable, condition) or ()
        truths = {truth_at(condition, variable, point) for point in points}
        return truths.pop() if len(truths) == 1 else None

    def _product_signs(self, product: sympy.Expr) -> Signs:
        signs = []
        for factor in sympy.Mul.make_args(product):
            base, exponent = factor.as_base_exp()
            if exponent.is_Integer and exponent > 0:
                signs.append(frozenset(sign ** int(exponent) for sign in self._factor_signs(base)))
            elif exponent.is_real and self._factor_signs(base) == {1}:
                signs.append(frozenset({1}))
            else:
                signs.append(_evident_signs(factor))
        return reduce(product_signs, signs)

    def _factor_signs(self, factor: sympy.Expr) -> Signs:
        signs = _evident_signs(factor) & self._stated_signs(factor)
        if len(signs) > 1 and len(factor.free_symbols) == 1:
            signs -= {
                sign
                for sign, relation in ((-1, sympy.Lt), (0, sympy.Eq), (1, sympy.Gt))
                if self._decide_in_one_variable(relation(factor, 0)) is False
            }
        elif len(signs) > 1 and factor.is_polynomial() and not factor.has(sympy.Indexed):
            signs &= self._box_signs(factor)
        return signs

    def _stated_signs(self, factor: sympy.Expr) -> Signs:
        """Use each assumption on u, when the factor is a u + b for numbers a and b."""
        signs = ANY_SIGN
        for part in self._parts:
            if not part.is_Relational or part.free_symbols != factor.free_symbols:
                continue
            offset, varying = sympy.expand(factor).as_coeff_Add()
            shift, assumed = sympy.expand(part.lhs - part.rhs).as_coeff_Add()
            slope = sympy.cancel(varying / assumed)
            if slope.is_Rational:
                moved = int(sympy.sign(offset - slope * shift))
                scaled = product_signs(_SIGNS_ALLOWED[part.rel_op], _evident_signs(slope))
                if -moved not in scaled or not moved:
                    signs &= frozenset(sign or moved for sign in scaled)
        return signs

    def _box_signs(self, polynomial: sympy.Expr) -> Signs:
        box, closed = {}, False
        for variable in polynomial.free_symbols:
            low, high = self._bounds(variable)
            if variable.is_integer:
                low, high = low - sympy.S.Half, high + sympy.S.Half
            box[variable] = (low, high)
            ends = (sympy.Eq(variable, end) for end in (low, high) if end.is_finite)
            closed |= any(self._decide_in_one_variable(end) is None for end in ends)
        sign = sign_in_box(polynomial, box)
        return ANY_SIGN if sign is None else frozenset({sign, 0} if closed else {sign})

    def _bounds(self, variable: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
        own = sympy.Tuple(*(part for part in self._parts if part.free_symbols == {variable}))
        marks = [p for p in (sympy.S.Zero, *(sample_points(own, variable) or ())) if p.is_Rational]
        below = (mark for mark in marks if self.decide(variable >= mark))
        above = (mark for mark in marks if self.decide(variable <= mark))
        return max(below, default=-sympy.oo), min(above, default=sympy.oo)


@lru_cache(maxsize=8192)
def _decide(assumptions: Assumptions, condition: sympy.Basic) -> bool | None:
    if condition in sympy.And.make_args(assumptions.condition):
        return True
    verdict = assumptions._decide_in_one_variable(condition)
    if verdict is not None:
        return verdict
    condition = _split_moduli(condition)
    if condition.is_Relational:
        if len(condition.free_symbols) == 1 and condition.lhs.is_Symbol and condition.rhs.is_number:
            return None
        signs = assumptions.signs(condition.lhs - condition.rhs)
        allowed = _SIGNS_ALLOWED[condition.rel_op]
        return True if signs <= allowed else None if signs & allowed else False
    verdicts = [assumptions.decide(part) for part in condition.args]
    logic = sympy.core.logic
    if isinstance(condition, sympy.Not):
        return logic.fuzzy_not(verdicts[0])  # type: ignore[no-any-return]
    combine = {sympy.And: logic.fuzzy_and, sympy.Or: logic.fuzzy_or}.get(condition.func)
    return combine(verdicts) if combine else None


def _split_moduli(condition: sympy.Basic) -> sympy.Basic:
    """Write |u| < c as -c < u < c, and |u| > c likewise, for real u."""

    def split(relation: sympy.Basic) -> sympy.Basic:
        if isinstance(relation.rhs, sympy.Abs):
            relation = relation.reversed
        if not isinstance(relation.lhs, sympy.Abs) or relation.rel_op in ("==", "!="):
            return relation
        (inside,) = relation.lhs.args
        if inside.has(sympy.I) or not inside.is_rational_function():
            return relation
        join = sympy.And if relation.rel_op in ("<", "<=") else sympy.Or
        return join(relation.func(inside, relation.rhs), relation.func(-inside, relation.rhs))

    return condition.replace(lambda part: part.is_Relational, split)


def _evident_signs(value: sympy.Expr) -> Signs:
    if not value.is_extended_real:
        return ANY_SIGN
    excluded = {-1: value.is_nonnegative, 0: value.is_nonzero, 1: value.is_nonpositive}
    return frozenset(sign for sign, is_excluded in excluded.items() if not is_excluded)
