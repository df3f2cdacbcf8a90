"""From a student's code to the marks of a sheet's functions."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from refts.files.submissions import Submission
from refts.grading.comparison.verdict import BLANK, RIGHT, Status, Verdict, review
from refts.grading.credit import credit_for
from refts.grading.marking import Mark, marked
from refts.grading.programs import feedback
from refts.grading.programs.definition import definition_of
from refts.grading.programs.diagnosis import diagnose
from refts.grading.programs.examination import Examination, examine
from refts.grading.programs.function import mistake_id
from refts.grading.programs.runner.limits import LIMITS, Limits
from refts.grading.programs.runner.process import RunnerError, obstacle_to_confinement
from refts.grading.programs.runner.program import Program
from refts.grading.programs.runner.replies import Reply
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences

# How alike two names must be for one to pass for a misspelling of the other.
_ALIKE = 0.85


def confinement_warnings(*, trusted: bool) -> list[Message]:
    """Where programs cannot be confined, return a warning if they are trusted, and else refuse."""
    obstacle = obstacle_to_confinement()
    if obstacle is None:
        return []
    if trusted:
        return [sentences(Message("The programs were run without confinement."), obstacle)]
    remedy = Message(
        "No code was run. To run the students' code all the same, with access to your files "
        "and to the network, add --unconfined."
    )
    raise InputError(sentences(Message("Programs cannot be confined here."), obstacle, remedy))


def mark_functions(
    tasks: Sequence[Task], student: Submission, limits: Limits = LIMITS
) -> dict[str, Mark]:
    """Mark each function. Code runs confined where it can, and otherwise only if it is trusted."""
    if not student.code:
        return {task.label: _undefined(task, student, tasks) for task in tasks}
    names = [task.label for task in tasks]
    try:
        confined = not confinement_warnings(trusted=student.trusted)
        with Program(student.code, names, limits, confined=confined) as program:
            if not program.is_loaded:
                raise RunnerError(Message("The code could not be loaded within the limits."))
            return _marks(tasks, student, program)
    except InputError as error:
        return {task.label: marked(task, "", review(error.message)) for task in tasks}


def _marks(tasks: Sequence[Task], student: Submission, program: Program) -> dict[str, Mark]:
    # Every mark is decided before any input is shrunk, so that shrinking cannot change one.
    examined = {task.label: _versions(task, program) for task in tasks}
    marks = {}
    for task in tasks:
        versions, skipped = examined[task.label], list(program.skipped.values())
        source = "\n\n".join(dict.fromkeys(program.defined[task.label].values()))
        if len({version.share for version in versions}) > 1:
            files = tuple(student.code[file].name for file in program.defined[task.label])
            doubt = Message("The versions in {files} earn different marks.", files=files)
            mark = marked(task, source, review(doubt))
        elif versions:
            mark = mark_of(task, source, versions[-1], skipped)
        elif reply := program.broken.get(task.label):
            failed = feedback.failure(Message("Its definition"), reply)
            told = feedback.lines(failed, *feedback.located(reply))
            mark = marked(task, reply.source, Verdict("wrong", told))
        else:
            mark = _undefined(task, student, tasks, skipped)
        marks[task.label] = mark
    return marks


def _versions(task: Task, program: Program) -> list[Examination]:
    """Examine the function of each file that defines it."""
    assert task.function is not None
    definition, seconds = definition_of(task.function), program.limits.patience
    return [
        examine(definition, partial(program.call, file, task.label), seconds)
        for file in list(program.defined[task.label])
    ]


def mark_of(task: Task, source: str, found: Examination, skipped: Sequence[Reply] = ()) -> Mark:
    """Turn an examination into points and feedback."""
    if found.share == 1:
        return marked(task, source, RIGHT)
    if found.stopped:
        # The clock depends on the machine and on its load, so it never gives a zero by itself.
        status: Status = "review" if found.stopped.reply.stopped == "wait" else "wrong"
        told = feedback.wrong_call(found, found.stopped)
        return marked(task, source, Verdict(status, feedback.lines(*told)))
    diagnosis = diagnose(found)
    mistake = mistake_id(diagnosis.mistake)
    near_miss = "rounded" if diagnosis.rounded else mistake
    share = max(found.share, credit_for(task, near_miss) if near_miss else Fraction(0))
    said = feedback.explanation(found, diagnosis)
    if diagnosis.example and diagnosis.example.reply.error.startswith("NameError"):
        said += feedback.skipped_statements(skipped)
    if share == found.share:
        said += feedback.properties(found, diagnosis, task.points)
    status = "partial" if share else "wrong"
    if diagnosis.example and _lacks_pandas(diagnosis.example.reply, skipped):
        status, share = "review", Fraction(0)
        said.append(Message("This code imports pandas, which is not installed beside refts."))
    mark = marked(task, source, Verdict(status, feedback.lines(*said)))
    return replace(mark, points=round(share * task.points, 4), mistake=mistake)


def _lacks_pandas(reply: Reply, skipped: Sequence[Reply]) -> bool:
    """Students may use pandas, but refts does not require it."""
    causes = [reply, *skipped] if reply.error.startswith("NameError") else [reply]
    return any("No module named 'pandas'" in cause.error for cause in causes)


def _undefined(
    task: Task, student: Submission, tasks: Sequence[Task], skipped: Sequence[Reply] = ()
) -> Mark:
    """A function is blank only if there is no sign of an attempt at it."""
    if answer := student.answers.get(task.label):
        doubt = Message("Code is run only from a .py file or from a notebook's code cells.")
        return marked(task, answer.text, review(doubt) if answer.text else BLANK)
    code = "\n".join(file.source for file in student.code)
    names = {name.casefold(): name for name in re.findall(r"\bdef\s+(\w+)", code)}
    others = [key for key, name in names.items() if all(name != each.label for each in tasks)]
    if near := difflib.get_close_matches(task.label.casefold(), others, 1, _ALIKE):
        doubt = Message(
            "The function must be named {name}. Is it {other}?",
            name=task.label,
            other=names[near[0]],
        )
        return marked(task, "", review(doubt))
    if re.search(rf"^[ \t]+def\s+{task.label}\b", code, re.MULTILINE):
        doubt = Message("The function must be defined at the top level, with no indentation.")
        return marked(
            task, "", review(feedback.lines(doubt, *feedback.skipped_statements(skipped)))
        )
    return marked(task, "", BLANK)
