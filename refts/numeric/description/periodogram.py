"""The periodogram, on the scale of the spectral density."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.description.autocorrelation import deviations
from refts.numeric.kernel import Array
from refts.numeric.results import Frozen


@dataclass(frozen=True, eq=False)
class Periodogram(Frozen):
    """I(ω) at frequencies in radians per step. A peak at ω is a cycle of 2π/ω steps."""

    omega: Array
    density: Array


def periodogram(x: ArrayLike) -> Periodogram:
    """Return I(ω) = |Σ (x_t − x̄) e^−iωt|²/(2πn) at ω = 2πk/n, for k = 1, …, ⌊n/2⌋."""
    x = checks.series(x, at_least=2)
    density = np.abs(np.fft.rfft(deviations(x))) ** 2 / (2 * np.pi * len(x))
    return Periodogram(2 * np.pi * np.fft.rfftfreq(len(x))[1:], density[1:])
