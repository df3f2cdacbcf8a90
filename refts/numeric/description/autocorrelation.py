"""Sample autocovariances, autocorrelations and partial autocorrelations. All start at lag 0.

A product with a missing value is left out, and n counts the values observed. By default `nlags`
is 10 log₁₀ n, as in R.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.estimation.durbin_levinson import levinson
from refts.numeric.kernel import Array

# Past this many lags, one Fourier transform costs less than a product for each lag.
DIRECT_LAGS = 400


def deviations(x: Array) -> Array:
    """Return x_t − x̄, and 0 where x_t is missing."""
    # Taking one value off first keeps the digits of a series that lies far from zero.
    shifted = x - np.nanmin(x)
    centred: Array = np.nan_to_num(shifted - np.nanmean(shifted))
    return centred


def lagged_products(y: Array, nlags: int) -> Array:
    """Return Σ_t y_t y_{t+h} for h = 0, …, nlags."""
    if nlags <= DIRECT_LAGS:
        return np.array([y[h:] @ y[: len(y) - h] for h in range(nlags + 1)])
    size = 1 << (len(y) + nlags).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(y, size)) ** 2)[: nlags + 1]


def count_pairs(x: Array, nlags: int) -> Array:
    """Return the number of observed pairs at each lag, which is n − h if there are no gaps."""
    return np.rint(lagged_products(np.isfinite(x).astype(float), nlags))


def acvf(x: ArrayLike, nlags: int | None = None, *, divisor: str = "n") -> Array:
    """Return γ̂(h) = (1/n) Σ (x_{t+h} − x̄)(x_t − x̄) for h = 0, …, nlags.

    With `divisor="n-h"`, the sequence need no longer be positive definite.
    """
    x = checks.series(x, missing=True)
    n = checks.count_observed(x)
    if nlags is None:
        nlags = min(int(10 * math.log10(n)), n - 1)
    nlags = checks.integer(nlags, "nlags", 0, len(x) - 1)
    by_pairs = checks.choice(divisor, "divisor", ("n", "n-h")) == "n-h"
    counts = np.maximum(count_pairs(x, nlags), 1) if by_pairs else n
    return lagged_products(deviations(x), nlags) / counts


def acf(x: ArrayLike, nlags: int | None = None, *, divisor: str = "n") -> Array:
    """Return ρ̂(h) = γ̂(h)/γ̂(0) for h = 0, …, nlags."""
    x = checks.varying(checks.series(x, at_least=2, missing=True))
    # Scaling by a power of two is exact, and keeps the squares from overflowing.
    _, exponent = np.frexp(np.nanmax(np.abs(x)))
    gamma = acvf(np.ldexp(x, -exponent), nlags, divisor=divisor)
    rho: Array = gamma / gamma[0]
    return rho


def pacf(x: ArrayLike, nlags: int | None = None, *, divisor: str = "n") -> Array:
    """Return 1, r̂(1), …, r̂(nlags): the Durbin–Levinson recursion on the sample ACF."""
    return np.append(1.0, levinson(acf(x, nlags, divisor=divisor))[1])
