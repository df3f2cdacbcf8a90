"""The Shapiro–Wilk test of normality."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.validation.outcome import Outcome


def shapiro_wilk(x: ArrayLike) -> Outcome:
    """Return SciPy's W for the values that are not missing. Past 5000, p is approximate."""
    from scipy.stats import shapiro

    x = checks.varying(checks.series(x, at_least=3, missing=True))
    x = x[~np.isnan(x)]
    # SciPy takes a tiny range for none at all, so the unit is removed first.
    statistic, p_value = shapiro((x - x.min()) / np.ptp(x))
    return Outcome(float(statistic), float(p_value))
