"""Models of general order, such as MA(q). A moving average is derived for all orders at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import sympy
from sympy import Expr

from refts.messages import Message
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.arma.base import MOMENTS
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.elimination import residual
from refts.symbolic.arma.lags import distance, whole
from refts.symbolic.arma.model import QUANTITIES
from refts.symbolic.arma.moments import gamma
from refts.symbolic.derivation import Derivation, Step, UndecidedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.explicit.bilinear import BilinearModel
from refts.symbolic.explicit.sources import Moments, Stationary, summed
from refts.symbolic.explicit.terms import taken_apart
from refts.symbolic.lag.recurrences import Formula, cases
from refts.symbolic.symbols import h, series, subscripted, symbol, t

_J = sympy.Dummy("j", integer=True)
_K = sympy.Dummy("k", integer=True)


@dataclass(frozen=True)
class MovingAverage:
    """X_t = mean + head Z_{t-first+1} + Σ weight(j) Z_{t-j}, for j from `first` to `last`."""

    mean: Expr
    head: Expr
    weight: Expr
    first: Expr
    last: Expr
    variance: Expr

    def at(self, lag: Expr) -> Expr:
        return self.weight.subs(_J, lag)

    @property
    def reach(self) -> Expr:
        """The largest lag between two of its terms."""
        return self.last - self.first + int(self.head != 0)


def moving_average(definition: Definition) -> MovingAverage | None:
    """Return the model as one sum over the lags of its noise, if it is that."""
    named, letter = definition.statements.named, definition.subject
    if len(definition.inputs) != 1 or definition.statements.stationary:
        return None
    noise_mean, variance = definition.noise_moments(definition.inputs[0])
    if noise_mean != 0 or variance.has(t):
        return None
    if named is not None:
        if named.family != "MA" or not isinstance(named.orders[0], tree.Name):
            return None
        one, last = sympy.S.One, symbol(named.orders[0].word)
        mean = (
            definition.given.get("c", symbol("c"))
            if definition.statements.has_constant
            else sympy.S.Zero
        )
        return MovingAverage(mean, one, subscripted("theta", _J), one, last, variance)
    if len(definition.equations) != 1:
        return None
    right = series(letter)[t] - residual(definition, definition.defined[letter])
    try:
        mean, terms = taken_apart(right)
    except UndecidedError:
        return None
    runs, singles = [x for x in terms if x.span], [x for x in terms if not x.span]
    if (
        right.has(series(letter))
        or len(runs) != 1
        or len(singles) > 1
        or any(x.lags for x in terms)
    ):
        return None
    last, first = (sympy.expand(t - end) for end in runs[0].span or ())
    weight = runs[0].weight.subs(runs[0].time, t - _J)
    head = singles[0].weight if singles else sympy.S.Zero
    if sympy.Tuple(mean, head, weight, first, last).has(t) or any(
        t - x.time != first - 1 for x in singles
    ):
        return None
    return MovingAverage(mean, head, weight, first, last, variance)


def _acvf(model: "GeneralModel", lag: Expr) -> Derivation:
    """γ(h) = σ² Σ_k θ_k θ_{k+h}, over the k for which both weights exist."""
    average, decide = model.average, model.assumptions.decide
    n = distance(lag, decide)

    def shared(gap: Expr, lone: Expr) -> Formula:
        last = average.last if average.last.is_infinite else average.last - gap
        found = summed(average.at(_K) * average.at(_K + gap), _K, average.first, last)
        needed = [
            c for c in sympy.And.make_args(found.valid_if) if not isinstance(c, sympy.GreaterThan)
        ]
        return Formula(average.variance * (lone + found.value), sympy.And(*needed))

    within = sympy.true if average.reach.is_infinite else n <= average.reach
    lagged = partial(shared, n, average.head * average.at(average.first - 1 + n))
    if average.head == 0:
        branches = [(within, lagged)]
    else:
        at_zero = partial(shared, sympy.S.Zero, average.head**2)
        branches = [(sympy.Eq(n, 0), at_zero), ((n >= 1) & within, lagged)]
    found = cases([*branches, (~within, lambda: Formula(sympy.S.Zero))], decide)
    noise, ends = (
        series(model.definition.inputs[0]),
        (average.first - int(average.head != 0), average.last),
    )
    pairs = sympy.Function("Cov")(noise[t + h - _J], noise[t - _K])
    steps = (
        Step(
            Message("Expand the covariance of the two sums, where $c_j$ is the weight at lag $j$."),
            (
                chain(
                    gamma(h),
                    sympy.Sum(
                        subscripted("c", _J) * subscripted("c", _K) * pairs,
                        (_K, *ends),
                        (_J, *ends),
                    ),
                ),
            ),
        ),
        Step(
            Message(
                "The noise is white, so only the pairs with $j = k + h$ count. There are none "
                "when the lag exceeds the length of the sum."
            )
        ),
    )
    return Derivation(found.value, steps, found.valid_if)


def _acf(model: "GeneralModel", lag: Expr) -> Derivation:
    found, variance = _acvf(model, lag), _acvf(model, sympy.S.Zero)
    last = Step(Message("Divide each autocovariance by the variance."), (variance.value,))
    value = sympy.piecewise_fold(found.expression / variance.expression)
    return Derivation(value, (*found.steps, last), found.valid_if & variance.valid_if)


def _psi(model: "GeneralModel", lag: Expr) -> Derivation:
    average = model.average
    inside = sympy.And(
        *(
            c
            for c, end in (
                (whole(lag) >= average.first, average.first),
                (lag <= average.last, average.last),
            )
            if not end.is_infinite
        )
    )
    first = sympy.Eq(lag, average.first - 1)
    branches = [
        (first, lambda: Formula(average.head)),
        (inside, lambda: Formula(average.at(lag))),
        (~inside & ~first, lambda: Formula(sympy.S.Zero)),
    ]
    value = cases(branches, model.assumptions.decide).value
    return Derivation(value, (Step(Message("Read the weights off the polynomial.")),))


def _mean(model: "GeneralModel", _time: Expr = t) -> Derivation:
    says = Message("The expectation is linear: replace each random value by its mean.")
    return Derivation(model.average.mean, (Step(says),))


def _stationary(model: "GeneralModel") -> Derivation:
    found, variance = _acvf(model, h), _acvf(model, sympy.S.Zero)
    says = Message(
        "A process is stationary when neither its mean nor its covariance at each lag "
        "depends on $t$."
    )
    finite = sympy.true
    if model.average.reach.is_infinite:
        finite = (
            sympy.Lt(variance.value, sympy.oo, evaluate=False)
            if variance.expression.has(sympy.Sum)
            else variance.valid_if
        )
    return Derivation(sympy.true, (Step(says), *found.steps), finite)


def _causal(model: "GeneralModel") -> Derivation:
    average = model.average
    if not model.assumptions.decide(average.first - int(average.head != 0) >= 0):
        raise model.needs_orders()
    says = Message("A causal series involves no later value of the noise.")
    return Derivation(sympy.true, (Step(says),), _stationary(model).valid_if)


def _order(model: "GeneralModel") -> Derivation:
    named = model.definition.statements.named
    if named is None and model.average.reach.is_infinite:
        raise model.needs_orders()
    value = named or tree.Order("MA", (to_tree(model.average.reach),))
    return Derivation(
        value, (Step(Message("Count the lags between the first term and the last.")),)
    )


def _refused(model: "GeneralModel", *_arguments: Expr) -> Derivation:
    raise model.needs_orders()


_DERIVED: dict[str, Any] = {
    "acvf": _acvf,
    "acf": _acf,
    "psi": _psi,
    "mean": _mean,
    "stationary": _stationary,
    "causal": _causal,
    "order": _order,
}


class GeneralModel(BilinearModel):
    """A model whose `orders` are letters. `at` gives them values."""

    quantities = tuple(
        q if q in MOMENTS else replace(q, derive=_DERIVED.get(q.name, _refused)) for q in QUANTITIES
    )

    def __init__(self, definition: Definition, average: MovingAverage | None) -> None:
        super().__init__(definition)
        self.orders, self._average, self.formulas = definition.orders, average, {}
        self.assume([read(f"{letter} in N") for letter in sorted(self.orders)])

    def at(self, **orders: int) -> Any:
        """Return the model of these orders, under the same assumptions."""
        return self.assuming([f"{letter} = {count}" for letter, count in orders.items()])

    @property
    def overview(self) -> tuple[str, ...]:
        return ("order", "stationary", "causal", "mean", "acvf(h)")

    @property
    def average(self) -> MovingAverage:
        if self._average is None:
            raise self.needs_orders()
        return self._average

    def moments(self, *values: Expr) -> Moments:
        if any(
            x.base.name != self.definition.subject
            for x in sympy.Tuple(*values).atoms(sympy.Indexed)
        ):
            raise self.needs_orders()
        source = Stationary(self.average.mean, lambda lag: _acvf(self, lag).value)
        needed = _acvf(self, sympy.S.Zero).valid_if
        return Moments({self.definition.subject: source}, self.assumptions.decide, [needed])

    def needs_orders(self) -> UndecidedError:
        """Return the error for what cannot be derived for all orders at once."""
        if not self.orders:
            return UndecidedError(
                Message("refts cannot derive this for weights that are not given.")
            )
        return UndecidedError(
            Message(
                "refts derives this at given orders only. Give them, with an assumption such as "
                "{example}.",
                example=chain(symbol(min(self.orders)), 2),
            )
        )

    def assume(self, statements: Sequence[str | tree.Node]) -> None:
        """An assumption such as `causal` waits until the orders are known."""
        for statement in statements:
            node = read(statement, self.vocabulary) if isinstance(statement, str) else statement
            try:
                super().assume([node])
            except UndecidedError:
                self.assumptions = self.assumptions.given(sympy.true, [node])
