"""What it takes for two values to stand in a link: numbers, truths, lists, roots or orders."""

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation.tree import Order
from refts.symbolic.derivation import Roots, Value
from refts.symbolic.display import to_tree
from refts.symbolic.symbols import z
from refts.verify.links import Link, last_digit

_LISTS = (tuple, sympy.Tuple, sympy.MatrixBase)


def as_condition(link: Link, left: Value, right: Value) -> sympy.Basic:
    """Return the condition under which the link holds between these values."""
    if (
        isinstance(left, Expr)
        and isinstance(right, Expr)
        and not (left.is_Matrix or right.is_Matrix)
    ):
        if link.sign == "≈":
            unit = sympy.Rational(*last_digit(link).as_integer_ratio())
            return sympy.Lt(sympy.Abs(left - right, evaluate=False), unit, evaluate=False)
        return sympy.Rel(
            left,
            right,
            link.sign.replace("=", "==") if link.sign == "=" else link.sign,
            evaluate=False,
        )
    if link.sign in ("=", "!="):
        same = _sameness(left, right)
        if same is not None:
            return same if link.sign == "=" else sympy.Not(same)
    raise InputError(
        Message(
            "{left} and {right} cannot be compared. Write an equation, an inequality or a yes/no "
            "property.",
            left=link.left,
            right=link.right,
        )
    )


def _sameness(left: Value, right: Value) -> sympy.Basic | None:
    if _is_truth(left) and _is_truth(right):
        return sympy.Equivalent(left, right)
    if isinstance(left, Order) and isinstance(right, Order):
        return sympy.true if _all_orders(left) == _all_orders(right) else sympy.false
    if isinstance(right, Roots):
        left, right = right, left
    if isinstance(left, Roots) and isinstance(right, (Roots, Expr, *_LISTS)):
        listed = (
            right.values
            if isinstance(right, Roots)
            else right
            if isinstance(right, _LISTS)
            else (right,)
        )
        return _same_roots(left.values, tuple(listed))
    if isinstance(left, _LISTS) and isinstance(right, _LISTS):
        left, right = sympy.flatten(left), sympy.flatten(right)
        if len(left) != len(right):
            return sympy.false
        return sympy.And(*(_equal(a, b) for a, b in zip(left, right, strict=True)))
    return None


def _is_truth(value: Value) -> bool:
    return isinstance(value, sympy.logic.boolalg.Boolean) and not isinstance(value, Expr)


def _equal(left: Expr, right: Expr) -> sympy.Basic:
    return sympy.Eq(left, right, evaluate=False)


def _same_roots(roots: tuple[Expr, ...], listed: tuple[Expr, ...]) -> sympy.Basic:
    """A multiple root may be listed once, or as often as it counts."""
    if len(roots) == len(listed):
        products = (sympy.Mul(*(z - root for root in values)) for values in (roots, listed))
        first, second = (
            sympy.Tuple(*(p.xreplace({z: sympy.Integer(k)}) for k in range(len(roots))))
            for p in products
        )
        return sympy.And(*map(_equal, first, second))
    if len(listed) > len(roots):
        return sympy.false
    pairs = [(x, others) for values, others in ((roots, listed), (listed, roots)) for x in values]
    return sympy.And(*(_equal(sympy.Mul(*(x - y for y in others)), 0) for x, others in pairs))


def _all_orders(order: Order) -> tuple[object, ...]:
    """Return p, d, q, then P, D, Q and the period if the model is seasonal."""
    zero = to_tree(0)
    first, last = order.orders[0], order.orders[-1]
    short = {"AR": (first, zero, zero), "MA": (zero, zero, last), "ARMA": (first, zero, last)}
    seasonal = (*order.seasonal, order.period) if set(order.seasonal) - {zero} else ()
    return (*short.get(order.family, order.orders), *seasonal)
