"""The test that forecasts are unbiased: their one-step errors have mean zero."""

import math

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.validation.outcome import Outcome


def bias_test(errors: ArrayLike) -> Outcome:
    """Test with √n ē/s_e, where s_e² = (1/n) Σ (e_t − ē)², against the normal law on both sides.

    The errors are taken to be uncorrelated. Missing values do not count in n.
    """
    errors = checks.series(errors, "errors", at_least=2, missing=True)
    errors = errors[~np.isnan(errors)]
    if errors.min() == errors.max():
        raise InputError(Message("The errors are all equal, so their mean cannot be tested."))
    errors /= np.abs(errors).max()  # so that no square overflows
    statistic = float(math.sqrt(len(errors)) * errors.mean() / errors.std())
    return Outcome(statistic, math.erfc(abs(statistic) / math.sqrt(2)))
