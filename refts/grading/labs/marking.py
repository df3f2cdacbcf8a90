"""The verdict on a lab answer."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from refts.grading.comparison.reading import judge_text
from refts.grading.comparison.verdict import RIGHT, WRONG, Standard, Verdict, review
from refts.grading.labs.asking import Asked
from refts.grading.labs.estimates import parameters
from refts.grading.labs.keys import asked_by, listed, precision, unit_of
from refts.grading.labs.lab import Lab
from refts.grading.labs.readings import Reading
from refts.grading.labs.runs import Run, misfit, runs_of
from refts.grading.labs.typed import Typed, typed_number
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences
from refts.notation import tree

# A constant is right if, with the others fitted again, it loses no more log-likelihood than this.
# That is a third of a standard error, which leaves room for a search on a grid.
GOOD_ENOUGH = 0.05
_FLOAT_ERROR = 1 + 1e-9


def judge_lab(task: Task, text: str) -> Verdict:
    """Hold an answer against the figure of each convention."""
    assert task.lab is not None
    asked = asked_by(task)
    if asked.is_condition:
        return judge_text(text, (tree.Truth(bool(asked.readings[0].value)),), Standard())
    typed = typed_number(text)
    if isinstance(typed, Verdict):
        return typed
    verdict = _by_bound(task, asked, typed) if typed.is_bound else _by_value(task, asked, typed)
    if asked.constant and verdict.status != "right" and not typed.is_bound:
        verdict = _by_criterion(task.lab, asked.constant, typed.value)
    return replace(verdict, read_as=typed.node)


def _by_value(task: Task, asked: Asked, typed: Typed) -> Verdict:
    def within(reading: Reading, margin: float) -> bool:
        return abs(typed.value - reading.value) <= margin * _FLOAT_ERROR

    units = {reading: unit_of(reading, task.digits) for reading in asked.readings}
    sound = [reading for reading in asked.readings if not reading.faulty]
    if matching := [each for each in sound if within(each, units[each] + each.slack)]:
        return _right(matching, sound)
    for each in asked.readings:
        if each.faulty and within(each, units[each] + each.slack):
            return review(Message("This is the figure of {tool}.", tool=each.convention))
    rounded = [each for each in sound if within(each, typed.unit / 2 + each.slack)]
    too_far = sentences(Message("This is rounded too far."), precision(task))
    if any(typed.unit <= 10 * units[each] * _FLOAT_ERROR for each in rounded):
        return Verdict("partial", too_far, rounded=True)
    if any(within(each, units[each] + each.doubt) for each in sound):
        return review(
            Message(
                "This is near the answer, but is not the figure of any convention that refts "
                "knows. An optimiser may have stopped early."
            )
        )
    return Verdict("wrong", too_far) if rounded and typed.value else WRONG


def _right(matching: Sequence[Reading], readings: Sequence[Reading]) -> Verdict:
    if len(matching) == len(readings):
        return RIGHT
    names = listed([each.convention for each in matching])
    return Verdict("right", Message("Right. Convention: {names}.", names=names))


def _by_bound(task: Task, asked: Asked, typed: Typed) -> Verdict:
    """R prints a tiny p-value as `< 2.2e-16`. A bound gives a figure only if it is that tight."""
    if abs(typed.value) > unit_of(asked.readings[0], task.digits) * _FLOAT_ERROR:
        return review(Message("The answer should be one number."))
    return _by_value(task, asked, replace(typed, value=0, unit=0))


@lru_cache(maxsize=4096)
def _by_criterion(lab: Lab, name: str, value: float) -> Verdict:
    runs = runs_of(lab)
    losses = {}
    for run in runs:
        losses[run] = _loss(run, name, value)
        if losses[run] <= max(GOOD_ENOUGH, run.shortfall.usually):
            reaches = Message(
                "Right: this does as well as the best value. Convention: {names}.", names=run.tool
            )
            return Verdict("right", reaches)
    if any(loss <= max(run.shortfall.at_worst, 2 * GOOD_ENOUGH) for run, loss in losses.items()):
        return review(
            Message("This fits less well than the best value, but an optimiser may stop there.")
        )
    if any(abs(1 - value - parameters(run.fit).get(name, 9)) <= 0.01 for run in runs):
        return Verdict("wrong", Message("This is 1 minus the constant that is asked for."))
    return Verdict("wrong", Message("This fits clearly less well than the best value."))


def _loss(run: Run, name: str, value: float) -> float:
    """Return the log-likelihood that is lost by holding a constant at a value."""
    if 0 <= value <= 1:
        with suppress(InputError):
            held = {"alpha": 1 - value} if name == "w" else {name: value}
            return misfit(run.refit(**held)) - misfit(run.fit)
    return float("inf")


def accepted(task: Task) -> list[tuple[float, float, Message]]:
    """Return each right value with its tolerance and its feedback, if such a list can mark it."""
    asked = asked_by(task)
    if asked.constant or asked.is_condition:
        return []
    sound = [reading for reading in asked.readings if not reading.faulty]
    return [
        (
            each.value,
            unit_of(each, task.digits) + each.slack,
            judge_lab(task, repr(each.value)).feedback,
        )
        for each in sound
    ]
