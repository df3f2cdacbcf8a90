"""The known mistakes that a question cannot tell from the right answer."""

from dataclasses import dataclass, replace

from refts.grading.comparison.reading import best_verdict
from refts.grading.comparison.stated import may_agree, sketch
from refts.grading.keys import Key, key_of
from refts.grading.mistakes.diagnosis import as_written, passes_for_right
from refts.grading.mistakes.mistake import Mistake
from refts.grading.mistakes.reworking import Reworking, reworking_of
from refts.grading.sheet import MAX_DIGITS
from refts.grading.tasks import Task
from refts.notation import tree

# Floats agree to this share of their size when they stand for one number.
_SAME = 1e-12


@dataclass(frozen=True)
class BlindSpots:
    """What one variant of a question makes of each mistake that changes any answer.

    `let_through` gives the digits that would catch a mistake which passes for a rounding of the
    key. Those `unseen` give the key itself, and those `seen` give something else.
    """

    let_through: dict[Mistake, int]
    unseen: tuple[Mistake, ...] = ()
    seen: tuple[Mistake, ...] = ()


def blind_spots(task: Task) -> BlindSpots:
    """Work the question under each mistake, and mark the result."""
    key, reworking = key_of(task), reworking_of(task)
    if reworking is None or (right := sketch(key.forms[0], reworking.point)) is None:
        return BlindSpots({})
    values = {mistake: reworking.sketches(mistake) for mistake in reworking.mistakes}
    seen = tuple(m for m in values if any(not may_agree(right, v, _SAME) for v in values[m]))
    unseen = tuple(m for m in values if values[m] and m not in seen)
    return BlindSpots(_let_through(key, reworking, seen), unseen, seen)


def _let_through(key: Key, reworking: Reworking, among: tuple[Mistake, ...]) -> dict[Mistake, int]:
    # A unit of the last digit is at most this share of the key, and rounding adds half as much.
    reach = 1.5 * 10.0 ** (1 - key.standard.digits)
    exactly = as_written(key.standard).exact()
    return {
        mistake: _digits_to_catch(answer, key)
        for mistake, answer in reworking.near(key.forms[0], reach, among)
        if passes_for_right(answer, key)
        and best_verdict(answer, key.forms, exactly).status != "right"
    }


def _digits_to_catch(mistaken: tree.Node, key: Key) -> int:
    for digits in range(key.standard.digits + 1, MAX_DIGITS):
        stricter = replace(key, standard=replace(key.standard, digits=digits))
        if not passes_for_right(mistaken, stricter):
            return digits
    return MAX_DIGITS
