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
    from .results import Fit as Fit
    from .results import Forecast as Forecast

_MODULES = {
    "datasets": ["dataset"],
    "decomposition.box_cox": ["box_cox", "inverse_box_cox"],
    "results": ["Fit", "Forecast"],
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
