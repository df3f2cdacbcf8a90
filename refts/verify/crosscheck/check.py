"""What a check is: cases in which a numeric method and a witness must give the same values."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from refts.messages import Message


class Witness(StrEnum):
    """Each method meets the first three. The others stand in where those are silent or wrong."""

    SYMBOLIC = "symbolic"
    STATSMODELS = "statsmodels"
    R = "R"
    DEFINITION = "definition"
    SIMULATION = "simulation"


class Case(NamedTuple):
    """Our values and the witness's. `se` is the standard error of values that were simulated."""

    label: str
    ours: Any
    theirs: Any
    se: Any = None


class Measure(StrEnum):
    """How far apart the two sides of a case are."""

    IDENTITY = "identity"  # the number of entries that are not the same rational function
    RELATIVE = "relative"  # the largest difference, over the witness's largest value
    SHORTFALL = "shortfall"  # how much lower our maximised log-likelihood is
    STANDARD_ERRORS = "standard errors"

    def error(self, case: Case) -> float:
        """Return the distance, which is infinite if the shapes or the missing values differ."""
        kind = object if self is Measure.IDENTITY else float
        ours, theirs = (np.atleast_1d(np.array(side, kind)) for side in (case.ours, case.theirs))
        if ours.shape != theirs.shape or not ours.size:
            return math.inf
        if self is Measure.IDENTITY:
            return float(sum(map(_differ, ours.flat, theirs.flat)))
        known = ~np.isnan(theirs)
        if not known.any() or (np.isfinite(ours) != known).any() or np.isinf(theirs).any():
            return math.inf
        gaps = (theirs - ours)[known]
        if self is Measure.SHORTFALL:
            return max(0.0, float(gaps.max()))
        size = case.se if self is Measure.STANDARD_ERRORS else np.abs(theirs[known]).max() or 1
        error = float(np.abs(gaps / size).max())
        return math.inf if math.isnan(error) else error


def _differ(ours: Any, theirs: Any) -> bool:
    import sympy

    ours, theirs = (side.as_expr() if hasattr(side, "as_expr") else side for side in (ours, theirs))
    numerator, _ = (sympy.S.Zero + ours - theirs).as_numer_denom()
    # A ring multiplies out far faster than `expand`, and refuses what is not a polynomial.
    ring = sympy.ring(list(numerator.atoms(sympy.Symbol, sympy.Indexed)), sympy.QQ)[0]
    return bool(ring.from_expr(numerator))


class Tolerance(NamedTuple):
    """The largest error that passes. A check takes one of the five below, and no other."""

    measure: Measure
    limit: float


EXACT = Tolerance(Measure.IDENTITY, 0)
# The same quantity in floats. A few hundred steps and a linear solve can cost six digits of 16.
ROUNDING = Tolerance(Measure.RELATIVE, 1e-9)
# Estimates: near its maximum a likelihood is flat, and the peers take Hessians by differences.
OPTIMISER = Tolerance(Measure.RELATIVE, 1e-3)
# Where the optimisers may end at different maxima, ours must be as high.
AS_LIKELY = Tolerance(Measure.SHORTFALL, 0.01)
# A correct value is this far from a simulated one about once in 16,000 times.
SAMPLING = Tolerance(Measure.STANDARD_ERRORS, 4)

Cases = Iterable[Case]


@dataclass(frozen=True)
class Check:
    """One method against one witness. `note` says where the witness is wrong, or what it is."""

    method: str
    witness: Witness
    tolerance: Tolerance
    cases: Callable[[], Cases]
    note: Message | None = None


class Checks(list[Check]):
    """The checks of one topic. Call it to decorate a function that yields cases."""

    def __call__(
        self,
        method: str,
        witness: Witness,
        tolerance: Tolerance = ROUNDING,
        note: Message | None = None,
    ) -> Callable[[Callable[[], Cases]], Callable[[], Cases]]:
        def add(cases: Callable[[], Cases]) -> Callable[[], Cases]:
            self.append(Check(method, witness, tolerance, cases, note))
            return cases

        return add
