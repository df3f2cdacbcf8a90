"""The Yule–Walker estimate of an autoregression."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import acvf
from refts.numeric.estimation.durbin_levinson import durbin_levinson
from refts.numeric.estimation.estimate import Estimate


def yule_walker(x: ArrayLike, p: int, *, divisor: str = "n") -> Estimate:
    """Return φ̂ = Γ̂_p⁻¹ γ̂_p and σ̂² = γ̂(0) − Σ φ̂_j γ̂(j), with Cov φ̂ = σ̂² Γ̂_p⁻¹/n.

    `divisor` is that of `acvf`.
    """
    p = checks.integer(p, "p")
    x = checks.varying(checks.series(x, at_least=p + 2, missing=True))
    n, gamma = checks.count_observed(x), acvf(x, p, divisor=divisor)
    predictor = durbin_levinson(gamma)
    sigma2 = float(predictor.variances[-1])
    toeplitz = gamma[abs(np.arange(p)[:, None] - np.arange(p))]
    covariance = sigma2 * np.linalg.inv(toeplitz) / n
    return Estimate(predictor.phi, np.zeros(0), sigma2, float(np.nanmean(x)), n, covariance)
