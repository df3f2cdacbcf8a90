"""The share of a question's points that a near miss or a known mistake earns."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from refts.grading.programs.function import mistake_id
from refts.grading.programs.posing import function_problems
from refts.grading.sheet import Sheet
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences, suggestion

FOLLOW_THROUGH = "follow-through"
# Unless the sheet sets them. A known mistake earns nothing.
CREDIT = {"rounded": Fraction(1, 2), "incomplete": Fraction(1), FOLLOW_THROUGH: Fraction(1, 2)}


def credit_for(task: Task, kind: str) -> Fraction:
    """Return the share of the points that a near miss or a known mistake earns."""
    return dict(task.credit).get(kind, CREDIT.get(kind, Fraction(0)))


def check_credit(sheet: Sheet) -> None:
    """Refuse a name in `credit` that means nothing, since it would silently earn nothing."""
    contents = sheet.contents
    tables: list[tuple[Message | None, Iterable[str]]] = [(None, contents.credit)]
    for exercise in contents.exercise:
        labelled = ((f"{exercise.id}.{q.id}", q.credit) for q in exercise.questions)
        tables += [(Message("question {id}", id=label), credit) for label, credit in labelled]
    tables += [(Message("question {id}", id=f.name), f.credit) for f in contents.function]
    others = [
        (at, name) for at, names in tables for name in names if mistake_id(name) not in CREDIT
    ]
    known = _names(sheet) if others else ()
    for place, name in others:
        if mistake_id(name) not in known:
            cause = Message("“{name}” is no kind of credit and no known mistake.", name=name)
            error = InputError(sentences(cause, suggestion(name, known)))
            raise (error.at(place) if place else error).at(str(sheet.path))


def _names(sheet: Sheet) -> Collection[str]:
    from refts.grading.mistakes.catalogue import MISTAKES

    functions = [t.function for p in function_problems(sheet) for t in p.tasks if t.function]
    in_programs = [mistake_id(name) for function in functions for name, _ in function.mistakes]
    return dict.fromkeys([*CREDIT, *(mistake.id for mistake in MISTAKES), *in_programs])
