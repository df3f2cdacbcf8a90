"""The sizes beyond which a text is refused. Each is far above any real answer."""

import math

from refts.messages import Message
from refts.notation.errors import NotationError
from refts.notation.tree import Add, Divide, Multiply, Negative, Node, Number, Power, children

MAX_LENGTH = 10_000
MAX_NESTING = 50
MAX_TREE_DEPTH = 100
MAX_TREE_SIZE = 30_000
MAX_DIGITS = 1_000
MAX_EXPONENT = 10_000
# Other readings are sought until this many passes, or this many tokens in all, have been read.
MAX_READINGS = 64
MAX_TOKENS_REREAD = 20_000


def too_deep(text: str, position: int) -> NotationError:
    problem = Message("the formula is nested too deeply. Write it with fewer levels.")
    return NotationError(text, position, problem)


def check_number(digits: str, text: str, position: int) -> None:
    """Refuse a number that has too many digits, typed or implied by its power of ten."""
    exponent = digits.lower().partition("e")[2]
    if len(digits) > MAX_DIGITS or (exponent and abs(int(exponent)) > MAX_DIGITS):
        problem = Message("a number may have {limit} digits at most.", limit=MAX_DIGITS)
        raise NotationError(text, position, problem)


def check_exponent(exponent: Node, text: str, position: int) -> None:
    """Refuse an exponent made of numbers alone whose value is too large, as in `9^9^9^9`."""
    if not isinstance(exponent, Number):
        check_depth(exponent, text)
    try:
        too_large = abs(_estimate(exponent)) > MAX_EXPONENT
    except ZeroDivisionError:
        return
    except OverflowError:
        too_large = True
    if too_large:
        problem = Message("an exponent may be {limit} at most.", limit=MAX_EXPONENT)
        raise NotationError(text, position, problem)


def _estimate(node: Node) -> complex:
    """The value in floating point, or NaN if it takes more than arithmetic."""
    match node:
        case Number(digits):
            return float(digits)
        case Negative(operand):
            return -_estimate(operand)
        case Add(terms):
            return sum(map(_estimate, terms))
        case Multiply(factors):
            return math.prod(map(_estimate, factors))
        case Divide(numerator, denominator):
            return _estimate(numerator) / _estimate(denominator)
        case Power(base, exponent):
            return _estimate(base) ** _estimate(exponent)
    return math.nan


def check_depth(node: Node, text: str) -> None:
    """Refuse a tree too deep to walk by recursion. `1/2/3/…` is deep with no bracket at all."""
    if node.span and node.span[1] - node.span[0] < MAX_TREE_DEPTH // 2:
        return
    level, size = [node], 0
    for _ in range(MAX_TREE_DEPTH):
        level = [child for parent in level for child in children(parent)]
        if not level:
            return
        # `even h > 2` holds h twice, so that nesting it doubles the tree at each level.
        if (size := size + len(level)) > MAX_TREE_SIZE:
            break
    raise too_deep(text, level[0].span[0] if level[0].span else 0)
