"""The attempt to prove a statement for all values at once, and the name of its argument."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message
from refts.symbolic.symbols import B, Filtered
from refts.verify.comparisons import as_condition
from refts.verify.proof.prover import Gap, prove
from refts.verify.proof.regions import Beyond, Region
from refts.verify.setting import Setting, Translation, defined, ties
from refts.verify.weights import NotLinear, form_of, in_free_series, written_out


@dataclass(frozen=True)
class Deduction:
    """The `reasons` are a proof if there is no gap.

    The residual of a gap is `free` when its variables can take any values. `special` are
    conditions at whose boundary a derived formula changes its form.
    """

    gaps: tuple[Gap, ...]
    reasons: tuple[Message, ...] = ()
    free: bool = False
    special: tuple[sympy.Basic, ...] = ()
    obstacle: Message | None = None


@dataclass(frozen=True)
class _Goal:
    how: Message
    zeros: tuple[Expr, ...] = ()
    conditions: tuple[sympy.Basic, ...] = ()
    free: bool = True


def deduce(setting: Setting) -> Deduction:
    """Try to prove a statement wherever its assumptions hold."""
    try:
        found = setting.translated(setting.link.left, setting.link.right)
        goal = _goal(setting, found)
    except InputError as error:
        return Deduction((Gap(Region()),), obstacle=error.message)
    except Beyond:
        return Deduction((Gap(Region()),))
    needed = sympy.And.make_args(found.valid_if)
    special = tuple(part for part in needed if part != sympy.true)
    if goal.zeros and _is_continuous(setting, found):
        # A closed form that divides by a discriminant holds on its zeros too, by continuity.
        needed = [part for part in needed if not isinstance(part, sympy.Ne) or part.lhs.is_integer]
    argument = prove(setting.condition, goal.zeros, (*needed, *goal.conditions))
    reasons = tuple(_reasons(found, goal, argument.cases))
    return Deduction(argument.gaps, reasons, goal.free, special)


def _reasons(found: Translation, goal: _Goal, cases: int) -> Iterator[Message]:
    if found.used and not found.model.has_states:
        yield Message("The quantities are derived from the model.")
    if any(isinstance(side, sympy.Basic) and side.has(sympy.Sum) for side in found.values):
        yield Message("Each sum is taken over its exact range, and each series converges.")
    yield goal.how
    if cases > 1:
        yield Message("Each case of the lags and the parameters is treated apart.")


def _is_continuous(setting: Setting, found: Translation) -> bool:
    """Tell whether no real parameter is tied to a value, by an assumption or by a case."""
    relations = sympy.Tuple(setting.condition, *found.values).atoms(sympy.Rel)
    closed = (part for part in relations if part.rel_op not in ("<", ">"))
    return all(x.is_integer for part in closed for x in part.free_symbols)


def _goal(setting: Setting, found: Translation) -> _Goal:
    model = found.model
    condition = as_condition(setting.link, *found.values)
    if not (
        setting.link.sign == "="
        and isinstance(condition, sympy.Eq)
        and all(isinstance(side, Expr) for side in found.values)
    ):
        how = Message("The comparison is decided exactly, by the signs of its factors.")
        if not condition.free_symbols:
            how = Message("It is decided in exact arithmetic.")
        condition = written_out(defined(condition, model))
        return _Goal(how, conditions=(in_free_series(condition, ties(model)),))
    left, right = (defined(side, model) for side in found.values)
    if not sympy.Tuple(left, right).has(Indexed):
        difference = written_out(left) - written_out(right)
        return _Goal(_algebra(sympy.Tuple(left, right)), (difference,))
    if model.has_states:
        rewritten = model.for_proof(left, right)
        if rewritten is None:
            raise Beyond
        difference = rewritten.values[0] - rewritten.values[1]
        return _Goal(rewritten.how, (difference,), (rewritten.valid_if,), difference.has(B))
    return _series_goal(setting, left, right)


def _algebra(sides: sympy.Basic) -> Message:
    if sides.has(B) and not sides.has(Filtered):
        return Message("Both sides are the same rational function of $B$.")
    if not sides.free_symbols:
        return Message("It is decided in exact arithmetic.")
    return Message("The difference of the sides reduces to 0 by exact algebra.")


def _series_goal(setting: Setting, left: Expr, right: Expr) -> _Goal:
    tied = ties(setting.model)
    if not setting.condition.has(Indexed):
        try:
            first, second = form_of(left, tied), form_of(right, tied)
        except NotLinear:
            pass
        else:
            zeros = (first.get(key, 0) - second.get(key, 0) for key in {**first, **second})
            how = Message(
                "Both sides are the same linear filter: their weights are one function of $B$."
            )
            return _Goal(how, tuple(map(sympy.S, zeros)))
    difference = in_free_series(written_out(left - right), tied)
    how = Message("The difference of the sides reduces to 0 by exact algebra.")
    return _Goal(how, (difference,), free=False)
