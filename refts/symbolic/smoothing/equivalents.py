"""A linear method seen otherwise: as weights on the past, as Holt's method, as an ARIMA model."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.notation import tree
from refts.symbolic.arma.equation import Equation
from refts.symbolic.derivation import Deferred, Derivation, Step, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.filters import time_of
from refts.symbolic.lag.forms import tidy, written
from refts.symbolic.lag.polynomials import degree, in_one_field, normalised, polynomial
from refts.symbolic.lag.recurrences import Formula, term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.smoothing import moments
from refts.symbolic.smoothing.atoms import ERROR, NOISE, X, at, named, time
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.forecasts import whole
from refts.symbolic.smoothing.forms import tidied
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.shapes import Shape, alpha, beta
from refts.symbolic.smoothing.smoother import Smoother, no_such_state
from refts.symbolic.smoothing.starts import no_period
from refts.symbolic.smoothing.sums import not_linear
from refts.symbolic.smoothing.windows import Window, covariance, linear_parts
from refts.symbolic.symbols import B, Filtered, symbol, t, z


def _require_filter(method: Method) -> None:
    if not method.linear:
        raise UndefinedError(
            Message(
                "With a multiplicative trend or season the method is no linear filter, so it has "
                "no fixed weights and no ARIMA form."
            )
        )
    if not method.period.is_Integer:
        raise no_period()


def _in_z(expression: Expr) -> list[Poly]:
    """Return the numerator and the denominator of a function of B, in lowest terms."""
    parts = sympy.fraction(sympy.cancel(expression))
    return in_one_field(*(polynomial(Poly(p, B).all_coeffs()[::-1], z) for p in parts))


def _response_step(method: Method) -> Step:
    states = (*reversed(list(method.corrections)), X[t])
    return Step(
        Message("Write the state equations with the lag operator, and solve them for the errors."),
        tuple(chain(s, Filtered(tidy(method.responses[s]), ERROR[t])) for s in states),
    )


def weight(smoother: Smoother, j: Expr, expression: Expr | None = None) -> Derivation:
    """The weight of X_{t-j} in a linear expression, by default the level."""
    method = smoother.method
    _require_filter(method)
    when = smoother.now if method.exact else t
    target = method.states(when)[0] if expression is None else expression
    if expression is not None:
        when = time_of(target)
        if any(not time(atom).has(when) for atom in linear_parts(target)[0]) or target.is_number:
            raise not_linear(target)
    find = _brown_weight if isinstance(method, Brown) else _filter_weight
    found = find(smoother, target, when - whole(j, 0))

    def steps() -> Iterator[Step]:
        if isinstance(method, Brown):
            yield from method.fit_steps(when)
        else:
            yield _response_step(method)
        says = Message("Write this as a sum over the past observations, and read off the weight.")
        yield Step(says, (chain(named("weight", j, target), found.value),))

    return Derivation(found.value, Deferred(steps), smoother.unsettled(found.valid_if))


def _brown_weight(smoother: Smoother, target: Expr, when: Expr) -> Formula:
    """The weight of one observation is the covariance with its noise, in units of σ²."""
    if target.has(NOISE):
        raise not_linear(target)
    form, single = moments.combination(smoother, target), Window(when)
    parts = {s: covariance(window, single, smoother.decide) for s, window in form.windows.items()}
    value = sympy.Add(*(form.parts[source] * part.value for source, part in parts.items()))
    return Formula(tidied(value))


def _filter_weight(smoother: Smoother, target: Expr, when: Expr) -> Formula:
    """A state is F(B) e_t and X_t is ψ(B) e_t, so the state is F(B)/ψ(B) X_t."""
    responses, now = smoother.method.responses, time_of(target)
    parts = linear_parts(target)[0]
    lags = {source: now - time(source) for source in parts if at(source, t) in responses}
    if len(lags) < len(parts) or not all(lag.is_Integer and lag >= 0 for lag in lags.values()):
        raise not_linear(target)
    whole_filter = sum(parts[s] * responses[at(s, t)] * B**lag for s, lag in lags.items())
    return term(PowerSeries(*_in_z(whole_filter / responses[X[t]])), now - when, smoother.decide)


def gain(smoother: Smoother, k: Expr) -> Derivation:
    """The weight of the new error in the update of state k: level, slope, and so on."""
    method = smoother.method
    states = method.states(t)
    if k not in range(len(states)):
        raise no_such_state(states)
    value = tidy(method.gain(states[k]))

    def steps() -> Iterator[Step]:
        yield from method.state_steps(states[k])
        says = Message("Read off the weight of the error in the update.")
        yield Step(says, (chain(named("gain", k), value),))

    return Derivation(value, Deferred(steps))


def holt_constant(smoother: Smoother, letter: sympy.Symbol) -> Derivation:
    """The α or the β with which Holt's method makes the same updates."""
    method, holt = smoother.method, Components(Shape("A", "N"), {})
    if not method.linear or method.states(t) != holt.states(t) or "phi" in method.parameters:
        raise UndefinedError(
            Message("Only a method with a level and an undamped slope is a case of Holt's method.")
        )
    # Each gain of Holt's method is proportional to one more constant.
    solved: dict[Expr, Expr] = {}
    for state, constant in zip(holt.corrections, (alpha, beta), strict=True):
        solved[constant] = method.gain(state) / holt.gain(state).diff(constant).xreplace(solved)
    value = tidied(solved[letter])

    def steps() -> Iterator[Step]:
        for says, which in (
            (Message("Write the updates in terms of the one-step error."), method),
            (Message("Do the same for Holt's method."), holt),
        ):
            yield Step(says, tuple(map(chain, which.corrections, which.corrections.values())))
        result = chain(tree.Name(f"holt_{letter}"), value)
        yield Step(Message("Equate the weights of the error, and solve."), (result,))

    return Derivation(value, Deferred(steps))


