import numpy as np
import pytest
import sympy
from pytest import approx

from refts import numeric
from refts.messages import InputError
from refts.numeric.forecasting.forms import from_ar_form, from_ma_form
from refts.numeric.theory.weights import arma_filter

X = numeric.dataset("lh").values


@pytest.mark.parametrize("form", ["ma", "ar"])
def test_an_ar_1_forecast_decays_to_the_mean(form):
    ahead = numeric.arma_forecast([9, 14], [0.5], [], 3, sigma2=4, mean=10, level=80, form=form)
    assert ahead.mean == approx([12, 11, 10.5])
    assert ahead.se**2 == approx([4, 5, 5.25])
    assert ahead.upper - ahead.mean == approx(1.2815516 * ahead.se)


def test_the_two_forms_agree_for_all_coefficients():
    phi, theta = (np.array([sympy.Symbol(name)]) for name in ("phi", "theta"))
    x, impulse = np.array(sympy.symbols("x1:4")), np.array([1, 0, 0, 0, 0], dtype=object)
    run = arma_filter.py_func
    by_ma = from_ma_form.py_func(run(x, -theta, -phi), run(impulse, phi, theta), 2)
    by_ar = from_ar_form.py_func(x, run(impulse, -theta, -phi), 2)
    assert [sympy.expand(difference) for difference in by_ma - by_ar] == [0, 0]
    assert sympy.expand(by_ma[1] - phi[0] * by_ma[0]) == 0


def test_an_update_equals_a_new_forecast():
    model = [1.3, -0.3], [0.4]
    before = numeric.arma_forecast(X[:-1], *model, 5).mean
    updated = numeric.update_forecast(before, numeric.psi_weights(*model, 5), X[-1])
    assert updated == approx(numeric.arma_forecast(X, *model, 4).mean)


def test_a_model_that_is_not_invertible_has_no_such_forecast():
    with pytest.raises(InputError, match="canonical form"):
        numeric.arma_forecast(X, [], [2], 1)
