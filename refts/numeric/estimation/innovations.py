"""The innovations algorithm, and the preliminary ARMA estimates built on it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import acvf
from refts.numeric.estimation.estimate import Estimate, ar_from_recurrence
from refts.numeric.kernel import Array, kernel
from refts.numeric.results import Frozen

# The depth that Brockwell and Davis use for series of about a hundred values.
USUAL_DEPTH = 17
# The table is square and takes a time that grows as the cube of its side.
MAX_DEPTH = 5000


@dataclass(frozen=True, eq=False)
class Innovations(Frozen):
    """X̂_{k+1} = Σ_{j≥1} θ_{k,j} (X_{k+1−j} − X̂_{k+1−j}), with error variance v_k.

    `theta[k, j]` is θ_{k,j}, and θ_{k,0} = 1.
    """

    theta: Array
    variances: Array


@kernel
def innovations_table(gamma: Array) -> tuple[Array, Array]:
    """Return the fields of `Innovations`, from γ(0), …, γ(n).

    θ_{k,k−i} = (γ(k − i) − Σ_{j<i} θ_{i,i−j} θ_{k,k−j} v_j)/v_i for i = 0, …, k − 1, and
    v_k = γ(0) − Σ_{j<k} θ_{k,k−j}² v_j.
    """
    theta = np.zeros((len(gamma), len(gamma)), gamma.dtype)
    v = np.zeros_like(gamma)
    for k in range(len(gamma)):
        theta[k, 0], v[k] = 1, gamma[0]
        for i in range(k):
            covariance = gamma[k - i]
            for j in range(i):
                covariance -= theta[i, i - j] * theta[k, k - j] * v[j]
            theta[k, k - i] = covariance / v[i]
            v[k] -= theta[k, k - i] ** 2 * v[i]
    return theta, v


def innovations(gamma: ArrayLike) -> Innovations:
    """Write each one-step predictor on the past errors, given γ(0), …, γ(n)."""
    gamma = checks.series(gamma, "gamma")
    checks.integer(len(gamma) - 1, "len(gamma) − 1", 0, MAX_DEPTH)
    theta, variances = innovations_table(gamma)
    checks.positive_definite(variances)
    return Innovations(theta, variances)


def innovations_estimate(x: ArrayLike, p: int, q: int, *, depth: int | None = None) -> Estimate:
    """Estimate ψ_j by θ̂_{m,j} and σ² by v̂_m, then solve ψ_j − Σ φ_i ψ_{j−i} = θ_j, j ≤ p + q.

    The depth m is 17 by default, or a quarter of a short series, and at least p + q.
    """
    p, q = checks.integer(p, "p"), checks.integer(q, "q")
    x = checks.varying(checks.series(x, at_least=p + q + 2, missing=True))
    n = checks.count_observed(x)
    if depth is None:
        depth = max(p + q, min(USUAL_DEPTH, n // 4))
    table = innovations(acvf(x, checks.integer(depth, "depth", p + q, n - 1)))
    psi = table.theta[-1]
    phi = ar_from_recurrence(np.append(np.zeros(p), psi), p, q)
    theta = np.convolve(np.append(1, -phi), psi)[1 : q + 1]
    return Estimate(phi, theta, float(table.variances[-1]), float(np.nanmean(x)), n)
