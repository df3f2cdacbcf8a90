import numpy as np
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal
from statsmodels.tools import eval_measures
from statsmodels.tsa import stattools

from tests.exercises.peers import acf, acvf


def covariances(gamma, n):
    return toeplitz([gamma(h) for h in range(n)])


def exercise_1(x1, x2, x3, x4, x5):
    gamma = stattools.acovf(np.array([x1, x2, x3, x4, x5], float))
    return gamma[0], gamma[1], gamma[1] / gamma[0]


def exercise_2(r1, r2, g):
    variance, phi, *_ = stattools.levinson_durbin([g, g * r1, g * r2], 2, isacov=True)
    return f"{phi[0]:.12f}; {phi[1]:.12f}", acf([1, *-phi], [1])(3), variance


def exercise_3(g, r):
    theta = min(np.roots([r, -1, r]), key=abs)
    return theta, g / (1 + theta**2)


def exercise_4(a, n, v):
    limit = v / (1 - a) ** 2
    return covariances(acvf([1, -a], [1], v), 3).mean(), limit, 1.96 * (limit / n) ** 0.5


def exercise_5(a, x1, x2, x3):
    x, matrix = [x1, x2, x3], covariances(acvf([1, -a], [1]), 3)
    (slope,), *_ = np.linalg.lstsq([[x1], [x2]], [x2, x3])
    return slope, np.linalg.solve(matrix, x) @ x / 3, multivariate_normal.logpdf(x, cov=matrix)


def exercise_6(b, v, x1, x2):
    gamma = acvf([1], [1, b], v)
    matrix = covariances(gamma, 2)
    weights = np.linalg.solve(matrix, [gamma(2), gamma(1)])
    return x1 * gamma(1) / gamma(0), np.linalg.det(matrix) / gamma(0), weights @ [x1, x2]


def exercise_7(b, n):
    rho = b / (1 + b**2)
    later = 1 + 2 * rho**2
    return rho, 1 - 3 * rho**2 + 4 * rho**4, later, 1.96 * (later / n) ** 0.5


def exercise_8(n, p, q, r1, r2, r3, r4, r5):
    r = np.array([r1, r2, r3, r4, r5])
    return n * r @ r, stattools.q_stat(r, n)[0][-1], 5 - p - q


def exercise_9(l1, l2, n):
    aic, bic = eval_measures.aic, eval_measures.bic
    return aic(l1, n, 2), aic(l2, n, 4), bic(l2, n, 4) - bic(l1, n, 2)
