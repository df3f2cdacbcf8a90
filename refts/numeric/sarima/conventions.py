"""The figures of a fit as other tools define them. docs/conventions.md has the table.

R and statsmodels give the values before a differenced series a variance of 10⁶, not an infinite
one. So their figures depend a little on the unit and the offset, and so do these.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Params
from refts.numeric.sarima.cautions import NOT_CONVERGED
from refts.numeric.sarima.equation import Equation
from refts.numeric.sarima.estimation import inverse_information
from refts.numeric.sarima.model import Orders
from refts.numeric.sarima.newton import minimise
from refts.numeric.sarima.result import SarimaFit, combine
from refts.numeric.theory.partials import is_causal

CONVENTIONS = ("exact", "R", "forecast", "statsmodels")
KAPPA = 1e6
# R leaves out of its likelihood the errors whose variance is more than this many times σ².
R_DIFFUSE = 1e4


def as_in_r(fit: SarimaFit, terms: Mapping[str, Array], convention: str) -> SarimaFit:
    """Follow `arima`, which keeps the first residuals, or the forecast package's `Arima`.

    The latter differs in σ², which it divides by n less the number of coefficients.
    """
    sigma2, loglik, prior = fit.sigma2, fit.loglik, KAPPA * np.eye(fit.orders.lost)
    if fit.method == "CSS":
        residuals = np.nan_to_num(fit.residuals)
    else:
        u = fit.x - combine(terms, fit.params, len(fit.x))
        errors, variances = Equation.of(fit.orders, fit.params, prior).errors(u)
        residuals = errors / np.sqrt(variances)
        used = ~np.isnan(residuals) & (variances < R_DIFFUSE if fit.orders.lost else True)
        if used.any():
            sigma2 = float(np.mean(residuals[used] ** 2))
            each = math.log(math.tau * math.e * sigma2) + np.log(variances[used]).mean()
            loglik = float(-fit.n * each / 2)
    if convention == "forecast":
        sigma2 = float(np.nansum(residuals**2)) / (fit.n - len(fit.se))
    fitted = fit.x - residuals
    return replace(
        fit, sigma2=sigma2, loglik=loglik, residuals=residuals, fitted=fitted, prior=prior
    )


def as_in_statsmodels(fit: SarimaFit, terms: Mapping[str, Array]) -> SarimaFit:
    """Follow `statsmodels.tsa.arima.model.ARIMA`.

    Its prior does not scale with σ², so its likelihood has a maximum of its own. Residuals are not
    standardised, and standard errors come from the outer product of the scores.
    """
    checks.choice(fit.method, "method", ("CSS-ML", "ML"))
    surface = _Statsmodels(fit, terms)
    point, size = np.zeros(len(surface.names) + 1), len(surface.names) + 1
    if fit.orders.lost:
        found = minimise(surface.costs, point, 1, tolerance=1e-6)
        point = found.point
        if fit.converged and not found.converged:
            fit = replace(fit, converged=False, warnings=(NOT_CONVERGED, *fit.warnings))
    ahead, behind = point + 1e-3 * np.eye(size), point - 1e-3 * np.eye(size)
    scores = [surface.logs(a) - surface.logs(b) for a, b in zip(ahead, behind, strict=True)]
    covariance = inverse_information(np.inner(scores, scores) / 2e-3**2)[:-1, :-1]
    covariance *= np.outer(surface.units, surface.units)
    (params, sigma2), errors = surface.estimates(point), surface.errors(point)[0]
    return replace(
        fit,
        params=params,
        se=Params(dict(zip(surface.names, np.sqrt(covariance.diagonal()), strict=True))),
        covariance=covariance,
        sigma2=sigma2,
        loglik=float(surface.logs(point).sum()),
        n=len(fit.x) - fit.orders.lost,
        fitted=fit.x - errors,
        residuals=errors,
        prior=surface.prior / sigma2,
        regression=combine({k: terms[k] for k in fit.regressor_names}, params, len(fit.x)),
    )


class _Statsmodels:
    """Its likelihood, at a point that counts standard errors from our estimates, σ² last."""

    def __init__(self, fit: SarimaFit, terms: Mapping[str, Array]) -> None:
        self.fit, self.terms, self.names = fit, terms, list(fit.se)
        self.units = np.nan_to_num(np.array(list(fit.se.values())), nan=fit.n**-0.5)
        self.prior = KAPPA * _statsmodels_prior(fit.orders)

    def estimates(self, point: Array) -> tuple[Params, float]:
        params = dict(self.fit.params)
        for name, change in zip(self.names, point[:-1] * self.units, strict=True):
            params[name] += change
        return Params(params), self.fit.sigma2 * math.exp(point[-1] / self.fit.n**0.5)

    def errors(self, point: Array) -> tuple[Array, Array]:
        (params, sigma2), orders = self.estimates(point), self.fit.orders
        u = self.fit.x - combine(self.terms, params, len(self.fit.x))
        model = Equation.of(orders, params, self.prior / sigma2)
        errors, variances = model.errors(u)
        return errors, variances * (sigma2 if is_causal(model.phi) else np.nan)

    def logs(self, point: Array) -> Array:
        errors, variances = self.errors(point)
        logs: Array = -(np.log(math.tau * variances) + errors**2 / variances) / 2
        lost = self.fit.orders.lost
        return logs[lost:][~np.isnan(self.fit.x[lost:])]

    def costs(self, points: Array) -> Array:
        return np.nan_to_num([-self.logs(point).sum() for point in points], nan=np.inf)


def _statsmodels_prior(orders: Orders) -> Array:
    """Return the covariance of X_0, X_−1, … when statsmodels' own states are independent.

    They are Δ^j X_0 for j < d, then a period of Δ_s^k Δ^d X for each k < D.
    """
    latest_last = np.eye(orders.lost)[::-1]
    states = [Orders(d=j).difference(latest_last)[:, -1:] for j in range(orders.d)]
    for k in range(orders.D):
        states.append(Orders(d=orders.d, D=k, s=orders.s).difference(latest_last)[:, -orders.s :])
    if not states:
        return latest_last
    loading = np.hstack(states)
    return np.linalg.inv(loading @ loading.T)
