"""A fitted SARIMA: its estimates, its residuals and its forecasts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.forecasting.forms import FORMS, arma_forecast, forecast_errors
from refts.numeric.kernel import Array
from refts.numeric.results import Fit, Forecast, Params
from refts.numeric.sarima.equation import Equation
from refts.numeric.sarima.model import Orders
from refts.numeric.sarima.regression import Regressors, constant_terms, read_regressors
from refts.numeric.validation.outcome import two_sided_normal


@dataclass(frozen=True)
class Candidate:
    """A model that a search tried. One that is not `eligible` failed or ended near a boundary."""

    model: str
    criterion: float
    eligible: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class SarimaFit(Fit):
    """A regression with SARIMA errors.

    `fitted` is X̂_t, and `residuals` is (X_t − X̂_t)/√r_t, whose variance is σ² at every t. The
    first d + sD of each are NaN. `se` and `covariance` cover the coefficients that were estimated.
    """

    method: str
    convention: str
    se: Mapping[str, float]
    orders: Orders = field(repr=False)
    covariance: Array = field(repr=False)
    regressor_names: tuple[str, ...] = field(repr=False)
    regression: Array = field(repr=False)  # Σ β_k r_{k,t} over the user's regressors
    prior: Array | None = field(default=None, repr=False)  # that of `Equation`
    candidates: tuple[Candidate, ...] = field(default=(), repr=False)

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q)."""
        return self.orders.p, self.orders.d, self.orders.q

    @property
    def seasonal(self) -> tuple[int, int, int, int]:
        """(P, D, Q, s)."""
        return self.orders.P, self.orders.D, self.orders.Q, self.orders.s

    @property
    def phi(self) -> Array:
        """The AR coefficients of the differenced series, with the seasonal factor multiplied in."""
        return self._equation.phi

    @property
    def theta(self) -> Array:
        """The MA coefficients, with the seasonal factor multiplied in."""
        return self._equation.theta

    @property
    def fitdf(self) -> int:
        """The number of ARMA coefficients estimated, which a portmanteau test takes off."""
        return sum(name in self.se for name in self.orders.names)

    @property
    def p_values(self) -> Mapping[str, float]:
        """The two-sided p-value of estimate/se under the normal law, for each coefficient."""
        return Params({k: two_sided_normal(self.params[k] / se) for k, se in self.se.items()})

    @property
    def intercept(self) -> float:
        """b in φ(B) Φ(B^s) W_t = b + θ(B) Θ(B^s) Z_t, where W is the differenced series."""
        trend = self._trend(self.orders.lost + 1)
        return float(self.orders.difference(trend)[0] * (1 - self.phi.sum()))

    def forecast(
        self, h: int, level: float = 95, *, regressors: Regressors = None, form: str = "exact"
    ) -> Forecast:
        """Return the best forecasts given x, for horizons 1 to h. `regressors` are future values.

        The forms "ma" and "ar" are the courses': they take the past before x to be zero, and the
        variance to be σ² Σ_{j<h} ψ_j². No form allows for the error in the estimates.
        """
        h, n, equation = checks.integer(h, "h", 1), len(self.x), self._equation
        trend = self._trend(n + h) + np.append(self.regression, self._regression(regressors, h))
        u = self.x - trend[:n]
        if checks.choice(form, "form", ("exact", *FORMS)) == "exact":
            mean, variances = equation.forecast(u, h)
            return Forecast.gaussian(trend[n:] + mean, np.sqrt(self.sigma2 * variances), level)
        differences = self.orders.difference(checks.vector(u, "x"))
        steps = arma_forecast(differences, equation.phi, equation.theta, h, form=form).mean
        se = forecast_errors(self.orders.integrated(equation.phi), equation.theta, h, self.sigma2)
        return Forecast.gaussian(trend[n:] + equation.integrate(u, steps), se, level)

    def update(self, observed: ArrayLike, *, regressors: Regressors = None) -> "SarimaFit":
        """Return the same estimates with new observations added, to forecast from the later date.

        `sigma2`, `loglik` and `n` remain those of the estimation.
        """
        new = checks.series(observed, "observed", at_least=0, missing=True)
        x, old = np.append(self.x, new), len(self.x)
        regression = np.append(self.regression, self._regression(regressors, len(new)))
        u = x - regression - self._trend(len(x))
        errors, variances = self._equation.errors(u, exact=self.method != "CSS")
        fitted = np.append(self.fitted, (x - errors)[old:])
        scaled = errors if self.convention == "statsmodels" else errors / np.sqrt(variances)
        residuals = np.append(self.residuals, scaled[old:])
        return replace(self, x=x, regression=regression, fitted=fitted, residuals=residuals)

    @property
    def _equation(self) -> Equation:
        return Equation.of(self.orders, self.params, self.prior)

    def _trend(self, n: int) -> Array:
        terms = constant_terms(self.orders, n, "mean" in self.params, "drift" in self.params)
        return combine(terms, self.params, n)

    def _regression(self, regressors: Regressors, n: int) -> Array:
        given, names = read_regressors(regressors, n), self.regressor_names
        if not names and given:
            raise InputError(Message("The model has no regressors, so none can be given."))
        if set(given) != set(names):
            raise InputError(
                Message("regressors must give the next {n} values of: {names}.", n=n, names=names)
            )
        return combine(given, self.params, n)


def combine(terms: Mapping[str, Array], params: Mapping[str, float], n: int) -> Array:
    """Return Σ β_k r_{k,t} over the terms that have a coefficient in `params`."""
    return sum((params[name] * r for name, r in terms.items() if name in params), np.zeros(n))
