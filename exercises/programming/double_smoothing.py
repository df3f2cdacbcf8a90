import numpy as np

from refts.numeric.smoothing.double import through_updates


def reference(x, w, level, slope):
    return with_start(x, w, level, slope)[:, 1:]


def inputs(draw):
    return draw.series(2, 30), draw.number(0.05, 0.95, 0.05), draw.number(-9, 9), draw.number(-2, 2)


def line(f, x, w, level, slope):
    values = level + slope * np.arange(1, len(x) + 1)
    return f(values, w, level, slope), (values, [slope] * len(x))


def shift(f, x, w, level, slope):
    levels, slopes = f(x, w, level, slope)
    return f(np.add(x, 10), w, level + 10, slope), (np.add(levels, 10), slopes)


def alpha(x, w, level, slope):
    return reference(x, 1 - w, level, slope)


def with_start(x, w, level, slope):
    return through_updates.py_func(np.array(x), w, [level, slope]).T


def with_gains(x, level, slope, on_level, on_slope):
    rows = []
    for value in x:
        error = value - level - slope
        level, slope = level + slope + on_level * error, slope + on_slope * error
        rows.append((level, slope))
    return np.transpose(rows)


def level_gain(x, w, level, slope):
    return with_gains(x, level, slope, (1 - w) ** 2, (1 - w) ** 2)


def swapped_gains(x, w, level, slope):
    return with_gains(x, level, slope, (1 - w) ** 2, 1 - w**2)
