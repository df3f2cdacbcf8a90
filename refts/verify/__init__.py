"""Evidence: verdicts on formulas, and the cross-check of the numeric methods."""

SECONDS_PER_CLAIM = 20.0
