"""What the estimators based on autocovariances share."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from refts.messages import InputError, Message
from refts.numeric.kernel import Array
from refts.numeric.results import Params
from refts.numeric.theory.canonical import Arma
from refts.numeric.theory.roots import reciprocal_roots


@dataclass(frozen=True, eq=False)
class Estimate(Arma):
    """An ARMA model estimated from n observations. `covariance` is that of φ̂, where it is known."""

    mean: float
    n: int
    covariance: Array | None = field(default=None, repr=False)

    @property
    def params(self) -> Mapping[str, float]:
        """The estimates by name, as `fit_sarima` takes them in `fixed`."""
        ar = {f"ar{j}": value for j, value in enumerate(self.phi, 1)}
        ma = {f"ma{j}": value for j, value in enumerate(self.theta, 1)}
        return Params({**ar, **ma, "mean": self.mean})

    @property
    def se(self) -> Mapping[str, float]:
        """The standard errors that are known."""
        errors = [] if self.covariance is None else np.sqrt(np.diag(self.covariance))
        return Params(dict(zip(self.params, errors, strict=False)))

    @property
    def corrected_sigma2(self) -> float:
        """σ̂² n/(n − p − q − 1), which R's `ar` prints."""
        return self.sigma2 * self.n / (self.n - len(self.params))

    @property
    def warnings(self) -> tuple[Message, ...]:
        """Nothing keeps these estimators causal and invertible, so say when they are not."""
        roots = np.append(reciprocal_roots(-self.phi), reciprocal_roots(self.theta))
        if (np.abs(roots) < 1).all():
            return ()
        return (Message("The estimated model is not both causal and invertible."),)


def ar_from_recurrence(values: Array, p: int, q: int) -> Array:
    """Return φ such that c_j = Σ φ_i c_{j−i} for j = q + 1, …, q + p.

    The ψ weights and the autocovariances of an ARMA(p, q) both satisfy this. `values[p + j]`
    is c_j, from j = −p on.
    """
    lags = q + np.arange(p)[:, None] - np.arange(p)
    try:
        return np.linalg.solve(values[p + lags], values[p + q + 1 : 2 * p + q + 1])
    except np.linalg.LinAlgError:
        raise InputError(
            Message("These data do not determine an ARMA({p}, {q}). Try lower orders.", p=p, q=q)
        ) from None
