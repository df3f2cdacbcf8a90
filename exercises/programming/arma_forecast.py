import numpy as np

from refts.numeric.forecasting.forms import from_ar_form
from refts.numeric.theory.weights import arma_filter


def reference(x, phi, theta, mean, h):
    pi = arma_filter.py_func(np.eye(1, len(x) + h)[0], np.negative(theta), np.negative(phi))
    return mean + from_ar_form.py_func(np.subtract(x, mean), pi, h)


def inputs(draw):
    phi, theta = draw.ar(3), draw.ma(2)
    x = draw.series(max(len(phi), len(theta)), 25)
    return x, phi, theta, draw.number(-5, 5, 0.5), draw.integer(1, 6)


def shift(f, x, phi, theta, mean, h):
    return f(np.add(x, 10), phi, theta, mean + 10, h), np.add(f(x, phi, theta, mean, h), 10)


def no_surprise(f, x, phi, theta, mean, h):
    first, *later = f(x, phi, theta, mean, h + 1)
    return f([*x, first], phi, theta, mean, h), later


def ma_sign(x, phi, theta, mean, h):
    return reference(x, phi, np.negative(theta), mean, h)


def no_noise(x, phi, theta, mean, h):
    return reference(x, phi, [], mean, h)


def zero_mean(x, phi, theta, mean, h):
    return reference(x, phi, theta, 0, h)


def centred(x, phi, theta, mean, h):
    return reference(x, phi, theta, mean, h) - mean


def backwards(x, phi, theta, mean, h):
    return reference(x, phi[::-1], theta, mean, h)
