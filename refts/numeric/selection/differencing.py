"""How many differences to take. Likelihoods cannot decide this, since the data change.

The seasonal difference comes first, as it often removes the trend too. It is taken if the season
explains more than 64% of the detrended variance. Then ordinary differences are taken, two at
most, while the KPSS test rejects stationarity at 5%.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.decomposition.differences import difference
from refts.numeric.decomposition.moving_average import moving_average
from refts.numeric.description.autocorrelation import deviations
from refts.numeric.description.mean import long_run_variance
from refts.numeric.kernel import Array
from refts.numeric.sarima.regression import ROUNDING

# The threshold of R's `nsdiffs`, and the 5% point of Kwiatkowski, Phillips, Schmidt and Shin.
STRONG_SEASON = 0.64
KPSS_CRITICAL = 0.463


def kpss(x: ArrayLike, nlags: int | None = None) -> float:
    """Return Σ S_t²/(n² ν̂), where S_t = Σ_{i≤t} (x_i − x̄) and ν̂ is the long-run variance.

    Above 0.463, stationarity is rejected at 5%. `nlags` is 3√n/13 by default, as in R's `ndiffs`.
    """
    x = checks.varying(checks.series(x, at_least=2, missing=True))
    centred = deviations(x)[~np.isnan(x)]
    centred, n = centred / np.abs(centred).max(), len(centred)
    variance = long_run_variance(centred, int(3 * math.sqrt(n) / 13) if nlags is None else nlags)
    return float(np.sum(np.cumsum(centred) ** 2) / (n**2 * variance))


def seasonal_strength(x: Array, period: int) -> float:
    """Return the adjusted R² of the seasonal means on x less its moving average, 0 if unknown."""
    if period < 2 or checks.count_observed(x) <= 2 * period:
        return 0
    detrended = x - moving_average(x, period)
    times = np.flatnonzero(~np.isnan(detrended))
    seasons, values = times % period, detrended[times]
    counts = np.bincount(seasons)
    spare = len(times) - np.count_nonzero(counts)
    if spare < 1 or _is_flat(values, x):
        return 0
    remainder = values - np.bincount(seasons, values)[seasons] / counts[seasons]
    return float(1 - remainder @ remainder / spare / values.var(ddof=1))


def choose_differences(
    x: ArrayLike, period: int = 1, *, d: int | None = None, D: int | None = None
) -> tuple[int, int]:
    """Return d and D by the rule above. One that is given is kept."""
    x, period = checks.series(x, missing=True), checks.integer(period, "period", 1)
    D = int(seasonal_strength(x, period) > STRONG_SEASON) if D is None else checks.integer(D, "D")
    if d is not None:
        return checks.integer(d, "d"), D
    y = difference(x, period, D)
    for taken in range(2):
        if checks.count_observed(y) < 3 or _is_flat(y, x) or kpss(y) <= KPSS_CRITICAL:
            return taken, D
        y = difference(y)
    return 2, D


def _is_flat(values: Array, x: Array) -> bool:
    return bool(np.nanmax(values) - np.nanmin(values) <= ROUNDING * np.nanmax(np.abs(x)))
