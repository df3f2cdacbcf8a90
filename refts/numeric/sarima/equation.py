"""A SARIMA whose coefficients are known, applied to a series u that has no mean or regression."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from refts.numeric import checks
from refts.numeric.forecasting.forms import forecast_errors
from refts.numeric.kernel import Array
from refts.numeric.sarima.kalman import predict
from refts.numeric.sarima.model import Orders
from refts.numeric.sarima.prediction import NEGLIGIBLE, conditional_errors, exact_errors
from refts.numeric.theory.partials import is_causal
from refts.numeric.theory.weights import arma_filter


@dataclass(frozen=True)
class Equation:
    """φ(B) W_t = θ(B) Z_t, where W is the differenced series and the factors are multiplied out.

    `prior` is the covariance of the values before the series, over σ². By default it is infinite.
    """

    orders: Orders
    phi: Array
    theta: Array
    prior: Array | None

    @classmethod
    def of(
        cls, orders: Orders, params: Mapping[str, float], prior: Array | None = None
    ) -> "Equation":
        """Take the coefficients by name."""
        return cls(orders, *orders.polynomials(np.array([params[k] for k in orders.names])), prior)

    def errors(self, u: Array, exact: bool = True) -> tuple[Array, Array]:
        """Return the one-step errors and their variances r_t, with NaN where there is none."""
        if exact and (self.prior is not None or np.isnan(u).any()):
            predictions, variances = self._filter(u)
            return u - predictions, variances
        differences = self.orders.difference(checks.vector(u, "x"))[None]
        if exact:
            errors, variances = exact_errors(differences, self.phi, self.theta, NEGLIGIBLE)
            variances[variances <= 0] = np.nan  # rounding, when roots on the circle cancel
        else:
            errors = conditional_errors(differences, self.phi, self.theta)
            variances = np.ones(errors.size)
        none = np.full(len(u) - len(variances), np.nan)
        return np.concatenate([none, errors[0]]), np.concatenate([none, variances])

    def forecast(self, u: Array, h: int) -> tuple[Array, Array]:
        """Return the forecasts for horizons 1 to h, and their error variances in units of σ²."""
        if is_causal(self.phi):
            predictions, variances = self._filter(np.append(u, np.full(h, np.nan)))
            return predictions[-h:], variances[-h:]
        # A CSS estimate may have no stationary law to start from, so its own residuals serve.
        ar, noise = self.orders.integrated(self.phi), np.nan_to_num(self.errors(u, False)[0])
        ma_side = np.convolve(np.append(noise, np.zeros(h)), np.append(1, self.theta))
        mean = _continued(u, ar, ma_side[len(u) : len(u) + h])
        return mean, forecast_errors(ar, self.theta, h, 1) ** 2

    def integrate(self, u: Array, differences: Array) -> Array:
        """Return the values that follow u, given their differences."""
        return _continued(u, self.orders.delta, differences)

    def _filter(self, u: Array) -> tuple[Array, Array]:
        first, level = 0, 0.0
        if self.orders.lost and self.prior is None:  # the level is arbitrary, so spare the digits
            first = int(np.isnan(u).argmin())
            level = u[first]
        columns = u[None, first:] - level
        predictions, variances = predict(columns, self.orders, self.phi, self.theta, self.prior)
        none = np.full(first, np.nan)
        return np.append(none, predictions + level), np.append(none, variances)


def _continued(u: Array, ar: Array, forcing: Array) -> Array:
    """Continue u by u_t = Σ ar_j u_{t−j} + forcing_t."""
    none = np.zeros(0)
    past = arma_filter(u[len(u) - len(ar) :].copy(), none, -ar)
    return arma_filter(np.append(past, forcing), ar, none)[len(ar) :]
