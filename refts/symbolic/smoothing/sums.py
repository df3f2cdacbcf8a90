"""Sums over the past: made from operators, run on beyond a start at 0, or written out."""

from collections.abc import Callable

import sympy
from sympy import Expr, Indexed, Sum

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.display import to_tree
from refts.symbolic.filters import apply_operator, time_of
from refts.symbolic.lag.polynomials import polynomial
from refts.symbolic.lag.recurrences import general_term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.smoothing.atoms import at, plain_time, replaced, time
from refts.symbolic.symbols import B, Filtered

MAX_EXAMPLE_TERMS = 200


def not_linear(expression: Expr) -> UndecidedError:
    return UndecidedError(
        Message(
            "{formula} is not a linear expression that refts can handle. Add multiples of "
            "observations and states, as in $X_t - level(t)$.",
            formula=to_tree(expression),
        )
    )


def outermost(total: Sum) -> tuple[Expr, sympy.Symbol, Expr, Expr]:
    """Return the term, the index and the bounds of a sum, which SymPy may merge with inner ones."""
    *inner, (index, lower, upper) = total.limits
    return Sum(total.function, *inner) if inner else total.function, index, lower, upper


def _each_sum(expression: sympy.Basic, change: Callable[[Sum], Expr]) -> sympy.Basic:
    """Apply `change` to each sum that lies in no other."""
    if not expression.has(Sum):
        return expression
    if isinstance(expression, Sum):
        return change(expression)
    return expression.func(*(_each_sum(part, change) for part in expression.args))


def _new_lag() -> sympy.Dummy:
    return sympy.Dummy("j", integer=True, nonnegative=True)


def as_sums(expression: sympy.Basic) -> sympy.Basic:
    """Write each function of B as the sum that it stands for, and run all sums into the past."""
    written = _each_sum(expression.replace(Filtered, _applied), _backwards)
    return replaced(written, lambda atom: at(atom, plain_time(time(atom))))


def _applied(operator: Expr, operand: Expr) -> Expr:
    now = time_of(operand)
    above, below = (p.as_poly(B) for p in sympy.fraction(sympy.together(operator)))
    if above is None or below is None or below.is_monomial or not operand.has(Indexed):
        return apply_operator(operator, operand, now)
    if below.eval(0) == 0:
        raise not_linear(Filtered(operator, operand))
    series = PowerSeries(*(polynomial(p.all_coeffs()[::-1], B) for p in (above, below))).reduced
    j = _new_lag()
    weight = general_term(series, j, lambda _: None)
    if weight.valid_if != sympy.true:
        raise not_linear(Filtered(operator, operand))
    head = (series.at(k) * operand.subs(now, now - k) for k in range(series.start))
    tail = Sum(weight.value * operand.subs(now, now - j), (j, series.start, sympy.oo))
    return sympy.Add(*head, tail if weight.value != 0 else 0)


def _backwards(total: Sum) -> Expr:
    body, index, lower, upper = outermost(total)
    body = _each_sum(body, _backwards)
    if upper == sympy.oo or not any(time(a).diff(index) == 1 for a in body.atoms(Indexed)):
        return Sum(body, (index, lower, upper))
    j = _new_lag()
    return Sum(body.xreplace({index: upper - j}), (j, 0, upper - lower))


def _terms(body: Expr) -> tuple[Expr, ...]:
    return (body,) if body.has(Sum) else sympy.Add.make_args(sympy.expand_mul(body))


def extended(expression: sympy.Basic) -> sympy.Basic:
    """Let a sum run on for ever when its further terms lie before a start at 0."""

    def extend(total: Sum) -> Expr:
        body, index, lower, upper = outermost(total)
        return sympy.Add(
            *(
                Sum(term, (index, lower, sympy.oo if _dies_out(term, index, upper) else upper))
                for term in _terms(extended(body))
            )
        )

    return _each_sum(expression, extend)


def _dies_out(term: Expr, index: sympy.Symbol, last: Expr, origin: Expr = sympy.S.Zero) -> bool:
    """Tell whether, for an index beyond `last`, the term is 0 if all is 0 up to the origin."""
    if isinstance(term, Indexed):
        when = time(term) - origin
        return bool(when.diff(index).is_negative and when.subs(index, last + 1).is_nonpositive)
    if isinstance(term, Sum):
        body, inner, lower, _ = outermost(term)
        backwards = all(time(atom).diff(inner).is_nonpositive for atom in body.atoms(Indexed))
        latest = replaced(body, lambda atom: atom.subs(inner, lower))
        return backwards and _dies_out(latest, index, last, origin)
    parts = [piece for piece, _ in term.args] if isinstance(term, sympy.Piecewise) else term.args
    dying = (part == 0 or _dies_out(part, index, last, origin) for part in parts)
    if term.is_Mul:
        return any(dying)
    return isinstance(term, sympy.Add | sympy.Piecewise) and all(dying)


def random_sums(expression: sympy.Basic) -> list[Sum]:
    return [part for part in expression.atoms(Sum) if part.has(Indexed)]


def has_infinite_past(expression: sympy.Basic) -> bool:
    limits = (limit for part in random_sums(expression) for limit in part.limits)
    return any(limit.has(sympy.oo, -sympy.oo) for limit in limits)


def first_times(expression: sympy.Basic) -> list[Expr]:
    """Return the time of each value in the expression, in the first term of its sums."""
    if isinstance(expression, Indexed):
        return [time(expression)]
    if isinstance(expression, Sum):
        body, index, lower, _ = outermost(expression)
        return [when.xreplace({index: lower}) for when in first_times(body)]
    return [when for part in expression.args for when in first_times(part)]


def written_out(expression: sympy.Basic, origin: Expr | None = None) -> sympy.Basic:
    """Write out the sums of known length, and the infinite ones if all is 0 up to an origin."""

    def first_terms(body: Expr, index: sympy.Symbol, lower: Expr, count: Expr) -> Expr:
        terms = (body.xreplace({index: lower + k}) for k in range(count))
        return sympy.Add(*(written_out(term, origin) for term in terms))

    def endless(term: Expr, index: sympy.Symbol, lower: Expr) -> Expr:
        fixed, moving = term.as_independent(index, as_Add=False)
        total = Sum(moving, (index, lower, sympy.oo))
        if not moving.has(Indexed):
            return fixed * total
        count = sympy.Max(*(when - origin for when in first_times(total)))
        known = count.is_Integer and count <= MAX_EXAMPLE_TERMS
        if not known or not _dies_out(moving, index, lower + count - 1, origin):
            raise not_linear(total)
        return written_out(fixed, origin) * first_terms(moving, index, lower, count)

    def write(total: Sum) -> Expr:
        body, index, lower, upper = outermost(total)
        if upper == sympy.oo and origin is not None and body.has(Indexed):
            return sympy.Add(*(endless(term, index, lower) for term in _terms(body)))
        count = sympy.expand(upper - lower + 1)
        short = count.is_Integer and count <= MAX_EXAMPLE_TERMS
        return first_terms(body, index, lower, count) if short else total

    return _each_sum(expression, write)
