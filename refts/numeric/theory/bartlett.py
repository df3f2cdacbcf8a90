"""Bartlett's formula: √n (ρ̂ − ρ) tends to N(0, W)."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array


def bartlett_covariance(rho: ArrayLike, nlags: int) -> Array:
    """Return W for lags 1 to nlags, from ρ(0), ρ(1), …, taken as zero past the last one given.

    w_ij = Σ_{k≥1} a_ik a_jk, where a_ik = ρ(k + i) + ρ(k − i) − 2 ρ(i) ρ(k).
    """
    rho, nlags = checks.autocorrelations(rho), checks.integer(nlags, "nlags", 1)
    i, k = np.arange(1, nlags + 1)[:, None], np.arange(1, len(rho) + nlags)
    rho = np.append(rho, np.zeros(2 * nlags))
    terms = rho[k + i] + rho[abs(k - i)] - 2 * rho[i] * rho[k]
    covariance: Array = terms @ terms.T
    return covariance
