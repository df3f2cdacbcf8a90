"""The number in a lab answer, which is often pasted with its name: `p-value = 0.5477`."""

import re
from dataclasses import dataclass
from decimal import Decimal

from refts.grading.comparison.verdict import ALTERNATIVES, Verdict, review
from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.equality.evaluation import value_at
from refts.symbolic.names import variables

_BRACKETED = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]")
_NOT_A_NAME = re.compile(r"\d[.,]\d|[,;]|\b(or|ou)\b")
_TOOL = r"R|Python|statsmodels|forecast|arima|SARIMAX|HoltWinters|ets|ses|holt"
# What R prints before a value and NumPy around it; then a unit, or the name of the tool.
_WRAPPING = re.compile(
    r"^\[1\]\s+|np\.float64|(?<=\d)\s*(°\s*[CF]?|k?[€£]|ppm|ft|feet|pieds)(?=$|\s\()"
    rf"|\s\((?i:((with|in|avec|sous|dans) )?({_TOOL}))\)$"
)
# The line that R prints for a test: `X-squared = 13.709, df = 15, p-value = 0.5477`.
_TEST_OF_R = re.compile(r"(?:X-squared|Q\*|W) = (\S+), (?:df = \d+, )?(p-value [=<] \S+)")


@dataclass(frozen=True)
class Typed:
    """`unit` is that of the last digit of a plain number. With `is_bound`, it came after `<`."""

    node: tree.Node
    value: float
    unit: float = 0
    is_bound: bool = False


def typed_number(text: str, ask: str = "") -> Typed | Verdict:
    """Return the number that a text gives, or else the verdict on the text."""
    if test := _TEST_OF_R.fullmatch(text.strip()):
        text = test[2] if ask.startswith("pvalue") else test[1]
    *before, last = re.split(r"=|≈|:|\\approx|<|estimated as", text.strip().strip("$"))
    try:
        typed = _number(last)
        if isinstance(typed, Verdict):
            return typed
        for piece in before:
            if not (_is_name(piece) or _agrees(piece, typed)):
                return review(
                    Message("This holds several statements, and refts cannot tell which to mark.")
                )
    except InputError as error:
        return Verdict("unreadable", error.message)
    return Typed(typed.node, typed.value, typed.unit, is_bound="<" in text)


def _is_name(piece: str) -> bool:
    outside = _BRACKETED.sub("", piece).strip()
    return not _NOT_A_NAME.search(outside) and (not outside or any(map(str.isalpha, outside)))


def _agrees(piece: str, typed: Typed) -> bool:
    """Whether a step of the working comes to the number that ends it."""
    try:
        step = _number(piece)
    except InputError:
        return False
    return isinstance(step, Typed) and abs(step.value - typed.value) <= max(typed.unit, step.unit)


def _number(text: str) -> Typed | Verdict:
    node = read(_WRAPPING.sub("", text.strip()), length=1)
    if isinstance(node, tree.Collection) and len(node.items) == 1:
        (node,) = node.items
    if getattr(node, "operation", "") == "or":
        return ALTERNATIVES
    arithmetic = (
        tree.Logic | tree.Truth | tree.Relation | tree.Collection | tree.PlusMinus | tree.Order
    )
    not_a_number = Verdict("review", Message("The answer should be one number."), node)
    if variables(node) or any(isinstance(part, arithmetic) for part in tree.walk(node)):
        return not_a_number
    try:
        value = complex(value_at(node, {}))
    except ArithmeticError:
        return not_a_number
    size = node.operand if isinstance(node, tree.Negative) else node
    exponent = Decimal(size.digits).as_tuple().exponent if isinstance(size, tree.Number) else None
    unit = float(Decimal(10) ** int(exponent)) if exponent is not None else 0
    return not_a_number if value.imag else Typed(node, value.real, unit)
