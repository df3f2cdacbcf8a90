"""SARIMA: the likelihood, the estimates, the forecasts and their forms."""

from typing import Any

import numpy as np
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.statespace.sarimax import SARIMAX

from refts import numeric
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import AS_LIKELY, OPTIMISER, Case, Cases, Checks, Witness
from refts.verify.crosscheck.checks.theory import spectral_acvf
from refts.verify.crosscheck.inputs import CANONICAL, Coefficients, series, with_gaps

check = Checks()
HORIZON = 6
NO_SEASON = (0, 0, 0, 0)


def _names(model: Coefficients) -> dict[str, float]:
    parts = zip(("ar", "ma"), model, strict=True)
    return {f"{part}{j}": value for part, values in parts for j, value in enumerate(values, 1)}


def _conditional_law(covariance: Array, y: Array) -> tuple[Array, Array]:
    """Return the mean and the covariance of the values after y, given those of y that are known."""
    seen, future = np.flatnonzero(~np.isnan(y)), slice(len(y), None)
    weights = np.linalg.solve(covariance[np.ix_(seen, seen)], covariance[seen, future]).T
    return weights @ y[seen], covariance[future, future] - weights @ covariance[seen, future]


def _log_density(covariance: Array, y: Array) -> float:
    seen = np.flatnonzero(~np.isnan(y))
    return float(multivariate_normal.logpdf(y[seen], cov=covariance[np.ix_(seen, seen)]))


@check("fit_sarima", Witness.DEFINITION)
def arma_from_a_dense_covariance_matrix() -> Cases:
    for model in CANONICAL:
        for name, x in [("lh", series("lh")), ("gaps", with_gaps(series("lh")))]:
            order = len(model[0]), 0, len(model[1])
            ours = numeric.fit_sarima(x, order, fixed=_names(model) | {"mean": 2.4})
            covariance = ours.sigma2 * toeplitz(spectral_acvf(model)[: len(x) + HORIZON])
            mean, spread = _conditional_law(covariance, x - 2.4)
            yield Case(f"{model}, {name}, loglik", ours.loglik, _log_density(covariance, x - 2.4))
            yield Case(f"{model}, {name}, mean", ours.forecast(HORIZON).mean, 2.4 + mean)
            yield Case(f"{model}, {name}, se", ours.forecast(HORIZON).se ** 2, spread.diagonal())


@check("fit_sarima", Witness.DEFINITION)
def airline_model_from_a_dense_covariance_matrix() -> Cases:
    x, h = np.log(series("AirPassengers")), 14
    ours = numeric.fit_sarima(x, (0, 1, 1), (0, 1, 1, 12))
    theta, seasonal, n = ours.params["ma1"], ours.params["sma1"], len(x)
    ma = np.convolve([1, theta], [1, *[0] * 11, seasonal])
    gamma = np.append(np.correlate(ma, ma, "full")[13:], np.zeros(n + h - 27))
    identity = np.eye(n + h)
    differences = np.diff(identity[12:] - identity[:-12], axis=0)
    w, covariance = differences[:-h, :n] @ x, ours.sigma2 * toeplitz(gamma)
    mean, spread = _conditional_law(covariance, w)
    summing = np.linalg.inv(differences[-h:, n:])
    yield Case("loglik", ours.loglik, _log_density(covariance, w))
    yield Case("sigma2", w @ np.linalg.solve(covariance[:-h, :-h], w), len(w))
    yield Case("mean", ours.forecast(h).mean, summing @ (mean - differences[-h:, :n] @ x))
    yield Case("se", ours.forecast(h).se ** 2, np.diag(summing @ spread @ summing.T))


def _exact_filter(x: Array, model: Coefficients, sigma2: float) -> Any:
    """By default statsmodels stops updating its variances when they change by less than 10⁻¹⁹."""
    order = len(model[0]), 0, len(model[1])
    return SARIMAX(x, order=order, tolerance=0).filter([*model[0], *model[1], sigma2])


