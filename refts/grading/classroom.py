"""A class marked in worker processes, so that an answer that hangs costs only itself."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from refts.files.submissions import Submission
from refts.grading.credit import check_credit
from refts.grading.keys import key_of
from refts.grading.overrides import Decision
from refts.grading.papers import Paper, mark_paper
from refts.grading.programs.runner.limits import LIMITS
from refts.grading.sheet import Sheet
from refts.grading.variants import variant
from refts.messages import InputError, Message
from refts.workers import Failure, run_each

SECONDS_FOR_A_PAPER = 30.0
SECONDS_FOR_AN_ANSWER = 10.0
# A variant may call for a method that Numba has yet to compile.
SECONDS_MORE_FOR_LABS = 90.0

# Writes a paper's feedback page. It runs beside the marking, where the derivations already are.
PageWriter = Callable[[Paper], str]


@dataclass(frozen=True)
class _Job:
    sheet: Sheet
    student: Submission
    decisions: Sequence[Decision] = ()
    write_page: PageWriter | None = None
    given_up: frozenset[str] = frozenset()


def check_keys(sheet: Sheet, student: str = "") -> None:
    """Derive every key of one variant, so that a fault in the sheet stops the marking at once."""
    check_credit(sheet)
    for problem in variant(sheet, student):
        for task in problem.tasks:
            try:
                if task.has_key:
                    key_of(task)
                elif task.function:
                    from refts.grading.programs.trial import check_function

                    check_function(task.function)
            except InputError as error:
                raise error.at(Message("question {id}", id=task.label)).at(
                    str(sheet.path)
                ) from None


def mark_class(
    sheet: Sheet,
    students: Sequence[Submission],
    decisions: Mapping[str, Sequence[Decision]] | None = None,
    write_page: PageWriter | None = None,
) -> Iterator[tuple[Paper, str | None]]:
    """Yield each student's paper, in order, with its page if that could be written."""
    check_keys(sheet, students[0].id)
    jobs = [_Job(sheet, s, (decisions or {}).get(s.id, ()), write_page) for s in students]
    workers = 1 if len(jobs) == 1 else None
    results = run_each(_run, jobs, seconds=_seconds_for_a_paper(sheet), workers=workers)
    for job, result in zip(jobs, results, strict=True):
        yield _rescued(job) if isinstance(result, Failure) else result


def _seconds_for_a_paper(sheet: Sheet) -> float:
    """The runner has limits of its own, which must come first."""
    programs = len(sheet.contents.function) * LIMITS.for_a_function
    return SECONDS_FOR_A_PAPER + programs + SECONDS_MORE_FOR_LABS * sheet.has_labs


def _run(job: _Job) -> tuple[Paper, str | None]:
    paper = mark_paper(job.sheet, job.student, job.decisions, job.given_up)
    return paper, job.write_page(paper) if job.write_page else None


def _rescued(job: _Job) -> tuple[Paper, str | None]:
    """Try each answer alone to find those at fault, then mark the paper without them."""
    answers = job.student.answers
    alone = (
        _Job(job.sheet, replace(job.student, answers={label: answer}, code=()))
        for label, answer in answers.items()
    )
    outcomes = run_each(_run, alone, seconds=SECONDS_FOR_AN_ANSWER)
    failed = (label for label, o in zip(answers, outcomes, strict=True) if isinstance(o, Failure))
    job = replace(job, given_up=frozenset(failed))
    patience = _seconds_for_a_paper(job.sheet) + SECONDS_FOR_AN_ANSWER * len(answers)
    for attempt in (job, replace(job, write_page=None)):
        (result,) = run_each(_run, [attempt], seconds=patience, workers=1)
        if not isinstance(result, Failure):
            return result
    functions = {function.name for function in job.sheet.contents.function}
    return _run(replace(job, write_page=None, given_up=frozenset(answers) | functions))
