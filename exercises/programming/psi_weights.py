import numpy as np

from refts.numeric.theory.weights import arma_filter


def reference(phi, theta, n):
    # `py_func` is the library's recursion as it is written, which spares Numba's start.
    return arma_filter.py_func(np.eye(1, n)[0], phi, theta)


def inputs(draw):
    return draw.ar(3), draw.ma(3), draw.integer(1, 12)


def moving_average(f, phi, theta, n):
    return f([], theta, len(theta) + 2), [1, *theta, 0]


def cancellation(f, phi, theta, n):
    return f(phi, [-value for value in phi], n), np.eye(1, n)[0]


def ma_sign(phi, theta, n):
    return reference(phi, np.negative(theta), n)


def ar_sign(phi, theta, n):
    return reference(np.negative(phi), theta, n)


def pi_weights(phi, theta, n):
    return reference(np.negative(theta), np.negative(phi), n)


def no_psi_zero(phi, theta, n):
    return reference(phi, theta, n + 1)[1:]


def one_more(phi, theta, n):
    return reference(phi, theta, n + 1)
