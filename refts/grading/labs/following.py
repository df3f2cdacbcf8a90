"""A figure of a smoothing, held against the constants that the student gave earlier."""

import re
from collections.abc import Iterable
from dataclasses import replace

from refts.grading.credit import FOLLOW_THROUGH, credit_for
from refts.grading.labs.estimates import CONSTANTS
from refts.grading.labs.marking import is_figure_of
from refts.grading.labs.typed import Typed, typed_number
from refts.grading.marking import Mark, mark_alone
from refts.grading.tasks import Task
from refts.messages import Message

# A criterion counts the estimates, so it changes when a constant is held.
_APART = re.compile(rf"\b(aicc?|bic|{'|'.join(CONSTANTS)})\b")


def followed(task: Task, mark: Mark, earlier: Iterable[tuple[Task, str]]) -> Mark:
    """Return the mark, raised if the answer is right for the student's own constants.

    It is then as good as they are: right, left to a person, or worth the follow-through credit.
    """
    assert task.lab is not None
    if mark.status not in ("wrong", "review") or _APART.search(task.ask):
        return mark
    model, statuses = task.lab.model, set()
    for other, text in earlier:
        if other.ask in CONSTANTS and isinstance(typed := typed_number(text), Typed):
            model += f", {other.ask} = {typed.value!r}"
            statuses.add(mark_alone(other, text).status)
    answer = typed_number(mark.typed, task.ask)
    own = replace(task, lab=replace(task.lab, model=model))
    if not (statuses and isinstance(answer, Typed) and is_figure_of(own, answer)):
        return mark
    if statuses == {"right"}:
        right = Message("Right, for the constants that you chose.")
        return replace(mark, status="right", points=mark.out_of, feedback=right)
    follows = Message("This follows from your constants, which are not the best.")
    if "wrong" not in statuses or mark.status == "review":
        return replace(mark, status="review", feedback=follows)
    share = credit_for(task, FOLLOW_THROUGH)
    status = "partial" if share else mark.status
    points = round(share * mark.out_of, 4)
    return replace(mark, status=status, points=points, feedback=follows, mistake=FOLLOW_THROUGH)
