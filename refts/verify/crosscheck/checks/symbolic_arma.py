"""The ARMA methods against `refts.symbolic`.

A recursion's own source is run on symbols, which covers every value of the parameters at that
order. The public function around it is then held to the exact values of given models.
"""

from fractions import Fraction

import numpy as np
import sympy

from refts import numeric
from refts.numeric.estimation.durbin_levinson import levinson
from refts.numeric.estimation.innovations import innovations_table
from refts.numeric.forecasting.forms import from_ar_form, from_ma_form
from refts.numeric.kernel import Array
from refts.numeric.sarima.model import multiply
from refts.numeric.sarima.prediction import conditional_errors, exact_errors
from refts.numeric.theory.autocovariance import ar_acvf, filtered_acvf
from refts.numeric.theory.partials import to_partials
from refts.numeric.theory.weights import arma_filter
from refts.symbolic.catalogue import model
from refts.symbolic.model import Model
from refts.verify.crosscheck.check import EXACT, Case, Cases, Checks, Witness
from refts.verify.crosscheck.exact import equation, in_one_field, letters, objects
from refts.verify.crosscheck.inputs import CANONICAL, NOT_CAUSAL, NOT_INVERTIBLE, STATIONARY

check = Checks()
SYMBOLIC = Witness.SYMBOLIC
LAGS = 6
DATA = [3, -1, 2, 5, 4]
ORDERS = [(2, 0), (0, 2), (1, 1)]


def _general(p: int, q: int, data: list[int] | None = None) -> tuple[Model, Array, Array]:
    """Return the ARMA(p, q) with σ² = 1 and letters for coefficients, and those letters."""
    names = [f"phi_{j + 1}" for j in range(p)] + [f"theta_{j + 1}" for j in range(q)]
    text = equation(names[:p], names[p:])
    values = letters(names)
    exact = model(text, ["causal", "invertible"], sigma2=1, data=data or ())
    return exact, values[:p], values[p:]


def _values(exact: Model, quantity: str, first: int = 0, last: int = LAGS) -> list[sympy.Expr]:
    return [getattr(exact, quantity)(h) for h in range(first, last + 1)]


def _on_symbols(phi: Array, theta: Array, nlags: int) -> Array:
    one = [*phi, *theta][0] ** 0
    gamma = ar_acvf.py_func(to_partials.py_func(phi), nlags + len(theta), one)
    return filtered_acvf.py_func(gamma, theta)


@check("arma_acvf", SYMBOLIC, EXACT)
def acvf_on_symbols() -> Cases:
    for order in [*ORDERS, (2, 1)]:
        exact, phi, theta = _general(*order)
        yield Case(f"ARMA{order}", _on_symbols(phi, theta, 4), _values(exact, "acvf", last=4))


@check("arma_acvf", SYMBOLIC)
def acvf_of_given_models() -> Cases:
    for phi, theta in STATIONARY:
        exact = model(equation(phi, theta), sigma2=3)
        yield Case(
            str((phi, theta)), numeric.arma_acvf(phi, theta, LAGS, 3), _values(exact, "acvf")
        )
    near = -np.poly([0.95] * 6)[1:]
    exact = model(equation([Fraction(value) for value in near], []), sigma2=1)
    yield Case("(1 − 0.95B)⁶", numeric.arma_acvf(near, [], LAGS), _values(exact, "acvf"))


@check("arma_acf", SYMBOLIC)
def acf_of_given_models() -> Cases:
    for given in STATIONARY:
        yield Case(
            str(given), numeric.arma_acf(*given, LAGS), _values(model(equation(*given)), "acf")
        )


@check("arma_pacf", SYMBOLIC)
def pacf_of_given_models() -> Cases:
    for given in STATIONARY:
        exact = _values(model(equation(*given)), "pacf", 1)
        yield Case(str(given), numeric.arma_pacf(*given, LAGS), [1, *exact])


