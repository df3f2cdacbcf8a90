"""The Durbin–Levinson recursion: best linear predictors of growing order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.results import Frozen
from refts.numeric.theory.partials import step_up


@dataclass(frozen=True, eq=False)
class Predictor(Frozen):
    """X̂_{n+1} = Σ φ_{n,j} X_{n+1−j}, with r(1), …, r(n) and the error variances v_0, …, v_n."""

    phi: Array
    partials: Array
    variances: Array


@kernel
def levinson(gamma: Array) -> tuple[Array, Array, Array]:
    """Return the fields of a `Predictor`, from γ(0), …, γ(n).

    r(k) = (γ(k) − Σ φ_{k−1,j} γ(k − j))/v_{k−1} and v_k = v_{k−1} (1 − r(k)²), from v_0 = γ(0).
    """
    n = len(gamma) - 1
    phi, partials = np.zeros(n, gamma.dtype), np.zeros(n, gamma.dtype)
    variances = gamma.copy()
    for k in range(n):
        unexplained = gamma[k + 1]
        for j in range(k):
            unexplained -= phi[j] * gamma[k - j]
        partials[k] = unexplained / variances[k]
        step_up(phi, k, partials[k])
        variances[k + 1] = variances[k] * (1 - partials[k] ** 2)
    return phi, partials, variances


def durbin_levinson(gamma: ArrayLike) -> Predictor:
    """Solve the Yule–Walker equations Γ_n φ = γ_n, given γ(0), …, γ(n)."""
    phi, partials, variances = levinson(checks.series(gamma, "gamma"))
    checks.positive_definite(variances)
    return Predictor(phi, partials, variances)
