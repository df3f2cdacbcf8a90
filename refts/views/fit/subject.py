"""A study with what is known of its series: the name, the source and the dates."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from refts.files.series import DataSeries
from refts.files.series.timeline import following
from refts.messages import Message
from refts.numeric.results import Fit
from refts.numeric.study.study import Study


def model_name(fit: Fit) -> Message | str:
    """Return the model's name, to be translated if it is in words."""
    worded = (Message("simple smoothing"), Message("double smoothing"))
    return {name.key: name for name in worded}.get(fit.model, fit.model)


@dataclass(frozen=True)
class Subject:
    """`source` credits a bundled series."""

    series: DataSeries
    study: Study
    source: str = ""

    @property
    def model(self) -> Message | str:
        return model_name(self.study.fit)

    @property
    def observed(self) -> int:
        """The number of values that the model was fitted to, before any differencing."""
        return int(np.isfinite(self.study.fit.x).sum())

    @property
    def warnings(self) -> tuple[Message, ...]:
        return *self.series.notes, *self.study.fit.warnings

    @cached_property
    def times(self) -> Sequence[datetime] | Sequence[int]:
        """The dates of the series and of the forecasts, or else t = 1, 2, …"""
        n, dates = len(self.study.x), self.series.dates
        more = max(0, len(self.study.fit.x) + len(self.study.forecast.mean) - n)
        if dates and n > 1:
            with suppress(OverflowError):
                return [*dates, *following(dates, self.series.period, more)]
        return range(1, n + more + 1)

    @cached_property
    def labels(self) -> list[str]:
        """The times in ISO form, without the end that all of them share."""
        labels = [str(time) for time in self.times]
        for end in (":00", " 00:00", "-01", "-01"):
            if not all(label.endswith(end) for label in labels):
                break
            labels = [label.removesuffix(end) for label in labels]
        return labels

    @property
    def forecast_labels(self) -> list[str]:
        return self.labels[len(self.study.fit.x) :][: len(self.study.forecast.mean)]
