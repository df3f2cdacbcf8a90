"""What all smoothing methods share: states, which the one-step forecast error corrects."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property

import sympy
from sympy import Expr, Indexed, IndexedBase

from refts.symbolic.derivation import Step
from refts.symbolic.smoothing.atoms import (
    ERROR,
    NOISE,
    SERIES,
    X,
    at,
    is_season,
    replaced,
    time,
)
from refts.symbolic.symbols import B, t


class Method(ABC):
    """A method, with a value or a symbol for each of its parameters."""

    # Whether the states are linear in the observations.
    linear = True
    # Whether the coefficients are those of the exact fit on X_1, ..., X_t, and not their limit.
    exact = False

    def __init__(self, parameters: Mapping[str, Expr]) -> None:
        self.parameters = dict(parameters)
        self.period = self.parameters.get("m", sympy.S.One)

    @abstractmethod
    def with_parameters(self, changes: Mapping[str, Expr]) -> "Method":
        """Return the same method with other values for some parameters."""

    @property
    @abstractmethod
    def corrections(self) -> Mapping[Indexed, Expr]:
        """Each state at time t, level first, in terms of earlier states and the error e_t."""

    @abstractmethod
    def forecast(self, h: Expr, when: Expr) -> Expr:
        """Return the forecast of X at when + h, in terms of the states known at `when`."""

    @abstractmethod
    def observation(self, when: Expr) -> Expr:
        """Return X in terms of the white noise of the model."""

    @abstractmethod
    def solution(self, atom: Indexed, origin: Expr) -> Expr:
        """Return a series or a state as a filter of one series, with times counted from `origin`.

        Every path of a linear method is of this form.
        """

    @abstractmethod
    def formula(self, state: Indexed) -> Expr:
        """Return the formula by which a course gives a state."""

    @abstractmethod
    def state_steps(self, state: Indexed) -> tuple[Step, ...]:
        """Return the steps that lead to that formula."""

    @abstractmethod
    def forecast_steps(self, h: Expr, when: Expr) -> tuple[Step, ...]:
        """Return the steps that lead to the forecast function."""

    def states(self, when: Expr) -> list[Indexed]:
        return [at(state, when) for state in self.corrections]

    def in_states(self, atom: Indexed) -> Expr:
        """Write a quantity that the states determine in terms of them."""
        return atom

    def correction(self, state: Indexed) -> Expr:
        return self.corrections[at(state, t)].xreplace({t: time(state)})

    def rule(self, atom: Indexed, driver: IndexedBase) -> Expr:
        """Write a state or a series one step nearer to the driver: X, e or ε."""
        when = time(atom)
        if atom.base not in SERIES:
            same = self.in_states(atom)
            return self.correction(atom) if same == atom else same
        if atom.base == NOISE:
            observed = self.observation(when)
            return (X[when] - observed.xreplace({atom: 0})) / observed.diff(atom)
        if atom.base == X and driver == NOISE:
            return self.observation(when)
        expected = self.forecast(sympy.S.One, when - 1)
        return expected + ERROR[when] if atom.base == X else X[when] - expected

    def last_origin(self, atom: Indexed) -> Expr:
        """Return the latest time from whose states on the atom can be worked out."""
        if atom.base in SERIES:
            return time(atom) - 1
        keeps = is_season(atom) and self.period.is_Integer
        return time(atom) + (self.period - 1 if keeps else 0)

    @cached_property
    def responses(self) -> Mapping[Indexed, Expr]:
        """The F(B) such that each state of a linear method, and X_t, is F(B) e_t.

        A state depends only on itself and on those listed after it, so they are solved in turn.
        """
        found = {ERROR[t]: sympy.S.One}

        def shifted(expression: Expr) -> Expr:
            return replaced(expression, lambda atom: found[at(atom, t)] * B ** (t - time(atom)))

        for state, corrected in reversed(list(self.corrections.items())):
            found[state] = own = sympy.Dummy()
            right = shifted(corrected)
            found[state] = right.xreplace({own: 0}) / (1 - right.diff(own))
        found[X[t]] = shifted(self.rule(X[t], ERROR))
        return found

    def gain(self, state: Indexed) -> Expr:
        """Return the weight of the new error in a state."""
        return self.corrections[at(state, t)].diff(ERROR[t])
