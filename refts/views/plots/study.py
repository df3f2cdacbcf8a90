"""The figures of a fitted series: the data, its correlations, the residuals and the forecasts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np

from refts import numeric
from refts.messages import InputError
from refts.numeric.kernel import Array
from refts.numeric.study.study import Diagnostics, Study
from refts.views.plots.canvas import BLUE, INK, MUTED, ORANGE, WIDTH, drawing, whole_ticks
from refts.views.plots.model import draw_stems
from refts.views.writer import Writer

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LAGS = 120
_MOST_POINTS = 400
_ROW_HEIGHT = 2.5


@dataclass(frozen=True)
class StudyFigures:
    """`times` are dates or counts, for the series and on to the last forecast."""

    study: Diagnostics
    name: str
    model: str
    times: Sequence[datetime] | Sequence[int]
    language: str

    def figure(self, *parts: str) -> Figure:
        """Stack any of "series", "correlations", "residuals" and "forecast" in one figure."""
        rows = {
            "series": [[self._series]],
            "correlations": [[self._acf, self._pacf]],
            "residuals": [[self._residuals], [self._residual_acf, self._histogram, self._qq]],
            "forecast": [[self._fan]],
        }
        chosen = [row for part in parts for row in rows[part]]
        with drawing(self.language, WIDTH, _ROW_HEIGHT * len(chosen) + 0.5) as figure:
            grid = figure.add_gridspec(len(chosen), 1)
            for at, row in enumerate(chosen):
                for cell, draw in zip(grid[at].subgridspec(1, len(row)), row, strict=True):  # type: ignore[call-overload]
                    draw(figure.add_subplot(cell), Writer(self.language))
        return figure

    def _line(self, axes: Axes, values: Array, start: int = 0, **style: Any) -> None:
        times: Any = self.times[start : start + len(values)]
        # A value between two gaps has no line to show it.
        gaps = np.isnan(np.concatenate([[np.nan], values, [np.nan]]))
        alone = np.flatnonzero(gaps[:-2] & gaps[2:] & ~gaps[1:-1]).tolist()
        axes.plot(times, values, marker="." if alone else "", markevery=alone or None, **style)
        if isinstance(self.times[0], int):
            whole_ticks(axes)
        else:
            _date_ticks(axes, self.language)

    def _series(self, axes: Axes, write: Writer) -> None:
        self._line(axes, self.study.x, color=INK, linewidth=1, label=write.say("Observed"))
        label = write.say("One-step forecast")
        self._line(axes, self.study.fitted, color="#4f8fe0", linewidth=0.9, zorder=1, label=label)
        axes.set_title(self.name[:50])
        _legend(axes)

    def _correlogram(self, axes: Axes, write: Writer, x: Array, title: str, partial: bool) -> None:
        wanted = max(round(3 * self.study.period), round(10 * np.log10(len(x))))
        nlags = max(1, min(wanted, _MOST_LAGS, int(np.isfinite(x).sum()) // 2))
        try:
            values = (numeric.pacf if partial else numeric.acf)(x, nlags)
            band = numeric.acf_band(x, nlags)
        except InputError:
            axes.set(title=title, xticks=[], yticks=[])
            axes.text(0.5, 0.5, write.say("Not defined for these values"), ha="center", color=MUTED)
            return
        draw_stems(axes, values[1:], write, title, first=1, band=band[1:])
        if self.study.period % 1 == 0 and 2 <= nlags / self.study.period <= 6:
            axes.set_xticks(np.arange(0, nlags + 1, self.study.period))

    def _differenced(self, write: Writer, title: str) -> tuple[Array, str]:
        """A SARIMA's orders are read off the correlations of the differenced series."""
        x, orders = self.study.fit.x, getattr(self.study.fit, "orders", None)
        if orders is None or not orders.lost:
            return x, title
        return orders.difference(x), write.say("{title}, after differencing", title=title)

    def _acf(self, axes: Axes, write: Writer) -> None:
        self._correlogram(axes, write, *self._differenced(write, "ACF"), partial=False)

    def _pacf(self, axes: Axes, write: Writer) -> None:
        self._correlogram(axes, write, *self._differenced(write, "PACF"), partial=True)

    def _residuals(self, axes: Axes, write: Writer) -> None:
        axes.axhline(0, color=MUTED, linewidth=0.8)
        self._line(axes, self.study.fit.residuals, color=BLUE, linewidth=0.9)
        axes.set_title(write.say("Residuals"))

    def _residual_acf(self, axes: Axes, write: Writer) -> None:
        title = write.say("ACF of the residuals")
        self._correlogram(axes, write, self.study.fit.residuals, title, partial=False)

    @property
    def _errors(self) -> Array:
        residuals = self.study.fit.residuals
        return residuals[np.isfinite(residuals)]

    def _histogram(self, axes: Axes, write: Writer) -> None:
        errors = self._errors
        axes.set_title(write.say("Histogram and normal law"))
        if len(errors) and np.ptp(errors) > 1e-9 * np.abs(errors).max():
            bins = min(40, max(5, round(len(errors) ** 0.5)))
            axes.hist(errors, bins, density=True, color="#b9cbea", edgecolor="white")
            law = NormalDist(errors.mean(), errors.std())
            grid = law.mean + law.stdev * np.linspace(-3.5, 3.5, 100)
            axes.plot(grid, [law.pdf(value) for value in grid], color=INK)

    def _qq(self, axes: Axes, write: Writer) -> None:
        errors, n = np.sort(self._errors), len(self._errors)
        axes.set(title=write.say("Normal Q–Q plot"), xlabel=write.say("Normal quantile"))
        if n:
            # Of a long series, the tails are kept whole and the middle is thinned.
            ranks = np.arange(n)
            ranks = ranks[
                (np.minimum(ranks, n - ranks) < 50) | (ranks % (n // _MOST_POINTS + 1) == 0)
            ]
            z = np.array([NormalDist().inv_cdf((rank + 0.5) / n) for rank in ranks])
            axes.plot(z, errors.mean() + errors.std() * z, color=MUTED, linewidth=0.8)
            axes.plot(z, errors[ranks], "o", color=BLUE, markersize=2)
            axes.margins(x=0.05)

    def _fan(self, axes: Axes, write: Writer) -> None:
        assert isinstance(self.study, Study)
        study, forecast = self.study, self.study.forecast
        n, h = len(study.fit.x), len(forecast.mean)
        start = max(0, n - max(3 * h, round(4 * study.period), 40))
        self._line(axes, study.x[start:n], start, color=INK, linewidth=1)
        times: Any = self.times[n : n + h]
        for band, colour in ((forecast, "#dde6f5"), (study.inner, "#b9cbea")):
            label = write.say("{level}%", level=band.level)
            if h > 1:
                axes.fill_between(times, band.lower, band.upper, color=colour, lw=0, label=label)
            else:
                axes.vlines(times, band.lower, band.upper, color=colour, lw=6, label=label)
        self._line(axes, forecast.mean, n, color=BLUE, linewidth=1.5, label=write.say("Forecast"))
        if len(held := study.held_out):
            style: Any = {"color": ORANGE, "markersize": 3, "label": write.say("Held out")}
            axes.plot(self.times[n : n + len(held)], held, "o", **style)  # type: ignore[arg-type]
        axes.set_title(self.model[:44])
        _legend(axes)


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)


def _date_ticks(axes: Any, language: str) -> None:
    """Write dates in figures, since the names of months would follow the machine's locale."""
    from matplotlib import dates

    library: Any = dates
    locator = library.AutoDateLocator(minticks=3, maxticks=9)
    formatter = library.AutoDateFormatter(locator)
    month, day = ("%m/%Y", "%d/%m/%Y") if language == "fr" else ("%Y-%m", "%Y-%m-%d")
    hour = f"%H:%M\n{day}"
    formatter.scaled = {365: "%Y", 30: month, 1: day, 1 / 1440: hour, 1 / 86_400: "%H:%M:%S"}
    formatter.scaled[1 / 24] = hour
    axes.xaxis.set(major_locator=locator, major_formatter=formatter)
