"""Maximum likelihood for one model, over its smoothing constants and its initial states."""

import math
from dataclasses import dataclass

import numpy as np

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.likelihood import error_derivatives, weighted_errors
from refts.numeric.ets.models import Model
from refts.numeric.ets.region import Region
from refts.numeric.kernel import Array
from refts.numeric.smoothing.least_squares import Solution, best_of, sum_of_squares
from refts.numeric.smoothing.results import States
from refts.numeric.smoothing.unknowns import Unknowns

# The likelihood often has one peak where the components hardly move, and others where they do.
# These are α, β/α, γ/(1 − α) and φ.
STARTS = [(0.2, 0.1, 0.1, 0.97), (0.0, 0.0, 0.0, 0.97), (0.8, 0.1, 0.1, 0.9)]


@dataclass(frozen=True)
class Estimate:
    """The best values found for a model. `size` is the root mean square of the errors r_t."""

    model: Model
    values: Array
    size: float
    n_unknowns: int
    converged: bool
    on_boundary: dict[str, float]


class Likelihood:
    """The errors whose sum of squares the likelihood decreases with, as a least-squares problem."""

    def __init__(self, x: Array, model: Model, given: Array, bounds: str) -> None:
        self.unknowns = unknowns = Unknowns(x, model, given, shift=model.additive)
        self.region = Region(
            unknowns.known, unknowns.constants, len(unknowns.free), model.period, bounds
        )
        self.walls, self.confine = self.region.walls, self.region.confine
        self._form = model.form

    def errors(self, point: Array) -> Array:
        return weighted_errors(self.unknowns.y, self.unknowns.values(point), self._form)

    def jacobian(self, point: Array, errors: Array) -> Array:
        unknowns = self.unknowns
        return error_derivatives(
            unknowns.y, unknowns.values(point), self._form, unknowns.directions
        )


def estimate(x: Array, model: Model, given: Array, bounds: str, guess: States) -> Estimate:
    """Return the most likely values of the entries of `given` that are NaN."""
    problem = Likelihood(x, model, given, bounds)
    found = best_of(problem, _starts(problem, model, guess, float(x[~np.isnan(x)][0])))
    if found.sse == math.inf:
        raise InputError(_obstacle(model, found, bounds))
    return Estimate(
        model,
        problem.unknowns.restore(found.point),
        problem.unknowns.unit * math.sqrt(found.sse / checks.count_observed(x)),
        len(found.point),
        found.converged,
        problem.region.on_boundary(found.point),
    )


def _starts(problem: Likelihood, model: Model, guess: States, first: float) -> list[Array]:
    points = {}
    for alpha, slope_share, season_share, phi in STARTS:
        constants = (alpha, alpha * slope_share, (1 - alpha) * season_share, phi)
        point = problem.confine(problem.unknowns.point(model.vector(constants, guess)))
        if not model.additive and sum_of_squares(problem.errors(point)) == math.inf:
            # A steep line or a large season can forecast below zero, which a constant cannot.
            season = np.full(model.period, float(model.season == "M"))
            flat = States(first, float("M" in model.trend), season)
            point = problem.confine(problem.unknowns.point(model.vector(constants, flat)))
        points[point.tobytes()] = point  # they coincide when the constants are given
    return list(points.values())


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
