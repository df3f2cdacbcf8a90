"""Display in Jupyter.

IPython is told the names of the classes, so that nothing is loaded before it is shown, and the
layers below need not know of this one.
"""

import importlib
from functools import partial

# The class of each result, and the function of `displays` that shows it.
DISPLAYED = {
    "refts.symbolic.model.Model": "model",
    "refts.symbolic.derivation.Derivation": "derivation",
    "refts.grading.comparison.verdict.Verdict": "mark",
    "refts.grading.marking.Mark": "mark",
    "refts.verify.verdict.Verdict": "claim",
    "refts.numeric.results.Fit": "fit",
    "refts.numeric.results.Forecast": "forecast",
}


def register() -> None:
    """Have the running IPython shell, if there is one, show the results of refts as HTML."""
    shell = importlib.import_module("IPython").get_ipython()
    if shell is not None:
        for name, display in DISPLAYED.items():
            shell.display_formatter.formatters["text/html"].for_type(name, partial(_html, display))


def _html(display: str, result: object) -> str:
    from refts.views.language import default_language
    from refts.views.notebook import displays

    language = default_language()
    return displays.framed(getattr(displays, display)(result, language), language)
