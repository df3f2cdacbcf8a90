"""An ARMA, ARIMA or SARIMA equation, and the quantities that can be asked of it."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, Self

from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma import (
    forecast_errors,
    forecasts,
    forms,
    likelihood,
    linear,
    moments,
    orders,
    projections,
    properties,
    sampling,
    weights,
)
from refts.symbolic.arma.base import MOMENTS, EquationModel
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.process import Process
from refts.symbolic.derivation import Derivation
from refts.symbolic.display import chain
from refts.symbolic.lag.circle import count_roots
from refts.symbolic.lag.polynomials import degree, is_numeric
from refts.symbolic.model import Parameter, Quantity
from refts.symbolic.symbols import series, t

_process = lru_cache(maxsize=256)(Process)


def _quantity(
    name: str,
    title: Message,
    derive: Callable[..., Derivation],
    *parameters: Parameter,
    alias: str | None = None,
) -> Quantity:
    return Quantity(name, title, lambda model, *at: derive(model.process, *at), parameters, alias)


_LAG, _HORIZON, _WEIGHT = Parameter("h", 0), Parameter("h", 1), Parameter("k", 0)
_SIZE, _TIME = Parameter("n", optional=True), Parameter("t", optional=True)
_AR, _MA = (partial(properties.polynomial_roots, part=part) for part in ("ar", "ma"))

QUANTITIES = (
    _quantity(
        "stationary", Message("whether there is a stationary solution"), properties.stationary
    ),
    _quantity("causal", Message("whether the process is causal"), properties.causal),
    _quantity("invertible", Message("whether the process is invertible"), properties.invertible),
    _quantity("ar_roots", Message("the roots of the AR polynomial"), _AR),
    _quantity("ma_roots", Message("the roots of the MA polynomial"), _MA),
    _quantity("ar_moduli", Message("the moduli of the AR roots"), partial(_AR, moduli=True)),
    _quantity("ma_moduli", Message("the moduli of the MA roots"), partial(_MA, moduli=True)),
    _quantity("order", Message("the orders of the process"), orders.order),
    _quantity("expanded", Message("the equation without operators"), forms.expanded),
    _quantity("minimal", Message("the minimal equation"), forms.minimal),
    _quantity("canonical", Message("the canonical form"), forms.canonical),
    _quantity(
        "innovation_variance", Message("the variance of the innovation"), forms.innovation_variance
    ),
    _quantity("mean", Message("the mean"), moments.mean, _TIME),
    _quantity("acvf", Message("the autocovariance"), moments.acvf, _LAG, alias="gamma"),
    _quantity("acf", Message("the autocorrelation"), moments.acf, _LAG, alias="rho"),
    _quantity("pacf", Message("the partial autocorrelation"), projections.pacf, _HORIZON),
    _quantity("psi", Message("the weight of the noise in the series"), weights.psi, _WEIGHT),
    _quantity("pi", Message("the weight of the series in the noise"), weights.pi, _WEIGHT),
    _quantity(
        "solution", Message("the stationary solution in terms of the noise"), weights.solution
    ),
    _quantity(
        "partial_fractions",
        Message("the partial fractions of the MA polynomial over the AR polynomial"),
        weights.partial_fractions,
    ),
    _quantity(
        "long_division",
        Message("the first terms of the MA polynomial over the AR polynomial"),
        weights.long_division,
        _SIZE,
    ),
    _quantity("spectrum", Message("the spectral density"), moments.spectrum, Parameter("omega")),
    _quantity(
        "yule_walker",
        Message("the solution of the Yule–Walker equations"),
        projections.yule_walker,
        _SIZE,
    ),
    _quantity(
        "corner",
        Message("the determinant of the corner method"),
        projections.corner,
        _LAG,
        Parameter("k", 1),
    ),
    _quantity(
        "corner_table", Message("the table of the corner method"), projections.corner_table, _SIZE
    ),
    _quantity(
        "bartlett",
        Message("the value of Bartlett's formula"),
        sampling.bartlett,
        _HORIZON,
        Parameter("k", 1, optional=True),
    ),
    _quantity(
        "sample_mean_variance",
        Message("the variance of the sample mean"),
        sampling.sample_mean_variance,
        Parameter("n", 1),
    ),
    _quantity(
        "long_run_variance",
        Message("the sum of all the autocovariances"),
        sampling.long_run_variance,
    ),
    _quantity("forecast", Message("the forecast"), forecasts.forecast, _HORIZON, _TIME),
    _quantity(
        "forecast_variance",
        Message("the variance of the forecast error"),
        forecast_errors.forecast_variance,
        _HORIZON,
    ),
    _quantity(
        "forecast_update",
        Message("the forecast after one more observation"),
        forecasts.forecast_update,
        _HORIZON,
        Parameter("x", optional=True),
    ),
    _quantity("loglik", Message("the Gaussian log-likelihood"), likelihood.loglik),
    *MOMENTS,
)


class ArmaModel(EquationModel):
    """φ(B) X_t = c + θ(B) Z_t. `equation` holds the polynomials, the constant and the variance."""

    quantities = QUANTITIES

    def __init__(self, definition: Definition, equations: Mapping[str, Equation]) -> None:
        """`equations` gives each series that the model defines in terms of the one noise."""
        super().__init__(definition)
        self.equation = equations[definition.subject]
        self._equations = equations
        (noise,) = definition.inputs
        if self.equation.noise != noise:
            centred = series(noise)[t] - definition.noise_moments(noise)[0]
            line = chain(series(self.equation.noise)[t], centred)
            self.setting += (Message("The centred noise is {noise}.", noise=line),)

    @property
    def process(self) -> Process:
        return _process(self.equation, self.assumptions, self.definition.data)

    @property
    def overview(self) -> tuple[str, ...]:
        """Formulas in the lag where they are short, and else the first values."""
        ar, ma = self.equation.minimal.ar, self.equation.minimal.ma
        p, q, numbers = degree(ar), degree(ma), is_numeric(ar) and is_numeric(ma)
        asks = ["order", "stationary", "causal", "invertible"]
        asks += [
            f"{name}_roots"
            for name in ("ar", "ma")
            if 0 < degree(getattr(self.equation, name)) <= 4
        ]
        asks += ["minimal"] * (degree(self.equation.common) > 0) + ["mean"]
        if numbers and (count_roots(ar).inside or count_roots(ma).inside):
            asks += ["canonical", "innovation_variance"]
        if p <= (2 if numbers else 1) and q <= 4:
            asks += ["acvf(0)", "acf(h)", "psi(k)"]
        elif numbers or len(self.letters) <= 3:
            asks += ["acvf(0)", "acf(1)", "acf(2)", "psi(1)", "psi(2)"]
        return (*asks, *["forecast(1)", "forecast_variance(1)"] * bool(self.definition.data))

    def altered(self, **changes: Any) -> Self:
        """Return the model with another `ar`, `ma`, `constant` or `variance`: a mistaken one."""
        other = copy.copy(self)
        other.equation = replace(self.equation, **changes)
        other.statement, other._derived = other.equation.tree, {}
        return other

    @property
    def all_equations(self) -> dict[str, Equation]:
        own = self.equation
        (letter,) = self.definition.inputs
        centred = Equation(own.ar.one, own.ar.one, variance=own.variance, noise=own.noise)
        noise = replace(centred, constant=self.definition.noise_moments(letter)[0])
        return {own.noise: centred, letter: noise, **self._equations, own.series: own}

    def expectation(self, value: Expr) -> Derivation:
        return linear.expectation(value, self.all_equations, self.assumptions)

    def covariance(self, first: Expr, second: Expr) -> Derivation:
        return linear.covariance(first, second, self.all_equations, self.assumptions)
