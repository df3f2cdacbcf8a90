"""The method of moments: the ARMA model whose first autocovariances are those of the sample."""

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.description.autocorrelation import acvf
from refts.numeric.estimation.estimate import Estimate, ar_from_recurrence
from refts.numeric.kernel import Array
from refts.numeric.theory.autocovariance import filtered_acvf
from refts.numeric.theory.roots import SAME_ROOT, from_reciprocal_roots


def method_of_moments(x: ArrayLike, p: int, q: int) -> Estimate:
    """Match γ̂(0), …, γ̂(p + q).

    φ̂ solves γ̂(h) = Σ φ_i γ̂(h − i) for h = q + 1, …, q + p. Then φ̂(B) X is an MA(q), and θ̂ is
    the invertible one with its autocovariances.
    """
    p, q = checks.integer(p, "p"), checks.integer(q, "q")
    x = checks.varying(checks.series(x, at_least=p + q + 2, missing=True))
    gamma = acvf(x, p + q)
    phi = ar_from_recurrence(np.append(gamma[p:0:-1], gamma), p, q)
    theta, sigma2 = _moving_average(filtered_acvf(gamma, -phi))
    return Estimate(phi, theta, sigma2, float(np.nanmean(x)), checks.count_observed(x))


def _moving_average(gamma: Array) -> tuple[Array, float]:
    """Factor Σ γ(h) z^h = σ² θ(z) θ(1/z), whose roots come in pairs λ, 1/λ."""
    q = len(gamma) - 1
    roots = np.roots(np.append(gamma[:0:-1], gamma))
    lambdas = roots[np.abs(roots) < 1 - SAME_ROOT]
    if len(lambdas) < q:
        raise InputError(
            Message(
                "No invertible MA part of order {q} has these sample autocovariances. "
                "Try other orders, or maximum likelihood.",
                q=q,
            )
        )
    theta = from_reciprocal_roots(lambdas)
    return theta, float(gamma[0] / (1 + theta @ theta))
