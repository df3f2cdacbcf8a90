"""A method with a level, a slope and a season: its forecasts, and its state-space form."""

from collections.abc import Mapping
from functools import cached_property

import sympy
from sympy import Expr, Indexed

from refts.messages import Message
from refts.symbolic.derivation import Step
from refts.symbolic.display import chain
from refts.symbolic.lag.forms import gathered
from refts.symbolic.smoothing.atoms import (
    ERROR,
    LAG,
    NOISE,
    SLOPE,
    X,
    at,
    is_season,
    named,
    plain_time,
    replaced,
    time,
)
from refts.symbolic.smoothing.least_squares import total
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.shapes import Shape, component_form, error_form
from refts.symbolic.symbols import Filtered, symbol, t

# Up to this horizon φ + φ² + ... is written out.
_WRITTEN_POWERS = 12


class Components(Method):
    """A shape, with values or symbols for its parameters."""

    def __init__(self, shape: Shape, parameters: Mapping[str, Expr]) -> None:
        super().__init__({name: parameters.get(name, symbol(name)) for name in shape.letters})
        self.shape, self.linear = shape, shape.linear
        self.damping = self.parameters.get("phi", sympy.S.One)
        self._values = {symbol(name): value for name, value in self.parameters.items()}

    def with_parameters(self, changes: Mapping[str, Expr]) -> "Components":
        return Components(self.shape, {**self.parameters, **changes})

    @cached_property
    def corrections(self) -> Mapping[Indexed, Expr]:
        return {state: e.xreplace(self._values) for state, e in error_form(self.shape).items()}

    def slopes(self, h: Expr) -> Expr:
        """Return φ + φ² + ... + φ^h: how many of today's slopes h steps with no error add up."""
        if h.is_Integer and 0 <= h <= _WRITTEN_POWERS:
            return sympy.Add(*(self.damping**k for k in range(1, h + 1)))
        if self.damping == 1:
            return h
        return gathered(total(self.damping ** (LAG + 1), h))

    def last_season(self, h: Expr, when: Expr) -> Expr:
        """Return the latest time up to `when` that falls in the same season as when + h."""
        # A period is at least 2.
        cycles = 0 if h in (1, 2) else sympy.floor((h - 1) / self.period)
        return plain_time(when + h - self.period * (cycles + 1))

    def forecast(self, h: Expr, when: Expr) -> Expr:
        trend = self.shape.carried(when, self.slopes(h))
        return self.shape.seasoned(trend, self.last_season(h, when))

    def observation(self, when: Expr) -> Expr:
        expected = self.forecast(sympy.S.One, when - 1)
        return expected * (1 + NOISE[when]) if self.shape.error == "M" else expected + NOISE[when]

    def solution(self, atom: Indexed, origin: Expr) -> Expr:
        if atom.base in (X, NOISE):
            return replaced(self.rule(atom, ERROR), lambda part: self.solution(part, origin))
        driven = Filtered(self.responses[at(atom, t)], ERROR[origin + time(atom)])
        return driven if atom.base == ERROR else driven + self._undisturbed(atom)

    def _undisturbed(self, state: Indexed) -> Expr:
        """Return the state on the path that has no error, from unknown states at time 0."""
        when = time(state)
        if is_season(state):
            cycles = [term for term in when.expand().as_ordered_terms() if self._is_cycles(term)]
            offset, moving = (when - sum(cycles)).expand().as_coeff_Add()
            phase = offset % self.period if self.period.is_Integer else offset
            return sympy.Function("start_season", real=True)(moving + phase)
        level, slope = symbol("start_level"), symbol("start_slope")
        if state.base == SLOPE:
            return slope * self.damping**when
        return level + (slope * self.slopes(when) if self.shape.trend != "N" else 0)

    def _is_cycles(self, term: Expr) -> bool:
        return bool((term / self.period).is_integer)

    def _smoothed(self, state: Indexed) -> Expr:
        smoothed = component_form(self.shape)[at(state, t)]
        # β* = β/α has no value at α = 0, where an ETS model still has a meaning.
        known = not self.shape.error or self.parameters["alpha"] != 0
        return smoothed.xreplace({t: time(state), **(self._values if known else {})})

    def _error(self, when: Expr) -> Expr:
        return NOISE[when] * self.observation(when).diff(NOISE[when])

    def formula(self, state: Indexed) -> Expr:
        if self.shape.error is None:
            return self._smoothed(state)
        return self.correction(state).xreplace({ERROR[time(state)]: self._error(time(state))})

    def state_steps(self, state: Indexed) -> tuple[Step, ...]:
        when = time(state)
        steps = (
            Step(
                Message("Weigh what the new observation suggests against what was expected."),
                (chain(state, self._smoothed(state)),),
            ),
            Step(
                Message("Write the observation as its forecast plus an error, and substitute."),
                (chain(X[when], self.rule(X[when], ERROR)), chain(state, self.correction(state))),
            ),
        )
        if self.shape.error is None:
            return steps
        says = Message("Write the error in terms of the white noise, for the state-space form.")
        formulas = (chain(ERROR[when], self._error(when)), chain(state, self.formula(state)))
        return (*steps, Step(says, formulas))

    def forecast_steps(self, h: Expr, when: Expr) -> tuple[Step, ...]:
        calm = (chain(s, e.xreplace({ERROR[t]: 0})) for s, e in self.corrections.items())
        return (
            Step(Message("Set the future errors to zero in the state equations."), tuple(calm)),
            Step(
                Message("Repeat these equations up to the horizon, and join the components."),
                (chain(named("forecast", h, when), self.forecast(h, when)),),
            ),
        )
