"""The seed states, by least squares: the errors are linear in them, ε = ε⁰ − W x_0."""

import numpy as np
from scipy.linalg import lapack

from refts.numeric.kernel import Array
from refts.numeric.tbats.recursion import Coefficients, run
from refts.numeric.tbats.structure import Structure

# Keeps W'W invertible when the data say nothing of a seed, such as a month that is always missing.
_RIDGE = 1e-13


class Regression:
    """Least squares on the columns of W. The normal equations are factored once."""

    def __init__(self, columns: Array) -> None:
        gram = columns.T @ columns
        diagonal = gram.diagonal()
        np.fill_diagonal(gram, diagonal + _RIDGE * (diagonal + 1))
        self.columns = columns
        self._factor, _ = lapack.dpotrf(gram)

    @property
    def determined(self) -> bool:
        """Are the columns independent? If not, the ridge has chosen among equal solutions."""
        return bool(np.linalg.matrix_rank(self.columns, rtol=_RIDGE) == self.columns.shape[1])

    def solve(self, target: Array) -> tuple[Array, Array]:
        """Return the coefficients and the residuals, for a vector or each column of a matrix."""
        weights, _ = lapack.dpotrs(self._factor, self.columns.T @ target)
        return weights, target - self.columns @ weights


class Seeds:
    """The seeds that the data can determine, for one structure and one pattern of gaps.

    The columns of `basis` are a level, a slope, and a cosine and a sine at each frequency. A
    frequency that two seasons share goes to the first, and the seasons of BATS sum to zero.
    """

    def __init__(self, structure: Structure, observed: Array) -> None:
        self.basis = _basis(structure)
        self._structure, self._observed = structure, observed
        self._complete = bool(observed.all())
        times = np.arange(len(observed))
        self._turns = np.exp(1j * np.outer(times, structure.angles))

    def errors(self, y: Array, model: Coefficients, seed: Array | None = None) -> Array:
        """Return the one-step errors, which are 0 where y is missing. The seed defaults to 0."""
        seed = np.zeros(len(self.basis)) if seed is None else seed
        errors: Array = y - run(y, self._observed, seed, model)[0]
        return errors if self._complete else np.where(self._observed, errors, 0.0)

    def columns(self, model: Coefficients) -> Array:
        """Return W, whose columns are the forecasts of y = 0 from each seed."""
        zeros = np.zeros(len(self._observed))
        if not self._complete:
            seeds = np.ascontiguousarray(self.basis.T)
            return -np.column_stack([self.errors(zeros, model, seed) for seed in seeds])
        # Without gaps the errors are a convolution π * y, and a seed that stands for the wave
        # e^{iλt} has the column Σ_{s ≤ t} π_s e^{iλ(t−s)}. One run then gives every column.
        impulse = zeros.copy()
        impulse[0] = 1
        pi = self.errors(impulse, model)
        columns = np.empty((len(pi), len(self._structure.identified)))
        columns[:, 0] = np.cumsum(pi)
        if self._structure.trend:
            columns[:, 1] = -self.errors(zeros, model, self.basis[:, 1].copy())
        waves = self._turns * np.cumsum(self._turns.conj() * pi[:, None], axis=0)
        columns[:, 2:] = waves.view(float)  # real and imaginary parts, side by side
        return np.asarray(columns[:, self._structure.identified])


def _basis(structure: Structure) -> Array:
    basis = np.zeros((structure.seed_length, len(structure.identified)))
    basis[0, 0] = basis[1, 1] = 1
    for k, mode in enumerate(structure.modes.values(), 1):
        angle = structure.angles[k - 1]
        season, _, place = mode[0]
        if structure.harmonics is None:
            phases = angle * np.arange(structure.sizes[season])
            block = np.column_stack([np.cos(phases), np.sin(phases)])
        else:
            block = np.eye(2)
        basis[place : place + len(block), 2 * k : 2 * k + 2] = block
    return basis[:, structure.identified]
