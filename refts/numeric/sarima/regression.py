"""The part of the model that is not random: X_t = Σ β_k r_{k,t} + U_t, where U is the SARIMA.

`drift` is the slope of t = 1, 2, …, as in R. `mean` is the mean of the differenced series.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.sarima.kalman import predict
from refts.numeric.sarima.model import Orders
from refts.numeric.theory.weights import arma_filter

Regressors: TypeAlias = Mapping[str, ArrayLike] | ArrayLike | None
# A series within this many rounding errors of a combination of others is taken to equal it.
ROUNDING = 16 * np.finfo(float).eps
# Variances are squares, which must be floats too.
LARGEST = 1e150


def read_regressors(regressors: Any, n: int) -> dict[str, Array]:
    """Return a mapping, a data frame or a matrix as named series. Columns are x1, x2, …"""
    if regressors is None:
        return {}
    if hasattr(regressors, "columns") or isinstance(regressors, Mapping):
        named = {str(name): values for name, values in regressors.items()}
    else:
        table = np.array(regressors, dtype=object, ndmin=1)
        columns = table.T if table.ndim > 1 else [table]
        named = {f"x{k}": list(values) for k, values in enumerate(columns, 1)}
    return {name: checks.length(checks.vector(r, name), name, n) for name, r in named.items()}


def constant_terms(orders: Orders, n: int, mean: bool, drift: bool) -> dict[str, Array]:
    """Return the regressors of the mean and of the drift, for t = 1, …, n."""
    terms = {}
    if mean:
        terms["mean"] = arma_filter(np.ones(n), orders.delta, np.zeros(0))
    if drift:
        terms["drift"] = np.arange(1.0, n + 1)
    return terms


@dataclass(frozen=True)
class Sample:
    """The data without unit or offset, in which form the likelihood is maximised.

    `columns` holds the regressors, made orthonormal, then the series less its least-squares fit.
    They are differenced unless there are gaps. Coefficients b found here stand for
    β = `origin` + `basis` b, and `n` values enter the likelihood.
    """

    columns: Array
    gaps: bool
    n: int
    scale: float
    origin: Array
    basis: Array


def standardise(x: Array, orders: Orders, terms: Mapping[str, Array]) -> Sample:
    """Prepare the regression of x on the terms, and refuse one that cannot be estimated."""
    names, count = list(terms), checks.count_observed(x)
    columns = np.array([*terms.values(), x])
    gaps = count < len(x)
    if gaps:
        columns = columns[:, np.isnan(x).argmin() :]
    sizes = np.fmax.reduce(np.abs(columns), axis=1)
    if sizes.max() > LARGEST or 0 < sizes[-1] < 1 / LARGEST:
        raise InputError(Message("The values are too large or too small. Change their unit."))
    centred = "mean" in terms and not orders.lost
    levels = columns[:, 0] * (centred or orders.lost > 0)
    if centred:
        levels[names.index("mean")] = 0
    columns = columns - levels[:, None]

    differenced = _across_gaps(columns, orders) if gaps else orders.difference(columns)
    n = differenced.shape[1]
    triangle = np.asarray(np.linalg.qr(differenced.T, "r")) / math.sqrt(n)
    spanned = np.abs(triangle.diagonal()) <= ROUNDING * sizes
    if spanned.any():
        raise InputError(_redundancy(names, int(spanned.argmax())))
    triangle[-1, -1] = scale = abs(triangle[-1, -1])
    inverse = np.linalg.inv(triangle)
    origin, basis = -inverse[:-1, -1] * scale, inverse[:-1, :-1] * scale
    if centred:  # the levels that were taken off belong to the mean
        origin[names.index("mean")] += levels[-1] - levels[:-1] @ origin
        basis[names.index("mean")] -= levels[:-1] @ basis
    if not gaps:
        return Sample(inverse.T @ differenced, gaps, n, scale, origin, basis)
    standard = inverse.T @ np.nan_to_num(columns)
    standard[:, np.isnan(columns[-1])] = np.nan
    return Sample(standard, gaps, n, scale, origin, basis)


def _across_gaps(columns: Array, orders: Orders) -> Array:
    """Return what stands for the differences: the errors of the model with no ARMA part."""
    predictions, variances = predict(columns, orders, np.zeros(0), np.zeros(0))
    errors = (columns - predictions) / np.sqrt(variances)
    usable: Array = errors[:, ~np.isnan(errors[-1])]
    if usable.shape[1] != checks.count_observed(columns[-1]) - orders.lost:
        raise InputError(
            Message("x has too many gaps to be differenced: some season is seen too seldom.")
        )
    return usable


def _redundancy(names: list[str], culprit: int) -> Message:
    if culprit < len(names):
        return Message(
            "The term “{name}” cannot be estimated: it vanishes on differencing, or the terms "
            "before it already account for it. Leave it out.",
            name=names[culprit],
        )
    return Message(
        "x is constant, or follows the differences and terms of the model exactly, so there is "
        "no noise to fit."
    )
