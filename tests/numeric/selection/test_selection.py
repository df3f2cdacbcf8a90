"""Criteria and searches. Figures with seven digits or more come from R's forecast 8.20."""

import math

import numpy as np
import pytest
from pytest import approx

from refts import numeric
from refts.messages import InputError

LH, LAKE = numeric.dataset("lh"), numeric.dataset("LakeHuron")


def test_each_course_has_its_form_of_the_criteria():
    fit = numeric.fit_sarima(LH, (1, 0, 1))
    assert numeric.criteria(fit).aic == approx(65.52406639)
    misfit = math.log(0.192312134)
    assert numeric.criteria(fit, "variance").aic == approx(48 * misfit + 2 * 4)
    assert numeric.criteria(fit, "variance").aicc == approx(48 * misfit + 2 * 4 * 48 / 43)
    assert numeric.criteria(fit, "per-observation").bic == approx(misfit + 2 * math.log(48) / 48)


def test_css_has_criteria_only_without_a_likelihood():
    fit = numeric.fit_sarima(LH, (1, 0, 1), method="CSS")
    assert numeric.criteria(fit, "variance").aic == approx(48 * math.log(0.1963639896) + 8)
    with pytest.raises(InputError, match="no likelihood"):
        numeric.criteria(fit)


def test_kpss_on_lake_huron():
    assert numeric.kpss(LAKE) == approx(1.221218569)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("nottem", (0, 1)),
        ("LakeHuron", (1, 0)),
        ("AirPassengers", (1, 1)),
        ("lh", (0, 0)),
        ("USAccDeaths", (1, 1)),
        ("co2", (1, 1)),
        ("UKDriverDeaths", (0, 1)),
    ],
)
def test_the_differences_are_those_that_r_takes(name, wanted):
    data = numeric.dataset(name)
    assert numeric.choose_differences(data, data.period) == wanted


def test_a_line_takes_one_difference_and_noise_takes_none():
    assert numeric.choose_differences(0.1 * np.arange(60), 12) == (1, 0)
    assert numeric.choose_differences(np.random.default_rng(1).normal(size=60), 12) == (0, 0)


def test_the_search_finds_the_models_of_auto_arima():
    fit = numeric.select_sarima(LH)
    assert (fit.model, fit.aicc) == ("ARIMA(1,0,0)", approx(65.30377932))
    deaths = numeric.select_sarima(numeric.dataset("USAccDeaths"), period=12)
    assert deaths.model == deaths.candidates[0].model == "SARIMA(0,1,1)(0,1,1)[12]"


def test_the_grid_tries_every_order_and_reports_its_progress():
    calls = []
    fit = numeric.select_sarima(
        LAKE,
        d=0,
        search="grid",
        criterion="bic",
        max_p=2,
        max_q=1,
        progress=lambda *a: calls.append(a),
    )
    every = [numeric.fit_sarima(LAKE, (p, 0, q)).bic for p in range(3) for q in range(2)]
    assert (fit.order, fit.bic) == ((1, 0, 1), min(every))
    assert calls == [(done, 6) for done in range(1, 7)]


def test_the_choice_does_not_depend_on_unit_or_offset():
    assert numeric.select_sarima((LH.values - 2.4) * 1e6).params.keys() == {"ar1", "mean"}


def test_a_trend_that_a_regressor_explains_is_not_differenced():
    terms = numeric.trend_terms(120)
    x = terms["t"] + np.random.default_rng(2).normal(size=120)
    fit = numeric.select_sarima(x, regressors=terms, criterion="bic")
    assert (fit.order, fit.params["t"]) == ((0, 0, 0), approx(1, abs=3 * fit.se["t"]))


def test_a_search_copes_with_gaps_and_short_series():
    assert numeric.select_sarima(np.where(np.arange(48) == 7, np.nan, LH)).n == 47
    assert np.isfinite(numeric.select_sarima([3, 1, 4, 1, 5], period=12).forecast(2).upper).all()


def test_a_constant_series_has_no_model():
    with pytest.raises(InputError, match="constant"):
        numeric.select_sarima([0.1] * 40, period=4)
