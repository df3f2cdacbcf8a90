"""BATS and TBATS against their state-space form, written out as dense matrices."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.stats import norm

from refts import numeric
from refts.numeric.kernel import Array
from refts.numeric.tbats.result import TbatsFit
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import series, with_gaps

check = Checks()
VALUES = {"alpha": 0.4, "beta": 0.05, "phi": 0.9, "ar1": 0.3, "ma1": 0.2, "lambda": 0.5}
HORIZON = 14

# The transition F, the loading w and the gain g of one component.
Block = tuple[Any, Any, Any]


def _index(period: int, gamma: float) -> Block:
    """The states are s_{t+1−m}, …, s_t."""
    identity = np.eye(period)
    return np.roll(identity, 1, axis=1), identity[0], gamma * identity[-1]


def _harmonic(cycles: float, gamma1: float, gamma2: float) -> Block:
    cos, sin = np.cos(2 * np.pi * cycles), np.sin(2 * np.pi * cycles)
    return [[cos, sin], [-sin, cos]], [1, 0], [gamma1, gamma2]


def _matrices(seasons: list[Block]) -> tuple[Array, Array, Array]:
    """Return F, w and g in y_t = w'x_{t−1} + ε_t and x_t = F x_{t−1} + g ε_t."""
    alpha, beta, phi, ar, ma, _ = VALUES.values()
    trend = [[1, phi], [0, phi]], [1, phi], [alpha, beta]
    transitions, loadings, gains = zip(trend, *seasons, strict=True)
    # The last two states are d_t and ε_t. The expected d_t acts on the others as an error does.
    transition, gain = block_diag(*transitions, np.zeros((2, 2))), np.concatenate([*gains, [1, 1]])
    transition[:-1, -2:] = np.outer(gain[:-1], [ar, ma])
    return transition, np.concatenate([*loadings, [ar, ma]]), gain


def _against_matrices(fit: Callable[[Array, Array], TbatsFit], seasons: list[Block]) -> Cases:
    transition, loading, gain = _matrices(seasons)
    seed = np.append([20, 0.1], np.sin(np.arange(len(gain) - 4)) / 2)
    for name, x in [("complete", series("AirPassengers")), ("gaps", with_gaps(series("nottem")))]:
        state, errors = np.append(seed, [0, 0]), 2 * (np.sqrt(x) - 1)
        for t in range(len(x)):
            errors[t] -= loading @ state
            state = transition @ state + gain * np.nan_to_num(errors[t])
        rows = np.array([loading @ np.linalg.matrix_power(transition, j) for j in range(HORIZON)])
        sigma, seen = np.sqrt(np.nanmean(errors**2)), ~np.isnan(x)
        se = sigma * np.sqrt(np.cumsum(np.append(1, rows[:-1] @ gain) ** 2))
        ours = fit(x, seed)
        yield Case(f"{name}, residuals", ours.residuals, errors)
        loglik = np.sum(norm.logpdf(errors[seen], scale=sigma) - np.log(x[seen]) / 2)
        yield Case(f"{name}, loglik", ours.loglik, loglik)
        for end, z in [("mean", 0), ("upper", norm.ppf(0.975))]:
            expected = (1 + (rows @ state + z * se) / 2) ** 2
            yield Case(f"{name}, {end}", getattr(ours.forecast(HORIZON), end), expected)


@check("fit_bats", Witness.DEFINITION)
def bats_as_matrices() -> Cases:
    fixed = VALUES | {"gamma_1": 0.1, "gamma_2": 0.2}
    return _against_matrices(
        lambda x, seed: numeric.fit_bats(x, [4, 12], fixed=fixed, initial=seed),
        [_index(4, 0.1), _index(12, 0.2)],
    )


@check("fit_tbats", Witness.DEFINITION)
def tbats_as_matrices() -> Cases:
    fixed = VALUES | {"gamma1_1": 0.02, "gamma2_1": 0.01, "gamma1_2": 0.01, "gamma2_2": -0.005}
    return _against_matrices(
        lambda x, seed: numeric.fit_tbats(
            x, [12, 5.5], harmonics=[2, 1], fixed=fixed, initial=seed
        ),
        [
            _harmonic(1 / 12, 0.02, 0.01),
            _harmonic(2 / 12, 0.02, 0.01),
            _harmonic(1 / 5.5, 0.01, -0.005),
        ],
    )
