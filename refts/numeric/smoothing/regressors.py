"""The regressors of a discounted regression: a polynomial, a season, and the caller's own."""

import bisect
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.smoothing import polynomial

MAX_REGRESSORS = 500


@dataclass(frozen=True)
class Design:
    """A polynomial of some `degree` (−1 for none), then a season, then `n_own` more columns."""

    degree: int
    period: float | None
    harmonics: int | None
    n_own: int

    def columns(self, times: Array, origins: Array | int, own: Array) -> dict[str, Array]:
        """Return the regressors by name, at times that count from 1.

        The polynomial is measured from `origins`, and the season from time 0.
        """
        names = ["level", "slope", *(f"difference{k}" for k in range(2, self.degree + 1))]
        powers = polynomial.extrapolation(1.0 * (times - origins), self.degree)
        return {
            **dict(zip(names[: self.degree + 1], powers, strict=False)),
            **self._season(times),
            **{f"regressor{k}": column for k, column in enumerate(own.T, 1)},
        }

    def rows(self, times: Array, origins: Array | int, own: Array) -> Array:
        """Return the same regressors, one time to a row."""
        return np.column_stack(list(self.columns(times, origins, own).values()))

    def _season(self, times: Array) -> dict[str, Array]:
        if self.period is None:
            return {}
        if self.harmonics is None:
            # Beside a level, the first season is the one from which the others are measured.
            seasons = range(1 + (self.degree >= 0), int(self.period) + 1)
            return {f"season{j}": 1.0 * ((times - j) % self.period == 0) for j in seasons}
        waves = {}
        for k in range(1, self.harmonics + 1):
            angles = 2 * np.pi * k * (times % self.period) / self.period
            waves[f"cos{k}"] = np.cos(angles)
            if 2 * k != self.period:  # that sine is zero at every whole time
                waves[f"sin{k}"] = np.sin(angles)
        return waves


def checked_design(
    degree: int | None, period: float | None, harmonics: int | None, n_own: int
) -> Design:
    """Return the design that the caller asks for."""
    degree = -1 if degree is None else checks.integer(degree, "degree", 0, polynomial.MAX_DEGREE)
    if harmonics is not None:
        period = checks.number(period, "period", 2)
        harmonics = checks.integer(harmonics, "harmonics", 1, min(int(period), MAX_REGRESSORS) // 2)
    elif period is not None:
        period = checks.integer(period, "period", 2, MAX_REGRESSORS)
    elif degree < 0 and not n_own:
        raise InputError(Message("There is nothing to fit. Give a degree, a period or regressors."))
    return Design(degree, period, harmonics, n_own)


def own_columns(regressors: ArrayLike | None, n: int) -> Array:
    """Return the caller's regressors as a table with one row for each of n times."""
    if regressors is None:
        return np.empty((n, 0))
    table = np.array(regressors, dtype=object, ndmin=1)
    columns = table.T if table.ndim > 1 else [table]
    checks.integer(len(columns), "regressors.shape[1]", 1, MAX_REGRESSORS)
    return np.column_stack(
        [checks.length(checks.vector(column, "regressors"), "regressors", n) for column in columns]
    )


def first_origin(design: Design, x: Array, own: Array) -> int:
    """Return the first time from which a forecast is made.

    The observations must determine every coefficient. They must also cover a period, since
    harmonics fitted to less extrapolate wildly.
    """
    times = np.arange(1, len(x) + 1)

    def determined(time: int) -> bool:
        # The rank is the same from any origin, and rounding hides it least from the middle.
        rows = design.rows(times[:time], time // 2, own[:time])[~np.isnan(x[:time])]
        sizes = np.abs(rows).max(axis=0, initial=0)
        return bool(sizes.all() and np.linalg.matrix_rank(rows / sizes) == len(sizes))

    size = design.rows(times[:1], 0, own[:1]).shape[1]
    least = max(size, math.ceil(design.period or 0) + design.degree)
    checks.series(x, at_least=least + 1, missing=True)
    last = int(np.flatnonzero(~np.isnan(x))[-1])
    first = least if determined(least) else bisect.bisect(range(last + 1), False, key=determined)
    if first > last:
        raise InputError(
            Message(
                "The data do not determine every coefficient, since one regressor is a combination "
                "of the others. Remove it, or lower the degree."
            )
        )
    return max(first, least)
