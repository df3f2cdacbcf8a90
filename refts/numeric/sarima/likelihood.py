"""The Gaussian likelihood, with σ² and the regression coefficients at their best values.

With errors e_t of variance σ² r_t, and S = Σ e_t²/r_t, the best σ² is S/n. Then
−ln L = (n/2) ln(S/n) + (1/2) Σ ln r_t + (n/2)(1 + ln 2π). The cost is the first two terms.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from refts.numeric.kernel import Array, kernel
from refts.numeric.sarima.kalman import predict
from refts.numeric.sarima.model import Orders, expand
from refts.numeric.sarima.prediction import NEGLIGIBLE, conditional_errors, exact_errors
from refts.numeric.sarima.regression import Sample
from refts.numeric.theory.partials import is_causal, step_up, to_partials
from refts.numeric.theory.roots import reflect

# Past this, γ(0)/σ² is so large that rounding would show in the likelihood.
MAX_VARIANCE = 1e10


@kernel
def least_squares(errors: Array, variances: Array, table: Array) -> None:
    """Regress the last row on the others, with weights 1/r_t, by sweeping the cross-products.

    `table` is left holding (R'R)⁻¹, with β̂ as its last column and S in its last corner.
    """
    size = len(errors)
    for i in range(size):
        for j in range(i + 1):
            total = 0
            for t in range(errors.shape[1]):
                total += errors[i, t] * errors[j, t] / variances[t]
            table[i, j] = table[j, i] = total
    for k in range(size - 1):
        pivot, table[k, k] = table[k, k], 1
        for j in range(size):
            table[k, j] /= pivot
        for i in range(size):
            if i != k:
                factor, table[i, k] = table[i, k], 0
                for j in range(size):
                    table[i, j] -= factor * table[k, j]


@kernel
def cost(errors: Array, variances: Array, table: Array) -> float:
    """Return (n/2) ln(S/n) + (1/2) Σ ln r_t, or infinity where rounding has spoilt it."""
    least_squares(errors, variances, table)
    n, total, product = errors.shape[1], 0.0, 1.0
    for t in range(n):
        if not 0.5 < variances[t] < MAX_VARIANCE:  # no predictor beats the noise, so r_t ≥ 1
            return np.inf
        product *= variances[t]
        if product > 1e200:  # one logarithm serves for many terms
            total, product = total + np.log(product), 1.0
    value: float = (n * np.log(table[-1, -1] / n) + total + np.log(product)) / 2
    return value if np.isfinite(value) else np.inf


@kernel
def to_coefficients(points: Array, held: Array, free: Array, by_partials: Array) -> Array:
    """Fill the `free` places of `held` from each point.

    An AR factor listed in `by_partials` is given by atanh r(k), so that it is always causal.
    """
    rows = np.zeros((len(points), len(held)))
    for m in range(len(points)):
        for j in range(len(held)):
            rows[m, j] = held[j]
        for j in range(len(free)):
            rows[m, free[j]] = points[m, j]
        for factor in range(len(by_partials)):
            phi = rows[m, by_partials[factor, 0] : by_partials[factor, 1]]
            for k in range(len(phi)):
                step_up(phi, k, np.tanh(phi[k]))
    return rows


@kernel
def costs(
    rows: Array, ends: Array, period: int, columns: Array, exact: bool, tables: Array, out: Array
) -> None:
    """Write the cost of each row of coefficients. Unless `exact`, it is that of the CSS."""
    for m in range(len(rows)):
        phi, theta = expand(rows[m], ends, period)
        if not exact:
            errors = conditional_errors(columns, phi, theta)
            out[m] = cost(errors, np.ones(errors.shape[1]), tables[m])
        elif is_causal(phi):
            errors, variances = exact_errors(columns, phi, theta, NEGLIGIBLE)
            out[m] = cost(errors, variances, tables[m])


@dataclass(frozen=True)
class Evaluation:
    """For each point: its cost, its ARMA coefficients and its table from `least_squares`."""

    costs: Array
    coefficients: Array
    tables: Array


class Likelihood:
    """The cost as a function of a point, which stands for the ARMA coefficients not fixed."""

    def __init__(
        self, sample: Sample, orders: Orders, fixed: Mapping[str, float], exact: bool
    ) -> None:
        self.sample, self.orders, self.exact = sample, orders, exact
        self.n = sample.n - (0 if exact else orders.p + orders.s * orders.P)
        self.held = np.array([fixed.get(name, 0.0) for name in orders.names])
        self.is_fixed = np.array([name in fixed for name in orders.names], dtype=bool)
        self.free = np.flatnonzero(~self.is_fixed)
        whole = [
            (place.start, place.stop)
            for _, place, sign in orders.factors
            if exact and sign < 0 and not self.is_fixed[place].any()
        ]
        self._by_partials = np.array(whole, dtype=np.int64).reshape(-1, 2)

    def __call__(self, points: Array) -> Array:
        return self.evaluate(points).costs

    def evaluate(self, points: Array) -> Evaluation:
        """Compute the cost of each row of `points`. It is infinite if the model is not causal."""
        orders, columns = self.orders, self.sample.columns
        rows = self.coefficients(points)
        tables, out = np.zeros((len(rows), len(columns), len(columns))), np.full(len(rows), np.inf)
        if not self.sample.gaps:
            costs(rows, orders.ends, orders.s, columns, self.exact, tables, out)
            return Evaluation(out, rows, tables)
        for m, row in enumerate(rows):
            phi, theta = orders.polynomials(row)
            if is_causal(phi):
                predictions, variances = predict(columns, orders, phi, theta)
                used = ~np.isnan(columns[-1] + variances)
                if used.sum() == self.n:
                    errors = np.ascontiguousarray((columns - predictions)[:, used])
                    out[m] = cost(errors, variances[used], tables[m])
        return Evaluation(out, rows, tables)

    def coefficients(self, points: Array) -> Array:
        """Return the ARMA coefficients that each row of `points` stands for."""
        return to_coefficients(points, self.held, self.free, self._by_partials)

    def point(self, coefficients: Array) -> Array:
        """Return the point for these coefficients. An AR factor that is not causal is made so."""
        values = coefficients.copy()
        for start, stop in self._by_partials:
            phi = values[start:stop]
            if not is_causal(phi):
                phi = -reflect(-phi)[0] * 0.99 ** np.arange(1, len(phi) + 1)
            values[start:stop] = np.arctanh(to_partials(phi))
        return self.invertible(values[self.free])

    def invertible(self, point: Array) -> Array:
        """Reflect MA roots out of the unit circle, which leaves the exact likelihood unchanged.

        The search is thus free to cross the circle, and an optimum on it is like any other.
        """
        if not self.exact:
            return point
        values = self.held.copy()
        values[self.free] = point
        for _, place, sign in self.orders.factors:
            if sign > 0 and not is_causal(-values[place]):
                theta = reflect(values[place])[0]
                if (np.abs(theta - values[place])[self.is_fixed[place]] < 1e-12).all():
                    values[place] = theta
        return values[self.free]
