"""A formula that holds several sets of cases, written as one list of cases."""

from collections.abc import Callable, Iterator
from itertools import count

import sympy
from sympy import Expr, Piecewise
from sympy.logic.boolalg import Boolean

from refts.symbolic.lag.sides import Decide
from refts.symbolic.signs import sample_points, truth_at

_LAST_LISTED = 60


def folded(value: Expr, decide: Decide, form: Callable[[Expr], Expr] = sympy.S) -> Expr:
    """Return the value with its cases in front, each in the given form.

    The case h = 0 has 0 in place of h, and is left out if the last formula covers it.
    """
    if not value.has(Piecewise):
        return form(value)
    if any(total.has(Piecewise) for total in value.atoms(sympy.Sum)):
        return value
    pieces = _lag_by_lag(list(_cases(value, sympy.true, decide)), decide)
    *special, (last, _) = ((form(x), holds) for x, holds in pieces)
    if all(isinstance(holds, sympy.Eq) for _, holds in special):
        special = [
            (x, holds)
            for x, holds in special
            if x != last and x != form(last.xreplace({holds.lhs: holds.rhs}))
        ]
    return Piecewise(*special, (last, True))


def _lag_by_lag(pieces: list[tuple[Expr, Boolean]], decide: Decide) -> list[tuple[Expr, Boolean]]:
    """Put the cases of a lag in the order h = 0, h = 1, ..., with the general formula last."""
    tests = sympy.Tuple(*(holds for _, holds in pieces))
    if len(tests.free_symbols) != 1:
        return pieces
    (lag,) = tests.free_symbols
    points = sample_points(tests, lag) if lag.is_integer and decide(lag >= 0) else None
    if not points or points[-1] > _LAST_LISTED:
        return pieces

    def at(n: int) -> int:
        """The formula after the last test applies wherever no other does."""
        holding = (place for place, holds in enumerate(tests) if truth_at(holds, lag, sympy.S(n)))
        return next(holding, len(pieces) - 1)

    *early, general = map(at, range(points[-1] + 1))
    if decide(lag >= points[-1]) is False:
        return pieces
    special = [
        (pieces[place][0].xreplace({lag: n}), sympy.Eq(lag, n))
        for n, place in zip(map(sympy.Integer, count()), early, strict=False)
        if place != general and decide(sympy.Eq(lag, n)) is not False
    ]
    # A formula that serves many lags, such as 1 - h/12, keeps its range.
    if len(special) > len(pieces) + 1:
        return pieces
    return [*special, (pieces[general][0], sympy.true)]


def _cases(value: Expr, known: Boolean, decide: Decide) -> Iterator[tuple[Expr, Boolean]]:
    """Yield formulas with their conditions, of which the first that holds applies."""
    first = next((p for p in sympy.preorder_traversal(value) if isinstance(p, Piecewise)), None)
    if first is None:
        yield value, sympy.true
        return
    (piece, test), *others = first.args
    if isinstance(test, sympy.LessThan) and decide(known & (test.lhs < test.rhs)) is False:
        test = sympy.Eq(*test.args)
    if (
        isinstance(test, sympy.Eq)
        and isinstance(test.lhs, sympy.Mod)
        and test.lhs.args[1].is_Integer
    ):
        period = int(test.lhs.args[1])
        branches = [(value.xreplace({test.lhs: r}), sympy.Eq(test.lhs, r)) for r in range(period)]
    else:
        taken = value.xreplace({first: piece})
        if isinstance(test, sympy.Eq) and test.rhs.is_number:
            taken = taken.xreplace({test.lhs: test.rhs})
        rest = value.xreplace({first: Piecewise(*others) if others else sympy.nan})
        branches = [(taken, test), (rest, ~test)]
    possible = [(x, holds) for x, holds in branches if decide(known & holds) is not False]
    for position, (formula, holds) in enumerate(possible, 1):
        for inner, more in _cases(formula, known & holds, decide):
            yield inner, more if position == len(possible) else holds & more
