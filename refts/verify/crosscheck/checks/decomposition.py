"""Moving averages, seasonal coefficients, differences and the Box–Cox transformation."""

import math

import mpmath
import numpy as np
from statsmodels.base.transform import BoxCox
from statsmodels.tsa.seasonal import seasonal_decompose
from statsmodels.tsa.statespace.tools import diff
from statsmodels.tsa.tsatools import unintegrate, unintegrate_levels

from refts import numeric
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, several

check = Checks()
DIFFERENCES = [(1, 1), (1, 3), (12, 1), (4, 2)]  # lag and order
POWERS = [0, 0.5, -1, 2]


@check("moving_average", Witness.DEFINITION)
def average_of_the_windows() -> Cases:
    x = series("lh")
    for order in (1, 3, 4, 12):
        q, expected = order // 2, np.full(len(x), np.nan)
        for t in range(q, len(x) - q):
            # The first and the last window around t, which are one window if the order is odd.
            expected[t] = (x[t - q :][:order].mean() + x[: t + q + 1][-order:].mean()) / 2
        yield Case(f"order {order}", numeric.moving_average(x, order), expected)


@check("moving_average", Witness.STATSMODELS)
def average_of_statsmodels() -> Cases:
    for name, x in several():
        for order in (5, 12):
            theirs = seasonal_decompose(x, period=order).trend
            yield Case(f"{name}, {order}", numeric.moving_average(x, order), theirs)


@check("decompose", Witness.DEFINITION)
def known_components_are_recovered() -> Cases:
    line = 50 + 0.5 * np.arange(23)
    for season in ([3.0, -1, -4, 2], [2.0, -3, 1]):
        wave, m = np.resize(season, 23), len(season)
        for model in ("additive", "mixed"):
            found = numeric.decompose(line + wave, m, model)
            yield Case(f"{model}, {m}, season", found.coefficients, season)
            yield Case(f"{model}, {m}, trend", found.trend[2:-2], line[2:-2])
            left = found.remainder[2:-2] + (model == "additive")
            yield Case(f"{model}, {m}, remainder", left, np.ones(19))
        found = numeric.decompose(50 * (1 + wave / 10), m, "multiplicative")
        yield Case(f"multiplicative, {m}", found.seasonal, 1 + wave / 10)


@check("decompose", Witness.STATSMODELS)
def decomposition_of_statsmodels() -> Cases:
    for name, x in several("AirPassengers", "nottem"):
        for model in ("additive", "multiplicative"):
            ours, theirs = numeric.decompose(x, 12, model), seasonal_decompose(x, model, period=12)
            yield Case(f"{name}, {model}, season", ours.seasonal, theirs.seasonal)
            yield Case(f"{name}, {model}, remainder", ours.remainder, theirs.resid)


def _binomial_differences(lag: int, order: int) -> list[float]:
    x, weights = series("lh"), [(-1) ** j * math.comb(order, j) for j in range(order + 1)]
    return [sum(w * x[t - j * lag] for j, w in enumerate(weights)) for t in range(lag * order, 48)]


@check("difference", Witness.DEFINITION)
def difference_by_the_binomial_theorem() -> Cases:
    for lag, order in DIFFERENCES:
        ours = numeric.difference(series("lh"), lag, order)
        yield Case(f"lag {lag}, order {order}", ours, _binomial_differences(lag, order))


@check("difference", Witness.STATSMODELS)
def difference_of_statsmodels() -> Cases:
    x = series("AirPassengers")
    for lag, order in DIFFERENCES:
        theirs = diff(x, 0, order, lag)
        yield Case(f"lag {lag}, order {order}", numeric.difference(x, lag, order), theirs)


@check("undifference", Witness.DEFINITION)
def undifference_returns_the_series() -> Cases:
    x = series("lh")
    for lag, order in DIFFERENCES:
        ours = numeric.undifference(_binomial_differences(lag, order), x[: lag * order], lag, order)
        yield Case(f"lag {lag}, order {order}", ours, x)


@check("undifference", Witness.STATSMODELS)
def undifference_of_statsmodels() -> Cases:
    y = series("lh")
    for start in ([5.0], [5.0, 3.0], [5.0, 3.0, 4.0]):
        order = len(start)
        theirs = unintegrate(y, unintegrate_levels(np.array(start), order))
        yield Case(f"order {order}", numeric.undifference(y, start, 1, order), theirs)


def _precise_box_cox(power: float) -> list[float]:
    with mpmath.workdps(50):
        x = map(mpmath.mpf, series("lh"))
        return [float((v**power - 1) / power if power else mpmath.log(v)) for v in x]


@check("box_cox", Witness.DEFINITION)
def box_cox_to_fifty_digits() -> Cases:
    for power in [*POWERS, 1e-12]:
        yield Case(f"λ = {power}", numeric.box_cox(series("lh"), power), _precise_box_cox(power))


@check("inverse_box_cox", Witness.DEFINITION)
def inverse_returns_the_series() -> Cases:
    for power in [*POWERS, 1e-12]:
        ours = numeric.inverse_box_cox(_precise_box_cox(power), power)
        yield Case(f"λ = {power}", ours, series("lh"))


@check("box_cox", Witness.STATSMODELS)
def box_cox_of_statsmodels() -> Cases:
    x = series("AirPassengers")
    for power in POWERS:
        theirs, _ = BoxCox().transform_boxcox(x, power)
        yield Case(f"λ = {power}", numeric.box_cox(x, power), theirs)


@check("inverse_box_cox", Witness.STATSMODELS)
def inverse_of_statsmodels() -> Cases:
    y = series("lh") / 4
    for power in POWERS:
        theirs = BoxCox().untransform_boxcox(y, power)
        yield Case(f"λ = {power}", numeric.inverse_box_cox(y, power), theirs)
