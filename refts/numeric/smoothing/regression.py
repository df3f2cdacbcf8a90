"""Discounted least squares on any regressors: the β that minimises Σ w^j (x_{t−j} − f_{t−j}'β)².

The solution is exact at every t, so there is no start value. The first coefficients may be those
of a polynomial, held as its differences at time t (see `polynomial`).
"""

import numpy as np

from refts.numeric.kernel import Array, kernel


@kernel
def discounted_regression(x: Array, rows: Array, discount: float, degree: int) -> Array:
    """Return β_0, ..., β_n, where `rows[t]` holds the regressors of x[t] as seen from its own time.

    The criterion is kept as Σ_i d_i (β_i + Σ_{k>i} u_ik β_k − z_i)², plus a constant. Each step
    discounts it by w, moves the polynomial on, and absorbs the new square by Gentleman's rotations.
    Unlike the normal equations, this stays accurate when the weights are far apart.
    """
    n, size = rows.shape
    d, u = np.zeros(size, x.dtype), np.zeros((size, size + 1), x.dtype)  # z is u's last column
    new, betas = np.zeros(size + 1, x.dtype), np.zeros((n + 1, size), x.dtype)
    for i in range(size):
        u[i, i] = 1
    for t in range(n):
        for i in range(size):
            d[i] *= discount
            for k in range(degree, i, -1):  # the old a_k is the new a_k − a_{k+1}
                u[i, k] -= u[i, k - 1]
            new[i] = rows[t, i]
        new[size] = x[t]
        weight = 1 if x[t] == x[t] else 0  # only NaN differs from itself
        for i in range(size):
            pivot = new[i]
            added = weight * pivot * pivot
            if added != 0:
                kept, taken = d[i] / (d[i] + added), weight * pivot / (d[i] + added)
                d[i], weight = d[i] + added, weight * kept
                for k in range(i + 1, size + 1):
                    u[i, k], new[k] = kept * u[i, k] + taken * new[k], new[k] - pivot * u[i, k]
        for i in range(size - 1, -1, -1):
            betas[t + 1, i] = u[i, size]
            for k in range(i + 1, size):
                betas[t + 1, i] -= u[i, k] * betas[t + 1, k]
    return betas


def variance_factors(past: Array, weights: Array, future: Array) -> Array:
    """Return c² for each row f of `future`: the variance of the error over that of the noise.

    The forecast is λ'x with λ = W X (X'W X)⁻¹ f, so c² = 1 + λ'λ. The rows of X are `past`.
    """
    from scipy.linalg import qr, solve_triangular

    # With the heaviest rows first and the columns pivoted, the light rows keep their digits.
    roots = np.sqrt(np.maximum(weights, np.finfo(float).tiny))[::-1, np.newaxis]
    q, r, order = qr(roots * past[::-1], mode="economic", pivoting=True)
    shrunk = np.linalg.qr(roots * q, mode="r") @ solve_triangular(r, future.T[order], trans="T")
    factors: Array = 1 + np.sum(shrunk**2, axis=0)
    return factors
