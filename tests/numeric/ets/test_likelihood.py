import numpy as np
import pytest
from scipy.stats import norm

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
