"""A method with its start, its observations and its assumptions: what quantities come from."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Step, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.smoothing.atoms import ERROR, SMOOTHED, X, at, plain_time, with_value
from refts.symbolic.smoothing.brown import MAX_DEGREE, Brown
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.paths import Path
from refts.symbolic.smoothing.starts import Start, from_start
from refts.symbolic.symbols import TIMES, t


@dataclass(frozen=True)
class Smoother:
    """With no start, the smoothing has been running since the infinite past."""

    method: Method
    start: Start | None
    path: Path | None
    data: tuple[Expr, ...]
    variance: Expr
    assumptions: Assumptions

    @property
    def now(self) -> Expr:
        """The time of a quantity that is asked without one."""
        return sympy.Integer(len(self.data)) if self.data else t

    def decide(self, condition: sympy.Basic) -> bool | None:
        """Decide a condition, knowing that a time comes after the start."""
        if self.start is None:
            return self.assumptions.decide(condition)
        later = (now > self.start.origin for now in TIMES & sympy.S(condition).free_symbols)
        return Assumptions(sympy.And(self.assumptions.condition, *later)).decide(condition)

    def unsettled(self, condition: sympy.Basic) -> sympy.Basic:
        """Return the parts of a condition that the assumptions do not give."""
        parts = sympy.And.make_args(condition)
        return sympy.And(*(part for part in parts if self.decide(part) is not True))

    def worked_out(self, expression: Expr) -> Expr:
        """Replace each state at a known time by its value."""
        return from_start(expression, self.path) if self.path else expression

    def is_worked_out(self, when: Expr) -> bool:
        return self.start is not None and bool(when.is_Integer)

    def moment(self, when: Expr | None) -> Expr:
        """Check a time, which is the present by default."""
        if when is None:
            return self.now
        if when.has(Indexed) or (when.is_number and not when.is_Integer):
            raise InputError(
                Message("{time} is not a time. Write a whole number, or $t$.", time=to_tree(when))
            )
        return plain_time(when)

    def state(self, name: str, when: Expr | None = None) -> Indexed:
        """Return the level, the slope or the season."""
        states = self.method.states(self.moment(when))
        for state in states:
            if state.base.name == name:
                return state
        raise no_such_state(states)

    def coefficient(self, k: Expr, when: Expr | None = None) -> Indexed:
        states = self.method.states(self.moment(when))
        if not isinstance(self.method, Brown) or k not in range(len(states)):
            raise no_such_state(states)
        return states[k]

    def smoothed(self, k: Expr, when: Expr | None = None) -> Indexed:
        if not isinstance(self.method, Brown):
            raise no_such_state(self.method.states(self.moment(when)))
        if k not in range(1, MAX_DEGREE + 2):
            raise UndefinedError(
                Message(
                    "The order of a smoothing is a whole number from 1 to {limit}, as in "
                    "“smoothed(2, t)”.",
                    limit=MAX_DEGREE + 1,
                )
            )
        return SMOOTHED[k, self.moment(when)]

    def run_steps(self, when: Expr, *, smoothings: bool = False) -> Iterator[Step]:
        """Yield the calculation by hand, from the start up to a known time."""
        assert self.start is not None
        method = self.method
        if isinstance(method, Brown) and (smoothings or method.exact):
            shown = method.smoothings(t)
            rules = [chain(state, method.correction(state)) for state in shown]
        else:
            shown = [ERROR[t], *method.corrections]
            rules = [chain(ERROR[t], method.rule(ERROR[t], X))]
            rules += map(chain, method.corrections, method.corrections.values())
        yield Step(Message("Write the recursion."), tuple(rules))
        first = list(self.start.states or ())
        if smoothings and first:
            first = [at(state, self.start.origin) for state in shown]
        if first:
            yield Step(Message("Take the start values."), tuple(map(self.valued, first)))
        for now in range(self.start.origin + 1, when + 1):
            values = tuple(self.valued(at(atom, sympy.Integer(now))) for atom in shown)
            yield Step(Message("Take in the observation at time {time}.", time=now), values)

    def valued(self, expression: Expr) -> tree.Node:
        return with_value(expression, self.worked_out(expression))


def no_such_state(states: list[Indexed]) -> UndefinedError:
    return UndefinedError(
        Message(
            "This method has no such state. Ask for {states}.", states=tuple(map(to_tree, states))
        )
    )
