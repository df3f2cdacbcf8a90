"""Results as fragments of HTML, which the local page and notebooks share."""

import sympy
from markupsafe import Markup

from refts.grading.comparison.verdict import RIGHT, Verdict
from refts.grading.marking import Mark
from refts.grading.practice import hints
from refts.grading.tasks import Task
from refts.messages import InputError
from refts.symbolic.derivation import Derivation
from refts.symbolic.model import Model
from refts.verify import verdict as claims
from refts.views import derivations, explanations, marks, verdicts
from refts.views.pages import macro
from refts.views.writer import Writer

# As for marks, a sign and a word stand beside the colour.
_CLAIM_SIGNS = {
    "proved": ("✓", "good"),
    "checked": ("◐", "unsure"),
    "refuted": ("✗", "bad"),
    "undecided": ("?", "unsure"),
    "unreadable": ("?", "unsure"),
}


def _fragment(name: str, language: str, *arguments: object) -> Markup:
    return macro("shown.html", name, language)(*arguments)


def mark_html(mark: Mark | Verdict, language: str, *, read_as: bool = False) -> Markup:
    """Return the status of an answer and the feedback, with the answer as read if that is asked."""
    feedback = None if mark.feedback == RIGHT.feedback else mark.feedback
    reading = mark.read_as if read_as else None
    return _fragment("mark", language, marks.STATUSES[mark.status], feedback, reading)


def hints_html(task: Task, count: int, language: str) -> Markup:
    return _fragment("hints", language, {"steps": hints(task, count)})


def model_html(model: Model, language: str) -> Markup:
    return _fragment("lines", language, explanations.about(model))


def plots_html(model: Model, language: str) -> Markup:
    """Return the plots of a model, or the reason why it has none."""
    from refts.portrait import portrait
    from refts.views.plots import svg
    from refts.views.plots.portrait import figures

    try:
        shown = portrait(model)
    except InputError as error:
        return _fragment("plots", language, (), (error.message,))
    return _fragment("plots", language, list(map(svg, figures(shown, language))), shown.notes)


def derivation_html(derivation: Derivation, language: str) -> Markup:
    return _fragment("derivation", language, derivation, derivation.valid_if != sympy.true)


def answer_html(model: Model, found: explanations.Answer, language: str, *, folded: bool) -> Markup:
    """Return a quantity's title, its value and its steps, or why it has none."""
    title, outcome = (
        explanations.title_of(model, found.ask, Writer(language, "html")),
        found.outcome,
    )
    if isinstance(outcome, InputError):
        return _fragment("quantity", language, title, outcome.message, None, folded)
    result = derivations.result(model, found.ask, outcome)
    return _fragment("quantity", language, title, result, outcome, folded)


def claim_html(verdict: claims.Verdict, language: str) -> Markup:
    """Return the status of a claim, with its counterexample and its repair."""
    status = (verdicts.STATUS_WORDS[verdict.status], *_CLAIM_SIGNS[verdict.status])
    return _fragment("claim", language, status, verdict, verdicts)
