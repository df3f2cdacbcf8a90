import numpy as np

from refts import numeric


def reference(x, order):
    q = order // 2
    return numeric.moving_average(x, order)[q : len(x) - q]


def inputs(draw):
    order = draw.integer(2, 12)
    return draw.series(2 * (order // 2) + 1, 30), order


def line(f, x, order):
    times, q = np.arange(len(x), dtype=float), order // 2
    return f(times, order), times[q : len(x) - q]


def season(f, x, order):
    pattern = x[:order]
    return f(np.resize(pattern, len(x)), order), [np.mean(pattern)] * (len(x) - 2 * (order // 2))


def off_centre(x, order):
    return np.convolve(x, np.ones(order), "valid") / order


def equal_weights(x, order):
    return off_centre(x, 2 * (order // 2) + 1)


def divisor(x, order):
    return reference(x, order) * order / (2 * (order // 2) + 1)
