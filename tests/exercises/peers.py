"""What NumPy and statsmodels say of an ARMA model. Polynomials are lists that begin with 1."""

import numpy as np
from statsmodels.tsa import arima_process

times = np.convolve


def acvf(ar, ma, variance=1):
    values = arima_process.arma_acovf(np.array(ar), np.array(ma), 30, variance)
    return lambda h: values[abs(h)]


def acf(ar, ma):
    gamma = acvf(ar, ma)
    return lambda h: gamma(h) / gamma(0)


def pacf(ar, ma):
    return arima_process.arma_pacf(np.array(ar), np.array(ma), 6)


def psi(ar, ma):
    weights = arima_process.arma2ma(np.array(ar), np.array(ma), 30)
    return lambda k: weights[k]


def error_variance(ar, ma, variance):
    weight = psi(ar, ma)
    return lambda h: variance * sum(weight(k) ** 2 for k in range(h))


def forecast(ar, ma, constant, data):
    """Run the equation on, with the noise at 0 and the series at its mean before the data."""
    before = constant / sum(ar) if abs(sum(ar)) > 1e-9 else 0
    x, z = [before] * len(ar), [0] * len(ma)
    for observed in [*data, *[None] * 10]:
        past = zip(ar[1:], x[::-1], strict=False), zip(ma[1:], z[::-1], strict=False)
        expected = constant - sum(a * b for a, b in past[0]) + sum(a * b for a, b in past[1])
        x.append(expected if observed is None else observed)
        z.append(x[-1] - expected)
    return lambda h: x[len(ar) + len(data) + h - 1]


def roots(polynomial):
    return np.roots(polynomial[::-1])


def outside(polynomial):
    return bool(all(abs(roots(polynomial)) > 1 + 1e-9))


def typed_roots(*factors):
    """Take the factors apart, since a repeated root is found to half the digits."""
    found = [complex(root) for factor in factors for root in roots(factor)]
    return "; ".join(
        f"{z.real:.12f}" + (f" {z.imag:+.12f} i" if abs(z.imag) > 1e-9 else "") for z in found
    )


def typed_equation(ar, ma):
    def side(letter, polynomial):
        terms = [(lag, round(c, 12)) for lag, c in enumerate(polynomial)]
        return " ".join(f"{c:+.10g} {letter}_{{t-{lag}}}" for lag, c in terms if c)

    return f"{side('X', ar)} = {side('Z', ma)}".replace("t-0", "t")
