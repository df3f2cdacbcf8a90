"""From the time of each row to its place in an evenly spaced series, and to the period."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import MAXYEAR, datetime, timedelta
from itertools import pairwise

from refts.files.text import on_line
from refts.messages import InputError, Message

_DAY = 86_400
_PERIODS = {_DAY: 7, 7 * _DAY: 52}


@dataclass(frozen=True)
class Timeline:
    """The place of each row, from 0. `dates` has an entry for each place, even an empty one.

    A month, a quarter or a year is dated by its first day.
    """

    positions: tuple[int, ...]
    period: int | None = None
    dates: tuple[datetime, ...] | None = None
    notes: tuple[Message, ...] = ()
    even: bool = True

    @property
    def disorder(self) -> tuple[bool, int, int]:
        """How far the rows are from a regular series in order."""
        steps = [later - earlier for earlier, later in pairwise(self.positions)]
        turns = min(sum(step > 0 for step in steps), sum(step < 0 for step in steps))
        return not self.even, turns, max(self.positions) + 1 - len(self.positions)


def dated(dates: Sequence[datetime], texts: Sequence[str], lines: Sequence[int]) -> Timeline:
    """Count dates in months, in working days or in seconds, whichever they keep to."""
    _refuse_repeats(dates, texts, lines)
    start, days = min(dates), {date.day for date in dates}
    months = [12 * date.year + date.month - 1 for date in dates]
    date_at: Callable[[int], datetime]
    if len(set(months)) == len(dates) and (max(days) - min(days) < 5):
        ticks, date_at = months, _month
        period: int | None = 1 if 12 % _step(ticks) else 12 // _step(ticks)
    else:
        ticks = [round((date - start).total_seconds()) for date in dates]
        step, date_at = _step(ticks), lambda tick: start + timedelta(seconds=tick)
        period = _PERIODS.get(step) or (None if _DAY % step else _DAY // step)
        if step == _DAY and len(dates) > 5 and all(date.weekday() < 5 for date in dates):
            monday = start - timedelta(start.weekday())
            ticks = [(date - monday).days // 7 * 5 + date.weekday() for date in dates]
            period, date_at = 5, lambda tick: monday + timedelta(tick // 5 * 7 + tick % 5)
    timeline = _placed(ticks)
    if not timeline.even:
        return timeline
    grid = range(min(ticks), max(ticks) + 1, _step(ticks))
    return replace(timeline, period=period, dates=tuple(map(date_at, grid)))


def following(dates: Sequence[datetime], period: int | None, count: int) -> list[datetime]:
    """Continue two or more evenly spaced dates. Raises `OverflowError` past the year 9999."""
    last, step, ahead = dates[-1], dates[-1] - dates[-2], range(1, count + 1)
    if all(date.day == 1 for date in dates) and step.days:
        months = 12 * (last.year - dates[-2].year) + last.month - dates[-2].month
        return [_month(12 * last.year + last.month - 1 + months * k) for k in ahead]
    if period == 5 and step.days:
        return [last + timedelta(k + (last.weekday() + k) // 5 * 2) for k in ahead]
    return [last + k * step for k in ahead]


def _month(count: int) -> datetime:
    if count // 12 > MAXYEAR:
        raise OverflowError(count)
    return datetime(count // 12, count % 12 + 1, 1)


def counted(times: Sequence[float], texts: Sequence[str], lines: Sequence[int]) -> Timeline:
    """Place rows by a counter, or by R's time in years, where February 1920 is 1920.083."""
    _refuse_repeats(times, texts, lines)
    months = [round(12 * time) for time in times]
    if all(
        1000 <= time < 3000 and abs(12 * time - month) < 0.07
        for time, month in zip(times, months, strict=True)
    ):
        return dated([_month(month) for month in months], texts, lines)
    smallest = min((later - earlier for earlier, later in pairwise(sorted(times))), default=1)
    steps = [(time - min(times)) / smallest for time in times]
    if max(steps) < 1e12 and all(abs(step - round(step)) < 0.01 for step in steps):
        return _placed([round(step) for step in steps])
    return _uneven(times)


def _refuse_repeats(times: Sequence[object], texts: Sequence[str], lines: Sequence[int]) -> None:
    seen: dict[object, int] = {}
    for time, text, line in zip(times, texts, lines, strict=True):
        if time in seen:
            problem = Message(
                "The time “{text}” is already on line {line}. Keep one row for each time.",
                text=str(text),
                line=seen[time],
            )
            raise InputError(on_line(line, problem))
        seen[time] = line


def _step(ticks: Sequence[int]) -> int:
    steps = Counter(later - earlier for earlier, later in pairwise(sorted(ticks)))
    return max(1, min(steps, key=lambda step: (-steps[step], step), default=1))


def _placed(ticks: Sequence[int]) -> Timeline:
    first, step = min(ticks), _step(ticks)
    positions = tuple((tick - first) // step for tick in ticks)
    is_even = len(set(ticks)) == len(ticks) and not any((tick - first) % step for tick in ticks)
    if not is_even or max(positions) >= 2 * len(ticks):
        return _uneven(ticks)
    return Timeline(positions, notes=_order_note(positions))


def _uneven(times: Sequence[float]) -> Timeline:
    ranks = {at: rank for rank, at in enumerate(sorted(range(len(times)), key=times.__getitem__))}
    positions = tuple(ranks[at] for at in range(len(times)))
    note = Message("The times are not evenly spaced. The values were taken as if they were.")
    return Timeline(positions, notes=(note, *_order_note(positions)), even=False)


def _order_note(positions: tuple[int, ...]) -> tuple[Message, ...]:
    is_sorted = list(positions) == sorted(positions)
    return () if is_sorted else (Message("The rows were put in order of time, oldest first."),)
