import numpy as np

from refts.numeric.smoothing.holt_winters import holt_winters


def reference(x, period, alpha, beta, gamma, h, new_level=True):
    level = np.mean(x[:period])
    slope = (np.mean(x[period : 2 * period]) - level) / period
    values = np.array([alpha, beta, gamma, 1, level, slope, *(x[:period] - level)])
    # The recursion takes its own forecast for a missing value.
    extended = np.append(x[period:], np.full(h, np.nan))
    return holt_winters.py_func(extended, values, False, new_level)[0][-h:]


def inputs(draw):
    period = draw.integer(2, 12)
    x = draw.series(2 * period, 3 * period + 6)
    alpha, beta, gamma = (draw.number(0.1, 0.9) for _ in range(3))
    return x, period, alpha, beta, gamma, draw.integer(1, 2 * period + 1)


def shift(f, x, *settings):
    return f(np.add(x, 10), *settings), np.add(f(x, *settings), 10)


def periodic(f, x, period, alpha, beta, gamma, h):
    repeated = np.resize(x[:period], len(x) + h)
    return f(repeated[:-h], period, alpha, beta, gamma, h), repeated[-h:]


def old_level(*arguments):
    return reference(*arguments, new_level=False)


def past_weights(x, period, alpha, beta, gamma, h):
    return reference(x, period, 1 - alpha, 1 - beta, 1 - gamma, h)


def state_space(x, period, alpha, beta, gamma, h):
    return reference(x, period, alpha, beta / alpha, gamma, h, new_level=False)
