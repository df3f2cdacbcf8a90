"""The verdict on a lab answer."""

import math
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
from refts.grading.labs.run import GOOD_ENOUGH, Run, misfit
from refts.grading.labs.runs import runs_of
from refts.grading.labs.slips import slips
from refts.grading.labs.typed import Typed, typed_number
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences
from refts.notation import tree

_FLOAT_ERROR = 1 + 1e-9
_NEAR = 0.01


def judge_lab(task: Task, text: str) -> Verdict:
    """Hold an answer against the figure of each convention."""
    assert task.lab is not None
    asked = asked_by(task)
    if asked.is_condition:
        return _yes_or_no(asked, text)
    typed = typed_number(text, task.ask)
    if isinstance(typed, Verdict):
        return typed
    verdict = _by_bound(task, asked, typed) if typed.is_bound else _by_value(task, asked, typed)
    if asked.constant and verdict.status != "right" and not typed.is_bound:
        verdict = _by_criterion(task.lab, asked.constant, typed.value)
    elif verdict == WRONG:
        verdict = _by_slip(task, typed)
    return replace(verdict, read_as=typed.node)


def is_figure_of(task: Task, typed: Typed) -> bool:
    """Whether a number is right for a question, which may be one that cannot be worked."""
    try:
        asked = asked_by(task)
    except InputError:
        return False
    return not asked.is_condition and _by_value(task, asked, typed).status == "right"


def _by_slip(task: Task, typed: Typed) -> Verdict:
    assert task.lab is not None
    # Many questions have the answer 0, so it points to none of them.
    for lab, ask, feedback in slips(task.lab, task.ask) if typed.value else ():
        if is_figure_of(replace(task, lab=lab, ask=ask), typed):
            return Verdict("wrong", feedback)
    return WRONG


def _yes_or_no(asked: Asked, text: str) -> Verdict:
    key = bool(asked.readings[0].value)
    if asked.dissenting:
        other = judge_text(text, (tree.Truth(not key),), Standard())
        if other.status == "right":
            whose = Message(
                "This is the answer by another convention: {names}.", names=listed(asked.dissenting)
            )
            return replace(review(whose), read_as=other.read_as)
    return judge_text(text, (tree.Truth(key),), Standard())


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
    if rounded and typed.value:
        return Verdict("wrong", too_far)
    if any(within(each, units[each] + each.doubt) for each in asked.readings):
        return review(
            Message(
                "This is near the answer, but is not the figure of any convention that refts "
                "knows. An optimiser may have stopped early."
            )
        )
    return WRONG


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
    runs = [run for run in runs_of(lab) if not run.stuck]
    losses = {}
    for run in runs:
        losses[run] = _loss(run, name, value)
        if losses[run] <= GOOD_ENOUGH:
            reaches = Message(
                "Right: this does as well as the best value. Convention: {names}.", names=run.tool
            )
            return Verdict("right", reaches)
    stops = [parameters(run.fit).get(name, math.inf) for run in runs_of(lab) if run.stuck]
    if any(abs(value - stop) <= _NEAR for stop in stops) or any(
        loss <= max(run.shortfall.at_worst, 2 * GOOD_ENOUGH) for run, loss in losses.items()
    ):
        return review(
            Message("This fits less well than the best value, but an optimiser may stop there.")
        )
    if any(abs(1 - value - parameters(run.fit).get(name, math.inf)) <= _NEAR for run in runs):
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