@check("fit_sarima", Witness.STATSMODELS)
def filter_of_statsmodels() -> Cases:
    x = with_gaps(series("lh")) - 2.4
    for model in CANONICAL:
        order = len(model[0]), 0, len(model[1])
        ours = numeric.fit_sarima(x, order, mean=False, fixed=_names(model))
        theirs = _exact_filter(x, model, ours.sigma2)
        ahead, expected = ours.forecast(HORIZON), theirs.get_forecast(HORIZON)
        yield Case(f"{model}, loglik", ours.loglik, theirs.llf)
        yield Case(f"{model}, upper", ahead.upper, expected.conf_int()[:, 1])


_FITS = [
    ("lh", (1, 0, 0), NO_SEASON),
    ("LakeHuron", (1, 0, 1), NO_SEASON),
    ("USAccDeaths", (0, 1, 1), (0, 1, 1, 12)),
]


def _both_fits(name: str, order: tuple[int, ...], seasonal: tuple[int, ...]) -> tuple[Any, Any]:
    """statsmodels' likelihood is the exact one only if it is given the differenced series."""
    x = series(name) / series(name).std()
    ours = numeric.fit_sarima(x, order, seasonal if any(seasonal) else None)
    w = np.diff(x[12:] - x[:-12]) if any(seasonal) else x
    stationary = [(parts[0], 0, *parts[2:]) for parts in (order, seasonal)]
    model = ARIMA(w, None, *stationary, trend="n" if any(seasonal) else "c")
    options = {"pgtol": 1e-9, "factr": 10}
    return ours, model.fit(method_kwargs=options, cov_type="approx")


@check("fit_sarima", Witness.STATSMODELS, OPTIMISER)
def estimates_of_statsmodels() -> Cases:
    for name, order, seasonal in _FITS:
        ours, theirs = _both_fits(name, order, seasonal)
        names = sorted(ours.params, key=lambda name: name != "mean")
        for i, key in enumerate(names):
            yield Case(f"{name}, {key}", ours.params[key], theirs.params[i])
            yield Case(f"{name}, se of {key}", ours.se[key], theirs.bse[i])
        yield Case(f"{name}, sigma2", ours.sigma2, theirs.params[-1])


@check("fit_sarima", Witness.STATSMODELS, AS_LIKELY)
def maximum_of_statsmodels() -> Cases:
    for name, order in [("lh", (2, 0, 2)), ("LakeHuron", (2, 0, 1))]:
        theirs = ARIMA(series(name), order=order).fit(cov_type="none")
        yield Case(f"{name}, {order}", numeric.fit_sarima(series(name), order).loglik, theirs.llf)


def _long_series() -> Array:
    """After 240 values, the start weighs less than 0.8²⁴⁰ = 10⁻²³ in a forecast."""
    return series("nottem") - 49


@check("arma_forecast", Witness.STATSMODELS)
def forms_against_the_filter_of_statsmodels() -> Cases:
    x = _long_series()
    for model in CANONICAL:
        theirs = _exact_filter(x, model, 3).get_forecast(HORIZON)
        for form in ("ma", "ar"):
            ours = numeric.arma_forecast(x + 49, *model, HORIZON, 3, mean=49, form=form)
            yield Case(f"{model}, {form}", ours.mean - 49, theirs.predicted_mean)
            yield Case(f"{model}, {form}, se", ours.se, theirs.se_mean)


@check("update_forecast", Witness.STATSMODELS)
def update_against_a_new_filter() -> Cases:
    x = _long_series()
    for model in CANONICAL:
        before = _exact_filter(x[:-1], model, 1)
        psi = before.impulse_responses(HORIZON)
        ours = numeric.update_forecast(before.forecast(HORIZON + 1), psi, x[-1])
        yield Case(str(model), ours, _exact_filter(x, model, 1).forecast(HORIZON))


@check("update_forecast", Witness.DEFINITION)
def update_against_a_new_projection() -> Cases:
    x = _long_series()
    for model in CANONICAL:
        covariance = toeplitz(spectral_acvf(model)[: len(x) + HORIZON])
        before, spread = _conditional_law(covariance, x[:-1])
        ours = numeric.update_forecast(before, spread[0] / spread[0, 0], x[-1])
        yield Case(str(model), ours, _conditional_law(covariance, x)[0])
