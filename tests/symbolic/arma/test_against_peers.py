"""Derived values against statsmodels, quadrature and plain linear algebra, on random models."""

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma2ar, arma2ma, arma_acf, arma_acovf, arma_pacf

from refts.symbolic.catalogue import model
from refts.symbolic.symbols import h, k, symbol

# Both sides are sums of a few hundred doubles at most.
CLOSE = {"rel": 1e-9, "abs": 1e-9}
# The trapezoid rule on a periodic function errs by about 0.9^1024 here.
OMEGA = np.linspace(-np.pi, np.pi, 1024, endpoint=False)
SMALL = [0.2, -0.3, 0.5, -0.5, 0.8, -0.9]
ANY = [*SMALL, 1.2, -1.5, 2, -3]


def factors(sizes, most=2):
    real = st.sampled_from(sizes).map(lambda a: [1, -a])
    pair = st.tuples(st.sampled_from(sizes), st.sampled_from([-0.5, 0, 0.3])).map(
        lambda p: [1, round(-2 * p[0] * p[1], 4), round(p[0] ** 2, 4)]
    )
    return st.lists(real | pair, max_size=most)


def built(ar, ma, **settings):
    def operator(parts):
        return "".join(
            "(" + " + ".join(f"({a}) B^{n}" for n, a in enumerate(p)) + ")" for p in parts
        )

    def product(parts):
        whole = np.ones(1)
        for part in parts:
            whole = np.convolve(whole, part)
        return whole

    found = model(f"{operator(ar)} X_t = {operator(ma)} Z_t", sigma2=1, **settings)
    return found, product(ar), product(ma)


def at(formula, letter, values):
    return [complex(formula.xreplace({letter: sympy.S(int(value))})) for value in values]


def gain(ar, ma):
    point = np.exp(-1j * OMEGA)
    return np.polyval(ma[::-1], point) / np.polyval(ar[::-1], point)


def by_quadrature(ar, ma, lags):
    return [np.mean(abs(gain(ar, ma)) ** 2 * np.cos(lag * OMEGA)) for lag in lags]


@given(factors(SMALL), factors(ANY))
def test_causal_autocovariances_and_weights_agree_with_statsmodels(ar, ma):
    found, ar, ma = built(ar, ma)
    expected = arma_acovf(ar, ma, 8)
    assert [float(found.acvf(lag)) for lag in range(8)] == pytest.approx(expected, **CLOSE)
    assert at(found.acvf("h"), h, range(8)) == pytest.approx(expected, **CLOSE)
    assert at(found.psi("k"), k, range(8)) == pytest.approx(arma2ma(ar, ma, 8), **CLOSE)
    partials = [float(found.pacf(lag)) for lag in range(5)]
    assert partials == pytest.approx(arma_pacf(ar, ma, 5), abs=1e-7)  # Ill-conditioned in floats.


@given(factors(ANY), factors(ANY))
def test_any_autocovariance_is_the_integral_of_the_spectrum(ar, ma):
    found, ar, ma = built(ar, ma, assume=["h in Z", "k in Z"])
    lags = range(-4, 5)
    expected = by_quadrature(ar, ma, lags)
    assert at(found.acvf("h"), h, lags) == pytest.approx(expected, **CLOSE)
    assert at(found.Cov("X_{t+h}", "X_t"), h, lags) == pytest.approx(expected, **CLOSE)
    for weights, transfer in ((found.psi("k"), gain(ar, ma)), (found.pi("k"), gain(ma, ar))):
        coefficients = [np.mean(transfer * np.exp(1j * lag * OMEGA)) for lag in lags]
        assert at(weights, k, lags) == pytest.approx(coefficients, **CLOSE)
    density = abs(gain(ar, ma)[600]) ** 2 / (2 * np.pi)
    assert float(found.spectrum(OMEGA[600].item())) == pytest.approx(density, **CLOSE)


@settings(max_examples=20)
@given(factors(ANY), factors(ANY))
def test_the_canonical_form_keeps_the_spectrum_and_obeys_kolmogorov(ar, ma):
    found, ar, ma = built(ar, ma)
    variance = found.innovation_variance()
    assert float(variance) == pytest.approx(
        np.exp(np.mean(np.log(abs(gain(ar, ma)) ** 2))), **CLOSE
    )
    canonical = model(str(found.canonical()), sigma2=variance)
    assert canonical.causal() and canonical.invertible()
    assert [canonical.acvf(lag) for lag in range(4)] == [found.acvf(lag) for lag in range(4)]


