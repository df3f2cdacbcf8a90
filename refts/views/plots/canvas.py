"""The look that all figures share, and their bytes, which are the same on every run."""

from __future__ import annotations

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from markupsafe import Markup, escape

from refts.files.output import write_file
from refts.messages import InputError, Message, sentences, suggestion

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INK, MUTED, LINE, BLUE, ORANGE = "#1d2433", "#566074", "#d8dde6", "#1f4e9c", "#c2570c"
WIDTH = 8.6  # Inches: the text of a page, at about 100 dots to the inch.

_STYLE: dict[str, Any] = {
    "font.size": 9.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10.5,
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0.015,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "lines.linewidth": 1.2,
    "lines.color": BLUE,
    "legend.frameon": False,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.06,
    "svg.hashsalt": "refts",
    "agg.path.chunksize": 10_000,
}
# What each format would otherwise stamp with the time of writing.
_UNDATED: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
FORMATS = ("png", "pdf", "svg", "eps", "ps", "jpg", "jpeg", "tif", "tiff", "webp")
# Matplotlib's settings are global, and the local page draws from several threads.
_LOCK = threading.RLock()


@contextmanager
def _styled(**more: str) -> Iterator[None]:
    from matplotlib import style

    with _LOCK, style.context(["default", _STYLE, more]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@contextmanager
def drawing(language: str, width: float, height: float) -> Iterator[Figure]:
    """Yield an empty figure, and give its numbers the language's decimal sign afterwards."""
    from matplotlib.figure import Figure

    with _styled():
        figure = Figure((width, height), layout="constrained")
        yield figure
        if language == "fr":
            for axes in figure.axes:
                _with_commas(axes)


def whole_ticks(axes: Axes) -> None:
    """Mark only whole numbers along the horizontal axis."""
    from matplotlib.ticker import MaxNLocator

    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def image(figure: Figure, kind: str, **settings: str) -> bytes:
    """Return the figure in a format such as "png" or "pdf"."""
    if kind not in FORMATS:
        problem = Message("A figure cannot be saved as “{kind}”.", kind=kind)
        raise InputError(sentences(problem, suggestion(kind, FORMATS)))
    options: dict[str, Any] = {"metadata": _UNDATED[kind]} if kind in _UNDATED else {}
    with _styled(**settings):
        figure.savefig(buffer := io.BytesIO(), format=kind, dpi=150, **options)
        # Each pass of the layout starts from the last, and would move things by a hair.
        figure.set_layout_engine("none")
    if kind in ("ps", "eps"):
        return re.sub(rb"%%CreationDate: .*\n", b"", buffer.getvalue())
    return buffer.getvalue()


def save(figure: Figure, path: Path | str) -> None:
    """Write the figure in the format of the file's suffix."""
    write_file(path, image(figure, Path(path).suffix.lower().lstrip(".")))


def svg(figure: Figure) -> Markup:
    """Return an element for a page. Its text stays text, and its titles describe it."""
    source = image(figure, "svg", **{"svg.fonttype": "none"}).decode()
    source = source[source.index("<svg") + len("<svg") :]
    # Group names would repeat from one figure to the next, and the style would reach the page.
    source = re.sub(r'(?<=<g) id="[^"]*"|<style.*?</style>', "", source)
    titles = "; ".join(filter(None, (axes.get_title("left") for axes in figure.axes)))
    return Markup(f'<svg role="img" aria-label="{escape(titles)}" stroke-linejoin="round"{source}')


def _with_commas(axes: Axes) -> None:
    from matplotlib.ticker import ScalarFormatter

    class WithCommas(ScalarFormatter):
        def __call__(self, x: float, pos: int | None = None) -> str:
            return super().__call__(x, pos).replace(".", ",")

    for axis in (axes.xaxis, axes.yaxis):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(WithCommas())
