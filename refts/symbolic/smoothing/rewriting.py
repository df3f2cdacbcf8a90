"""States are tied by their equations. These rewritings leave free variables, to judge a formula."""

from collections.abc import Mapping, Sequence

import sympy
from sympy import Expr, Indexed, Sum

from refts.messages import InputError, Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.filters import apply_operator, linear_form, time_of
from refts.symbolic.lag.polynomials import polynomial
from refts.symbolic.lag.recurrences import general_term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.model import Rewritten
from refts.symbolic.smoothing.atoms import ERROR, X, at, is_season, plain_time, replaced, time
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.paths import Path, origins, unrolled
from refts.symbolic.smoothing.starts import Start, from_start, zero_start
from refts.symbolic.symbols import TIMES, B, Filtered, t

# Over more steps than these, states are shorter in terms of the errors than of the observations.
_STEPS_IN_OBSERVATIONS = 3
# An example for an infinite sum has this many values more than the lags that the formula names.
_SPARE_LAGS = 5
MAX_EXAMPLE_TERMS = 200


def for_proof(sides: sympy.Tuple, method: Method, start: Start | None) -> Rewritten | None:
    """Return the sides in variables such that their being the same proves the formula."""
    try:
        sides = without_operators(sides)
        if not any(part.has(Indexed) for part in sides.atoms(Sum)) and _one_clock(sides):
            return Rewritten(
                tuple(_unrolled(sides, method)),
                Message(
                    "By the state equations, both sides are written in the states at one earlier "
                    "time and the values that came since."
                ),
            )
        if start is not None and start.states is None:
            sides = sympy.Tuple(*map(_extended, sides))
        elif start is not None and _has_infinite_past(sides):
            return None
        return _as_filters(sides, method) if method.linear else None
    except InputError:
        return None


def at_integers(sides: sympy.Tuple, numbers: Mapping[sympy.Symbol, Expr]) -> sympy.Tuple | None:
    """Give values to lags and times. Operators act first, while there is a time to shift."""
    try:
        timed = {letter: value for letter, value in numbers.items() if letter in TIMES}
        lags = {letter: value for letter, value in numbers.items() if letter not in TIMES}
        return without_operators(sides.xreplace(lags)).xreplace(timed)
    except InputError:
        return None


def for_example(
    sides: sympy.Tuple, method: Method, start: Start | None, data: Sequence[Expr]
) -> Rewritten | None:
    """Return the sides in finitely many variables, any values of which the method can meet."""
    try:
        sides = _written_out(without_operators(sides))
        clocks = origins(method, sides.atoms(Indexed))
        if start is not None:
            return _from_the_start(sides, start, start.path(method, data))
        if _has_infinite_past(sides):
            return _from_a_calm_past(sides, method) if method.linear else None
        if len(clocks) > 1 or any(part.has(Indexed) for part in sides.atoms(Sum)):
            return None
        how = Message("The other states follow from these values by the state equations.")
        return Rewritten(tuple(_unrolled(sides, method)), how)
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


def without_operators(expression: sympy.Basic) -> sympy.Basic:
    """Write each function of B as the sum, finite or not, that it stands for."""

    def applied(operator: Expr, operand: Expr) -> Expr:
        now = time_of(operand)
        above, below = (p.as_poly(B) for p in sympy.fraction(sympy.together(operator)))
        if above is None or below is None or below.is_monomial or not operand.has(Indexed):
            return apply_operator(operator, operand, now)
        if below.eval(0) == 0:
            raise _no_filter(Filtered(operator, operand))
        series = PowerSeries(*(polynomial(p.all_coeffs()[::-1], B) for p in (above, below))).reduced
        j = sympy.Dummy("j", integer=True, nonnegative=True)
        weight = general_term(series, j, lambda _: None)
        if weight.valid_if != sympy.true:
            raise _no_filter(Filtered(operator, operand))
        head = (series.at(k) * operand.subs(now, now - k) for k in range(series.start))
        tail = Sum(weight.value * operand.subs(now, now - j), (j, series.start, sympy.oo))
        return sympy.Add(*head, tail if weight.value != 0 else 0)

    written = expression.replace(Filtered, applied)
    return replaced(written, lambda atom: at(atom, plain_time(time(atom))))


def _no_filter(expression: Expr) -> UndecidedError:
    return UndecidedError(
        Message(
            "{formula} is not a linear filter with constant coefficients that refts can sum. "
            "Write terms such as $a X_{t-1}$.",
            formula=expression,
        )
    )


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


