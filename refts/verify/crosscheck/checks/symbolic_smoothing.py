"""The smoothing methods against `refts.symbolic`, whose formulas come from their criteria."""

from typing import Any

import numpy as np
import sympy

from refts import numeric
from refts.numeric.ets.recursion import ets_recursion
from refts.numeric.kernel import Array
from refts.numeric.smoothing import double, polynomial
from refts.numeric.smoothing.holt_winters import holt_winters
from refts.numeric.smoothing.regression import discounted_regression
from refts.numeric.smoothing.simple import smooth
from refts.numeric.tbats.recursion import Coefficients, run
from refts.symbolic.catalogue import model
from refts.symbolic.model import Model
from refts.symbolic.symbols import series, symbol
from refts.verify.crosscheck.check import EXACT, Case, Cases, Checks, Witness
from refts.verify.crosscheck.checks.ets import MODELS
from refts.verify.crosscheck.exact import in_one_field, objects

check = Checks()
SYMBOLIC = Witness.SYMBOLIC
N = 4
DATA = [9, 13]  # one period: each further value nests the radicals of a damped growth
_TREND = "level(0) = a, slope(0) = b"
_SEASON = "m = 2, season(-1) = u, season(0) = v"


def _symbols(names: str, n: int = N) -> tuple[Array, Array]:
    """Return X_1, …, X_n and the named parameters, in one field."""
    values = in_one_field([*(series("X")[t + 1] for t in range(n)), *map(symbol, names.split())])
    return values[:n], values[n:]


def _one_step(exact: Model, n: int = N) -> list[sympy.Expr]:
    return [exact.forecast(1, t) for t in range(n)]


@check("fit_simple_smoothing", SYMBOLIC, EXACT)
def simple_on_symbols() -> Cases:
    x, (w, a) = _symbols("w a")
    exact = model("simple smoothing, level(0) = a")
    yield Case("level", smooth.py_func(x, w, a), [exact.level(t) for t in range(N + 1)])


@check("fit_double_smoothing", SYMBOLIC, EXACT)
def double_on_symbols() -> Cases:
    x, (w, *start) = _symbols("w a b")
    exact = model(f"double smoothing, {_TREND}")
    expected = [[exact.level(t), exact.slope(t)] for t in range(N + 1)]
    yield Case("updates", double.through_updates.py_func(x, w, objects(start)), expected)
    yield Case("smoothed", double.through_smoothed.py_func(x, w, objects(start)), expected)


@check("fit_polynomial_smoothing", SYMBOLIC, EXACT)
def polynomial_on_symbols() -> Cases:
    x, (w,) = _symbols("w")
    for degree in (2, 3):
        exact = model(f"smoothing of degree {degree}, start = zero")
        last = polynomial.polynomial_updates.py_func(x, w, objects([0] * (degree + 1)))[-1]
        ahead = [polynomial.extrapolation(h * w**0, degree) for h in range(1, degree + 2)]
        expected = [exact.forecast(h, N) for h in range(1, degree + 2)]
        yield Case(f"degree {degree}", objects(last @ objects(row) for row in ahead), expected)


@check("fit_discounted_regression", SYMBOLIC, EXACT)
def regression_on_symbols() -> Cases:
    x, (w,) = _symbols("w")
    exact = model("double smoothing, start = exact")
    rows = np.tile(objects([w**0, 0 * w]), (N, 1))
    ours = discounted_regression.py_func(x, rows, w, 1)[2:]
    yield Case("a line", ours, [[exact.level(t), exact.slope(t)] for t in range(2, N + 1)])


@check("smoothing_weights", SYMBOLIC)
def weights_of_the_exact_level() -> Cases:
    level = model("simple smoothing, w = 0.7, start = exact").level(5)
    weights = [sympy.diff(level, series("X")[t]) for t in range(1, 6)]
    yield Case("n = 5, w = 0.7", numeric.smoothing_weights(5, 0.7), weights)


@check("smoothing_variance_factors", SYMBOLIC, EXACT)
def factors_on_symbols() -> Cases:
    _, (w, h) = _symbols("w h", 0)
    for degree, text in enumerate(
        ["simple smoothing", "double smoothing", "smoothing of degree 2"]
    ):
        exact = model(text, sigma2=1).forecast_variance("h")
        yield Case(text, objects([polynomial.error_variance(w, h, degree)]), [exact])


@check("fit_holt", SYMBOLIC, EXACT)
def holt_on_symbols() -> Cases:
    x, (alpha, beta, phi, a, b) = _symbols("alpha beta phi a b")
    for text, damping in [("Holt", 1), ("damped Holt", phi)]:
        ours = holt_winters.py_func(x, objects([alpha, beta, 0, damping, a, b, 0]), False, True)
        yield Case(text, ours[0], _one_step(model(f"{text}, {_TREND}")))


