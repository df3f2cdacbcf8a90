"""Results as fragments of HTML, which the local page and notebooks share."""

import sympy
from markupsafe import Markup
from sympy.logic.boolalg import Boolean

from refts.grading.comparison.verdict import RIGHT, Verdict
from refts.grading.marking import Mark
from refts.grading.practice import hints
from refts.grading.tasks import Task
from refts.messages import InputError, Message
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
# A title that is worded to follow “Determine” makes a poor heading.
_QUESTIONS = {
    Message("whether there is a stationary solution"): Message("Is there a stationary solution?"),
    Message("whether the process is stationary"): Message("Is the process stationary?"),
    Message("whether the process is causal"): Message("Is the process causal?"),
    Message("whether the process is invertible"): Message("Is the process invertible?"),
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
    write, ask, outcome = Writer(language, "html"), found.ask, found.outcome
    quantity = model.named_quantities.get(str(ask))
    question = quantity and _QUESTIONS.get(quantity.title)
    title = write(question) if question else explanations.title_of(model, ask, write)
    if isinstance(outcome, InputError):
        return _fragment("quantity", language, title, None, [outcome.message], None, folded)
    # A formula stands alone, since the full stop after a wide one would fall on the next line.
    value, remarks = None, [derivations.result(model, ask, outcome)]
    if isinstance(outcome.value, sympy.Expr) or not isinstance(outcome.value, Boolean):
        value, remarks = derivations.valued(ask, outcome), derivations.remarks(model, ask, outcome)
    return _fragment("quantity", language, title, value, remarks, outcome, folded)


def claim_html(verdict: claims.Verdict, language: str) -> Markup:
    """Return the status of a claim, with its counterexample and its repair."""
    status = (verdicts.STATUS_WORDS[verdict.status], *_CLAIM_SIGNS[verdict.status])
    return _fragment("claim", language, status, verdict, verdicts)
