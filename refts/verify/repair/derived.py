"""The value of the left side of a statement, for when no small edit mends the right one."""

import sympy
from sympy import Expr

from refts.messages import InputError
from refts.notation.tree import Node
from refts.symbolic.display import to_tree
from refts.symbolic.lag.forms import tidy
from refts.symbolic.symbols import B
from refts.verify.proof.prover import simple_region
from refts.verify.proof.regions import Beyond, Question, Remainder
from refts.verify.proof.resolution import resolved
from refts.verify.setting import Setting, defined
from refts.verify.weights import written_out


def derived_value(setting: Setting) -> Node | None:
    """Return the left side with quantities derived, sums closed and operators applied."""
    try:
        (value,) = setting.translated(setting.link.left).values
        if isinstance(value, Expr):
            value = _worked_out(written_out(defined(value, setting.model)), setting)
        return to_tree(value)
    except (InputError, Beyond):
        return None


def _worked_out(value: Expr, setting: Setting) -> Expr:
    if value.has(sympy.Indexed):
        return _in_earlier_states(value, setting)
    if value.has(sympy.Sum):
        try:
            value = tidy(resolved(value, simple_region(setting.condition)))
        except (Question, Remainder):
            return value
    if value.has(B) and value.is_polynomial(B):
        return sympy.collect(sympy.expand(value), B)
    return sympy.expand(value) if value.is_polynomial() and not value.is_Add else value


def _in_earlier_states(value: Expr, setting: Setting) -> Expr:
    """Write a state in the terms in which the right side is written, if the equations allow."""
    if setting.model.has_states:
        (right,) = setting.translated(setting.link.right).values
        rewritten = setting.model.for_proof(value, right)
        if rewritten is None or rewritten.values[0].has(B):
            raise Beyond
        value = rewritten.values[0]
    atoms = list(sympy.ordered(value.atoms(sympy.Indexed)))
    is_linear = not value.has(sympy.Sum) and value.is_polynomial(*atoms)
    return sympy.collect(sympy.expand(value), atoms, tidy) if is_linear else value
