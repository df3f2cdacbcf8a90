"""The parts of the Explore and Verify views. Each function runs in a worker, and returns HTML."""

import importlib

from refts.messages import InputError, Message
from refts.portrait import portrait
from refts.symbolic.catalogue import read_model
from refts.symbolic.model import Model, ModelText
from refts.verify.judge import judge
from refts.views import explanations, shown
from refts.views.page.requests import OfModel
from refts.views.pages import macro

_PLOTTED = ("pacf(h)", "spectrum(omega)")


def warm() -> None:
    """Load and compile what both views need, before any time limit runs."""
    portrait(read_model(ModelText("X_t = 0.5 X_{t-1} + Z_t + 0.3 Z_{t-1}")))
    importlib.import_module("matplotlib.figure")


def outline(sent: OfModel, language: str) -> dict[str, object]:
    """Return the model as read, the quantities to show at once, and the names of them all."""
    model = read_model(sent.source)
    offered = [(explanations.usage(model, each.name), each.title) for each in model.quantities]
    return {
        "html": shown.model_html(model, language),
        "asks": _first_look(model),
        "quantities": macro("page/forms.html", "quantities", language)(offered),
    }


def plots(sent: OfModel, language: str) -> dict[str, object]:
    return {"html": shown.plots_html(read_model(sent.source), language)}


def derivation(sent: OfModel, language: str) -> dict[str, object]:
    """Return one quantity. The overview leaves out those that the model does not have."""
    if not sent.ask.strip():
        raise InputError(Message("Type a quantity first."))
    model = read_model(sent.source)
    found = explanations.answer(model, sent.ask)
    if sent.listed and isinstance(found.outcome, InputError):
        return {"html": ""}
    return {"html": shown.answer_html(model, found, language, folded=sent.listed)}


def verdict(sent: OfModel, repair: bool, language: str) -> dict[str, object]:
    found = judge(sent.claim, repair=repair)
    return {"status": found.status, "html": shown.claim_html(found, language)}


def _first_look(model: Model) -> list[str]:
    """Return the overview and the formula of each plot, with the courses' letters: ρ for acf."""
    named, asks = model.named_quantities, []
    letters = {each.name: word for word, each in named.items() if word == each.alias}
    plotted = [ask for ask in _PLOTTED if ask.partition("(")[0] in named]
    for ask in dict.fromkeys((*model.overview, *plotted)):
        name, bracket, rest = ask.partition("(")
        asks.append(letters.get(name, name) + bracket + rest)
    return asks
