"""A discounted regression fitted to a series, and its forecasts."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Forecast
from refts.numeric.smoothing.discount import choose_discount, origins
from refts.numeric.smoothing.regression import discounted_regression, variance_factors
from refts.numeric.smoothing.regressors import Design, checked_design, first_origin, own_columns
from refts.numeric.smoothing.results import SmoothingFit, padded

# The number of recent one-step forecasts whose c² stands for that of all.
RECENT = 20


@dataclass(frozen=True, eq=False, kw_only=True)
class RegressionFit(SmoothingFit):
    """A local regression. `params` holds the discount, then the coefficients at time n.

    Row i of `coefficients` holds those at the time `start_time` + i. `criterion` is the sum of
    squares by which a discount is chosen, and `sigma2` the mean square of the one-step errors.
    """

    criterion: float
    start_time: int
    coefficients: Array = field(repr=False)
    design: Design = field(repr=False)
    regressors: Array = field(repr=False)

    def forecast(
        self, h: int, level: float = 95, *, regressors: ArrayLike | None = None
    ) -> Forecast:
        """Return f_{n+l}'β_n for l = 1, ..., h, with the standard errors σ_e c_l/c̄.

        c̄² is the mean c² of the latest one-step forecasts. For a polynomial and a season it tends
        to c_1². `regressors` holds the h future rows of the caller's own regressors.
        """
        n, h = len(self.x), checks.integer(h, "h", 1)
        own = own_columns(regressors, h)
        if own.shape[1] != self.design.n_own:
            raise InputError(
                Message(
                    "The forecast needs the future values of the fit's regressors: {rows} rows "
                    "and {columns} columns.",
                    rows=h,
                    columns=self.design.n_own,
                )
            )
        future = self.design.rows(np.arange(n + 1, n + h + 1), n, own)
        recent = [
            self._factors(t, self.design.rows(np.array([t + 1]), t, self.regressors[t : t + 1]))
            for t in np.flatnonzero(~np.isnan(self.residuals))[-RECENT:]
        ]
        se = np.sqrt(self.sigma2 * self._factors(n, future) / np.mean(recent))
        return Forecast.gaussian(future @ self.coefficients[-1], se, level)

    def _factors(self, origin: int, future: Array) -> Array:
        times = np.flatnonzero(~np.isnan(self.x[:origin])) + 1
        past = self.design.rows(times, origin, self.regressors[times - 1])
        return variance_factors(past, self.params["discount"] ** (times[-1] - times), future)


def fit_discounted_regression(
    x: ArrayLike,
    discount: float | None = None,
    *,
    degree: int | None = 0,
    period: float | None = None,
    harmonics: int | None = None,
    regressors: ArrayLike | None = None,
    grid: ArrayLike | None = None,
    horizon: int = 1,
    second_half: bool = False,
) -> RegressionFit:
    """Minimise Σ w^j (x_{n−j} − f_{n−j}'β)² exactly. A discount of 1 is ordinary least squares.

    degree: that of the polynomial in time. None leaves out even the constant.
    period, harmonics: the season is the first pairs cos(2πkt/m), sin(2πkt/m), or, if no number of
        harmonics is given, one indicator for each season. Time counts from 1.
    regressors: more columns, with one row for each observation.
    grid, horizon, second_half: how the discount is chosen, as in simple smoothing.
    """
    x = checks.series(x, missing=True)
    n, own = len(x), own_columns(regressors, len(x))
    design = checked_design(degree, period, harmonics, own.shape[1])
    first, times = first_origin(design, x, own), np.arange(1, n + 1)
    columns = design.columns(times, times, own)
    rows = np.column_stack(list(columns.values()))
    judged = np.array(origins(n, first, horizon, second_half))
    targets = judged + int(horizon)
    ahead = design.rows(targets, judged, own[targets - 1])

    def coefficients_at(w: float) -> Array:
        w = checks.number(w, "discount", 0, strict=True)
        return discounted_regression(x, rows, w, design.degree)

    def errors_at(w: float) -> Array:
        errors: Array = x[targets - 1] - np.sum(ahead * coefficients_at(w)[judged], axis=1)
        return np.where(np.isnan(x[targets - 1]), 0, errors)

    choice = choose_discount(errors_at, discount, grid)
    betas = coefficients_at(choice.discount)[first:]
    next_rows = design.rows(times, times - 1, own)[first:]
    fitted = padded(np.sum(next_rows * betas[:-1], axis=1), n)
    sse, count = float(np.nansum((x - fitted) ** 2)), checks.count_observed(x[first:])
    return RegressionFit(
        model="discounted regression",
        params={"discount": choice.discount, **dict(zip(columns, betas[-1], strict=True))},
        sigma2=sse / count,
        n=count,
        n_params=1 + choice.estimated,
        warnings=choice.warnings,
        x=x,
        fitted=fitted,
        residuals=x - fitted,
        sse=sse,
        level=padded(betas[:, 0], n) if design.degree >= 0 else None,
        slope=padded(betas[:, 1], n) if design.degree >= 1 else None,
        criterion=choice.criterion,
        start_time=first,
        coefficients=betas,
        design=design,
        regressors=own,
    )
