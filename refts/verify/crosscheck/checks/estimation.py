"""Durbin–Levinson, the innovations algorithm, and the estimators built on autocovariances."""

import numpy as np
from scipy.linalg import toeplitz
from statsmodels.regression.linear_model import yule_walker
from statsmodels.tsa import stattools
from statsmodels.tsa.arima.estimators.innovations import innovations as ma_by_innovations
from statsmodels.tsa.arima_process import arma2ma

from refts import numeric
from refts.numeric.kernel import Array
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.checks.theory import spectral_acvf
from refts.verify.crosscheck.inputs import CANONICAL, polynomials, series, several

check = Checks()


def _sample_acvf(x: Array, nlags: int) -> Array:
    return np.asarray(stattools.acovf(x, nlag=nlags, fft=False))


def _cholesky_innovations(gamma: Array) -> tuple[Array, Array]:
    """Γ = C diag(v) C', where row k of the unit triangle C holds θ_{k,k}, …, θ_{k,0}."""
    root = np.linalg.cholesky(toeplitz(gamma))
    return (root / root.diagonal())[-1, ::-1], root.diagonal() ** 2


@check("durbin_levinson", Witness.STATSMODELS)
def levinson_of_statsmodels() -> Cases:
    for model in CANONICAL:
        gamma = spectral_acvf(model)[:9]
        ours, theirs = numeric.durbin_levinson(gamma), stattools.levinson_durbin(gamma, 8, True)
        yield Case(f"{model}, v", ours.variances[-1], theirs[0])
        yield Case(f"{model}, φ", ours.phi, theirs[1])
        yield Case(f"{model}, r", ours.partials, theirs[2][1:])


@check("innovations", Witness.STATSMODELS)
def innovations_of_statsmodels() -> Cases:
    for model in CANONICAL:
        gamma = spectral_acvf(model)[:9]
        ours, (theta, v) = numeric.innovations(gamma), stattools.innovations_algo(gamma.copy())
        yield Case(f"{model}, θ", ours.theta[:, 1 : theta.shape[1] + 1], theta)
        yield Case(f"{model}, v", ours.variances, v)


@check("innovations", Witness.DEFINITION)
def innovations_from_a_cholesky_factor() -> Cases:
    for model in CANONICAL:
        gamma = spectral_acvf(model)[:9]
        ours, (theta, v) = numeric.innovations(gamma), _cholesky_innovations(gamma)
        yield Case(f"{model}, θ", ours.theta[-1], theta)
        yield Case(f"{model}, v", ours.variances, v)


@check("yule_walker", Witness.DEFINITION)
def yule_walker_by_least_squares() -> Cases:
    """The Yule–Walker equations are those of a regression on the series padded with zeros."""
    for name, x in several():
        y = np.append(x - x.mean(), np.zeros(3))
        past = toeplitz(np.append(0, y[:-1]), np.zeros(3))
        phi, (squares,), *_ = np.linalg.lstsq(past, y)
        ours, sigma2 = numeric.yule_walker(x, 3), squares / len(x)
        yield Case(f"{name}, φ", ours.phi, phi)
        yield Case(f"{name}, σ²", ours.sigma2, sigma2)
        yield Case(f"{name}, covariance", ours.covariance, sigma2 * np.linalg.inv(past.T @ past))


@check("yule_walker", Witness.STATSMODELS)
def yule_walker_of_statsmodels() -> Cases:
    for name, x in several("lh", "LakeHuron"):
        for divisor, method in [("n", "mle"), ("n-h", "adjusted")]:
            ours, theirs = numeric.yule_walker(x, 3, divisor=divisor), yule_walker(x, 3, method)
            yield Case(f"{name}, {divisor}, φ", ours.phi, theirs[0])
            yield Case(f"{name}, {divisor}, σ²", ours.sigma2, theirs[1] ** 2)


@check("innovations_estimate", Witness.DEFINITION)
def estimate_has_the_first_weights_of_the_factor() -> Cases:
    for name, x in several("lh", "LakeHuron"):
        psi, v = _cholesky_innovations(_sample_acvf(x, 17))
        for p, q in [(1, 1), (2, 1), (0, 2)]:
            ours = numeric.innovations_estimate(x, p, q, depth=17)
            implied = arma2ma(*polynomials(ours.phi.tolist(), ours.theta.tolist()), p + q + 1)
            yield Case(f"{name}, ({p}, {q}), ψ", implied, psi[: p + q + 1])
            yield Case(f"{name}, ({p}, {q}), σ²", ours.sigma2, v[-1])


@check("innovations_estimate", Witness.STATSMODELS)
def estimate_of_statsmodels() -> Cases:
    for name, x in several("lh", "LakeHuron"):
        ours, theirs = numeric.innovations_estimate(x, 0, 3, depth=10), ma_by_innovations(x, 10)[0]
        yield Case(f"{name}, θ", ours.theta, theirs[-1].ma_params[:3])
        yield Case(f"{name}, σ²", ours.sigma2, theirs[-1].sigma2)


@check("method_of_moments", Witness.DEFINITION)
def moments_are_matched() -> Cases:
    for name, p, q in [("lh", 1, 1), ("lh", 2, 0), ("lh", 0, 2), ("LakeHuron", 1, 1)]:
        x = series(name)
        ours = numeric.method_of_moments(x, p, q)
        implied = ours.sigma2 * spectral_acvf((ours.phi.tolist(), ours.theta.tolist()))
        yield Case(f"{name}, ({p}, {q})", implied[: p + q + 1], _sample_acvf(x, p + q))
