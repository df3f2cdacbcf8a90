"""Sample autocorrelations, their bands, the mean and the periodogram."""

from fractions import Fraction

import numpy as np
import sympy
from scipy.linalg import toeplitz
from scipy.stats import norm
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa import stattools

from refts import numeric
from refts.messages import Message
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import fractions, series, several, with_gaps

check = Checks()
LAGS = 15


def _exact_acvf(x: Array, nlags: int) -> Array:
    y = fractions(x) - sum(fractions(x)) / len(x)
    return np.array([y[h:] @ y[: len(y) - h] / len(y) for h in range(nlags + 1)])


@check("acvf", Witness.DEFINITION)
def acvf_in_fractions() -> Cases:
    for name, x in [*several(), ("lh + 10⁹", series("lh") + 1e9)]:
        yield Case(name, numeric.acvf(x, LAGS), _exact_acvf(x, LAGS))
    x = series("co2")
    y = x - x.mean()
    yield Case("co2, all lags", numeric.acvf(x, 467), np.correlate(y, y, "full")[467:] / 468)


@check("acvf", Witness.STATSMODELS)
def acvf_of_statsmodels() -> Cases:
    for name, x in [*several(), ("gaps", with_gaps(series("lh")))]:
        for divisor in ("n", "n-h"):
            theirs = stattools.acovf(x, adjusted=divisor != "n", missing="conservative", fft=False)
            ours = numeric.acvf(x, LAGS, divisor=divisor)
            yield Case(f"{name}, {divisor}", ours, theirs[: LAGS + 1])


@check("acf", Witness.DEFINITION)
def acf_in_fractions() -> Cases:
    for name, x in several():
        gamma = _exact_acvf(x, LAGS)
        yield Case(name, numeric.acf(x, LAGS), gamma / gamma[0])
    yield Case("NIST NumAcc1", numeric.acf([10000001, 10000003, 10000002], 1), [1, -0.5])
    yield Case("NIST NumAcc2", numeric.acf([1.2, *[1.1, 1.3] * 500], 1), [1, -0.999])


@check("acf", Witness.STATSMODELS)
def acf_of_statsmodels() -> Cases:
    for name, x in [*several(), ("gaps", with_gaps(series("lh")))]:
        yield Case(name, numeric.acf(x, LAGS), stattools.acf(x, nlags=LAGS, missing="conservative"))


@check("pacf", Witness.DEFINITION)
def pacf_from_the_normal_equations() -> Cases:
    for name, x in [*several(), ("1, 3, 0, 3, 1, 2", np.array([1.0, 3, 0, 3, 1, 2]))]:
        gamma: list[Fraction] = list(_exact_acvf(x, 4))
        systems = (sympy.Matrix(toeplitz(gamma[:k])) for k in range(1, 5))
        last = [a.LUsolve(sympy.Matrix(gamma[1 : a.rows + 1]))[-1] for a in systems]
        yield Case(name, numeric.pacf(x, 4), [1, *last])


@check(
    "pacf",
    Witness.STATSMODELS,
    note=Message("By default statsmodels divides by n − h, and its PACF can then leave [−1, 1]."),
)
def pacf_of_statsmodels() -> Cases:
    for name, x in several():
        yield Case(name, numeric.pacf(x, LAGS), stattools.pacf(x, LAGS, method="ywm"))
    x = series("lh")
    yield Case("lh, n-h", numeric.pacf(x, LAGS, divisor="n-h"), stattools.pacf(x, LAGS))


@check("acf_band", Witness.DEFINITION, note=Message("R draws the band, but does not return it."))
def band_from_bartletts_sum() -> Cases:
    for name, x in several():
        rho = np.array(_exact_acvf(x, LAGS) / _exact_acvf(x, 0), float)
        # Under an MA(h − 1), w_hh is the sum of ρ(k)² over |k| < h.
        w = [sum(rho[abs(k)] ** 2 for k in range(1 - h, h)) for h in range(LAGS + 1)]
        ours = numeric.acf_band(x, LAGS, 90, kind="bartlett")
        yield Case(name, ours, norm.ppf(0.95) * np.sqrt(np.divide(w, len(x))))


@check("acf_band", Witness.STATSMODELS)
def band_of_statsmodels() -> Cases:
    for name, x in several():
        for kind in ("constant", "bartlett"):
            found = stattools.acf(x, nlags=LAGS, alpha=0.05, bartlett_confint=kind == "bartlett")
            ours = numeric.acf_band(x, LAGS, kind=kind)
            yield Case(f"{name}, {kind}", ours[1:], (found[1][:, 1] - found[0])[1:])


@check("sample_mean", Witness.DEFINITION)
def mean_from_a_quadratic_form() -> Cases:
    for name, x in several():
        n, y = len(x), x - x.mean()
        window = toeplitz(np.maximum(1 - np.arange(n) / 7, 0))
        ours = numeric.sample_mean(x, nlags=6)
        yield Case(f"{name}, mean", ours.mean, sum(fractions(x)) / n)
        yield Case(f"{name}, se", ours.se, np.sqrt(y @ window @ y) / n)


@check("sample_mean", Witness.STATSMODELS)
def mean_of_statsmodels() -> Cases:
    for name, x in several():
        options = {"maxlags": 6, "use_correction": False}
        theirs = OLS(x, np.ones(len(x))).fit(cov_type="HAC", cov_kwds=options)
        ours = numeric.sample_mean(x, 90, nlags=6)
        yield Case(name, [ours.lower, ours.upper], theirs.conf_int(0.1)[0])


@check("periodogram", Witness.DEFINITION)
def periodogram_from_the_autocovariances() -> Cases:
    for name, x in [*several("lh", "LakeHuron"), ("odd length", series("lh")[1:])]:
        n, ours = len(x), numeric.periodogram(x)
        omega, lags = 2 * np.pi * np.arange(1, n // 2 + 1) / n, np.arange(1 - n, n)
        gamma = np.correlate(x - x.mean(), x - x.mean(), "full") / n
        yield Case(f"{name}, omega", ours.omega, omega)
        yield Case(name, ours.density, np.cos(np.outer(omega, lags)) @ gamma / (2 * np.pi))
