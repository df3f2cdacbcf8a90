"""Simple, double and higher smoothing: a polynomial fitted by discounted least squares."""

from collections.abc import Mapping
from functools import cached_property

import sympy
from sympy import Expr, ImmutableMatrix, Indexed

from refts.messages import Message
from refts.notation import tree
from refts.symbolic.derivation import Step, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.smoothing import least_squares
from refts.symbolic.smoothing.atoms import (
    ERROR,
    LAG,
    NOISE,
    SERIES,
    SMOOTHED,
    X,
    coefficient,
    named,
    replaced,
    time,
)
from refts.symbolic.smoothing.forms import tidied
from refts.symbolic.smoothing.method import Method
from refts.symbolic.symbols import B, Filtered, symbol, t

MAX_DEGREE = 6


class Brown(Method):
    """The forecast is c_0 + c_1 h + ... + c_d h^d, where X_{t-j} has the weight w^j in the fit.

    With `cut`, sums stop at X_1. With `exact`, those of the normal equations stop there too.
    """

    def __init__(self, degree: int, w: Expr, *, cut: bool = False, exact: bool = False) -> None:
        super().__init__({"w": w})
        self.degree, self.w, self.cut, self.exact = degree, w, cut or exact, exact

    def with_parameters(self, changes: Mapping[str, Expr]) -> "Brown":
        return Brown(self.degree, changes.get("w", self.w), cut=self.cut, exact=self.exact)

    def states(self, when: Expr) -> list[Indexed]:
        return [coefficient(k, when) for k in range(self.degree + 1)]

    def smoothings(self, when: Expr) -> list[Indexed]:
        return [SMOOTHED[k + 1, when] for k in range(self.degree + 1)]

    def count(self, when: Expr) -> Expr:
        """Return the number of observations that a sum over the past takes in."""
        return when if self.cut else sympy.oo

    def fit(self, when: Expr) -> least_squares.Solution:
        if self.exact and when.is_Integer and when <= self.degree:
            raise UndefinedError(
                Message(
                    "The exact fit needs {count} observations. Ask about a later time.",
                    count=self.degree + 1,
                )
            )
        return least_squares.solve(self.degree, self.w, when if self.exact else sympy.oo)

    def weight(self, state: Indexed) -> Expr:
        """Return the weight of the observation j steps back, in a smoothing or a coefficient."""
        if state.base == SMOOTHED:
            polynomial = least_squares.smoothing_polynomial(int(state.indices[0]), self.w)
        else:
            row = self.fit(time(state)).weights.row(self.states(time(state)).index(state))
            polynomial = tidied(sum(entry * LAG**i for i, entry in enumerate(row)))
        return polynomial * self.w**LAG

    def in_smoothings(self, atom: Indexed) -> Expr:
        """Write a coefficient in terms of S_1, ..., S_{d+1}."""
        when = time(atom)
        if atom not in self.states(when):
            return atom
        row = self.fit(when).mixture.row(self.states(when).index(atom))
        if self.exact or row[0].is_number:
            return row.dot(self.smoothings(when))
        ratios = (row / row[0]).applyfunc(sympy.cancel)
        scale, row = (row[0], ratios) if not ratios.free_symbols else (1, row)
        return scale * row.dot(self.smoothings(when))

    @cached_property
    def _unmixture(self) -> ImmutableMatrix:
        return least_squares.quotient(ImmutableMatrix.eye(self.degree + 1), self.fit(t).mixture)

    def in_states(self, atom: Indexed) -> Expr:
        when = time(atom)
        if self.exact:
            return self.in_smoothings(atom)
        if atom not in self.smoothings(when):
            return atom
        return self._unmixture.row(atom.indices[0] - 1).dot(self.states(when))

    @cached_property
    def corrections(self) -> Mapping[Indexed, Expr]:
        """Were the new value on the old polynomial, the fit would only move along it. By linearity
        the error adds to each coefficient with the weight that X_t has in it.
        """
        if self.exact:
            raise UndefinedError(
                Message(
                    "The exact fit has no constant gains. Remove “start = exact” to get their "
                    "limit."
                )
            )
        h = sympy.Dummy()
        moved = sympy.Poly(self.forecast(h + 1, t - 1), h)
        return {
            state: moved.nth(k) + self.fit(t).weights[k, 0] * ERROR[t]
            for k, state in enumerate(self.states(t))
        }

    def correction(self, state: Indexed) -> Expr:
        if state.base != SMOOTHED:
            return super().correction(state)
        k, when = state.indices
        below = SMOOTHED[k - 1, when] if k > 1 else X[when]
        return (1 - self.w) * below + self.w * SMOOTHED[k, when - 1]

    def forecast(self, h: Expr, when: Expr) -> Expr:
        return sympy.Add(*(state * h**k for k, state in enumerate(self.states(when))))

    def trend(self, when: Expr) -> Expr:
        """Return the mean of X: a + b t + c_2 t² + ..."""
        letters = ["a", "b", *(f"c_{k}" for k in range(2, self.degree + 1))]
        return sympy.Add(*(symbol(letters[k]) * when**k for k in range(self.degree + 1)))

    def observation(self, when: Expr) -> Expr:
        return self.trend(when) + NOISE[when]

    def solution(self, atom: Indexed, origin: Expr) -> Expr:
        now = X[origin + time(atom)]
        if atom.base == SMOOTHED:
            return Filtered(((1 - self.w) / (1 - self.w * B)) ** atom.indices[0], now)
        if atom.base == X:
            return now
        simpler = self.rule(atom, X) if atom.base in SERIES else self.in_smoothings(atom)
        return replaced(simpler, lambda part: self.solution(part, origin))

    def as_sum(self, state: Indexed) -> Expr:
        when = time(state)
        return sympy.Sum(self.weight(state) * X[when - LAG], (LAG, 0, self.count(when) - 1))

    def formula(self, state: Indexed) -> Expr:
        summed = state.base == SMOOTHED or self.degree == 0
        return self.as_sum(state) if summed else self.in_smoothings(state)

    def state_steps(self, state: Indexed) -> tuple[Step, ...]:
        when = time(state)
        if state.base == SMOOTHED:
            return self._smoothing_steps(state)
        steps = list(self.fit_steps(when))
        if not self.exact:
            says = Message(
                "For the update, move the old fit on by one step, and add the new error with the "
                "weight of the newest observation."
            )
            error = chain(ERROR[when], self.rule(ERROR[when], X))
            steps.append(Step(says, (error, chain(state, self.correction(state)))))
        return (*steps, self._mixture_step(when)) if self.degree else tuple(steps)

    def _smoothing_steps(self, state: Indexed) -> tuple[Step, ...]:
        steps = [
            Step(
                Message(
                    "Each smoothing is a weighted mean of its last value and of the one below."
                ),
                (chain(state, self.correction(state)),),
            ),
            Step(
                Message("Substitute the recursion into itself, back into the past."),
                (chain(state, self.as_sum(state)),),
            ),
        ]
        if self.in_states(state) != state:
            says = Message("Invert the relations that give the coefficients of the fit.")
            steps.append(Step(says, (chain(state, self.in_states(state)),)))
        return tuple(steps)

    def fit_steps(self, when: Expr) -> tuple[Step, ...]:
        fitted = (-state * (-LAG) ** k for k, state in enumerate(self.states(when)))
        residual = tree.Add(tuple(map(to_tree, (X[when - LAG], *fitted))))
        last = when - 1 if self.exact else sympy.oo

        def summed(weight: Expr, *factors: tree.Node) -> tree.Node:
            body = tree.Multiply((to_tree(weight), *factors)) if factors else to_tree(weight)
            return tree.Iterated("sum", body, tree.Name("j"), to_tree(0), to_tree(last))

        weights = [LAG**k * self.w**LAG for k in range(2 * self.degree + 1)]
        return (
            Step(
                Message("Write the discounted sum of squares that the fit minimises."),
                (summed(weights[0], tree.Power(residual, to_tree(2))),),
            ),
            Step(
                Message("Set its derivative in each coefficient to zero."),
                tuple(chain(summed(weight, residual), 0) for weight in weights[: self.degree + 1]),
            ),
            Step(
                Message("Sum the geometric series and its derivatives."),
                tuple(map(chain, map(summed, weights), self.fit(when).sums)),
            ),
            Step(
                Message("Solve these normal equations."),
                tuple(chain(state, self.as_sum(state)) for state in self.states(when)),
            ),
        )

    def _mixture_step(self, when: Expr) -> Step:
        return Step(
            Message("Compare these weights with those of the repeated smoothings."),
            (
                *(chain(state, self.as_sum(state)) for state in self.smoothings(when)),
                *(chain(state, self.in_smoothings(state)) for state in self.states(when)),
            ),
        )

    def forecast_in_smoothings(self, h: Expr, when: Expr) -> Expr:
        powers = ImmutableMatrix([[h**k for k in range(self.degree + 1)]])
        return (powers * self.fit(when).mixture).dot(self.smoothings(when))

    def forecast_steps(self, h: Expr, when: Expr) -> tuple[Step, ...]:
        forms = (self.forecast(h, when), self.forecast_in_smoothings(h, when))
        says = Message("Extend the fitted polynomial to the horizon.")
        last = Step(says, (chain(named("forecast", h, when), *forms),))
        return (*self.fit_steps(when), self._mixture_step(when), last)
