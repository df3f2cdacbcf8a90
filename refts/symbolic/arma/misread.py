"""An ARMA model as someone takes it who misreads its equation, or skips a check on its roots."""

from dataclasses import replace
from functools import cached_property, lru_cache

from sympy import Poly

from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.arma.process import Process
from refts.symbolic.lag.polynomials import (
    by_seasons,
    degree,
    difference,
    normalised,
    without_factor,
)
from refts.symbolic.lag.sides import Sides


class Uncancelled(Equation):
    """An equation whose common factor goes unseen."""

    @cached_property
    def common(self) -> Poly:
        return self.ar.one


class Unchecked(Process):
    """A process to which the causal and invertible formulas are applied, whatever its roots."""

    @cached_property
    def ar_sides(self) -> Sides:
        ar = self.equation.ar
        rest = without_differences(ar)
        return Sides(ar.one, ar.quo(rest), normalised(rest))

    @cached_property
    def ma_sides(self) -> Sides:
        ma = self.equation.ma
        return Sides(ma.one, ma.one, normalised(ma))


class Misread(ArmaModel):
    """A model whose quantities come from another process."""

    def __init__(self, model: ArmaModel, process: Process) -> None:
        vars(self).update(vars(model))
        self.equation, self._process, self._derived = process.written, process, {}

    @property
    def process(self) -> Process:
        return self._process


# The questions of one exercise share the work on each mistaken process.
_unchecked = lru_cache(maxsize=512)(Unchecked)


def misread(model: ArmaModel, **changes: object) -> ArmaModel:
    """Return the model with other parts to its equation, and the formulas of the causal case."""
    equation = replace(model.equation, **changes)  # type: ignore[arg-type]
    if degree(model.equation.common) == 0:
        # A factor that only the mistake brings would not be looked for.
        equation = _uncancelled(equation)
    return Misread(model, _unchecked(equation, model.assumptions, model.definition.data))


def uncancelled(model: ArmaModel) -> ArmaModel:
    """Return the model with its common factor left in."""
    return Misread(model, replace(model.process, written=_uncancelled(model.equation)))


def _uncancelled(e: Equation) -> Equation:
    return Uncancelled(e.ar, e.ma, e.constant, e.variance, e.delay, e.series, e.noise)


@lru_cache(maxsize=512)
def without_differences(p: Poly) -> Poly:
    """Return p(z) without its factors 1 - z^s."""
    if p.eval(1) != 0:
        return p
    for period in range(degree(p), 0, -1):
        p, _ = without_factor(p, difference(p, period))
    return p


@lru_cache(maxsize=512)
def seasonal_parts(p: Poly) -> tuple[Poly, ...]:
    """Return the factors in which a course writes p(z), apart from differences: Φ(z^s) and φ(z)."""
    return tuple(by_seasons(without_differences(p)))
