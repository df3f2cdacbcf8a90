"""TOML text to tables, with a remedy for each slip that people make in typing it."""

import re
import tomllib
from decimal import Decimal
from typing import Any

from refts.files.text import on_line, plain_spaces
from refts.messages import InputError, Message, sentences

MAX_EXPONENT = 400

_STRING_OR_COMMENT = re.compile(
    r'''("""(?:[^\\]|\\.)*?"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\#[^\n]*)''',
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:[A-Za-z]+\w*|.)", re.DOTALL)
# TOML would take the start of \beta, \frac, \rho, \theta or \nabla for a control character.
_MEANT_AS_ESCAPE = re.compile(
    r"""\\(["\\\s]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[rt](?![a-z])"""
    r"|n(?!(abla|u|eq?|icefrac|ot|otin|ewline|oindent|onumber|leq|geq)(?![a-zA-Z])))"
)
_COMMA_DECIMALS = re.compile(r"\[\s*(-?\d+(,\d+)?[,;]\s+)+-?\d+(,\d+)?\s*\]")
_HINTS = (
    (
        r"(^|[=,\[{])\s*[“”‘’«„]",
        Message("Curly quotes do not delimit text: retype them as straight ones (' or \")."),
    ),
    (r"=\s*-?\d+,\d|\d,\d+\s*;", Message("Write decimals with a point, as in 0.5.")),
    (r"[=\[,]\s*-?\.\d", Message("Write a zero before the decimal point, as in 0.5.")),
    (r"=\s*(True|False|TRUE|FALSE)\b", Message("Write true and false in lower case.")),
    (r"^\s*\w+\s*:", Message("Write key = value, with an equals sign.")),
    (
        r"=\s*'[^']*\w'\w",
        Message("Text that holds an apostrophe goes between triple quotes: '''l'an'''."),
    ),
    (r"=\s*(?!true|false)[^\s\d\"'\[{+-]|=\s*-?\d+[/a-zA-Z]", Message("Put text between quotes.")),
)


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML, keeping decimals exact."""
    text = _checked(text)
    try:
        return tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text)) from None
    except InputError:
        raise
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(Message("A value is too long or too deeply nested.")) from None


def _decimal(typed: str) -> Decimal:
    number = Decimal(typed)
    if not number.is_finite() or abs(number.adjusted()) > MAX_EXPONENT:
        raise InputError(Message("The number {number} is out of range.", number=typed))
    return number


def _checked(text: str) -> str:
    """Refuse what TOML would misread without a word, and mend the spaces between values."""
    pieces, line = _STRING_OR_COMMENT.split(text), 1
    for position, piece in enumerate(pieces):
        if position % 2 == 0:
            pieces[position] = plain_spaces(piece)
            _refuse_decimal_commas(pieces[position], line)
        elif piece.startswith('"'):
            _refuse_latex(piece, line)
        line += piece.count("\n")
    return "".join(pieces)


def _refuse_decimal_commas(code: str, line: int) -> None:
    for found in _COMMA_DECIMALS.finditer(code):
        if re.search(r"\d,\d", found[0]):
            problem = Message(
                "The list {typed} seems to hold decimal commas. Write decimals with a point, "
                "and a space after each comma.",
                typed=found[0],
            )
            raise InputError(on_line(line + code.count("\n", 0, found.start()), problem))


def _refuse_latex(string: str, line: int) -> None:
    for escape in _ESCAPE.finditer(string):
        if not _MEANT_AS_ESCAPE.match(escape[0]):
            problem = Message(
                "Between double quotes, the backslash of “{typed}” starts a special character. "
                "Put LaTeX between single quotes: '…'.",
                typed=escape[0],
            )
            raise InputError(on_line(line + string.count("\n", 0, escape.start()), problem))


def _explained(report: str, text: str) -> Message:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", report)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    typed = lines[number - 1].strip()
    hint = next((hint for slip, hint in _HINTS if re.search(slip, typed)), None)
    if re.match("Cannot (overwrite|declare|mutate|redefine)|Duplicate", report):
        hint = Message("A key is given twice. Each entry of a list opens with [[double brackets]].")
    elif "=" not in typed and not typed.startswith(("[", "]", "{", "}")):
        hint = hint or Message("Start a title or a remark with #.")
    cause = Message("“{typed}” is not valid TOML.", typed=typed[:120])
    fallback = Message("Check the quotes, commas and brackets here and on the line before.")
    return on_line(number, sentences(cause, hint or fallback))
