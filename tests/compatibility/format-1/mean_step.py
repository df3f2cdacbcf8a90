import numpy as np


def reference(x):
    return np.mean(np.abs(np.diff(x)))


def inputs(draw):
    return (draw.series(2, 30),)


def shift(f, x):
    return f(np.add(x, 10)), f(x)


def signed(x):
    return np.mean(np.diff(x))
