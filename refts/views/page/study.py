"""The parts of the Explore and Verify views. Each function runs in a worker, and returns HTML."""

from refts.messages import InputError, Message
from refts.symbolic.catalogue import read_model
from refts.verify.judge import judge
from refts.views import explanations, shown
from refts.views.page.requests import OfModel
from refts.views.writer import Writer


def warm() -> None:
    """Derive one quantity, which loads what both views need."""
    derivation(OfModel(model="X_t = 0.5 X_{t-1} + Z_t", ask="acvf(h)"), "en")


def outline(sent: OfModel, language: str) -> dict[str, object]:
    """Return the model as read, the quantities to show at once, and the names of them all."""
    model = read_model(sent.source)
    names = tuple(explanations.usage(model, quantity.name) for quantity in model.quantities)
    return {
        "html": shown.model_html(model, language),
        "asks": model.overview,
        "quantities": Writer(language, "html").say("Choose from: {words}.", words=names),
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


def verdict(sent: OfModel, language: str) -> dict[str, object]:
    return {"html": shown.claim_html(judge(sent.claim), language)}