def outermost(total: Sum) -> tuple[Expr, sympy.Symbol, Expr, Expr]:
    """Return the term, the index and the bounds of a sum, which SymPy may merge with inner ones."""
    *inner, (index, lower, upper) = total.limits
    return Sum(total.function, *inner) if inner else total.function, index, lower, upper


def _extended(expression: Expr) -> Expr:
    """Let a sum run on for ever when its further terms lie before a start at 0."""
    if not expression.has(Sum):
        return expression
    if not isinstance(expression, Sum):
        return expression.func(*map(_extended, expression.args))
    body, index, lower, upper = outermost(expression)
    body = _extended(body)
    terms = [body] if body.has(Sum) else sympy.Add.make_args(sympy.expand_mul(body))
    return sympy.Add(
        *(
            Sum(term, (index, lower, sympy.oo if _dies_out(term, index, upper) else upper))
            for term in terms
        )
    )


def _dies_out(term: Expr, index: sympy.Symbol, upper: Expr) -> bool:
    """Tell whether the term is a multiple of a value whose time is at most 0 beyond `upper`."""
    if isinstance(term, Indexed):
        when = time(term)
        return bool(when.diff(index).is_negative and when.subs(index, upper + 1).is_nonpositive)
    if isinstance(term, Sum):
        body, inner, lower, _ = outermost(term)
        backwards = all(time(atom).diff(inner).is_nonpositive for atom in body.atoms(Indexed))
        latest = replaced(body, lambda atom: atom.subs(inner, lower))
        return backwards and _dies_out(latest, index, upper)
    join = all if term.is_Add else any
    return bool(term.is_Add or term.is_Mul) and join(_dies_out(a, index, upper) for a in term.args)


def _has_infinite_past(sides: sympy.Basic) -> bool:
    return any(
        part.has(Indexed) and any(limit.has(sympy.oo, -sympy.oo) for limit in part.limits)
        for part in sides.atoms(Sum)
    )


def _latest(expression: sympy.Basic) -> list[Expr]:
    """Return the time of each value in the expression, in the first term of its sums."""
    if isinstance(expression, Indexed):
        return [time(expression)]
    if isinstance(expression, Sum):
        body, index, lower, _ = outermost(expression)
        return _latest(body.xreplace({index: lower}))
    return [when for part in expression.args for when in _latest(part)]


def _written_out(expression: sympy.Basic, zero_up_to: Expr | None = None) -> sympy.Basic:
    """Write out the sums of known length, and the infinite ones that end in zeros."""
    if not expression.has(Sum):
        return expression
    if not isinstance(expression, Sum):
        return expression.func(*(_written_out(part, zero_up_to) for part in expression.args))
    body, index, lower, upper = outermost(expression)
    count = sympy.expand(upper - lower + 1)
    if upper == sympy.oo and zero_up_to is not None and body.has(Indexed):
        count = sympy.Max(*(when - zero_up_to for when in _latest(expression)))
        shifted = replaced(body, lambda atom: at(atom, time(atom) - zero_up_to))
        if not count.is_Integer or not _dies_out(shifted, index, lower + count - 1):
            raise _no_filter(expression)
    if not count.is_Integer or count > MAX_EXAMPLE_TERMS:
        return expression
    terms = (body.xreplace({index: lower + k}) for k in range(count))
    return sympy.Add(*(_written_out(term, zero_up_to) for term in terms))


def _from_the_start(sides: sympy.Tuple, start: Start, path: Path) -> Rewritten | None:
    if start.states is None:
        sides = _written_out(sides, start.origin)
    if not all(time(atom).is_Integer for atom in sides.atoms(Indexed)):
        return None
    return Rewritten(tuple(from_start(sides, path)), start.says)


def _from_a_calm_past(sides: sympy.Tuple, method: Method) -> Rewritten | None:
    times = [when.as_coeff_Add() for when in _latest(sides)]
    if len({moving for _, moving in times}) > 1:
        return None
    conditions = sides.atoms(sympy.core.relational.Relational)
    named = max((abs(n) for part in conditions for n in part.atoms(sympy.Integer)), default=0)
    last_zero = times[0][1] + min(offset for offset, _ in times) - named - _SPARE_LAGS
    sides = _written_out(sides, last_zero)
    if any(part.has(Indexed) for part in sides.atoms(Sum)):
        return None
    how = Message("All observations and states up to time {time} are 0.", time=last_zero)
    return Rewritten(tuple(replaced(sides, zero_start(last_zero).path(method))), how)
