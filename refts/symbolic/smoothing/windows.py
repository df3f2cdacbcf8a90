"""A linear expression as weighted stretches of white noise, whose covariances are plain sums."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy
from sympy import Expr, Indexed, Sum

from refts.symbolic.lag.recurrences import Formula, cases
from refts.symbolic.lag.sides import Decide
from refts.symbolic.smoothing.atoms import LAG, time
from refts.symbolic.smoothing.sums import not_linear, outermost
from refts.symbolic.summation import closed_sum


@dataclass(frozen=True)
class Window:
    """Σ weight(j) ε_{last-j} for 0 <= j < length, where the weight is an expression in `LAG`."""

    last: Expr
    weight: Expr = sympy.S.One
    length: Expr = sympy.S.One

    def weight_at(self, lag: Expr) -> Expr:
        return self.weight.xreplace({LAG: lag})

    def total(self, term: Expr) -> Formula:
        """Return Σ weight(j) term(j) over the window."""
        return _summed(self.weight * term, self.length)


def linear_parts(expression: Expr) -> tuple[dict[Expr, Expr], Expr]:
    """Return the coefficient of each series, state or sum of them, and what is not random."""
    if not expression.has(Indexed):
        return {}, expression
    if isinstance(expression, Indexed | Sum):
        return {expression: sympy.S.One}, sympy.S.Zero
    if expression.is_Add:
        parts: dict[Expr, Expr] = {}
        rest = sympy.S.Zero
        for inner, constant in map(linear_parts, expression.args):
            parts |= {source: parts.get(source, 0) + value for source, value in inner.items()}
            rest += constant
        return parts, rest
    scale, random = expression.as_independent(Indexed, as_Add=False)
    if not expression.is_Mul or random.is_Mul:
        raise not_linear(expression)
    parts, rest = linear_parts(random)
    return {source: scale * value for source, value in parts.items()}, scale * rest


def window_of_sum(total: Sum) -> tuple[Indexed, Window]:
    """Return the latest term of Σ c(j) X_{t-j}, and the window of the sum."""
    body, index, lower, upper = outermost(total)
    parts, rest = linear_parts(body)
    (atom, weight), *others = parts.items()
    if others or rest != 0 or not isinstance(atom, Indexed) or time(atom).diff(index) != -1:
        raise not_linear(total)
    if lower.is_infinite:
        raise not_linear(total)
    latest, weight = atom.xreplace({index: lower}), weight.xreplace({index: lower + LAG})
    return latest, Window(time(latest), weight, upper - lower + 1)


def covariance(first: Window, second: Window, decide: Decide) -> Formula:
    """Return the covariance in units of σ²: the products of the weights of the same ε, added."""
    gap = sympy.expand(first.last - second.last)

    def overlap(late: Window, early: Window, gap: Expr) -> Formula:
        left = sympy.expand(late.length - gap) if late.length != sympy.oo else sympy.oo
        term = late.weight_at(LAG + gap) * early.weight
        if left == early.length or left == sympy.oo:
            return _summed(term, early.length)
        shorter = early.length == sympy.oo or (
            early.length != 1 and sympy.expand(left - early.length) < 0
        )
        return _either(
            left <= 0,
            lambda: Formula(sympy.S.Zero),
            lambda: _either(
                shorter, lambda: _summed(term, left), lambda: _summed(term, early.length), decide
            ),
            decide,
        )

    if first.length == second.length == 1:
        product = Formula(first.weight_at(sympy.S.Zero) * second.weight_at(sympy.S.Zero))
        return _either(sympy.Eq(gap, 0), lambda: product, lambda: Formula(sympy.S.Zero), decide)
    return _either(
        gap >= 0, lambda: overlap(first, second, gap), lambda: overlap(second, first, -gap), decide
    )


def _either(
    condition: sympy.Basic,
    then: Callable[[], Formula],
    otherwise: Callable[[], Formula],
    decide: Decide,
) -> Formula:
    condition = sympy.S(condition)
    return cases([(condition, then), (~condition, otherwise)], decide)


def _summed(term: Expr, count: Expr) -> Formula:
    if count == 1:
        return Formula(term.xreplace({LAG: 0}))
    closed = closed_sum(term, LAG, sympy.S.Zero, count - 1)
    if closed is None:
        raise not_linear(Sum(term, (LAG, 0, count - 1)))
    return Formula(closed.value, sympy.And(closed.valid_if, *(abs(r) < 1 for r in closed.ratios)))
