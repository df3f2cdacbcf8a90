"""The likelihood of one structure, with the seeds and the variance solved for.

Once y is divided by its geometric mean, the Jacobian of the Box–Cox transformation is 1. The
likelihood is then a function of Σ ε_t² alone, for every λ, and the unit of y plays no part.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import boxcox

from refts.numeric.kernel import Array
from refts.numeric.tbats.seeds import Regression, Seeds
from refts.numeric.tbats.stability import Stability
from refts.numeric.tbats.structure import Structure

# Errors below this share of the standard deviation of y are rounding: the fit is exact.
EXACT_FIT = 1e-9
# α stays off 0, where D has a double eigenvalue. The ranges of φ and λ are R's.
BOUNDS = {"alpha": (1e-6, math.inf), "phi": (0.8, 0.9999), "lambda": (0.0, 1.0)}
# The errors respond to a gain over as many as n steps, so the difference step is this over n.
_DIFFERENCE_STEP = 1e-6


class Sample:
    """A series on the scale on which models are compared."""

    def __init__(self, x: Array) -> None:
        self.observed = ~np.isnan(x)
        seen = x[self.observed]
        self.n = len(seen)
        self.positive = bool(seen.min() > 0)
        self._x = np.where(self.observed, x, seen[0])
        self.spread = float(seen.std()) if np.ptp(seen) else abs(float(seen[0])) or 1.0
        self.standardised = (self._x - seen.mean()) / self.spread
        self.geometric_mean = math.exp(np.log(seen).mean()) if self.positive else math.nan

    def transformed(self, power: float) -> Array:
        """Return y^(λ) up to an affine map, with the same Jacobian as the standardised series."""
        scale = self.geometric_mean
        return np.asarray(boxcox(self._x / scale, power) * (scale / self.spread))


@dataclass(frozen=True)
class Point:
    """The best seed at some values of the parameters. `deviance` is −2 ln L up to a constant."""

    values: Array
    seed: Array
    errors: Array
    deviance: float
    regression: Regression


class Likelihood:
    """What the optimiser needs to know of a structure, some of whose parameters are fixed."""

    def __init__(self, sample: Sample, structure: Structure, fixed: Mapping[str, float]) -> None:
        self.sample, self.structure = sample, structure
        self.held = {**fixed, **structure.idle}
        self.free = np.flatnonzero([name not in self.held for name in structure.names])
        self.seeds = Seeds(structure, sample.observed)
        self.stability = Stability(structure)
        self._transformed = lru_cache(maxsize=2)(sample.transformed)
        bounds = BOUNDS if structure.damped else {**BOUNDS, "beta": (0.0, math.inf)}
        self.lower, self.upper = np.reshape(
            [bounds.get(structure.names[i], (-math.inf, math.inf)) for i in self.free], (-1, 2)
        ).T

    def at(self, values: Array) -> Point:
        """Return the point whose seed minimises Σ ε_t²."""
        regression = Regression(self.seeds.columns(self.structure.coefficients(values)))
        weights, errors = regression.solve(self._errors(values))
        seed = self.seeds.basis @ weights
        return Point(values, seed, errors, self._deviance(errors), regression)

    def deviances(self, values: Array, subsets: Iterable[Array]) -> Iterator[float]:
        """Yield the deviance when only some of the seeds are used, for each mask in turn."""
        columns = self.seeds.columns(self.structure.coefficients(values))
        unseeded = self._errors(values)
        for subset in subsets:
            yield self._deviance(Regression(columns[:, subset]).solve(unseeded)[1])

    def jacobian(self, point: Point) -> Array:
        """Return ∂ε/∂(free values), less the part that a change of seed would undo."""
        step = _DIFFERENCE_STEP / self.sample.n
        errors = self._errors(point.values, point.seed)
        columns = np.empty((len(self.free), len(errors)))
        for column, index in enumerate(self.free):
            moved = point.values.copy()
            moved[index] += step
            columns[column] = self._errors(moved, point.seed)
        return point.regression.solve((columns - errors).T / step)[1]

    def _errors(self, values: Array, seed: Array | None = None) -> Array:
        y = self._transformed(values[-1]) if self.structure.box_cox else self.sample.standardised
        return self.seeds.errors(y, self.structure.coefficients(values), seed)

    def _deviance(self, errors: Array) -> float:
        variance = errors @ errors / self.sample.n + EXACT_FIT**2
        return self.sample.n * math.log(variance) if math.isfinite(variance) else math.inf
