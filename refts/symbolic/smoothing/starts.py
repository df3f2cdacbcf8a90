"""Start values: given one by one, or read from the first observations by a rule."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr, ImmutableMatrix, Indexed

from refts.messages import InputError, Message, sentences
from refts.symbolic.derivation import UndefinedError
from refts.symbolic.display import to_tree
from refts.symbolic.smoothing.atoms import (
    ERROR,
    SERIES,
    X,
    at,
    is_season,
    replaced,
    time,
    with_value,
)
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.paths import Path

RULES = ("first", "mean", "regression", "zero", "exact")


@dataclass(frozen=True)
class Start:
    """The states at the time `origin`. Without `states`, all is 0 up to then, X included."""

    origin: Expr
    states: Mapping[Indexed, Expr] | None
    says: Message

    def path(self, method: Method, data: Sequence[Expr] = ()) -> Path:
        """Return the path from this start. Observations beyond the data stay unknowns."""

        def given(atom: Indexed) -> Expr | None:
            when = time(atom)
            if atom.base == X and when.is_Integer and 1 <= when <= len(data):
                return data[when - 1]
            if when - self.origin > 0 or method.in_states(atom) != atom:
                return None
            if self.states is None:
                return sympy.S.Zero if atom.base not in SERIES or atom.base == X else None
            if atom in self.states:
                return self.states[atom]
            if atom.base in SERIES and when >= 1 and atom.base != ERROR:
                return None
            raise self.too_early(atom)

        return Path(method, X, given)

    def too_early(self, atom: Indexed) -> UndefinedError:
        return UndefinedError(
            Message(
                "{state} has no value, since the smoothing starts at time {time}. Ask about a "
                "later time, or change the start.",
                state=to_tree(atom),
                time=self.origin,
            )
        )


def zero_start(origin: Expr = sympy.S.Zero) -> Start:
    says = Message("The sums stop at $X_1$: all earlier values are 0.")
    return Start(origin, None, says)


def start_by_rule(rule: str, method: Method, data: Sequence[Expr]) -> Start:
    """Return the start that a rule names. With no data, it is in terms of X_1, X_2, ..."""
    if rule in ("zero", "exact") and isinstance(method, Brown):
        exact = Message("The fit is exact, on the observations from $X_1$ on.")
        return zero_start() if rule == "zero" else Start(sympy.S.Zero, None, exact)

    def head(count: int) -> list[Expr]:
        if 0 < len(data) < count:
            raise InputError(
                Message(
                    "This start needs {count} observations. Give more, or give the start values, "
                    "as in “level(0) = 10”.",
                    count=count,
                )
            )
        return list(data[:count]) or [X[i + 1] for i in range(count)]

    if rule == "first":
        states = _first_values(method, head)
        says = _first_rule(method)
    elif rule in ("mean", "regression") and data and _is_polynomial(method):
        states = _polynomial_fit(method, head(max(len(data), len(method.corrections))), 0)
        says = Message("The start is the ordinary least-squares fit of all the data, at time 0.")
        if len(states) == 1:
            says = Message("The level at time 0 is the mean of all the observations.")
    else:
        raise InputError(
            Message(
                "“start = {rule}” does not apply here. “mean” and “regression” need data and no "
                "multiplicative trend or season; “zero” and “exact” are for discounted least "
                "squares.",
                rule=rule,
            )
        )
    return Start(max(map(time, states)), states, says)


def _first_rule(method: Method) -> Message:
    """State the rule and not its values, which an exercise may ask for."""
    if not any(map(is_season, method.corrections)):
        return _listed(_first_values(method, lambda count: [X[i + 1] for i in range(count)]))
    slope = Message("The slope is the change per step from this mean to that of the second period.")
    return sentences(
        Message(
            "The smoothing starts at the end of the first period. The level is the mean of that "
            "period, and each season is measured from it."
        ),
        slope if "beta" in method.parameters else None,
    )


def given_start(method: Method, states: Mapping[Indexed, Expr]) -> Start:
    """Check start values that are given one by one. Smoothings may stand for the coefficients."""
    origin = max(map(time, states))
    if isinstance(method, Brown) and set(states) == set(method.smoothings(origin)):
        found = {s: method.in_smoothings(s).xreplace(states) for s in method.states(origin)}
        return Start(origin, found, _listed(states))
    needed = [
        at(state, origin - back)
        for state in method.corrections
        for back in reversed(range(_period(method) if is_season(state) else 1))
    ]
    if set(states) != set(needed) or origin < 0:
        raise InputError(
            Message(
                "The start values do not fit the method. Give exactly {states}, at a time from "
                "0 on.",
                states=tuple(map(to_tree, needed)),
            )
        )
    ordered = {state: states[state] for state in needed}
    return Start(origin, ordered, _listed(ordered))


def _listed(states: Mapping[Indexed, Expr]) -> Message:
    values = tuple(with_value(state, value) for state, value in states.items())
    return Message("The start is {values}.", values=values)


def _period(method: Method) -> int:
    if not method.period.is_Integer:
        raise no_period()
    return int(method.period)


def no_period() -> InputError:
    return UndefinedError(Message("This needs a value for the period. Add one, as in “m = 4”."))


def _is_polynomial(method: Method) -> bool:
    return method.linear and not any(map(is_season, method.corrections))


def _polynomial_fit(method: Method, values: Sequence[Expr], origin: int) -> dict[Indexed, Expr]:
    """Fit c_0 + c_1 (t - origin) + ... to X_1, X_2, ... by ordinary least squares."""
    size = len(method.corrections)
    design = ImmutableMatrix(len(values), size, lambda r, c: (r + 1 - origin) ** c)
    found = (design.T * design).inv() * design.T * ImmutableMatrix(values)
    return {
        at(state, origin): value for state, value in zip(method.corrections, found, strict=True)
    }


def _first_values(method: Method, head: Callable[[int], list[Expr]]) -> dict[Indexed, Expr]:
    """The polynomial through the first values, or else the means of the first periods.

    The level is the mean of the first period, the slope is the change per step from that mean to
    the next, and each season is its observation against the level.
    """
    if _is_polynomial(method):
        size = len(method.corrections)
        return _polynomial_fit(method, head(size), size)
    assert isinstance(method, Components)
    shape, period = method.shape, _period(method)
    level, slope, season = shape.bases
    values = head(period if shape.trend == "N" else 2 * period)
    first, second = (sympy.Add(*part) / period for part in (values[:period], values[period:]))
    if not shape.linear and any(value.is_nonpositive for value in values):
        raise InputError(
            Message("A multiplicative method needs positive observations. Use an additive one.")
        )
    if shape.season == "N":
        return {level[2]: second, slope[2]: second / first}
    states = {level[period]: first}
    if "M" in shape.trend:
        states[slope[period]] = (second / first) ** sympy.Rational(1, period)
    elif shape.trend != "N":
        states[slope[period]] = (second - first) / period
    for when, value in enumerate(values[:period], 1):
        states[season[when]] = value / first if shape.season == "M" else value - first
    return states


def from_start(expression: sympy.Basic, path: Path) -> sympy.Basic:
    """Work out each state and series whose time is a number."""
    return replaced(expression, lambda atom: path(atom) if time(atom).is_Integer else atom)
