import numpy as np

from refts import numeric


def reference(x, lags, fitdf):
    test = numeric.ljung_box(x, lags, fitdf)
    return test.statistic, test.p_value


def inputs(draw):
    lags = draw.integer(1, 10)
    return draw.series(lags + 2, 40), lags, draw.integer(0, min(3, lags - 1))


def units(f, x, lags, fitdf):
    return f(2 * np.array(x) + 10, lags, fitdf), f(x, lags, fitdf)


def fewer_degrees(f, x, lags, fitdf):
    (_, fitted), (_, plain) = f(x, lags + 1, 1), f(x, lags + 1, 0)
    return 0 <= fitted < plain <= 1 or max(abs(fitted), abs(plain)) < 1e-9


def box_pierce(x, lags, fitdf):
    test = numeric.box_pierce(x, lags, fitdf)
    return test.statistic, test.p_value


def all_degrees(x, lags, fitdf):
    return reference(x, lags, 0)


def left_tail(x, lags, fitdf):
    statistic, p_value = reference(x, lags, fitdf)
    return statistic, 1 - p_value
