"""Fits against R 4.2.2 (`arima` with reltol = 1e-14), and what is said of a doubtful one."""

import pickle

import numpy as np
import pytest
from pytest import approx

from refts import numeric
from refts.messages import InputError
from refts.numeric.sarima import newton

LH, LAKE = numeric.dataset("lh").values, numeric.dataset("LakeHuron").values
AIR = np.log(numeric.dataset("AirPassengers"))
YEARS = np.arange(1875, 1973) - 1920
NOISE = np.random.default_rng(3).normal(size=80)


def assert_as_in_r(fit, params, se):
    # R differentiates over steps of 10⁻³, which limits its optimum and its Hessian to about that.
    assert list(fit.se.values()) == approx(se, rel=2e-3)
    found = [fit.params[name] for name in fit.se]
    assert (np.abs(np.subtract(found, params)) < 1e-3 * np.array(se)).all()


def with_gaps(x, places):
    return np.where(np.isin(np.arange(len(x)), places), np.nan, x)


def test_an_arma_with_a_mean():
    fit = numeric.fit_sarima(LH, (1, 0, 1))
    assert_as_in_r(fit, [0.4522013, 0.1981682, 2.4100767], [0.1768571, 0.1705200, 0.1357512])
    assert (fit.sigma2, fit.loglik) == approx((0.192312134, -28.7620332))
    assert fit.forecast(3).mean == approx([2.679618694, 2.531963921, 2.465194237])
    assert fit.p_values["ma1"] == approx(0.2452, abs=1e-3)


def test_conditional_least_squares():
    fit = numeric.fit_sarima(LH, (1, 0, 1), method="CSS", convention="R")
    assert_as_in_r(fit, [0.4631396, 0.2003548, 2.4109457], [0.1780571, 0.1695677, 0.1425454])
    assert (fit.sigma2, fit.loglik) == approx((0.1963639896, -29.04220354))
    assert fit.residuals[:2] == approx([0, -0.005876338], abs=1e-6)
    assert fit.forecast(2).mean == approx([2.685220268, 2.537973151])
    seasonal = numeric.fit_sarima(
        numeric.dataset("USAccDeaths"), (1, 1, 1), (0, 1, 1, 12), method="CSS"
    )
    assert_as_in_r(seasonal, [0.1275311, -0.4999399, -0.4578942], [0.3588037, 0.3273103, 0.1418056])
    assert seasonal.loglik is None


def test_css_of_an_autoregression_is_ordinary_least_squares_even_if_it_explodes():
    x = 1.1 ** np.arange(40) + NOISE[:40]
    fit = numeric.fit_sarima(x, (1, 0, 0), mean=False, method="CSS")
    phi = x[1:] @ x[:-1] / (x[:-1] @ x[:-1])
    assert fit.params["ar1"] == approx(phi)
    assert "inside the unit circle" in str(fit.warnings[0])
    assert fit.forecast(2).mean == approx([phi * x[-1], phi**2 * x[-1]])


@pytest.mark.parametrize("shape", [lambda t: t, lambda t: t[:, None], lambda t: {"year": t}])
def test_regression_with_ar_errors(shape):
    fit = numeric.fit_sarima(LAKE, (2, 0, 0), regressors=shape(YEARS))
    params, se = (
        [1.004818, -0.2913015, 579.09941, -0.0215681],
        [0.0976107, 0.100365, 0.237026, 0.0080997],
    )
    assert_as_in_r(fit, params, se)
    ahead = fit.forecast(3, regressors=shape(np.array([53, 54, 55])))
    assert ahead.mean == approx([579.3972585, 578.8052357, 578.3681091], abs=1e-4)
    assert ahead.se == approx([0.6757354, 0.9579391, 1.0739086], rel=1e-5)
    with pytest.raises(InputError, match="next 3 values"):
        fit.forecast(3)


