"""States are tied by their equations. These rewritings leave free variables, to judge a formula."""

from collections.abc import Mapping, Sequence

import sympy
from sympy import Expr, Indexed, Sum

from refts.messages import InputError, Message
from refts.symbolic.display import to_tree
from refts.symbolic.filters import linear_form, time_of
from refts.symbolic.model import Rewritten
from refts.symbolic.smoothing.atoms import ERROR, X, is_season, replaced, time
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.paths import Path, origins, unrolled
from refts.symbolic.smoothing.starts import Start, from_start, zero_start
from refts.symbolic.smoothing.sums import (
    as_sums,
    extended,
    first_times,
    has_infinite_past,
    outermost,
    random_sums,
    written_out,
)
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import TIMES, t

# Over more steps than these, states are shorter in terms of the errors than of the observations.
_STEPS_IN_OBSERVATIONS = 3
# An example for an infinite sum has this many values more than the lags that the formula names.
_SPARE_LAGS = 5


def for_proof(sides: sympy.Tuple, method: Method, start: Start | None) -> Rewritten | None:
    """Return the sides in variables such that their being the same proves the formula."""
    try:
        sides = as_sums(sides)
        if not random_sums(sides) and _one_clock(sides):
            return _with_plain_exponents(
                _unrolled(sides, method),
                Message(
                    "By the state equations, both sides are written in the states at one earlier "
                    "time and the values that came since."
                ),
            )
        if start is not None and start.states is None:
            sides = extended(sides)
        elif start is not None and has_infinite_past(sides):
            return None
        return _as_filters(sides, method) if method.linear else None
    except InputError:
        return None


def at_integers(sides: sympy.Tuple, numbers: Mapping[sympy.Symbol, Expr]) -> sympy.Tuple | None:
    """Give values to lags and times. Operators act first, while there is a time to shift."""
    try:
        timed = {letter: value for letter, value in numbers.items() if letter in TIMES}
        lags = {letter: value for letter, value in numbers.items() if letter not in TIMES}
        return as_sums(sides.xreplace(lags)).xreplace(timed)
    except InputError:
        return None


def for_example(
    sides: sympy.Tuple, method: Method, start: Start | None, data: Sequence[Expr]
) -> Rewritten | None:
    """Return the sides in finitely many variables, any values of which the method can meet."""
    try:
        sides = written_out(as_sums(sides))
        clocks = origins(method, sides.atoms(Indexed))
        if start is not None:
            return _from_the_start(sides, start, start.path(method, data))
        if has_infinite_past(sides):
            return _from_a_calm_past(sides, method) if method.linear else None
        if len(clocks) > 1 or random_sums(sides):
            return None
        how = Message("The other states follow from these values by the state equations.")
        return _closed(_unrolled(sides, method), how)
    except InputError:
        return None


def _one_clock(sides: sympy.Basic) -> bool:
    """Tell whether all times are a whole number apart, but for those of old seasons."""
    atoms = [atom for atom in sides.atoms(Indexed) if not is_season(atom)]
    return len({time(atom).as_coeff_Add()[1] for atom in atoms}) <= 1


def _unrolled(sides: sympy.Tuple, method: Method) -> sympy.Tuple:
    atoms = sides.atoms(Indexed)
    first = origins(method, atoms)
    times = (time(atom).as_coeff_Add() for atom in atoms)
    steps = max((offset - first[moving] for offset, moving in times), default=0)
    driver = X if method.exact or steps <= _STEPS_IN_OBSERVATIONS else ERROR
    return unrolled(sides, method, driver)


def _as_filters(sides: sympy.Tuple, method: Method) -> Rewritten:
    """X_{t-k} is B^k X_t, and a state is a rational function of B applied to one series.

    The origin is a variable of its own, so that coefficients and bounds may hold the time.
    """
    origin, now = sympy.Dummy(integer=True), time_of(sides)
    forms = [
        linear_form(replaced(side, lambda atom: method.solution(atom, origin - now)), origin)
        for side in sides
    ]
    return Rewritten(
        tuple(
            sympy.Add(form.deterministic, *(f * source[t] for source, f in form.weights.items()))
            for form in forms
        ),
        Message("Both sides are the same linear filter: their weights are one function of $B$."),
        sympy.And(*(form.valid_if for form in forms)),
    )


def _from_the_start(sides: sympy.Tuple, start: Start, path: Path) -> Rewritten | None:
    if start.states is None:
        sides = written_out(sides, start.origin)
    if not all(time(atom).is_Integer for atom in sides.atoms(Indexed)):
        return None
    return _closed(from_start(sides, path), start.says)


def _from_a_calm_past(sides: sympy.Tuple, method: Method) -> Rewritten | None:
    times = [when.as_coeff_Add() for when in first_times(sides)]
    if len({moving for _, moving in times}) > 1:
        return None
    conditions = sides.atoms(sympy.core.relational.Relational)
    named = max((abs(n) for part in conditions for n in part.atoms(sympy.Integer)), default=0)
    last_zero = times[0][1] + min(offset for offset, _ in times) - named - _SPARE_LAGS
    sides = written_out(sides, last_zero)
    if random_sums(sides):
        return None
    how = Message("All observations and states up to time {time} are 0.", time=to_tree(last_zero))
    return _closed(replaced(sides, zero_start(last_zero).path(method)), how)


def _closed(sides: sympy.Tuple, how: Message) -> Rewritten | None:
    """Put in the values of the sums of constants that are left."""
    values, conditions = {}, []
    for total in sides.atoms(Sum):
        closed = closed_sum(*outermost(total))
        if closed is None:
            return None
        values[total] = closed.value
        conditions += [closed.valid_if, *(abs(ratio) < 1 for ratio in closed.ratios)]
    return Rewritten(tuple(sides.xreplace(values)), how, sympy.And(*conditions))


def _with_plain_exponents(sides: sympy.Tuple, how: Message) -> Rewritten | None:
    """Write the exponents of a multiplicative slope in one way, so that equal powers cancel."""

    def is_power(part: sympy.Basic) -> bool:
        return bool(part.is_Pow and part.base.has(Indexed) and not part.exp.is_number)

    def plain_power(power: sympy.Pow) -> Expr:
        # Forced, so that φ^(h+1) is φ φ^h although φ may be 0.
        return power.base ** power.exp.expand(force=True, power_base=False, log=False).cancel()

    if not sides.find(is_power):
        return Rewritten(tuple(sides), how)
    closed = _closed(sides, how)
    if closed is None:
        return None
    plain = sympy.Tuple(*closed.values).replace(is_power, plain_power)
    return Rewritten(tuple(plain), how, closed.valid_if)
