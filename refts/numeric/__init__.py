"""Floating-point implementations of the methods of the courses.

A series `x` is a list, an array or a pandas Series, oldest first. A name is loaded on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each public name is written in both lists: here for type checkers and editors, below for Python.
if TYPE_CHECKING:
    from .datasets import dataset as dataset
    from .decomposition.box_cox import box_cox as box_cox
    from .decomposition.box_cox import inverse_box_cox as inverse_box_cox
    from .ets.fit import fit_ets as fit_ets
    from .results import Fit as Fit
    from .results import Forecast as Forecast
    from .smoothing.bias import bias_test as bias_test
    from .smoothing.brown import fit_double_smoothing as fit_double_smoothing
    from .smoothing.brown import fit_polynomial_smoothing as fit_polynomial_smoothing
    from .smoothing.brown import fit_simple_smoothing as fit_simple_smoothing
    from .smoothing.conversions import convert_smoothing as convert_smoothing
    from .smoothing.fit_holt_winters import fit_holt as fit_holt
    from .smoothing.fit_holt_winters import fit_holt_winters as fit_holt_winters
    from .smoothing.fit_regression import fit_discounted_regression as fit_discounted_regression
    from .smoothing.polynomial import smoothing_variance_factors as smoothing_variance_factors
    from .smoothing.simple import smoothing_weights as smoothing_weights
    from .tbats.fit import fit_bats as fit_bats
    from .tbats.fit import fit_tbats as fit_tbats

_MODULES = {
    "datasets": ["dataset"],
    "decomposition.box_cox": ["box_cox", "inverse_box_cox"],
    "results": ["Fit", "Forecast"],
    "tbats.fit": ["fit_bats", "fit_tbats"],
    "ets.fit": ["fit_ets"],
    "smoothing.bias": ["bias_test"],
    "smoothing.brown": ["fit_double_smoothing", "fit_polynomial_smoothing", "fit_simple_smoothing"],
    "smoothing.conversions": ["convert_smoothing"],
    "smoothing.fit_holt_winters": ["fit_holt", "fit_holt_winters"],
    "smoothing.fit_regression": ["fit_discounted_regression"],
    "smoothing.polynomial": ["smoothing_variance_factors"],
    "smoothing.simple": ["smoothing_weights"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return __all__