def test_an_arima_3_1_2_with_drift_and_a_coefficient_fixed_at_zero():
    fit = numeric.fit_sarima(LAKE, (3, 1, 2), drift=True, fixed={"ar2": 0})
    params = [0.6923477, -0.0356895, -0.6624384, -0.3375639, -0.02113654]
    assert_as_in_r(fit, params, [0.1065184, 0.0900779, 0.1299110, 0.1231207, 0.0089676])
    assert (fit.params["ar2"], fit.fitdf, round(fit.aic, 2)) == (0, 4, 215.03)
    ar1, _, ar3, *_, drift = fit.params.values()
    assert fit.intercept == approx(drift * (1 - ar1 - ar3))


def test_a_seasonal_drift_as_the_forecast_package_has_it():
    fit = numeric.fit_sarima(AIR, (1, 0, 0), (0, 1, 1, 12), drift=True, convention="forecast")
    assert list(fit.params.values()) == approx([0.7790064, -0.5770001, 0.00996093], rel=1e-4)
    assert (fit.sigma2, fit.aicc, fit.bic) == approx(
        (0.001403038, -481.70927, -470.49302), rel=1e-5
    )
    assert fit.forecast(2).upper == approx([6.190654273, 6.164951222])


def test_the_mean_of_a_differenced_model_is_that_of_the_differences():
    fit = numeric.fit_sarima(AIR, (0, 1, 1), (1, 1, 0, 12), mean=True)
    differences = np.diff(AIR[12:] - AIR[:-12])
    assert fit.params == approx(
        dict(numeric.fit_sarima(differences, (0, 0, 1), (1, 0, 0, 12)).params)
    )


def test_gaps_in_a_stationary_series():
    fit = numeric.fit_sarima(with_gaps(LH, [0, 9, 10, 29]), (1, 0, 1))
    assert_as_in_r(fit, [0.4227048, 0.2090465, 2.4198285], [0.1924482, 0.1905597, 0.1375924])
    assert (fit.n, fit.loglik) == (44, approx(-28.36702366))


@pytest.mark.parametrize("offset", [-5, 1e6])
def test_gaps_in_a_differenced_series_even_in_its_first_year(offset):
    fit = numeric.fit_sarima(with_gaps(AIR, [3, 50, 51, 143]) + offset, (0, 1, 1), (0, 1, 1, 12))
    assert_as_in_r(fit, [-0.4502148, -0.5443544], [0.0864202, 0.0746867])
    assert fit.forecast(2).mean - offset == approx([6.119926114, 6.063109232])
    assert fit.forecast(2).se == approx([0.04103973, 0.04555422], rel=1e-4)


def test_time_runs_on_through_a_gap():
    fit = numeric.fit_sarima([*range(1, 11), None, 20, 21], (0, 1, 0), drift=True)
    assert fit.params["drift"] == approx(20 / 12)
    assert fit.forecast(1).mean == approx([21 + 20 / 12])


def test_forecasts_keep_the_seasonal_phase():
    fit = numeric.fit_sarima([1.1, 2, 3, 1, 2, 3, 1, 2], seasonal=(0, 1, 0, 3))
    assert fit.forecast(3).mean == approx([3, 1, 2])


@pytest.mark.parametrize("form", ["ma", "ar"])
def test_the_courses_forms_approach_the_exact_forecast(form):
    fit = numeric.fit_sarima(LAKE, (0, 1, 1), drift=True)
    # What they leave out is of the order of θ^97.
    assert fit.forecast(5, form=form).upper == approx(fit.forecast(5).upper, rel=1e-12)


def test_an_update_corrects_the_forecasts_by_the_psi_weights():
    fit = numeric.fit_sarima(LAKE[:-1], (1, 0, 1))
    later, before = fit.update(LAKE[-1]), fit.forecast(4).mean
    psi = numeric.psi_weights(fit.phi, fit.theta, 4)
    assert later.forecast(3).mean == approx(numeric.update_forecast(before, psi, LAKE[-1]))
    assert (later.params, later.fitted[-1]) == (fit.params, approx(before[0]))


def test_an_over_differenced_series_ends_on_the_boundary_and_says_so():
    fit = numeric.fit_sarima(NOISE, (0, 2, 1))
    assert fit.converged and fit.params["ma1"] == approx(-1, abs=1e-5)
    assert "differenced once too often" in str(fit.warnings[0])


