import numpy as np

from refts import numeric
from refts.numeric.estimation.durbin_levinson import levinson


def from_autocovariances(gamma):
    phi, _, variances = levinson.py_func(np.array(gamma))
    return phi, variances[-1]


def reference(x, p):
    return from_autocovariances(numeric.acvf(x, p))


def inputs(draw):
    p = draw.integer(1, 5)
    return draw.series(2 * p + 1, 40), p


def shift(f, x, p):
    return f(np.add(x, 10), p), f(x, p)


def scale(f, x, p):
    phi, sigma2 = f(x, p)
    return f(np.multiply(x, 2), p), (phi, 4 * sigma2)


def divisor(x, p):
    return from_autocovariances(numeric.acvf(x, p, divisor="n-h"))


def uncentred(x, p):
    return from_autocovariances([np.dot(x[h:], x[: len(x) - h]) / len(x) for h in range(p + 1)])


def corrected(x, p):
    phi, sigma2 = reference(x, p)
    return phi, sigma2 * len(x) / (len(x) - p - 1)


def deviation(x, p):
    phi, sigma2 = reference(x, p)
    return phi, sigma2**0.5


def unit_variance(x, p):
    return from_autocovariances(numeric.acf(x, p))
