"""The bands of a correlogram."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import acf
from refts.numeric.kernel import Array
from refts.numeric.results import normal_quantile


def acf_band(
    x: ArrayLike, nlags: int | None = None, level: float = 95, *, kind: str = "constant"
) -> Array:
    """Return the half-width of the band around zero at lags 0 to nlags. It is 0 at lag 0.

    The constant band z/√n tests for white noise, and serves for the PACF too. With
    `kind="bartlett"`, lag h tests for an MA(h − 1): z √((1 + 2 Σ_{j<h} ρ̂(j)²)/n).
    """
    x = checks.series(x, missing=True)
    rho = acf(x, nlags)
    variances = np.ones(len(rho) - 1)
    if checks.choice(kind, "kind", ("constant", "bartlett")) == "bartlett":
        variances = 2 * np.cumsum(rho[:-1] ** 2) - 1
    return np.append(0.0, normal_quantile(level) * np.sqrt(variances / checks.count_observed(x)))
