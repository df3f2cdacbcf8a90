"""The sheet `programming`, solved from the definitions with NumPy and SciPy."""

import numpy as np
from scipy import linalg, special


def autocovariances(x, nlags):
    y = np.asarray(x) - np.mean(x)
    return np.correlate(y, y, "full")[len(y) - 1 :][: nlags + 1] / len(y)


def lag_matrix(coefficients, n):
    """The matrix of 1 + c_1 B + c_2 B² + … on n values, with zeros before the first."""
    return linalg.toeplitz(np.r_[1, coefficients, np.zeros(n)][:n], np.zeros(n))


def psi_matrix(phi, theta, n):
    return np.linalg.solve(lag_matrix(np.negative(phi), n), lag_matrix(theta, n))


def sample_acf(x, nlags):
    return autocovariances(x, nlags) / np.var(x)


def psi_weights(phi, theta, n):
    return psi_matrix(phi, theta, n)[:, 0]


def moving_average(x, order):
    weights = np.ones(order) / order
    if order % 2 == 0:
        weights = np.convolve(weights, [0.5, 0.5])
    return np.convolve(x, weights, "valid")


def seasonal_difference(x, period, order):
    operator = np.polynomial.Polynomial(np.r_[1, np.zeros(period - 1), -1]) ** order
    return np.convolve(x, operator.coef, "valid")


def arma_acvf(phi, theta, nlags, sigma2):
    """Integrate the spectral density, on a grid fine enough for the aliases to vanish."""
    size = 512
    transfer = np.fft.fft(np.r_[1, theta], size) / np.fft.fft(np.r_[1, np.negative(phi)], size)
    return sigma2 * np.fft.ifft(abs(transfer) ** 2).real[: nlags + 1]


def innovations(gamma):
    """Γ = C D Cᵀ, where C has a unit diagonal and holds the θ, and D holds the variances."""
    factor = np.linalg.cholesky(linalg.toeplitz(gamma))
    deviations = np.diag(factor)
    return (factor / deviations)[-1, -2::-1], deviations**2


def durbin_levinson(gamma):
    return linalg.solve_toeplitz(gamma[:-1], gamma[1:]), innovations(gamma)[1]


def yule_walker(x, p):
    gamma = autocovariances(x, p)
    phi = np.linalg.solve(linalg.toeplitz(gamma[:-1]), gamma[1:])
    return phi, gamma[0] - phi @ gamma[1:]


def ljung_box(x, lags, fitdf):
    n = len(x)
    q = n * (n + 2) * np.sum(sample_acf(x, lags)[1:] ** 2 / (n - np.arange(1, lags + 1)))
    return q, special.chdtrc(lags - fitdf, q)


def arma_forecast(x, phi, theta, mean, h):
    n = len(x)
    psi = psi_matrix(phi, theta, n + h)
    noise = np.linalg.solve(psi[:n, :n], np.asarray(x) - mean)
    return mean + psi[n:, :n] @ noise


def simple_smoothing(x, w):
    return np.linalg.solve(lag_matrix([-w], len(x)), np.r_[x[0], (1 - w) * np.asarray(x[1:])])


def double_smoothing(x, w, level, slope):
    """Smooth twice. Each smoothing delays a line by w/(1 − w)."""
    delay = w / (1 - w)
    once = simple_smoothing(np.r_[level - delay * slope, x], w)[1:]
    twice = simple_smoothing(np.r_[level - 2 * delay * slope, once], w)[1:]
    return 2 * once - twice, (once - twice) / delay


def holt_winters(x, period, alpha, beta, gamma, h):
    """Correct each state by a share of the one-step error."""
    first, second = np.reshape(x[: 2 * period], (2, period))
    level, slope, season = first.mean(), (second - first).mean() / period, first - first.mean()
    for value in x[period:]:
        error = value - level - slope - season[0]
        level, slope = level + slope + alpha * error, slope + alpha * beta * error
        season = np.append(season[1:], season[0] + gamma * (1 - alpha) * error)
    return level + slope * np.arange(1, h + 1) + np.resize(season, h)