def test_roots_split_by_a_surd_give_the_integral_of_the_spectrum():
    found, ar, ma = built([[1, -3, 1]], [[1, 0.5]])
    gamma = by_quadrature(ar, ma, range(5))
    assert at(found.acvf("h"), h, range(5)) == pytest.approx(gamma, **CLOSE)
    partial = np.linalg.solve(toeplitz(gamma[:3]), gamma[1:4])[-1]
    assert float(found.pacf(3)) == pytest.approx(partial, **CLOSE)
    assert at(found.pacf("h"), h, [3]) == pytest.approx([partial], **CLOSE)


def test_a_seasonal_model_agrees_with_statsmodels_at_every_lag():
    found, ar, ma = built([[1, -0.5], [1, *[0] * 11, 0.8, *[0] * 11, 0.3]], [[1, 0.4]])
    lags = range(0, 60, 7)
    assert at(found.acvf("h"), h, lags) == pytest.approx(arma_acovf(ar, ma, 60)[::7], **CLOSE)


@settings(max_examples=20)
@given(factors(SMALL), st.sampled_from([[], [[1, 0.4]], [[1, -1]], [[1, 2]]]))
def test_the_partial_autocorrelation_at_a_free_lag(ar, ma):
    found, *_ = built(ar, ma)
    expected = [float(found.pacf(lag)) for lag in range(1, 10)]
    assert at(found.pacf("h"), h, range(1, 10)) == pytest.approx(expected, **CLOSE)


@settings(max_examples=15)
@given(factors(SMALL[:4]), factors(SMALL, 1))
def test_sampling_formulas_agree_with_their_defining_sums(ar, ma):
    found, ar, ma = built(ar, ma)
    rho, gamma = arma_acf(ar, ma, 120), arma_acovf(ar, ma, 120)
    lags = np.arange(1, 100)
    first, third = (rho[lags + i] + rho[abs(lags - i)] - 2 * rho[i] * rho[lags] for i in (1, 3))
    assert float(found.bartlett(1, 3)) == pytest.approx(first @ third, **CLOSE)
    assert at(found.bartlett("h"), h, [1, 3]) == pytest.approx(
        [first @ first, third @ third], **CLOSE
    )
    means = [toeplitz(gamma[:n]).mean() for n in range(1, 8)]
    assert at(found.sample_mean_variance("n"), symbol("n"), range(1, 8)) == pytest.approx(
        means, **CLOSE
    )
    assert float(found.long_run_variance()) == pytest.approx(2 * gamma.sum() - gamma[0], **CLOSE)
    weights = np.array([1, -1, 0, 2])
    variance = weights @ toeplitz(gamma[:4]) @ weights
    assert float(found.Var("ΔX_t + 2 B^3 X_t + 5")) == pytest.approx(variance, **CLOSE)
    assert float(found.Var("X_4 - X_3 + 2 X_1")) == pytest.approx(variance, **CLOSE)


@settings(max_examples=20)
@given(factors(SMALL), factors(SMALL, 1))
def test_forecasts_agree_with_the_autoregressive_form_and_with_the_projection(ar, ma):
    data = [1.2, -0.4, 2.0, 0.7, 1.5]
    found, ar, ma = built(ar, ma, data=data)
    path, pi = list(data), arma2ar(ar, ma, 12)
    for _ in range(4):
        path.append(-pi[1 : len(path) + 1] @ path[::-1])
    assert at(found.forecast("h"), h, range(1, 5)) == pytest.approx(path[5:], **CLOSE)
    gamma, second = arma_acovf(ar, ma, 8), found.derive("forecast(2)")
    projected = np.linalg.solve(toeplitz(gamma[:5]), gamma[2:7]) @ data[::-1]
    assert float((second.value, *second.also)[-1]) == pytest.approx(projected, abs=1e-7)
    variances = np.cumsum(arma2ma(ar, ma, 4) ** 2)
    formula = found.forecast_variance("h")
    assert [complex(formula.subs(h, n).doit()) for n in range(1, 5)] == pytest.approx(
        variances, **CLOSE
    )


@settings(max_examples=15)
@given(factors(SMALL, 1), factors(ANY, 1), st.booleans())
def test_the_likelihood_is_the_normal_density_of_the_differenced_data(ar, ma, integrated):
    data = [1, -2, 4, 3, 0, 5]
    found, _, theta = built([*ar, [1, -1]] if integrated else ar, ma, data=data)
    values = np.diff(data) if integrated else data
    gamma = arma_acovf(ar[0] if ar else [1], theta, len(values))
    density = multivariate_normal(cov=toeplitz(gamma)).logpdf(values)
    assert float(found.loglik()) == pytest.approx(density, **CLOSE)
