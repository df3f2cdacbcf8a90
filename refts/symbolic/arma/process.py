"""The process that an equation defines, under assumptions on its parameters."""

from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean

from refts.messages import Message
from refts.notation.tree import Call, Name, Node
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.trends import filtered
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Step, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.lag.circle import none_on_circle
from refts.symbolic.lag.covariances import autocovariances
from refts.symbolic.lag.forms import tidy, written
from refts.symbolic.lag.polynomials import (
    by_seasons,
    degree,
    elements,
    factors,
    from_elements,
    mirrored,
    normalised,
    weights,
)
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.lag.sides import Sides, split
from refts.symbolic.symbols import B, Filtered, series, t, z

# Above this degree only seasonal factors are shown: 1 - z^12 alone has six others.
_HIGHEST_FACTORED = 4
_OTHER_NOISES = ("eta", "epsilon", "W")


@dataclass(frozen=True)
class Process:
    """The solution of an equation, with its observations, oldest first.

    One that `has_start` runs forwards from it, even if it explodes. It serves for forecasts only.
    """

    written: Equation
    assumptions: Assumptions
    data: tuple[Expr, ...] = ()
    has_start: bool = False

    @property
    def equation(self) -> Equation:
        """The minimal equation, which is the one that describes the process."""
        return self.written.minimal

    @cached_property
    def ar_sides(self) -> Sides:
        sides = split(self.equation.ar, self.assumptions.decide)
        if self.has_start:
            return replace(sides, inside=sides.on.one, outside=sides.outside * sides.inside)
        return sides

    @cached_property
    def ma_sides(self) -> Sides:
        return split(self.equation.ma, self.assumptions.decide)

    def at_horizon(self, horizon: Expr) -> "Process":
        """Return the process for a quantity that starts at 1, whatever is assumed of its lag."""
        if horizon.is_number or self.assumptions.decide(horizon >= 1):
            return self
        return replace(self, assumptions=Assumptions(self.assumptions.condition & (horizon >= 1)))

    def decide(self, condition: Boolean) -> bool | None:
        """Decide a condition, in the case that `ar_sides` has taken."""
        if self.ar_sides.valid_if == sympy.true:
            return self.assumptions.decide(condition)
        case = Assumptions(self.assumptions.condition & self.ar_sides.valid_if)
        return case.decide(condition)

    @cached_property
    def stationary_if(self) -> Boolean:
        """A condition under which no AR root is on the circle, unless the assumptions show it."""
        if self.ar_sides.valid_if == sympy.true:
            return sympy.true
        exact = none_on_circle(self.equation.ar)
        return self.ar_sides.valid_if if exact is None else self.unsettled(exact)

    def unsettled(self, *conditions: Boolean) -> Boolean:
        """Return the part of some conditions that does not follow from the assumptions."""
        return unsettled(sympy.And(*conditions), self.assumptions)

    @cached_property
    def causal_form(self) -> Equation:
        """The equation with the same autocovariances and no AR root inside the circle.

        On the circle |1 - λz| = |λ| |1 - z/λ|, so that inverting a root only scales the noise.
        """
        equation, sides = self.equation, self.ar_sides
        if degree(sides.inside) == 0:
            return equation
        inverted, scale = _inverted(sides.inside)
        return replace(
            equation,
            ar=sides.outside * sides.on * inverted,
            constant=_tidy_number(filtered(equation.constant, inverted, sides.inside)),
            variance=_tidy_number(equation.variance / scale),
            noise=self._other_noise,
        )

    @cached_property
    def canonical(self) -> Equation:
        """The minimal equation with no root inside the circle. Its noise is the innovation."""
        equation, sides = self.causal_form, self.ma_sides
        first = weights(equation.ma)[0]
        if degree(sides.inside) == 0 and first == 1 and equation.delay == 0:
            return equation.minimal
        inverted, scale = _inverted(sides.inside)
        return replace(
            equation,
            ma=sides.outside * sides.on * inverted,
            variance=_tidy_number(equation.variance * scale * first**2),
            delay=0,
            noise=self._other_noise,
        ).minimal

    @property
    def canonical_if(self) -> Boolean:
        """The condition under which `canonical` is right."""
        return self.ar_sides.valid_if & self.ma_sides.valid_if

    @property
    def _other_noise(self) -> str:
        used = (self.written.series, self.written.noise)
        return next(letter for letter in _OTHER_NOISES if letter not in used)

    def require_stationary(self) -> None:
        """Refuse a process whose AR polynomial has a root on the unit circle."""
        if degree(self.ar_sides.on) > 0:
            stationary = Filtered(_by_seasons(self.ar_sides.on, B), series(self.written.series)[t])
            raise UndefinedError(
                Message(
                    "The AR polynomial has the factor {factor}, whose roots are on the unit "
                    "circle. No solution is stationary, so this quantity does not exist. Ask about "
                    "the filtered series instead, as in {example}.",
                    factor=_by_seasons(self.ar_sides.on, z),
                    example=Call(Name("Var"), (to_tree(stationary),)),
                )
            )

    @cached_property
    def autocovariances(self) -> PowerSeries:
        """γ(0) + γ(1) z + ..., in units of `causal_form.variance`."""
        self.require_stationary()
        return autocovariances(self.causal_form.ar, self.causal_form.ma)

    @cached_property
    def autocorrelations(self) -> PowerSeries:
        """1 + ρ(1) z + ρ(2) z² + ..."""
        gamma = self.autocovariances
        scaled = [a / gamma.element(0) for a in elements(gamma.numerator)]
        return PowerSeries(from_elements(scaled, gamma.numerator), gamma.denominator)

    @cached_property
    def opening(self) -> tuple[Step, ...]:
        """The steps with which derivations start: the polynomials, less their common factor."""
        steps = [polynomials_step(self.written)]
        if degree(self.written.common) > 0:
            steps.append(
                Step(
                    Message("Cancel the factor that the two polynomials share."),
                    (written(self.written.common, z), self.equation.tree),
                )
            )
        return tuple(steps)


