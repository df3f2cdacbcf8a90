"""What is given of a method: the values of its parameters, its period and its start."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message, sentences, suggestion
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.display import to_tree
from refts.symbolic.names import variable_name
from refts.symbolic.smoothing.atoms import SMOOTHED, at, coefficient, is_season, time
from refts.symbolic.smoothing.brown import MAX_DEGREE, Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.names import Kind, Named
from refts.symbolic.smoothing.starts import RULES, Start, given_start, start_by_rule
from refts.symbolic.symbols import symbol
from refts.symbolic.translate import Scope, translate

MAX_PERIOD = 400

_STATES = {"level": 1, "slope": 1, "season": 1, "smoothed": 2, "coefficient": 2}
_VOCABULARY = Vocabulary(frozenset(map(tree.Name, _STATES)), frozenset(_STATES))
_SYNONYMS = {
    **dict.fromkeys(("period", "période", "periode"), "m"),
    **dict.fromkeys(("départ", "depart"), "start"),
    "niveau": "level",
    "pente": "slope",
    "saison": "season",
}
_FRENCH_RULES = {"premier": "first", "moyenne": "mean", "régression": "regression", "zéro": "zero"}


@dataclass(frozen=True)
class Settings:
    """`seasons` lists the seasonal terms of the period that ends at the start, oldest first."""

    kind: Kind
    values: Mapping[str, Expr] = field(default_factory=dict)
    rule: str | None = None
    states: Mapping[Indexed, Expr] = field(default_factory=dict)
    seasons: tuple[Expr, ...] = ()

    @property
    def letters(self) -> tuple[str, ...]:
        return ("w",) if isinstance(self.kind, int) else self.kind.letters

    def method(self) -> Method:
        values = dict(self.values)
        if self.seasons:
            values.setdefault("m", sympy.Integer(len(self.seasons)))
        # One value may be given in terms of another.
        known = {symbol(name): value for name, value in values.items()}
        values = {name: value.xreplace(known) for name, value in values.items()}
        _check(values)
        if not isinstance(self.kind, int):
            return Components(self.kind, values)
        w = values.get("w", symbol("w"))
        return Brown(self.kind, w, cut=self.rule == "zero", exact=self.rule == "exact")

    def start(self, method: Method, data: tuple[Expr, ...]) -> Start | None:
        if not self.states and not self.seasons:
            return start_by_rule(self.rule or "first", method, data) if self.rule or data else None
        if self.rule:
            raise InputError(Message("Give either a rule for the start or its values, not both."))
        own = {state.base.name: state.base for state in method.corrections}
        states = {own.get(s.base.name, s.base)[s.indices]: v for s, v in self.states.items()}
        origin = max(map(time, states), default=0)
        for season in filter(is_season, method.corrections):
            for back, value in enumerate(reversed(self.seasons)):
                states[at(season, origin - back)] = value
        return given_start(method, states)

    def given(self, left: tree.Node, right: tree.Node) -> "Settings | None":
        """Add `left = right`, or return None unless it gives a parameter or a start value."""
        name = variable_name(left)
        if isinstance(left, tree.Call) and left.function in _VOCABULARY.functions:
            state, value = _state(left), _value(right, strict=False)
            if state is None or value is None:
                return None
            if self.states.get(state, value) != value:
                raise _twice(left)
            return replace(self, states={**self.states, state: value})
        if name == "season" and "m" in self.letters and isinstance(right, tree.Collection):
            return replace(self, seasons=tuple(map(number, right.items)))
        value = _value(right, strict=False) if name else None
        if value is not None and value.is_number and name in self._complements:
            kept = replace(self, values={**self.values, str(name): value})
            return kept.given(tree.Name("w"), to_tree(1 - value))
        if name == "beta@star" and not isinstance(self.kind, int) and value is not None:
            name, value = "beta", value * symbol("alpha") if self.kind.error else value
        if name not in self.letters or value is None or value.has(symbol(str(name))):
            return None
        if self.values.get(str(name), value) != value:
            raise _twice(left)
        return replace(self, values={**self.values, str(name): value})

    @property
    def _complements(self) -> tuple[str, ...]:
        """The names under which courses give 1 - w."""
        return ("lambda", "alpha") if isinstance(self.kind, int) else ()


def _twice(name: tree.Node) -> InputError:
    return InputError(Message("{name} is given two values. Keep one.", name=name))


def _state(call: tree.Call) -> Indexed | None:
    name = str(variable_name(call.function))
    indices: list[Expr] = [_value(argument, strict=False) for argument in call.arguments]
    if len(indices) != _STATES[name] or not all(i is not None and i.is_Integer for i in indices):
        return None
    if name == "coefficient":
        return coefficient(abs(indices[0]), indices[1])
    return (SMOOTHED if name == "smoothed" else sympy.IndexedBase(name, real=True))[tuple(indices)]


def _value(node: tree.Node, *, strict: bool) -> Expr | None:
    """Return a number or a formula in constants. What holds a state or a series is neither."""
    try:
        value = translate(node, Scope(series=frozenset({"X", "e", "epsilon"}), operators=False))
    except InputError:
        if strict:
            raise
        return None
    real = isinstance(value, Expr) and not value.has(Indexed, sympy.I, sympy.oo, -sympy.oo)
    return value if real else None


def number(node: tree.Node) -> Expr:
    """Return an observation, a start value or a variance."""
    value = _value(node, strict=True)
    if value is None:
        raise InputError(
            Message("{formula} has no meaning here. Write a number or a formula.", formula=node)
        )
    return value


def _check(values: Mapping[str, Expr]) -> None:
    w, period = values.get("w", symbol("w")), values.get("m", symbol("m"))
    if w.is_number and not 0 < w < 1:
        raise InputError(
            Message("The discount is {w}. Give one such that $0 < w < 1$.", w=w),
        )
    if period.is_number and period not in range(2, MAX_PERIOD + 1):
        raise InputError(
            Message("The period must be a whole number from 2 to {limit}.", limit=MAX_PERIOD)
        )


def read_settings(named: Named) -> Settings:
    """Read the settings that follow the name of a method."""
    if isinstance(named.kind, int) and named.kind > MAX_DEGREE:
        raise InputError(Message("The degree of a smoothing goes up to {limit}.", limit=MAX_DEGREE))
    settings = Settings(named.kind)
    for typed, text in named.settings:
        word, bracket, rest = typed.partition("(")
        key = _SYNONYMS.get(word.casefold(), word) + bracket + rest
        if key.casefold() == "start":
            rule = _FRENCH_RULES.get(text.casefold(), text.casefold())
            if rule not in RULES:
                cause = Message("There is no start “{rule}”.", rule=text)
                raise InputError(sentences(cause, suggestion(text, RULES)))
            settings = replace(settings, rule=rule)
            continue
        left = read(key.replace("*", "^*").replace("^^", "^"), _VOCABULARY)
        changed = settings.given(left, read(text, length=None if key == "season" else 1))
        if changed is None:
            raise InputError(
                Message(
                    "“{setting}” is not a setting of this method. Give a value to {letters}, a "
                    "rule as in “start = first”, or start values as in “level(0) = 10”.",
                    setting=f"{typed} = {text}",
                    letters=tuple(map(symbol, settings.letters)),
                )
            )
        settings = changed
    return settings
