"""Which variant a piece of work was done on. It is never marked wrong against another."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from refts.files.stamps import CODE_LENGTH, Stamp
from refts.files.submissions import Submission
from refts.grading.draws import plain_id
from refts.grading.programs.posing import function_problems
from refts.grading.sheet import Sheet
from refts.grading.tasks import Problem
from refts.grading.variants import pose
from refts.messages import Message


def stamp_of(student: str, problems: Iterable[Problem]) -> Stamp:
    """Return the stamp of these problems. Handouts in students' hands depend on this digest."""
    drawn = sorted((problem.id, problem.drawn) for problem in problems if problem.drawn)
    return Stamp(student, hashlib.sha256(json.dumps(drawn).encode()).hexdigest()[:CODE_LENGTH])


def problems_of(sheet: Sheet, student: Submission) -> tuple[Problem, ...]:
    """Return the problems that a submission answers."""
    posed = (
        pose(sheet, exercise, student.variants.get(exercise.id, student.id))
        for exercise in sheet.contents.exercise
    )
    return (*posed, *function_problems(sheet))


def settle_variants(
    sheet: Sheet, students: Sequence[Submission], decided: Mapping[str, str]
) -> list[Submission]:
    """Give each student the variant that the instructor `decided` on, or else the stamped one.

    A stamp is not followed if it could be another student's: the file may have been copied.
    """
    varied = [exercise.id for exercise in sheet.contents.exercise if exercise.draw]
    if not varied:
        return list(students)
    known: defaultdict[str, set[str]] = defaultdict(set)
    stamped = [(s, plain_id(stamp.id)) for s in students for stamp in _on_files(s) if stamp.code]
    for student, name in [*stamped, *((s, plain_id(s.id)) for s in students)]:
        known[name].add(student.id)
    # What most of the class bears tells how the handouts were made.
    common = 2 * sum(not name for _, name in stamped) > len(stamped)
    foreign = 2 * sum(name != plain_id(s.id) for s, name in stamped) > len(stamped)

    def settled(student: Submission) -> Submission:
        if student.id in decided:
            variants = dict.fromkeys(varied, decided[student.id])
            return replace(student, variants=variants, stamps=(), unlisted=False)
        if any(stamp.labels for stamp in student.stamps):
            return _from_quiz(sheet, student)
        stamps = _on_files(student)
        names = {plain_id(stamp.id) for stamp in stamps}
        if student.missing or (not names and not foreign) or names == {plain_id(student.id)}:
            return student
        if common and names <= {""}:
            return replace(student, variants=dict.fromkeys(varied, ""), unlisted=False)
        first = stamps[0] if len(names) == 1 else None
        if first and first.id and first.code and known[plain_id(first.id)] == {student.id}:
            return _following(student, first, varied, expected=foreign)
        return _in_doubt(student, stamps)

    return list(map(settled, students))


def _on_files(student: Submission) -> list[Stamp]:
    return [stamp for stamp in student.stamps if not stamp.labels]


def _from_quiz(sheet: Sheet, student: Submission) -> Submission:
    """Moodle chose these variants, so they need no checking, but attempts can differ."""
    variants: dict[str, str] = {}
    for exercise in sheet.contents.exercise:
        labels = {f"{exercise.id}.{question.id}" for question in exercise.questions}
        stamps = [stamp for stamp in student.stamps if labels.intersection(stamp.labels)]
        if stamps:
            variants[exercise.id] = stamps[-1].id
        if len(stamps) > 1:
            student = _in_doubt(student, stamps)
    return replace(student, variants=variants, unlisted=False)


def _following(
    student: Submission, stamp: Stamp, varied: Sequence[str], *, expected: bool
) -> Submission:
    note = Message("The work was marked on the variant that it names, “{id}”.", id=stamp.id)
    problems = student.problems if expected else (*student.problems, note)
    variants = dict.fromkeys(varied, stamp.id)
    return replace(student, variants=variants, problems=problems, unlisted=False)


def _in_doubt(student: Submission, stamps: Sequence[Stamp]) -> Submission:
    doubt = Message("The work does not name its variant, and may have been done on another.")
    if stamps:
        doubt = Message(
            "The work names the variant {stamps}, which may not be this student's own.",
            stamps=tuple(map(str, stamps)),
        )
    return replace(student, variant_doubt=doubt, problems=(*student.problems, doubt))


def on_own_word(sheet: Sheet, student: Submission, given: str) -> Submission:
    """Settle the variant of someone who checks their own work, and may have `given` an id."""
    stamps = _on_files(student)
    student = replace(student, id=given or (stamps[0].id if stamps else ""))
    if not sheet.varied:
        return student
    if any(plain_id(stamp.id) != plain_id(student.id) for stamp in stamps):
        return _in_doubt(student, stamps)
    if not (given or stamps):
        unnamed = Message("This sheet has variants. If yours bears an id, give it with --student.")
        return replace(student, problems=(*student.problems, unnamed))
    return student


def variant_doubts(student: Submission, problems: Sequence[Problem]) -> dict[str, Message]:
    """Return, by exercise, any reason to think that the student had other numbers than these."""
    doubts, whole = {}, stamp_of("", problems).code
    for problem in (problem for problem in problems if problem.drawn):
        labels = {task.label for task in problem.tasks}
        codes = {
            s: stamp_of("", [problem]).code if s.labels else whole
            for s in student.stamps
            if s.code and (not s.labels or labels.intersection(s.labels))
        }
        if student.variant_doubt:
            doubts[problem.id] = student.variant_doubt
        elif stale := [stamp for stamp, code in codes.items() if stamp.code != code]:
            doubts[problem.id] = Message(
                "The work names the variant {stamp}, but the sheet no longer draws those numbers: "
                "its seed or its draws have changed, or this is another sheet.",
                stamp=str(stale[0]),
            )
        elif student.unlisted:
            doubts[problem.id] = Message(
                "The student is not on the roster, and may have had another variant."
            )
    return doubts
