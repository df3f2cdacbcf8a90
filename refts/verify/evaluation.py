"""Both sides of a statement at one point, worked out exactly."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import sympy
from sympy import Expr, Indexed
from sympy.core.symbol import Str

from refts.messages import InputError, Message
from refts.notation.tree import Node
from refts.symbolic.derivation import Roots, UndecidedError, Value
from refts.symbolic.model import Model
from refts.symbolic.names import variable_tree
from refts.symbolic.symbols import TIMES, B, series
from refts.verify.comparisons import as_condition
from refts.verify.points import Point, allows, holds, name_of, ordinary_value, variables_of
from refts.verify.proof.regions import Beyond, Question, Region, Remainder
from refts.verify.proof.resolution import Diverges, NoValue, resolved, truth
from refts.verify.proof.zero import is_zero
from refts.verify.setting import Setting, defined, ties
from refts.verify.weights import Weighted, in_free_series, nonzero_weights, weight_at

# A difference that shows no digit is taken to be 0. The precision grows with the numbers in it.
_LEAST_DIGITS, _MOST_DIGITS = 100, 5000
_ASSUMED_SHIFTS = range(-24, 25)
_EVERYWHERE = Region()


@dataclass(frozen=True)
class Missing:
    """Stands for a side that has no value."""

    cause: Message
    diverges: bool = False


@dataclass(frozen=True)
class Outcome:
    """What happened at a point. `point` holds every value that was used, and `note` the rest."""

    result: Literal["holds", "fails", "undefined", "unknown"]
    point: Point
    left: Value | Missing | None = None
    right: Value | Missing | None = None
    note: Message | None = None

    @property
    def missing(self) -> int:
        """The number of sides that have no value."""
        return sum(isinstance(side, Missing) for side in (self.left, self.right))


def evaluate(setting: Setting, point: Point, draw: int = 0) -> Outcome:
    """Compare the sides at a point. What the point omits gets an ordinary value."""
    evaluation = _Evaluation(setting, point, draw)
    try:
        return evaluation.outcome()
    except InputError as error:
        return Outcome("unknown", evaluation.used, note=error.message)
    except (Beyond, Question, Remainder):
        return Outcome("unknown", evaluation.used)


class _Evaluation:
    def __init__(self, setting: Setting, point: Point, draw: int) -> None:
        self.setting, self.given, self.draw = setting, point, draw
        self.used: Point = {}
        self.note: Message | None = None

    def outcome(self) -> Outcome:
        self._numbers(sympy.Tuple(*self.setting.variables))
        self._require(self.setting.condition)
        link, model = self.setting.link, self.setting.model
        sides: list[Value | Missing] = []
        for node in (link.left, link.right):
            side, model = self._translated(node, model)
            sides.append(side)
        left, right = (self._finished(side) for side in self._in_data(sides, model))
        self._check_data()
        missing = [side for side in (left, right) if isinstance(side, Missing)]
        if missing:
            # A series that diverges equals no number.
            fails = len(missing) == 1 and missing[0].diverges and link.sign in ("=", "≈")
            return Outcome("fails" if fails else "undefined", self.used, left, right, self.note)
        condition = as_condition(link, left, right)
        result = _is_true(condition) if isinstance(condition, sympy.Basic) else condition
        return Outcome("holds" if result else "fails", self.used, left, right, self.note)

    def _require(self, condition: sympy.Basic) -> None:
        try:
            met = _is_true(self._numbers(condition))
        except (TypeError, ZeroDivisionError):
            met = False
        if not met:
            raise Beyond

    def _translated(self, node: Node, model: Model) -> tuple[Value | Missing, Model]:
        try:
            found = self.setting.translated(node, point=self.used)
        except UndecidedError:
            raise
        except InputError as error:
            if "too large" in error.message.key or "go up to" in error.message.key:
                raise
            return Missing(error.message), model
        needed = (p for p in sympy.And.make_args(found.valid_if) if not p.has(sympy.Dummy))
        self._require(sympy.And(*needed))
        return found.values[0], found.model

    def _in_data(self, sides: list[Value | Missing], model: Model) -> list[Value | Missing]:
        """Write the sides in finitely many observations that may take any values."""
        random = {
            i: s for i, s in enumerate(sides) if isinstance(s, sympy.Basic) and s.has(Indexed)
        }
        if model.has_states and random:
            values = list(random.values())
            letters = (x for x in variables_of(sympy.Tuple(*values)) if x.is_integer)
            found = model.for_example(*values, integers={x: int(self._numbers(x)) for x in letters})
            if found is None:
                raise Beyond
            self._require(found.valid_if)
            self.note = found.how
            return [
                dict(zip(random, found.values, strict=True)).get(i, s) for i, s in enumerate(sides)
            ]
        known = model.series | self.setting.letters.series
        if any(x.base.name not in known for side in random.values() for x in side.atoms(Indexed)):
            raise Beyond
        sides = [
            self._filters(side, model) if isinstance(side, sympy.Basic) else side for side in sides
        ]
        return self._on_a_few_times(sides)

    def _filters(self, side: sympy.Basic, model: Model) -> sympy.Basic | Missing:
        side = self._letters(in_free_series(defined(side, model), ties(model)))
        try:
            closed = {
                w: Weighted(w.args[0], resolved(w.args[1], _EVERYWHERE))
                for w in side.atoms(Weighted)
            }
        except NoValue as failure:
            return _missing(failure)
        return side.xreplace(closed)

    def _on_a_few_times(self, sides: list[Value | Missing]) -> list[Value | Missing]:
        """Let the series be 0 but at a few times, which include one where the sides differ."""
        whole = sympy.Tuple(*(side for side in sides if isinstance(side, sympy.Basic)))
        filters, atoms = whole.atoms(Weighted), whole.atoms(Indexed)
        if not filters:
            return sides
        times = {(w.args[0], s) for w in filters for s in nonzero_weights(w.args[1], 2)}
        times |= {(Str(x.base.name), int(x.indices[0])) for x in atoms if x.indices[0].is_Integer}
        if len(whole) == 2 and all(isinstance(side, Expr) for side in whole):
            times |= set(self._first_differences(whole[0] - whole[1]))
        values = {
            w: sympy.Add(
                *(
                    weight_at(w.args[1], s) * series(label.name)[s]
                    for label, s in times
                    if label == w.args[0]
                )
            )
            for w in filters
        }
        letters = tuple(map(variable_tree, sorted({w.args[0].name for w in filters})))
        self.note = Message("All other values of {series} are 0.", series=letters)
        if self.setting.condition.has(Indexed):
            raise Beyond
        return [side.xreplace(values) if isinstance(side, sympy.Basic) else side for side in sides]

    def _first_differences(self, gap: Expr) -> Iterable[tuple[Expr, int]]:
        filters = {w: w.args for w in gap.atoms(Weighted)}
        filters |= {x: (Str(x.base.name), B ** -x.indices[0]) for x in gap.atoms(Indexed)}
        marks = {label: sympy.Dummy() for label, _ in filters.values()}
        gap = gap.xreplace({atom: marks[label] * f for atom, (label, f) in filters.items()})
        for label, mark in marks.items():
            function = gap.diff(mark)
            if not function.has(*marks.values()):
                yield from ((label, s) for s in nonzero_weights(resolved(function, _EVERYWHERE), 1))

    def _finished(self, side: Value | Missing) -> Value | Missing:
        if isinstance(side, Roots):
            return Roots(tuple(map(self._number, side.values)))
        if isinstance(side, tuple | sympy.Tuple | sympy.MatrixBase):
            return tuple(map(self._number, side))
        if not isinstance(side, sympy.Basic):
            return side
        try:
            return self._number(side)
        except NoValue as failure:
            return _missing(failure)

    def _number(self, value: sympy.Basic) -> sympy.Basic:
        try:
            value = self._numbers(value, keep=B)
        except (TypeError, ZeroDivisionError):
            raise NoValue from None
        if not isinstance(value, Expr):
            return sympy.true if _is_true(self._numbers(value)) else sympy.false
        try:
            value = self._numbers(resolved(value, _EVERYWHERE))
        except NoValue:
            raise
        except Beyond:
            value = _by_tables(value)
        if value.has(sympy.nan, sympy.zoo):
            raise NoValue
        if not value.is_number or value.has(sympy.Sum, sympy.Product):
            raise Beyond
        return value

    def _letters(self, value: sympy.Basic) -> sympy.Basic:
        """Give values to the letters, but not yet to the series or to B."""
        while free := [x for x in variables_of(value) if x != B and not isinstance(x, Indexed)]:
            value = value.xreplace({x: self._value(x) for x in free})
        return value

    def _numbers(self, value: sympy.Basic, keep: Expr | None = None) -> sympy.Basic:
        while free := [x for x in variables_of(value) if x != keep]:
            value = value.xreplace({x: self._value(x) for x in free})
        return value

    def _value(self, variable: Expr) -> Expr:
        name = name_of(variable)
        if variable == B and self.setting.letters.is_timed:
            return sympy.S.One  # Every shift is made by now, so this B acts on a constant.
        if name not in self.used:
            usual = ordinary_value(name, self.draw, whole=bool(variable.is_integer))
            usual = abs(usual) if variable.is_nonnegative else usual
            self.used[name] = self.given.get(name, usual)
        if not allows(variable, self.used[name]):
            raise Beyond
        return self.used[name]

    def _check_data(self) -> None:
        """An assumption on X_t is meant for every t, so it must hold of all the values used."""
        for part in sympy.And.make_args(self.setting.condition):
            for time in TIMES & part.free_symbols if part.has(Indexed) else ():
                for shift in _ASSUMED_SHIFTS:
                    if holds(part.xreplace({time: time + shift}), self.used) is False:
                        raise Beyond


def _missing(failure: NoValue) -> Missing:
    if isinstance(failure, Diverges):
        return Missing(Message("The series diverges."), diverges=True)
    return Missing(Message("It divides by zero, or none of its cases applies."))


def _by_tables(value: Expr) -> Expr:
    """Sum a series such as Σ 1/k! by SymPy's tables, if adding up its terms gives the same."""
    if value.free_symbols:
        raise Beyond
    closed = {}
    for total in value.atoms(sympy.Sum):
        if not total.free_symbols:
            exact = total.doit()
            if exact.has(sympy.Sum, sympy.Piecewise) or not exact.is_finite:
                raise Beyond
            if not total.is_convergent() or abs(exact.evalf(12) - total.evalf(12)) > 1e-8 * (
                1 + abs(exact)
            ):
                raise Beyond
            closed[total] = exact
    return value.xreplace(closed)


