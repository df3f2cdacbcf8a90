"""Variants that are another problem than the rest of their exercise."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from refts.grading.keys import key_of
from refts.grading.tasks import Problem
from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.catalogue import read_model
from refts.symbolic.lag.polynomials import degree


@dataclass(frozen=True)
class Trait:
    """A variant is odd if its `measure` is below the greatest in the exercise.

    A question on one of the quantities in `meant_if` shows that the author wants both kinds.
    """

    measure: Callable[[ArmaModel], int]
    says: Message
    meant_if: str
    fails: bool = True


_TRAITS = (
    Trait(
        lambda model: -degree(model.equation.common),
        Message("The AR and the MA polynomials share a factor by chance."),
        "minimal",
    ),
    Trait(
        lambda model: degree(model.equation.ar) + degree(model.equation.ma),
        Message("A coefficient is 0, which lowers the order of the model."),
        "order",
    ),
    Trait(
        lambda model: -degree(model.process.ar_sides.on),
        Message("An AR root falls on the unit circle."),
        "stationary causal order",
    ),
    Trait(
        lambda model: degree(model.process.ar_sides.inside) == 0,
        Message("The process is not causal, which makes the work harder than in other variants."),
        "stationary causal canonical ar_roots ar_moduli",
        fails=False,
    ),
)


def degenerate(variants: Sequence[Problem]) -> Iterator[tuple[Trait, list[Problem]]]:
    """Yield each trait in which some variants of one exercise fall short, with those variants."""
    models = {}
    asked: set[str] = set()
    for problem in variants:
        # A model or a key that cannot be derived is reported for its question.
        with suppress(InputError):
            if problem.source and isinstance(model := read_model(problem.source), ArmaModel):
                models[problem] = model
                asked.update(_quantities_asked(problem))
    for trait in _TRAITS:
        if asked.isdisjoint(trait.meant_if.split()):
            measures = {}
            for problem, model in models.items():
                with suppress(InputError):
                    measures[problem] = trait.measure(model)
            usual = max(measures.values(), default=0)
            if odd := [problem for problem, measure in measures.items() if measure < usual]:
                yield trait, odd


def _quantities_asked(problem: Problem) -> Iterator[str]:
    for key in (key_of(task) for task in problem.tasks if task.ask):
        if key.model and key.standard.asked:
            found = map(key.model.quantity_at, tree.walk(key.standard.asked))
            yield from (quantity.name for quantity, _ in filter(None, found))
