import numpy as np

from refts import numeric


def reference(x, nlags):
    return numeric.acf(x, nlags)


def inputs(draw):
    x = draw.series(3, 40)
    return x, draw.integer(0, len(x) - 1)


def shift(f, x, nlags):
    return f(np.add(x, 10), nlags), f(x, nlags)


def reversal(f, x, nlags):
    return f(x[::-1], nlags), f(x, nlags)


def divisor(x, nlags):
    return numeric.acf(x, nlags, divisor="n-h")


def uncentred(x, nlags):
    return [np.dot(x[h:], x[: len(x) - h]) / np.dot(x, x) for h in range(nlags + 1)]


def covariances(x, nlags):
    return numeric.acvf(x, nlags)


def pearson(x, nlags):
    return [np.corrcoef(x[h:], x[: len(x) - h])[0, 1] for h in range(nlags + 1)]


def circular(x, nlags):
    y = x - np.mean(x)
    return [y @ np.roll(y, h) / (y @ y) for h in range(nlags + 1)]


def no_lag_zero(x, nlags):
    return reference(x, nlags)[1:]


def one_short(x, nlags):
    return reference(x, nlags)[:-1]
