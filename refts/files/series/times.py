"""The columns of a table that tell the time, read as dates or as counts."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from refts.files.dates import LATEST_SHORT_YEAR, parse_date
from refts.files.series.decimals import number
from refts.files.series.layout import Layout, season_number
from refts.files.series.timeline import Timeline, counted, dated
from refts.files.text import folded, on_line
from refts.messages import InputError, Message

_PARTS = {
    "year": "years?|yr|annees?|an",
    "month": "months?|mo|mois",
    "quarter": "quarters?|qtr|trimestres?|trim",
    "day": "days?|jours?",
}
_COUNTER = re.compile(
    r"|dates?|time|temps|t|n|i|no|id|index|indice|obs\w*|periode?|rownames|weeks?|semaines?|"
    + "|".join(_PARTS.values())
)
# A spreadsheet's date that has lost its format is a count of days.
_SERIAL, _DAY_ZERO = re.compile("[3-9][0-9]{3}|[0-9]{5}"), datetime(1899, 12, 30)
_CLOCK = re.compile(r"\d\d?[:h]\d\d(:\d\d)?")


def time_columns(layout: Layout) -> set[int]:
    """Return the columns of numbers that count the time, and so are no series."""
    return {*_parts(layout).values(), *(at for at in layout.numbers if _counts(layout, at))}


def timeline_of(layout: Layout, values: int) -> Timeline | None:
    """Place the rows in time, by whatever columns the table has beside that of the values."""
    lines = [row.line for row in layout.rows]
    if texts := _date_texts(layout, values):
        return _from_dates(texts, lines)
    counters = [at for at in layout.numbers if at != values and _counts(layout, at)]
    if not counters:
        return None
    # R's row names come before the real time.
    texts = [row.cell(counters[-1]) for row in layout.rows]
    if all(re.fullmatch(r"(1[5-9]|20)\d\d(\d\d){0,2}", text) for text in texts) and all(
        parse_date(text, "dmy") for text in texts
    ):
        return _from_dates(texts, lines)
    if folded(layout.name(counters[-1])) == "date" and all(map(_SERIAL.fullmatch, texts)):
        return dated([_DAY_ZERO + timedelta(int(text)) for text in texts], texts, lines)
    return counted([time for text in texts if (time := _time(text)) is not None], texts, lines)


def _time(text: str) -> float | None:
    return number(text, "," if "," in text else ".")


def _counts(layout: Layout, column: int) -> bool:
    """A counter runs one way, and either moves by ones or has the heading of a time."""
    heading = folded(layout.header.cell(column))
    if column != layout.numbers[0] and not _COUNTER.fullmatch(heading):
        return False
    times = [time for row in layout.rows if (time := _time(row.cell(column))) is not None]
    steps = [later - earlier for earlier, later in pairwise(times)]
    if len(times) < len(layout.rows) or not steps:
        return False
    if heading and re.fullmatch(f"dates?|time|temps|{_PARTS['year']}", heading):
        return True
    if set(steps) in ({1}, {-1}):
        return True
    is_named = bool(_COUNTER.fullmatch(heading)) and (bool(heading) or column == 0)
    return is_named and not layout.dates and (min(steps) > 0 or max(steps) < 0)


def _parts(layout: Layout) -> dict[str, int]:
    """Find a column of years, with one of months or quarters and perhaps one of days."""
    parts = {
        part: at
        for at, cell in enumerate(layout.header.cells)
        for part, pattern in _PARTS.items()
        if re.fullmatch(pattern, folded(cell)) and at not in layout.dates
    }
    first = layout.rows[0].cells
    named = next((at for at, cell in enumerate(first) if season_number(cell)), None)
    year = next((at for at, cell in enumerate(first) if re.fullmatch(r"[12]\d{3}", cell)), None)
    if named is not None and year is not None and abs(named - year) == 1:
        parts = {"year": year, "month": named} | parts
    return parts if "year" in parts and parts.keys() & {"month", "quarter"} else {}


def _date_texts(layout: Layout, values: int) -> list[str]:
    if layout.dates:
        after = layout.dates[0] + 1
        clock = after if _CLOCK.fullmatch(layout.rows[0].cell(after)) else None
        return [f"{row.cell(layout.dates[0])} {row.cell(clock)}".strip() for row in layout.rows]
    parts = _parts(layout)
    if not parts or values in parts.values():
        return []
    texts, year = [], ""
    for row in layout.rows:
        year = row.cell(parts["year"]) or year  # A year is often written only once.
        season = row.cell(parts.get("month", parts.get("quarter")))
        unit = "Q" if season.isdigit() and "month" not in parts else ""
        texts.append(f"{year} {unit}{season} {row.cell(parts.get('day'))}".strip())
    return texts


def _from_dates(texts: Sequence[str], lines: Sequence[int]) -> Timeline:
    """Of day first and month first, take the reading that leaves the fewer gaps."""
    readings = [[parse_date(text, order) for text in texts] for order in ("dmy", "mdy")]
    best = min(readings, key=lambda reading: reading.count(None))
    if None in best:
        at = best.index(None)
        problem = Message("“{text}” is not a date like the others. Correct it.", text=texts[at])
        raise InputError(on_line(lines[at], problem))
    whole = dict.fromkeys(tuple(filter(None, each)) for each in readings if None not in each)
    first, *other = sorted(
        (dated(_comparable(each, texts), texts, lines) for each in whole),
        key=lambda timeline: timeline.disorder,
    )
    if not other or first.disorder < other[0].disorder:
        return first
    doubt = Message(
        "In dates such as “{text}”, the day or the month may come first. Write them as 2024-12-31.",
        text=texts[-1],
    )
    if first.positions != other[0].positions:
        raise InputError(doubt)
    return Timeline(first.positions, notes=(*first.notes, doubt))


def _comparable(dates: Sequence[datetime], texts: Sequence[str]) -> list[datetime]:
    """Drop time zones, and keep years of two digits in one run across a century's end."""
    if len({date.date() for date in dates}) < len(dates):
        dates = [date.astimezone(UTC) if date.tzinfo else date for date in dates]
    dates = [date.replace(tzinfo=None) for date in dates]
    if any(re.search(r"\d{4}", text) for text in texts):
        return dates
    years = [dates[0].year]
    for date in dates[1:]:
        years.append(date.year + 100 * round((years[-1] - date.year) / 100))
    shift = 100 * (max(years) > LATEST_SHORT_YEAR)
    try:
        return [date.replace(year=year - shift) for date, year in zip(dates, years, strict=True)]
    except ValueError:
        return dates
