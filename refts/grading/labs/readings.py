"""A figure as one convention gives it, and how far from it a right answer may lie."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from refts.grading.labs.run import Run
from refts.messages import Message

# A number is required to `digits` significant digits of its scale. With the usual 3, this scale
# asks for three decimals, which is what the tools print of a correlation or a coefficient.
DECIMALS = 0.5


@dataclass(frozen=True)
class Reading:
    """`slack` allows for optimisers that stop early. Beyond it, up to `doubt`, a person decides.

    A `faulty` reading is a tool's known error, on which a person decides too.
    """

    value: float
    scale: float
    convention: Message
    slack: float = 0
    doubt: float = 0
    faulty: bool = False


def estimated(
    run: Run, value: float, scale: float, spread: float, how: Message | None = None
) -> Reading:
    """Return a figure whose estimate has a standard error of about `spread`.

    A fit that is δ short of the highest log-likelihood is within √(2δ) standard errors of the best.
    """
    slack, doubt = (
        math.sqrt(2 * short) * (spread if math.isfinite(spread) else 0)
        for short in (run.shortfall.usually, run.shortfall.at_worst)
    )
    return Reading(float(value), float(scale), qualified(run.tool, how), slack, doubt)


def qualified(tool: Message, how: Message | None) -> Message:
    return Message("{tool} ({how})", tool=tool, how=how) if how else tool


@dataclass(frozen=True)
class Figure:
    """Something that a lab can ask. `title(*arguments)` names it, and `how` says what it is.

    `read` takes the sample or a run, then the arguments: `letters` names them, and those in
    square brackets may be left out.
    """

    title: Callable[..., Message]
    how: Message
    read: Callable[..., Iterable[Reading]]
    letters: tuple[str, ...] = ()
