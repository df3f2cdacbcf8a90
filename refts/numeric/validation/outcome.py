"""The outcome of a statistical test."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    """A statistic and its p-value, with its degrees of freedom if its law has any."""

    statistic: float
    p_value: float
    df: int | None = None


def two_sided_normal(z: float) -> float:
    """Return P(|N(0, 1)| > |z|)."""
    return math.erfc(abs(z) / math.sqrt(2))
