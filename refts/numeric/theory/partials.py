"""AR coefficients and partial autocorrelations determine each other.

An AR polynomial is causal exactly when all its partial autocorrelations lie in (−1, 1).
"""

from refts.numeric.kernel import Array, kernel


@kernel
def step_up(phi: Array, k: int, partial: float) -> None:
    """Raise the predictor in phi[:k] by one order, in place.

    φ_{k+1,j} = φ_{k,j} − r φ_{k,k+1−j} and φ_{k+1,k+1} = r, the partial autocorrelation.
    """
    for j in range((k + 1) // 2):
        first, last = phi[j], phi[k - 1 - j]
        phi[j], phi[k - 1 - j] = first - partial * last, last - partial * first
    phi[k] = partial


@kernel
def to_partials(phi: Array) -> Array:
    """Return r(1), …, r(p) of an AR(p), by undoing `step_up` from order p down."""
    partials = phi.copy()
    for k in range(len(phi) - 1, 0, -1):
        r = partials[k]
        scale = 1 / ((1 - r) * (1 + r))
        for j in range((k + 1) // 2):
            first, last = partials[j], partials[k - 1 - j]
            partials[j] = (first + r * last) * scale
            partials[k - 1 - j] = (last + r * first) * scale
    return partials


@kernel
def is_causal(phi: Array) -> bool:
    """Tell whether every root of φ(z) is outside the unit circle."""
    inside = 0
    for r in to_partials(phi):
        inside += -1 < r < 1
    return inside == len(phi)
