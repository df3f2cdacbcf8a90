"""One tool's fit of a lab's model, and how far short of the best its optimiser may stop."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from refts.grading.labs.sample import Sample
from refts.messages import Message
from refts.numeric.results import Fit

COURSES = Message("the courses")
R = Message("R")
FORECAST = Message("R's forecast package")
STATSMODELS = Message("statsmodels")
HEURISTIC = Message("statsmodels, with its heuristic start")

# A constant is right if, with the others fitted again, it loses no more log-likelihood than this.
# That is a third of a standard error, which leaves room for a search on a grid.
GOOD_ENOUGH = 0.05

Maker = Callable[..., Fit]


@dataclass(frozen=True)
class Shortfall:
    """How far below the highest log-likelihood an optimiser `usually` stops, and `at_worst`."""

    usually: float
    at_worst: float


NONE = Shortfall(0, 0)
CLOSE = Shortfall(1e-4, 5e-3)
# A smoothing constant may have been chosen on a grid.
SEARCHED = Shortfall(1e-4, 2 * GOOD_ENOUGH)
# With a level or start values to estimate as well, the tools stop earlier.
ROUGH = Shortfall(1e-3, 2 * GOOD_ENOUGH)
# Their searches over ETS models are poorer still.
LOOSE = Shortfall(0.01, 1)


@dataclass(frozen=True, eq=False)
class Run:
    """`refit(alpha=0.3)` fits again with that constant held.

    A run is `unsettled` if the tools are apt to end far from it, and `stuck` if it is a lesser
    maximum of the likelihood, at which a tool may stop.
    """

    tool: Message
    sample: Sample
    fit: Fit
    refit: Maker
    shortfall: Shortfall
    unsettled: bool = False
    stuck: bool = False


def misfit(fit: Fit) -> float:
    """Return −ln L, up to a constant. For a fit by least squares that is (n/2) ln SSE."""
    if fit.loglik is not None:
        return -fit.loglik
    sse = getattr(fit, "sse", 0)
    return fit.n / 2 * math.log(sse) if sse > 0 else -math.inf
