"""A verified reference and teaching test-bench for time-series courses.

`model` derives, `compare` marks, `exercise` draws a question, and `refts.numeric` computes. Each
loads its libraries when it is first used, so that the command line starts quickly.
"""

import importlib
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from refts import numeric
    from refts.grading.comparison.reading import compare
    from refts.symbolic.catalogue import model
    from refts.views.notebook.exercises import exercise

__version__ = "0.1.0"
__all__ = ["compare", "exercise", "model", "numeric"]

_HOMES = {
    "compare": "refts.grading.comparison.reading",
    "exercise": "refts.views.notebook.exercises",
    "model": "refts.symbolic.catalogue",
}

if "IPython" in sys.modules:
    importlib.import_module("refts.views.notebook").register()


def __getattr__(name: str) -> Any:
    if name == "numeric":
        return importlib.import_module("refts.numeric")
    if name not in _HOMES:
        raise AttributeError(f"module 'refts' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