@check("durbin_levinson", SYMBOLIC, EXACT)
def levinson_on_symbols() -> Cases:
    for order in ORDERS:
        exact = _general(*order)[0]
        partials = levinson.py_func(in_one_field(_values(exact, "acvf", last=3)))[1]
        yield Case(f"ARMA{order}", partials, _values(exact, "pacf", 1, 3))


def _projection(exact: Model) -> tuple[sympy.Expr, sympy.Expr]:
    """Return the best forecast of X_4 from the first three data, and the variance of its error."""
    gamma = _values(exact, "acvf", last=3)
    weights = exact.yule_walker(3)
    return objects(weights) @ DATA[2::-1], gamma[0] - objects(weights) @ objects(gamma[1:])


@check("innovations", SYMBOLIC, EXACT)
def innovations_on_symbols() -> Cases:
    for order in ORDERS:
        exact = _general(*order)[0]
        theta, variances = innovations_table.py_func(in_one_field(_values(exact, "acvf", last=3)))
        errors: list[object] = []
        for k, x in enumerate([*DATA[:3], 0]):
            forecast = sum(theta[k, j] * errors[k - j] for j in range(1, k + 1))
            errors.append(x - forecast)
        yield Case(f"ARMA{order}", objects([forecast, variances[3]]), _projection(exact))


def _impulse(count: int) -> Array:
    return objects([1] + [0] * (count - 1))


@check("psi_weights", SYMBOLIC, EXACT)
def psi_on_symbols() -> Cases:
    for order in [*ORDERS, (2, 2)]:
        exact, phi, theta = _general(*order)
        ours = arma_filter.py_func(_impulse(LAGS + 1), phi, theta)
        yield Case(f"ARMA{order}", ours, _values(exact, "psi"))


@check("pi_weights", SYMBOLIC, EXACT)
def pi_on_symbols() -> Cases:
    for order in [*ORDERS, (2, 2)]:
        exact, phi, theta = _general(*order)
        ours = arma_filter.py_func(_impulse(LAGS + 1), -theta, -phi)
        yield Case(f"ARMA{order}", ours, _values(exact, "pi"))


@check("psi_weights", SYMBOLIC)
def psi_of_given_models() -> Cases:
    for given in CANONICAL + NOT_INVERTIBLE:
        exact = _values(model(equation(*given)), "psi")
        yield Case(str(given), numeric.psi_weights(*given, LAGS + 1), exact)


@check("pi_weights", SYMBOLIC)
def pi_of_given_models() -> Cases:
    for given in CANONICAL:
        exact = _values(model(equation(*given)), "pi")
        yield Case(str(given), numeric.pi_weights(*given, LAGS + 1), exact)


@check("arma_spectrum", SYMBOLIC)
def spectrum_of_given_models() -> Cases:
    for given in STATIONARY:
        exact = _values(model(equation(*given), sigma2=3), "spectrum", last=3)
        yield Case(str(given), numeric.arma_spectrum(*given, [0, 1, 2, 3], 3), exact)


@check("canonical_form", SYMBOLIC)
def canonical_form_of_given_models() -> Cases:
    for given in NOT_CAUSAL + NOT_INVERTIBLE:
        exact, ours = model(equation(*given), sigma2=3), numeric.canonical_form(*given, 3)
        canonical = _values(model(str(exact.canonical())), "psi")
        yield Case(f"{given}, ψ", numeric.psi_weights(ours.phi, ours.theta, LAGS + 1), canonical)
        yield Case(f"{given}, σ²", ours.sigma2, exact.innovation_variance())


@check("bartlett_covariance", SYMBOLIC)
def bartlett_of_given_models() -> Cases:
    for given in CANONICAL[:4]:
        exact = model(equation(*given))
        ours = numeric.bartlett_covariance(numeric.arma_acf(*given, 200), 2)
        yield Case(str(given), ours, [[exact.bartlett(h, k) for k in (1, 2)] for h in (1, 2)])


