"""The values that a lab works on: its series, cut to the window and then transformed."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from refts import numeric
from refts.files.series import DataSeries, read_series
from refts.grading.labs.lab import Lab
from refts.messages import InputError, Message, sentences, suggestion
from refts.numeric import datasets
from refts.numeric.kernel import Array

_TRANSFORM = re.compile(r"(log|sqrt)|diff(?:\(([1-9]\d{0,5})\))?|box_cox\((-?\d+(?:\.\d+)?)\)")
_EXAMPLES = ("log", "sqrt", "box_cox(0.5)", "diff", "diff(12)")


@dataclass(frozen=True, eq=False)
class Sample:
    """`x` and what comes `after` it are transformed. `times` name the window's observations."""

    x: Array
    after: Array
    period: int
    times: Sequence[str]
    is_dated: bool


@dataclass(frozen=True)
class Transform:
    says: Message
    apply: Callable[[Array], Array]


def sample_of(lab: Lab) -> Sample:
    return _sample(replace(lab, model=""))


@lru_cache(maxsize=256)
def _sample(lab: Lab) -> Sample:
    series = _read(lab.path, lab.column)
    times = _times(series)
    first, last = (_positions(end, times) for end in lab.window or (times[0], times[-1]))
    start, stop = first[0], last[-1] + 1
    if stop - start < 2:
        raise InputError(Message("The window must begin before it ends."))
    values = np.array(series.values[start:])
    for text in lab.transform:
        values = transform(text).apply(values)
    # A difference shortens the series at its start, so the window's end is counted from the last.
    n = len(values) - (len(times) - stop)
    if n < 2:
        raise InputError(Message("The differences leave too little of the window. Widen it."))
    period = lab.period or series.period or 1
    return Sample(values[:n], values[n:], period, times[start:stop], series.dates is not None)


@lru_cache(maxsize=16)
def _read(path: Path, column: str) -> DataSeries:
    if not path.suffix and not path.exists():
        unknown = Message("There is no file or bundled series “{name}”.", name=path.name)
        raise InputError(sentences(unknown, suggestion(path.name, datasets.NAMES)))
    return read_series(path, column or None)


def _times(series: DataSeries) -> list[str]:
    """Name each observation by as much of its date as tells it apart, or else by its number."""
    if series.dates is None:
        return [str(number) for number in range(1, len(series.values) + 1)]
    full = [date.isoformat(" ") for date in series.dates]
    lengths = (len(form) for form in ("YYYY", "YYYY-MM", "YYYY-MM-DD", "YYYY-MM-DD hh:mm"))
    length = next((n for n in lengths if len({time[:n] for time in full}) == len(full)), None)
    return [time[:length] for time in full]


def _positions(end: str, times: Sequence[str]) -> list[int]:
    """Return the observations that one end of a window names: 1936 is every month of that year."""
    within = (f"{end}-", f"{end} ")
    found = [at for at, time in enumerate(times) if time == end or time.startswith(within)]
    if not found:
        raise InputError(
            Message(
                "The series has no time “{time}”. It runs from {first} to {last}.",
                time=end,
                first=times[0],
                last=times[-1],
            )
        )
    return found


def transform(text: str) -> Transform:
    """Read one item of a lab's `transform`."""
    found = _TRANSFORM.fullmatch(text.replace(" ", "").lower())
    if not found:
        unknown = Message("“{text}” is not a transform.", text=text)
        raise InputError(sentences(unknown, suggestion(text, _EXAMPLES)))
    word, lag, power = found.groups()
    if word == "log":
        return Transform(Message("the natural logarithm"), partial(numeric.box_cox, power=0))
    if word == "sqrt":
        return Transform(Message("the square root"), lambda x: numeric.box_cox(x, 0.5) / 2 + 1)
    if power:
        says = Message("the Box–Cox transform of power {power}", power=float(power))
        return Transform(says, partial(numeric.box_cox, power=float(power)))
    says = Message("the differences at lag {lag}", lag=int(lag or 1))
    return Transform(says, partial(numeric.difference, lag=int(lag or 1)))
