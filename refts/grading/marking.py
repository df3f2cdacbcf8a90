"""From a typed answer to points."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from refts.grading.comparison.reading import judge_text
from refts.grading.comparison.verdict import BLANK, Status, Verdict, review
from refts.grading.doubts import doubt_about
from refts.grading.keys import key_of
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, sentences
from refts.notation.tree import Node

# The share of a question's points that each kind of near miss earns, unless the sheet sets it.
CREDIT = {"rounded": Fraction(1, 2), "incomplete": Fraction(1), "follow-through": Fraction(1, 2)}


@dataclass(frozen=True)
class Mark:
    """The outcome of one question. `mistake` is the id of a known mistake that explains it.

    Where the instructor gave the points, `decided_on` is the answer that they saw.
    """

    label: str
    status: Status
    points: Fraction
    out_of: Fraction
    feedback: Message
    typed: str = ""
    read_as: Node | None = None
    mistake: str = ""
    decided_on: str | None = None

    @property
    def is_pending(self) -> bool:
        """Whether a person has yet to decide its points."""
        return self.status in ("review", "unreadable")


def mark_answer(problem: Problem, task: Task, answers: Mapping[str, str]) -> Mark:
    """Mark one question. `answers` holds the student's texts by label."""
    return _mark_alone(task, answers.get(task.label, "").strip())


@lru_cache(maxsize=50_000)
def _mark_alone(task: Task, typed: str) -> Mark:
    if not typed:
        return marked(task, typed, BLANK)
    if not task.has_key:
        return marked(task, typed, review(Message("A person marks this question.")))
    try:
        key = key_of(task)
    except InputError as error:
        return marked(task, typed, review(Message("There is no key: {why}", why=error.message)))
    if task.lab:
        from refts.grading.labs.marking import judge_lab

        return marked(task, typed, judge_lab(task, typed))
    verdict = judge_text(typed, key.forms, key.standard)
    if verdict.status == "wrong" and verdict.read_as is not None:
        doubt = doubt_about(verdict.read_as, key)
        verdict = replace(doubt, read_as=verdict.read_as) if doubt else verdict
    if verdict.status == "wrong" and key.ranges:
        over = Message("The question is for {ranges}.", ranges=key.ranges)
        verdict = replace(verdict, feedback=sentences(verdict.feedback, over))
    return marked(task, typed, verdict)


def marked(task: Task, typed: str, verdict: Verdict) -> Mark:
    """Turn a verdict into points."""
    share = Fraction(verdict.status in ("right", "partial"))
    if verdict.rounded:
        share *= credit_for(task, "rounded")
    if verdict.share < 1:
        share *= verdict.share * credit_for(task, "incomplete")
    points = round(share * task.points, 4)
    return Mark(
        task.label, verdict.status, points, task.points, verdict.feedback, typed, verdict.read_as
    )


def credit_for(task: Task, kind: str) -> Fraction:
    """Return the share of the points that a near miss or a known mistake earns."""
    return dict(task.credit).get(kind, CREDIT.get(kind, Fraction(0)))
