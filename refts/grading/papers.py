"""One student's work, marked from start to end."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from refts.files.submissions import Submission
from refts.grading.comparison.verdict import review
from refts.grading.marking import Mark, mark_answer, marked
from refts.grading.overrides import Decision, decided
from refts.grading.sheet import Sheet
from refts.grading.stamps import problems_of, variant_doubts
from refts.grading.tasks import Problem, Task
from refts.messages import Message, sentences

_GIVEN_UP = review(Message("refts failed on this answer, or ran out of time."))


@dataclass(frozen=True)
class Paper:
    """A submission, the problems that it answers, and a mark for each of their tasks."""

    student: Submission
    problems: tuple[Problem, ...]
    marks: tuple[Mark, ...]

    @property
    def score(self) -> Fraction:
        """The points so far: an answer that awaits a person counts for nothing yet."""
        return sum((mark.points for mark in self.marks), Fraction(0))

    @property
    def out_of(self) -> Fraction:
        return sum((mark.out_of for mark in self.marks), Fraction(0))

    @property
    def pending(self) -> int:
        return sum(mark.is_pending for mark in self.marks)

    @property
    def is_absent(self) -> bool:
        """Whether nothing was handed in, so that there is no score at all."""
        return self.student.missing and all(mark.decided_on is None for mark in self.marks)

    def by_problem(self) -> Iterator[tuple[Problem, list[tuple[Task, Mark]]]]:
        """Yield each problem with its tasks and their marks."""
        marks = {mark.label: mark for mark in self.marks}
        for problem in self.problems:
            yield problem, [(task, marks[task.label]) for task in problem.tasks]


def mark_paper(
    sheet: Sheet,
    student: Submission,
    decisions: Sequence[Decision] = (),
    given_up: Collection[str] = (),
) -> Paper:
    """Mark a submission. The answers in `given_up` are not looked at, and go to a person."""
    problems = problems_of(sheet, student)
    doubts = variant_doubts(student, problems)
    answers = {label: a.text for label, a in student.answers.items() if label not in given_up}
    programs = _marked_programs(problems, student, given_up)
    marks = []
    for problem in problems:
        for task in problem.tasks:
            if task.label in given_up:
                typed = student.answers[task.label].text if task.label in student.answers else ""
                mark = marked(task, typed, _GIVEN_UP)
            elif task.function:
                mark = _doubted(programs[task.label], student, None)
            else:
                mark = _doubted(
                    mark_answer(problem, task, answers), student, doubts.get(problem.id)
                )
            marks.append(decided(mark, task, decisions))
    return Paper(student, problems, tuple(marks))


def _marked_programs(
    problems: Sequence[Problem], student: Submission, given_up: Collection[str]
) -> dict[str, Mark]:
    tasks = [t for p in problems for t in p.tasks if t.function and t.label not in given_up]
    if not tasks:
        return {}
    from refts.grading.programs.marking import mark_functions

    return mark_functions(tasks, student)


def _doubted(mark: Mark, student: Submission, other_variant: Message | None) -> Mark:
    """Leave to a person what the reading of the files has put in doubt."""
    answer = student.answers.get(mark.label)
    if answer and answer.doubt:
        doubt = answer.doubt
    elif mark.status == "blank" and student.unread:
        doubt = Message("No answer was found, but it may be in what could not be read.")
    elif other_variant and mark.status in ("wrong", "partial"):
        doubt = sentences(mark.feedback, other_variant)
    else:
        return mark
    return replace(mark, status="review", points=Fraction(0), feedback=doubt)
