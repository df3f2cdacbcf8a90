"""What follows from a student's own roots: their moduli, and their side of the unit circle."""

from collections.abc import Iterator, Sequence

from refts.grading.comparison.stated import sketch
from refts.grading.follow_through.earlier import Carried, Earlier
from refts.notation import tree
from refts.symbolic.names import variables

# Roots are typed to three digits or so: a modulus this near to 1 is taken for 1.
_ON_THE_CIRCLE = 2e-3
_PARTS = {"causal": "ar", "stationary": "ar", "invertible": "ma", "ar_moduli": "ar"}
_PARTS |= {"ma_moduli": "ma"}


def from_roots(name: str, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """Yield the value of a quantity that the latest answer on the roots leads to."""
    sources = {f"{_PARTS.get(name)}_{kind}" for kind in ("roots", "moduli")}
    answer = next((each for each in reversed(answers) if each.name in sources), None)
    if answer is None or not isinstance(answer.value, tree.Collection):
        return
    if name.endswith("moduli"):
        moduli = tuple(tree.Call(tree.Name("abs"), (root,)) for root in answer.value.items)
        yield Carried(tree.Collection(moduli, "{}"), frozenset({answer}))
    elif roots := None if variables(answer.value) else sketch(answer.value, {}):
        gaps = [abs(root) - 1 for root in roots]
        holds = min(map(abs, gaps) if name == "stationary" else gaps) > _ON_THE_CIRCLE
        yield Carried(tree.Truth(holds), frozenset({answer}))
