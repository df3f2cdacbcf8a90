"""All the plots of a model, side by side in a page or together in one file."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from refts.messages import Message
from refts.portrait import Portrait, portrait
from refts.symbolic.model import Model
from refts.views.plots.canvas import drawing, save
from refts.views.plots.model import SIZE, draw_path, draw_roots, draw_spectrum, draw_stems
from refts.views.writer import Writer

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A page shows each figure at about this size, in inches, so that its text stays legible.
_SMALL = (3.2, 2.35)


def figures(shown: Portrait, language: str) -> list[Figure]:
    """Return one figure for each plot."""
    drawn = []
    for draw in _panels(shown, Writer(language)):
        with drawing(language, *_SMALL) as figure:
            draw(figure.subplots())
        drawn.append(figure)
    return drawn


def write_plots(model: Model, path: Path, language: str) -> list[Message]:
    """Write the plots to a file, in three rows of two, and return what to say of them."""
    shown = portrait(model)
    with drawing(language, 2 * SIZE[0], 3 * SIZE[1]) as figure:
        for position, draw in enumerate(_panels(shown, Writer(language)), 1):
            draw(figure.add_subplot(3, 2, position))
    save(figure, path)
    return [Message("The plots are in {path}.", path=str(path)), *shown.notes]


def _panels(shown: Portrait, write: Writer) -> list[Callable[[Axes], None]]:
    stems = partial(partial, draw_stems, write=write)
    weights = write.say("ψ weights")
    return [
        partial(draw_roots, ar=shown.ar_roots, ma=shown.ma_roots, write=write),
        partial(draw_path, values=shown.path, write=write),
        stems(values=shown.acf, title="ACF"),
        stems(values=shown.pacf, title="PACF", first=1),
        *([] if shown.psi is None else [stems(values=shown.psi, title=weights, first=shown.delay)]),
        partial(draw_spectrum, omega=shown.omega, density=shown.density, write=write),
    ]
