"""A verified reference and teaching test-bench for time-series courses."""

__version__ = "0.1.0"
