"""The arguments of quantities: lags, horizons and sizes, which are whole numbers."""

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from refts.messages import InputError, Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.lag.sides import Decide

# The order of a determinant or of a linear system in the autocorrelations.
MAX_SIZE = 200


def whole(lag: Expr) -> Expr:
    """Refuse a lag that is not a whole number."""
    if lag.is_integer is False or (lag.is_number and not lag.is_Integer):
        raise InputError(Message("A lag or a horizon is a whole number, not {lag}.", lag=lag))
    return lag


def at_least(lag: Expr, start: int, decide: Decide) -> Boolean:
    """Refuse a lag below its start. Return the condition on it if that is not settled."""
    holds = decide(whole(lag) >= start)
    if holds is False:
        raise InputError(
            Message("This quantity starts at {start}, so {lag} is too small.", start=start, lag=lag)
        )
    return sympy.true if holds else lag >= start


def distance(lag: Expr, decide: Decide) -> Expr:
    """Return |lag|, without the bars where the sign is known."""
    return lag if decide(whole(lag) >= 0) else -lag if decide(lag <= 0) else abs(lag)


def size(count: Expr, start: int = 1) -> int:
    """Return the size of a table or of a system, which must be given as a number."""
    if not count.is_number:
        raise UndecidedError(Message("Give a number in place of {letter}.", letter=count))
    at_least(count, start, bool)
    if count > MAX_SIZE:
        raise InputError(Message("Systems and tables go up to size {limit}.", limit=MAX_SIZE))
    return int(count)
