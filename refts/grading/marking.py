"""From a typed answer to points."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from refts.grading.comparison.reading import best_verdict, judge_text
from refts.grading.comparison.rounding import is_rounding_of
from refts.grading.comparison.verdict import BLANK, Status, Verdict, review
from refts.grading.keys import Key, key_of
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, sentences
from refts.notation.tree import Node
from refts.symbolic.names import substitute, variable_tree, variables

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
    if task.is_manual:
        return marked(task, typed, review(Message("A person marks this question.")))
    try:
        key = key_of(task)
    except InputError as error:
        return marked(task, typed, review(Message("There is no key: {why}", why=error.message)))
    verdict = judge_text(typed, key.forms, key.standard)
    if verdict.status == "wrong" and verdict.read_as is not None:
        doubt = _other_letter(verdict.read_as, key) or _rounded_key(verdict.read_as, key)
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


def _other_letter(answer: Node, key: Key) -> Verdict | None:
    """Doubt an answer that would be right with φ₁ for φ, or h for k."""
    if key.model is None:
        return None
    known = variables(key.forms[0]) | key.model.letters | set(key.standard.values)
    strange, missing = variables(answer) - known, variables(key.forms[0]) - variables(answer)
    if len(strange) != 1 or len(missing) != 1:
        return None
    (typed,), (meant,) = strange, missing
    renamed = substitute(answer, {typed: variable_tree(meant)})
    if typed.casefold() == meant.casefold():
        return None
    if best_verdict(renamed, key.forms, key.standard).status != "right":
        return None
    return review(
        Message(
            "The question has no {typed}. Did you mean {meant}?",
            typed=variable_tree(typed),
            meant=variable_tree(meant),
        )
    )


def _rounded_key(answer: Node, key: Key) -> Verdict | None:
    """Doubt an exact answer where the author's own key is its rounding."""
    if key.derivation is None and is_rounding_of(key.forms[0], answer, key.standard.digits):
        return review(Message("The key is a decimal, and may be this answer rounded."))
    return None
