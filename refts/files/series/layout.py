"""Where a table keeps its data: under titles and a header, above totals and footnotes."""

import re
from dataclasses import dataclass

from refts.files.dates import is_date, month_number
from refts.files.series.decimals import is_missing, is_number
from refts.files.tables import Row, Table, too_many_cells
from refts.files.text import folded, on_line
from refts.messages import InputError, Message

_SAMPLED_ROWS = 200
_SUMMARY = re.compile(r"(grand )?(totals?|totaux|sum|somme|mean|average|moyenne)\b")
_QUARTER = re.compile(r"(?:q|qtr|t|trim|trimestre|quarter) ?([1-4])")
# A value with a slip in it, such as 4O.6 or 40.6*, which must not pass for a title.
_MISTYPED = re.compile(r"[-+−~<>]?[\d.,]*\d\S{0,2}[\d.,]*\S?|#[A-Z/0]+[!?]|-?inf(inity)?", re.I)


@dataclass(frozen=True)
class Layout:
    """The rows of data, with the columns that hold numbers and those that hold dates."""

    header: Row
    rows: tuple[Row, ...]
    numbers: tuple[int, ...]
    dates: tuple[int, ...]
    separator: str = ""
    above: tuple[Row, ...] = ()
    below: tuple[Row, ...] = ()

    def name(self, column: int) -> str:
        """Return a column's heading, or else its number from 1."""
        return str(self.header.cell(column) or column + 1)


def layout_of(table: Table) -> Layout | None:
    """Find the data in a table, if it has numbers."""
    rows = _upright(table.rows)
    sample = rows[:: len(rows) // _SAMPLED_ROWS + 1]
    kinds = [_kind(sample, at) for at in range(max((len(row.cells) for row in sample), default=0))]
    numbers = tuple(at for at, kind in enumerate(kinds) if kind == "number")
    dates = tuple(at for at, kind in enumerate(kinds) if kind == "date")

    def is_data(row: Row) -> bool:
        cells = [row.cell(at) for at in numbers]
        if dates and is_date(row.cell(dates[0])) and len(row.cells) > 1:
            return True
        if _is_summary(row):
            return False
        filled = [cell for cell in cells if not is_missing(cell)]
        if (
            dates
            and not re.search(r"\d", row.cell(dates[0]))
            and (row.cell(dates[0]) or not filled)
        ):
            return False
        return all(is_number(cell) or _MISTYPED.fullmatch(cell) for cell in filled[:1]) and any(
            cells
        )

    start = next((at for at, row in enumerate(rows) if is_data(row)), None)
    if not numbers or start is None:
        return None
    start += _is_numbered_header(rows[start : start + 3])
    end = next(at for at in range(len(rows), 0, -1) if is_data(rows[at - 1]))
    header = _header(rows[:start], numbers, table.separator)
    body = tuple(row for row in rows[start:end] if row.cells != header.cells)
    subtotals = () if dates else tuple(filter(_is_summary, body))
    body = tuple(row for row in body if dates or not _is_summary(row))
    if not body:
        return None
    # An unquoted decimal comma shifts a row to the right.
    if table.separator == "," and sum(map(bool, header.cells)) > 1:
        for row in body:
            if any(cell[:1].isdigit() for cell in row.cells[len(header.cells) :]):
                raise InputError(on_line(row.line, too_many_cells()))
    return _by_season(
        Layout(header, body, numbers, dates, table.separator, rows[:start], subtotals + rows[end:])
    )


def season_number(cell: str) -> tuple[int, int] | None:
    """Return the month or the quarter that a word names, and how many a year has."""
    if quarter := _QUARTER.fullmatch(folded(cell)):
        return int(quarter[1]), 4
    return (month, 12) if (month := month_number(cell)) else None


def _kind(rows: tuple[Row, ...], column: int) -> str:
    cells = [cell for row in rows if not is_missing(cell := row.cell(column))]
    # Titles come first, and in a short file they can outnumber the data.
    while cells and not is_number(cells[0]) and not is_date(cells[0]):
        del cells[0]
    if not cells or (len(cells) == 1 and len(rows) > 4):
        return "text"
    if 2 * sum(map(is_number, cells)) > len(cells):
        return "number"
    return "date" if 2 * sum(map(is_date, cells)) > len(cells) else "text"


def _is_summary(row: Row) -> bool:
    return any(cell[:1].isalpha() and _SUMMARY.match(folded(cell)) for cell in row.cells)


def _is_numbered_header(rows: tuple[Row, ...]) -> bool:
    """pandas heads an unnamed series `,0`."""
    return len(rows) == 3 and rows[0].cells == ("", "0") and all(row.cell(0) for row in rows[1:])


def _header(above: tuple[Row, ...], numbers: tuple[int, ...], separator: str) -> Row:
    """Take the last of the fullest rows, since a row of units may follow the header."""
    named = [row for row in above if any(row.cell(at) for at in numbers)]
    if separator == " " or not named:
        return named[-1] if named else Row(0, ())
    return max(reversed(named[-2:]), key=lambda row: sum(map(bool, row.cells)))


def _upright(rows: tuple[Row, ...]) -> tuple[Row, ...]:
    """Turn a series that runs along one row, perhaps under its dates, into a column."""
    wide = [row for row in rows if sum(map(bool, row.cells)) > 2]
    if not 0 < len(wide) <= 2 or len(rows) > len(wide) + 3 or len(wide[-1].cells) < 5:
        return rows
    if len(wide) == 2 and not all(is_date(cell) or cell.isdigit() for cell in wide[0].cells[1:]):
        return rows
    columns = range(max(len(row.cells) for row in wide))
    return tuple(Row(wide[-1].line, tuple(row.cell(at) for row in wide)) for at in columns)


def _by_season(layout: Layout) -> Layout:
    """Unroll a table that has a row for each year and a column for each month or quarter."""
    seasons = {at: found for at in layout.numbers if (found := season_number(layout.name(at)))}
    count = len(seasons)
    if not count or list(seasons.values()) != [(number + 1, count) for number in range(count)]:
        return layout
    if layout.separator == " " and len(layout.rows[0].cells) < len(layout.header.cells):
        problem = Message("The first year is incomplete. Write NA for each missing value.")
        raise InputError(on_line(layout.rows[0].line, problem))
    year, unit = min(seasons) - 1, "M" if count == 12 else "Q"
    rows = tuple(
        Row(row.line, (f"{row.cell(year)} {unit}{number}" if year >= 0 else "", row.cell(at)))
        for row in layout.rows
        for at, (number, _) in seasons.items()
    )
    return Layout(Row(0, ()), rows, (1,), (0,) * (year >= 0), layout.separator, (), layout.below)
