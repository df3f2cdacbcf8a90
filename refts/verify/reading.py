"""From a claim to its statements: one for each link of the formula, at each enumerated order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from math import prod

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.notation.tree import Node
from refts.symbolic.arma.dots import without_dots
from refts.symbolic.catalogue import read_model
from refts.symbolic.model import Model, ModelText
from refts.symbolic.names import TIME_LETTERS, number_tree, substitute, variable_name, variables
from refts.verify.claims import MAX_VALUES_OVER, Claim
from refts.verify.definitions import Definitions, vocabulary_with
from refts.verify.letters import has_operators
from refts.verify.links import Link, completed, links_of
from refts.verify.matrices import entrywise

# The highest order tried for a general model, by its number of orders.
_HIGHEST_ORDER = {1: 4, 2: 2}
# An order that the claim names is tried too, up to this one.
MAX_NAMED_ORDER = 24
_NO_MODEL = Model(tree.Truth(True))
_CALCULUS = frozenset({tree.Name("diff")})

Orders = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Statement:
    """One comparison in the model's letters. `step` is the position of its link in the formula."""

    link: Link
    model: Model
    assumed: tuple[Node, ...]
    orders: Orders = ()
    step: int = 0


class Reading:
    """A claim once its model, its letters and its assumptions are read."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.model = _NO_MODEL
        if claim.model and claim.model.strip():
            try:
                self.model = read_model(ModelText(claim.model, (), claim.sigma2, claim.data))
            except InputError as error:
                raise error.at("model") from None
        known = self.model.vocabulary
        known = Vocabulary(known.functions | _CALCULUS, known.words | {"diff"})
        try:
            self.vocabulary = vocabulary_with(claim.let, known)
        except InputError as error:
            raise error.at("let") from None
        model = self.model
        families = {f"{name}_" for name in (*model.series, *model.named_quantities)}
        taken = model.letters | families | set(model.named_quantities)
        self.definitions = Definitions(claim.let, self.vocabulary, frozenset(taken))
        try:
            self.assumed = tuple(read(text, self.vocabulary) for text in claim.assume)
        except InputError as error:
            raise error.at("assume") from None

    @cached_property
    def formula(self) -> Node:
        return read(self.claim.formula, self.vocabulary)

    @cached_property
    def enumerated(self) -> Mapping[str, tuple[int, ...]]:
        """The values of each letter that is enumerated: those of `over`, and general orders."""
        general = sorted(map(str, getattr(self.model, "orders", ())))
        highest = _HIGHEST_ORDER.get(len(general), 1)
        values = {letter: tuple(range(1, highest + 1)) for letter in general}
        for letter in general:
            named = (n for n in self._numbers_compared_with(letter) if n <= MAX_NAMED_ORDER)
            near = {n + step for n in named for step in (0, 1) if n > 0}
            values[letter] = tuple(sorted(near.union(values[letter])))
        for typed, given in self.claim.over.items():
            name = variable_name(read(typed, self.vocabulary))
            if name is None:
                raise InputError(Message("“{name}” is not a single letter.", name=typed)).at("over")
            values[name] = given
        if prod(map(len, values.values())) > MAX_VALUES_OVER:
            limit = Message(
                "Give from 1 to {limit} whole numbers, as in 1..4.", limit=MAX_VALUES_OVER
            )
            raise InputError(limit).at("over")
        return values

    def _numbers_compared_with(self, letter: str) -> Iterator[int]:
        for whole in (self.formula, *self.assumed):
            for node in tree.walk(whole):
                tests = isinstance(node, tree.Branch | tree.Indicator) and node.condition
                limits = isinstance(node, tree.Call | tree.Iterated) or node in self.assumed
                part = tests or (limits and node)
                if isinstance(part, Node) and letter in variables(part):
                    numbers = (n.value for n in tree.walk(part) if isinstance(n, tree.Number))
                    yield from (int(n) for n in numbers if n.denominator == 1 and n > 2)

    def statements(self, formula: Node) -> Iterator[Statement]:
        """Yield the statements of a formula, step by step and lowest orders first."""
        letters = self.enumerated
        choices = sorted(product(*letters.values()), key=lambda values: sum(map(abs, values)))
        for step, link in enumerate(links_of(formula)):
            for values in choices:
                yield from self.instances(link, tuple(zip(letters, values, strict=True)), step)

    def instances(self, link: Link, orders: Orders, step: int = 0) -> Iterator[Statement]:
        """Yield the statements that one link makes at these orders."""
        numbers = {letter: number_tree(value) for letter, value in orders}
        link = replace(link, left=self._plain(link.left), right=self._plain(link.right))
        assumed = [self._plain(part, dots=False) for part in (*self.assumed, *link.conditions)]
        # B acts on the letter t, and the model has its own m: these two stay, with their value.
        kept = self.model.letters | (TIME_LETTERS if has_operators(link.formula) else set())
        kept -= set(map(str, getattr(self.model, "orders", ())))
        assumed = [
            substitute(part, {k: v for k, v in numbers.items() if k not in kept})
            for part in assumed
        ]
        for letter in sorted(kept & numbers.keys()):
            assumed.append(tree.Relation((tree.Name(letter), numbers.pop(letter)), ("=",)))
        sides = (substitute(side, numbers) for side in (link.left, link.right))
        link = replace(link, left=next(sides), right=next(sides), conditions=())
        for entry in entrywise(completed(link)):
            for signed in _without_plus_minus(entry):
                yield Statement(
                    signed, _at_orders(self.model, orders), tuple(assumed), orders, step
                )

    def _plain(self, node: Node, *, dots: bool = True) -> Node:
        return self.definitions.expand(without_dots(node) if dots else node)


@lru_cache(maxsize=256)
def _at_orders(model: Model, orders: Orders) -> Model:
    general = set(map(str, getattr(model, "orders", ())))
    chosen = {letter: value for letter, value in orders if letter in general}
    return model.at(**chosen) if chosen else model


def _without_plus_minus(link: Link) -> Iterator[Link]:
    """`x = ±a` says that x is one of the two. In a set of roots, ± gives both."""
    formula = link.formula
    if link.sign != "=" or not any(isinstance(n, tree.PlusMinus) for n in tree.walk(formula)):
        yield link
        return
    first, second = (
        replace(link, left=_signed(link.left, s), right=_signed(link.right, s))
        for s in (True, False)
    )
    if first.left != second.left:
        yield from (first, second)
    else:
        items = (
            side.items if isinstance(side, tree.Collection) else (side,)
            for side in (first.right, second.right)
        )
        both = tree.Collection(tuple(dict.fromkeys(item for part in items for item in part)), "{}")
        yield replace(link, right=both)


def _signed(node: Node, plus: bool) -> Node:
    if isinstance(node, tree.PlusMinus):
        operand = _signed(node.operand, plus)
        return operand if plus != node.flipped else tree.Negative(operand)
    return tree.map_children(node, lambda child: _signed(child, plus))
