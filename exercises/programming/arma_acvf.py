import numpy as np

from refts import numeric


def reference(phi, theta, nlags, sigma2):
    return numeric.arma_acvf(phi, theta, nlags, sigma2)


def inputs(draw):
    return draw.ar(3), draw.ma(3), draw.integer(0, 10), draw.number(0.5, 4, 0.5)


def scale(f, phi, theta, nlags, sigma2):
    return f(phi, theta, nlags, 4 * sigma2), 4 * np.array(f(phi, theta, nlags, sigma2))


def recurrence(f, phi, theta, nlags, sigma2):
    h = max(len(phi), len(theta) + 1)
    gamma = f(phi, theta, h, sigma2)
    return gamma[h], sum(value * gamma[h - j] for j, value in enumerate(phi, 1))


def ma_sign(phi, theta, nlags, sigma2):
    return reference(phi, np.negative(theta), nlags, sigma2)


def unit_variance(phi, theta, nlags, sigma2):
    return reference(phi, theta, nlags, 1)


def squared_variance(phi, theta, nlags, sigma2):
    return reference(phi, theta, nlags, sigma2**2)


def correlations(phi, theta, nlags, sigma2):
    return numeric.arma_acf(phi, theta, nlags)
