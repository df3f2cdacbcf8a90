"""A column of numbers, written with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Sequence

from refts.files.spreadsheets import without_guard
from refts.files.tables import NumberCell, Row
from refts.files.text import on_line
from refts.messages import InputError, Message

_MISSING = re.compile(r"#?n[/.]?[ad]\.?|<na>|nan|null|none|missing|manquante?|[-–—.?:]{0,3}", re.I)
_UNIT = re.compile(r"^([-+]?)[$€£] ?| ?([$€£%]|°[CF]?)$")
_MINUS = str.maketrans("−–", "--")
_NUMBER = {
    sign: re.compile(
        rf"[-+]?(?=[{sign}]?\d)([1-9]\d{{0,2}}(?P<gap>[ '’{other}])\d{{3}}((?P=gap)\d{{3}})*|\d*)"
        rf"([{sign}]\d*)?([eE][-+]?\d+)?",
        re.ASCII,
    )
    for sign, other in (".,", ",.")
}


def is_missing(cell: str) -> bool:
    """Tell whether a cell is empty or says NA, in one of its spellings."""
    return bool(_MISSING.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number under either decimal sign."""
    return number(cell, ".") is not None or number(cell, ",") is not None


def number(cell: str, sign: str) -> float | None:
    """Read a cell whose decimal sign is `sign`. Digits may be grouped by threes."""
    if isinstance(cell, NumberCell):
        return float(cell)
    text = _UNIT.sub(r"\1", without_guard(cell).translate(_MINUS))
    if not (found := _NUMBER[sign].fullmatch(text)):
        return None
    value = float((text.replace(found["gap"], "") if found["gap"] else text).replace(",", "."))
    return value if math.isfinite(value) else None


def numbers_in(rows: Sequence[Row], column: int, separator: str, sign: str | None) -> list[float]:
    """Read a column with one decimal sign throughout, and NaN for a missing value."""
    cells = [row.cell(column) for row in rows]
    read = {
        each: [math.nan if is_missing(cell) else number(cell, each) for cell in cells]
        for each in sign or ".,"
    }
    sign = min(read, key=lambda each: read[each].count(None))
    if None in read[sign]:
        at = read[sign].index(None)
        raise InputError(on_line(rows[at].line, _unreadable(cells[at], sign)))
    if len(read) == 2 and None not in read[","] + read["."] and read[","] != read["."]:
        at = next(at for at, value in enumerate(read["."]) if [value] != [read[","][at]])
        sign = _settled(rows, column, rows[at], separator)
    return [value for value in read[sign] if value is not None]


def not_a_number(cell: str) -> Message:
    """Say that a value cannot be read."""
    return Message("“{text}” is not a number. Correct it, or write NA.", text=str(cell))


def _unreadable(cell: str, sign: str) -> Message:
    if not is_number(cell):
        return not_a_number(cell)
    return Message(
        "“{text}” does not use the decimal sign “{sign}”. Use one sign throughout.",
        text=str(cell),
        sign=sign,
    )


def _settled(rows: Sequence[Row], column: int, example: Row, separator: str) -> str:
    """Every mark is followed by three digits. Take it as decimal only if the file agrees."""
    mark = "," if "," in example.cell(column) else "."
    usual = "," if separator == ";" else "."
    # Beside 987, 1,234 is more likely the next number up than a thousandth of it.
    if mark == usual and not any(re.fullmatch(r"-?\d{3}", row.cell(column)) for row in rows):
        return mark
    raise InputError(
        on_line(
            example.line,
            Message(
                "In “{text}”, the “{mark}” may be a decimal sign or separate thousands. Give the "
                "decimal sign with --decimal point or --decimal comma.",
                text=str(example.cell(column)),
                mark=mark,
            ),
        )
    )
