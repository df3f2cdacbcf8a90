"""What `refts explain` prints: the model as read, then each quantity, as text, LaTeX or JSON."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.derivation import Derivation, UndecidedError, UndefinedError
from refts.symbolic.model import Model
from refts.views import derivations
from refts.views.writer import Writer

_WIDTH = 80
_PREAMBLE = (
    r"\documentclass{article}",
    r"\usepackage[T1]{fontenc}",
    r"\usepackage{amsmath,amssymb}",
    r"\begin{document}",
)


@dataclass(frozen=True)
class Answer:
    """A quantity with its derivation, or with the reason why it has none."""

    ask: tree.Node
    outcome: Derivation | UndefinedError | UndecidedError


def observations(typed: str) -> tuple[str, ...]:
    """Split a list of numbers. Where semicolons or spaces part them, commas may be decimal."""
    typed = typed.strip().strip("[]")
    parts = re.split(r"\s*;\s*" if ";" in typed else r",?\s+" if " " in typed else ",", typed)
    return tuple(filter(None, parts))


def answer(model: Model, typed: str) -> Answer:
    """Derive what was typed. Text that cannot be used raises an error that names it."""
    try:
        ask = model.read(typed)
        try:
            return Answer(ask, model.derive(ask))
        except (UndefinedError, UndecidedError) as reason:
            return Answer(ask, reason)
    except InputError as error:
        raise error.at(typed) from None


def overview(model: Model) -> list[Answer]:
    """Return the main quantities that the model has."""
    answers = (answer(model, typed) for typed in model.overview)
    return [found for found in answers if isinstance(found.outcome, Derivation)]


def as_text(model: Model, answers: Sequence[Answer], write: Writer, *, brief: bool) -> str:
    """Write for the terminal or for LaTeX. A brief text has the results without their steps."""
    latex = write.medium == "latex"
    gap = [""] if latex else []
    lines = [line for message in about(model) for line in (write(message), *gap)]
    lines += [""] * (brief and not latex)
    for found in answers:
        title = title_of(model, found.ask, write)
        if isinstance(found.outcome, InputError):
            steps, last = [], found.outcome.message
        else:
            steps = [] if brief else derivations.step_lines(found.outcome, write)
            last = derivations.result(model, found.ask, found.outcome)
        if brief:
            # X_t = ... needs no title.
            is_named = model.quantity_at(found.ask) is not None
            lines += [
                write(last)
                if not is_named
                else title + write(Message("{place}: {problem}", place="", problem=last)),
                *gap,
            ]
            continue
        heading = [rf"\subsection*{{{title}}}"] if latex else [title, "-" * len(title)]
        ending = (
            last
            if isinstance(found.outcome, InputError)
            else Message("Result: {result}", result=last)
        )
        lines += ["", *heading, *steps, write(ending)]
    if latex:
        return "\n".join([*_PREAMBLE, *lines, r"\end{document}"])
    if brief:
        names = tuple(usage(model, quantity.name) for quantity in model.quantities)
        hint = Message("For the steps, name a quantity after the model: {names}.", names=names)
        lines += ["", *textwrap.wrap(write(hint), _WIDTH)]
    return "\n".join(lines)


def about(model: Model) -> list[Message]:
    """Return the model as read, with all that is given and assumed."""
    stated = model.assumptions.stated
    assumed = [Message("Assumed: {assumptions}.", assumptions=stated)] if stated else []
    notes = (Message("Note: {note}", note=note) for note in model.notes)
    return [Message("Model: {model}", model=model.statement), *model.setting, *assumed, *notes]


def title_of(model: Model, ask: tree.Node, write: Writer) -> str:
    head = ask.function if isinstance(ask, tree.Call) else ask
    quantity = model.named_quantities.get(head.word) if isinstance(head, tree.Name) else None
    title = write(quantity.title if quantity else ask)
    return title[0].upper() + title[1:] if quantity else title


def usage(model: Model, name: str) -> str:
    letters = [p.letter for p in model.named_quantities[name].parameters if not p.optional]
    return f"{name}({','.join(letters)})" if letters else name


def as_json(model: Model, answers: Sequence[Answer], write: Writer) -> dict[str, object]:
    """Return the explanation for programs. Keys, statuses and formulas are in English."""
    statement, english = model.statement, Writer("en")
    return {
        "model": derivations.plain(statement)
        if isinstance(statement, tree.Node)
        else english(statement),
        "setting": list(map(write, model.setting)),
        "assume": list(map(derivations.plain, model.assumptions.stated)),
        "notes": list(map(write, model.notes)),
        "quantities": [_answer_json(model, found, write) for found in answers],
    }


def _answer_json(model: Model, found: Answer, write: Writer) -> dict[str, object]:
    ask, outcome = derivations.plain(found.ask), found.outcome
    if isinstance(outcome, InputError):
        status = "undefined" if isinstance(outcome, UndefinedError) else "undecided"
        return {"ask": ask, "status": status, "reason": write(outcome.message)}
    ranges = list(map(derivations.plain, derivations.lag_ranges(model, found.ask, outcome)))
    return {"ask": ask, "status": "derived", "range": ranges, **derivations.as_json(outcome, write)}
