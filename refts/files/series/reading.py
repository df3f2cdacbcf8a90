"""Choosing a column of a file and making a series of it."""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from refts.files.series.decimals import numbers_in
from refts.files.series.layout import Layout, layout_of
from refts.files.series.splitting import split_series
from refts.files.series.timeline import Timeline
from refts.files.series.times import time_columns, timeline_of
from refts.files.tables import tables_in, worksheet_not_read
from refts.files.text import binary_kind, decode, folded, on_line, read_bytes
from refts.messages import InputError, Message, sentences, suggestion

_CODES_FOR_MISSING = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999)


@dataclass(frozen=True)
class DataSeries:
    """Evenly spaced values, oldest first, with NaN where one is missing.

    `period` and `dates` are None unless the file gives them. `notes` say what was assumed.
    """

    values: tuple[float, ...]
    name: str
    period: int | None = None
    dates: tuple[datetime, ...] | None = None
    notes: tuple[Message, ...] = ()


def read_series(
    path: Path | str, column: str | int | None = None, *, decimal: str | None = None
) -> DataSeries:
    """Read the column of that heading or number (from 1), or else the only one with values.

    `decimal` is "." or ",", for a file in which 1,234 could be read both ways.
    """
    data, asked = read_bytes(path), "" if column is None else str(column).strip()
    notes: list[Message] = []
    try:
        if binary_kind(data):
            tables = tables_in(data)
        else:
            tables = (split_series(decode(data), notes, columns_asked=asked.isdigit()),)
        found = [(table.name, layout) for table in tables if (layout := layout_of(table))]
        if not found:
            raise InputError(Message("The file holds no column of numbers."))
        found.sort(key=lambda sheet: not _headed(sheet[1], asked))
        notes += [worksheet_not_read(name) for name, _ in found[1:]]
        layout = found[0][1]
        return _series(layout, _column(layout, asked), decimal, notes, Path(path).stem)
    except InputError as error:
        raise error.at(str(path)) from None


def _headed(layout: Layout, asked: str) -> list[int]:
    """Return the columns of that heading: as typed if there are any, or else loosely."""
    for same in (str, folded):
        for row in (layout.header, *reversed(layout.above)):
            fits = [at for at, cell in enumerate(row.cells) if cell and same(cell) == same(asked)]
            if fits and asked:
                return fits
    return []


def _column(layout: Layout, asked: str) -> int:
    candidates = list(layout.numbers)
    if len(candidates) > 1:
        times = time_columns(layout)
        candidates = [at for at in candidates if at not in times] or candidates[-1:]
    names = tuple(map(layout.name, candidates))
    if asked:
        candidates = _headed(layout, asked) or ([int(asked) - 1] if asked.isdecimal() else [])
        if not set(candidates) & set(layout.numbers):
            problem = Message("There is no column of numbers “{name}”.", name=asked)
            raise InputError(sentences(problem, suggestion(asked, names)))
        names = tuple(str(at + 1) for at in candidates)
    if len(candidates) > 1:
        raise InputError(
            Message(
                "Several columns could be the series: {names}. Choose one with --column.",
                names=names,
            )
        )
    return candidates[0]


def _series(
    layout: Layout, column: int, decimal: str | None, notes: list[Message], stem: str
) -> DataSeries:
    read = numbers_in(layout.rows, column, layout.separator, decimal)
    timeline = timeline_of(layout, column)
    if timeline is None:
        timeline = Timeline(tuple(range(len(read))))
        if layout.rows[-1].line - layout.rows[0].line >= len(read):
            notes.append(Message("Empty lines were skipped. Write NA for a missing value."))
    by_position = dict(zip(timeline.positions, read, strict=True))
    known = [at for at, value in by_position.items() if not math.isnan(value)]
    if not known:
        raise InputError(Message("The file holds no column of numbers."))
    span = range(min(known), max(known) + 1)
    notes += timeline.notes
    # A first value with a word beside it looks like a heading.
    doubtful = [row for row in layout.above[-1:] if re.search(r"\d[.,]\d", row.cell(column))]
    notes += [
        on_line(row.line, Message("“{text}” was left out.", text=" ".join(row.cells).strip()))
        for row in (*doubtful, *layout.below[:5])
    ]
    if absent := sum(at not in by_position for at in span):
        notes.append(Message("Times that have no row, taken as missing: {count}.", count=absent))
    if trimmed := sum(at not in span for at in by_position):
        notes.append(Message("Missing values left out at the ends: {count}.", count=trimmed))
    if (lowest := min(by_position[at] for at in known)) in _CODES_FOR_MISSING:
        notes.append(
            Message("{value} was read as a value. If it means missing, write NA.", value=lowest)
        )
    return DataSeries(
        tuple(by_position.get(at, math.nan) for at in span),
        str(layout.header.cell(column)) or stem,
        timeline.period,
        timeline.dates and timeline.dates[span.start : span.stop],
        tuple(notes),
    )
