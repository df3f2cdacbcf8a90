"""Regression on polynomial, harmonic and indicator terms."""

import numpy as np
import sympy
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.deterministic import Fourier, Seasonality, TimeTrend

from refts import numeric
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, with_gaps

check = Checks()


def _terms_of_statsmodels(n: int, harmonics: int | None) -> Array:
    """Return 1, t, t² and the seasonal terms. Its waves count time from 0, and put sines first."""
    trend = TimeTrend(True, 2).in_sample(range(n)).to_numpy()
    if harmonics:
        waves = Fourier(12, harmonics).in_sample(range(n + 1)).to_numpy()[1:]
        return np.hstack([trend, waves[:, np.arange(2 * harmonics) ^ 1]])
    indicators = Seasonality(12).in_sample(range(n)).to_numpy()
    return np.hstack([trend, indicators[:, :-1] - indicators[:, -1:]])


@check("trend_terms", Witness.STATSMODELS)
def terms_of_statsmodels() -> Cases:
    for harmonics in (None, 3):
        ours = numeric.trend_terms(30, 2, 12, harmonics=harmonics)
        columns = _terms_of_statsmodels(30, harmonics).T[1:]
        for (name, column), theirs in zip(ours.items(), columns, strict=True):
            yield Case(name, column, theirs)


@check("trend_terms", Witness.DEFINITION)
def terms_by_hand() -> Cases:
    ours = numeric.trend_terms(4, 2, 4, harmonics=2, first=3)
    expected = [[3, 4, 5, 6], [9, 16, 25, 36], [0, 1, 0, -1], [-1, 0, 1, 0], [-1, 1, -1, 1]]
    yield Case("harmonics", list(ours.values()), expected)
    yield Case(
        "seasons", list(numeric.trend_terms(4, 0, 3).values()), [[1, 0, -1, 1], [0, 1, -1, 0]]
    )


@check("fit_trend", Witness.STATSMODELS)
def regression_of_statsmodels() -> Cases:
    x = with_gaps(series("USAccDeaths"))
    for harmonics in (None, 3):
        design = _terms_of_statsmodels(78, harmonics)
        ours = numeric.fit_trend(x, 2, 12, harmonics=harmonics)
        theirs = OLS(x, design[:72], missing="drop").fit()
        upper = theirs.get_prediction(design[72:]).conf_int(obs=True)[:, 1]
        yield Case(f"{harmonics} harmonics", list(ours.params.values()), theirs.params)
        yield Case(f"{harmonics} harmonics, se", list(ours.se.values()), theirs.bse)
        yield Case(f"{harmonics} harmonics, loglik", ours.loglik, theirs.llf)
        yield Case(f"{harmonics} harmonics, upper", ours.forecast(6).upper, upper)


@check("fit_trend", Witness.DEFINITION)
def normal_equations_in_fractions() -> Cases:
    x = series("AirPassengers")
    for degree in (1, 4):
        design = sympy.Matrix(len(x), degree + 1, lambda t, k: (t + 1) ** k)
        beta = (design.T * design).LUsolve(design.T * sympy.Matrix(x.astype(int)))
        for (name, ours), exact in zip(
            numeric.fit_trend(x, degree).params.items(), beta, strict=True
        ):
            yield Case(f"degree {degree}, {name}", ours, exact)
