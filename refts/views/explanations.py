"""What `refts explain` prints: the model as read, then each quantity, as text, LaTeX or JSON."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.catalogue import read_model
from refts.symbolic.derivation import Derivation, UndecidedError, UndefinedError
from refts.symbolic.display import to_tree
from refts.symbolic.model import Model, ModelText
from refts.symbolic.names import variables
from refts.views import derivations
from refts.views.writer import Writer

# Text, or what becomes JSON.
Part: TypeAlias = str | dict[str, object]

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
            found = model.derive(ask)
            if variables(ask) and to_tree(found.value) == ask and not model.quantity_at(ask):
                raise UndecidedError(
                    Message("The model gives {formula} no value. Name a quantity.", formula=ask)
                )
            return Answer(ask, found)
        except (UndefinedError, UndecidedError) as reason:
            return Answer(ask, reason)
    except InputError as error:
        raise error.at(typed) from None


@dataclass(frozen=True)
class Explanation:
    """A model's explanation, in parts that can each be worked out under a time limit.

    A brief one has the main results, without their steps.
    """

    source: ModelText
    language: str
    form: Literal["text", "latex", "json"]
    brief: bool

    @property
    def _write(self) -> Writer:
        return Writer(self.language, "latex" if self.form == "latex" else "text")

    def overview(self) -> tuple[str, ...]:
        """Return what to ask when no quantity is named."""
        return read_model(self.source).overview

    def part(self, typed: str, failure: Message | None = None) -> Part | None:
        """Write one quantity, or why it failed. A brief text leaves out what the model lacks."""
        model = read_model(self.source)
        if failure:
            found = Answer(model.read(typed), UndecidedError(failure))
        elif isinstance((found := answer(model, typed)).outcome, InputError) and self.brief:
            return None
        if self.form == "json":
            return _answer_json(model, found, self._write)
        return (_line if self.brief else _section)(model, found, self._write)

    def whole(self, parts: Sequence[Part]) -> Part:
        """Put the model as read in front of the parts."""
        model, write = read_model(self.source), self._write
        if self.form == "json":
            return {**_model_json(model, write), "quantities": list(parts)}
        opening, written = list(map(write, about(model))), list(map(str, parts))
        if self.form == "latex":
            return "\n\n".join(["\n".join(_PREAMBLE), *opening, *written, r"\end{document}"])
        if self.brief:
            names = tuple(usage(model, quantity.name) for quantity in model.quantities)
            hint = Message("For the steps, name a quantity after the model: {names}.", names=names)
            written = ["\n".join(written), textwrap.fill(write(hint), _WIDTH)]
        return "\n\n".join(["\n".join(opening), *written])


def _ending(model: Model, found: Answer) -> Message:
    if isinstance(found.outcome, InputError):
        return found.outcome.message
    return derivations.result(model, found.ask, found.outcome)


def _line(model: Model, found: Answer, write: Writer) -> str:
    last = _ending(model, found)
    if model.quantity_at(found.ask) is None:
        # X_t = ... needs no title.
        return write(last)
    titled = Message("{place}: {problem}", place="", problem=last)
    return title_of(model, found.ask, write) + write(titled)


def _section(model: Model, found: Answer, write: Writer) -> str:
    title, last = title_of(model, found.ask, write), _ending(model, found)
    lines = [rf"\subsection*{{{title}}}"] if write.medium == "latex" else [title, "-" * len(title)]
    if isinstance(found.outcome, Derivation):
        lines += derivations.step_lines(found.outcome, write)
        last = Message("Result: {result}", result=last)
    return "\n".join([*lines, write(last)])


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


def _model_json(model: Model, write: Writer) -> dict[str, object]:
    """Return the model for programs. Keys, statuses and formulas are in English."""
    statement, english = model.statement, Writer("en")
    return {
        "model": derivations.plain(statement)
        if isinstance(statement, tree.Node)
        else english(statement),
        "setting": list(map(write, model.setting)),
        "assume": list(map(derivations.plain, model.assumptions.stated)),
        "notes": list(map(write, model.notes)),
    }


def _answer_json(model: Model, found: Answer, write: Writer) -> dict[str, object]:
    ask, outcome = derivations.plain(found.ask), found.outcome
    if isinstance(outcome, InputError):
        status = "undefined" if isinstance(outcome, UndefinedError) else "undecided"
        return {"ask": ask, "status": status, "reason": write(outcome.message)}
    ranges = list(map(derivations.plain, derivations.lag_ranges(model, found.ask, outcome)))
    return {"ask": ask, "status": "derived", "range": ranges, **derivations.as_json(outcome, write)}
