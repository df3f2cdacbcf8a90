"""The corner method, which reads both orders of an ARMA from its autocorrelations."""

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array


def corner_table(rho: ArrayLike, size: int) -> Array:
    """Return Δ(i, j) for i, j = 1, …, size, from ρ(0), …, ρ(2 size − 1).

    Δ(i, j) is the determinant of the j × j matrix whose entry (r, c) is ρ(i + r − c). For an
    ARMA(p, q) it vanishes when i > q and j > p, so `table[q:, p:]` is a corner of zeros.
    """
    rho = checks.autocorrelations(rho)
    size = checks.integer(size, "size", 1, len(rho) // 2)
    table = np.empty((size, size))
    for i, j in np.ndindex(size, size):
        r, c = np.indices((j + 1, j + 1))
        table[i, j] = np.linalg.det(rho[abs(i + 1 + r - c)])
    return table
