"""Published studies, to every printed digit, and the figures on which the tools differ."""

import numpy as np
import pytest
from pytest import approx

from refts import numeric

NOTTINGHAM = numeric.dataset("nottem")[:204], (1, 0, 0), (2, 1, 0, 12)
AIRLINE = (0, 1, 1), (0, 1, 1, 12)
AIR = np.log(numeric.dataset("AirPassengers"))
LH, DEATHS = numeric.dataset("lh").values, numeric.dataset("USAccDeaths").values


def assert_printed(values, text):
    figures = text.split()
    places = [len(figure.partition(".")[2]) for figure in figures]
    assert [f"{value:.{k}f}" for value, k in zip(values, places, strict=True)] == figures


@pytest.mark.parametrize("convention", ["exact", "R"])
@pytest.mark.parametrize("method", ["CSS-ML", "ML"])
def test_the_nottingham_estimates(convention, method):
    fit = numeric.fit_sarima(*NOTTINGHAM, convention=convention, method=method)
    assert_printed(fit.params.values(), "0.324 -0.8848 -0.3042")
    assert_printed(fit.se.values(), "0.069 0.0708 0.0752")
    assert_printed([fit.sigma2, fit.loglik, fit.aic], "5.76 -445.44 898.88")
    assert fit.converged and not fit.warnings


def test_the_nottingham_diagnostics_include_rs_first_residuals():
    fit = numeric.fit_sarima(*NOTTINGHAM, convention="R")
    tests = [numeric.box_pierce(fit.residuals, lags) for lags in (15, 20)]
    tests.append(numeric.shapiro_wilk(fit.residuals))
    assert_printed([test.statistic for test in tests], "13.709 16.861 0.99196")
    assert_printed([test.p_value for test in tests], "0.5477 0.662 0.3228")
    assert_printed([numeric.box_pierce(fit.residuals, 15, fit.fitdf).p_value], "0.3197")


def test_the_nottingham_diagnostics_without_them():
    residuals = numeric.fit_sarima(*NOTTINGHAM).residuals
    assert np.isnan(residuals).tolist() == [True] * 12 + [False] * 192
    tests = numeric.box_pierce(residuals, 15), numeric.shapiro_wilk(residuals)
    assert_printed([test.statistic for test in tests], "12.888 0.99483")


def test_the_nottingham_forecasts_are_rs():
    ahead = numeric.fit_sarima(*NOTTINGHAM).forecast(36)
    # R with reltol = 1e-14. Its start has a variance of 10⁶, hence an error of about 10⁻⁶.
    assert ahead.mean[[0, 11, 35]] == approx([39.38485093, 39.82365065, 40.25152655], rel=2e-6)
    assert ahead.se[[0, 11, 35]] == approx([2.399902266, 2.536750700, 2.964848365], rel=2e-6)


def test_brockwell_and_davis_on_lake_huron():
    lake = numeric.dataset("LakeHuron").values
    fit = numeric.fit_sarima(lake - lake.mean(), (1, 0, 1), mean=False)
    assert_printed([*fit.params.values(), fit.sigma2], "0.7446 0.3213 0.4750")


def test_each_tools_figures_for_an_ar_1_on_lh():
    exact, r, package, statsmodels = (
        numeric.fit_sarima(LH, (1, 0, 0), convention=name)
        for name in ("exact", "R", "forecast", "statsmodels")
    )
    assert_printed([exact.params["ar1"], exact.params["mean"]], "0.5739 2.4133")
    # SARIMAX stops 7 × 10⁻⁵ short of the optimum in φ, which moves μ(1 − φ) by 1.7 × 10⁻⁴.
    assert exact.intercept == approx(1.0281, abs=2e-4)
    assert_printed([r.sigma2, package.sigma2, statsmodels.sigma2], "0.1975 0.2061 0.1975")
    # R's figure with transform.pars = FALSE. Its default prints 0.1161, being 0.06% too low.
    assert_printed([r.se["ar1"]], "0.11621")
    assert_printed([statsmodels.se["ar1"]], "0.1435")
    assert_printed([r.residuals[0], statsmodels.residuals[0]], "-0.0109 -0.0133")


def test_rs_airline_likelihood_has_an_approximate_start():
    assert_printed([numeric.fit_sarima(AIR, *AIRLINE).loglik], "244.696487")
    r = numeric.fit_sarima(AIR, *AIRLINE, convention="R")
    assert_printed([r.loglik, 1000 * r.residuals[0] / AIR[0]], "244.6995 0.577")


def test_statsmodels_start_moves_its_estimates_on_large_values():
    assert_printed([numeric.fit_sarima(DEATHS, *AIRLINE).params["ma1"]], "-0.4303")
    fit = numeric.fit_sarima(DEATHS, *AIRLINE, convention="statsmodels")
    assert_printed([*fit.params.values(), *fit.se.values()], "-0.3924 -0.5475 0.1021 0.1496")
    assert_printed([fit.loglik, fit.aic, fit.bic], "-423.5293 853.0586 859.2912")
    ahead = fit.forecast(1)
    assert_printed([ahead.mean[0], ahead.se[0]], "8369.2 306.7")


@pytest.mark.parametrize("unit", [1e8, 1e-4, 1e-100, -1e100])
def test_an_ar_1_does_not_depend_on_the_unit(unit):
    assert_printed([numeric.fit_sarima(LH * unit, (1, 0, 0)).params["ar1"]], "0.5739")


def test_the_airline_model_does_not_depend_on_unit_or_offset():
    assert_printed(numeric.fit_sarima(DEATHS * 1000, *AIRLINE).params.values(), "-0.43027 -0.55273")
    assert_printed([numeric.fit_sarima(AIR + 1e6, *AIRLINE).params["ma1"]], "-0.4018")
