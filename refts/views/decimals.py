"""An exact number shown with its decimals, for a reader who worked on a calculator."""

from decimal import Context, Decimal
from fractions import Fraction

from refts.notation import tree
from refts.symbolic.equality.arithmetic import as_fraction
from refts.symbolic.equality.evaluation import value_at
from refts.symbolic.names import variables


def with_decimals(exact: tree.Node, digits: int) -> tree.Node:
    """Return `-20/41 ≈ -0.4878`, for a number or a set of numbers. Anything else stays as it is."""
    numbers = exact.items if isinstance(exact, tree.Collection) else (exact,)
    is_plain = not any(
        isinstance(n, tree.Divide | tree.Call | tree.Power) for n in tree.walk(exact)
    )
    if is_plain or variables(exact) or isinstance(exact, tree.Relation | tree.Logic):
        return exact
    try:
        values = [value_at(number, {}) for number in numbers]
    except ArithmeticError:
        return exact
    parts = [(as_fraction(value.real), as_fraction(value.imag)) for value in values]
    shown = tuple(_complex(*(_rounded(side, digits) for side in pair)) for pair in parts)
    is_equal = all(_rounded(side, digits) == side for pair in parts for side in pair)
    decimals = (
        tree.Collection(shown, exact.brackets) if isinstance(exact, tree.Collection) else shown[0]
    )
    return tree.Relation((exact, decimals), ("=" if is_equal else "≈",))


def _rounded(value: Fraction, digits: int) -> Decimal:
    return Context(prec=digits).divide(Decimal(value.numerator), Decimal(value.denominator))


def _complex(real: Decimal, imaginary: Decimal) -> tree.Node:
    def term(value: Decimal, *unit: tree.Node) -> tree.Node:
        size = tree.Number(format(abs(value), "f" if abs(value.adjusted()) < 7 else "e"))
        node = tree.Multiply((size, *unit)) if unit else size
        return tree.Negative(node) if value < 0 else node

    if not imaginary:
        return term(real)
    last = term(imaginary, tree.Name("i"))
    return tree.Add((term(real), last)) if real else last
