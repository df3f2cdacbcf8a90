"""A time series from a CSV, text or xlsx file."""

from refts.files.series.reading import DataSeries, read_series

__all__ = ["DataSeries", "read_series"]
