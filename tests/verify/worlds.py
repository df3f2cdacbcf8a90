"""The models of the bundled claims in floating point, from their definitions and without refts."""

import re
from functools import cache

import numpy as np
from scipy.linalg import toeplitz
from scipy.signal import lfilter

PAST, FUTURE, PERIOD = 700, 60, 4
_ARMA = {
    r"X_t = Z_t + \theta Z_{t-1}": lambda v: (0, v["theta"]),
    r"X_t = Z_t - \theta Z_{t-1}": lambda v: (0, -v["theta"]),
    r"X_t = \phi_1 X_{t-1} + Z_t": lambda v: (v["phi_1"], 0),
    r"X_t = \phi X_{t-1} + Z_t": lambda v: (v["phi"], 0),
    r"X_t = \phi X_{t-1} + Z_t + \theta Z_{t-1}": lambda v: (v["phi"], v["theta"]),
}
_DEGREES = {"simple smoothing": 0, "double smoothing": 1, "smoothing of degree 2": 2}
_NAMED = {
    "Holt": "A,N",
    "damped Holt": "Ad,N",
    "Holt-Winters additive": "A,A",
    "Holt-Winters multiplicative": "A,M",
}


class UnknownError(Exception):
    """This is outside what the numerical evaluation covers."""


def world(model, values, dice):
    """Return the series and the quantities of a model, as functions by name."""
    if model is None:
        return {}
    plain = model.replace("varphi", "phi").replace(r"\varepsilon", "Z")
    name, _, start = model.partition(", start = ")
    if plain in _ARMA:
        return _arma(*_ARMA[plain](values), values["sigma"], dice)
    if name in _DEGREES and start in ("", "zero", "exact"):
        return _least_squares(_DEGREES[name], start, values["w"], values["sigma"], dice)
    if model in _NAMED or re.fullmatch(r"(ETS\(A,|smoothing\()\w+,\w\)", model):
        return _components(model, values, dice)
    raise UnknownError


def _dated(path, first=-PAST):
    def at(time):
        if not first <= time < first + len(path):
            raise UnknownError
        return path[time - first]

    return at


def _arma(phi, theta, sigma, dice):
    noise = sigma * dice.standard_normal(PAST + FUTURE)
    impulse = np.eye(1, PAST)[0]
    psi, pi = lfilter([1, theta], [1, -phi], impulse), lfilter([1, -phi], [1, theta], impulse)

    def acvf(h):
        return sigma**2 * psi[abs(h) :] @ psi[: PAST - abs(h)]

    def pacf(h):
        if h < 1:
            raise UnknownError
        gammas = [acvf(k) for k in range(h + 1)]
        return np.linalg.solve(toeplitz(gammas[:-1]), gammas[1:])[-1]

    def forecast(h, t):
        if h < 1:
            raise UnknownError
        return psi[h : h + 300] @ noise[PAST + t :: -1][:300]

    def acf(h):
        return acvf(h) / acvf(0)

    return {
        "X": _dated(lfilter([1, theta], [1, -phi], noise)),
        **dict.fromkeys(("Z", "epsilon"), _dated(noise)),
        **dict.fromkeys(("acvf", "gamma"), acvf),
        **dict.fromkeys(("acf", "rho"), acf),
        "psi": lambda k: psi[k] if k >= 0 else 0,
        "pi": lambda k: pi[k] if k >= 0 else 0,
        "pacf": pacf,
        "forecast": forecast,
        "forecast_variance": lambda h: sigma**2 * np.sum(psi[:h] ** 2),
    }


def _least_squares(degree, start, w, sigma, dice):
    """Fit a polynomial to the past, where the observation j steps back has the weight w^j."""
    x = dice.standard_normal(PAST + FUTURE)
    if start:
        x[: PAST + 1] = 0
    smoothings = [x]
    for _ in range(3):
        smoothings.append(lfilter([1 - w], [1, -w], smoothings[-1]))

    @cache
    def fit(length):
        if length <= degree:
            raise UnknownError
        back = np.arange(length)
        roots = np.sqrt(w**back)
        return (
            np.linalg.pinv(np.vander(-back, degree + 1, increasing=True) * roots[:, None]) * roots
        )

    def coefficients(t):
        length = t if start == "exact" else 300
        return fit(length) @ x[PAST + t :: -1][:length]

    def forecast(h, t):
        if h < 1:
            raise UnknownError
        return np.polyval(coefficients(t)[::-1], h)

    def factor(h):
        return 1 + np.sum((h ** np.arange(degree + 1) @ fit(300)) ** 2)

    return {
        "X": _dated(x),
        "smoothed": lambda k, t: _dated(smoothings[k])(t),
        "level": lambda t: coefficients(t)[0],
        "slope": lambda t: coefficients(t)[1],
        "forecast": forecast,
        "error": lambda h, t: x[PAST + t + h] - forecast(h, t),
        "variance_factor": factor,
        "forecast_variance": lambda h: sigma**2 * factor(h),
    }


def _components(model, values, dice):
    """Run the recursions of level, slope and season from arbitrary states."""
    trend, kind = _NAMED.get(model, model.rstrip(")").partition("(")[2]).split(",")[-2:]
    alpha, beta, gamma = (values[name] for name in ("alpha", "beta", "gamma"))
    phi = values["phi"] if trend.endswith("d") else 1
    beta /= alpha if model.startswith("ETS") else 1
    first = -3 * PERIOD
    x = dice.uniform(8, 12, FUTURE)
    level, slope = [10.0] * PERIOD, [0.0 if trend == "N" else 1.02] * PERIOD
    season = list(dice.uniform(0.8, 1.2, PERIOD) * (kind != "N"))

    def carried(base, change, steps):
        return base * change**steps if trend[0] == "M" else base + change * steps

    def without(value, part):
        return value / part if kind == "M" else value - part

    for y in x[PERIOD:]:
        expected, old = carried(level[-1], slope[-1], phi), season[-PERIOD]
        new = alpha * without(y, old) + (1 - alpha) * expected
        if trend[0] == "M":
            slope.append(beta * new / level[-1] + (1 - beta) * abs(slope[-1]) ** phi)
        else:
            slope.append((beta * (new - level[-1]) + (1 - beta) * phi * slope[-1]) * (trend != "N"))
        seen = without(y, new if "Winters" in model else expected)
        season.append((gamma * seen + (1 - gamma) * old) * (kind != "N"))
        level.append(new)
    found = {"X": x, "level": level, "slope": slope, "season": season}
    found = {name: _dated(path[PERIOD:], first) for name, path in found.items()}

    def forecast(h, t):
        if h < 1:
            raise UnknownError
        line = carried(found["level"](t), found["slope"](t), sum(phi**j for j in range(1, h + 1)))
        part = found["season"](t - PERIOD + (h - 1) % PERIOD + 1)
        return line * part if kind == "M" else line + part

    def error(t):
        return found["X"](t) - forecast(1, t - 1)

    return found | {"forecast": forecast, "e": error, "epsilon": error}
