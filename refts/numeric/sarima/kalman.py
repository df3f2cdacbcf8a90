"""The Kalman filter of an ARIMA. It steps over gaps, and a forecast is a gap at the end.

With the differences multiplied into φ, and θ_0 = 1, X_t is entry 0 of the state
a_{t+1}[i] = φ_{i+1} a_t[0] + a_t[i + 1] + θ_i Z_{t+1}. The d + sD values before the series are
unknown. Their variance is taken to infinity exactly (Koopman, 1997), so the offset plays no part.
"""

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.sarima.model import Orders
from refts.numeric.theory.autocovariance import ar_acvf, filtered_acvf
from refts.numeric.theory.partials import to_partials
from refts.numeric.theory.weights import impulse_response

# The infinite part of a variance is a ratio of small integers, or else rounding error.
KNOWN = 1e-7


@kernel
def advance(covariance: Array, gain: Array, ar: Array) -> None:
    """Replace P by T (I − g e') P (I − g e')' T', where e' picks entry 0 and T shifts the state.

    Arrays end with a spare zero, so that entry i + 1 always exists.
    """
    first, size = covariance[0].copy(), len(ar) - 1
    for i in range(size):
        for j in range(size):
            covariance[i, j] += gain[i] * (gain[j] * first[0] - first[j]) - first[i] * gain[j]
    first = covariance[0].copy()
    for i in range(size):
        for j in range(size):
            carried = ar[i] * (ar[j] * first[0] + first[j + 1]) + first[i + 1] * ar[j]
            covariance[i, j] = covariance[i + 1, j + 1] + carried


@kernel
def kalman(
    columns: Array, seen: Array, ar: Array, ma: Array, finite: Array, infinite: Array, unknown: int
) -> tuple[Array, Array]:
    """Return X̂_t and the variance of its error, or 0 for the variance while it is infinite.

    The state starts with covariance `finite` + ∞ × `infinite`; the latter has rank `unknown`.
    """
    size = len(ar) - 1
    predictions, variances = np.zeros(columns.shape, ar.dtype), np.zeros(len(seen), ar.dtype)
    states, gain = np.zeros((len(columns), size + 1), ar.dtype), np.zeros(size + 1, ar.dtype)
    for t in range(len(seen)):
        diffuse = unknown > 0 and infinite[0, 0] > KNOWN
        dominant = infinite if diffuse else finite
        variances[t] = 0 if diffuse else finite[0, 0]
        for i in range(size):
            gain[i] = dominant[0, i] / dominant[0, 0] if seen[t] else 0
        for c in range(len(columns)):
            predictions[c, t] = states[c, 0]
            error = columns[c, t] - states[c, 0] if seen[t] else 0
            value = states[c, 0] + error
            for i in range(size):
                states[c, i] = ar[i] * value + states[c, i + 1] + gain[i + 1] * error
        advance(finite, gain, ar)
        for i in range(size):
            for j in range(size):
                finite[i, j] += ma[i] * ma[j]
        if unknown > 0:
            advance(infinite, gain, ar)
            unknown -= 1 if diffuse and seen[t] else 0
    return predictions, variances


def predict(
    columns: Array, orders: Orders, phi: Array, theta: Array, prior: Array | None = None
) -> tuple[Array, Array]:
    """Return X̂_t for each row, and its error variance in units of σ², or NaN where there is none.

    The gaps are those of the last row. `prior` is a finite covariance for X_0, X_−1, …, as other
    tools have in place of an infinite one.
    """
    ar, lost = orders.integrated(phi), orders.lost
    size = max(len(ar), len(theta) + 1)
    filtering = _toeplitz(_padded(np.append(1, -phi), size))
    filtering = np.vstack([filtering, np.zeros(size)])
    finite = filtering @ _forecast_covariance(phi, theta, size) @ filtering.T
    # Column j is what X_−j adds to the first state.
    lags = np.arange(size)[:, None] + np.arange(lost)
    loading = filtering @ _padded(orders.delta, size + lost)[lags]
    if prior is not None:
        finite, lost = finite + loading @ prior @ loading.T, 0
    ar, ma = _padded(ar, size + 1), _padded(np.append(1, theta), size + 1)
    seen = ~np.isnan(columns[-1])
    predictions, variances = kalman(columns, seen, ar, ma, finite, loading @ loading.T, lost)
    predictions[:, variances <= 0] = np.nan
    return predictions, np.where(variances > 0, variances, np.nan)


def _forecast_covariance(phi: Array, theta: Array, size: int) -> Array:
    """Return the covariance of W_t and its next forecasts: that of the W, less the errors'."""
    gamma = filtered_acvf(ar_acvf(to_partials(phi), size - 1 + len(theta), 1), theta)
    errors = _toeplitz(np.append(0, impulse_response(phi, theta, size - 1)))
    covariance: Array = _toeplitz(gamma) + np.triu(_toeplitz(gamma).T, 1) - errors @ errors.T
    return covariance


def _toeplitz(column: Array) -> Array:
    lags = np.arange(len(column))
    lower: Array = np.tril(column[lags[:, None] - lags])
    return lower


def _padded(values: Array, size: int) -> Array:
    return np.append(values, np.zeros(size))[:size]
