import numpy as np

from refts.numeric.estimation.durbin_levinson import levinson


def reference(gamma):
    phi, _, variances = levinson.py_func(np.array(gamma))
    return phi, variances


def inputs(draw):
    return (draw.autocovariances(2, 9),)


def normal_equations(f, gamma):
    phi, _ = f(gamma)
    lags = np.arange(len(phi))
    return np.array(gamma)[abs(lags[:, None] - lags)] @ phi, gamma[1:]


def scale(f, gamma):
    phi, variances = f(gamma)
    return f(np.multiply(gamma, 2)), (phi, np.multiply(variances, 2))


def partials(gamma):
    return levinson.py_func(np.array(gamma))[1:]


def backwards(gamma):
    phi, variances = reference(gamma)
    return phi[::-1], variances


def unit_variance(gamma):
    return reference(np.divide(gamma, gamma[0]))


def overwritten(gamma):
    phi, variances = [], [gamma[0]]
    for k in range(1, len(gamma)):
        last = (gamma[k] - np.dot(phi, gamma[k - 1 : 0 : -1])) / variances[-1]
        for j in range(k - 1):
            phi[j] -= last * phi[k - 2 - j]
        phi.append(last)
        variances.append(variances[-1] * (1 - last**2))
    return phi, variances
