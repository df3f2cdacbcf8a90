"""The state equations of Holt, Holt–Winters, the 15 methods and the 30 ETS models.

Each state is a weighted mean of what the new observation suggests and of what was expected. That
component form is the only thing written here. The other forms follow from it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import sympy
from sympy import Expr, Indexed, IndexedBase

from refts.symbolic.lag.forms import tidy
from refts.symbolic.smoothing.atoms import ERROR, LEVEL, SEASON, SLOPE, X
from refts.symbolic.symbols import symbol, t

alpha, beta, gamma, phi, m = map(symbol, ("alpha", "beta", "gamma", "phi", "m"))


@dataclass(frozen=True)
class Shape:
    """A trend (N, A, Ad, M or Md), a season (N, A or M), and for an ETS model an error (A or M).

    With `new_level` the season is measured from the new level, as Winters and R's HoltWinters do.
    """

    trend: str
    season: str
    error: str | None = None
    new_level: bool = False

    @property
    def letters(self) -> tuple[str, ...]:
        trend = () if self.trend == "N" else ("beta", "phi") if "d" in self.trend else ("beta",)
        return ("alpha", *trend, *(() if self.season == "N" else ("gamma", "m")))

    @property
    def linear(self) -> bool:
        return "M" not in self.trend + self.season

    @cached_property
    def bases(self) -> tuple[IndexedBase, IndexedBase, IndexedBase]:
        """The level, the slope and the season. What multiplies is positive."""
        multiplies = (not self.linear, "M" in self.trend, self.season == "M")
        level, slope, season = (
            IndexedBase(base.name, positive=True) if positive else base
            for base, positive in zip((LEVEL, SLOPE, SEASON), multiplies, strict=True)
        )
        return level, slope, season

    def grown(self, slope: Expr, steps: Expr) -> Expr:
        """Return what a slope amounts to over so many steps."""
        return slope**steps if "M" in self.trend else slope * steps

    def carried(self, when: Expr, steps: Expr) -> Expr:
        """Return the level carried forward by so many slopes."""
        level, slope, _ = self.bases
        if self.trend == "N":
            return level[when]
        return _with(self.trend, level[when], self.grown(slope[when], steps))

    def seasoned(self, trend: Expr, when: Expr) -> Expr:
        return _with(self.season, trend, self.bases[2][when])


def _with(kind: str, value: Expr, part: Expr) -> Expr:
    return value if kind == "N" else value * part if "M" in kind else value + part


def _without(kind: str, value: Expr, part: Expr) -> Expr:
    return value if kind == "N" else value / part if "M" in kind else value - part


@cache
def component_form(shape: Shape) -> Mapping[Indexed, Expr]:
    """Return the smoothing equations. In an ETS model the slope's weight is β* = β/α."""
    level, slope, season = shape.bases
    damping = phi if "d" in shape.trend else sympy.S.One
    trend = shape.carried(t - 1, damping)

    def mean(weight: Expr, new: Expr, old: Expr) -> Expr:
        return sympy.Mul(weight, new) + sympy.Mul(1 - weight, old)

    equations = {level[t]: mean(alpha, _without(shape.season, X[t], season[t - m]), trend)}
    if shape.trend != "N":
        change = _without(shape.trend, level[t], level[t - 1])
        weight = beta / alpha if shape.error else beta
        equations[slope[t]] = mean(weight, change, shape.grown(slope[t - 1], damping))
    if shape.season != "N":
        seen = _without(shape.season, X[t], level[t] if shape.new_level else trend)
        equations[season[t]] = mean(gamma, seen, season[t - m])
    return equations


@cache
def error_form(shape: Shape) -> Mapping[Indexed, Expr]:
    """Put X_t = forecast + e_t in the smoothing equations, and part each into old and new."""
    trend = shape.carried(t - 1, phi if "d" in shape.trend else sympy.S.One)
    known = {X[t]: shape.seasoned(trend, t - m) + ERROR[t]}
    for state, smoothed in component_form(shape).items():
        whole = smoothed.xreplace(known)
        old = sympy.cancel(whole.xreplace({ERROR[t]: 0}))
        known[state] = old + tidy(sympy.cancel(whole - old))
    del known[X[t]]
    return known
