"""From a typed answer to points."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import takewhile

from refts.grading.comparison.reading import judge_text
from refts.grading.comparison.verdict import BLANK, Status, Verdict, review, rounded_too_far
from refts.grading.credit import CREDIT, FOLLOW_THROUGH, credit_for
from refts.grading.doubts import doubt_about
from refts.grading.keys import key_of
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, sentences
from refts.notation.tree import Node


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
    mark = mark_alone(task, answers.get(task.label, "").strip())
    if task.lab and task.ask:
        from refts.grading.labs.following import followed

        return followed(task, mark, _earlier(problem, task, answers))
    if not (task.ask and task.source and _is_mistaken(mark)):
        return mark
    return _explained(task, mark.typed, tuple(_earlier(problem, task, answers)))


def _is_mistaken(mark: Mark) -> bool:
    """An answer that is only rounded too far needs no other explanation."""
    is_rounded = mark.feedback.key == rounded_too_far(0).feedback.key
    return mark.status in ("wrong", "partial") and not is_rounded


def _earlier(
    problem: Problem, task: Task, answers: Mapping[str, str]
) -> Iterator[tuple[Task, str]]:
    for other in takewhile(lambda each: each.label != task.label, problem.tasks):
        if other.ask and (typed := answers.get(other.label, "").strip()):
            yield other, typed


@lru_cache(maxsize=20_000)
def _explained(task: Task, typed: str, earlier: tuple[tuple[Task, str], ...]) -> Mark:
    """Look for the cause of a wrong answer: an earlier answer, or else a known mistake."""
    mark = mark_alone(task, typed)
    followed = _followed(task, mark, earlier) if earlier else None
    if followed and all(kind in CREDIT for kind, _ in task.credit):
        return followed
    diagnosed = _diagnosed(task, typed)
    return followed if followed and followed.points >= diagnosed.points else diagnosed


def _followed(task: Task, mark: Mark, earlier: tuple[tuple[Task, str], ...]) -> Mark | None:
    from refts.grading.follow_through.following import earlier_answer, following

    answers = []
    for other, typed in earlier:
        before = mark_alone(other, typed)
        if before.read_as is not None and before.status in ("right", "partial", "wrong"):
            answers.append(earlier_answer(other, before.read_as, is_right=before.status == "right"))
    assert mark.read_as is not None
    found = following(task, mark.read_as, list(filter(None, answers)))
    if found is None:
        return None
    share = credit_for(task, FOLLOW_THROUGH)
    share *= credit_for(task, "rounded") if found.rounded_too_far else 1
    return _credited(mark, share, found.feedback, FOLLOW_THROUGH)


@lru_cache(maxsize=20_000)
def _diagnosed(task: Task, typed: str) -> Mark:
    from refts.grading.mistakes.diagnosis import diagnose

    mark = mark_alone(task, typed)
    found = diagnose(task, mark.read_as) if mark.read_as else None
    if found is None:
        return mark
    if not found.certain:
        return replace(mark, feedback=sentences(mark.feedback, found.feedback))
    # Of several mistakes that give this answer, the student has the benefit of the doubt.
    share = max(credit_for(task, mistake.id) for mistake in found.mistakes)
    return _credited(mark, share, found.feedback, found.id)


def _credited(mark: Mark, share: Fraction, feedback: Message, mistake: str) -> Mark:
    """Knowing the cause never lowers a mark."""
    points = max(mark.points, round(share * mark.out_of, 4))
    status = "partial" if share else mark.status
    return replace(mark, status=status, points=points, feedback=feedback, mistake=mistake)


@lru_cache(maxsize=50_000)
def mark_alone(task: Task, typed: str) -> Mark:
    """Hold an answer against the key, without looking for the cause of an error."""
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
