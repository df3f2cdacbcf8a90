"""A process given by a formula in t: a trend plus noise, a cumulative sum, cases, or laws."""

import copy
from dataclasses import replace
from functools import partial

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.arma.base import MOMENTS
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.elimination import arma_parts, residual
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.lags import whole
from refts.symbolic.arma.process import unsettled
from refts.symbolic.arma.trends import changes_with_time, without_time
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.explicit.bilinear import BilinearModel, applied
from refts.symbolic.explicit.borrowed import BORROWED
from refts.symbolic.explicit.sources import Moments, Noise, Source, Stationary
from refts.symbolic.explicit.terms import completed, taken_apart
from refts.symbolic.filters import write_out_operators
from refts.symbolic.lag.folding import folded
from refts.symbolic.lag.forms import gathered, tidy
from refts.symbolic.model import Parameter, Quantity
from refts.symbolic.names import TIME_LETTERS
from refts.symbolic.ranges import default_ranges
from refts.symbolic.symbols import h, series, subscripted, symbol, t
from refts.symbolic.translate import translate


def _mean(model: "ExplicitModel", time: Expr = t) -> Derivation:
    return model.expectation(model.series_at(time))


def _lagged(model: "ExplicitModel") -> Derivation:
    """Cov(X_{t+h}, X_t) at every lag from 0, whatever is assumed of h."""
    general = model.without_lag_assumptions()
    return general.covariance(model.series_at(t + h), model.series_at(t))


def _acvf(model: "ExplicitModel", lag: Expr) -> Derivation:
    found = _lagged(model)
    value = without_time(found.value)
    if value is None:
        changes_with_time(found.value)
        raise UndefinedError(
            Message(
                "The covariance depends on the time as well as on the lag, so the process is not "
                "stationary and has no autocovariance function. Ask for {example} instead.",
                example=applied("Cov", model.series_at(t + h), model.series_at(t)),
            )
        )
    at = whole(lag) if model.assumptions.decide(lag >= 0) else abs(lag)
    return Derivation(value.subs(h, at), found.steps, found.valid_if)


def _acf(model: "ExplicitModel", lag: Expr) -> Derivation:
    found, variance = _acvf(model, lag), _acvf(model, sympy.S.Zero).expression
    if variance == 0:
        raise UndefinedError(Message("A constant has no correlation with anything."))
    ratio = folded(found.expression / variance, model.assumptions.decide, gathered)
    last = Step(Message("Divide each autocovariance by the variance."), (variance,))
    return Derivation(ratio, (*found.steps, last), found.valid_if)


def _stationary(model: "ExplicitModel") -> Derivation:
    """The mean is constant, and the covariance depends on the lag alone."""
    steps = [
        Step(
            Message(
                "A process is stationary when neither its mean nor its covariance at each lag "
                "depends on $t$."
            )
        )
    ]
    conditions, changes = [], []
    for derive in (_mean, _lagged):
        try:
            found = derive(model)
        except UndefinedError as reason:
            return Derivation(sympy.false, (*steps, Step(reason.message)))
        steps += found.steps
        conditions.append(found.valid_if)
        if without_time(found.value) is None:
            changes.append(unsettled(changes_with_time(found.value), model.assumptions))
    if sympy.false in changes and sympy.true not in changes:
        raise UndecidedError(Message("Give the parameters their values, as in $b = 0$."))
    valid_if = sympy.And(
        *conditions, sympy.true if sympy.true in changes or not changes else changes[-1]
    )
    return Derivation(sympy.S(not changes), tuple(steps), valid_if)


def _strictly_stationary(model: "ExplicitModel") -> Derivation:
    """Independent values are strictly stationary exactly when they all have one law."""
    definition = model.definition
    law = definition.statements.laws.get(definition.subject)
    if (
        law is not None
        and law.is_independent
        and (len(law.calls) == 1 or "IID" not in law.families)
    ):
        says = Message(
            "Independent values are strictly stationary exactly when they all have the same "
            "law. Compare the laws at different times."
        )
        weak = _stationary(model)
        if weak.value == sympy.false:
            return Derivation(sympy.false, (Step(says, (law.shown,)),), weak.valid_if)
        # Within a family, the mean and the variance fix the law.
        return Derivation(sympy.S(len(law.families) == 1), (Step(says, (law.shown,)),))
    weak = _stationary(model)
    laws = [definition.statements.laws.get(letter) for letter in definition.inputs]
    if weak.value == sympy.false:
        says = Message("With a finite variance, strict stationarity implies stationarity.")
    elif all(law and law.families == {"N"} for law in laws) and model.is_linear:
        says = Message("The mean and the covariance of a Gaussian process fix all its laws.")
    else:
        raise UndecidedError(
            Message(
                "refts decides strict stationarity for independent values, and for sums of normal "
                "ones, given as in Z_t ~ N(0, 1)."
            )
        )
    return Derivation(weak.value, (*weak.steps, Step(says)), weak.valid_if)


