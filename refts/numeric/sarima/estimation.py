"""Conditional least squares (CSS) and exact maximum likelihood (ML), with standard errors."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from refts.messages import InputError, Message
from refts.numeric.kernel import Array
from refts.numeric.sarima.likelihood import Likelihood
from refts.numeric.sarima.model import Orders
from refts.numeric.sarima.newton import Minimum, minimise
from refts.numeric.sarima.regression import Sample

METHODS = ("CSS-ML", "ML", "CSS")
# Starting values need not be precise.
ROUGH, ROUGH_ITERATIONS = 0.1, 20
# A later start must gain this much to be preferred, so that rounding never makes the choice.
CLEAR_GAIN = 1e-6
# Rival maxima come from short series, from factors that nearly cancel, and from the boundary.
LONG_ENOUGH, LEAST_INFORMATION, CLEAR_OF_CIRCLE = 50, 0.05, 1.1
# 1 + c_1 z + c_2 z², with roots near the circle at frequency 0, π, π/4, π/2 and 3π/4.
COMMON_FACTORS = ((-0.9,), (0.9,), (-1.27, 0.81), (0, 0.81), (1.27, 0.81))


@dataclass(frozen=True)
class Optimum:
    """The ARMA coefficients, then the regression's, with their covariance (0 for those fixed)."""

    values: Array
    covariance: Array
    sigma2: float
    loglik: float
    converged: bool


def estimate(
    sample: Sample,
    orders: Orders,
    method: str,
    fixed: Mapping[str, float],
    start: Mapping[str, float] | None,
    thorough: bool,
) -> Optimum:
    """Minimise the cost from each starting point, and keep the best result.

    Unless `thorough`, the first start that works is the only one, as in other tools.
    """
    likelihood = Likelihood(sample, orders, fixed, exact=method != "CSS")
    if start is None:
        starts: Iterable[Array] = _starts(likelihood, method, fixed)
    else:
        starts = [np.array([start.get(name, 0.0) for name in orders.names])]
    best = None
    for values in starts:
        point = likelihood.point(np.where(likelihood.is_fixed, likelihood.held, values))
        found = minimise(likelihood, point, sample.n, likelihood.invertible)
        if found.cost < (best.cost - CLEAR_GAIN if best else np.inf):
            best = found
            if not thorough or _is_clear(likelihood, best):
                break
    if best is None:
        raise InputError(
            Message(
                "The likelihood cannot be computed from these values: the AR part must be causal "
                "and leave some noise. Change the fixed or starting values, or difference x."
            )
        )
    return _optimum(likelihood, best)


def _is_clear(likelihood: Likelihood, minimum: Minimum) -> bool:
    """Tell whether a maximum is so well marked that other starts are not worth trying."""
    if not minimum.converged or likelihood.n < LONG_ENOUGH:
        return False
    coefficients = likelihood.coefficients(minimum.point[None])[0]
    sharp = np.linalg.eigvalsh(minimum.hessian) > LEAST_INFORMATION * likelihood.n
    return bool(sharp.all()) and not likelihood.orders.roots_within(coefficients, CLEAR_OF_CIRCLE)


def _starts(likelihood: Likelihood, method: str, fixed: Mapping[str, float]) -> Iterator[Array]:
    """Yield the CSS estimates, and others where the likelihood may have several maxima."""
    sample, orders = likelihood.sample, likelihood.orders
    conditional = Likelihood(sample, orders, fixed, exact=False)
    unknowns = len(likelihood.free) + len(sample.columns)
    from_css = method == "CSS-ML" and not sample.gaps and conditional.n > unknowns
    if from_css:
        zeros = np.zeros(len(conditional.free))
        rough = minimise(conditional, zeros, sample.n, tolerance=ROUGH, iterations=ROUGH_ITERATIONS)
        yield conditional.coefficients(rough.point[None])[0]
    if not from_css or orders.q or orders.Q or fixed:
        yield likelihood.held
    if likelihood.exact and fixed:
        yield _causal_completion(likelihood)
    if likelihood.exact:
        # White noise, written with a factor on both sides. Rival maxima lie near such points.
        for factor in COMMON_FACTORS:
            if len(factor) <= min(orders.p, orders.q):
                values = likelihood.held.copy()
                values[: len(factor)] = np.negative(factor)
                values[orders.p : orders.p + len(factor)] = factor
                yield values


def _causal_completion(likelihood: Likelihood) -> Array:
    """Fill each AR factor from (1 − λz)^p, which is causal for a fixed φ_1 = pλ as large as 1.5."""
    values = likelihood.held.copy()
    for _, place, sign in likelihood.orders.factors:
        if sign < 0:
            p = len(values[place])
            values[place] = -np.poly(np.full(p, values[place][0] / p))[1:]
    return values


def _optimum(likelihood: Likelihood, minimum: Minimum) -> Optimum:
    """Return to the data's unit, and invert the observed information.

    With J the derivative of all the estimates along the point, and H the Hessian of the cost, the
    covariance is J H⁻¹ J', plus σ² (R'R)⁻¹ for the regression coefficients.
    """
    sample, n, size = likelihood.sample, likelihood.n, len(minimum.point)
    offsets = np.diag(minimum.steps)
    near = likelihood.evaluate(minimum.point + np.vstack([np.zeros(size), offsets, -offsets]))
    values = np.hstack([near.coefficients, near.tables[:, :-1, -1] @ sample.basis.T])
    jacobian = (values[1 : size + 1] - values[size + 1 :]).T / (2 * minimum.steps)
    covariance = jacobian @ inverse_information(minimum.hessian) @ jacobian.T
    table, first = near.tables[0], len(likelihood.held)
    variance = table[-1, -1] / n
    covariance[first:, first:] += variance * sample.basis @ table[:-1, :-1] @ sample.basis.T
    values[0, first:] += sample.origin
    # R scales a CSS by the length of the differenced series, not by the number of its terms.
    loglik = -sample.n * (minimum.cost / n + math.log(sample.scale * math.sqrt(math.tau * math.e)))
    sigma2 = float(variance * sample.scale**2)
    return Optimum(values[0], covariance * (n / sample.n), sigma2, loglik, minimum.converged)


def inverse_information(information: Array) -> Array:
    """Return the inverse, or NaN throughout unless the matrix is positive definite."""
    try:
        root = np.linalg.inv(np.linalg.cholesky(information))
    except np.linalg.LinAlgError:
        return np.full_like(information, np.nan)
    inverse: Array = root.T @ root
    return inverse
