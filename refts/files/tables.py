"""CSV, TSV, text and xlsx files as rows of text."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from refts.files.archives import damaged, open_zip
from refts.files.text import MEGABYTE, binary_kind, decode, on_line, plain_spaces, read_bytes
from refts.messages import InputError, Message

MAX_WORKBOOK_BYTES = 256 * MEGABYTE
MAX_CELLS = 20_000_000
_SEPARATORS = "\t;|,"
_SAMPLED_ROWS = 500
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)


class NumberCell(str):
    """A cell that a workbook stores as a number, so that its point is surely decimal."""


class DateCell(str):
    """A cell that a workbook stores as a date or a time, written in ISO form."""


@dataclass(frozen=True)
class Row:
    """The cells of one row, trimmed. A cell past the last one is empty.

    `saved` are the cells as a text file had them, where trimming changed any.
    """

    line: int
    cells: tuple[str, ...]
    saved: tuple[str, ...] = ()

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows that are not empty, titles included. `name` is that of a worksheet."""

    rows: tuple[Row, ...]
    separator: str = ""
    name: str = ""


def read_tables(path: Path | str) -> tuple[Table, ...]:
    """Return the table of a text file, or each visible worksheet of a workbook."""
    data = read_bytes(path)
    try:
        return tables_in(data)
    except InputError as error:
        raise error.at(str(path)) from None


def tables_in(data: bytes) -> tuple[Table, ...]:
    """Read the bytes of a file as `read_tables` does. The content decides, not the name."""
    if is_workbook(data):
        tables = _worksheets(data)
    elif kind := binary_kind(data):
        raise InputError(Message("This is {kind}. Save it as CSV or xlsx.", kind=kind))
    else:
        tables = [table_from_text(decode(data))]
    if filled := tuple(table for table in tables if table.rows):
        return filled
    raise InputError(Message("The file is empty."))


def is_workbook(data: bytes) -> bool:
    """Tell an xlsx file from other zips."""
    return data.startswith(b"PK") and b"xl/workbook.xml" in data


def table_from_text(text: str) -> Table:
    """Split text on the separator that it declares, or else on the one that fits its rows."""
    text = _FENCE.sub("", text) if text.lstrip().startswith("```") else text
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        separator = _separator(text)
    return Table(tuple(_rows(text, separator)), separator) if separator else one_column(text)


def one_column(text: str) -> Table:
    """Take each line as one cell."""
    lines = (plain_spaces(line).strip() for line in text.split("\n"))
    cells = enumerate((re.sub(r'^" *([^"]*?) *"$', r"\1", line) for line in lines), 1)
    return Table(tuple(Row(line, (cell,)) for line, cell in cells if cell))


def too_many_cells() -> Message:
    """Say that a separator inside a cell has shifted a row."""
    return Message(
        "The row has more cells than the header. Put double quotes around a cell that holds "
        "the separator."
    )


def worksheet_not_read(name: str) -> Message:
    """Say that a workbook holds more than was used."""
    return Message("The worksheet “{name}” was not read.", name=name)


def _rows(text: str, separator: str) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), 16 * MEGABYTE))
    # Editors leave spaces after a closing quote, which the strict reader would refuse.
    text = re.sub(rf'" +(?=[\n{re.escape(separator)}]|$)', '"', text) if separator != " " else text
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            trimmed = [plain_spaces(cell).strip() for cell in cells]
            if any(trimmed):
                yield Row(line, tuple(trimmed), () if cells == trimmed else tuple(cells))
            line = reader.line_num + 1
    except csv.Error:
        problem = Message("A double quote is misplaced or never closed. Correct or remove it.")
        raise InputError(on_line(line, problem)) from None


def _separator(text: str) -> str:
    scores = {}
    for separator in (each for each in _SEPARATORS if each in text):
        rows: list[Row] = []
        with suppress(InputError):
            rows.extend(islice(_rows(text, separator), _SAMPLED_ROWS))
        split = [row.cells for row in rows if len(row.cells) > 1]
        if 2 * len(split) > len(rows) and separator in "\t;" and _commas_are_decimal(split[1:]):
            return separator
        if split:
            scores[separator] = max(Counter(map(len, split)).values())
    return max(scores, key=scores.__getitem__, default="")


def _commas_are_decimal(rows: list[tuple[str, ...]]) -> bool:
    cells = [cell for row in rows for cell in row if "," in cell]
    return bool(cells) and all(re.fullmatch(r"[^,]*\d,\d+\W*", cell) for cell in cells)


def _worksheets(data: bytes) -> list[Table]:
    open_zip(data, MAX_WORKBOOK_BYTES).close()
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _values(data, computed=False)
            if any(_is_formula(value) for rows in sheets.values() for row in rows for value in row):
                sheets = _with_results(sheets, _values(data, computed=True))
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise.
        raise InputError(damaged()) from None
    tables = []
    for name, values in sheets.items():
        rows = (Row(line, tuple(map(_cell, row))) for line, row in enumerate(values, 1))
        tables.append(Table(tuple(row for row in rows if any(row.cells)), name=name))
    return tables


_Values = dict[str, list[tuple[Any, ...]]]


def _values(data: bytes, *, computed: bool) -> _Values:
    import openpyxl

    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    sheets: _Values = {}
    cells = 0
    for sheet in (sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"):
        sheet.reset_dimensions()  # Some programs declare a size that cuts off the data.
        sheets[sheet.title] = []
        for row in sheet.iter_rows(values_only=True):
            sheets[sheet.title].append(row)
            if (cells := cells + len(row) + 1) > MAX_CELLS:
                raise InputError(Message("The workbook has over {count} cells.", count=MAX_CELLS))
    return sheets


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _with_results(typed: _Values, computed: _Values) -> _Values:
    """Take each formula's stored result, and keep the formula if it has none."""
    return {
        name: [
            tuple(old if new is None else new for old, new in zip(*rows, strict=True))
            for rows in zip(typed[name], computed[name], strict=True)
        ]
        for name in typed
    }


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits, and whatever follows is rounding noise.
        return NumberCell(format(value, ".15g" if isinstance(value, float) else "d"))
    if isinstance(value, date | time | timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    return "" if value is None else plain_spaces(str(value)).strip()
