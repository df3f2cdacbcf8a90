import numpy as np
import pytest
from scipy.stats import gmean, norm

from refts import numeric
from refts.numeric.ets.likelihood import error_derivatives, weighted_errors
from refts.numeric.ets.models import models_named

X = numeric.dataset("AirPassengers").values[:30] / 100
X[[7, 20]] = np.nan


@pytest.mark.parametrize("model", models_named("ZZZ", 3, every=True)[-20:], ids=str)
def test_the_derivatives_are_those_of_central_differences(model):
    season = np.array([-0.1, 0.02, 0.08]) + (model.season == "M")
    values = np.array([0.4, 0.1, 0.2, 0.9, 1.1, 0.01 + ("M" in model.trend), *season])
    differences = [
        weighted_errors(X, values + nudge, model.form)
        - weighted_errors(X, values - nudge, model.form)
        for nudge in 1e-6 * np.eye(9)
    ]
    exact = error_derivatives(X, values, model.form, np.eye(9))
    assert pytest.approx(np.array(differences) / 2e-6, abs=1e-7) == exact.T


@pytest.mark.parametrize("model", ["AAN", "MAN"])
def test_the_likelihood_is_the_product_of_the_gaussian_densities_observed(model):
    fit = numeric.fit_ets(X, model)
    spread = np.sqrt(fit.sigma2) * (fit.fitted if model == "MAN" else 1)
    assert fit.loglik == pytest.approx(np.nansum(norm.logpdf(X, fit.fitted, spread)))


@pytest.mark.parametrize("scale", [1e-40, 1, 1e40])
def test_relative_errors_are_scaled_by_a_geometric_mean_that_cannot_overflow(scale):
    # With α = 1 each forecast is the last value, and 29 of these multiply out of the floats' range.
    y = scale * np.arange(1.0, 31)
    values, form = np.array([1, 0, 0, 1, y[0], 0, 0]), (True, False, False)
    expected = gmean(y[:-1]) * np.diff(y) / y[:-1]
    assert weighted_errors(y[1:], values, form) / expected == pytest.approx(1)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("level", [-1.0, 0.0, 0.5])
@pytest.mark.parametrize("multiplies", [None, 0, 1, 2], ids=["nothing", "error", "trend", "season"])
def test_a_model_that_multiplies_must_forecast_above_zero(multiplies, level):
    form = (multiplies == 0, multiplies == 1, multiplies == 2)
    values = np.array([0.5, 0.1, 0.1, 1, level, form[1], form[2]])
    expected = 2 - level if level > 0 or multiplies is None else np.nan
    assert weighted_errors(np.array([2.0]), values, form) == pytest.approx([expected], nan_ok=True)
