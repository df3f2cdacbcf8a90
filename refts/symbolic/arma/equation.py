"""An equation φ(B) X_t = c + B^d θ(B) Z_t, where Z is white noise."""

from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from sympy import Expr, Poly

from refts.notation.tree import Node, Relation
from refts.symbolic.arma.trends import filtered
from refts.symbolic.display import to_tree
from refts.symbolic.lag.forms import tidy
from refts.symbolic.lag.polynomials import common_factor, degree, difference, weights
from refts.symbolic.symbols import B, series, sigma, t


@dataclass(frozen=True)
class Equation:
    """φ(B) X_t = constant + B^delay θ(B) Z_t, where Z has mean 0 and the given variance.

    `ar` is φ(z) = 1 - φ_1 z - ..., and `ma` is θ(z) = θ_0 + θ_1 z + ..., where θ_0 is not 0. The
    delay is 0 unless the latest noise term is earlier, or later, than the latest term in X.
    The constant may be a polynomial in t, which is how a trend appears.
    """

    ar: Poly
    ma: Poly
    constant: Expr = sympy.S.Zero
    variance: Expr = sigma**2
    delay: int = 0
    series: str = "X"
    noise: str = "Z"

    @cached_property
    def common(self) -> Poly:
        """The factor that cancels from both sides.

        1 - z stays when there is a constant: (1 - B) X_t = c + (1 - B) Z_t has a trend.
        """
        shared = common_factor(self.ar, self.ma)
        while self.constant != 0 and shared.eval(1) == 0:
            shared = shared.quo(difference(shared))
        return shared

    @cached_property
    def minimal(self) -> "Equation":
        """The equation without its common factor."""
        if degree(self.common) == 0:
            return self
        constant = filtered(self.constant, self.common.one, self.common)
        return replace(
            self, ar=self.ar.quo(self.common), ma=self.ma.quo(self.common), constant=constant
        )

    @property
    def right_side(self) -> Expr:
        """c + φ_1 X_{t-1} + ... + θ_0 Z_t + ..., which the equation sets equal to X_t."""
        x, noise = series(self.series), series(self.noise)
        past = (tidy(-a) * x[t - k] for k, a in enumerate(weights(self.ar)) if k and a != 0)
        shocks = (
            tidy(b) * noise[t - k] for k, b in enumerate(weights(self.ma), self.delay) if b != 0
        )
        return sympy.Add(self.constant, *past, *shocks)

    @property
    def transfer(self) -> Expr:
        """B^delay θ(B) / φ(B), the filter that makes the series from the noise."""
        return B**self.delay * self.ma.as_expr(B) / self.ar.as_expr(B)

    @property
    def tree(self) -> Node:
        """The equation written out and solved for the present."""
        return Relation((to_tree(series(self.series)[t]), to_tree(self.right_side)), ("=",))
