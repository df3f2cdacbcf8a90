"""A smoothing method as a model, whose quantities can be asked, checked and claimed."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Self

import sympy
from sympy import Expr, Indexed

from refts.messages import InputError, Message, sentences
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Derivation
from refts.symbolic.display import chain, formula
from refts.symbolic.model import Model, ModelText, Rewritten
from refts.symbolic.names import free_variables, variable_name
from refts.symbolic.smoothing import quantities, rewriting
from refts.symbolic.smoothing.atoms import SERIES, X
from refts.symbolic.smoothing.names import Named
from refts.symbolic.smoothing.settings import Settings, number, read_settings
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.smoothing.statement import setting, statement, title, warnings
from refts.symbolic.symbols import sigma, symbol
from refts.symbolic.translate import Scope, translate

# The period of an example, when the formula holds for any and names none.
_EXAMPLE_PERIODS = (4, 2, 3, 12)


class SmoothingModel(Model):
    """A method and its settings. The assumptions `w = 0.8` and `level(0) = 10` are settings."""

    quantities = quantities.QUANTITIES
    has_states = True
    smoother: Smoother

    def __init__(self, named: Named, source: ModelText) -> None:
        super().__init__(title(named.kind), series=(base.name for base in SERIES))
        self._typed = tuple(read(text, length=1) for text in source.data)
        self._data = tuple(map(number, self._typed))
        self._variance = number(read(source.sigma2, length=1)) if source.sigma2 else sigma**2
        if self._variance.is_nonpositive:
            raise InputError(Message("The variance of the noise must be positive."))
        self._changes: Mapping[str, Expr] = {}
        self._settings, self._conditions = self._sorted(read_settings(named), source.assume)
        self.letters = frozenset(self._settings.letters)
        self._build()

    @property
    def parameters(self) -> Mapping[str, Expr]:
        """The value of each parameter, which is its own symbol if none is given."""
        return self.smoother.method.parameters

    @property
    def overview(self) -> tuple[str, ...]:
        states = ("level", "slope", "season")
        if self._data:
            return (*states, "forecast(h)", "sse", "mse")
        kind = self._settings.kind
        if not isinstance(kind, int):
            return ("X_t", *states, "forecast(h)", "forecast_variance(h)", "arima", "order")
        smoothings = (f"smoothed({k + 1}, t)" for k in range(kind + 1) if kind)
        higher = (f"coefficient({k}, t)" for k in range(2, kind + 1))
        forecasts = ("forecast(h)", "Var(level(t))", "forecast_variance(h)")
        equivalents = ("holt_alpha", "holt_beta", "arima", "order")
        return (*smoothings, *states, *higher, *forecasts, *equivalents)

    def with_parameters(self, changes: Mapping[str, Expr]) -> Self:
        """Return the model that someone uses who mistakes parameters: {"w": 1 - w}.

        The new values may hold the parameters, which keep their meaning in texts about the model.
        """
        known = {symbol(name): value for name, value in self.parameters.items()}
        changed = copy.copy(self)
        changed._changes = {**self._changes} | {
            name: sympy.S(value, strict=True).xreplace(known) for name, value in changes.items()
        }
        changed._build()
        return changed

    def assume(self, statements: Sequence[str | tree.Node]) -> None:
        if not statements:
            return
        before = self._settings
        self._settings, conditions = self._sorted(before, statements)
        self._conditions += conditions
        if self._settings is not before or any(map(self._ranged, conditions)):
            self._build()
        else:
            super().assume(conditions)
            self.smoother = replace(self.smoother, assumptions=self.assumptions)

    def _sorted(
        self, settings: Settings, statements: Sequence[str | tree.Node]
    ) -> tuple[Settings, tuple[tree.Node, ...]]:
        """Add the statements that are settings, and return the others."""
        conditions = []
        for stated in statements:
            node = read(stated, self.vocabulary) if isinstance(stated, str) else stated
            changed = None
            if isinstance(node, tree.Relation) and node.comparisons == ("=",):
                changed = settings.given(*node.operands)
            settings = changed or settings
            conditions += [] if changed else [node]
        return settings, tuple(conditions)

    def _ranged(self, condition: tree.Node) -> str | None:
        """Return the constant whose usual range a condition on it alone replaces."""
        letters = set(free_variables(condition))
        return min(letters) if len(letters) == 1 and letters <= self.letters - {"w", "m"} else None

    def _build(self) -> None:
        method = self._settings.method()
        given = {name: value for name, value in method.parameters.items() if value != symbol(name)}
        self.values = {**self._settings.values, **given}
        if self._variance != sigma**2:
            self.values["sigma"] = sympy.sqrt(self._variance)
        if self._data:
            self.values |= dict.fromkeys("nT", sympy.Integer(len(self._data)))
        method = method.with_parameters(self._changes)
        start = self._settings.start(method, self._data)
        self.statement = statement(self._settings.kind, given, start)
        self.assumptions, self._derived = Assumptions(), {}
        path = start.path(method, self._data) if start else None
        self.smoother = Smoother(method, start, path, self._data, self._variance, self.assumptions)
        self.setting = tuple(setting(self.smoother, self._typed))
        self.notes = tuple(warnings(given))
        settled = {*given, *map(self._ranged, self._conditions)}
        usual = [
            formula("m >= 2") if name == "m" else formula("0 < x < 1", x=symbol(name))
            for name in self._settings.letters
            if name not in settled
        ]
        super().assume([*usual, *self._conditions])
        self.smoother = replace(self.smoother, assumptions=self.assumptions)

    def scope(self, used: list[Derivation] | None = None) -> Scope:
        """A state stays a name in a formula, until its time and the start are known."""
        scope, smoother = super().scope(used), self.smoother

        def state(name: str, derive: Callable[..., object], *arguments: Expr) -> Expr:
            derive(*arguments)
            return smoother.worked_out(quantities.STATES[name](smoother, *arguments))

        functions = {n: partial(state, n, scope.functions[n]) for n in quantities.STATES}
        if (start := smoother.start) is None:
            return replace(scope, functions={**scope.functions, **functions})

        def observed(base: sympy.IndexedBase, when: Expr) -> Expr:
            # An exact fit leaves the earlier observations out, which does not make them 0.
            if smoother.method.exact and when.is_Integer and when <= start.origin:
                raise start.too_early(base[when])
            return smoother.worked_out(base[when])

        series = {base.name: partial(observed, base) for base in SERIES}
        return replace(
            scope, functions={**scope.functions, **functions, **series}, series=frozenset()
        )

    def derive(self, ask: str | tree.Node) -> Derivation:
        node = self.read(ask) if isinstance(ask, str) else ask
        if isinstance(node, tree.Indexed) and variable_name(node.base) == X.name:
            value = translate(node, self.scope())
            if isinstance(value, Indexed):
                return quantities.observation(self.smoother, value.indices[0])
        return super().derive(node)

    def for_proof(self, *sides: Expr) -> Rewritten | None:
        smoother = self.smoother
        found = rewriting.for_proof(sympy.Tuple(*sides), smoother.method, smoother.start)
        return found and replace(found, valid_if=smoother.unsettled(found.valid_if))

    def for_example(
        self, *sides: Expr, integers: Mapping[sympy.Symbol, int] | None = None
    ) -> Rewritten | None:
        numbers = {letter: sympy.Integer(value) for letter, value in (integers or {}).items()}
        both, smoother = sympy.Tuple(*sides), self.smoother
        both = rewriting.at_integers(both, numbers)
        if both is None:
            return None
        method, chosen = smoother.method, None
        period = method.period.xreplace(numbers)
        if period.is_Symbol and not both.has(period):
            allowed = (
                k for k in _EXAMPLE_PERIODS if smoother.decide(sympy.Eq(period, k)) is not False
            )
            period = sympy.S(next(allowed, period))
            chosen = Message("Here {values}.", values=(chain(method.period, period),))
        if "m" in method.parameters:
            if not period.is_Integer or period < 2:
                return None
            method = method.with_parameters({"m": period})
        found = rewriting.for_example(both, method, smoother.start, smoother.data)
        if found is None or smoother.unsettled(found.valid_if) != sympy.true:
            return None
        return Rewritten(found.values, sentences(chosen, found.how))