@check("corner_table", SYMBOLIC)
def corner_of_given_models() -> Cases:
    for given in CANONICAL:
        exact = model(equation(*given))
        ours = numeric.corner_table(np.array(_values(exact, "acf"), float), 3)
        yield Case(str(given), ours, [[exact.corner(h, k) for k in (1, 2, 3)] for h in (1, 2, 3)])


@check("fit_sarima", SYMBOLIC, EXACT)
def prediction_errors_on_symbols() -> Cases:
    for order in ORDERS:
        exact, phi, theta = _general(*order)
        one = [*phi, *theta][0] ** 0
        ar = phi if len(phi) else objects([0 * one])
        errors, variances = exact_errors.py_func(objects(DATA[:4])[None] * one, ar, theta, 0)
        ours = objects([DATA[3] - errors[0, 3], variances[3]])
        yield Case(f"ARMA{order}", ours, _projection(exact))
    exact, _, theta = _general(0, 2)
    errors = conditional_errors.py_func(_impulse(LAGS + 1)[None], objects([]), theta)
    yield Case("conditional errors", errors[0], _values(exact, "pi"))
    phi, seasonal = letters(["phi", "Phi"])
    exact = model("(1 - phi B)(1 - Phi B^3) X_t = Z_t", ["causal"])
    product = multiply.py_func(objects([phi]), objects([seasonal]), 3, -1)
    yield Case("seasonal product", -product, _values(exact, "pi", 1, 4))


@check("fit_sarima", SYMBOLIC)
def forecasts_of_given_models() -> Cases:
    for text, order, fixed in [
        ("X_t = 0.7 X_{t-1} + Z_t + 0.4 Z_{t-1}", (1, 0, 1), {"ar1": 0.7, "ma1": 0.4}),
        ("X_t = 1 + 0.5 X_{t-1} + Z_t", (1, 0, 0), {"ar1": 0.5, "mean": 2}),
        ("(1 - 0.5 B)(1 - B) X_t = Z_t", (1, 1, 0), {"ar1": 0.5}),
        ("(1 - B) X_t = Z_t - 0.8 Z_{t-1}", (0, 1, 1), {"ma1": -0.8}),
    ]:
        fit = numeric.fit_sarima(DATA, order, mean="mean" in fixed, fixed=fixed)
        exact, ours = model(text, sigma2=1, data=DATA), fit.forecast(3, form="ma")
        # The value takes the past to be zero. The projection on the data follows, if it differs.
        found = [exact.derive(f"forecast({h})") for h in (1, 2, 3)]
        yield Case(f"{text}, exact", fit.forecast(3).mean, [(d.value, *d.also)[-1] for d in found])
        yield Case(f"{text}, MA form", ours.mean, [d.value for d in found])
        yield Case(
            f"{text}, se", ours.se**2 / fit.sigma2, _values(exact, "forecast_variance", 1, 3)
        )


@check("arma_forecast", SYMBOLIC, EXACT)
def forms_on_symbols() -> Cases:
    x, impulse = objects(DATA), _impulse(len(DATA) + 3)
    for order in ORDERS:
        exact, phi, theta = _general(*order, DATA)
        noise, pi = (arma_filter.py_func(values, -theta, -phi) for values in (x, impulse))
        psi, expected = arma_filter.py_func(impulse, phi, theta), _values(exact, "forecast", 1, 3)
        yield Case(f"ARMA{order}, MA form", from_ma_form.py_func(noise, psi, 3), expected)
        yield Case(f"ARMA{order}, AR form", from_ar_form.py_func(x, pi, 3), expected)


@check("update_forecast", SYMBOLIC)
def update_of_a_given_model() -> Cases:
    before, after = (model(equation([1, -0.5], []), data=data) for data in (DATA[:-1], DATA))
    forecasts, psi = np.array(
        [_values(before, "forecast", 1, 5), _values(before, "psi", 0, 4)], float
    )
    ours = numeric.update_forecast(forecasts, psi, DATA[-1])
    yield Case("AR(2)", ours, _values(after, "forecast", 1, 4))
