import numpy as np
from numpy import cos, pi, sin

from tests.exercises.peers import acvf


def exercise_1(c, x, v, m, n):
    return lambda t: x + c * t, lambda t: v * t, v * min(m, n), False


def exercise_2(a, x, v):
    def variance(t):
        return v * sum(a ** (2 * j) for j in range(t))

    return lambda t: x * a**t, variance(2), variance, False


def exercise_3(a, b, k, v):
    at_1 = v * ((a * cos(pi / k)) ** 2 + (b * sin(pi / k)) ** 2)
    return v * a**2, at_1, lambda h: v * a**2 * cos(pi * h / k), a == b


def exercise_4(b, c, v):
    return v * (1 + b**2), v * b, -v * b, False


def exercise_5(a, c, k, v):
    return c, (a * v) ** 2, 0, True


def exercise_6(a, b, v):
    return False, b, 2 * v, acvf([1], [1, -1], v)


def exercise_7(a, b, c, v):
    gamma = acvf([1], [1, -2, 1], v)
    return lambda t: b + c * (t**2 - (t - 1) ** 2), 2 * c, gamma(0), gamma(1)


def exercise_8(b, c, s, v):
    return b * s, 2 * v, -v, 4 * v


def exercise_9(a, b, k, m, v):
    gamma = acvf([1], [1, m / k, 1], v * k**2)
    return lambda t: a + b * t, gamma(0), gamma(1), gamma(2)


def exercise_10(a, v):
    gamma = acvf([1, -a], [1, -1], v)
    return v / (1 - a**2), gamma(0), gamma(1) / gamma(0)


def exercise_11(x1, x2, x3, x4, x5, x6):
    by_four = np.convolve([x1, x2, x3, x4, x5, x6], [0.25] * 4, "valid")
    third, fourth = np.convolve(by_four, [0.5] * 2, "valid")
    return third, fourth, x3 - third
