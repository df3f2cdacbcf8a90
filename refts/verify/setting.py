"""A statement in SymPy: its model under the assumptions, and the meaning of each name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import sympy
from sympy import Expr

from refts.messages import InputError
from refts.notation import tree
from refts.notation.tree import Node
from refts.symbolic.arma.base import EquationModel
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.general import GeneralModel
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.derivation import Derivation, UndecidedError, Value
from refts.symbolic.display import to_tree
from refts.symbolic.lag.polynomials import degree
from refts.symbolic.lag.sides import split
from refts.symbolic.model import Model
from refts.symbolic.names import (
    TIME_LETTERS,
    free_variables,
    has_operators,
    variable_name,
    variable_tree,
)
from refts.symbolic.ranges import default_ranges
from refts.symbolic.symbols import series, subscripted, symbol, t
from refts.symbolic.translate import Scope, translate
from refts.verify.letters import Letters
from refts.verify.points import Point
from refts.verify.reading import Statement
from refts.verify.weights import Ties, ties_of


class ContradictionError(InputError):
    """No values satisfy the assumptions."""


@dataclass(frozen=True)
class Translation:
    """The values of some trees, and the derivations of the quantities in them."""

    values: tuple[Value, ...]
    used: tuple[Derivation, ...]
    model: Model

    @property
    def valid_if(self) -> sympy.Basic:
        return sympy.And(*(derivation.valid_if for derivation in self.used))


class Setting:
    """All that is needed to translate the sides of a statement, in general or at a point."""

    def __init__(self, statement: Statement) -> None:
        self.link, base = statement.link, statement.model
        self.letters = letters = Letters(self.link.formula, statement.assumed, base)
        integers = tuple(sorted(letters.integers))
        self._extra = (integers, letters.series)
        stated = _assuming(base, statement.assumed, *self._extra)
        starts = letters.starts
        for lag in stated.lag_ranges(self.link.formula):
            match lag:
                case tree.Relation((letter, tree.Number() as start)):
                    starts[str(variable_name(letter))] = int(start.value)
        starts = {k: start for k, start in starts.items() if not stated.values.get(k, t).is_number}
        self.ranges = default_ranges(starts, stated.assumptions.stated)
        self.model = _assuming(stated, self.ranges, *self._extra)
        # A model that builds itself again for its parameters would take an index i for √-1.
        again = "i" in letters.integers
        self._unvalued = (base, (*statement.assumed, *self.ranges)) if again else (self.model, ())
        self.condition = self.model.assumptions.condition
        self.has_operators = has_operators(self.link.formula)

    @cached_property
    def variables(self) -> list[Expr]:
        """The letters of the formula and the parameters of the model that have no value."""
        names = self.letters.typed | self.model.letters
        given = {name for name, value in self.model.values.items() if value != self._symbol(name)}
        return [self._symbol(name) for name in sorted(names - given)]

    def _symbol(self, name: str) -> sympy.Symbol:
        return sympy.Symbol(name, integer=True) if name in self.letters.integers else symbol(name)

    def translated(self, *nodes: Node, point: Point | None = None) -> Translation:
        """Translate trees. At a point, the quantities are derived anew from its numbers."""
        model, numbers = self.model, {}
        if point is not None:
            names = [x.name for x in self.variables if x.name in point]
            given = tuple((name, point[name]) for name in names if name in model.letters)
            model = _with_parameters(*self._unvalued, given, *self._extra)
            # An operator needs the letter of the time to act on.
            timed = self.has_operators or any(map(has_operators, nodes))
            numbers = {name: point[name] for name in names if not (timed and name in TIME_LETTERS)}
        used: list[Derivation] = []
        scope = _scope(model, used, self.letters.series)
        scope = replace(scope, values={**scope.values, **numbers})
        values = tuple(_value(_own_quantities(node, model), scope) for node in nodes)
        return Translation(values, tuple(used), model)


def _value(node: Node, scope: Scope) -> Value:
    if isinstance(node, tree.Collection):
        return tuple(translate(item, scope) for item in node.items)
    return node if isinstance(node, tree.Order) else translate(node, scope)


def _own_quantities(node: Node, model: Model) -> Node:
    """In a model of X, gamma_X(h) is gamma(h)."""
    if not isinstance(model, EquationModel):
        return node
    match node:
        case tree.Call(tree.Indexed(base, (tree.Name(model.definition.subject),))):
            node = replace(node, function=base)
    return tree.map_children(node, partial(_own_quantities, model=model))


def _scope(model: Model, used: list[Derivation] | None, timed: frozenset[str]) -> Scope:
    scope = model.scope(used)
    functions = {"diff": _derivative, **_coefficients(model, scope.values), **scope.functions}
    return replace(scope, functions=functions, series=scope.series | (timed - functions.keys()))


def _derivative(function: Expr, variable: sympy.Symbol, value: Expr) -> Expr:
    return function.diff(variable).subs(variable, value)


def _coefficients(model: Model, values: Mapping[str, Expr]) -> dict[str, Callable[..., Expr]]:
    """With θ_1, ..., θ_q in the model, θ_k is 0 beyond q. As in all courses, θ_0 is 1."""
    families: dict[str, dict[int, Expr]] = {}
    for name in model.letters:
        letter, _, position = name.partition("_")
        if position.isdigit():
            families.setdefault(letter, {})[int(position)] = values.get(name, symbol(name))

    def coefficient(letter: str, k: Expr) -> Expr:
        known = (
            {0: sympy.S.One} | families[letter] if letter.lower() == "theta" else families[letter]
        )
        pieces = ((value, sympy.Eq(k, position)) for position, value in sorted(known.items()))
        return sympy.Piecewise(*pieces, (subscripted(letter, 0), sympy.Eq(k, 0)), (0, True))

    return {letter: partial(coefficient, letter) for letter in families}


@lru_cache(maxsize=512)
def _assuming(
    model: Model, assumed: tuple[Node, ...], integers: tuple[str, ...], timed: frozenset[str]
) -> Model:
    """Return the model under more assumptions. Equal calls share it, and so its derivations."""
    whole = {name: sympy.Symbol(name, integer=True) for name in integers}
    whole = {name: value for name, value in whole.items() if value != symbol(name)}
    if not (assumed or whole or timed - model.series):
        return model
    try:
        model = model.assuming([part for part in assumed if _is_setting(part, model)])
        model.values, model.series = {**whole, **model.values}, model.series | timed
        model.assume([part for part in assumed if not _is_setting(part, model)])
    except InputError as error:
        if error.message.key.startswith("No values satisfy"):
            raise ContradictionError(error.message) from None
        raise
    model.values = {**whole, **model.values}
    return model


def _is_setting(assumed: Node, model: Model) -> bool:
    """An assumption on the parameters alone may make the model build itself again."""
    return model.letters.issuperset(set(free_variables(assumed)) - {"pi", "e", "infinity"})


@lru_cache(maxsize=512)
def _with_parameters(
    model: Model,
    assumed: tuple[Node, ...],
    given: tuple[tuple[str, Expr], ...],
    integers: tuple[str, ...],
    timed: frozenset[str],
) -> Model:
    settings = (
        tree.Relation((variable_tree(name), to_tree(value)), ("=",)) for name, value in given
    )
    return _assuming(model, (*assumed, *settings), integers, timed)


@lru_cache(maxsize=512)
def ties(model: Model) -> Ties:
    """Return what the equations of a model say of its series."""
    if isinstance(model, GeneralModel):
        return {series(model.definition.subject): None}
    sources = model.all_equations if isinstance(model, ArmaModel) else getattr(model, "sources", {})
    equations = {letter: e.minimal for letter, e in sources.items() if isinstance(e, Equation)}
    return ties_of(equations, [k for k, e in equations.items() if _has_unit_root(e, model)])


def _has_unit_root(equation: Equation, model: Model) -> bool:
    try:
        return degree(split(equation.ar, model.assumptions.decide).on) > 0
    except UndecidedError:
        return False


def defined(value: sympy.Basic, model: Model) -> sympy.Basic:
    """Replace a series that the model gives outright, as in X_t = a + b t + Z_t, by its formula."""
    written_out = getattr(model, "written_out", None)
    return written_out(value) if written_out and value.has(sympy.Indexed) else value
