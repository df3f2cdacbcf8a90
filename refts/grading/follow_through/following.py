"""Whether an answer follows from the student's own earlier ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from refts.grading.comparison.judge import judge
from refts.grading.comparison.reading import best_verdict
from refts.grading.comparison.stated import may_agree, sketch, stated_value
from refts.grading.follow_through.earlier import Carried, Earlier
from refts.grading.follow_through.equations import from_equation
from refts.grading.follow_through.roots import from_roots
from refts.grading.follow_through.values import Carrier, Relations
from refts.grading.keys import Key, key_of
from refts.grading.mistakes.diagnosis import as_written, is_a_guess
from refts.grading.mistakes.reworking import telling_point
from refts.grading.tasks import Task
from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.catalogue import read_model
from refts.symbolic.model import ModelText
from refts.symbolic.names import variables


@dataclass(frozen=True)
class Following:
    """An answer follows from those in `labels`, which may be `only_rounded` and not wrong."""

    labels: tuple[str, ...]
    only_rounded: bool
    rounded_too_far: bool

    @property
    def feedback(self) -> Message:
        if self.only_rounded:
            return Message(
                "This follows from your rounded answer to {labels}, but the rounding has grown. "
                "Keep more digits as you work.",
                labels=self.labels,
            )
        return Message(
            "This follows rightly from your answer to {labels}, where the error is.",
            labels=self.labels,
        )


@lru_cache(maxsize=4096)
def earlier_answer(task: Task, answer: tree.Node, *, is_right: bool) -> Earlier | None:
    """Return an answer as later ones may use it, if it gives one quantity of the model."""
    key = key_of(task)
    asked = key.standard.asked
    found = key.model.quantity_at(asked) if key.model and asked else None
    if asked is None or found is None:
        return None
    value = stated_value(answer, key.forms[0], key.standard)
    return Earlier(task.label, asked, found[0].name, value, key.forms[0], is_right)


def following(task: Task, answer: tree.Node, earlier: Sequence[Earlier]) -> Following | None:
    """Return how a wrong answer follows from earlier ones, if it does."""
    differing = frozenset(filter(_differs, earlier))
    if not differing:
        return None
    key = key_of(task)
    standard = as_written(key.standard)
    point = telling_point(task)
    wanted = sketch(stated_value(answer, key.forms[0], key.standard), point)
    unfit: set[tree.Node] = set()
    for carried in _carried(task, key, earlier):
        if differing.isdisjoint(carried.used) or carried.value in unfit:
            continue
        unfit.add(carried.value)
        if not may_agree(wanted, sketch(carried.value, point)):
            continue
        # An error that leaves nothing to work out earns nothing further.
        if is_a_guess(carried.value, key) and not isinstance(carried.value, tree.Truth):
            continue
        verdict = judge(answer, carried.value, standard)
        if not verdict.is_whole:
            continue
        # Another way may lead to the same value.
        unfit.remove(carried.value)
        if _is_a_right_way(task, key, earlier, carried):
            used = [each for each in earlier if each in carried.used]
            wrong = [each for each in used if not each.is_right]
            labels = tuple(each.label for each in wrong or used)
            return Following(labels, not wrong, verdict.rounded)
    return None


def _differs(answer: Earlier) -> bool:
    """A right answer differs from its key only by the rounding of a number."""
    if not answer.is_right:
        return True
    return not variables(answer.key) and sketch(answer.value, {}) != sketch(answer.key, {})


def _is_a_right_way(task: Task, key: Key, earlier: Sequence[Earlier], carried: Carried) -> bool:
    """The same working must lead from the right earlier answers to the key."""
    corrected = [replace(each, value=each.key) for each in earlier]
    standard = as_written(key.standard)
    return any(
        other.way == carried.way
        and best_verdict(other.value, key.forms, standard).status == "right"
        for other in _carried(task, key, corrected)
    )


def _carried(task: Task, key: Key, earlier: Sequence[Earlier]) -> Iterator[Carried]:
    model, asked = key.model, key.standard.asked
    if model is None or asked is None or task.source is None:
        return
    if found := model.quantity_at(asked):
        yield from from_roots(found[0].name, earlier)
    with suppress(InputError, ArithmeticError):
        yield from Carrier(_relations(task.source, task.assume), earlier).values(asked)
    yield from from_equation(task, asked, [each for each in earlier if not each.is_right])


@lru_cache(maxsize=2048)
def _relations(source: ModelText, assume: tuple[str, ...]) -> Relations:
    return Relations(read_model(source).assuming(assume))
