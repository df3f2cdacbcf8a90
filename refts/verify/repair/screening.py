"""A quick value of an edited formula at one point, to discard the edits that do not help.

Series are cut short here, so that an edit that passes has still to be verified.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError
from refts.notation import tree
from refts.notation.tree import Node
from refts.symbolic.display import to_tree
from refts.symbolic.equality.arithmetic import START_BITS, Arithmetic, NoValueError, Scalar
from refts.symbolic.equality.evaluation import Evaluator, value_at
from refts.symbolic.names import (
    FUNCTION_NAMES,
    TIME_LETTERS,
    has_operators,
    number_tree,
    substitute,
    variable_name,
)
from refts.symbolic.smoothing.atoms import X, time
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.smoothing.paths import Path
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.smoothing.sums import as_sums
from refts.symbolic.symbols import series
from refts.verify.links import Link, last_digit
from refts.verify.points import Point, at, name_of, ordinary_value, variables_of
from refts.verify.proof.regions import SIGNS_OF, Beyond, Question, Region, Remainder
from refts.verify.proof.resolution import resolved
from refts.verify.setting import Setting, defined, ties
from refts.verify.weights import Weighted, in_free_series, weight_at

# The series are 0 outside these times, counted from the point's own.
_PAST, _FUTURE = 27, 14
_MAX_TERMS = 300
_NEGLIGIBLE, _TOLERANCE = 1e-10, 1e-7
_INFINITY = tree.Name("infinity")


class Screen:
    """One point of a statement, with one path of its series."""

    def __init__(self, setting: Setting, point: Point) -> None:
        self.setting, self.point = setting, point
        self.model = setting.translated(point=point).model
        self.now = int(next((point[t] for t in "tTn" if t in point), 0))
        self.series = self.model.series | setting.letters.series
        self.timed = setting.letters.is_timed
        self.numbers = {name: _scalar(value) for name, value in point.items()}
        self.numbers |= {n: _scalar(v) for n, v in self.model.values.items() if v.is_number}
        self.exact_value = cache(self._exact_value)
        self.side = cache(self._side)
        self._path = None
        if isinstance(self.model, SmoothingModel):
            self._path = self._smoothed_path(self.model.smoother)

    def gap(self, link: Link) -> Scalar:
        """Return left - right, or 0 if a series was cut short and they are close."""
        (left, cut), (right, also_cut) = self.side(link.left), self.side(link.right)
        if left is None or right is None:
            raise NoValueError
        arithmetic = Arithmetic(START_BITS)
        gap = arithmetic.add([left, -right])
        close = (cut or also_cut) and abs(gap) <= _TOLERANCE * float(abs(left) + abs(right)) + 1e-14
        return 0 if close else gap

    def passes(self, link: Link, conditions: tuple[Node, ...] = ()) -> bool:
        try:
            if not all(
                _Evaluator(Arithmetic(START_BITS), self.numbers, self).truth(c) for c in conditions
            ):
                return True
            gap = self.gap(link)
            if link.sign == "≈":
                return bool(abs(gap) < float(last_digit(link)))
            sign = Arithmetic(START_BITS).sign(abs(gap) if link.sign in ("=", "!=") else gap)
        except (ArithmeticError, InputError):
            return False
        return sign in SIGNS_OF["==" if link.sign == "=" else link.sign]

    def _side(self, node: Node) -> tuple[Scalar | None, bool]:
        evaluator = _Evaluator(Arithmetic(START_BITS), self.numbers, self)
        try:
            return evaluator.number(node), bool(evaluator.cut)
        except ArithmeticError:
            return None, False

    def is_derived(self, node: Node) -> bool:
        """Tell whether a node needs the model, or an operator applied."""
        named = self.model.named_quantities
        match node:
            case tree.Name(word):
                return word in named and word not in self.numbers and word != "pi"
            case tree.Indexed(base):
                return variable_name(node) not in self.numbers or variable_name(base) in self.series
            case tree.Call(function):
                return variable_name(function) not in FUNCTION_NAMES
            case tree.Multiply() | tree.Divide():
                return self.timed and has_operators(node)
        return False

    def _exact_value(self, node: Node) -> Scalar | None:
        try:
            (value,) = self.setting.translated(node, point=self.point).values
            if not isinstance(value, Expr):
                return None
            return _scalar(self._on_the_path(value))
        except (InputError, Beyond, Question, Remainder, ArithmeticError, TypeError):
            return None

    def _on_the_path(self, value: Expr) -> Expr:
        letters = {
            name: v for name, v in self.point.items() if name.partition("_")[0] not in self.series
        }
        if self._path is not None:
            value = resolved(at(as_sums(value), letters), Region())
            value = value.xreplace({atom: self._path(atom) for atom in value.atoms(Indexed)})
        else:
            value = at(in_free_series(defined(value, self.model), ties(self.model)), letters)
            value = resolved(value, Region())
            value = value.xreplace({atom: self._filtered(atom) for atom in value.atoms(Weighted)})
        return value.xreplace({x: self._observed(x) for x in variables_of(value)})

    def _filtered(self, atom: Weighted) -> Expr:
        name, function = atom.args
        times = range(self.now - _PAST, self.now + _FUTURE)
        return sympy.Add(
            *(weight_at(function, s) * self._observed(series(name.name)[s]) for s in times)
        )

    def _observed(self, atom: Expr) -> Expr:
        if isinstance(atom, Indexed) and not -_PAST <= time(atom) - self.now < _FUTURE:
            return sympy.S.Zero
        # Few distinct denominators keep the fractions short.
        return sympy.Rational(sympy.floor(ordinary_value(name_of(atom)) * 997), 128)

    def _smoothed_path(self, smoother: Smoother) -> Callable[[Indexed], Expr]:
        """A linear method starts from a calm past, and any other from ordinary states."""
        method = smoother.method
        if smoother.start is not None:
            return smoother.start.path(method, smoother.data)
        origin = self.now - (_PAST + 1 if method.linear else 3)

        def given(atom: Indexed) -> Expr | None:
            is_state = atom.base.name not in self.model.series and method.in_states(atom) == atom
            return (
                self._observed(atom)
                if atom.base == X or (is_state and time(atom) <= origin)
                else None
            )

        return Path(method, X, given)


def _scalar(value: Expr) -> Scalar:
    if value.is_Rational:
        return int(value) if value.q == 1 else Fraction(value.p, value.q)
    if not value.is_number:
        raise NoValueError
    return value_at(to_tree(value), {})


class _Evaluator(Evaluator):
    """Leaves quantities and series to the screen, and adds terms until they are small."""

    def __init__(self, arithmetic: Arithmetic, point: dict[str, Scalar], screen: Screen) -> None:
        super().__init__(arithmetic, point)
        self.screen = screen
        self.indices: dict[str, Node] = {}
        self.cut: list[Node] = []

    def value(self, node: Node) -> Scalar | bool:
        if isinstance(node, tree.Iterated):
            return self._terms_of(node)
        if not self.screen.is_derived(node):
            return super().value(node)
        value = self.screen.exact_value(self._with_numbers(node))
        if value is None:
            raise NoValueError
        return value

    def _with_numbers(self, node: Node) -> Node:
        """Work out the subscripts, so that X_{t-1} and X_{t-j} at j = 1 are derived only once."""
        if isinstance(node, tree.Indexed) and variable_name(node) is None:
            return tree.Indexed(
                node.base, tuple(number_tree(self.integer(i)) for i in node.indices)
            )
        if not isinstance(node, tree.Call):
            return substitute(node, self.indices)
        quantity = self.screen.model.named_quantities.get(variable_name(node.function) or "")
        if quantity and all(
            p.start is not None or p.letter in TIME_LETTERS for p in quantity.parameters
        ):
            return tree.Call(
                node.function, tuple(number_tree(self.integer(a)) for a in node.arguments)
            )
        return substitute(node, self.indices)

    def _terms_of(self, node: tree.Iterated) -> Scalar:
        lower = None if node.lower == tree.Negative(_INFINITY) else self.integer(node.lower)
        upper = None if node.upper == _INFINITY else self.integer(node.upper)
        if lower is not None and upper is not None:
            self.arithmetic.count(max(upper - lower, 0))
            terms = [self._term(node, index) for index in range(lower, upper + 1)]
        else:
            self.cut.append(node)
            terms = [*self._tail(node, lower or 0, 1)] if upper is None else []
            terms += self._tail(node, -1 if upper is None else upper, -1) if lower is None else []
        return (self.arithmetic.add if node.operation == "sum" else self.arithmetic.multiply)(terms)

    def _term(self, node: tree.Iterated, index: int) -> Scalar:
        letter = node.index.word
        inner = _Evaluator(self.arithmetic, {**self.point, letter: index}, self.screen)
        inner.indices, inner.cut = {**self.indices, letter: number_tree(index)}, self.cut
        if node.condition is None or inner.truth(node.condition):
            return inner.number(node.body)
        return int(node.operation == "product")

    def _tail(self, node: tree.Iterated, start: int, step: int) -> Iterator[Scalar]:
        largest, small = 0.0, 0
        for count in range(_MAX_TERMS):
            self.arithmetic.count(5)
            yield (term := self._term(node, start + step * count))
            size = float(abs(term))
            if count > _PAST + _FUTURE and size >= largest > 0:
                break
            largest = max(largest, size)
            small = small + 1 if size <= _NEGLIGIBLE * largest else 0
            if small > (3 if term else 13 if largest else _FUTURE + 6):
                return
        raise NoValueError