@check("fit_holt_winters", SYMBOLIC, EXACT)
def holt_winters_on_symbols() -> Cases:
    for seasonal, n in [("additive", 5), ("multiplicative", 3)]:
        x, values = _symbols("alpha beta gamma phi a b u v", n)
        ours = holt_winters.py_func(x, values, seasonal != "additive", False)[0]
        exact = model(f"smoothing(Ad,{seasonal[0].upper()}), {_TREND}, {_SEASON}")
        yield Case(f"{seasonal}, old level", ours, _one_step(exact, n))
        values[3] = 1
        ours = holt_winters.py_func(x, values, seasonal != "additive", True)[0]
        exact = model(f"Holt-Winters {seasonal}, {_TREND}, {_SEASON}")
        yield Case(f"{seasonal}, new level", ours, _one_step(exact, n))


@check("fit_ets", SYMBOLIC, EXACT)
def ets_on_symbols() -> Cases:
    for trend, season, n in [("Ad", "A", 5), ("Ad", "M", 3), ("M", "A", 3), ("M", "M", 3)]:
        x, values = _symbols("alpha beta gamma phi a b u v", n)
        values[3] = values[3] if trend == "Ad" else 1
        ours = ets_recursion.py_func(x, values, (False, trend == "M", season == "M"), x)[0]
        text = f"ETS(A,{trend},{season})"
        yield Case(text, ours, _one_step(model(f"{text}, {_TREND}, {_SEASON}"), n))


@check("fit_ets", SYMBOLIC)
def thirty_models_on_given_data() -> Cases:
    for error, trend, season in MODELS:
        constants = {
            "alpha": 0.5,
            "beta": 0.25 * (trend != "N"),
            "gamma": 0.2 * (season != "N"),
            "phi": 0.5 * ("d" in trend),
        }
        given: dict[str, Any] = {name: value for name, value in constants.items() if value}
        settings = [f"{name} = {value}" for name, value in given.items()] + ["level(0) = 10"]
        if trend != "N":
            given["start_slope"] = 1.1
            settings.append("slope(0) = 1.1")
        if season != "N":
            given["start_season"] = [0.8, 1.2]
            settings.append("m = 2, season(-1) = 0.8, season(0) = 1.2")
        text = f"ETS({error},{trend},{season})"
        fit = numeric.fit_ets(DATA, text, 2, start_level=10, **given)
        exact, ours = (
            model(", ".join([text, *settings]), sigma2=fit.sigma2, data=DATA),
            fit.forecast(3, paths=2),
        )
        yield Case(text, ours.mean, [exact.forecast(h) for h in (1, 2, 3)])
        if "M" not in trend + season:  # the others have no symbolic variance
            yield Case(f"{text}, se", ours.se**2, [exact.forecast_variance(h) for h in (1, 2, 3)])


@check("convert_smoothing", SYMBOLIC)
def converted_constants_have_the_same_gains() -> Cases:
    given = {"alpha": 0.5, "beta": 0.2, "gamma": 0.3}
    for source, text, values in [
        ("double", "double smoothing, w = 0.7", {"discount": 0.7}),
        (
            "holt-winters",
            "Holt-Winters additive, m = 4, alpha = 0.5, beta = 0.2, gamma = 0.3",
            given,
        ),
        ("component", "smoothing(A,A), m = 4, alpha = 0.5, beta = 0.2, gamma = 0.3", given),
    ]:
        ours = list(numeric.convert_smoothing(values, source, "state-space").values())
        yield Case(source, ours, [model(text).gain(k) for k in range(len(ours))])


def _state_space(x: Array, trend: Array, seed: Array, **season: Any) -> Array:
    none = objects([])
    empty: dict[str, Any] = dict.fromkeys(["gamma_star", "cos", "sin", "ar", "ma"], none)
    return run.py_func(x, np.ones(len(x), bool), seed, Coefficients(*trend, **empty | season))[0]


@check("fit_bats", SYMBOLIC, EXACT)
def bats_is_holt_winters() -> Cases:
    x, (alpha, beta, gamma, *seed) = _symbols("alpha beta gamma a b u v", 5)
    trend, gains = objects([alpha, alpha * beta, 1]), objects([gamma * (1 - alpha)])
    ours = _state_space(x, trend, objects(seed), trigonometric=False, sizes=[2], gamma=gains)
    yield Case("additive", ours, _one_step(model(f"Holt-Winters additive, {_TREND}, {_SEASON}"), 5))


@check("fit_tbats", SYMBOLIC, EXACT)
def tbats_with_every_harmonic_is_ets() -> Cases:
    """A season of 4 that gains γ at lags 4, 8, … is a constant and two waves.

    They gain (γ/4)(1 + 2 cos(πl/2) + cos πl) at lag l. The waves go in as seasons of 4 and of 2.
    """
    x, (alpha, beta, gamma, phi, a, b) = _symbols("alpha beta gamma phi a b", 6)
    ours = _state_space(
        x,
        objects([alpha + gamma / 4, beta, phi]),
        objects([a, b, 0, 0, 0, 0]),
        trigonometric=True,
        sizes=[1, 1],
        gamma=[0, -gamma / 4],
        gamma_star=[-gamma / 2, 0],
        cos=[0, -1],
        sin=[1, 0],
    )
    flat = ", ".join(f"season({-k}) = 0" for k in range(4))
    yield Case("m = 4", ours, _one_step(model(f"ETS(A,Ad,A), m = 4, {_TREND}, {flat}"), 6))
