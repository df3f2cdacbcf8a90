"""Maximum likelihood for one model, over its smoothing constants and its initial states."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.likelihood import Form, error_derivatives, weighted_errors
from refts.numeric.ets.models import Model
from refts.numeric.ets.region import Region, confine, region_for, walls
from refts.numeric.kernel import Array, kernel
from refts.numeric.smoothing.least_squares import Solution, best_of, descent
from refts.numeric.smoothing.method import LEVEL
from refts.numeric.smoothing.results import States
from refts.numeric.smoothing.unknowns import Unknowns
from refts.numeric.smoothing.walled_step import dot

# The likelihood often has several peaks: where nothing moves, where the season does, where the
# slope does, and where the level is a random walk. These are α, β/α, γ/(1 − α) and φ.
STARTS = [(0, 0, 0, 0.97), (0.1, 0.4, 0.7, 0.9), (0.5, 0.95, 0.7, 0.85), (0.99, 0, 0, 0.97)]
_STARTING_CONSTANTS = np.array([(a, a * b, (1 - a) * g, phi) for a, b, g, phi in STARTS])


@dataclass(frozen=True, eq=False)
class Estimate:
    """The best values found for a model. `size` is the root mean square of the errors r_t."""

    model: Model
    size: float
    unknowns: Unknowns
    region: Region
    solution: Solution

    @cached_property
    def values(self) -> Array:
        return self.unknowns.restore(self.solution.point)


class Likelihood(NamedTuple):
    """The errors r_t of the series y, as a function of a point. See `Unknowns`."""

    y: Array
    form: Form
    known: Array
    directions: Array


@kernel
def _values(problem: Likelihood, point: Array) -> Array:
    values = problem.known.copy()
    for i in range(len(values)):
        values[i] += dot(problem.directions[i], point)
    return values


@kernel
def _errors(problem: Likelihood, point: Array) -> Array:
    return weighted_errors(problem.y, _values(problem, point), problem.form)


@kernel
def _jacobian(problem: Likelihood, point: Array) -> Array:
    return error_derivatives(problem.y, _values(problem, point), problem.form, problem.directions)


_descend = kernel(descent(_errors, _jacobian, walls, confine))


def estimate(x: Array, model: Model, given: Array, bounds: str, guess: States) -> Estimate:
    """Return the most likely values of the entries of `given` that are NaN."""
    unknowns = Unknowns(x, model, given, shift=model.additive)
    constants = tuple(None if math.isnan(value) else value for value in given[:LEVEL].tolist())
    region = region_for(constants, len(unknowns.free), model.period, bounds)
    problem = Likelihood(unknowns.y, model.form, unknowns.known, unknowns.directions)

    def descend(
        problem: Likelihood, region: Region, start: Array, tolerance: float
    ) -> tuple[Array, float, bool]:
        point, sse, converged = _descend(problem, region, start, tolerance)
        if sse < math.inf or model.additive:
            return point, sse, converged
        # A steep line or a large season can forecast below zero, which a constant cannot.
        season = np.full(model.period, float(model.season == "M"))
        flat = States(float(x[~np.isnan(x)][0]), float("M" in model.trend), season)
        start = unknowns.point(model.vector(unknowns.values(start)[:LEVEL], flat))
        return _descend(problem, region, start, tolerance)

    found = best_of(descend, problem, region, _starts(unknowns, model, guess))
    if found.sse == math.inf:
        raise InputError(_obstacle(model, found, bounds))
    size = unknowns.unit * math.sqrt(found.sse / checks.count_observed(x))
    return Estimate(model, size, unknowns, region, found)


def _starts(unknowns: Unknowns, model: Model, states: States) -> Array:
    """Return the starting points, one to a row. One is enough when the constants are given."""
    point, free = unknowns.point(model.vector(np.zeros(LEVEL), states)), unknowns.constants
    points = point[np.newaxis].repeat(len(STARTS) if free else 1, axis=0)
    points[:, : len(free)] = _STARTING_CONSTANTS[: len(points), free]
    return points


def _obstacle(model: Model, found: Solution, bounds: str) -> Message:
    if np.isnan(found.point).any():
        return Message(
            "With the constants given, {model} has no others within the bounds “{bounds}”. "
            "Change the bounds, or give all the constants.",
            model=str(model),
            bounds=bounds,
        )
    return Message(
        "{model} forecasts values that are not positive, or not finite, for this series. "
        "Give other values, or choose an additive model.",
        model=str(model),
    )
