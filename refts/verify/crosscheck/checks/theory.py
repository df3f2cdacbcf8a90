"""The properties of an ARMA process, in floats."""

import numpy as np
from scipy.linalg import toeplitz
from statsmodels.tsa import arima_process
from statsmodels.tsa.arima_process import ArmaProcess

from refts import numeric
from refts.messages import Message
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import ROUNDING, SAMPLING, Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import (
    CANONICAL,
    NOT_CAUSAL,
    NOT_INVERTIBLE,
    STATIONARY,
    Coefficients,
    polynomials,
)

check = Checks()
LAGS = 12
_CAUSAL_ONLY = Message(
    "statsmodels refuses a model that is not causal, and loses its digits near the unit circle. "
    "Those are left out."
)
# No root is within a factor 0.89 of the circle, so a mean over these frequencies is the integral.
_CIRCLE = 2 * np.pi * np.arange(1024) / 1024


def _gain(model: Coefficients) -> Array:
    """Return θ(z)/φ(z) around the unit circle."""
    ar, ma = (np.fft.fft(side, len(_CIRCLE)) for side in polynomials(*model))
    return np.asarray(ma / ar)


def spectral_acvf(model: Coefficients) -> Array:
    """Return γ(h) = (1/2π) ∫ |θ/φ|² e^{iωh} dω, which holds whether or not the model is causal."""
    return np.fft.ifft(np.abs(_gain(model)) ** 2).real[: len(_CIRCLE) // 2]


@check("arma_acvf", Witness.DEFINITION)
def acvf_from_the_spectrum() -> Cases:
    for model in STATIONARY:
        ours = numeric.arma_acvf(*model, LAGS, 3)
        yield Case(str(model), ours, 3 * spectral_acvf(model)[: LAGS + 1])


@check("arma_acf", Witness.DEFINITION)
def acf_from_the_spectrum() -> Cases:
    for model in STATIONARY:
        gamma = spectral_acvf(model)[: LAGS + 1]
        yield Case(str(model), numeric.arma_acf(*model, LAGS), gamma / gamma[0])


@check("arma_pacf", Witness.DEFINITION)
def pacf_from_the_precision_matrix() -> Cases:
    """The partial correlation of the two ends of a stretch is −P_0h/√(P_00 P_hh)."""
    for model in STATIONARY:
        gamma = spectral_acvf(model)
        inverses = (np.linalg.inv(toeplitz(gamma[: h + 1])) for h in range(1, LAGS + 1))
        expected = [1, *(-p[0, -1] / p[0, 0] for p in inverses)]
        yield Case(str(model), numeric.arma_pacf(*model, LAGS), expected)


def _of_statsmodels(method: str) -> Cases:
    theirs = getattr(arima_process, method.replace("acvf", "acovf"))
    for model in CANONICAL + NOT_INVERTIBLE:
        ours = getattr(numeric, method)(*model, LAGS)
        yield Case(str(model), ours, theirs(*polynomials(*model), LAGS + 1))


check("arma_acvf", Witness.STATSMODELS, ROUNDING, _CAUSAL_ONLY)(
    lambda: _of_statsmodels("arma_acvf")
)
check("arma_acf", Witness.STATSMODELS, ROUNDING, _CAUSAL_ONLY)(lambda: _of_statsmodels("arma_acf"))
check("arma_pacf", Witness.STATSMODELS, ROUNDING, _CAUSAL_ONLY)(
    lambda: _of_statsmodels("arma_pacf")
)


@check("psi_weights", Witness.STATSMODELS)
def psi_of_statsmodels() -> Cases:
    for model in [*CANONICAL, *NOT_INVERTIBLE, ([1.5, -0.5], [0.4])]:
        theirs = arima_process.arma2ma(*polynomials(*model), LAGS)
        yield Case(str(model), numeric.psi_weights(*model, LAGS), theirs)


@check("pi_weights", Witness.STATSMODELS)
def pi_of_statsmodels() -> Cases:
    for model in CANONICAL + NOT_CAUSAL:
        theirs = arima_process.arma2ar(*polynomials(*model), LAGS)
        yield Case(str(model), numeric.pi_weights(*model, LAGS), theirs)


@check("arma_spectrum", Witness.DEFINITION)
def spectrum_from_the_autocovariances() -> Cases:
    omega = np.linspace(0, np.pi, 9)
    for model in CANONICAL + NOT_INVERTIBLE:
        gamma = arima_process.arma_acovf(*polynomials(*model), 400, 3)
        expected = (2 * np.cos(np.outer(omega, np.arange(400))) @ gamma - gamma[0]) / (2 * np.pi)
        yield Case(str(model), numeric.arma_spectrum(*model, omega, 3), expected)


@check(
    "arma_spectrum",
    Witness.STATSMODELS,
    note=Message("statsmodels divides by √(2π) where 2π is due, so its values are rescaled."),
)
def spectrum_of_statsmodels() -> Cases:
    for model in STATIONARY:
        omega, density = arima_process.arma_periodogram(*polynomials(*model), worN=16)
        yield Case(str(model), numeric.arma_spectrum(*model, omega), density / np.sqrt(2 * np.pi))


@check("canonical_form", Witness.DEFINITION)
def canonical_form_from_the_cepstrum() -> Cases:
    """Kolmogorov's factorisation: ln ψ(z) is the causal half of the log of the spectrum."""
    for model in STATIONARY:
        cepstrum = np.fft.ifft(np.log(np.abs(_gain(model)) ** 2)).real
        log_psi = np.fft.fft(np.append(0, cepstrum[1 : len(_CIRCLE) // 2]), len(_CIRCLE))
        ours = numeric.canonical_form(*model, 3)
        gain = _gain((ours.phi.tolist(), ours.theta.tolist()))
        yield Case(f"{model}, ψ", gain.view(float), np.exp(log_psi).view(float))
        yield Case(f"{model}, σ²", ours.sigma2, 3 * np.exp(cepstrum[0]))


@check("canonical_form", Witness.STATSMODELS)
def invertible_form_of_statsmodels() -> Cases:
    for model in NOT_INVERTIBLE:
        theirs, _ = ArmaProcess(*polynomials(*model)).invertroots()
        yield Case(str(model), numeric.canonical_form(*model).theta, np.real(theirs[1:]))


@check("bartlett_covariance", Witness.DEFINITION)
def bartlett_from_the_spectrum() -> Cases:
    """w_ij = (4π/γ(0)²) ∫ (cos iω − ρ(i))(cos jω − ρ(j)) f(ω)² dω."""
    for model in STATIONARY:
        gamma = spectral_acvf(model)
        rho, density = gamma / gamma[0], np.abs(_gain(model)) ** 2 / gamma[0]
        terms = (np.cos(np.outer(range(1, 5), _CIRCLE)) - rho[1:5, None]) * density
        expected = 2 * terms @ terms.T / len(_CIRCLE)
        yield Case(str(model), numeric.bartlett_covariance(rho, 4), expected)


@check("corner_table", Witness.DEFINITION)
def corner_from_eigenvalues() -> Cases:
    for model in CANONICAL:
        rho = spectral_acvf(model) / spectral_acvf(model)[0]
        expected = np.empty((4, 4))
        for i, j in np.ndindex(4, 4):
            block = toeplitz(rho[i + 1 : i + j + 2], rho[abs(i + 1 - np.arange(j + 1))])
            expected[i, j] = np.prod(np.linalg.eigvals(block)).real
        yield Case(str(model), numeric.corner_table(rho, 4), expected)


@check(
    "simulate_arma",
    Witness.SIMULATION,
    SAMPLING,
    Message(
        "The peers' simulators start from zero and need a burn-in, so "
        "their paths cannot be compared with ours."
    ),
)
def paths_start_in_the_stationary_law() -> Cases:
    paths, generator = 1200, np.random.default_rng(0)
    for model in [([1, -0.5], [0.4]), ([1.25], [])]:
        draws = [numeric.simulate_arma(*model, 3, 2, mean=5, seed=generator) for _ in range(paths)]
        y, gamma = np.array(draws) - 5, 2 * toeplitz(spectral_acvf(model)[:3])
        yield Case(f"{model}, mean", y.mean(axis=0), np.zeros(3), np.sqrt(gamma[0, 0] / paths))
        se = np.sqrt((gamma[0, 0] ** 2 + gamma**2) / paths)
        yield Case(f"{model}, covariance", y.T @ y / paths, gamma, se.ravel())
