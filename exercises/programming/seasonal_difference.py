import numpy as np

from refts import numeric


def reference(x, period, order):
    return numeric.difference(x, period, order)


def inputs(draw):
    period, order = draw.integer(1, 12), draw.integer(1, 3)
    return draw.series(period * order + 1, period * order + 12), period, order


def season(f, x, period, order):
    seasonal = np.resize(np.arange(1.0, period + 1), len(x))
    return f(x + seasonal, period, order), f(x, period, order)


def composition(f, x, period, order):
    repeated = x
    for _ in range(order):
        repeated = f(repeated, period, 1)
    return f(x, period, order), repeated


def sign(x, period, order):
    return (-1) ** order * reference(x, period, order)


def ordinary(x, period, order):
    return reference(x, 1, period * order)


def longer_lag(x, period, order):
    return reference(x, period * order, 1)


def once(x, period, order):
    return reference(x, period, 1)
