"""How a class did, question by question."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from refts.grading.comparison.verdict import Status
from refts.grading.groups import Group, grouped
from refts.grading.marking import Mark
from refts.grading.papers import Paper
from refts.grading.tasks import Problem, Task

BINS = 10


@dataclass(frozen=True)
class QuestionSummary:
    """`facility` is the mean share of the points, over the answers that have been decided.

    `mistakes` gives a mark for each known mistake that was made, with how many made it.
    """

    problem: Problem
    task: Task
    statuses: Counter[Status]
    facility: Fraction | None
    mistakes: list[tuple[Mark, int]]
    pending: list[Group]
    missed: list[Group]


def score_of(paper: Paper) -> Fraction | None:
    """Return the points so far, or None if there is no work, or none that could be marked."""
    return None if paper.is_absent or paper.pending == len(paper.marks) else paper.score


def scores_of(papers: Sequence[Paper]) -> list[Fraction]:
    return [score for score in map(score_of, papers) if score is not None]


def unread_marks(paper: Paper) -> list[Mark]:
    """Return the marks whose answers may be in what could not be read, such as a scan."""
    return [m for m in paper.marks if paper.student.unread and m.is_pending and not m.typed]


def summarise(papers: Sequence[Paper]) -> list[QuestionSummary]:
    """Return a summary of each question, leaving out the students who handed in nothing."""
    answers: defaultdict[str, list[tuple[str, Task, Mark]]] = defaultdict(list)
    problems: dict[str, Problem] = {}
    unread = {(paper.student.id, mark.label) for paper in papers for mark in unread_marks(paper)}
    for paper in papers:
        for problem, pairs in () if paper.is_absent else paper.by_problem():
            for task, mark in pairs:
                problems.setdefault(task.label, problem)
                answers[task.label].append((paper.student.id, task, mark))
    return [_summary(problems[label], each, unread) for label, each in answers.items()]


def _summary(
    problem: Problem, answers: list[tuple[str, Task, Mark]], unread: set[tuple[str, str]]
) -> QuestionSummary:
    """Two scans are not one answer, so the `unread` ones, by student and label, join no group."""
    marks = [mark for _, _, mark in answers]
    shares = [m.points / m.out_of for m in marks if m.out_of and not m.is_pending]
    if all(mark.is_pending for mark in marks if mark.typed) and any(m.is_pending for m in marks):
        shares = []  # The blanks alone would make an unmarked proof look impossible.
    examples = {mark.mistake: mark for mark in reversed(marks)}
    counts = Counter(mark.mistake for mark in marks if mark.mistake)
    return QuestionSummary(
        problem=problem,
        task=answers[0][1],
        statuses=Counter(mark.status for mark in marks),
        facility=sum(shares, Fraction(0)) / len(shares) if shares else None,
        mistakes=[(examples[mistake], count) for mistake, count in counts.most_common()],
        pending=grouped(a for a in answers if a[2].is_pending and (a[0], a[2].label) not in unread),
        missed=grouped(answer for answer in answers if answer[2].status in ("wrong", "partial")),
    )


def distribution(papers: Sequence[Paper]) -> list[int]:
    """Count the scores in each tenth of the total. Full marks fall in the last."""
    present = [paper for paper in papers if score_of(paper) is not None and paper.out_of]
    counts = Counter(min(int(BINS * paper.score / paper.out_of), BINS - 1) for paper in present)
    return [counts[position] for position in range(BINS)]
