"""An expression taken apart into what is not random and weighted values of series."""

from dataclasses import dataclass, replace
from math import lcm

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.symbols import t


@dataclass(frozen=True)
class Term:
    """weight × S_time, or with `lags` the product weight × S_time S_{time - lag} ...

    With `span`, the sum of such terms as the dummy `time` runs between two bounds.
    """

    weight: Expr
    letter: str
    time: Expr
    lags: tuple[Expr, ...] = ()
    span: tuple[Expr, Expr] | None = None


def taken_apart(value: Expr) -> tuple[Expr, list[Term]]:
    """Return the part of an expression that is not random, and its random terms."""
    if not value.has(sympy.Indexed):
        return value, []
    if isinstance(value, sympy.Indexed):
        return sympy.S.Zero, [Term(sympy.S.One, value.base.name, value.indices[0])]
    if value.is_Add:
        parts = [taken_apart(term) for term in value.args]
        return sympy.Add(*(fixed for fixed, _ in parts)), [x for _, terms in parts for x in terms]
    if isinstance(value, sympy.Piecewise):
        return _by_cases(value)
    if isinstance(value, sympy.Sum) and len(value.limits) == 1:
        return _summed(value)
    scale, random = value.as_independent(sympy.Indexed, as_Add=False)
    if scale != 1:
        fixed, terms = taken_apart(random)
        return scale * fixed, [replace(term, weight=scale * term.weight) for term in terms]
    if value.is_Mul and all(isinstance(factor, sympy.Indexed) for factor in value.args):
        first = value.args[0]
        shifts = [sympy.expand(factor.indices[0] - first.indices[0]) for factor in value.args]
        if all(f.base == first.base for f in value.args) and all(s.is_Integer for s in shifts):
            latest, *earlier = sorted(shifts, reverse=True)
            lags = tuple(latest - shift for shift in earlier)
            return sympy.S.Zero, [Term(scale, first.base.name, first.indices[0] + latest, lags)]
    raise not_linear(value)


def not_linear(value: Expr) -> UndecidedError:
    return UndecidedError(
        Message(
            "refts cannot derive the moments of {formula}. It takes sums of weighted values, and "
            "products of distinct values of an independent noise such as Z_t ~ IID(0, 1).",
            formula=value,
        )
    )


def completed(value: Expr) -> Expr:
    """End the cases with "otherwise", after checking that they cover each remainder of the time."""
    if not isinstance(value, sympy.Piecewise) or value.args[-1].cond == sympy.true:
        return value
    covered = sympy.Or(*(holds for _, holds in value.args))
    period = lcm(*(int(m.args[1]) for m in covered.atoms(sympy.Mod) if m.args[1].is_Integer))
    if covered.free_symbols == {t}:
        cycle = sympy.Dummy(integer=True)
        gaps = (~covered.subs(t, period * cycle + rest) for rest in range(period))
        if all(Assumptions().decide(gap) is False for gap in gaps):
            return sympy.Piecewise(*value.args[:-1], (value.args[-1].expr, True))
    raise InputError(
        Message("The cases of {formula} leave out some times. End with “otherwise”.", formula=value)
    )


def _by_cases(value: sympy.Piecewise) -> tuple[Expr, list[Term]]:
    """Move the cases into the weights."""
    branches = [(taken_apart(piece), holds) for piece, holds in value.args]
    shapes = {
        replace(term, weight=sympy.S.One): None for (_, terms), _ in branches for term in terms
    }

    def weight(shape: Term, terms: list[Term]) -> Expr:
        return sympy.Add(*(x.weight for x in terms if replace(x, weight=sympy.S.One) == shape))

    def joined(values: list[Expr]) -> Expr:
        return sympy.Piecewise(*zip(values, (holds for _, holds in branches), strict=True))

    return joined([fixed for (fixed, _), _ in branches]), [
        replace(shape, weight=joined([weight(shape, terms) for (_, terms), _ in branches]))
        for shape in shapes
    ]


def _summed(total: sympy.Sum) -> tuple[Expr, list[Term]]:
    """Index each sum by the time of the value that it takes."""
    ((index, lower, upper),) = total.limits
    fixed, inner = taken_apart(total.function)
    terms = []
    for term in inner:
        direction = term.time.diff(index)
        if term.span or term.lags or direction not in (1, -1):
            raise not_linear(total)
        time = sympy.Dummy("j", integer=True)
        weight = term.weight.subs(index, direction * (time - term.time.subs(index, 0)))
        first, last = (term.time.subs(index, end) for end in (lower, upper)[::direction])
        terms.append(Term(weight, term.letter, time, span=(first, last)))
    return (sympy.S.Zero if fixed == 0 else sympy.Sum(fixed, *total.limits).doit()), terms
