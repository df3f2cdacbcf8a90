"""One-step prediction errors of a stationary ARMA, for a noise of variance 1.

`columns` holds one series to a row. The same errors are wanted of the data and of each regressor.
"""

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.theory.autocovariance import ar_acvf, filtered_acvf
from refts.numeric.theory.partials import to_partials

# What is left to change is of the order of the square of this, which is below the rounding error.
NEGLIGIBLE = 1e-10


@kernel
def exact_errors(
    columns: Array, phi: Array, theta: Array, negligible: float
) -> tuple[Array, Array]:
    """Return X_t − X̂_t, where X̂_t is the best predictor from X_1, …, X_{t−1}, and its variance.

    These are the results of the innovations algorithm, by Schur's recursion, which takes
    m = max(p, q) operations a step in place of m². `forward` and `backward` hold the covariances
    of the next m values, filtered by φ(B), with the forward and the backward prediction error.
    They are updated as in Durbin–Levinson, until m partial autocorrelations in a row are below
    `negligible`. Pass 0 to run on symbols.
    """
    m = max(len(phi), len(theta), 1)
    gamma = filtered_acvf(ar_acvf(to_partials(phi), m + len(theta), 1), theta)
    ar, forward = np.zeros(m + 1, phi.dtype), np.zeros(m + 1, phi.dtype)
    for i in range(m):
        ar[i] = phi[i] if i < len(phi) else 0
        total = gamma[i + 1]
        for j in range(i):
            total -= ar[j] * gamma[i - j]
        forward[i] = total
    backward, variance, quiet = forward.copy(), gamma[0], 0

    errors, variances = np.zeros(columns.shape, phi.dtype), np.zeros(columns.shape[1], phi.dtype)
    states = np.zeros((len(columns), m + 1), phi.dtype)
    for t in range(len(variances)):
        variances[t], precision = variance, 1 / variance
        for c in range(len(columns)):
            predicted = states[c, 0]
            errors[c, t] = columns[c, t] - predicted
            surprise = errors[c, t] * precision
            for i in range(m):
                states[c, i] = ar[i] * predicted + states[c, i + 1] + forward[i] * surprise
        if quiet < m:
            lead = backward[0]
            partial = lead * precision
            for i in range(m):
                shifted = ar[i] * lead + backward[i + 1]
                backward[i] = shifted - partial * forward[i]
                forward[i] -= partial * shifted
            variance -= partial * lead
            quiet = quiet + 1 if negligible > 0 and abs(partial) < negligible else 0
    return errors, variances


@kernel
def conditional_errors(columns: Array, phi: Array, theta: Array) -> Array:
    """Return Z_t = X_t − Σ φ_j X_{t−j} − Σ θ_j Z_{t−j} for t > p, taking Z_t = 0 until then."""
    p = len(phi)
    errors = np.zeros((len(columns), columns.shape[1] - p), phi.dtype)
    for c in range(len(columns)):
        for t in range(errors.shape[1]):
            total = columns[c, p + t]
            for j in range(p):
                total -= phi[j] * columns[c, p + t - 1 - j]
            for j in range(min(t, len(theta)) - 1, -1, -1):
                total -= theta[j] * errors[c, t - 1 - j]
            errors[c, t] = total
    return errors
