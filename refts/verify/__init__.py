"""Evidence: verdicts on formulas, and the cross-check of the numeric methods."""
