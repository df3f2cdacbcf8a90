"""Numbers and formulas carried forward, by the relations between a model's quantities."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import sympy

from refts.grading.comparison.rounding import at_values
from refts.grading.follow_through.earlier import Carried, Earlier
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.arma import relations as arma
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.display import to_tree
from refts.symbolic.equality import evaluation
from refts.symbolic.model import Model
from refts.symbolic.names import number_tree, substitute, variables
from refts.symbolic.relations import Needed, need
from refts.symbolic.smoothing import relations as smoothing
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.translate import translate

# How many quantities that were not asked may lie between two answers.
MAX_STEPS = 12


class Relations:
    """What does not depend on the student: each quantity's formulas and its right value."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._formulas: dict[Needed, list[tree.Node]] = {}
        self._rights: dict[Needed, tree.Node] = {}
        self._read: dict[tree.Node, tree.Node] = {}

    def read(self, node: tree.Node) -> tree.Node:
        """Return what is asked, with each quantity in it left needed."""
        if node not in self._read:
            found = self._model.quantity_at(node)
            self._read[node] = (
                self._needed(found[0].name, found[1])
                if found
                else substitute(tree.map_children(node, self.read), self._values(node))
            )
        return self._read[node]

    def _values(self, node: tree.Node) -> dict[str, tree.Node]:
        values = self._model.values
        return {name: to_tree(values[name]) for name in variables(node) if name in values}

    def _needed(self, name: str, trees: Sequence[tree.Node]) -> Needed:
        arguments = [translate(argument, self._model.scope()) for argument in trees]
        if isinstance(self._model, SmoothingModel):
            return smoothing.in_full(self._model, name, arguments)
        needed = need(name, *arguments)
        # Var(X_t) is γ(0) by another name.
        same = self.formulas(needed) if name in ("Var", "Cov", "E") else ()
        return same[0] if same and isinstance(same[0], Needed) else needed

    def formulas(self, needed: Needed) -> list[tree.Node]:
        if needed not in self._formulas:
            found = self._formulas[needed] = []
            with suppress(InputError, ArithmeticError):
                found.extend(self._relations(needed))
        return self._formulas[needed]

    def _relations(self, needed: Needed) -> Iterator[tree.Node]:
        if isinstance(self._model, ArmaModel):
            yield from arma.relations(self._model, needed.name, needed.arguments)
        elif isinstance(self._model, SmoothingModel):
            yield from smoothing.relations(self._model, needed.name, needed.arguments)
        elif needed.name == "acf":
            yield tree.Divide(need("acvf", *needed.arguments), need("acvf", 0))

    def right(self, needed: Needed) -> tree.Node:
        if needed not in self._rights:
            if all(argument.is_number for argument in needed.arguments):
                derived = self._model.derive_quantity(needed.name, *needed.arguments)
            else:
                arguments = tuple(map(to_tree, needed.arguments))
                derived = self._model.derive(tree.Call(tree.Name(needed.name), arguments))
            self._rights[needed] = to_tree(derived.value)
        return self._rights[needed]


class Carrier:
    """Works a quantity out from one student's answers.

    A quantity that was not asked either has its right value, or is worked out in turn from those
    answers: students do both.
    """

    def __init__(self, relations: Relations, answers: Sequence[Earlier]) -> None:
        self._relations = relations
        self._answers = {relations.read(answer.asked): answer for answer in answers}
        self._worked: dict[Needed, Carried | None] = {}
        self._in_hand: set[tree.Node] = set()

    def values(self, asked: tree.Node) -> Iterator[Carried]:
        """Yield the values that follow from at least one of the answers."""
        target = self._relations.read(asked)
        formulas = [target]
        if isinstance(target, Needed):
            formulas = self._relations.formulas(target)
            with suppress(InputError, ArithmeticError):
                yield from filter(None, [self._given(target)])
        for steps in (0, 1, MAX_STEPS):
            for position, formula in enumerate(formulas):
                self._worked, self._in_hand = {}, {target}
                with suppress(InputError, ArithmeticError):
                    if self._uses(formula, steps):
                        yield replace(self._filled(formula, steps), way=(steps, position))

    def _uses(self, formula: tree.Node, steps: int) -> bool:
        """A formula that leads back to a quantity being worked out is of no use."""
        needs = [node for node in tree.walk(formula) if isinstance(node, Needed)]
        return self._in_hand.isdisjoint(needs) and any(self._own(needed, steps) for needed in needs)

    def _filled(self, formula: tree.Node, steps: int) -> Carried:
        used: set[Earlier] = set()

        def fill(node: tree.Node) -> tree.Node:
            if not isinstance(node, Needed):
                return tree.map_children(node, fill)
            own = self._own(node, steps)
            used.update(own.used if own else ())
            return own.value if own else self._relations.right(node)

        return Carried(_shortened(fill(formula)), frozenset(used))

    def _own(self, needed: Needed, steps: int) -> Carried | None:
        """Return the student's own value of a quantity, if it rests on any of the answers."""
        if given := self._given(needed):
            return given
        if steps and needed not in self._worked:
            self._worked[needed] = None
            self._in_hand.add(needed)
            for formula in self._relations.formulas(needed):
                if self._uses(formula, steps - 1):
                    self._worked[needed] = self._filled(formula, steps - 1)
                    break
            self._in_hand.remove(needed)
        return self._worked.get(needed)

    def _given(self, needed: Needed) -> Carried | None:
        """A formula for every lag answers each lag too."""
        if answer := self._answers.get(needed):
            return Carried(answer.value, frozenset({answer}))
        for asked, answer in self._answers.items():
            if isinstance(asked, Needed) and asked.name == needed.name and asked.arguments:
                (letter, *others), (lag, *rest) = asked.arguments, needed.arguments or (None,)
                if letter.is_Symbol and others == rest and isinstance(lag, sympy.Expr):
                    return Carried(_at_lag(answer.value, letter.name, lag), frozenset({answer}))
        return None


def _at_lag(function: tree.Node, letter: str, lag: sympy.Expr) -> tree.Node:
    return _shortened(at_values(function, {letter: to_tree(lag)}))


def _shortened(node: tree.Node) -> tree.Node:
    """Replace a rational expression by its value, so that a long chain stays a small tree."""
    if variables(node) or isinstance(node, tree.Collection):
        return node
    value = evaluation.value_at(node, {})
    return number_tree(value) if isinstance(value, int | Fraction) else node
