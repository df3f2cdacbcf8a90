"""The gradebook. A cell that awaits a person is empty, never 0."""

from collections import Counter
from collections.abc import Sequence

from refts.files.spreadsheets import csv_bytes, xlsx_bytes
from refts.grading.papers import Paper
from refts.grading.record import number
from refts.grading.statistics import score_of
from refts.views.marks import STATUSES
from refts.views.writer import Writer

Cell = str | int | float | None


def shown_names(papers: Sequence[Paper]) -> list[str]:
    """Return each student's full name, with the id where two share a name."""
    counts = Counter(paper.student.name.casefold() for paper in papers)
    names = []
    for student in (paper.student for paper in papers):
        both = student.id if student.name in student.id else f"{student.name} ({student.id})"
        names.append(student.name if counts[student.name.casefold()] == 1 else both)
    return names


def _rows(papers: Sequence[Paper]) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["student", "score", "out_of", *(m.label for m in papers[0].marks)]]
    for name, paper in zip(shown_names(papers), papers, strict=True):
        absent, score = paper.is_absent, score_of(paper)
        cells = (None if absent or mark.is_pending else number(mark.points) for mark in paper.marks)
        rows.append([name, None if score is None else number(score), number(paper.out_of), *cells])
    return rows


def as_csv(papers: Sequence[Paper], language: str) -> bytes:
    return csv_bytes(_rows(papers), language)


def as_xlsx(papers: Sequence[Paper], language: str) -> bytes:
    """Return the gradebook, who is who, and the answers that await a person."""
    write = Writer(language)
    people: list[list[Cell]] = [["student", "id", "email", "to_review", "problems"]]
    pending: list[list[Cell]] = [["student", "question", "status", "answer", "feedback"]]
    for name, paper in zip(shown_names(papers), papers, strict=True):
        student = paper.student
        problems = " ".join(map(write, student.problems))
        people.append([name, student.id, student.email, paper.pending, problems])
        pending += [
            [name, mark.label, write(STATUSES[mark.status][0]), mark.typed, write(mark.feedback)]
            for mark in paper.marks
            if mark.is_pending
        ]
    titles = (write.say("Grades"), write.say("Students"), write.say("To review"))
    return xlsx_bytes(dict(zip(titles, (_rows(papers), people, pending), strict=True)))
