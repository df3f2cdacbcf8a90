"""All the known mistakes, and those that bear on one quantity."""

from refts.grading.mistakes import confusions, equations, formulas, smoothing
from refts.grading.mistakes.mistake import Mistake
from refts.symbolic.model import Model

MISTAKES = (*equations.MISTAKES, *confusions.MISTAKES, *formulas.MISTAKES, *smoothing.MISTAKES)


def bearing_on(model: Model, names: frozenset[str]) -> tuple[Mistake, ...]:
    """Return the mistakes that can arise in these quantities of a model."""
    return tuple(m for m in MISTAKES if m.quantities & names and isinstance(model, m.family))
