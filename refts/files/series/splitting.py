"""Text whose separator is in doubt: spaces between values, or commas that may be decimal."""

import re
from dataclasses import replace
from itertools import pairwise

from refts.files.series.decimals import is_missing, is_number
from refts.files.tables import Row, Table, one_column, table_from_text
from refts.files.text import on_line, plain_spaces
from refts.messages import InputError, Message

_COMMENT = re.compile(
    r'^ *"?#(?![A-Z/0]+[!?]?(?:[;,\t]|$)).*|^ *\[\d+\](?= )|^```\w*$', re.MULTILINE
)
_STARTS_WITH_A_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def split_series(text: str, notes: list[Message], *, columns_asked: bool) -> Table:
    """Split the text of a series into cells, without `#` comments and R's `[1]` counters."""
    text = _COMMENT.sub(lambda found: _without_comment(found[0], found.start()), text)
    table = table_from_text(text)
    lines = {at: line.strip() for at, line in enumerate(text.split("\n"), 1) if line.strip()}
    data = {at: line for at, line in lines.items() if _STARTS_WITH_A_NUMBER.match(line)}
    if table.separator == "" or (
        table.separator == "," and _commas_are_decimal(lines, data, notes, columns_asked)
    ):
        return _by_spaces(lines, notes) if _has_columns(lines, notes) else one_column(text)
    return table


def _without_comment(comment: str, position: int) -> str:
    """NumPy writes the header as a comment, on the first line."""
    is_header = position == 0 and re.fullmatch(r"# ?\w+([,;\t]\w+)+", comment)
    return comment.lstrip("# ") if is_header else ""


def _commas_are_decimal(
    lines: dict[int, str], data: dict[int, str], notes: list[Message], columns_asked: bool
) -> bool:
    """Tell the one number `40,6` from the two columns of `1920,40`."""
    if not data or not all(is_number(word) for word in _words_with_commas(data)):
        return False
    split = [line for line in data.values() if "," in line]
    header = next((line for at, line in reversed(lines.items()) if at < min(data)), "")
    if not split:
        return True
    if any(line.endswith(",") for line in split):
        return False
    if "," in header:
        return 10 * len(split) < 9 * len(data)
    if len(split) < len(data) or any(" " in line or "." in line for line in split):
        return not any("." in line for line in split)
    counts = _counts_up([line.partition(",")[0] for line in split])
    if counts and header:
        problem = Message(
            "“{text}” may be one number or two columns. Give each column a heading, or write "
            "decimal points.",
            text=split[0],
        )
        raise InputError(on_line(min(data), problem))
    if counts or (columns_asked and not header):
        notes.append(Message("“{text}” was read as two columns.", text=split[0]))
        return False
    notes += [_one_number(split[0])] * (not header)
    return True


def _words_with_commas(data: dict[int, str]) -> list[str]:
    return [word for line in data.values() for word in line.split() if "," in word]


def _has_columns(lines: dict[int, str], notes: list[Message]) -> bool:
    """Tell the one number `1 234` from the time and the value of `1 112`."""
    spaced = [line for line in lines.values() if " " in line and is_number(line.split()[-1])]
    alone = [line for line in lines.values() if " " not in line and is_number(line.strip('"'))]
    if not spaced:
        return False
    grouped = [line for line in spaced if is_number(plain_spaces(line)) and line.count(" ") < 3]
    if len(grouped) * 2 > len(spaced) and not _counts_up([line.split()[0] for line in grouped]):
        notes.append(_one_number(grouped[0]))
        return False
    return len(spaced) >= len(alone)


def _one_number(text: str) -> Message:
    return Message("“{text}” was read as one number.", text=text)


def _counts_up(texts: list[str]) -> bool:
    if len(texts) < 3 or not all(re.fullmatch("[0-9]{1,9}", text) for text in texts):
        return False
    steps = [int(later) - int(earlier) for earlier, later in pairwise(texts)]
    return 0 not in steps and max(steps.count(1), steps.count(-1)) > 0.8 * len(steps)


def _by_spaces(lines: dict[int, str], notes: list[Message]) -> Table:
    rows = [
        Row(at, tuple(plain_spaces(quoted or bare) for quoted, bare in _WORD.findall(line)))
        for at, line in lines.items()
    ]
    data = [row for row in rows if all(is_number(cell) or is_missing(cell) for cell in row.cells)]
    widths = [len(row.cells) for row in data]
    if len(set(widths)) > 1 and max(widths) > 2 and not _counts_up([row.cells[0] for row in data]):
        notes.append(Message("The values were read across each line, then down."))
        start = rows.index(data[0])
        return Table(tuple(Row(row.line, (cell,)) for row in rows[start:] for cell in row.cells))
    # R leaves out the heading of the row names.
    start = next((at for at, row in enumerate(rows) if any(map(is_number, row.cells[-1:]))), 0)
    if start and (lack := len(rows[start].cells) - len(rows[start - 1].cells)) > 0:
        rows[start - 1] = replace(rows[start - 1], cells=("",) * lack + rows[start - 1].cells)
    return Table(tuple(rows), " ")
