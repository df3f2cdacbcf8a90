"""AIC, AICc and BIC, in each of the forms that the courses give."""

import math
from dataclasses import dataclass

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit


@dataclass(frozen=True)
class InformationCriteria:
    """Smaller is better. Compare only in one form, and on one series differenced in one way."""

    aic: float
    aicc: float
    bic: float


def criteria(fit: Fit, form: str = "likelihood") -> InformationCriteria:
    """Add to a measure of misfit the penalties 2K, 2Kn/(n − K − 1) and K ln n.

    "likelihood": −2 ln L, where K counts every estimate, σ² included.
    "variance": n ln σ̂², with the same K.
    "per-observation": n ln σ̂² with K = p + q, and all divided by n.
    """
    checks.choice(form, "form", ("likelihood", "variance", "per-observation"))
    n, k, divisor = fit.n, fit.n_params, 1
    if form != "likelihood":
        misfit = n * math.log(fit.sigma2) if fit.sigma2 > 0 else -math.inf
    elif fit.loglik is not None:
        misfit = -2 * fit.loglik
    else:
        raise InputError(Message("This fit has no likelihood. Take the form “variance”."))
    if form == "per-observation":
        k, divisor = fit.fitdf if isinstance(fit, SarimaFit) else k - 1, n
    corrected = 2 * k * n / (n - k - 1) if n > k + 1 else math.inf
    return InformationCriteria(
        *((misfit + cost) / divisor for cost in (2 * k, corrected, k * math.log(n)))
    )
