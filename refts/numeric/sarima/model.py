"""The model φ(B) Φ(B^s) (1 − B)^d (1 − B^s)^D X_t = θ(B) Θ(B^s) Z_t, and its polynomials.

Its coefficients are kept in one array, factor after factor: ar, ma, sar, sma.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array, kernel
from refts.numeric.theory.partials import is_causal

FACTORS = ("ar", "ma", "sar", "sma")
# The work of a fit grows as the square of the number of coefficients, and of the longest lag.
MAX_ORDER = 100
MAX_DIFFERENCES = 5
MAX_LAG = 5000


@kernel
def multiply(short: Array, seasonal: Array, period: int, sign: int) -> Array:
    """Return c such that 1 ± Σ c_j z^j = (1 ± Σ a_j z^j)(1 ± Σ A_k z^(ks)), ± being `sign`."""
    product = np.zeros(len(short) + period * len(seasonal), short.dtype)
    for j in range(len(short)):
        product[j] = short[j]
    for k in range(len(seasonal)):
        lag = (k + 1) * period
        product[lag - 1] += seasonal[k]
        for j in range(len(short)):
            product[lag + j] += sign * seasonal[k] * short[j]
    return product


@kernel
def expand(coefficients: Array, ends: Array, period: int) -> tuple[Array, Array]:
    """Return φ and θ of the ARMA that the seasonal and ordinary factors multiply out to."""
    ar, ma = coefficients[: ends[1]], coefficients[ends[1] : ends[2]]
    sar, sma = coefficients[ends[2] : ends[3]], coefficients[ends[3] :]
    # A plain integer would have Numba compile `multiply` once for each sign.
    plus = ends[0] + 1
    return multiply(ar, sar, period, -plus), multiply(ma, sma, period, plus)


@dataclass(frozen=True)
class Orders:
    """SARIMA(p, d, q)(P, D, Q) of period s."""

    p: int = 0
    d: int = 0
    q: int = 0
    P: int = 0
    D: int = 0
    Q: int = 0
    s: int = 1

    def __str__(self) -> str:
        short = f"ARIMA({self.p},{self.d},{self.q})"
        seasonal = f"({self.P},{self.D},{self.Q})[{self.s}]"
        return f"S{short}{seasonal}" if self.P or self.D or self.Q else short

    @property
    def lost(self) -> int:
        """The number of observations that differencing uses up."""
        return self.d + self.s * self.D

    @cached_property
    def names(self) -> list[str]:
        """ar1, …, ma1, …, sar1, …, sma1, …"""
        sizes = zip(FACTORS, (self.p, self.q, self.P, self.Q), strict=True)
        return [f"{factor}{j + 1}" for factor, size in sizes for j in range(size)]

    @cached_property
    def ends(self) -> Array:
        """Factor i holds the coefficients from ends[i] to ends[i + 1]."""
        return np.array([0, self.p, self.q, self.P, self.Q]).cumsum()

    @cached_property
    def factors(self) -> list[tuple[str, slice, int]]:
        """The name and place of each factor present, and its sign in 1 ± Σ c_j z^j."""
        ends = self.ends.tolist()
        return [
            (name, slice(ends[i], ends[i + 1]), 1 if i % 2 else -1)
            for i, name in enumerate(FACTORS)
            if ends[i] < ends[i + 1]
        ]

    @cached_property
    def delta(self) -> Array:
        """δ such that (1 − B)^d (1 − B^s)^D = 1 − Σ δ_j B^j."""
        delta = np.zeros(0)
        for lag in [1] * self.d + [self.s] * self.D:
            delta = multiply(delta, np.ones(1), lag, -1)
        return delta

    def polynomials(self, coefficients: Array) -> tuple[Array, Array]:
        """Return φ and θ of the differenced series, multiplied out."""
        return expand(coefficients, self.ends, self.s)

    def roots_within(self, coefficients: Array, radius: float) -> list[str]:
        """Name the factors that have a root of modulus `radius` or less, in B or in B^s."""
        powers = radius ** np.arange(1, len(coefficients) + 1)
        return [
            name
            for name, place, sign in self.factors
            if not is_causal(-sign * coefficients[place] * powers[: place.stop - place.start])
        ]

    def integrated(self, phi: Array) -> Array:
        """Return the AR coefficients of the series itself, with the differences multiplied in."""
        return multiply(phi, self.delta, 1, -1)

    def difference(self, columns: Array) -> Array:
        """Apply (1 − B)^d (1 − B^s)^D along the last axis."""
        for lag in [1] * self.d + [self.s] * self.D:
            columns = columns[..., lag:] - columns[..., :-lag]
        return columns


def read_orders(order: Sequence[int], seasonal: Sequence[int] | None) -> Orders:
    """Check (p, d, q) and (P, D, Q, s)."""
    values = _whole_numbers(order, "order", "pdq")
    if seasonal is not None:
        *sizes, period = _whole_numbers(seasonal, "seasonal", "PDQs")
        if any(sizes):
            values += [*sizes, checks.integer(period, "s", 2)]
    orders = Orders(*values)
    longest = max(orders.lost + orders.p + orders.s * orders.P, orders.q + orders.s * orders.Q)
    checks.integer(longest, "max(p + d + s(P + D), q + sQ)", 0, MAX_LAG)
    return orders


def _whole_numbers(values: Sequence[int], name: str, letters: str) -> list[int]:
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) != len(letters):
        raise InputError(
            Message(
                "{name} must be ({letters}), not {value}.",
                name=name,
                letters=tuple(letters),
                value=repr(values),
            )
        )
    limits = {"d": MAX_DIFFERENCES, "D": MAX_DIFFERENCES, "s": MAX_LAG}
    return [
        checks.integer(value, letter, 0, limits.get(letter, MAX_ORDER))
        for value, letter in zip(values, letters, strict=True)
    ]
