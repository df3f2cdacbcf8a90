"""What every model offers: named quantities, each derived with its steps."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any, ClassVar, Self

import sympy

from refts.messages import InputError, Message, sentences, suggestion
from refts.notation import tree
from refts.notation.reader import NotationError, Vocabulary, read
from refts.symbolic.arguments import MOMENT_NAMES, require_fixed, require_known_series
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Deferred, Derivation, Step, Value
from refts.symbolic.display import to_tree
from refts.symbolic.lag.forms import oriented
from refts.symbolic.names import INTEGER_LETTERS, free_variables, variable_name, variable_tree
from refts.symbolic.ranges import default_ranges
from refts.symbolic.translate import Scope, translate


@dataclass(frozen=True)
class ModelText:
    """A model as its author gives it. `data` holds the observations, oldest first."""

    text: str
    assume: tuple[str, ...] = ()
    sigma2: str | None = None
    data: tuple[str, ...] = ()


@dataclass(frozen=True)
class Parameter:
    """An argument of a quantity, by its usual letter. A free lag there runs from `start`."""

    letter: str
    start: int | None = None
    optional: bool = False


@dataclass(frozen=True)
class Quantity:
    """Something that can be asked of a model: `derive(model, *arguments)` gives its derivation.

    `title` is a noun phrase, such as "the autocovariance". An `alias` such as `gamma` names it
    too, unless the model uses that letter.
    """

    name: str
    title: Message
    derive: Callable[..., Derivation]
    parameters: tuple[Parameter, ...] = ()
    alias: str | None = None

    @cached_property
    def stands_alone(self) -> bool:
        """Whether it can be asked without an argument."""
        return all(parameter.optional for parameter in self.parameters)


@dataclass(frozen=True)
class Rewritten:
    """Expressions in free variables, `how` they were obtained, and a condition that this needs."""

    values: tuple[sympy.Expr, ...]
    how: Message
    valid_if: sympy.Basic = sympy.true


def _joined_steps(parts: Iterable[Derivation], node: tree.Node, value: Value) -> Iterator[Step]:
    """Yield the steps of each part, without repeating those that they share."""
    yield from dict.fromkeys(step for part in parts for step in part.steps)
    result = tree.Relation((node, to_tree(value)), ("=",))
    yield Step(Message("Put these values together."), (result,))


class Model:
    """A model. Each quantity is also a method that returns its value: `model.acvf(2)`.

    A subclass lists its `quantities`, and calls `assume` once it can derive them.
    """

    quantities: ClassVar[tuple[Quantity, ...]] = ()
    # Whether expressions hold states such as level(t), which equations tie to one another.
    has_states: ClassVar[bool] = False

    def __init__(
        self,
        statement: tree.Node | Message,
        *,
        letters: Iterable[str] = (),
        series: Iterable[str] = (),
        notes: Iterable[Message] = (),
    ) -> None:
        """`statement` is the model as read, `letters` its parameters, `series` its random ones."""
        self.statement = statement
        self.letters = frozenset(letters)
        self.series = frozenset(series)
        self.notes = tuple(notes)
        self.assumptions = Assumptions()
        # Values that the model gives to variables, by name: {"sigma": 2, "w": 4/5}.
        self.values: Mapping[str, sympy.Expr] = {}
        # Sentences that complete the statement, and hold no result: the noise, the data.
        self.setting: tuple[Message, ...] = ()
        # Functions that the model takes as given, such as the autocovariance gamma_Y of a series Y.
        self.functions: Mapping[str, Callable[..., sympy.Expr]] = {}
        self._derived: dict[object, Derivation] = {}

    @property
    def named_quantities(self) -> Mapping[str, Quantity]:
        """The quantities, under their names and the aliases that are free."""
        return self._named(self.letters | self.series)

    @classmethod
    @lru_cache(maxsize=256)
    def _named(cls, letters: frozenset[str]) -> Mapping[str, Quantity]:
        taken = {letter.partition("_")[0] for letter in letters}
        aliases = {q.alias: q for q in cls.quantities if q.alias and q.alias not in taken}
        return aliases | {quantity.name: quantity for quantity in cls.quantities}

    @property
    def overview(self) -> tuple[str, ...]:
        """What to ask for a first look: each quantity whose arguments are lags or times."""
        return tuple(
            quantity.name
            for quantity in self.quantities
            if all(
                p.optional or p.start is not None or p.letter == "t" for p in quantity.parameters
            )
        )

    @property
    def vocabulary(self) -> Vocabulary:
        """The words and functions that a text about this model may use."""
        named = self.named_quantities
        return Vocabulary(
            functions=frozenset(tree.Name(name) for name in named if named[name].parameters)
            | frozenset(map(variable_tree, self.functions)),
            words=frozenset(named),
        )

    def read(self, text: str) -> tree.Node:
        """Read a text about the model. A quantity named alone gets its usual letters."""
        named, word = self.named_quantities, text.strip()
        if word in named:
            letters = tuple(tree.Name(p.letter) for p in named[word].parameters if not p.optional)
            return tree.Call(tree.Name(word), letters) if letters else tree.Name(word)
        word = word.partition("(")[0].strip()
        unknown = len(word) > 2 and word.replace("_", "").isalpha() and word not in named
        unknown = unknown and word not in {"sigma", *self.letters, *self.values, *self.functions}
        unknown &= word.partition("_")[0] not in self.series
        try:
            node = read(text, self.vocabulary)
        except NotationError:
            if word in MOMENT_NAMES and text.count("|") == 1:
                raise InputError(
                    Message(
                        "For a mean or a variance given the past, ask for forecast(h) or "
                        "forecast_variance(h)."
                    )
                ) from None
            if not unknown:
                raise
        else:
            if not unknown or any(map(self.quantity_at, tree.walk(node))):
                return node
        cause = Message("This model has no quantity “{name}”.", name=word)
        raise InputError(sentences(cause, suggestion(word, named)))

    def assume(self, statements: Sequence[str | tree.Node]) -> None:
        """Add assumptions, which may name a yes/no quantity such as `causal`."""
        for statement in statements:
            node = read(statement, self.vocabulary) if isinstance(statement, str) else statement
            condition = translate(node, self.scope())
            if isinstance(condition, sympy.Expr):
                raise InputError(
                    Message(
                        "{formula} is not a condition. Write one such as $h >= 1$.", formula=node
                    )
                )
            self.assumptions = self.assumptions.given(condition, [node])
            self._derived = {}

    def assuming(self, statements: Sequence[str | tree.Node]) -> Self:
        """Return a copy of the model under further assumptions."""
        narrowed = copy.copy(self)
        narrowed.assume(statements)
        return narrowed

    def lag_ranges(self, node: tree.Node) -> tuple[tree.Node, ...]:
        """Return the default range of each free lag that the node passes to a quantity."""
        free = INTEGER_LETTERS.intersection(free_variables(node))
        starts: dict[str, int] = {}
        for quantity, arguments in filter(None, map(self.quantity_at, tree.walk(node))):
            for parameter, argument in zip(quantity.parameters, arguments, strict=False):
                if parameter.start is not None:
                    for letter in free.intersection(free_variables(argument)):
                        starts[letter] = max(parameter.start, starts.get(letter, 0))
        return default_ranges(starts, self.assumptions.stated)

    def scope(self, used: list[Derivation] | None = None) -> Scope:
        """Return the meaning of names in this model. Derivations that it makes go into `used`."""

        def value(quantity: Quantity, *arguments: sympy.Expr) -> Value:
            derivation = self.derive_quantity(quantity.name, *arguments)
            if used is not None and derivation not in used:
                used.append(derivation)
            return derivation.value

        named = self.named_quantities
        return Scope(
            values=self.values,
            functions={**{name: partial(value, q) for name, q in named.items()}, **self.functions},
            words=frozenset(name for name, q in named.items() if q.stands_alone),
            series=self.series,
        )

    def derive(self, ask: str | tree.Node) -> Derivation:
        """Derive a quantity, or any expression in quantities, over the range of its lags."""
        node = self.read(ask) if isinstance(ask, str) else ask
        if node not in self._derived:
            used: list[Derivation] = []
            value = translate(node, self.assuming(self.lag_ranges(node)).scope(used))
            if self.quantity_at(node):
                self._derived[node] = used[-1]
            else:
                self._derived[node] = Derivation(
                    value,
                    Deferred(lambda: _joined_steps(used, node, value)),
                    sympy.And(*(part.valid_if for part in used)),
                )
        return self._derived[node]

    def derive_quantity(self, name: str, *arguments: sympy.Expr) -> Derivation:
        """Derive one quantity at these arguments, under the assumptions as they stand."""
        quantity = self.named_quantities[name]
        required = [p.letter for p in quantity.parameters if not p.optional]
        if not len(required) <= len(arguments) <= len(quantity.parameters):
            usage = f"{name}({', '.join(required)})" if required else name
            raise InputError(Message("Wrong number of arguments. Write {usage}.", usage=usage))
        key = (quantity.name, arguments)
        if key not in self._derived:
            for parameter, argument in zip(quantity.parameters, arguments, strict=False):
                if quantity.name in MOMENT_NAMES:
                    require_known_series(argument, self.series, self.letters)
                elif parameter.start is not None or parameter.letter in ("t", "omega"):
                    require_fixed(argument)
            found = quantity.derive(self, *arguments)
            assumed = self.assumptions.condition.free_symbols
            if isinstance(found.value, sympy.Expr) and not all(s.is_integer for s in assumed):
                found = replace(found, value=oriented(found.value, self.assumptions.decide))
            self._derived[key] = found
        return self._derived[key]

    def for_proof(self, *sides: sympy.Expr) -> Rewritten | None:
        """Rewrite expressions in states, so that they are equal if the results are identical."""
        return None

    def for_example(
        self, *sides: sympy.Expr, integers: Mapping[sympy.Symbol, int] | None = None
    ) -> Rewritten | None:
        """Rewrite expressions in states, in a few variables that may take any values.

        The result is None if more of the lags, the period or the time need values in `integers`.
        """
        return None

    def quantity_at(self, node: tree.Node) -> tuple[Quantity, tuple[tree.Node, ...]] | None:
        """Return the quantity that the node itself names, with its arguments."""
        head = node
        arguments: tuple[tree.Node, ...] = ()
        if isinstance(node, tree.Call):
            head, arguments = node.function, node.arguments
        elif isinstance(node, tree.Indexed):
            head, arguments = node.base, node.indices
        quantity = self.named_quantities.get(variable_name(head) or "")
        if quantity is None or not (arguments or quantity.stands_alone):
            return None
        return quantity, arguments

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in {quantity.name for quantity in type(self).quantities}:
            raise AttributeError(f"{type(self).__name__} has no quantity or attribute {name!r}")

        def value(*arguments: object) -> Value:
            trees = [
                read(a, self.vocabulary) if isinstance(a, str) else to_tree(a) for a in arguments
            ]
            node = tree.Call(tree.Name(name), tuple(trees)) if trees else self.read(name)
            return self.derive(node).value

        return value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(quantity.name for quantity in self.quantities)]

    def __repr__(self) -> str:
        return f"<model {self.statement}>"
