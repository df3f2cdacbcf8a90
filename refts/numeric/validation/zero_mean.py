"""The test that forecast errors have mean zero."""

import math

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.validation.outcome import Outcome, two_sided_normal


def zero_mean_test(errors: ArrayLike, *, law: str = "normal") -> Outcome:
    """Hold √n ē/s against the normal law, where s² = (1/n) Σ (e_t − ē)².

    With `law="student"`, the divisor is n − 1 and the law is Student's, as in R's `t.test`.
    """
    e = checks.varying(checks.series(errors, "errors", at_least=2, missing=True), "errors")
    seen: Array = e[~np.isnan(e)] / np.nanmax(np.abs(e))
    n, ratio = len(seen), float(seen.mean() / seen.std())
    if checks.choice(law, "law", ("normal", "student")) == "normal":
        return Outcome(math.sqrt(n) * ratio, two_sided_normal(math.sqrt(n) * ratio))
    from scipy.special import stdtr

    statistic = math.sqrt(n - 1) * ratio
    return Outcome(statistic, float(2 * stdtr(n - 1, -abs(statistic))), n - 1)
