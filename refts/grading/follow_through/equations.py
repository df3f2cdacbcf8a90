"""What follows from a student's own form of the model's equation."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from refts.grading.follow_through.earlier import Carried, Earlier
from refts.grading.tasks import Task
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.catalogue import read_model
from refts.symbolic.display import to_tree
from refts.symbolic.lag.polynomials import degree

FORMS = ("expanded", "minimal", "canonical")


def from_equation(task: Task, asked: tree.Node, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """Yield the answer for the model that the latest equation describes."""
    answer = next((each for each in reversed(answers) if each.name in FORMS), None)
    if answer is None or task.source is None:
        return
    right = read_model(task.source)
    with suppress(InputError, ArithmeticError):
        own = read_model(replace(task.source, text=str(answer.value), assume=()))
        if isinstance(own, ArmaModel) and isinstance(right, ArmaModel) and _is_like(own, right):
            conditions = (*task.source.assume, *task.assume) if own.letters else task.assume
            derived = own.assuming(conditions).derive(asked)
            for value in (derived.value, *derived.also):
                yield Carried(to_tree(value), frozenset({answer}))


def _is_like(own: ArmaModel, right: ArmaModel) -> bool:
    """An equation that is much longer than the model's is no slip, and could take long to solve."""
    size, most = (degree(m.equation.ar) + degree(m.equation.ma) for m in (own, right))
    return size <= most + 2 and own.letters <= right.letters
