"""Mistakes about any model: one quantity for another, a wrong lag, the variance of the noise."""

from collections.abc import Iterator

import sympy
from sympy import Expr

from refts.grading.mistakes.mistake import Asked, Mistakes
from refts.messages import Message
from refts.symbolic.arma.base import EquationModel
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.filters import write_out_operators
from refts.symbolic.lag.forms import in_each_case
from refts.symbolic.model import Model
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.model import SmoothingModel

MISTAKES = Mistakes(Model)

_VARIANCES = "Var forecast_variance innovation_variance sample_mean_variance"
_SCALED = f"{_VARIANCES} acvf Cov spectrum long_run_variance"


def noise_variance(model: Model) -> Expr | None:
    """Return σ², if the variances of the model are proportional to it."""
    if isinstance(model, ArmaModel):
        return model.equation.variance
    if isinstance(model, SmoothingModel):
        method = model.smoother.method
        is_relative = isinstance(method, Components) and method.shape.error == "M"
        return None if is_relative else model.smoother.variance
    if isinstance(model, EquationModel) and len(inputs := model.definition.inputs) == 1:
        is_noise = inputs[0] not in model.definition.statements.stationary
        return model.definition.noise_moments(inputs[0])[1] if is_noise else None
    return None


def _with_sigma_to_the(power: int, asked: Asked[Model]) -> Iterator[Expr]:
    if (variance := noise_variance(asked.model)) is not None:
        scale = variance ** sympy.Rational(power - 2, 2)
        yield in_each_case(asked.value, lambda piece: scale * piece)


@MISTAKES.add(
    "variance-left-out",
    _SCALED,
    Message("The variance of the noise is left out, as if it were 1."),
    common=True,
)
def _variance_left_out(asked: Asked[Model]) -> Iterator[Expr]:
    return _with_sigma_to_the(0, asked)


@MISTAKES.add(
    "sigma-for-variance",
    _SCALED,
    Message("This uses $sigma$, the standard deviation of the noise, where $sigma^2$ belongs."),
    common=True,
)
def _sigma_for_variance(asked: Asked[Model]) -> Iterator[Expr]:
    return _with_sigma_to_the(1, asked)


@MISTAKES.add(
    "variance-squared",
    f"{_SCALED} variance_factor",
    Message("The variance of the noise comes in once too often. It is $sigma^2$, not $sigma$."),
)
def _variance_squared(asked: Asked[Model]) -> Iterator[Expr]:
    return _with_sigma_to_the(4, asked)


@MISTAKES.add(
    "deviation-for-variance",
    f"{_VARIANCES} variance_factor",
    Message("This is a standard deviation, and the question is about a variance."),
)
def _deviation_for_variance(asked: Asked[Model]) -> Iterator[Expr]:
    yield in_each_case(asked.value, sympy.sqrt)


@MISTAKES.add(
    "acvf-for-acf",
    "acf Corr",
    Message("This is the covariance. A correlation is a covariance divided by the variance."),
    common=True,
)
def _acvf_for_acf(asked: Asked[Model]) -> Iterator[Expr]:
    covariance = asked.instead("acvf" if asked.name == "acf" else "Cov", *asked.arguments)
    yield covariance
    if (variance := noise_variance(asked.model)) is not None:
        yield in_each_case(covariance, lambda piece: piece / variance)


@MISTAKES.add(
    "acf-for-acvf",
    "acvf Cov",
    Message("This is the correlation. A covariance is not divided by the variance."),
    common=True,
)
def _acf_for_acvf(asked: Asked[Model]) -> Iterator[Expr]:
    yield asked.instead("acf" if asked.name == "acvf" else "Corr", *asked.arguments)


@MISTAKES.add(
    "acf-for-pacf",
    "pacf",
    Message(
        "This is the autocorrelation. The partial one first removes what the values in between "
        "explain."
    ),
)
def _acf_for_pacf(asked: Asked[Model]) -> Iterator[Expr]:
    yield asked.instead("acf", *asked.arguments)


@MISTAKES.add(
    "lag-off-by-one",
    "acvf acf pacf psi pi forecast forecast_variance variance_factor weight",
    Message("The lag or the horizon is off by one. Check where the counting starts."),
    common=True,
)
def _lag_off_by_one(asked: Asked[Model]) -> Iterator[Expr]:
    lag, *others = asked.arguments
    for step in (1, -1):
        if lag.is_Symbol:
            yield asked.value.subs(lag, lag + step)
        elif lag.is_Integer and lag + step >= min(lag, 0):
            yield asked.instead(asked.name, lag + step, *others)


@MISTAKES.add(
    "covariances-left-out",
    "Var sample_mean_variance long_run_variance",
    Message("This treats the terms as uncorrelated. Their covariances count too."),
)
def _covariances_left_out(asked: Asked[Model]) -> Iterator[Expr]:
    if asked.name != "Var":
        yield asked.instead("acvf", sympy.S.Zero) / sympy.Mul(*asked.arguments)
        return
    terms = sympy.Add.make_args(sympy.expand(write_out_operators(asked.arguments[0])))
    random = [term for term in terms if term.has(sympy.Indexed)]
    if len(random) > 1:
        yield sympy.Add(*(asked.instead("Var", term) for term in random))


@MISTAKES.add(
    "latest-noise-left-out",
    "forecast_variance variance_factor",
    Message("The noise at the time that is forecast is left out of the error."),
)
def _latest_noise_left_out(asked: Asked[Model]) -> Iterator[Expr]:
    variance = 1 if asked.name == "variance_factor" else noise_variance(asked.model)
    if variance is not None:
        yield in_each_case(asked.value, lambda piece: piece - variance)


@MISTAKES.add(
    "weights-not-squared",
    "forecast_variance",
    Message("The weights are added up as they are. In a variance, each is squared."),
)
def _weights_not_squared(asked: Asked[Model]) -> Iterator[Expr]:
    (horizon,), variance = asked.arguments, noise_variance(asked.model)
    if horizon.is_Integer and variance is not None:
        yield variance * sum(asked.instead("psi", sympy.Integer(k)) for k in range(horizon))
