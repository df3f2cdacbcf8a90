"""A set of values of the variables, described by the signs of some expressions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, reduce

import sympy
from sympy import Expr

from refts.symbolic.assumptions import Assumptions
from refts.symbolic.signs import ANY_SIGN, Signs, product_signs
from refts.symbolic.symbols import B
from refts.verify.proof.elimination import Bound, Inequality, bounds, inequality

NEGATIVE, ZERO, POSITIVE = (frozenset({sign}) for sign in (-1, 0, 1))
SIGNS_OF: Mapping[str, Signs] = {
    "==": ZERO,
    "!=": NEGATIVE | POSITIVE,
    "<": NEGATIVE,
    "<=": NEGATIVE | ZERO,
    ">": POSITIVE,
    ">=": POSITIVE | ZERO,
}
Factors = tuple[Expr, tuple[tuple[Expr, int], ...]]
_OPERATOR_OF = {signs: operator for operator, signs in SIGNS_OF.items()}


class Beyond(Exception):
    """The argument cannot go on. This says nothing of whether the claim is true."""


@dataclass
class Question(Exception):
    """The argument needs to know in which of the `groups` the sign of `factor` lies."""

    factor: Expr
    groups: tuple[Signs, ...]


@dataclass
class Remainder(Exception):
    """The argument needs to know the remainder of an integer by `period`."""

    variable: sympy.Symbol
    period: int


@dataclass(frozen=True)
class Region:
    """Where each expression of `facts` has one of its signs, after the changes in `solved`."""

    facts: tuple[tuple[Expr, Signs], ...] = ()
    solved: tuple[tuple[Expr, Expr], ...] = ()
    _signs: dict[Expr, Signs] = field(default_factory=dict, init=False, compare=False, repr=False)

    @cached_property
    def condition(self) -> sympy.Basic:
        return sympy.And(*(sympy.Rel(u, 0, _OPERATOR_OF[signs]) for u, signs in self.facts))

    def where(self, expression: Expr, signs: Signs) -> "Region":
        """Return the part of the region where the expression has one of these signs."""
        return replace(self, facts=(*self.facts, (expression, signs)))

    def changed(self, variable: Expr, value: Expr) -> "Region | None":
        """Replace a variable. Return None if that leaves the region empty."""
        region = Region((), (*self.solved, (variable, value)))
        for fact, signs in (*self.facts, (variable, _evident_signs(variable))):
            fact = sympy.expand(fact.xreplace({variable: value}), power_exp=False)
            possible = region.signs(fact) if region.is_real(fact) else ANY_SIGN
            if not possible & signs:
                return None
            if not possible <= signs:
                region = region.where(fact, signs)
        return region

    def inside(self, expression: sympy.Basic) -> sympy.Basic:
        """Make in an expression the changes of variable that led to this region."""
        for variable, value in self.solved:
            expression = expression.xreplace({variable: value})
        return expression

    def bounds(self, expression: Expr) -> tuple[Bound | None, Bound | None] | None:
        """Return bounds on an expression, or None if the region is found to be empty."""
        unknowns = [x for x, _ in inequality(expression).terms]
        return bounds(expression, self._inequalities.union(*map(self._limits, unknowns)))

    def ask(self, expression: Expr, wanted: Signs) -> bool:
        """Tell whether the sign is among those wanted, or raise the question that comes first."""
        if not self.is_real(expression):
            raise Beyond
        possible = self.signs(expression)
        if possible <= wanted or not possible & wanted:
            return possible <= wanted
        constant, parts = self._real_factors(expression)
        open_parts = [(u, n) for u, n in parts if len(self._power_signs(u, n)) > 1]
        if not open_parts:
            raise Beyond
        factor, power = open_parts[0]
        others = (self._power_signs(u, n) for u, n in parts if u != factor)
        rest = reduce(product_signs, others, _evident_signs(constant))
        groups: dict[object, Signs] = {}
        for sign in sorted(self._factor_signs(factor)):
            signs = product_signs(rest, frozenset({sign ** abs(power)}))
            outcome = True if signs <= wanted else str(sign) if signs & wanted else False
            groups[outcome] = groups.get(outcome, frozenset()) | {sign}
        if len(groups) == 1 or (factor.is_integer and SIGNS_OF["!="] in groups.values()):
            groups = {sign: frozenset({sign}) for sign in sorted(self._factor_signs(factor))}
        raise Question(factor, tuple(groups.values()))

    def signs(self, expression: Expr) -> Signs:
        """Return signs among which that of a real expression lies, wherever it is defined."""
        constant, parts = self._real_factors(expression)
        signs = (self._power_signs(factor, power) for factor, power in parts)
        return reduce(product_signs, signs, _evident_signs(constant))

    def is_real(self, expression: Expr) -> bool:
        """Tell whether the expression is certainly real wherever it is defined."""
        if expression.has(B, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.Sum, sympy.Product):
            return False
        if expression.is_real:
            return True
        if not expression.args or not all(map(self.is_real, expression.args)):
            return False
        if expression.is_Pow:
            return bool(expression.exp.is_integer) or -1 not in self.signs(expression.base)
        if isinstance(expression, sympy.log):
            return -1 not in self.signs(expression.args[0])
        return isinstance(expression, sympy.Add | sympy.Mul | sympy.cos | sympy.sin | sympy.exp)

    def _real_factors(self, expression: Expr) -> Factors:
        constant, parts = factors(expression)
        if all(self.is_real(factor) for factor, _ in parts):
            return constant, parts
        return sympy.S.One, ((expression, 1),)

    def _power_signs(self, factor: Expr, power: int) -> Signs:
        signs = self._factor_signs(factor)
        return frozenset(sign ** abs(power) for sign in signs if sign or power > 0) or ANY_SIGN

    def _factor_signs(self, factor: Expr) -> Signs:
        if factor not in self._signs:
            signs = _evident_signs(factor) & _signs_between(self.bounds(factor))
            for fact, stated in self.facts:
                if fact == factor:
                    signs &= stated
            if len(signs) > 1 and factor.is_Pow:
                signs &= self._signs_of_a_power(factor)
            elif len(signs) > 1 and not _is_linear(factor):
                signs &= self._real_assumptions.signs(factor)
            self._signs[factor] = signs
        return self._signs[factor]

    def _signs_of_a_power(self, power: sympy.Pow) -> Signs:
        base = self.signs(power.base) if self.is_real(power.base) else ANY_SIGN
        if -1 not in base:
            return base | POSITIVE
        return ANY_SIGN if 0 in base else SIGNS_OF["!="]

    @cached_property
    def _real_assumptions(self) -> Assumptions:
        polynomial = (part for part in self.facts if part[0].is_polynomial() is True)
        return Assumptions(Region(tuple(polynomial)).condition)

    @cached_property
    def _inequalities(self) -> frozenset[Inequality]:
        rows = set()
        for fact, signs in self.facts:
            rows |= set(_as_inequalities(fact, signs))
            for unknown, _ in inequality(fact).terms:
                rows |= set(_as_inequalities(unknown, _evident_signs(unknown)))
        return frozenset(rows)

    def _limits(self, unknown: Expr) -> Iterator[Inequality]:
        """Yield what is known of one unknown: |r^h| < 1 when |r| < 1 and h > 0, for instance."""
        yield from _as_inequalities(unknown, _evident_signs(unknown))
        if isinstance(unknown, sympy.cos | sympy.sin) and unknown.is_real:
            yield from (inequality(1 - unknown), inequality(1 + unknown))
        if unknown.is_Pow and not unknown.exp.is_Rational and self.is_real(unknown):
            yield from _as_inequalities(unknown, self._signs_of_a_power(unknown))
            exponent = self.signs(unknown.exp)
            if -1 not in exponent and self.signs(1 - unknown.base**2) == POSITIVE:
                yield inequality(1 + unknown, strict=True)
                yield inequality(1 - unknown, strict=0 not in exponent)


@lru_cache(maxsize=16384)
def factors(expression: Expr) -> Factors:
    """Return a number and whole powers of factors, whose product is the expression."""
    if expression.is_number:
        return expression, ()
    if _is_linear(expression):
        content, primitive = expression.as_content_primitive()
        if primitive.could_extract_minus_sign():
            content, primitive = -content, -primitive
        return content, ((primitive, 1),)
    constant, parts = sympy.S.One, []
    for part in sympy.Mul.make_args(sympy.factor(expression)):
        base, power = part.args if part.is_Pow and part.exp.is_Integer else (part, 1)
        if base.is_number or _is_linear(base):
            content, inner = factors(base)
            constant *= content**power
            parts += [(factor, int(power)) for factor, _ in inner]
        else:
            parts.append((base, int(power)))
    return constant, tuple(parts)


def _is_linear(expression: Expr) -> bool:
    terms = (term.as_coeff_Mul()[1] for term in sympy.Add.make_args(expression))
    return all(term.is_Symbol or term == 1 for term in terms)


def _as_inequalities(expression: Expr, signs: Signs) -> Iterator[Inequality]:
    for sign in (1, -1):
        if -sign not in signs:
            yield inequality(sign * expression, strict=0 not in signs)


def _evident_signs(value: Expr) -> Signs:
    excluded = {-1: value.is_nonnegative, 0: value.is_nonzero, 1: value.is_nonpositive}
    return frozenset(sign for sign, is_excluded in excluded.items() if not is_excluded)


def _signs_between(limits: tuple[Bound | None, Bound | None] | None) -> Signs:
    if limits is None:
        return frozenset()
    signs = set(ANY_SIGN)
    for side, bound in zip((1, -1), limits, strict=True):
        if bound is not None and side * bound.value >= 0:
            signs -= {-side, 0} if bound.value or bound.strict else {-side}
    return frozenset(signs)
