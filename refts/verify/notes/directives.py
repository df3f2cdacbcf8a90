"""The settings in a `refts` comment. They are those of a claim, and quotes are optional."""

import re
from collections.abc import Iterator
from typing import Any

from refts.files.toml_syntax import parse_toml
from refts.messages import InputError, Message

_KEYS = "model|let|assume|over|expect|id|title|sigma2|data"
_KEY = rf"(?:{_KEYS})(?:\s*[=:]|\s)"
_SETTING = re.compile(rf"(?P<key>{_KEYS})(?:\s*[=:]|\s)\s*(?P<value>.*)", re.IGNORECASE | re.DOTALL)
_BEFORE_KEY = re.compile(rf"[;,\n]\s*(?={_KEY})", re.IGNORECASE)
_IS_TOML = re.compile(r"""["']|\[\s*["'\d.\]-]|\{""")


def settings_in(text: str) -> dict[str, Any]:
    """Read `model = AR(1); assume |phi| < 1; let r(h) = acf(h)`. A lone phrase is the model."""
    settings: dict[str, Any] = {}
    for part in filter(None, (part.strip().rstrip(";,") for part in _BEFORE_KEY.split(text))):
        found = _SETTING.fullmatch(part)
        key, typed = (found["key"].lower(), found["value"]) if found else ("model", part)
        value = _value(key, " ".join(typed.split()))
        if key in ("let", "over") and isinstance(value, dict):
            value = settings.get(key, {}) | value
        elif key == "assume":
            value = [*settings.get(key, []), *(value if isinstance(value, list) else [value])]
        elif key in settings:
            raise InputError(Message("“{key}” is given twice. Keep one.", key=key))
        settings[key] = value
    return settings


def _value(key: str, typed: str) -> Any:
    if _IS_TOML.match(typed):
        return parse_toml(f"{key} = {typed}")[key]
    if key in ("let", "over"):
        pairs = [item.partition("=") for item in _items(typed, only_before_definitions=True)]
        if not all(name.strip() and value.strip() for name, _, value in pairs):
            raise InputError(Message("Write each letter with its meaning, as in “let beta = w”."))
        if key == "over":
            return {name.strip(): list(_items(values)) for name, _, values in pairs}
        return {name.strip(): value.strip() for name, _, value in pairs}
    return list(_items(typed)) if key in ("assume", "data") else typed


def _items(text: str, *, only_before_definitions: bool = False) -> Iterator[str]:
    """Split at the semicolons, and at the commas outside brackets that a space follows."""
    pieces, depth, start = [], 0, 0
    for position, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        parts = character == ";" or (character == "," and not text[position + 1 :][:1].isdigit())
        if parts and depth == 0 and text[position - 1] != "\\":
            pieces.append(text[start:position])
            start = position + 1
    pieces.append(text[start:])
    joined: list[str] = []
    for piece in filter(str.strip, pieces):
        if joined and only_before_definitions and "=" not in piece:
            joined[-1] += f",{piece}"
        else:
            joined.append(piece)
    return (piece.strip() for piece in joined)
