"""Criteria, the choice of the differences, and the search over orders."""

import itertools
import math

import numpy as np
from scipy.linalg import toeplitz
from statsmodels.tools import eval_measures
from statsmodels.tsa import stattools

from refts import numeric
from refts.verify.crosscheck.check import AS_LIKELY, Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, several

check = Checks()


@check("criteria", Witness.STATSMODELS)
def criteria_of_statsmodels() -> Cases:
    fit = numeric.fit_sarima(series("lh"), (1, 0, 1))
    # statsmodels' forms in σ² are per observation, with whatever count they are given.
    for name in ("aic", "aicc", "bic"):
        theirs = getattr(eval_measures, name)(fit.loglik, 48, 4)
        yield Case(name, getattr(numeric.criteria(fit), name), theirs)
        by_variance = getattr(eval_measures, f"{name}_sigma")
        ours = getattr(numeric.criteria(fit, "per-observation"), name)
        yield Case(f"{name}, per observation", ours, by_variance(fit.sigma2, 48, 2))


@check("criteria", Witness.DEFINITION)
def criteria_of_white_noise() -> Cases:
    for name, x in several():
        n, fit = len(x), numeric.fit_sarima(x)
        penalties = np.array([4, 4 + 12 / (n - 3), 2 * math.log(n)])
        for form, constant in [("variance", 1), ("likelihood", 2 * math.pi * math.e)]:
            ours, misfit = numeric.criteria(fit, form), n * math.log(constant * x.var())
            yield Case(f"{name}, {form}", [ours.aic, ours.aicc, ours.bic], misfit + penalties)


@check("kpss", Witness.STATSMODELS)
def kpss_of_statsmodels() -> Cases:
    for name, x in several():
        yield Case(name, numeric.kpss(x, 4), stattools.kpss(x, nlags=4)[0])


@check("kpss", Witness.DEFINITION)
def kpss_as_a_ratio_of_quadratic_forms() -> Cases:
    for name, x in several():
        n, y, ages = len(x), x - x.mean(), np.arange(len(x), 0, -1)
        window = toeplitz(np.maximum(1 - np.arange(n) / 5, 0))
        yield Case(
            name, numeric.kpss(x, 4), y @ np.minimum.outer(ages, ages) @ y / (n * y @ window @ y)
        )


@check("choose_differences", Witness.DEFINITION)
def differences_of_series_built_to_need_them() -> Cases:
    t = np.arange(240)
    stationary, wave = np.sin(t**2), np.resize([9, -3, 1, -7], 240)
    built = {
        (0, 0): stationary,
        (1, 0): stationary + t,
        (2, 0): stationary + t**2 / 50,
        (0, 1): stationary + wave + t,
        (1, 1): stationary + wave + t**2 / 50,
    }
    for needed, x in built.items():
        yield Case(str(needed), numeric.choose_differences(x, 4), needed)


@check("select_sarima", Witness.DEFINITION)
def grid_search_finds_the_least_criterion() -> Cases:
    for name, x in several("lh", "LakeHuron"):
        orders = itertools.product(range(3), [0], range(2))
        least = min(numeric.criteria(numeric.fit_sarima(x, order)).bic for order in orders)
        ours = numeric.select_sarima(x, criterion="bic", search="grid", d=0, max_p=2, max_q=1)
        yield Case(name, ours.bic, least)


@check("select_sarima", Witness.STATSMODELS, AS_LIKELY)
def search_of_statsmodels() -> Cases:
    x = series("lh")
    theirs = stattools.arma_order_select_ic(x, 2, 1, "aic")["aic"].min(axis=None)
    ours = numeric.select_sarima(x, criterion="aic", search="grid", d=0, max_p=2, max_q=1)
    yield Case("lh", -numeric.criteria(ours).aic / 2, -theirs / 2)
