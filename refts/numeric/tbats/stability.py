"""The admissible region: the parameters at which a model does not amplify its distant past.

Without ARMA errors the state follows x_t = F x_{t−1} + g d_t, where d_t = y_t − w'x_{t−1}. So
x_t = D x_{t−1} + g y_t with D = F − gw', and no eigenvalue of D may lie outside the unit circle.
ARMA errors add the reciprocal roots of their polynomials.
"""

import numpy as np

from refts.numeric.kernel import Array
from refts.numeric.tbats.structure import NYQUIST, Structure

# As in R, the roots of the ARMA polynomials keep this far from the origin.
ARMA_ROOT_MARGIN = 1.01
# An eigenvalue below this modulus is far from the boundary, and often multiple.
_WATCHED_MODULUS = 0.5


class Stability:
    """The constraints on one structure, written for one state of each level, slope and mode.

    Repeated states, such as a constant that may be in the level or in a season, would add
    eigenvalues of modulus 1 that no forecast depends on.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        keep = structure.identified
        transition = np.eye(len(keep))
        transition[0, 1] = 1
        for k, angle in enumerate(structure.angles, 1):
            cos, sin = np.cos(angle), np.sin(angle)
            transition[2 * k : 2 * k + 2, 2 * k : 2 * k + 2] = [[cos, sin], [-sin, cos]]
        loading = np.resize([1.0, 0.0], len(keep))
        loading[1] = 1
        self._transition = transition[np.ix_(keep, keep)]  # F and w at φ = 1
        self._loading = loading[keep]
        self._gain_map = _gain_map(structure)[keep]

    def __call__(self, values: Array) -> tuple[Array, Array]:
        """Return the constraints c ≤ 0, which are logarithms of moduli, and their gradients."""
        model = self._structure.coefficients(values)
        first_ar = len(self._structure.gain_names) + 1
        blocks = [(0, *self._discount(values, model.phi))]
        if len(model.ar):
            blocks.append((first_ar, *_root_constraints(model.ar, -1)))
        if len(model.ma):
            blocks.append((first_ar + len(model.ar), *_root_constraints(model.ma, 1)))
        constraints = np.concatenate([block[1] for block in blocks])
        gradients, row = np.zeros((len(constraints), len(values))), 0
        for column, _, block in blocks:
            gradients[row : row + len(block), column : column + block.shape[1]] = block
            row += len(block)
        return constraints, gradients

    def _discount(self, values: Array, phi: float) -> tuple[Array, Array]:
        """Return ln|μ| for the eigenvalues μ of D, and its gradient in the gains and φ.

        With left and right eigenvectors such that u'v = 1, dμ = u' dD v.
        """
        gains = self._gain_map.shape[1]
        damping = np.ones(len(self._loading))
        damping[1 : 1 + self._structure.trend] = phi
        loading = self._loading * damping
        discount = self._transition * damping - np.outer(self._gain_map @ values[:gains], loading)
        roots, right = np.linalg.eig(discount)
        watched = _watched(roots)
        try:
            left = np.linalg.inv(right)[watched]
        except np.linalg.LinAlgError:
            left = np.linalg.pinv(right)[watched]
        roots, right = roots[watched], right[:, watched]
        gradients = np.zeros((len(roots), gains + 1))
        gradients[:, :gains] = -((left @ self._gain_map) * (loading @ right / roots)[:, None]).real
        if self._structure.damped:  # φ multiplies the slope's column of D
            gradients[:, gains] = (left[:, 1] * right[1]).real / phi
        return np.log(np.abs(roots)), gradients


def _watched(roots: Array) -> Array:
    return np.asarray((np.abs(roots) > _WATCHED_MODULUS) & (roots.imag >= 0))


def _gain_map(structure: Structure) -> Array:
    """Return the matrix that takes α, β and the γ's to g.

    A season of BATS answers an error with γ at lags m, 2m, ..., that is (γ/m) Σ_j cos(2πjl/m) at
    lag l, over j from 0 to m − 1. This gives its share of the level and of each mode.
    """
    gain_map = np.zeros((len(structure.identified), len(structure.gain_names)))
    gain_map[0, 0] = gain_map[1, 1] = 1
    seasons = len(structure.periods)
    if structure.harmonics is None:
        gain_map[0, 2:] = 1 / np.array(structure.periods)
    for k, mode in enumerate(structure.modes.values(), 1):
        angle = structure.angles[k - 1]
        for season, frequency, _ in mode:
            if structure.harmonics is None:
                share = (1 if frequency == NYQUIST else 2) / structure.periods[season]
                gain_map[2 * k, 2 + season] = share * np.cos(angle)
                gain_map[2 * k + 1, 2 + season] = -share * np.sin(angle)
            else:
                gain_map[2 * k, 2 + season] = gain_map[2 * k + 1, 2 + seasons + season] = 1
    return gain_map


def _root_constraints(coefficients: Array, sign: int) -> tuple[Array, Array]:
    """Return ln(1.01|μ|) for the roots μ of P(z) = zᵖ ± Σ c_j z^{p−j}, and its gradient in c."""
    order = len(coefficients)
    companion = np.eye(order, k=-1)
    companion[0] = -sign * coefficients
    roots = np.linalg.eigvals(companion)
    roots = roots[_watched(roots)]
    degrees = np.arange(order - 1, -1, -1)
    powers = roots[:, None] ** degrees
    slopes = order * roots**order + powers @ (sign * coefficients * degrees)  # μ P'(μ)
    with np.errstate(divide="ignore", invalid="ignore"):
        gradients = (-sign * powers / slopes[:, None]).real
    gradients[~np.isfinite(gradients)] = 0  # a double root has no derivative
    return np.log(ARMA_ROOT_MARGIN * np.abs(roots)), gradients