def unsettled(condition: Boolean, assumptions: Assumptions) -> Boolean:
    """Return what the assumptions leave open of a condition: true or false if they settle it."""
    parts = {part: assumptions.decide(part) for part in sympy.And.make_args(condition)}
    return sympy.And(*(part if holds is None else holds for part, holds in parts.items()))


def polynomials_step(equation: Equation) -> Step:
    """Name the two polynomials of an equation."""
    phi, theta = sympy.Function("phi")(B), sympy.Function("theta")(B)
    shock = theta * series(equation.noise)[t - equation.delay]
    return Step(
        Message("Write the equation with the lag operator, and read off its polynomials."),
        (
            chain(phi * series(equation.series)[t], equation.constant + shock),
            named_polynomial("phi", equation.ar),
            named_polynomial("theta", equation.ma),
        ),
    )


def named_polynomial(letter: str, p: Poly) -> Node:
    """Return φ(z) = ..., with its factors if it has several."""
    name, expanded = sympy.Function(letter)(z), written(p, z)
    found = factors(p) if degree(p) <= _HIGHEST_FACTORED else [(f, 1) for f in by_seasons(p)]
    if sum(times for _, times in found) < 2:
        return chain(name, expanded)
    parts = (written(normalised(factor), z) ** times for factor, times in found)
    return chain(name, expanded, sympy.Mul(weights(p)[0], *parts))


def _by_seasons(p: Poly, variable: Expr) -> Expr:
    return sympy.Mul(*(written(part, variable) for part in by_seasons(p)))


def _inverted(inside: Poly) -> tuple[Poly, Expr]:
    """Return the polynomial with the reciprocal roots, and the ratio of the squared gains."""
    return normalised(mirrored(inside)), weights(inside)[-1] ** 2


def _tidy_number(value: Expr) -> Expr:
    has_surd = any(not power.exp.is_Integer for power in value.atoms(sympy.Pow))
    return sympy.factor_terms(sympy.radsimp(value.expand()).expand()) if has_surd else tidy(value)
