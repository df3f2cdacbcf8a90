"""From a claim to its statements: one for each link of the formula, at each enumerated order."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from math import prod

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read
from refts.notation.tree import Node
from refts.symbolic.arma.dots import without_dots
from refts.symbolic.catalogue import read_model
from refts.symbolic.model import Model, ModelText
from refts.symbolic.names import TIME_LETTERS, has_operators, number_tree, substitute, variable_name
from refts.verify.claims import MAX_VALUES_OVER, Claim
from refts.verify.definitions import Definitions, vocabulary_with
from refts.verify.letters import named_orders
from refts.verify.links import Link, completed, links_of
from refts.verify.matrices import entrywise

# The highest order tried for a general model, by its number of orders.
_HIGHEST_ORDER = {1: 4, 2: 2}
_ASIDE = re.compile(
    r"(?P<gap>,?\s?\\q?quad[ \t]*)\((?P<condition>[^()]*(?:[<>=≤≥≠∈]|\\(?:[lgn]eq?|in)\b)[^()]*)\)"
    r"[\s.]*$"
)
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
        # γ_v(h), in a model of the series v.
        labelled = {
            tree.Indexed(tree.Name(alias), (tree.Name(letter),))
            for alias in {"gamma", "rho"}.intersection(self.model.named_quantities)
            for letter in self.model.series
        }
        functions = known.functions | labelled | _CALCULUS
        known = replace(known, functions=functions, words=known.words | {"diff"})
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
        return self.read(self.claim.formula)

    def read(self, text: str) -> Node:
        """Read a formula. In `… \\quad (h \\ge 2)` the bracket is a condition, and no factor."""
        if aside := _ASIDE.search(text):
            text = f"{text[: aside.start()]}{' if '.ljust(len(aside['gap']))} {aside['condition']}"
        return _with_angles(read(text, self.vocabulary))

    @cached_property
    def enumerated(self) -> Mapping[str, tuple[int, ...]]:
        """The values of each letter that is enumerated: those of `over`, and general orders."""
        highest = _HIGHEST_ORDER.get(len(self._general), 1)
        values = {letter: tuple(range(1, highest + 1)) for letter in self._general}
        values |= self._over
        if prod(map(len, values.values())) > MAX_VALUES_OVER:
            limit = Message(
                "Give from 1 to {limit} whole numbers, as in 1..4.", limit=MAX_VALUES_OVER
            )
            raise InputError(limit).at("over")
        return values

    @property
    def _general(self) -> list[str]:
        return sorted(map(str, getattr(self.model, "orders", ())))

    @cached_property
    def _over(self) -> dict[str, tuple[int, ...]]:
        values = {}
        for typed, given in self.claim.over.items():
            name = variable_name(read(typed, self.vocabulary))
            if name is None:
                raise InputError(Message("“{name}” is not a single letter.", name=typed)).at("over")
            values[name] = given
        return values

    def _choices(self, formula: Node) -> list[Orders]:
        """All the low orders together. Then each order in turn reaches the lags that are named."""
        letters = self.enumerated
        usual = sorted(product(*letters.values()), key=lambda values: sum(map(abs, values)))
        choices = [dict(zip(letters, values, strict=True)) for values in usual]
        if free := [letter for letter in self._general if letter not in self._over]:
            parts = map(self.definitions.expand, (formula, *self.assumed))
            named = named_orders(next(parts), parts, free)
            choices += [choices[0] | {letter: n} for n in sorted(named) for letter in free]
        return list(dict.fromkeys(tuple(choice.items()) for choice in choices))

    def statements(self, formula: Node) -> Iterator[Statement]:
        """Yield the statements of a formula, step by step and lowest orders first."""
        choices = self._choices(formula)
        for step, link in enumerate(links_of(formula)):
            for orders in choices:
                yield from self.instances(link, orders, step)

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


def _with_angles(node: Node, *, angle: bool = False) -> Node:
    """In sin(π(j + 1)/6), π is the number, and no weight of the model."""
    match node:
        case tree.Call(tree.Name("pi") as pi, (factor,)) if angle:
            return tree.Multiply((pi, factor), span=node.span)
        case tree.Call(tree.Name("cos" | "sin" | "tan" | "exp")) | tree.Power(tree.Name("e")):
            angle = True
    return tree.map_children(node, lambda child: _with_angles(child, angle=angle))


@lru_cache(maxsize=256)
def _at_orders(model: Model, orders: Orders) -> Model:
    general = set(map(str, getattr(model, "orders", ())))
    chosen = {letter: value for letter, value in orders if letter in general}
    return model.at(**chosen) if chosen else model


def _without_plus_minus(link: Link) -> Iterator[Link]:
    """`x = ±a` says that x is one of the two. In a set of roots, ± gives both."""
    if link.sign != "=" or not any(isinstance(n, tree.PlusMinus) for n in tree.walk(link.formula)):
        yield link
        return
    first, second = (
        replace(link, left=_signed(link.left, s), right=_signed(link.right, s))
        for s in (True, False)
    )
    if first == second:
        yield link
    elif first.left != second.left:
        yield from (first, second)
    else:
        items = (
            side.items if isinstance(side, tree.Collection) else (side,)
            for side in (first.right, second.right)
        )
        both = tree.Collection(tuple(dict.fromkeys(item for part in items for item in part)), "{}")
        yield replace(link, right=both)


def _signed(node: Node, plus: bool) -> Node:
    if isinstance(node, tree.Relation):
        return node
    if isinstance(node, tree.PlusMinus):
        operand = _signed(node.operand, plus)
        return operand if plus != node.flipped else tree.Negative(operand)
    return tree.map_children(node, lambda child: _signed(child, plus))
