"""Display in Jupyter.

IPython is told the names of the classes, so that nothing is loaded before it is shown, and the
layers below need not know of this one.
"""

import importlib
import traceback
from functools import partial

from refts.messages import InputError, Message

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
        # IPython shows an error through this method, if it has one.
        InputError._render_traceback_ = _error_lines  # type: ignore[attr-defined]


def _html(display: str, result: object) -> str:
    from refts.views.language import default_language
    from refts.views.notebook import displays

    language = default_language()
    return displays.framed(getattr(displays, display)(result, language), language)


def _error_lines(error: InputError) -> list[str]:
    """Return the user's own lines and the cause, in their language, with no frame of refts."""
    from refts.views.language import default_language
    from refts.views.writer import Writer

    own = (
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__", "").partition(".")[0] not in ("refts", "IPython")
    )
    lines = [f"→ {frame.line}" for frame in traceback.StackSummary.extract(own)]
    return [*lines, Writer(default_language())(Message("Error: {problem}", problem=error.message))]
