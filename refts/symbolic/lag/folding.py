"""A formula that holds several sets of cases, written as one list of cases."""

from collections.abc import Callable, Iterator

import sympy
from sympy import Expr, Piecewise
from sympy.logic.boolalg import Boolean

from refts.symbolic.lag.sides import Decide


def folded(value: Expr, decide: Decide, form: Callable[[Expr], Expr] = sympy.S) -> Expr:
    """Return the value with its cases in front, each in the given form.

    The case h = 0 has 0 in place of h, and is left out if the last formula covers it.
    """
    if not value.has(Piecewise):
        return form(value)
    if any(total.has(Piecewise) for total in value.atoms(sympy.Sum)):
        return value
    *special, (last, _) = ((form(x), holds) for x, holds in _cases(value, sympy.true, decide))
    if all(isinstance(holds, sympy.Eq) for _, holds in special):
        special = [
            (x, holds)
            for x, holds in special
            if x != last and x != form(last.xreplace({holds.lhs: holds.rhs}))
        ]
    return Piecewise(*special, (last, True))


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
