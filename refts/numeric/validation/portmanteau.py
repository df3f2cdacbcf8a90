"""Portmanteau tests of white noise.

For the residuals of a model, `fitdf` is the number of ARMA coefficients estimated (`fit.fitdf`),
and Q tends to χ²(lags − fitdf). Missing values do not count in n.
"""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import acf, count_pairs
from refts.numeric.kernel import Array
from refts.numeric.validation.outcome import Outcome


def box_pierce(x: ArrayLike, lags: int, fitdf: int = 0) -> Outcome:
    """Test with Q = n Σ ρ̂(h)², over h = 1, …, lags."""
    x, n, rho = _correlations(x, lags, fitdf)
    return _chi_squared(n * rho @ rho, len(rho) - int(fitdf))


def ljung_box(x: ArrayLike, lags: int, fitdf: int = 0) -> Outcome:
    """Test with Q = n (n + 2) Σ ρ̂(h)²/(n − h). With gaps, n − h is the number of pairs seen."""
    x, n, rho = _correlations(x, lags, fitdf)
    pairs = np.maximum(count_pairs(x, len(rho))[1:], 1)
    return _chi_squared(n * (n + 2) * np.sum(rho**2 / pairs), len(rho) - int(fitdf))


def _correlations(x: ArrayLike, lags: int, fitdf: int) -> tuple[Array, int, Array]:
    x = checks.series(x, at_least=2, missing=True)
    n = checks.count_observed(x)
    lags = checks.integer(lags, "lags", checks.integer(fitdf, "fitdf") + 1, n - 1)
    return x, n, acf(x, lags)[1:]


def _chi_squared(statistic: float, df: int) -> Outcome:
    from scipy.special import chdtrc

    return Outcome(float(statistic), float(chdtrc(df, statistic)), df)
