"""From an equation to its orders, such as SARIMA(0,1,1)(0,1,1)_12, and back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr, Poly

from refts.messages import InputError, Message
from refts.notation.tree import Add, Multiply, Name, Node, Number, Order, Relation
from refts.symbolic.arma.process import Process
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain, to_tree
from refts.symbolic.lag.circle import count_roots
from refts.symbolic.lag.forms import nonzero, written
from refts.symbolic.lag.operators import MAX_DEGREE
from refts.symbolic.lag.polynomials import (
    degree,
    difference,
    factors,
    is_numeric,
    seasonal_factor,
    spread,
    weights,
    without_factor,
)
from refts.symbolic.symbols import B, series, subscripted, t

# X_t = Z_t + θ Z_{t-3} is first of all an MA(3), but from a quarterly lag on it is seasonal.
_SHORTEST_USUAL_PERIOD = 4


@dataclass(frozen=True)
class _Factoring:
    """φ(B) Φ(B^s) (1 - B)^d (1 - B^s)^D X_t = θ(B) Θ(B^s) Z_t."""

    ar: Poly
    differences: int
    ma: Poly
    seasonal_ar: Poly
    seasonal_differences: int
    seasonal_ma: Poly
    period: int

    @property
    def orders(self) -> tuple[int, ...]:
        return (degree(self.ar), self.differences, degree(self.ma))

    @property
    def seasonal_orders(self) -> tuple[int, ...]:
        return (degree(self.seasonal_ar), self.seasonal_differences, degree(self.seasonal_ma))

    @property
    def has_unit_root(self) -> bool:
        """Tell whether the differences leave an AR root on the unit circle."""
        parts = [self.ar, self.seasonal_ar]
        parts = [f for p in parts for f, _ in (((p, 1),) if is_numeric(p) else factors(p))]
        return any(is_numeric(part) and count_roots(part).on for part in parts)

    @property
    def names(self) -> Iterator[Order]:
        """The equal ways to name these orders, shortest first."""
        (p, d, q), period = map(_number, self.orders), _number(self.period)
        if self.period > 1:
            yield Order("SARIMA", (p, d, q), tuple(map(_number, self.seasonal_orders)), period)
            return
        if self.differences == 0:
            if degree(self.ma) == 0 and degree(self.ar) > 0:
                yield Order("AR", (p,))
            if degree(self.ar) == 0 and degree(self.ma) > 0:
                yield Order("MA", (q,))
            yield Order("ARMA", (p, q))
            if not any(self.orders):
                yield from (Order("AR", (p,)), Order("MA", (q,)))
        yield Order("ARIMA", (p, d, q))

    @property
    def operators(self) -> tuple[tuple[Expr, ...], ...]:
        left = (
            written(self.ar, B),
            written(self.seasonal_ar, B**self.period),
            (1 - B) ** self.differences,
            (1 - B**self.period) ** self.seasonal_differences,
        )
        right = (written(self.ma, B), written(self.seasonal_ma, B**self.period))
        return left, right


def _number(count: int) -> Node:
    return Number(str(count))


def _factoring(ar: Poly, ma: Poly, period: int) -> _Factoring:
    ar, yearly = without_factor(ar, difference(ar, period)) if period > 1 else (ar, 0)
    ar, differences = without_factor(ar, difference(ar))
    slow_ar, slow_ma = (
        seasonal_factor(p, period) if 1 < period <= degree(p) else p.one for p in (ar, ma)
    )
    ar, ma = ar.quo(spread(slow_ar, period)), ma.quo(spread(slow_ma, period))
    return _Factoring(ar, differences, ma, slow_ar, yearly, slow_ma, period)


def order(process: Process) -> Derivation:
    """The orders of the minimal equation. A trend of degree d takes d more differences."""
    equation = process.equation
    trend = int(sympy.degree(equation.constant, t)) if equation.constant.has(t) else 0
    ar, ma = (p * difference(p) ** trend for p in (equation.ar, equation.ma))
    # The period is a lag of the equation.
    lags = {lag for p in (ar, ma) for lag, a in enumerate(weights(p)) if lag > 1 and a != 0}
    found = [_factoring(ar, ma, period) for period in (1, *sorted(lags))]
    found = [f for f in found if f.period == 1 or any(f.seasonal_orders)]
    found = [f for f in found if not f.has_unit_root] or found[:1]
    found.sort(
        key=lambda f: (1 < f.period < _SHORTEST_USUAL_PERIOD, sum(f.orders + f.seasonal_orders))
    )
    value, *also = (name for factoring in found for name in factoring.names)

    def steps() -> Iterator[Step]:
        yield from process.opening
        if trend:
            yield Step(
                Message(
                    "Each difference lowers the degree of the trend by one, and gives the MA "
                    "polynomial a root at 1."
                )
            )
        sides = zip(found[0].operators, (equation.series, equation.noise), strict=True)
        yield Step(
            Message("Set apart the differences and the seasonal factors, and count the degrees."),
            (chain(*(_applied(operators, letter) for operators, letter in sides)),),
        )

    leading = process.unsettled(*(nonzero(weights(p)[-1]) for p in (ar, ma)))
    return Derivation(value, Deferred(steps), leading, tuple(also))


def _applied(operators: Sequence[Expr], letter: str) -> Node:
    shown = [to_tree(operator) for operator in operators if operator != 1]
    operand = to_tree(series(letter)[t])
    return Multiply((*shown, operand)) if shown else operand


def equation_of(family: str, counts: Sequence[Expr], has_constant: bool = False) -> Node:
    """Return the equation of a model named by its orders, then its seasonal orders and period."""
    if not all(count.is_Integer and 0 <= count <= MAX_DEGREE for count in counts):
        raise InputError(
            Message(
                "Orders are whole numbers from 0 to {limit}, as in ARMA(2,1).", limit=MAX_DEGREE
            )
        )
    given = list(map(int, counts))
    spread_out = {"AR": [*given, 0, 0], "MA": [0, 0, *given], "ARMA": [given[0], 0, *given[1:]]}
    p, d, q, *seasonal = spread_out.get(family, given)
    if len(seasonal) not in (0, 4) or seasonal[3:] in ([0], [1]):
        raise InputError(
            Message("A seasonal model needs a period of 2 or more, as in SARIMA(0,1,1)(0,1,1)[12].")
        )
    slow_p, slow_d, slow_q, period = seasonal or (0, 0, 0, 1)

    def operator(letter: str, sign: int, count: int, step: int) -> Expr:
        return 1 + sympy.Add(
            *(sign * subscripted(letter, n) * B ** (n * step) for n in range(1, count + 1))
        )

    left = (
        operator("phi", -1, p, 1),
        operator("Phi", -1, slow_p, period),
        (1 - B) ** d,
        (1 - B**period) ** slow_d,
    )
    right = (operator("theta", 1, q, 1), operator("Theta", 1, slow_q, period))
    shock = _applied(right, "Z")
    return Relation(
        (_applied(left, "X"), Add((Name("c"), shock)) if has_constant else shock), ("=",)
    )
