import numpy as np
import pytest
import sympy as sp

from refts import numeric
from refts.numeric.ets.models import models_named
from refts.numeric.ets.recursion import ets_recursion
from tests.numeric.smoothing.recorded import R


@pytest.mark.parametrize("model", models_named("ZZZ", 2, every=True), ids=str)
def test_a_step_is_the_component_form_of_the_table_of_methods(model):
    y, alpha, beta, gamma, phi, level, b, s = sp.symbols("y alpha beta gamma phi l b s")
    phi = phi if "d" in model.trend else 1
    beta, b = (beta, b) if model.trend != "N" else (0, 0)
    gamma, s = (gamma, s) if model.season != "N" else (0, 0)
    values = np.array([alpha, alpha * beta, gamma, phi, level, b, s], object)
    run = ets_recursion.py_func(np.array([y]), values, model.form, np.zeros(1, object))

    def remove(value, part, kind):
        return value / part if kind == "M" else value - part

    growth = b**phi if "M" in model.trend else phi * b
    carried = level * growth if "M" in model.trend else level + growth
    new_level = alpha * remove(y, s, model.season) + (1 - alpha) * carried
    expected = [
        carried * s if model.season == "M" else carried + s,
        new_level,
        beta * remove(new_level, level, model.trend[0]) + (1 - beta) * growth,
        gamma * remove(y, carried, model.season) + (1 - gamma) * s,
    ]
    assert [sp.cancel(got[-1] - want) for got, want in zip(run, expected, strict=True)] == [0] * 4


@pytest.mark.parametrize("case", R["ets_filtered"], ids=lambda case: case["model"])
def test_at_given_values_each_of_the_30_models_has_the_likelihood_of_r(case):
    fit = numeric.fit_ets(numeric.dataset("AirPassengers"), case["model"], **case["given"])
    assert fit.loglik_of_r == pytest.approx(case["loglik"], abs=1e-9)
    assert fit.residuals[-3:] == pytest.approx(case["last_residuals"], abs=1e-9)


def test_the_last_seasonal_update_reaches_the_forecasts():
    start = {"start_level": 10, "start_season": [-1, 1]}
    fit = numeric.fit_ets([9, 11, 9, 15], "ANA", 2, alpha=0.5, gamma=0.5, **start)
    assert list(fit.forecast(2).mean) == [11, 15]
    assert list(fit.level) == [10, 10, 10, 12]
    assert list(fit.season) == [-1, 1, -1, 3]
    assert fit.slope is None


def test_what_follows_a_gap_is_kept_in_its_place():
    fit = numeric.fit_ets([*range(1, 11), None, 20, 21], "ANN", alpha=0.5, start_level=0)
    assert (len(fit.fitted), fit.n) == (13, 12)
    assert fit.level[10] == fit.level[9]
    assert fit.forecast(1).mean[0] == pytest.approx(fit.level[9] / 4 + 20 / 4 + 21 / 2)


def test_missing_values_at_the_end_count_as_horizons():
    x = numeric.dataset("USAccDeaths").values
    short, padded = numeric.fit_ets(x, "ANA", 12), numeric.fit_ets([*x, None, None], "ANA", 12)
    assert padded.loglik == pytest.approx(short.loglik)
    assert padded.forecast(3).upper == pytest.approx(short.forecast(5).upper[2:])


def test_the_season_keeps_its_phase():
    fit = numeric.fit_ets([1, 2, 3, 1, 2, 3, 1, 2], "ANA", 3)
    assert fit.forecast(3).mean == pytest.approx([3, 1, 2])
