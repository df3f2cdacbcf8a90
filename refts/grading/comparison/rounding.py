"""Decimals that stand for exact numbers of the key.

A number that stands alone is right within one unit of the key's last required digit. Inside a
formula it must be the key's own number, cut or rounded: 0.333 φ is φ/3, but 1.001 φ is not φ.
The decimal is put back to that number, and the result must then equal the key exactly.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product

from refts.notation import tree
from refts.symbolic.equality.arithmetic import as_fraction
from refts.symbolic.equality.evaluation import Point, Recurrence, value_at
from refts.symbolic.equality.points import sample_points
from refts.symbolic.names import INTEGER_LETTERS, TIME_LETTERS, number_tree, substitute, variables

_VERSIONS_TRIED = 12
_FEWEST_DIGITS = 2
_LAGS_LISTED = 5
_LARGEST_DENOMINATOR = 1000


@dataclass(frozen=True)
class _Decimal:
    """A typed decimal. It is `alone` if no operation but a sign applies to it."""

    text: str
    alone: bool

    @property
    def significant(self) -> int:
        return len(Decimal(self.text).as_tuple().digits)

    @property
    def unit(self) -> Fraction:
        return Fraction(10) ** int(Decimal(self.text).as_tuple().exponent)

    def coarse_for(self, exact: Fraction, digits: int) -> bool | None:
        """Return False if it is right for a positive number, True if rounded too far, else None."""
        error = abs(Fraction(self.text) - exact)
        if self.alone and error <= last_unit(exact, digits):
            return False
        if self.significant >= digits:
            return False if error < self.unit else None
        return True if self.significant >= _FEWEST_DIGITS and error <= self.unit / 2 else None


def last_unit(value: Fraction, digits: int) -> Fraction:
    """Return one unit of the last of `digits` significant digits: 0.001 for -0.4878 and 3."""
    size = abs(value)
    if size == 0:
        return size
    bits = size.numerator.bit_length() - size.denominator.bit_length()
    power = Fraction(10) ** (int(bits * 0.30103) - 2)
    while power * 10 <= size:
        power *= 10
    return power / Fraction(10) ** (digits - 1)


def exact_versions(
    answer: tree.Node, key: tree.Node, digits: int
) -> Iterator[tuple[tree.Node, bool]]:
    """Yield the answer with decimals put back, and whether one of them was rounded too far."""
    found = {id(node): decimal for node, decimal in _decimals(answer, alone=True)}
    decimals = [d for d in dict.fromkeys(found.values()) if d.alone or d.significant > 1]
    options = [_options(decimal, key, digits) for decimal in decimals]
    for choice in islice(product(*options), _VERSIONS_TRIED):
        exact = {d: option[0] for d, option in zip(decimals, choice, strict=True) if option}
        by_node = {place: exact[decimal] for place, decimal in found.items() if decimal in exact}
        if by_node and _is_stable(answer, version := _replaced(answer, by_node), digits):
            yield version, any(option and option[1] for option in choice)


def simplest_fractions(answer: tree.Node) -> Iterator[tree.Node]:
    """Yield, for each decimal, the fraction of least denominator that rounds to it, if small."""
    for _, decimal in _decimals(answer, alone=True):
        typed = Fraction(decimal.text)
        nearest = (Fraction(round(typed * q), q) for q in range(1, _LARGEST_DENOMINATOR))
        close = (value for value in nearest if abs(value - typed) <= decimal.unit / 2)
        yield from map(number_tree, islice(close, 1))


def _options(decimal: _Decimal, key: tree.Node, digits: int) -> list[tuple[tree.Node, bool] | None]:
    typed = Fraction(decimal.text)
    numbers = _numbers_of(key)
    near = sorted((v for v in numbers if typed / 2 < v < typed * 2), key=lambda v: abs(v - typed))
    fits = [(numbers[v], decimal.coarse_for(v, digits)) for v in near if v != typed]
    options: list[tuple[tree.Node, bool] | None] = [(n, c) for n, c in fits if c is not None]
    return [None, *options] if typed in numbers else [*options, None]


def _decimals(node: tree.Node, *, alone: bool) -> Iterator[tuple[tree.Node, _Decimal]]:
    if isinstance(node, tree.Number) and not node.digits.isdigit():
        yield node, _Decimal(node.digits, alone)
    elif isinstance(node, tree.Branch):
        yield from _decimals(node.value, alone=alone)
    else:
        alone &= isinstance(node, tree.Negative | tree.Cases) or _is_complex_number(node)
        for child in tree.children(node):
            yield from _decimals(child, alone=alone)


def _is_complex_number(node: tree.Node) -> bool:
    """`b i` or `a + b i`."""
    match node:
        case tree.Negative(operand=operand):
            return _is_complex_number(operand)
        case tree.Multiply(factors=(_, _) as factors):
            return tree.Name("i") in factors
        case tree.Add(terms=(first, second)):
            return _is_complex_number(first) != _is_complex_number(second)
    return False


@lru_cache(maxsize=4096)
def _numbers_of(key: tree.Node) -> Mapping[Fraction, tree.Node]:
    """Return the numbers that the key and its parts come to, with letters at 1 and small lags."""
    numbers: dict[Fraction, tree.Node] = {}
    for part in dict.fromkeys(tree.walk(_series_at_one(key))):
        letters = variables(part)
        for lag in range(_LAGS_LISTED if letters & INTEGER_LETTERS else 1):
            values = {name: lag if name in INTEGER_LETTERS else 1 for name in letters}
            try:
                value = value_at(part, values)
            except ArithmeticError:
                continue
            constant = at_values(part, {name: number_tree(n) for name, n in values.items()})
            for side, size in (("re", value.real), ("im", value.imag)):
                exact = tree.Call(tree.Name("abs"), (tree.Call(tree.Name(side), (constant,)),))
                numbers.setdefault(abs(as_fraction(size)), exact)
    return numbers


def at_values(function: tree.Node, values: Mapping[str, tree.Node]) -> tree.Node:
    """Give letters their values. A recurrence keeps its own, which a sum of one term binds."""
    bound = {part.letter.word for part in tree.walk(function) if isinstance(part, Recurrence)}
    function = substitute(function, {n: value for n, value in values.items() if n not in bound})
    for name in sorted(bound.intersection(values)):
        function = tree.Iterated("sum", function, tree.Name(name), values[name], values[name])
    return function


def _series_at_one(node: tree.Node) -> tree.Node:
    if isinstance(node, tree.Indexed) and variables(node) & TIME_LETTERS:
        return number_tree(1)
    return tree.map_children(node, _series_at_one)


def _replaced(node: tree.Node, by_node: Mapping[int, tree.Node]) -> tree.Node:
    return by_node.get(id(node)) or tree.map_children(node, lambda n: _replaced(n, by_node))


def _is_stable(typed: tree.Node, exact: tree.Node, digits: int) -> bool:
    """Refuse a rounding that an operation blows up, such as 1/(1 - 0.999) for 1/(1 - 0.9995)."""
    if isinstance(typed, tree.Number) or typed == exact:
        return True
    if not variables(typed) and not isinstance(typed, tree.Negative):
        try:
            rough, value = value_at(typed, {}), value_at(exact, {})
        except ArithmeticError:
            return False
        typed_digits = min(decimal.significant for _, decimal in _decimals(typed, alone=False))
        unit = last_unit(as_fraction(abs(value)), min(digits, max(typed_digits, _FEWEST_DIGITS)))
        return _distance(rough, value) <= 2 * unit
    pairs = zip(tree.children(typed), tree.children(exact), strict=True)
    return all(_is_stable(first, second, digits) for first, second in pairs)


def _distance(first: object, second: object) -> Fraction:
    return max(
        abs(as_fraction(getattr(first, side)) - as_fraction(getattr(second, side)))
        for side in ("real", "imag")
    )


def may_be_rounding(
    answer: tree.Node, key: tree.Node, assumed: Sequence[tree.Node], digits: int
) -> bool:
    """Return whether half a unit on each of its decimals could explain an answer's error."""
    decimals = [(n, d) for n, d in _decimals(answer, alone=True) if d.significant >= digits]
    if all(decimal.alone for _, decimal in decimals):
        return False
    nudged = [
        _replaced(answer, {id(node): number_tree(Fraction(decimal.text) + decimal.unit / 2)})
        for node, decimal in decimals
    ]

    def explained(point: Point) -> bool:
        value = value_at(answer, point)
        slack = sum(_distance(value_at(version, point), value) for version in nudged)
        return _distance(value, value_at(key, point)) <= slack

    try:
        return all(map(explained, sample_points((answer, key), assumed)))
    except ArithmeticError:
        return False


def is_rounding_of(answer: tree.Node, key: tree.Node, fewest_digits: int = 1) -> bool:
    """Return whether a plain number, even a whole one, is the key rounded to the digits typed."""
    typed = answer.operand if isinstance(answer, tree.Negative) else answer
    if not isinstance(typed, tree.Number) or variables(key):
        return False
    try:
        error = _distance(value_at(answer, {}), value_at(key, {}))
    except ArithmeticError:
        return False
    decimal = _Decimal(typed.digits, alone=True)
    return decimal.significant >= fewest_digits and error <= decimal.unit / 2