def _equation(method: Method) -> Equation:
    """Clear the denominators of X_t = ψ(B) e_t.

    Values go in last. With β = 0, say, a factor 1 - B would else cancel, and lose the drift.
    """
    _require_filter(method)
    letters = {name: symbol(name) for name in method.parameters if name != "m"}
    values = {letter: method.parameters[name] for name, letter in letters.items()}
    ma, ar = (normalised(p) for p in _in_z(method.with_parameters(letters).responses[X[t]]))
    ar, ma = (polynomial([a.xreplace(values) for a in p.all_coeffs()[::-1]], z) for p in (ar, ma))
    ar, ma = in_one_field(ar, ma)
    return Equation(ar, ma, noise=ERROR.name)


def arima(smoother: Smoother) -> Derivation:
    """The ARIMA equation whose innovations are the one-step errors."""
    equation = _equation(smoother.method)

    def steps() -> Iterator[Step]:
        yield _response_step(smoother.method)
        ar, ma = (tidy(written(p, B)) for p in (equation.ar, equation.ma))
        if degree(equation.ma) > 1 and not isinstance(smoother.method, Brown):
            ma = written(equation.ma, B)
        sides = chain(Filtered(ar, X[t]), Filtered(ma, ERROR[t]))
        yield Step(Message("Clear the denominators."), (sides, equation.tree))

    return Derivation(equation.tree, Deferred(steps))


def order(smoother: Smoother) -> Derivation:
    """The orders of that equation."""
    equation, period = _equation(smoother.method), smoother.method.period
    ar, differences = equation.ar, 0
    if period > 1:
        ar = ar.quo(Poly(1 - z**period, z))
    while ar.eval(1) == 0:
        ar, differences = ar.quo(Poly(1 - z, z)), differences + 1
    orders = tuple(map(to_tree, (degree(ar), differences, degree(equation.ma))))
    value = tree.Order("ARIMA", orders)
    if period > 1:
        value = tree.Order("SARIMA", orders, tuple(map(to_tree, (0, 1, 0))), to_tree(period))
    found = arima(smoother)

    def steps() -> Iterator[Step]:
        yield from found.steps
        yield Step(Message("Count the differences, and the degrees of what is left."), (value,))

    return replace(found, value=value, steps=Deferred(steps))
