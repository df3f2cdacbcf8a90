"""What the smoothing methods return."""

from dataclasses import dataclass, field

import numpy as np

from refts.messages import Message
from refts.numeric.description.autocorrelation import acf
from refts.numeric.kernel import Array
from refts.numeric.results import Fit, Frozen
from refts.numeric.validation.outcome import Outcome
from refts.numeric.validation.zero_mean import zero_mean_test


@dataclass(frozen=True, eq=False)
class States(Frozen):
    """The level and the slope at one time, and the seasonal terms of the m times that follow."""

    level: float
    slope: float | None
    season: Array | None


@dataclass(frozen=True, eq=False, kw_only=True)
class SmoothingFit(Fit):
    """A fit with components. `sse` is the sum of the squared residuals.

    `level`, `slope` and `season` are as long as `x`: entry t is the state once x[t] has been seen,
    and NaN before the recursion starts. A component that the method lacks is None.
    """

    sse: float
    level: Array | None = field(default=None, repr=False)
    slope: Array | None = field(default=None, repr=False)
    season: Array | None = field(default=None, repr=False)

    def error_acf(self, nlags: int | None = None) -> Array:
        """Return the autocorrelations of the one-step errors, from lag 0. They should be small."""
        return acf(self.residuals, nlags)

    def bias_test(self) -> Outcome:
        """Test that the one-step errors have mean zero, by √n ē/s_e."""
        return zero_mean_test(self.residuals)


def padded(values: Array, n: int) -> Array:
    """Return the last n values, with NaN in front if there are fewer."""
    return np.concatenate([np.full(max(n - len(values), 0), np.nan), values[-n:]])


def trailing_gap(x: Array) -> int:
    """Return the number of missing values after the last observation."""
    return int(np.isnan(x[::-1]).argmin())


def search_warnings(converged: bool, on_boundary: dict[str, float]) -> tuple[Message, ...]:
    """Say that the search did not converge, and which estimates lie on a boundary."""
    warnings = [
        Message(
            "The estimate {name} = {value} lies on the boundary of the values allowed.",
            name=name,
            value=float(value),
        )
        for name, value in on_boundary.items()
    ]
    if not converged:
        warnings.append(Message("The search for the smoothing constants did not converge."))
    return tuple(warnings)