def _is_true(condition: sympy.Basic) -> bool:
    """Decide a condition on numbers."""
    if condition.is_Relational and isinstance(condition.lhs, Expr):
        gap = significant(resolved(condition.lhs - condition.rhs, _EVERYWHERE))
        if condition.rel_op in ("==", "!="):
            return bool((gap == 0) == (condition.rel_op == "=="))
        if not gap.is_extended_real:
            raise Beyond
        return bool(condition.func(gap, 0))
    if isinstance(condition, sympy.And | sympy.Or | sympy.Not | sympy.Equivalent):
        return bool(condition.func(*map(_is_true, condition.args)))
    return truth(condition, _EVERYWHERE)


def significant(number: Expr) -> Expr:
    """Return a number, or its first digits, or 0 if two precisions do not agree on them."""
    if number.is_Rational or number.is_infinite:
        return number
    if number.has(sympy.nan) or not number.is_number:
        raise Beyond
    if number.has(sympy.I) and is_zero(number, _EVERYWHERE):
        return sympy.S.Zero
    sizes = (len(hex(max(abs(part.p), part.q))) for part in number.atoms(sympy.Rational))
    # cos(e^-500) differs from 1 only after twice as many digits as e^500 has.
    powers = (abs(part.evalf(5)) for part in number.atoms(sympy.exp, sympy.Pow))
    scales = [int(abs(sympy.log(size))) // 2 for size in powers if size.is_Float and size > 0]
    digits = _LEAST_DIGITS + 2 * max([0, *sizes, *scales])
    if digits > _MOST_DIGITS:
        raise Beyond
    rough, fine = (number.evalf(n, maxn=n).as_real_imag() for n in (digits, 2 * digits))
    parts = (
        b if b.is_Float and abs(a - b) < abs(b) / 10**10 else 0
        for a, b in zip(rough, fine, strict=True)
    )
    return sympy.S(next(parts) + sympy.I * next(parts)).evalf(15)
