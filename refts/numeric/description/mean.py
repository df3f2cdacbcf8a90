"""The mean of a stationary series, with an interval that allows for its autocorrelation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import acvf
from refts.numeric.kernel import Array
from refts.numeric.results import normal_quantile


@dataclass(frozen=True)
class Mean:
    """A sample mean, its standard error, and its interval at `level` per cent."""

    mean: float
    se: float
    lower: float
    upper: float
    level: float


def long_run_variance(x: Array, nlags: int) -> float:
    """Estimate ν = Σ γ(h) by Σ_{|h|≤m} (1 − |h|/(m + 1)) γ̂(h), which is never negative."""
    gamma = acvf(x, nlags)
    weights = 1 - np.arange(len(gamma)) / len(gamma)
    return float(2 * weights @ gamma - gamma[0])


def sample_mean(x: ArrayLike, level: float = 95, *, nlags: int | None = None) -> Mean:
    """Return x̄ ± z √(ν̂/n), where ν̂ sums the autocovariances up to `nlags`, by default √n."""
    x = checks.series(x, at_least=2, missing=True)
    n, mean = checks.count_observed(x), float(np.nanmean(x))
    se = math.sqrt(long_run_variance(x, math.isqrt(n) if nlags is None else nlags) / n)
    margin = normal_quantile(level) * se
    return Mean(mean, se, mean - margin, mean + margin, float(level))
