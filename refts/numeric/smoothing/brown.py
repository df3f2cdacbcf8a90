"""Simple, double and polynomial smoothing of a series, from the start values to the forecasts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Forecast
from refts.numeric.smoothing import double, polynomial
from refts.numeric.smoothing.discount import choose_discount, origins
from refts.numeric.smoothing.method import sized
from refts.numeric.smoothing.results import SmoothingFit, padded
from refts.numeric.smoothing.simple import smooth

Recursion = Callable[[Array, float, Array], Array]


class Options(TypedDict, total=False):
    """How a smoothing starts, and how its discount is chosen when none is given.

    start: "first" for the polynomial through the first d + 1 values; "regression" (or "mean", in
        simple smoothing) for the least-squares polynomial of the whole series; or the level, the
        slope and the higher differences.
    start_time: the time at which the start values hold. It is d + 1 for "first", and otherwise 0.
    grid: the discounts to try. Without one, an optimiser searches ]0, 1[.
    horizon: the h in the criterion Σ (x_{t+h} − x̂_t(h))², by default 1.
    second_half: whether the criterion leaves out the first half, to forget the start.
    """

    start: str | ArrayLike
    start_time: int | None
    grid: ArrayLike | None
    horizon: int
    second_half: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class BrownFit(SmoothingFit):
    """A local polynomial. `criterion` is the sum of squares by which a discount is chosen.

    Row i of `coefficients` holds the level, the slope and the higher differences at the time
    `start_time` + i. `sigma2` is the variance of the one-step error, not that of the noise.
    """

    degree: int
    criterion: float
    start_time: int
    coefficients: Array = field(repr=False)

    @property
    def smoothed(self) -> Array:
        """The columns S¹, ..., S^(d+1), as long as `x`."""
        discount = self.params["discount"]
        if self.degree:
            checks.number(discount, "discount", -1, 1, strict=True)
        columns = polynomial.iterated_smoothings(
            self.x[self.start_time :].copy(), discount, self.coefficients[0]
        )
        return np.column_stack([padded(column, len(self.x)) for column in columns.T])

    def forecast(self, h: int, level: float = 95) -> Forecast:
        """Return the last polynomial at horizons 1 to h, with the standard errors σ_e c_l/c_1."""
        factors = polynomial.smoothing_variance_factors(self.params["discount"], h, self.degree)
        weights = polynomial.extrapolation(np.arange(1.0, len(factors) + 1), self.degree)
        se = np.sqrt(self.sigma2 * factors / factors[0])
        return Forecast.gaussian(self.coefficients[-1] @ np.array(weights), se, level)


def fit_simple_smoothing(
    x: ArrayLike, discount: float | None = None, **options: Unpack[Options]
) -> BrownFit:
    """Smooth by S_t = (1 − w) x_t + w S_{t−1}, and forecast S_n. R's alpha is 1 − w."""
    return _fit(x, 0, discount, _simple, **options)


def fit_double_smoothing(
    x: ArrayLike,
    discount: float | None = None,
    *,
    through: str = "updates",
    **options: Unpack[Options],
) -> BrownFit:
    """Forecast a_n + b_n h by Brown's method, `through` the "updates" or the "smoothed" series."""
    if checks.choice(through, "through", ("updates", "smoothed")) == "updates":
        return _fit(x, 1, discount, double.through_updates, **options)
    return _fit(x, 1, discount, _from_smoothed, **options)


def fit_polynomial_smoothing(
    x: ArrayLike, degree: int, discount: float | None = None, **options: Unpack[Options]
) -> BrownFit:
    """Forecast by the polynomial p that minimises Σ w^j (x_{n−j} − p(n − j))²."""
    degree = checks.integer(degree, "degree", 0, polynomial.MAX_DEGREE)
    return _fit(x, degree, discount, polynomial.polynomial_updates, **options)


def _simple(x: Array, discount: float, start: Array) -> Array:
    return smooth(x, discount, start[0])[:, np.newaxis]


def _from_smoothed(x: Array, discount: float, start: Array) -> Array:
    return double.through_smoothed(x, checks.number(discount, "discount", 0, 1, strict=True), start)


def _fit(
    series: ArrayLike,
    degree: int,
    discount: float | None,
    recursion: Recursion,
    *,
    start: str | ArrayLike = "first",
    start_time: int | None = None,
    grid: ArrayLike | None = None,
    horizon: int = 1,
    second_half: bool = False,
) -> BrownFit:
    x = checks.series(series, at_least=degree + 2 if isinstance(start, str) else 1)
    if start_time is None:
        start_time = degree + 1 if isinstance(start, str) and start == "first" else 0
    first = checks.integer(start_time, "start_time", 0, len(x) - 1)
    initial = _start_values(x, degree, start, first)
    times = np.array(origins(len(x), first, horizon, second_half))
    weights = np.array(polynomial.extrapolation(horizon, degree), dtype=float)

    def errors_at(w: float) -> Array:
        forecasts = recursion(x[first:], w, initial) @ weights
        errors: Array = x[times + int(horizon) - 1] - forecasts[times - first]
        return errors

    choice = choose_discount(errors_at, discount, grid)
    rows = recursion(x[first:], choice.discount, initial)
    fitted = padded(rows[:-1].sum(axis=1), len(x))
    errors = (x - fitted)[first:]
    sse = float(errors @ errors)
    return BrownFit(
        model={0: "simple smoothing", 1: "double smoothing"}.get(degree, f"smoothing({degree})"),
        params={"discount": choice.discount},
        # The discounted-least-squares course centres the errors of simple smoothing only.
        sigma2=sse / len(errors) if degree else float(errors.var()),
        n=len(errors),
        n_params=1 + choice.estimated,
        warnings=choice.warnings,
        x=x,
        fitted=fitted,
        residuals=x - fitted,
        sse=sse,
        level=padded(rows[:, 0], len(x)),
        slope=padded(rows[:, 1], len(x)) if degree else None,
        degree=degree,
        criterion=choice.criterion,
        start_time=first,
        coefficients=rows,
    )


def _start_values(x: Array, degree: int, start: str | ArrayLike, time: int) -> Array:
    """Return the differences, at `time`, of the polynomial from which the recursion starts."""
    if not isinstance(start, str):
        return sized(start, "start", degree + 1)
    rules = ("first", "regression") if degree else ("first", "mean", "regression")
    used = x[: degree + 1] if checks.choice(start, "start", rules) == "first" else x
    design = np.array(polynomial.extrapolation(np.arange(1.0, len(used) + 1) - time, degree)).T
    sizes = np.abs(design).max(axis=0)
    differences: Array = np.linalg.lstsq(design / sizes, used - used[0])[0] / sizes
    differences[0] += used[0]
    return differences
