"""Simple, double and polynomial smoothing, discounted regression, and the factors c_l²."""

from collections.abc import Callable
from functools import partial

import numpy as np
from statsmodels.regression.linear_model import WLS
from statsmodels.tsa.holtwinters import Holt, SimpleExpSmoothing

from refts import numeric
from refts.numeric.kernel import Array
from refts.numeric.smoothing.brown import BrownFit
from refts.verify.crosscheck.check import AS_LIKELY, SAMPLING, Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, several, with_gaps

check = Checks()
DISCOUNTS = (0.3, 0.8)
# Values this old have a weight below 0.8^400 = 10⁻³⁹, so they stand for the infinite past.
PAST = 400


def _weighted_forecasts(design: Array, weights: Array, future: Array) -> Array:
    """Return the matrix that takes a series to its forecasts by weighted least squares."""
    roots = np.sqrt(weights)
    return np.asarray(future @ np.linalg.pinv(design * roots[:, None], rcond=0) * roots)


def _local_polynomial(degree: int, w: float, n: int, h: int) -> Array:
    times = np.arange(1.0 - n, 1)
    future = np.vander(np.arange(1.0, h + 1), degree + 1)
    return _weighted_forecasts(np.vander(times, degree + 1), w**-times, future)


def _least_squares(fit: Callable[..., BrownFit], degree: int) -> Cases:
    """The first start continues the polynomial through the first values into the past."""
    x = series("lh")
    first = np.polyfit(np.arange(degree + 1), x[: degree + 1], degree)
    extended = np.append(np.polyval(first, np.arange(-PAST, 0)), x)
    for w in DISCOUNTS:
        expected = _local_polynomial(degree, w, len(extended), 4) @ extended
        ours = fit(x, discount=w).forecast(4)
        yield Case(f"degree {degree}, w = {w}", ours.mean, expected)
        factors = 1 + (_local_polynomial(degree, w, PAST, 4) ** 2).sum(axis=1)
        yield Case(
            f"degree {degree}, w = {w}, se", ours.se / ours.se[0], (factors / factors[0]) ** 0.5
        )


@check("fit_simple_smoothing", Witness.DEFINITION)
def simple_by_least_squares() -> Cases:
    return _least_squares(numeric.fit_simple_smoothing, 0)


@check("fit_double_smoothing", Witness.DEFINITION)
def double_by_least_squares() -> Cases:
    for through in ("updates", "smoothed"):
        yield from _least_squares(partial(numeric.fit_double_smoothing, through=through), 1)


@check("fit_polynomial_smoothing", Witness.DEFINITION)
def polynomial_by_least_squares() -> Cases:
    for degree in range(4):
        yield from _least_squares(partial(numeric.fit_polynomial_smoothing, degree=degree), degree)


@check("fit_simple_smoothing", Witness.STATSMODELS)
def simple_of_statsmodels() -> Cases:
    for name, x in several():
        theirs = SimpleExpSmoothing(x, "known", x.mean()).fit(0.3, optimized=False)
        yield Case(name, numeric.fit_simple_smoothing(x, 0.7, start="mean").level, theirs.level)


@check("fit_simple_smoothing", Witness.STATSMODELS, AS_LIKELY)
def discount_chosen_by_statsmodels() -> Cases:
    for name, x in several("lh", "UKDriverDeaths"):
        sums = numeric.fit_simple_smoothing(x).sse, SimpleExpSmoothing(x, "known", x[0]).fit().sse
        yield Case(name, *(-len(x) / 2 * np.log(sse) for sse in sums))


@check("fit_double_smoothing", Witness.STATSMODELS)
def double_as_holt_in_statsmodels() -> Cases:
    for name, x in several():
        for w in DISCOUNTS:
            holt = Holt(x, initialization_method="known", initial_level=x[0], initial_trend=0.1)
            theirs = holt.fit(1 - w**2, (1 - w) / (1 + w), optimized=False)
            ours = numeric.fit_double_smoothing(x, w, start=[x[0], 0.1])
            yield Case(f"{name}, w = {w}", ours.fitted, theirs.fittedvalues)
            yield Case(f"{name}, w = {w}, ahead", ours.forecast(4).mean, theirs.forecast(4))


@check("smoothing_weights", Witness.DEFINITION)
def weights_by_least_squares() -> Cases:
    for n, w in [(1, 0.5), (7, 0.3), (30, 0.9), (5, 1.0)]:
        yield Case(
            f"n = {n}, w = {w}", numeric.smoothing_weights(n, w), _local_polynomial(0, w, n, 1)[0]
        )


@check("smoothing_variance_factors", Witness.DEFINITION)
def factors_from_the_squared_weights() -> Cases:
    for degree in range(4):
        for w in DISCOUNTS:
            expected = 1 + (_local_polynomial(degree, w, PAST, 6) ** 2).sum(axis=1)
            ours = numeric.smoothing_variance_factors(w, 6, degree)
            yield Case(f"degree {degree}, w = {w}", ours, expected)


@check("smoothing_variance_factors", Witness.SIMULATION, SAMPLING)
def factors_by_simulation() -> Cases:
    """Forecast a polynomial plus white noise by least squares, and average the squared errors."""
    paths, n, h = 40_000, 60, 4
    noise = np.random.default_rng(0).standard_normal((n + h, paths))
    for degree, w in [(0, 0.7), (1, 0.7), (1, 0.3), (2, 0.6)]:
        x = noise + np.polyval(np.ones(degree + 1), np.arange(n + h) / 10)[:, None]
        squares = (x[n:] - _local_polynomial(degree, w, n, h) @ x[:n]) ** 2
        ours, se = numeric.smoothing_variance_factors(w, h, degree), squares.std(1) / paths**0.5
        yield Case(f"degree {degree}, w = {w}", ours, squares.mean(axis=1), se)


def _regressions(solve: Callable[[Array, Array, Array, Array], Array]) -> Cases:
    x, t = series("USAccDeaths"), np.arange(1, 79)
    angle = 2 * np.pi * np.outer(t, [1, 2]) / 12
    designs = {
        "harmonics": np.column_stack([t**0, t, np.cos(angle), np.sin(angle)]),
        "indicators": np.column_stack([t, np.eye(12)[t % 12]]),
    }
    for kind, design in designs.items():
        for name, y in [("complete", x), ("gaps", with_gaps(x))]:
            harmonics, seen = 2 if kind == "harmonics" else None, ~np.isnan(y)
            ours = numeric.fit_discounted_regression(
                y, 0.9, degree=1, period=12, harmonics=harmonics
            )
            expected = solve(y[seen], design[:72][seen], 0.9 ** (72 - t[:72][seen]), design[72:])
            yield Case(f"{kind}, {name}", ours.forecast(6).mean, expected)


@check("fit_discounted_regression", Witness.DEFINITION)
def regression_by_a_direct_solve() -> Cases:
    return _regressions(
        lambda y, past, weights, future: _weighted_forecasts(past, weights, future) @ y
    )


@check("fit_discounted_regression", Witness.STATSMODELS)
def regression_of_statsmodels() -> Cases:
    return _regressions(
        lambda y, past, weights, future: WLS(y, past, weights).fit().predict(future)
    )
