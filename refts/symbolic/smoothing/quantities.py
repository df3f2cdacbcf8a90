"""The quantities of a smoothing model, by name."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from sympy import Expr, Indexed, Sum

from refts.messages import Message
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain, to_tree
from refts.symbolic.model import Parameter, Quantity
from refts.symbolic.smoothing import equivalents, forecasts, moments, variances
from refts.symbolic.smoothing.atoms import NOISE, SMOOTHED, X, time
from refts.symbolic.smoothing.forms import linear_sum, tidied
from refts.symbolic.smoothing.shapes import alpha, beta
from refts.symbolic.smoothing.smoother import Smoother

# How each name of a state, with its arguments, finds that state.
STATES: Mapping[str, Callable[..., Indexed]] = {
    "level": lambda smoother, *when: smoother.state("level", *when),
    "slope": lambda smoother, *when: smoother.state("slope", *when),
    "season": lambda smoother, *when: smoother.state("season", *when),
    "coefficient": Smoother.coefficient,
    "smoothed": Smoother.smoothed,
}


def state(smoother: Smoother, atom: Indexed) -> Derivation:
    """A state: its value if the start and the time are known, and else its formula."""
    method = smoother.method
    if smoother.is_worked_out(time(atom)):

        def steps() -> Iterator[Step]:
            yield from smoother.run_steps(time(atom), smoothings=atom.base == SMOOTHED)
            if method.exact and atom.base != SMOOTHED:
                formulas = (chain(atom, method.in_states(atom)), smoother.valued(atom))
                yield Step(Message("Solve these normal equations."), formulas)

        value = smoother.worked_out(atom)
        return Derivation(linear_sum(value, tidied) if method.linear else value, Deferred(steps))
    # The sums over the past hold only when the past is infinite, or 0.
    started = smoother.start is not None and smoother.start.states is not None
    value = method.formula(atom)
    if started and value.has(Sum):
        value = method.correction(atom)
    return Derivation(value, Deferred(lambda: iter(method.state_steps(atom))))


def observation(smoother: Smoother, when: Expr) -> Derivation:
    """X in terms of the white noise of the model."""
    value = smoother.method.observation(when)
    says = Message("The model takes {noise} to be white noise.", noise=to_tree(NOISE[when]))
    return Derivation(value, (Step(says, (chain(X[when], value),)),))


def _quantity(
    name: str, title: Message, derive: Callable[..., Derivation], *parameters: Parameter
) -> Quantity:
    return Quantity(name, title, lambda model, *given: derive(model.smoother, *given), parameters)


def _state(name: str, title: Message, *labels: Parameter) -> Quantity:
    def derive(smoother: Smoother, *given: Expr) -> Derivation:
        return state(smoother, STATES[name](smoother, *given))

    return _quantity(name, title, derive, *labels, _TIME)


_TIME, _HORIZON = Parameter("t", optional=True), Parameter("h", 1)
_USUAL_HORIZON = Parameter("h", 1, optional=True)
_K, _U, _V = Parameter("k"), Parameter("U"), Parameter("V")

QUANTITIES = (
    _state("level", Message("the level")),
    _state("slope", Message("the slope")),
    _state("season", Message("the seasonal component")),
    _state("coefficient", Message("a coefficient of the fitted polynomial"), _K),
    _state("smoothed", Message("a repeated smoothing of the series"), _K),
    _quantity("forecast", Message("the forecast"), forecasts.forecast, _HORIZON, _TIME),
    _quantity("error", Message("the forecast error"), forecasts.error, _HORIZON, _TIME),
    _quantity(
        "forecast_variance",
        Message("the variance of the forecast error"),
        variances.forecast_variance,
        _HORIZON,
    ),
    _quantity(
        "variance_factor",
        Message("the variance of the forecast error, divided by that of the noise"),
        variances.variance_factor,
        _HORIZON,
    ),
    _quantity(
        "variance_coefficient",
        Message("the coefficient of a power of the horizon in the variance of the forecast"),
        variances.variance_coefficient,
        _K,
    ),
    _quantity("mse", Message("the mean squared error"), variances.mse, _USUAL_HORIZON),
    _quantity("sse", Message("the sum of squared errors"), forecasts.sse, _USUAL_HORIZON),
    _quantity(
        "weight",
        Message("the weight of a past observation"),
        equivalents.weight,
        Parameter("j", 0),
        Parameter("U", optional=True),
    ),
    _quantity("gain", Message("the weight of the error in an update"), equivalents.gain, _K),
    _quantity(
        "holt_alpha",
        Message("the constant of the level in the equivalent Holt's method"),
        partial(equivalents.holt_constant, letter=alpha),
    ),
    _quantity(
        "holt_beta",
        Message("the constant of the slope in the equivalent Holt's method"),
        partial(equivalents.holt_constant, letter=beta),
    ),
    _quantity("psi", Message("the weight of a past error"), forecasts.psi, Parameter("k", 0)),
    _quantity("arima", Message("the equivalent ARIMA equation"), equivalents.arima),
    _quantity("order", Message("the orders of the equivalent ARIMA model"), equivalents.order),
    _quantity("E", Message("the expectation"), moments.mean, _U),
    _quantity("Var", Message("the variance"), variances.variance, _U),
    _quantity("Cov", Message("the covariance"), moments.cov, _U, _V),
    _quantity("Corr", Message("the correlation"), moments.corr, _U, _V),
)
