import numpy as np

from tests.exercises.peers import acf, acvf, pacf, times, typed_roots


def exercise_1(a, c, v):
    gamma = acvf([1, -a], [1], v)
    return c / (1 - a), gamma(0), a**2, gamma


def exercise_2(a, b, v):
    gamma = acvf([1], [1, a, b], v)
    return gamma(0), gamma(1), gamma(2) / gamma(0), gamma


def exercise_3(a, b, c, v):
    gamma = acvf([1, -a], [1, -b], v)
    return c / (1 - a), gamma(0), gamma(1), acf([1, -a], [1, -b])


def exercise_4(a, b, v):
    rho = acf([1, -a, -b], [1])
    return rho(1), rho(2), rho(3), acvf([1, -a, -b], [1], v)(0)


def exercise_5(ar, c):
    rho = acf(ar, [1])
    return c / sum(ar), typed_roots(ar), rho(1), rho


def exercise_6(a, b, v):
    ma = times([1, a], [1, *[0] * 11, b])
    rho = acf([1], ma)
    return acvf([1], ma, v)(0), rho(1), rho(12), rho(11)


def exercise_7(a, u, v):
    signal = acvf([1, -a], [1], v)
    return signal(0) + u, signal(1), lambda h: signal(h) / (signal(0) + u)


def exercise_8(a, b):
    return pacf([1, -a, -b], [1])[1:4]


def exercise_9(a, b):
    rho = acf([1], [1, a, b])
    return rho(1), rho(2), *pacf([1], [1, a, b])[2:4]


def exercise_10(a, b):
    rho = acf([1, -a], [1, b])
    return [
        np.linalg.det([[rho(i + r - c) for c in range(j)] for r in range(j)])
        for i, j in [(1, 1), (2, 1), (1, 2), (2, 2)]
    ]


def exercise_11(a, b, v):
    def density(omega):
        z = np.exp(-1j * omega)
        return v / (2 * np.pi) * abs((1 + b * z) / (1 - a * z)) ** 2

    return density, density(0), density(np.pi)
