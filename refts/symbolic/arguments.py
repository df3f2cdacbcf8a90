"""What may stand as the argument of a quantity."""

from collections.abc import Collection

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.symbolic.symbols import TIMES, Subscripted, series, t

MOMENT_NAMES = ("E", "Var", "Cov", "Corr")
# The letters that are not random even with a time, as in m_t.
USUAL_TRENDS = frozenset({"m", "s", "mu"})


def require_fixed(argument: Expr) -> None:
    """Refuse a lag, a time or a frequency that is random."""
    if argument.has(sympy.Indexed):
        raise InputError(
            Message("{formula} is random. Write a number or a letter.", formula=argument)
        )


def require_known_series(argument: Expr, random: Collection[str], fixed: Collection[str]) -> None:
    """Refuse what is surely meant to be random, and would pass for a constant of variance 0.

    Those are Y_t and x_t in a model of X_t, and X or X̄ with no time.
    """
    terms = [term for term in sympy.Add.make_args(argument) if not term.has(sympy.Indexed)]
    timed = (x for x in sympy.Tuple(*terms).atoms(Subscripted) if x.free_symbols & TIMES)
    names = {x: x.args[0].name for x in timed}
    labels = {x.base.label for x in argument.atoms(sympy.Indexed)}
    names |= {
        x: x.name for x in argument.atoms(sympy.Symbol) - labels if x.name.split("@")[0] in random
    }
    for stray in sorted(names, key=str):
        if names[stray] not in {*fixed, *USUAL_TRENDS}:
            raise InputError(
                Message(
                    "{formula} is not a series of this model. Write it in terms of {series}.",
                    formula=stray,
                    series=tuple(series(name)[t] for name in sorted(random)),
                )
            )
