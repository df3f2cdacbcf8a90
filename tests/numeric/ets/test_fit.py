import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from refts import numeric
from tests.numeric.smoothing.recorded import R

AIR, DEATHS = numeric.dataset("AirPassengers").values, numeric.dataset("USAccDeaths").values
DAMPED = next(case for case in R["ets_estimated"] if case["model"] == "ETS(M,Ad,M)")


def label(case):
    return case["series"] + case["model"]


@pytest.mark.parametrize("case", R["ets_estimated"], ids=label)
def test_the_likelihood_reached_is_that_of_r_or_better(case):
    fit = numeric.fit_ets(numeric.dataset(case["series"]), case["model"])
    assert fit.loglik_of_r >= case["loglik"] - 1e-6
    assert fit.converged
    # The same penalty means the same count of parameters.
    assert fit.aicc + 2 * fit.loglik == pytest.approx(case["aicc"] + 2 * case["loglik"])


@pytest.mark.parametrize("case", [c for c in R["ets_estimated"] if c is not DAMPED], ids=label)
def test_at_the_estimates_of_r_the_forecasts_are_those_of_r(case):
    fit = numeric.fit_ets(numeric.dataset(case["series"]), case["model"], **case["given"])
    ours = fit.forecast(11)  # from horizon 12, R's seasonal variance is a step early
    assert ours.mean == pytest.approx(case["mean"][:11], rel=1e-9)
    theirs = (np.array(case["upper"]) - case["mean"])[:11] / np.sqrt(case["sigma2"])
    # With multiplicative errors the width is not quite proportional to σ, which R makes larger.
    tolerance = 1e-9 if case["model"].startswith("ETS(A") else 1e-3
    assert (ours.upper - ours.mean) / np.sqrt(fit.sigma2) == pytest.approx(theirs, rel=tolerance)


def test_r_forecasts_a_damped_multiplicative_season_without_the_first_damping():
    fit = numeric.fit_ets(AIR, "MAdM", 12, **DAMPED["given"])
    final, phi = fit.final, fit.params["phi"]
    assert fit.loglik_of_r == pytest.approx(DAMPED["loglik"])
    following = (final.level + phi * final.slope) * final.season[0]
    assert fit.forecast(1).mean[0] == pytest.approx(following)
    undamped = replace(fit, final=replace(final, slope=final.slope / phi))
    assert undamped.forecast(12).mean == pytest.approx(DAMPED["mean"][:12], rel=1e-9)


def test_the_likelihood_is_given_on_the_scales_of_statsmodels_and_of_r():
    fit = numeric.fit_ets(numeric.dataset("lh"), "ANN")
    assert (fit.loglik, fit.loglik_of_r) == pytest.approx((-34.564, -59.364), abs=5e-4)
    unbiased = numeric.fit_ets(numeric.dataset("lh"), "ANN", variance="unbiased")
    assert unbiased.sigma2 == pytest.approx(R["ets_estimated"][0]["sigma2"], rel=1e-6)


def test_the_constrained_seasonal_state_is_counted_only_on_request():
    assert numeric.fit_ets(DEATHS, "ANA", 12).n_params == 15
    assert numeric.fit_ets(DEATHS, "ANA", 12, seasons_counted="all").n_params == 16


def test_given_constants_leave_the_states_to_least_squares():
    # With α = β = 0 the model is a fixed line.
    times = np.arange(1, 73)
    fit = numeric.fit_ets(DEATHS, "AAN", alpha=0, beta=0)
    line = np.polyfit(times, DEATHS, 1)
    assert (fit.initial.slope, fit.initial.level) == pytest.approx(line)


def test_giving_the_estimates_back_gives_the_same_likelihood():
    best = numeric.fit_ets(AIR, "MAdM", 12)
    assert numeric.fit_ets(AIR, "MAdM", 12, **best.params).loglik == pytest.approx(best.loglik)
    assert best.initial.season.sum() == pytest.approx(12)


