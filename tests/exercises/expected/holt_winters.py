"""The sheet states the methods by components. Here they are in their error-correction form."""

import cmath

from scipy.special import inv_boxcox

from tests.exercises.peers import error_variance, typed_equation


def corrected(level, slope, x, alpha, beta):
    error = x - level - slope
    return level + slope + alpha * error, slope + alpha * beta * error


def exercise_1(a, b, l0, s, x1, x2):
    first = corrected(l0, s, x1, a, b)
    level, slope = corrected(*first, x2, a, b)
    return *first, level, level + 3 * slope


def exercise_2(a, b, l0, p, s, x):
    level, slope = corrected(l0, p * s, x, a, b)
    limit = level + slope * sum(p**j for j in range(1, 500))
    return level, slope, level + (p + p**2) * slope, limit


def exercise_3(a, b, c, d, g, l0, x):
    level, slope = corrected(l0, 1, x + c, a, b)
    season = -c + g * (1 - a) * (x + c - l0 - 1)
    return level, slope, season, level + slope + d, level + 4 * slope + season


def exercise_4(a, b, g, l0, s, x):
    level, slope = corrected(l0, s, x / 0.8, a, b)
    season = 0.8 + g * (1 - a) * (x - 0.8 * (l0 + s)) / level
    return level, slope, season, (level + 2 * slope) * 1.2


def exercise_5(a, l0, v, x1, x2):
    arima = [1, -1], [1, a - 1]
    level = a * x2 + a * (1 - a) * x1 + (1 - a) ** 2 * l0
    return level, error_variance(*arima, v), typed_equation(*arima)


def exercise_6(a, b, v):
    arima = [1, -2, 1], [1, a + b - 2, 1 - a]
    return lambda k: a + k * b, error_variance(*arima, v)(3), "ARIMA(0,2,2)", typed_equation(*arima)


def exercise_7(a, b, l0, s, v, x):
    level, slope = corrected(l0, s, x, a, b / a)
    return level, slope, level + 2 * slope, v * (level + slope) ** 2


def exercise_8(a, c, d, g, l0, v, x):
    error = x - l0 - c
    level, season = l0 + a * error, c + g * error
    return level, season, level + season, v * (1 + 3 * a**2 + (a + g) ** 2)


def exercise_9(l0, m, s, u):
    first, second = (complex(s, u) * cmath.exp(-2j * cmath.pi * h / m) for h in (1, 2))
    return first.real, l0 + second.real, inv_boxcox(l0 + second.real, 0.5)
