"""The bundled sheets whose exercises have variants, in the order of a course."""

BANK = (
    "stationarity",
    "causality",
    "autocovariances",
    "estimation",
    "forecasting",
    "smoothing",
    "holt-winters",
)