def test_the_peak_at_which_the_slope_moves_fast_is_found():
    x = 500 + np.random.default_rng(5).normal(size=40).cumsum().cumsum()
    near_truth = numeric.fit_ets(x, "AAN", alpha=0.99, beta=0.99)
    assert numeric.fit_ets(x, "AAN").loglik >= near_truth.loglik


@pytest.mark.parametrize(("model", "scale", "offset"), [("MAM", 1e-9, 0), ("AAA", 1e9, 1e16)])
def test_estimates_ignore_the_unit_and_the_offset(model, scale, offset):
    plain, moved = (numeric.fit_ets(x, model, 12) for x in (AIR, AIR * scale + offset))
    assert dict(moved.params) == pytest.approx(dict(plain.params), abs=1e-5)
    assert moved.loglik + 144 * np.log(scale) == pytest.approx(plain.loglik)


@pytest.mark.parametrize("criterion", ["aic", "aicc", "bic"])
def test_selection_takes_the_least_criterion_of_the_models_fitted_singly(criterion):
    calls = []
    best = numeric.fit_ets(
        DEATHS, "ZZZ", 12, criterion=criterion, progress=lambda *c: calls.append(c)
    )
    singly = {m: getattr(numeric.fit_ets(DEATHS, m, 12), criterion) for m in best.candidates}
    assert dict(best.candidates) == pytest.approx(singly)
    assert best.model == min(singly, key=singly.get)
    assert calls == [(done, 15) for done in range(1, 16)]


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("ZZZ", {"all_models": True}, 30),
        ("ZZZ", {"phi": 0.9}, 5),
        ("AZN", {}, 3),
        ("ets(m, a_d, z)", {}, 3),
    ],
)
def test_the_letter_z_covers_the_models_that_suit_the_request(name, options, count):
    assert len(numeric.fit_ets(AIR, name, 12, **options).candidates) == count


def test_selection_says_which_models_the_data_rule_out():
    fit = numeric.fit_ets(DEATHS - 8000, period=12)
    assert len(fit.candidates) == 6
    assert "9 of the 15 models were left out" in str(fit.warnings[0])
    assert numeric.fit_ets(DEATHS[:20], period=12).season is None


@pytest.mark.parametrize(
    ("x", "model", "following"), [([0.1] * 12, "ETS(A,N,N)", 0.1), (range(1, 21), "ETS(A,A,N)", 21)]
)
def test_an_exact_fit_takes_the_simplest_model_and_has_no_likelihood(x, model, following):
    fit = numeric.fit_ets(x)
    assert (fit.model, fit.loglik) == (model, None)
    assert fit.forecast(1).upper == pytest.approx([following])


def test_a_fit_takes_a_pandas_series_and_survives_pickling():
    fit = numeric.fit_ets(pd.Series(AIR, index=range(500, 644)), "MAM", 12)
    assert list(pickle.loads(pickle.dumps(fit)).forecast(2).upper) == list(fit.forecast(2).upper)


@pytest.mark.parametrize(
    ("x", "model", "options", "complaint"),
    [
        ([*AIR, 0], "MNN", {}, "value 145 is 0.*choose an additive"),
        (AIR[:20], "AAA", {"period": 12}, "two full periods.*without a season"),
        (AIR, "AAA", {}, "period of 2 or more"),
        (AIR[:4], "AAN", {}, "too short"),
        (AIR, "AXN", {}, "not an ETS model"),
        (AIR, "ANN", {"beta": 0.1}, "has no beta"),
        (AIR, "MAN", {"start_level": 1, "start_slope": -9}, "not positive"),
        (AIR, "ZZZ", {"criterion": "hqic"}, "criterion cannot be"),
    ],
)
def test_what_a_model_cannot_take_is_explained(x, model, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        numeric.fit_ets(x, model, **options)