class ExplicitModel(BilinearModel):
    """X_t is a formula in t and in other series: noises, stationary series or ARMA processes."""

    quantities = (
        Quantity("stationary", Message("whether the process is stationary"), _stationary),
        Quantity(
            "strictly_stationary",
            Message("whether the process is strictly stationary"),
            _strictly_stationary,
        ),
        Quantity("mean", Message("the mean"), _mean, (Parameter("t", optional=True),)),
        Quantity("acvf", Message("the autocovariance"), _acvf, (Parameter("h", 0),), "gamma"),
        Quantity("acf", Message("the autocorrelation"), _acf, (Parameter("h", 0),), "rho"),
        *BORROWED,
        *MOMENTS,
    )

    def __init__(self, definition: Definition) -> None:
        super().__init__(definition)
        self.sources: dict[str, Source] = {}
        self.formulas, functions = {}, {}
        for letter in definition.inputs:
            law = definition.statements.laws.get(letter)
            if letter in definition.statements.stationary:
                acvf = functions[f"gamma_{letter}"] = partial(_given_acvf, letter)
                self.sources[letter] = Stationary(symbol(f"mu_{letter}"), acvf)
            else:
                mean, variance = definition.noise_moments(letter)
                self.sources[letter] = Noise(mean, variance, bool(law and law.is_independent))
        self.functions = functions
        for letter in definition.defined:
            if (formula := _formula(definition, letter)) is not None:
                self.formulas[letter] = formula
            elif parts := arma_parts(definition, letter)[0]:
                self._add_parts(letter, parts)
            else:
                raise InputError(
                    Message(
                        "refts cannot solve the equation of {series}. A recursion must be linear, "
                        "with constant coefficients, white noises and at most a polynomial "
                        "trend. One of order 1 may instead have a start, such as $X_0 = 0$.",
                        series=series(letter)[t],
                    )
                )
        sums = sympy.Tuple(*self.formulas.values()).atoms(sympy.Sum)
        self._starts = any(sympy.Tuple(*total.limits).has(t) for total in sums)
        if self._starts:
            self.assume([read("t >= 1")])

    def _add_parts(self, letter: str, parts: list[Equation]) -> None:
        """A series that several noises drive is a sum of one ARMA process for each."""
        noises = [part.noise.removesuffix("@tilde") for part in parts]
        names = [f"{letter}^{noise}" for noise in noises] if parts[1:] else [letter]
        for name, noise, part in zip(names, noises, parts, strict=True):
            self.sources[name] = replace(part, noise=noise)
        if parts[1:]:
            self.formulas[letter] = sympy.Add(*(series(name)[t] for name in names))
            line = chain(series(letter)[t], self.formulas[letter])
            self.setting += (Message("{formula}, with one part for each noise.", formula=line),)

    @property
    def overview(self) -> tuple[str, ...]:
        x = self.definition.subject
        return ("stationary", "mean", f"Var({x}_t)", f"Cov({x}_{{t+h}}, {x}_t)")

    def moments(self, *values: Expr) -> Moments:
        return Moments(self.sources, self.assumptions.decide)

    def series_at(self, time: Expr) -> Expr:
        return series(self.definition.subject)[time]

    @property
    def is_linear(self) -> bool:
        """Tell whether the formula holds no product of random values."""
        return not any(term.lags for term in taken_apart(self.written_out(self.series_at(t)))[1])

    def without_lag_assumptions(self) -> "ExplicitModel":
        """Return the model in which h is any lag from 0."""
        other = copy.copy(self)
        kept = (part for part in sympy.And.make_args(self.assumptions.condition) if not part.has(h))
        other.assumptions = Assumptions(sympy.And(h >= 0, *kept))
        return other

    def lag_ranges(self, node: tree.Node) -> tuple[tree.Node, ...]:
        """A series that starts is taken at times from 1, whatever their letter."""
        times = self.subscripts(node) & (TIME_LETTERS | {"s"}) if self._starts else ()
        return super().lag_ranges(node) + default_ranges(
            dict.fromkeys(times, 1), self.assumptions.stated
        )


def _given_acvf(letter: str, lag: Expr) -> Expr:
    """γ_Y is even, so that γ_Y(-h) and γ_Y(h) are one expression."""
    return subscripted(f"gamma_{letter}", abs(lag))


def _periodic(letter: str, change: Expr) -> Expr | None:
    """If s_t - s_{t-d} = 0, then s_t is one of the numbers s_0, ..., s_{d-1}."""
    change = write_out_operators(change)
    values = sorted(change.atoms(sympy.Indexed), key=sympy.default_sort_key)
    if len(values) != 2 or {x.base for x in values} != {series(letter)}:
        return None
    period = abs(values[0].indices[0] - values[1].indices[0])
    if not period.is_Integer or change not in (values[0] - values[1], values[1] - values[0]):
        return None
    return subscripted(letter, sympy.Mod(t, period))


def _formula(definition: Definition, letter: str) -> Expr | None:
    """Solve an equation for X_t. X_t = a X_{t-1} + u_t from a start is a^t X_0 + Σ a^(t-j) u_j."""
    now, before = series(letter)[t], series(letter)[t - 1]
    left, right = tree.children(definition.defined[letter])
    if translate(left, definition.scope) == now and not (
        direct := translate(right, definition.scope)
    ).has(series(letter)):
        return direct.replace(lambda part: part.is_Piecewise, completed)
    if letter not in definition.starts:
        return _periodic(letter, residual(definition, definition.defined[letter]))
    first, value = (
        translate(side, definition.scope) for side in tree.children(definition.starts[letter])
    )
    equation = sympy.expand(write_out_operators(residual(definition, definition.defined[letter])))
    lead = equation.coeff(now)
    if lead == 0 or not first.indices[0].is_Integer:
        return None
    factor = tidy(-equation.coeff(before) / lead)
    shock = sympy.expand(now - factor * before - equation / lead)
    if shock.has(series(letter)) or factor.has(t, sympy.Indexed):
        return None
    index, start = sympy.Dummy("j", integer=True), first.indices[0]
    added = sympy.Sum(factor ** (t - index) * shock.subs(t, index), (index, start + 1, t))
    return factor ** (t - start) * value + added
