import numpy as np

from refts.numeric.estimation.innovations import innovations_table


def reference(gamma):
    theta, variances = innovations_table.py_func(np.array(gamma))
    return theta[-1, 1:], variances


def inputs(draw):
    return (draw.autocovariances(2, 8),)


def variance(f, gamma):
    theta, variances = f(gamma)
    return np.square([1, *theta]) @ variances[::-1], gamma[0]


def scale(f, gamma):
    theta, variances = f(gamma)
    return f(np.multiply(gamma, 2)), (theta, np.multiply(variances, 2))


def backwards(gamma):
    theta, variances = reference(gamma)
    return theta[::-1], variances


def no_first_variance(gamma):
    theta, variances = reference(gamma)
    return theta, variances[1:]


def unit_variance(gamma):
    return reference(np.divide(gamma, gamma[0]))
