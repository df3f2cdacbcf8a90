"""What a model looks like: its roots, its sequences, its spectrum and a path."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from refts.views.plots.canvas import BLUE, INK, LINE, MUTED, ORANGE, WIDTH, drawing, whole_ticks
from refts.views.writer import Writer

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Two of these figures stand side by side on a page.
SIZE = (WIDTH / 2, 2.9)
# A root further out than this is drawn at the edge, so that the circle stays in sight.
_FARTHEST = 4.0


def roots(ar: Iterable[complex], ma: Iterable[complex], language: str = "en") -> Figure:
    """Draw the roots of φ(z) and θ(z) against the unit circle. Repeat a multiple root."""
    with drawing(language, *SIZE) as figure:
        draw_roots(figure.subplots(), ar, ma, Writer(language))
    return figure


def draw_roots(axes: Axes, ar: Iterable[complex], ma: Iterable[complex], write: Writer) -> None:
    """Draw `roots` on given axes."""
    from matplotlib.patches import Circle

    kinds = (("AR", [*map(complex, ar)], "x", BLUE), ("MA", [*map(complex, ma)], "o", ORANGE))
    reach = 1.25 * min(max([1, *(abs(z) for kind in kinds for z in kind[1])]), _FARTHEST)
    axes.add_patch(Circle((0, 0), 1, facecolor="#f5f7fa", edgecolor=MUTED))
    axes.axhline(0, color=LINE, linewidth=0.8)
    axes.axvline(0, color=LINE, linewidth=0.8)
    for name, values, marker, colour in kinds:
        counts = Counter(complex(round(z.real, 6), round(z.imag, 6)) for z in values)
        for at, (root, count) in enumerate(counts.items()):
            far = abs(root) > _FARTHEST
            z = root * _FARTHEST / abs(root) if far else root
            label = None if at else name
            axes.plot(z.real, z.imag, marker, color=colour, fillstyle="none", label=label, mew=1.6)
            note = f"×{count} " * (count > 1) + f"|z| = {write.number(abs(root), '.3g')}" * far
            side = "center" if not far else "right" if z.real > 0 else "left"
            axes.text(z.real, z.imag + reach / 14, note, color=colour, ha=side, size=8)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.set(title=write.say("Roots and the unit circle"), xlabel="Re z", ylabel="Im z")
    if any(kind[1] for kind in kinds):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), handletextpad=0)


def stems(
    values: Iterable[float],
    language: str = "en",
    *,
    first: int = 0,
    band: float | Iterable[float] | None = None,
    title: str = "",
) -> Figure:
    """Draw a sequence whose first lag is `first`, with a band of that half-width around zero."""
    with drawing(language, *SIZE) as figure:
        draw_stems(figure.subplots(), values, Writer(language), title, first=first, band=band)
    return figure


def draw_stems(
    axes: Axes,
    values: Iterable[float],
    write: Writer,
    title: str,
    *,
    first: int = 0,
    band: float | Iterable[float] | None = None,
) -> None:
    """Draw `stems` on given axes."""
    heights = [*map(float, values)]
    lags = range(first, first + len(heights))
    if band is not None and heights:
        widths = [*band] if isinstance(band, Iterable) else [band] * len(heights)
        edges, widths = [lag - 0.5 for lag in (*lags, lags.stop)], [*widths, widths[-1]]
        lower = [-width for width in widths]
        axes.fill_between(edges, lower, widths, step="post", color="#dde6f5", linewidth=0)
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.vlines(lags, 0, heights, color=BLUE)
    axes.plot(lags, heights, "o", color=BLUE, markersize=3.5 if len(heights) < 40 else 2)
    axes.set(title=title, xlabel=write.say("Lag"))
    axes.margins(x=0.03)
    whole_ticks(axes)


def spectrum(omega: Iterable[float], density: Iterable[float], language: str = "en") -> Figure:
    """Draw a spectral density against the angular frequency."""
    with drawing(language, *SIZE) as figure:
        draw_spectrum(figure.subplots(), omega, density, Writer(language))
    return figure


def draw_spectrum(
    axes: Axes, omega: Iterable[float], density: Iterable[float], write: Writer
) -> None:
    """Draw `spectrum` on given axes."""
    frequencies, heights = [*map(float, omega)], [*map(float, density)]
    names = ["−π", "−3π/4", "−π/2", "−π/4", "0", "π/4", "π/2", "3π/4", "π"]
    axes.plot(frequencies, heights, color=BLUE)
    axes.fill_between(frequencies, heights, color="#dde6f5", linewidth=0)
    axes.set_xticks([k * math.pi / 4 for k in range(-4, 5)], names)
    axes.set_xlim(min(0, *frequencies), max(math.pi, *frequencies))
    axes.set_ylim(bottom=0)
    axes.set(title=write.say("Spectral density"), xlabel="ω", ylabel="f(ω)")


def path(values: Iterable[float], language: str = "en", *, title: str = "") -> Figure:
    """Draw a series against t = 1, 2, …"""
    with drawing(language, *SIZE) as figure:
        draw_path(figure.subplots(), values, Writer(language), title)
    return figure


def draw_path(axes: Axes, values: Iterable[float], write: Writer, title: str = "") -> None:
    """Draw `path` on given axes."""
    heights = [*map(float, values)]
    axes.plot(range(1, len(heights) + 1), heights, color=INK, linewidth=0.9)
    axes.set(title=title or write.say("A simulated path"), xlabel="t")
    whole_ticks(axes)
