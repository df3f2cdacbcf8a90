"""The share of a question's points that a near miss or a known mistake earns."""

from collections.abc import Collection, Iterator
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
    for label, cause in unknown_credit(sheet):
        error = InputError(cause)
        raise (error.at(Message("question {id}", id=label)) if label else error).at(str(sheet.path))


def unknown_credit(sheet: Sheet) -> Iterator[tuple[str, Message]]:
    """Yield each such name's question, or "" for the sheet's own table, and what is wrong."""
    contents = sheet.contents
    tables = {"": contents.credit} | {each.name: each.credit for each in contents.function}
    tables |= {f"{e.id}.{q.id}": q.credit for e in contents.exercise for q in e.questions}
    given = [(label, name) for label, table in tables.items() for name in table]
    # Most sheets name no mistake, and need not load the catalogue.
    known = CREDIT if all(mistake_id(name) in CREDIT for _, name in given) else _names(sheet)
    for label, name in given:
        if mistake_id(name) not in known:
            cause = Message("“{name}” is no kind of credit and no known mistake.", name=name)
            yield label, sentences(cause, suggestion(name, known))


def _names(sheet: Sheet) -> Collection[str]:
    from refts.grading.mistakes.catalogue import MISTAKES

    functions = [t.function for p in function_problems(sheet) for t in p.tasks if t.function]
    in_programs = [mistake_id(name) for function in functions for name, _ in function.mistakes]
    return dict.fromkeys([*CREDIT, *(mistake.id for mistake in MISTAKES), *in_programs])
