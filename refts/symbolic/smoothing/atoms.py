"""The series and the states of a smoothing method. The time is always the last subscript."""

from collections.abc import Callable
from decimal import Decimal, localcontext

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message
from refts.notation.tree import Call, Comparison, Name, Negative, Node, Number, Relation
from refts.symbolic.display import chain, to_tree
from refts.symbolic.symbols import series

# The observations, the one-step forecast errors, and the white noise of the model.
X, ERROR, NOISE = series("X"), series("e"), series("epsilon")
SERIES = (X, ERROR, NOISE)
LEVEL, SLOPE, SEASON = series("level"), series("slope"), series("season")
SMOOTHED, COEFFICIENT = series("smoothed"), series("coefficient")
# The index of sums over the past. As a dummy it cannot be taken for a user's j.
LAG = sympy.Dummy("j", integer=True, nonnegative=True)

_SHOWN_DIGITS = 8
_SMALL_DENOMINATOR = 1000


def coefficient(k: int, time: Expr) -> Indexed:
    """Return the coefficient of h^k in the forecast: the level, the slope, and so on."""
    return (LEVEL, SLOPE)[k][time] if k < 2 else COEFFICIENT[k, time]


def time(atom: Indexed) -> Expr:
    if atom.base in SERIES and len(atom.indices) > 1:
        raise InputError(
            Message("{series} has too many subscripts. Give the time alone.", series=to_tree(atom))
        )
    return atom.indices[-1]


def at(atom: Indexed, when: Expr) -> Indexed:
    """Return the same series or state at another time."""
    return atom.base[(*atom.indices[:-1], when)]


def is_season(atom: Indexed) -> bool:
    # By name, since a season that multiplies is declared positive.
    return bool(atom.base.name == SEASON.name)


def plain_time(when: Expr) -> Expr:
    """Write a time in one way, with floors for remainders and ceilings."""

    def ceiling(ratio: Expr) -> Expr:
        above, below = sympy.fraction(sympy.together(ratio))
        whole = above.is_integer and (below.is_Symbol or below.is_positive) and below.is_integer
        return sympy.floor((above - 1) / below) + 1 if whole else sympy.ceiling(ratio)

    if when.is_Atom:
        return when
    when = when.replace(sympy.Mod, lambda a, b: a - b * sympy.floor(a / b))
    return when.replace(sympy.ceiling, ceiling).expand()


def replaced(expression: sympy.Basic, change: Callable[[Indexed], Expr]) -> sympy.Basic:
    """Apply `change` to each series and state in the expression."""
    return expression.xreplace({atom: change(atom) for atom in expression.atoms(Indexed)})


def named(name: str, *arguments: object) -> Node:
    """Return a quantity as a step shows it, by name: forecast(h, t)."""
    return Call(Name(name), tuple(map(to_tree, arguments)))


def with_value(name: object, value: Expr) -> Node:
    """Return `name = value`, in decimals as one works by hand, and with ≈ if they do not end."""
    if not value.is_number or value.is_Integer:
        return chain(name, value)
    with localcontext(prec=_SHOWN_DIGITS):
        digits = f"{(+Decimal(str(abs(value).evalf(2 * _SHOWN_DIGITS)))).normalize():f}"
    number = Number(digits)
    sign: Comparison = "=" if sympy.Rational(digits) == abs(value) else "≈"
    shown = Negative(number) if value < 0 else number
    if sign == "≈" and value.is_Rational and value.q < _SMALL_DENOMINATOR:
        return chain(name, value)
    return Relation((to_tree(name), shown), (sign,))
