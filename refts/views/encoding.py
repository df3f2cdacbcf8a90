"""Formulas kept readable on a console that is not UTF-8: γ₀² is spelt gamma_0^2."""

import codecs
import io
import re
import sys
import unicodedata
from itertools import groupby

_SIGNS = {
    **dict(zip("−–—·×“”‘’«»✓✗◐▸│─", '---**""\'\'""+x~>|-', strict=True)),
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~=",
    "±": "+/-",
    "∓": "-/+",
    "→": "->",
    "∈": "in",
    "∉": "not in",
    "∞": "infinity",
    "√": "sqrt ",
    "∑": "sum",
    "∏": "prod",
    "œ": "oe",
    "⌊": "floor(",
    "⌋": ")",
    "⌈": "ceil(",
    "⌉": ")",
    "\u0302": "_hat",
    "\u0303": "_tilde",
    "\u0304": "_bar",
    "\u0305": "_bar",
}
_SCRIPTS = {"<super>": "^", "<sub>": "_"}
_GREEK = re.compile(r"GREEK (?:(SMALL|CAPITAL) LETTER |LUNATE )?(\w+)")


def tolerate_any_console() -> None:
    """Make standard output and error spell out what their encoding lacks."""
    codecs.register_error("refts-spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="refts-spell")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, end = error.object, error.end
    # Some encodings have ¹, ² and ³, but an exponent is spelt out whole.
    while end < len(text) and _script(text[end]) and _script(text[end - 1]):
        end += 1
    spelt = ""
    for script, run in groupby(text[error.start : end], _script):
        letters = "".join(map(_letter, run)).strip()
        spelt += script + (f"({letters})" if script and not letters.isalnum() else letters)
    is_word = bool(_GREEK.match(unicodedata.name(text[end - 1], ""))) or _script(text[end - 1])
    after = text[end : end + 1]
    return spelt + " " * bool(is_word and after.isalnum() and not _script(after)) or " ", end


def _script(character: str) -> str:
    return _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0], "")


def _letter(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    base = unicodedata.normalize("NFKD", character)
    if greek := _GREEK.match(unicodedata.name(base[0], "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return f" {name.title() if greek[1] == 'CAPITAL' else name}"
    return _SIGNS.get(base[0]) or base.encode("ascii", "ignore").decode() or "?"
