"""Gauss–Newton steps with Marquardt's damping, each kept inside the admissible region.

The optimum is usually on the boundary of the region (a fixed season has γ = 0), and the likelihood
keeps rising beyond it. So each step solves a quadratic programme under the linearised constraints.
"""

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import nnls

from refts.numeric.kernel import Array
from refts.numeric.tbats.likelihood import Likelihood, Point

MAX_ITERATIONS = 200
# A step that promises to lower −2 ln L by less than this is not taken.
TOLERANCE = 1e-3
# An eigenvalue may be so far outside the circle that its n-th power is 1 + SLACK.
SLACK = 1e-4
_MAX_CORRECTIONS = 6
_LEAST_DAMPING, _FIRST_DAMPING, _MOST_DAMPING = 1e-8, 1e-3, 1e6

Constraints = tuple[Array, Array]


def maximise(likelihood: Likelihood, start: Array) -> tuple[Point, bool] | None:
    """Return a local maximum and whether it was reached, or None if no start is admissible."""
    if not len(likelihood.free):
        return likelihood.at(start), True
    inside = _admissible(likelihood, start, np.eye(len(likelihood.free)))
    if inside is None:
        return None
    point, constraints = likelihood.at(inside[0]), inside[1]
    damping = _FIRST_DAMPING
    for _ in range(MAX_ITERATIONS):
        better = _improve(likelihood, point, constraints, damping)
        if better is None:
            return point, True
        point, constraints, damping = better
    return point, False


def _improve(
    likelihood: Likelihood, point: Point, constraints: Constraints, damping: float
) -> tuple[Point, Constraints, float] | None:
    """Return a better point and the next damping, or None at a maximum."""
    jacobian = likelihood.jacobian(point)
    variance = np.exp(point.deviance / likelihood.sample.n)
    hessian, gradient = jacobian.T @ jacobian / variance, jacobian.T @ point.errors / variance
    weights = np.diag(hessian.diagonal() + 1)
    while damping < _MOST_DAMPING:
        # With H = LL' and z = L'δ, the damped model of the deviance is |z − target|².
        metric = lapack.dtrtri(lapack.dpotrf(hessian + damping * weights)[0])[0]
        newton = -metric @ (metric.T @ gradient)
        here = np.minimum(constraints[0], 0), constraints[1]
        step = _nearest(likelihood, point.values, here, newton, metric)
        promised = -(2 * gradient + hessian @ step) @ step
        if not promised > TOLERANCE:
            return None
        trial = _try(likelihood, point, step, metric)
        if trial is not None and trial[0].deviance < point.deviance:
            ratio = (point.deviance - trial[0].deviance) / promised
            if ratio > 1.3:  # the deviance is flatter than the model has it
                farther = _try(likelihood, point, step / max(2 - ratio, 0.25), metric)
                if farther is not None and farther[0].deviance < trial[0].deviance:
                    trial = farther
            factor = 0.2 if ratio > 0.7 else 1 if ratio > 0.3 else 4
            return *trial, max(damping * factor, _LEAST_DAMPING)
        damping = max(8 * damping, _FIRST_DAMPING)
    return None


def _try(
    likelihood: Likelihood, point: Point, step: Array, metric: Array
) -> tuple[Point, Constraints] | None:
    values = point.values.copy()
    values[likelihood.free] += step
    inside = _admissible(likelihood, values, metric)
    return None if inside is None else (likelihood.at(inside[0]), inside[1])


def _admissible(
    likelihood: Likelihood, values: Array, metric: Array
) -> tuple[Array, Constraints] | None:
    """Bring values into the region by Newton's method, since its boundary is curved."""
    values, free = values.copy(), likelihood.free
    for _ in range(_MAX_CORRECTIONS):
        values[free] = np.clip(values[free], likelihood.lower, likelihood.upper)
        if not np.isfinite(values).all():
            break
        constraints = likelihood.stability(values)
        if (constraints[0] <= SLACK / likelihood.sample.n).all():
            return values, constraints
        values[free] += _nearest(likelihood, values, constraints, np.zeros(len(free)), metric)
    return None


def _nearest(
    likelihood: Likelihood, values: Array, constraints: Constraints, step: Array, metric: Array
) -> Array:
    """Return the step + M z of least |z| that meets the bounds and the linearised constraints.

    This is Lawson and Hanson's reduction of least distance to non-negative least squares. The
    result is NaN if the constraints contradict each other.
    """
    free = likelihood.free
    identity = np.eye(len(free))
    rows = np.concatenate([constraints[1][:, free], -identity, identity])
    gaps = [constraints[0], likelihood.lower - values[free], values[free] - likelihood.upper]
    excess = np.concatenate(gaps) + rows @ step
    if not (excess > 0).any():
        return step
    rows = rows @ metric
    norms = np.sqrt((rows * rows).sum(axis=1))
    used = np.isfinite(excess) & (norms > 0)
    system = np.vstack([-rows[used].T, excess[used]]) / norms[used]
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        residual = system @ nnls(system, target)[0] - target if used.any() else target
    except (RuntimeError, ValueError):
        residual = target
    if not residual[-1] < 0:
        return np.full(len(free), np.nan)
    return np.asarray(step - metric @ residual[:-1] / residual[-1])
