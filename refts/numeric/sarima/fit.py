"""Fitting a seasonal ARIMA of given orders."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.sarima.cautions import cautions
from refts.numeric.sarima.conventions import CONVENTIONS, as_in_r, as_in_statsmodels
from refts.numeric.sarima.equation import Equation
from refts.numeric.sarima.estimation import METHODS, estimate
from refts.numeric.sarima.model import Orders, read_orders
from refts.numeric.sarima.regression import Regressors, constant_terms, read_regressors, standardise
from refts.numeric.sarima.result import SarimaFit, combine


def fit_sarima(
    x: ArrayLike,
    order: Sequence[int] = (0, 0, 0),
    seasonal: Sequence[int] | None = None,
    *,
    mean: bool | None = None,
    drift: bool = False,
    regressors: Regressors = None,
    fixed: Mapping[str, float] | None = None,
    method: str = "CSS-ML",
    start: Mapping[str, float] | None = None,
    convention: str = "exact",
) -> SarimaFit:
    """Fit φ(B) Φ(B^s) (Δ^d Δ_s^D U_t − μ) = θ(B) Θ(B^s) Z_t, where U_t = X_t − bt − Σ β_k r_{k,t}.

    `order` is (p, d, q) and `seasonal` is (P, D, Q, s). There is a mean μ by default only when
    nothing is differenced, and `drift` adds the slope b. x may have gaps.

    `fixed` holds coefficients at given values, as in {"ar2": 0}. "ML" maximises the exact
    likelihood, "CSS" minimises the conditional sum of squares, and "CSS-ML" starts ML from there.
    Other starts are tried where there may be several maxima, unless `start` gives one.
    `convention` gives the figures as "R", its "forecast" package or "statsmodels" define them.
    """
    orders = read_orders(order, seasonal)
    method = checks.choice(method.upper() if isinstance(method, str) else method, "method", METHODS)
    convention = checks.choice(convention, "convention", CONVENTIONS)
    x = checks.series(x, missing=method != "CSS")
    mean = not orders.lost if mean is None else checks.flag(mean, "mean")
    given = read_regressors(regressors, len(x))
    terms = _terms(orders, len(x), mean, checks.flag(drift, "drift"), given)
    names = [*orders.names, *terms]
    fixed = _by_name(fixed, "fixed", names) or {}
    free = [name for name in names if name not in fixed]
    conditioned = orders.p + orders.s * orders.P if method == "CSS" else 0
    # A coefficient says nothing unless two values lie as far apart as its lag.
    lags = [orders.s * max(orders.P, orders.Q) if free else 0, conditioned + len(free)]
    checks.series(x, at_least=orders.lost + max(lags) + 1, missing=True)

    unknown = {name: values for name, values in terms.items() if name not in fixed}
    sample = standardise(x - combine(terms, fixed, len(x)), orders, unknown)
    start = _by_name(start, "start", [*names, "mean"])
    optimum = estimate(sample, orders, method, fixed, start, thorough=convention == "exact")
    found = dict(zip([*orders.names, *unknown], optimum.values.tolist(), strict=True))
    params = {name: fixed[name] if name in fixed else found[name] for name in names}
    places = [k for k, name in enumerate(found) if name not in fixed]
    covariance = optimum.covariance[places][:, places]
    u = x - combine(terms, params, len(x))
    errors, variances = Equation.of(orders, params).errors(u, exact=method != "CSS")
    fit = SarimaFit(
        model=str(orders),
        params=params,
        se=dict(zip(free, np.sqrt(covariance.diagonal()), strict=True)),
        covariance=covariance,
        sigma2=optimum.sigma2,
        n=sample.n,
        n_params=len(free) + 1,
        loglik=None if method == "CSS" and convention == "exact" else optimum.loglik,
        converged=optimum.converged,
        warnings=tuple(cautions(orders, optimum)),
        x=x,
        fitted=x - errors,
        residuals=errors / np.sqrt(variances),
        method=method,
        convention=convention,
        orders=orders,
        regressor_names=tuple(given),
        regression=combine(given, params, len(x)),
    )
    if convention == "statsmodels":
        return as_in_statsmodels(fit, terms)
    return fit if convention == "exact" else as_in_r(fit, terms, convention)


def _terms(
    orders: Orders, n: int, mean: bool, drift: bool, given: dict[str, Array]
) -> dict[str, Array]:
    if drift and orders.d + orders.D > 1:
        raise InputError(
            Message(
                "Two differences remove a drift. For a constant in the differenced series, "
                "ask for a mean instead."
            )
        )
    for name in given:
        if name in ("mean", "drift", *orders.names):
            raise InputError(
                Message("“{name}” is the name of a coefficient. Rename the regressor.", name=name)
            )
    return constant_terms(orders, n, mean, drift) | given


def _by_name(values: object, name: str, known: Collection[str]) -> dict[str, float] | None:
    if values is None:
        return None
    if not isinstance(values, Mapping):
        example = '{"ar2": 0}'
        raise InputError(
            Message("{name} must give values by name, as in {example}.", name=name, example=example)
        )
    return {checks.choice(k, name, known): checks.number(value, k) for k, value in values.items()}
