"""The page that a student gets back."""

from dataclasses import dataclass
from functools import lru_cache

from markupsafe import Markup

from refts.grading.papers import Paper
from refts.grading.statistics import score_of
from refts.grading.tasks import Problem, Task
from refts.messages import Prose
from refts.views import marks, statements
from refts.views.pages import macro, render


@dataclass(frozen=True)
class FeedbackWriter:
    """Writes a paper's page. It holds no function, so that it can be sent to a worker."""

    title: Prose
    language: str
    solutions: bool = True

    def __call__(self, paper: Paper) -> str:
        return render(
            "feedback.html",
            self.language,
            title=self.title,
            paper=paper,
            score=score_of(paper),
            marks=marks,
            statement=lambda problem: statement_html(problem, self.language),
            wording=lambda task: wording_html(task, self.language),
            solution=lambda task: solution_html(task, self.language) if self.solutions else "",
        )


# Students who share a variant share these three, which are most of a page.
@lru_cache(maxsize=2048)
def statement_html(problem: Problem, language: str) -> Markup:
    """Return the heading, the text and the model of an exercise."""
    return macro("problem.html", "statement", language)(problem, statements)


@lru_cache(maxsize=8192)
def wording_html(task: Task, language: str) -> Markup:
    return macro("problem.html", "wording", language)(task, statements)


@lru_cache(maxsize=8192)
def solution_html(task: Task, language: str) -> Markup:
    """Return the author's solution, the derivation and the answer."""
    return macro("problem.html", "solution", language)(task, marks)
