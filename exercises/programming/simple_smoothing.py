import numpy as np

from refts.numeric.smoothing.simple import smooth


def reference(x, w):
    return smooth.py_func(np.array(x[1:]), w, x[0])


def inputs(draw):
    return draw.series(2, 30), draw.number(0.05, 0.95, 0.05)


def shift(f, x, w):
    return f(np.add(x, 10), w), np.add(f(x, w), 10)


def step(f, x, w):
    levels = f([0.0] + [1.0] * len(x), w)
    return 1 - levels[-1], w * (1 - levels[-2])


def alpha(x, w):
    return reference(x, 1 - w)


def zero_start(x, w):
    return smooth.py_func(np.array(x), w, 0)[1:]


def mean_start(x, w):
    return smooth.py_func(np.array(x), w, np.mean(x))[1:]


def late(x, w):
    return [x[0], *reference(x, w)[:-1]]
