"""The known mistakes that explain a wrong answer."""

from dataclasses import dataclass, replace

from refts.grading.comparison.judge import judge
from refts.grading.comparison.reading import best_verdict
from refts.grading.comparison.stated import sketch, stated_value
from refts.grading.comparison.verdict import Standard
from refts.grading.keys import Key, key_of
from refts.grading.mistakes.mistake import Mistake
from refts.grading.mistakes.reworking import reworking_of
from refts.grading.tasks import Task
from refts.messages import Message, sentences
from refts.notation import tree
from refts.symbolic.names import variables

# One digit in common is no evidence.
_FEWEST_DIGITS = 2
_STARTING_AT_ONE = {"acf", "pacf", "psi", "pi", "Corr"}


@dataclass(frozen=True)
class Diagnosis:
    """The mistakes that each lead to an answer. It is `certain` unless chance could explain it."""

    mistakes: tuple[Mistake, ...]
    certain: bool

    @property
    def id(self) -> str:
        return " or ".join(mistake.id for mistake in self.mistakes) if self.certain else ""

    @property
    def feedback(self) -> Message:
        first, *others = (mistake.says for mistake in self.mistakes)
        told = sentences(first, *(Message("Or else: {mistake}", mistake=o) for o in others))
        if not self.certain:
            return Message("A possible cause: {mistake}", mistake=told)
        several = Message("More than one known mistake leads to this answer.")
        return sentences(several if others else None, told)


def diagnose(task: Task, answer: tree.Node) -> Diagnosis | None:
    """Hold an answer that is not right against the answer under each mistake."""
    key, reworking = key_of(task), reworking_of(task)
    if reworking is None:
        return None
    standard = as_written(key.standard)
    close: dict[Mistake, None] = {}
    loose: dict[Mistake, None] = {}
    for mistake, mistaken in reworking.near(stated_value(answer, key.forms[0], key.standard)):
        if mistake in close or mistaken in key.forms:
            continue
        verdict = judge(answer, mistaken, standard)
        if verdict.is_whole and not passes_for_right(mistaken, key):
            is_telling = key.standard.digits >= _FEWEST_DIGITS and not is_a_guess(mistaken, key)
            (close if is_telling and not verdict.rounded else loose)[mistake] = None
    return Diagnosis(tuple(close or loose), bool(close)) if close or loose else None


def as_written(standard: Standard) -> Standard:
    """The equations of the right model do not tie together the states of a mistaken one."""
    return replace(standard, model=None)


def is_a_guess(value: tree.Node, key: Key) -> bool:
    """Return whether a value needs no work: yes, no, 0, or 1 for a correlation or a weight."""
    if isinstance(value, tree.Truth):
        return True
    found = key.model and key.standard.asked and key.model.quantity_at(key.standard.asked)
    guesses = [(0,), (1,)] if found and found[0].name in _STARTING_AT_ONE else [(0,)]
    return not variables(value) and sketch(value, {}) in [(), *guesses]


def passes_for_right(mistaken: tree.Node, key: Key) -> bool:
    """Return whether a mistaken answer, typed with the digits required, would be marked right."""
    typed = dict.fromkeys((mistaken, in_decimals(mistaken, key.standard.digits)))
    return any(
        best_verdict(t, key.forms, as_written(key.standard)).status == "right" for t in typed
    )


def in_decimals(node: tree.Node, digits: int) -> tree.Node:
    """Return a number, a collection or a formula by cases, with its plain values rounded."""
    if isinstance(node, tree.Branch):
        return replace(node, value=in_decimals(node.value, digits))
    if isinstance(node, tree.Collection | tree.Cases):
        return tree.map_children(node, lambda child: in_decimals(child, digits))
    if variables(node) or (found := sketch(node, {})) is None:
        return node

    def part(value: float, *unit: tree.Node) -> tree.Node:
        size = tree.Number(f"{abs(value):.{digits - 1}e}")
        term = tree.Multiply((size, *unit)) if unit else size
        return tree.Negative(term) if value < 0 else term

    real, imaginary = found[0].real, found[0].imag
    return tree.Add((part(real), part(imaginary, tree.Name("i")))) if imaginary else part(real)
