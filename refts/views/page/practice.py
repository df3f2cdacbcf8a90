"""The parts of the Practice view. Each function runs in a worker, and returns HTML."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from refts.grading import practice
from refts.grading.keys import key_of
from refts.grading.marking import mark_answer
from refts.grading.sheet import prose
from refts.grading.tasks import Problem, Task
from refts.messages import InputError
from refts.notation.reader import Vocabulary
from refts.notation.tree import Node
from refts.symbolic.model import ModelText
from refts.views.pages import macro
from refts.views.results.feedback import solution_html, statement_html, wording_html
from refts.views.shown import hints_html, mark_html


@dataclass(frozen=True)
class Posed:
    """A variant and its HTML. `readers` hold what the preview needs of each key, by label."""

    problem: Problem
    html: str
    readers: Mapping[str, tuple[Node, Vocabulary]]


def warm() -> None:
    """Mark one answer, which loads what marking needs."""
    task = Task("a", ModelText("X_t = 0.5 X_{t-1} + Z_t"), "acvf(h)")
    mark_answer(Problem("", (task,), task.source), task, {"a": "1"})


def posed(entry: practice.Entry, student: str, language: str) -> Posed:
    problem, readers = entry.pose(student), {}
    for task in problem.tasks:
        with suppress(InputError):
            if task.has_key:
                key = key_of(task)
                readers[task.label] = key.forms[0], key.standard.vocabulary
    questions = [
        (task, wording_html(task, language), practice.hint_count(task)) for task in problem.tasks
    ]
    html = macro("page/exercise.html", "exercise", language)
    series = problem.lab and (problem.lab.path.name, {"exercise": entry.name, "variant": student})
    about, statement = prose(entry.sheet.contents.text), statement_html(problem, language)
    return Posed(problem, html(entry.sheet.title, about, statement, series, questions), readers)


def verdict(
    task: Task, problem: Problem, answers: Mapping[str, str], language: str
) -> dict[str, str]:
    mark = mark_answer(problem, task, answers)
    return {"status": mark.status, "html": mark_html(mark, language)}


def hints(task: Task, count: int, language: str) -> dict[str, str]:
    return {"html": hints_html(task, count, language)}


def solution(task: Task, language: str) -> dict[str, str]:
    html = solution_html(task, language)
    return {"html": html if html.strip() else macro("page/exercise.html", "unsolved", language)()}
