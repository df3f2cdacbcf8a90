"""What refts has to say, kept as a key and its values until a view chooses the language.

As in gettext, the key is the English wording. `{name}` stands for a value, and `$...$` holds a
fixed formula in the reader's notation. A value is text, a number, a formula (a tree or a SymPy
expression), another message, or a tuple of these, which is shown as a list.
"""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

KEY_PARTS = re.compile(r"\$(?P<formula>[^$]+)\$|\{(?P<name>[a-z_][a-z_0-9]*)\}")


@dataclass(frozen=True, init=False)
class Message:
    """A sentence not yet put in words. The key must be a literal, so that tests can find it."""

    key: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, key: str, /, **values: object) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        values = dict(self.values)
        return KEY_PARTS.sub(
            lambda part: part["formula"] or _in_english(values[part["name"]]), self.key
        )


@dataclass(frozen=True)
class Prose:
    """An author's own text, in each language. `$...$` holds a formula."""

    en: str
    fr: str

    def __str__(self) -> str:
        return self.en


def _in_english(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_in_english, value))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def sentences(*parts: Message | None) -> Message:
    """Join messages into one, leaving out those that are None."""
    first, *rest = (part for part in parts if part is not None)
    return Message("{first} {rest}", first=first, rest=sentences(*rest)) if rest else first


def suggestion(typed: str, known: Iterable[str]) -> Message:
    """Propose the known word nearest to a misspelt one, or else list the known words."""
    words = {word.casefold(): word for word in known}
    nearest = difflib.get_close_matches(typed.casefold(), words, n=1)
    if nearest:
        return Message("Did you mean “{word}”?", word=words[nearest[0]])
    return Message("Choose from: {words}.", words=tuple(words.values()))


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause and the remedy."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return str(self.message)

    def at(self, place: Message | str) -> "InputError":
        """Put the place (a file, a line, a question) in front of the message."""
        self.message = Message("{place}: {problem}", place=place, problem=self.message)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # Errors cross from worker processes whatever arguments a subclass takes.
        return type(self).__new__, (type(self),), self.__dict__
