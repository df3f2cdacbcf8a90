"""Trend and season by least squares: x_t = m_t + s_t + e_t, for t = 1, …, n."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Fit, Forecast
from refts.numeric.sarima.result import combine

# Past this, powers of t cannot be told apart in floats.
MAX_DEGREE = 10
MAX_TERMS = 2000


def trend_terms(
    n: int,
    degree: int = 1,
    period: float | None = None,
    *,
    harmonics: int | None = None,
    first: int = 1,
) -> dict[str, Array]:
    """Return regressors for n dates from t = `first`, as `fit_sarima` takes them.

    They are t, t^2, …, then cos(2πjt/period) and sin(2πjt/period) for j up to `harmonics`. With no
    harmonics, season k < period has its indicator less that of the last, so that Σ s_k = 0.
    """
    t = np.arange(checks.integer(n, "n", 1), dtype=float) + checks.integer(first, "first")
    powers = range(1, checks.integer(degree, "degree", 0, MAX_DEGREE) + 1)
    terms = {f"t^{k}" if k > 1 else "t": t**k for k in powers}
    if period is None:
        if harmonics is not None:
            raise InputError(Message("Harmonics need a period."))
        return terms
    if harmonics is None:
        period = checks.integer(period, "period", 2, MAX_TERMS)
        last = t % period == 0
        return terms | {f"season{k}": 1.0 * (t % period == k) - last for k in range(1, period)}
    period = checks.number(period, "period", 2)
    for j in range(
        1, checks.integer(harmonics, "harmonics", 1, int(min(period, MAX_TERMS) / 2)) + 1
    ):
        angle = math.tau * (j * t % period) / period
        terms[f"cos{j}"] = np.cos(angle)
        if 2 * j < period:  # sin πt is zero
            terms[f"sin{j}"] = np.sin(angle)
    return terms


@dataclass(frozen=True, eq=False, kw_only=True)
class TrendFit(Fit):
    """A regression on time. `sigma2` and `se` have the divisor n − k, as in R's `lm`."""

    se: Mapping[str, float]
    degree: int
    period: float | None
    harmonics: int | None
    covariance: Array = field(repr=False)
    trend: Array = field(repr=False)
    seasonal: Array = field(repr=False)

    def forecast(self, h: int, level: float = 95) -> Forecast:
        """Extend the curve. The variance is σ² + r' Cov(β̂) r, and the law is Student's.

        This holds only if the remainder is white noise.
        """
        from scipy.special import stdtrit

        h, first = checks.integer(h, "h", 1), len(self.x) + 1
        terms = trend_terms(h, self.degree, self.period, harmonics=self.harmonics, first=first)
        rows = np.array([np.ones(h), *terms.values()])
        mean = np.array(list(self.params.values())) @ rows
        se = np.sqrt(self.sigma2 + (rows * (self.covariance @ rows)).sum(axis=0))
        margin = se * stdtrit(self.n - len(rows), (100 + checks.percentage(level)) / 200)
        return Forecast(mean, se, mean - margin, mean + margin, float(level))


def fit_trend(
    x: ArrayLike, degree: int = 1, period: float | None = None, *, harmonics: int | None = None
) -> TrendFit:
    """Regress x on a constant, named "intercept", and on `trend_terms`. x may have gaps."""
    x = checks.series(x, missing=True)
    terms = {"intercept": np.ones(len(x))} | trend_terms(
        len(x), degree, period, harmonics=harmonics
    )
    n, k = (
        checks.count_observed(checks.series(x, at_least=len(terms) + 1, missing=True)),
        len(terms),
    )
    seen, level = ~np.isnan(x), np.nanmin(x)
    orthonormal, triangle = np.linalg.qr(np.array(list(terms.values())).T[seen])
    spanned = np.abs(triangle.diagonal()) <= 1e-12 * np.abs(triangle).max(axis=0)
    if spanned.any():
        name = list(terms)[spanned.argmax()]
        raise InputError(Message("These observations do not determine “{name}”.", name=name))
    inverse = np.linalg.inv(triangle)
    beta = inverse @ (orthonormal.T @ (x[seen] - level))
    beta[0] += level
    params = dict(zip(terms, beta, strict=True))
    polynomial = dict(list(params.items())[: int(degree) + 1])
    fitted, trend = combine(terms, params, len(x)), combine(terms, polynomial, len(x))
    squares = float(np.nansum((x - fitted) ** 2))
    covariance = squares / (n - k) * inverse @ inverse.T
    return TrendFit(
        model=" + ".join(["1", *list(terms)[1:]]),
        params=params,
        se=dict(zip(terms, np.sqrt(covariance.diagonal()), strict=True)),
        covariance=covariance,
        sigma2=squares / (n - k),
        n=n,
        n_params=k + 1,
        loglik=-n * math.log(math.tau * math.e * squares / n) / 2 if squares else None,
        x=x,
        fitted=fitted,
        residuals=x - fitted,
        trend=trend,
        seasonal=fitted - trend,
        degree=degree,
        period=period,
        harmonics=harmonics,
    )
