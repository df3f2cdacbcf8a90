"""Dates as people and programs spell them, in English and French."""

import re
from datetime import date, datetime, timedelta, timezone
from typing import Literal

from refts.files.text import folded

Order = Literal["dmy", "mdy"]

# A year of two digits is the latest one up to this.
LATEST_SHORT_YEAR = 2035

_MONTHS = (
    "january janvier",
    "february fevrier",
    "march mars",
    "april avril",
    "may mai",
    "june juin",
    "july juillet",
    "august aout",
    "september septembre",
    "october octobre",
    "november novembre",
    "december decembre",
)
_FILLER = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|(lun|mer(cre)?|jeu|ven(dre)?|same?)"
    r"(di)?|mardi|dim(anche)?|st|nd|rd|th|er|of|le|at|a"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
_CLOCK = re.compile(
    r"[T,\s]\s*(?P<hour>\d\d?) ?[:h] ?(?P<minute>\d\d)?(:(?P<second>\d\d)([.,]\d+)?)?\s*"
    r"(?P<half>[ap])?(?(half)\.?m\.?)\s*(Z|UTC|GMT)?(?P<zone>[+-]\d\d:?\d\d)?$",
    re.IGNORECASE,
)


def month_number(word: str) -> int | None:
    """Return the month that a name or an abbreviation stands for."""
    word = folded(word)
    months = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def parse_date(text: str, order: Order) -> datetime | None:
    """Return the start of the day, week, month, quarter or year that a text names, if any.

    `order` settles 01/02/2024. A bare number is a date only as 2024, 202402 or 20240201.
    """
    try:
        if _ISO.fullmatch(text):
            return datetime.fromisoformat(text)
        clock = _CLOCK.search(text)
        day = _day(text[: clock.start()] if clock else text, order)
        return _at(day, clock) if day else None
    except (ValueError, OverflowError):
        return None


def is_date(text: str) -> bool:
    """Tell whether a text is a date, with the day or the month first."""
    return bool(parse_date(text, "dmy") or parse_date(text, "mdy"))


def _at(day: date, clock: re.Match[str] | None) -> datetime:
    moment = datetime(day.year, day.month, day.day)
    if not clock:
        return moment
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] in "pP")
    if zone := clock["zone"]:
        offset = timedelta(hours=int(zone[:3]), minutes=int(zone[0] + zone[-2:]))
        moment = moment.replace(tzinfo=timezone(offset))
    return moment + timedelta(hours=hour, minutes=minute, seconds=second)


def _day(text: str, order: Order) -> date | None:
    if text.startswith(("-", "+", "−")):
        return None
    if compact := re.fullmatch(r"([12]\d{3})(\d\d)?(\d\d)?", text):
        year, month, day = (int(part or 1) for part in compact.groups())
        return date(year, month, day)
    tokens = re.findall(r"\d+|[a-z]+", folded(text))
    words = [token for token in tokens if token.isalpha() and not _FILLER.fullmatch(token)]
    numbers = [token for token in tokens if token.isdigit()]
    if len(words) == 2 and words[0] == "mar":
        del words[0]  # Tuesday, in French.
    if len(words) > 1 or not numbers:
        return None
    if words and (named := month_number(words[0])):
        return _in_named_month(named, numbers)
    if len(numbers) == 2:
        return _part_of_year(words[0] if words else "m", numbers)
    if len(numbers) != 3 or words:
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return date(first, second, third)
    day, month = (first, second) if order == "dmy" else (second, first)
    return date(_year(numbers[2]), month, day)


def _in_named_month(month: int, numbers: list[str]) -> date | None:
    if len(numbers) > 2:
        return None
    *day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return date(_year(year), month, int(day[0]) if day else 1)


def _part_of_year(unit: str, numbers: list[str]) -> date | None:
    """Read 2024-02, 02/2024, 2024M02, 2024 Q1, T1 2024 or 2024-W05."""
    part, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(part) > 2 or (unit == "m" and len(year) != 4):
        return None
    if unit in ("w", "week", "sem", "semaine"):
        return date.fromisocalendar(_year(year), int(part), 1)
    if unit in ("q", "qtr", "quarter", "t", "trim", "trimestre"):
        return date(_year(year), 3 * int(part) - 2, 1)
    return date(_year(year), int(part), 1) if unit == "m" else None


def _year(digits: str) -> int:
    if len(digits) == 2:
        return LATEST_SHORT_YEAR - (LATEST_SHORT_YEAR - int(digits)) % 100
    if len(digits) != 4:
        raise ValueError(digits)
    return int(digits)
