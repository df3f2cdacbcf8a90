"""Both labs worked as a student would with statsmodels.

Run as a script, it writes the variants that record.R needs:  python lab_peers.py 3 > variants.csv
"""

import csv
import sys
import warnings
from string import ascii_lowercase
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.stats import shapiro
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.holtwinters import ExponentialSmoothing, Holt, SimpleExpSmoothing
from statsmodels.tsa.seasonal import seasonal_decompose

from refts.grading.labs.lab import BUNDLED_SERIES
from refts.grading.sheet import read_sheet
from refts.grading.variants import variant


def years(name, first, last):
    table = pd.read_csv(BUNDLED_SERIES / f"{name}.csv", dtype={"time": str})
    year = table["time"].str.split("-").str[0].astype(int)
    return table[name][year.between(first, last)].to_numpy(float)


def rmse(name, last, ahead):
    return np.sqrt(np.mean((years(name, last + 1, 9999)[: len(ahead)] - ahead) ** 2))


def describe(d):
    x = years("nottem", 1920, d.last)
    return x.mean(), stattools.acf(x, nlags=24)[d.h], seasonal_decompose(x, period=12).seasonal[6]


def identify(d):
    x = years("nottem", 1920, d.last)
    w = x[12:] - x[:-12]
    rho, interval = stattools.acf(w, nlags=12, alpha=0.05)[:2]
    rejects = acorr_ljungbox(w, [12])["lb_pvalue"][12] < 0.05
    return rho[1], rho[12], stattools.pacf(w, 24)[d.h], interval[12, 1] - rho[12], rejects


def sarima(d, seasonal):
    return ARIMA(years("nottem", 1920, d.last), order=(1, 0, 0), seasonal_order=seasonal).fit()


def estimate(d):
    fit = sarima(d, (2, 1, 0, 12))
    tests = acorr_ljungbox(fit.resid, [d.lags], boxpierce=True).loc[d.lags]
    return (
        *(fit.params[0], fit.params[2], fit.bse[2], fit.params[3], fit.llf, fit.aic),
        *(tests["bp_stat"], tests["lb_pvalue"], shapiro(fit.resid[12:]).pvalue),
        fit.forecast(d.h)[-1],
        fit.get_forecast(d.h).conf_int(alpha=0.2)[-1, 1],
        rmse("nottem", d.last, fit.forecast(24)),
    )


def rival(d):
    fit = sarima(d, (1, 1, 1, 12))
    return fit.params[2], fit.pvalues[1], fit.bic, fit.get_forecast(12).conf_int()[-1, 0]


def simple_given(d):
    fit = ExponentialSmoothing(years("LakeHuron", 1875, d.last)).fit(smoothing_level=d.a)
    return fit.forecast(1)[0], fit.sse, rmse("LakeHuron", d.last, fit.forecast(5))


def simple_fitted(d):
    x = np.log(years("UKDriverDeaths", 1969, d.last))
    fit = SimpleExpSmoothing(x, initialization_method="heuristic").fit()
    seasonal = stattools.acf(fit.resid, nlags=12)[12] > 0.2
    return fit.params["smoothing_level"], np.exp(fit.forecast(1)[0]), seasonal


def holt(d):
    model = Holt(years("LakeHuron", 1875, 1972), initialization_method="estimated")
    fit = model.fit(smoothing_level=d.a, smoothing_trend=d.b)
    return fit.level[-1], fit.trend[-1], fit.forecast(d.h)[-1]


def holt_winters(x, seasonal, **constants):
    model = ExponentialSmoothing(x, trend="add", seasonal=seasonal, seasonal_periods=12)
    return model.fit(**constants)


def additive(d):
    fit = holt_winters(years("co2", 1975, d.last), "add")
    alpha, gamma = fit.params["smoothing_level"], fit.params["smoothing_seasonal"]
    return alpha, gamma, fit.sse, fit.forecast(d.h)[-1]


def multiplicative(d):
    x = years("AirPassengers", 1949, d.last)
    fit = holt_winters(x, "mul", smoothing_level=d.a, smoothing_trend=0.05, smoothing_seasonal=0.4)
    return seasonal_decompose(x, "multiplicative", period=12).seasonal[6], fit.forecast(d.h)[-1]


def state_space(d):
    fit = ETSModel(years("UKDriverDeaths", 1969, d.last), error="mul").fit(disp=False)
    return fit.smoothing_level, fit.aic, fit.forecast(3)[-1]


LABS = {
    "lab-nottingham": (describe, identify, estimate, rival),
    "lab-smoothing": (simple_given, simple_fitted, holt, additive, multiplicative, state_space),
}


def statsmodels_answers(name, student):
    answers = {}
    for problem, work in zip(variant(read_sheet(name), student), LABS[name], strict=True):
        drawn = {k: int(v) if v.isdigit() else float(v) for k, v in problem.drawn}
        with warnings.catch_warnings(action="ignore"):
            results = work(SimpleNamespace(**drawn))
        for letter, value in zip(ascii_lowercase, results, strict=False):
            answers[f"{problem.id}.{letter}"] = str(value)
    return answers


def variant_rows(count):
    return [
        {"sheet": name, "student": student, "exercise": problem.id, **dict(problem.drawn)}
        for name in LABS
        for student in (f"student-{number:02}" for number in range(1, count + 1))
        for problem in variant(read_sheet(name), student)
    ]


if __name__ == "__main__":
    rows = variant_rows(int(sys.argv[1]))
    writer = csv.DictWriter(
        sys.stdout, dict.fromkeys(k for r in rows for k in r), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(rows)
