"""The instructor's decisions. refts reads this file at each regrade, and never writes over it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from refts.files.documents import Document, read_toml
from refts.files.submissions import Submission
from refts.files.text import folded
from refts.grading.comparison.verdict import Status
from refts.grading.groups import same_answer
from refts.grading.marking import Mark
from refts.grading.sheet import Formula, Sheet
from refts.grading.tasks import Task
from refts.messages import InputError, Message, Prose, sentences, suggestion

FILE_NAME = "overrides.toml"


class Override(Document):
    """Points for some students, or for all who gave `answer` or its equivalent."""

    question: str
    student: tuple[str, ...] = ()
    answer: Formula | None = None
    points: Decimal = Field(ge=0)
    comment: str = ""

    @model_validator(mode="after")
    def _says_whom(self) -> Self:
        if not self.student and self.answer is None:
            raise InputError(Message("Give the override a “student”, an “answer”, or both."))
        return self


class Variant(Document):
    """The `id` whose numbers some students had. With no `student`, the whole class had them."""

    student: tuple[str, ...] = ()
    id: str


class Overrides(Document):
    override: tuple[Override, ...] = ()
    variant: tuple[Variant, ...] = ()


@dataclass(frozen=True)
class Decision:
    """One override as it bears on one student. It is `named` if it is for that very student."""

    label: str
    points: Fraction
    answer: str | None
    comment: str
    named: bool


def read_overrides(path: Path, sheet: Sheet) -> tuple[Override, ...]:
    """Read the overrides, with each question spelt as the sheet spells it."""
    checked = []
    for number, override in enumerate(read_toml(path, Overrides).override, 1):
        try:
            checked.append(_checked(override, sheet))
        except InputError as error:
            raise error.at(Message("override {number}", number=number)).at(str(path)) from None
    return tuple(checked)


def _checked(override: Override, sheet: Sheet) -> Override:
    points = sheet.points
    label = {label.casefold(): label for label in points}.get(override.question.casefold())
    if label is None:
        unknown = Message("The sheet has no question “{label}”.", label=override.question)
        raise InputError(sentences(unknown, suggestion(override.question, points)))
    if override.points > points[label]:
        raise InputError(
            Message(
                "Question {label} is worth {points} at most.", label=label, points=points[label]
            )
        )
    if not override.student and label in sheet.varied:
        raise InputError(
            Message(
                "Question {label} has variants, so one answer is not the same for all. "
                "List the students under “student”.",
                label=label,
            )
        )
    return override.model_copy(update={"question": label})


def share_out(
    overrides: Sequence[Override],
    students: Sequence[Submission],
    seen: Mapping[tuple[str, str], str],
) -> tuple[dict[str, list[Decision]], list[Message]]:
    """Return each student's decisions, and a warning for each name that fits nobody.

    An override that quotes no answer was made on the one that the last results show. `seen` gives
    those, by student and label.
    """
    by_name = _ids_by_name(students)
    decisions: dict[str, list[Decision]] = {student.id: [] for student in students}
    warnings = []
    for override in overrides:
        label, points = override.question, Fraction(override.points)
        decision = Decision(
            label, points, override.answer, override.comment, bool(override.student)
        )
        for own in () if override.student else decisions.values():
            own.append(decision)
        for name in override.student:
            found = by_name.get(name) or by_name.get(folded(name), [])
            if len(found) != 1:
                warnings.append(_not_applied(name, label, found))
                continue
            answer = seen.get((found[0], label)) if override.answer is None else override.answer
            decisions[found[0]].append(replace(decision, answer=answer))
    return decisions, warnings


def decided_variants(
    path: Path, students: Sequence[Submission]
) -> tuple[dict[str, str], list[Message]]:
    """Return the variant that the file gives to each student, and warnings as `share_out` does."""
    tables = read_toml(path, Overrides).variant if path.is_file() else ()
    by_name, warnings = _ids_by_name(students), []
    variants = {student.id: each.id for each in tables if not each.student for student in students}
    for table in tables:
        for name in table.student:
            if len(found := by_name.get(name) or by_name.get(folded(name), [])) == 1:
                variants[found[0]] = table.id
            else:
                warnings.append(_not_applied(name, "[[variant]]", found))
    return variants, warnings


def _ids_by_name(students: Sequence[Submission]) -> dict[str, list[str]]:
    """Ids such as `a-b` and `a.b` fold alike, and must not stand for one another."""
    by_name: dict[str, list[str]] = {}
    by_id: dict[str, list[str]] = {}
    for student in students:
        by_id.setdefault(folded(student.id), []).append(student.id)
        for name in {folded(student.name), folded(student.email)} - {""}:
            by_name.setdefault(name, []).append(student.id)
    return by_name | by_id | {student.id: [student.id] for student in students}


def _not_applied(name: str, label: str, fitting: Sequence[str]) -> Message:
    return sentences(
        Message("The override of {label} for “{name}” was not applied.", label=label, name=name),
        Message("Use one of these ids: {ids}.", ids=tuple(fitting))
        if fitting
        else Message("No student has this name or id."),
    )


def decided(mark: Mark, task: Task, decisions: Sequence[Decision]) -> Mark:
    """Apply the decision that bears on a mark: one for the student first, and the last written."""
    own = [decision for decision in decisions if decision.label == mark.label]
    for decision in sorted(own, key=lambda each: each.named)[::-1]:
        stands = decision.answer is None or _is_on(decision.answer, mark, task)
        if stands and (decision.named or mark.status != "right"):
            return _with_points(mark, decision)
        if decision.named:
            stale = Message(
                "The answer has changed since the instructor marked “{answer}”, and has to be "
                "marked again.",
                answer=decision.answer,
            )
            return replace(
                mark,
                status="review",
                points=Fraction(0),
                feedback=stale,
                decided_on=decision.answer,
            )
    return mark


def _is_on(answer: str, mark: Mark, task: Task) -> bool:
    """What was not read, as when it ran out of time, is compared as text alone."""
    if mark.read_as is None:
        return answer.split() == mark.typed.split()
    return same_answer(task, answer, mark.typed)


def idle(overrides: Sequence[Override], marks: Iterable[tuple[Task, Mark]]) -> list[Message]:
    """Return a warning for each override by answer alone that bears on nobody."""
    touched = [(task, mark) for task, mark in marks if mark.decided_on is not None]
    return [
        Message(
            "The override of {label} for the answer “{answer}” changes no mark: nobody gave that "
            "answer, or it is already right.",
            label=each.question,
            answer=each.answer,
        )
        for each in overrides
        if each.answer is not None
        and not each.student
        and not any(m.label == each.question and _is_on(each.answer, m, t) for t, m in touched)
    ]


def _with_points(mark: Mark, decision: Decision) -> Mark:
    status: Status = "right" if decision.points == mark.out_of else "partial"
    feedback = Message("Marked by the instructor.")
    if decision.comment:
        comment = Prose(decision.comment, decision.comment)
        feedback = Message("Marked by the instructor: {comment}", comment=comment)
    return replace(
        mark,
        status=status if decision.points or not mark.out_of else "wrong",
        points=decision.points,
        feedback=feedback,
        decided_on=mark.typed,
    )
