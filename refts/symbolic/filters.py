"""Linear expressions in random series, as functions of the lag operator B.

X_{t-k} is B^k X_t, so every linear expression is Σ_s F_s(B) s_t + d(t). Two of them are the same
exactly when their F_s and d are.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count

import sympy

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import TIMES, B, Filtered, t


@dataclass(frozen=True)
class LinearForm:
    """Σ_s weights[s](B) s_t + deterministic. Its sums have these values where `valid_if` holds."""

    weights: Mapping[sympy.IndexedBase, sympy.Expr] = field(default_factory=dict)
    deterministic: sympy.Expr = sympy.S.Zero
    valid_if: sympy.Basic = sympy.true

    def __add__(self, other: "LinearForm") -> "LinearForm":
        weights = dict(self.weights)
        for source, weight in other.weights.items():
            weights[source] = weights.get(source, 0) + weight
        return LinearForm(
            weights, self.deterministic + other.deterministic, self.valid_if & other.valid_if
        )

    def filtered(self, operator: sympy.Expr, time: sympy.Symbol) -> "LinearForm":
        """Apply a function of B, or a constant."""
        weights = {source: operator * weight for source, weight in self.weights.items()}
        return LinearForm(
            weights, apply_operator(operator, self.deterministic, time), self.valid_if
        )


def time_of(expression: sympy.Basic) -> sympy.Symbol:
    """Return the letter (t, T or n) that the expression's series are indexed by."""
    used = set().union(*(part.indices[0].free_symbols for part in expression.atoms(sympy.Indexed)))
    letters = sorted((used or expression.free_symbols) & TIMES, key=lambda s: "tTn".index(s.name))
    return letters[0] if letters else t


def linear_form(expression: sympy.Expr, time: sympy.Symbol) -> LinearForm:
    """Return the filters that an expression applies, with constant coefficients, at `time`.

    A shift may be symbolic: X_{t+h} has the weight B^(-h).
    """
    if not expression.has(sympy.Indexed, Filtered):
        return LinearForm({}, expression)
    if isinstance(expression, sympy.Indexed) and len(expression.indices) == 1:
        lag = sympy.expand(time - expression.indices[0])
        if not lag.has(time):
            return LinearForm({expression.base: B**lag})
    if isinstance(expression, Filtered):
        operator, operand = expression.args
        return linear_form(operand, time).filtered(operator, time)
    if expression.is_Add:
        return sum((linear_form(term, time) for term in expression.args), LinearForm())
    if expression.is_Mul:
        coefficient, random = expression.as_independent(sympy.Indexed, Filtered, as_Add=False)
        if not random.is_Mul and not coefficient.has(time):
            return linear_form(random, time).filtered(coefficient, time)
    if isinstance(expression, sympy.Sum):
        return _summed_form(expression, time)
    raise _not_a_filter(expression)


def _summed_form(total: sympy.Sum, time: sympy.Symbol) -> LinearForm:
    *inner, (index, lower, upper) = total.limits
    form = linear_form(sympy.Sum(total.function, *inner) if inner else total.function, time)
    if lower.has(time) or upper.has(time) or form.valid_if.has(index):
        raise _not_a_filter(total)
    values, conditions = [], [form.valid_if]
    for term in (*form.weights.values(), form.deterministic):
        closed = closed_sum(term, index, lower, upper)
        if closed is None:
            raise _not_a_filter(total)
        values.append(closed.value)
        # B has modulus 1 on a stationary series, and as an indeterminate it differs from 1.
        conditions += [abs(ratio.subs(B, 1)) < 1 for ratio in closed.ratios]
        conditions += [part for part in sympy.And.make_args(closed.valid_if) if not part.has(B)]
    return LinearForm(
        dict(zip(form.weights, values, strict=False)), values[-1], sympy.And(*conditions)
    )


def _not_a_filter(expression: sympy.Expr) -> UndecidedError:
    return UndecidedError(
        Message(
            "{formula} is not a linear filter with constant coefficients that refts can sum. "
            "Write terms such as $a X_{t-1}$.",
            formula=expression,
        )
    )


def apply_operator(operator: sympy.Expr, function: sympy.Expr, time: sympy.Symbol) -> sympy.Expr:
    """Return F(B) f(t), where B f(t) = f(t - 1).

    Unless F is a sum of powers, f must be a polynomial, and F(B) = Σ F^(k)(1) (B - 1)^k / k! ends.
    """
    if function == 0 or not operator.has(B):
        return operator * function
    shifts = _shifts(operator)
    if all(shifts):
        return sympy.Add(
            *(weight * function.subs(time, time - lag) for weight, lag in filter(None, shifts))
        )
    if not function.is_polynomial(time):
        raise _not_a_filter(Filtered(operator, function))
    above, below = map(_around_one, operator.as_numer_denom())
    # A mean of n values, (1 - B^n)/(n (1 - B)), is 0/0 at 1.
    while (first := next(below)) == 0:
        if next(above) != 0:
            raise _not_a_filter(Filtered(operator, function))
    result = sympy.S.Zero
    divisor: list[sympy.Expr] = []
    quotient: list[sympy.Expr] = []
    while function != 0:
        known = sum(d * q for d, q in zip(divisor, reversed(quotient), strict=True))
        quotient.append(sympy.cancel((next(above) - known) / first))
        divisor.append(next(below))
        result += quotient[-1] * function
        function = sympy.expand(function.subs(time, time - 1) - function)
    return result


def _around_one(operator: sympy.Expr) -> Iterator[sympy.Expr]:
    """Yield the coefficients of 1, B - 1, (B - 1)², ..."""
    for order in count(1):
        yield sympy.expand(operator.subs(B, 1))
        operator = operator.diff(B) / order


def is_sum_of_shifts(operator: sympy.Expr) -> bool:
    """Tell whether an operator is a finite sum of terms c B^k, where k may be a letter."""
    return all(_shifts(operator))


def _shifts(operator: sympy.Expr) -> list[tuple[sympy.Expr, sympy.Expr] | None]:
    return [_as_shift(term) for term in sympy.Add.make_args(sympy.expand(operator))]


def _as_shift(term: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
    """Return (c, k) if the term is c B^k."""
    weight, power = term.as_independent(B, as_Add=False)
    base, lag = sympy.powsimp(power).as_base_exp()
    if power == 1:
        return weight, sympy.S.Zero
    return (weight, lag) if base == B else None


def write_out_operators(expression: sympy.Basic) -> sympy.Basic:
    """Replace each polynomial in B by the shifts that it makes: (1 - B) X_t is X_t - X_{t-1}."""
    return expression.replace(
        Filtered, lambda operator, operand: apply_operator(operator, operand, time_of(operand))
    )
