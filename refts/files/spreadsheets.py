"""Writing CSV and xlsx: the same bytes for the same rows, and text never becomes a formula."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from refts.files.output import zip_bytes

Cell = str | int | float | Decimal | Fraction | None
Rows = Iterable[Sequence[Cell]]

_STARTS_A_FORMULA = re.compile(r"\s*[-+=@]|[\t\r]")
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TIMESTAMP = re.compile(rb"\d{4}-\d\d-\d\dT[\d:.]+Z")
_WIDEST_COLUMN = 60


def csv_bytes(rows: Rows, language: str = "en") -> bytes:
    """Write UTF-8 CSV. French Excel needs a byte-order mark, semicolons and decimal commas."""
    french = language == "fr"
    cells = ([_as_text(cell, "," if french else ".") for cell in row] for row in rows)
    return csv_text(cells, ";" if french else ",").encode(
        "utf-8-sig" if french else "utf-8", "replace"
    )


def csv_text(rows: Iterable[Sequence[str]], separator: str = ",") -> str:
    """Write cells just as they are."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue()


def inert(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _STARTS_A_FORMULA.match(text) else text


def without_guard(cell: str) -> str:
    """Undo `inert`, which is also what Moodle does to its exports."""
    return cell[1:] if cell.startswith("'") and _STARTS_A_FORMULA.match(cell, 1) else cell


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Write a workbook with a worksheet for each title. The first row is its header."""
    import openpyxl
    from openpyxl.styles import Font

    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(re.sub(r"[][:*?/\\]", " ", title)[:31])
        for row in rows:
            sheet.append([_as_value(cell) for cell in row])
        for column in sheet.iter_cols():
            column[0].font = Font(bold=True)
            texts = [cell for cell in column if isinstance(cell.value, str)]
            for cell in texts:
                cell.data_type = "s"
            widest = max((len(cell.value) for cell in texts), default=0)
            width = min(max(widest, 6) + 2, _WIDEST_COLUMN)
            sheet.column_dimensions[column[0].column_letter].width = width
        sheet.freeze_panes = "B2"
    workbook.properties.creator = "refts"
    workbook.save(buffer := io.BytesIO())
    with zipfile.ZipFile(buffer) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["docProps/core.xml"] = _TIMESTAMP.sub(b"1980-01-01T00:00:00Z", parts["docProps/core.xml"])
    return zip_bytes(parts)


def _as_value(cell: Cell) -> str | float | None:
    if isinstance(cell, str):
        return NOT_IN_XML.sub("\ufffd", cell)
    return None if cell is None or not math.isfinite(cell) else float(cell)


def _as_text(cell: Cell, decimal_sign: str) -> str:
    value = _as_value(cell)
    if isinstance(value, float):
        return format(value, ".12g").replace(".", decimal_sign)
    return inert(value or "")