def test_an_ar_root_on_the_circle_is_reported():
    fit = numeric.fit_sarima(1000 + NOISE, (1, 0, 0), mean=False)
    assert "one more difference" in str(fit.warnings[0])


def test_a_search_cut_short_is_reported(monkeypatch):
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 1)
    fit = numeric.fit_sarima(LAKE, (1, 0, 1), method="ML")
    assert not fit.converged and "did not converge" in str(fit.warnings[0])


def test_a_start_that_is_not_invertible_leads_to_the_invertible_optimum():
    fit = numeric.fit_sarima(LH, (1, 0, 1), start={"ar1": 1.5, "ma1": 4})
    assert fit.params["ma1"] == approx(0.1981682, abs=1e-5)


def test_a_fixed_coefficient_may_be_causal_only_with_the_others():
    fit = numeric.fit_sarima(LAKE, (2, 0, 0), fixed={"ar1": 1.5}, method="ML")
    assert fit.converged and -1 < fit.params["ar2"] < -0.5


def test_a_fit_is_frozen_and_can_be_pickled():
    fit = pickle.loads(pickle.dumps(numeric.fit_sarima(LH, (1, 0, 0))))
    with pytest.raises(ValueError, match="read-only"):
        fit.residuals[0] = 0
    with pytest.raises(TypeError):
        fit.params["ar1"] = 0


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (LH, {"order": (1, 0)}, r"order must be \(p, d, q\)"),
        (LH, {"order": (1, -1, 0)}, "d ≥ 0"),
        (LH, {"order": (1.5, 0, 0)}, "whole number"),
        (LH, {"order": (10**9, 0, 0)}, "p ≤ 100"),
        (LH, {"seasonal": (1, 0, 0)}, r"\(P, D, Q, s\)"),
        (LH, {"seasonal": (1, 0, 0, 1)}, "s ≥ 2"),
        (LH, {"method": "MLE"}, "Did you mean “ML”"),
        (LH, {"mean": 2.4}, "True or False"),
        (LH, {"order": (1, 0, 0), "fixed": {"ar2": 0}}, "ar2"),
        (LH, {"order": (1, 0, 0), "fixed": [0]}, "by name"),
        (LH, {"order": (1, 0, 0), "fixed": {"ar1": 1}}, "must be causal"),
        (LH, {"order": (0, 2, 0), "drift": True}, "remove a drift"),
        (LH, {"order": (0, 1, 0), "drift": True, "mean": True}, "“drift” cannot be estimated"),
        (LH, {"regressors": {"one": np.ones(48)}}, "“one” cannot be estimated"),
        (LH, {"regressors": {"mean": LH}}, "Rename"),
        (LH, {"regressors": [1, 2]}, "must have 48 values"),
        (LH, {"regressors": 3 * LH}, "no noise"),
        (LH * 1e200, {}, "Change their unit"),
        (LH[:14], {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12)}, "too short"),
        ([], {}, "too short"),
        ([0.1] * 30, {"order": (1, 0, 0)}, "constant"),
        (0.1 * np.arange(30), {"order": (0, 2, 1)}, "no noise"),
        ([1, 2, np.inf, 4], {}, "value 3 is infinite"),
        (["a", "b"], {}, "real numbers"),
        (np.ones((9, 2)), {}, "single series"),
        (with_gaps(LH, [5]), {"method": "CSS"}, "value 6 is missing"),
        (with_gaps(LH, range(1, 48, 4)), {"seasonal": (0, 1, 0, 4)}, "too many gaps"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, options, words):
    with pytest.raises(InputError, match=words):
        numeric.fit_sarima(x, **options)


def test_other_starts_find_a_maximum_that_r_misses():
    local = numeric.fit_sarima(LH, (1, 0, 2), convention="R")
    assert local.loglik == approx(-27.5231, abs=1e-4)
    best = numeric.fit_sarima(LH, (1, 0, 2))
    assert best.loglik > local.loglik + 0.4 and not best.warnings
