"""The options that commands share."""

from collections.abc import Sequence
from typing import Annotated

import typer

from refts.messages import InputError, Message
from refts.views.language import LANGUAGES, default_language


def _language(typed: str) -> str:
    if typed and typed.lower() not in LANGUAGES:
        raise InputError(Message("--lang takes en or fr, not “{typed}”.", typed=typed))
    return typed.lower() or default_language()


# Give it the default "": the command then receives the language of the locale.
Language = Annotated[
    str,
    typer.Option(
        "--lang",
        callback=_language,
        metavar="en|fr",
        show_default=False,
        help="Language of the output. The locale's by default.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
SheetName = Annotated[
    str, typer.Argument(metavar="SHEET", help="A sheet's file, or the name of a bundled sheet.")
]


def language_in(arguments: Sequence[str]) -> str:
    """Return the language that a command line asks for, even one that cannot be parsed."""
    line = " ".join(arguments).replace("--lang=", "--lang ").lower()
    return next((name for name in LANGUAGES if f"--lang {name}" in line), default_language())


def split_language(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Part a --lang that comes before the command from the rest of the line."""
    first = arguments[0] if arguments else ""
    length = 2 if first == "--lang" else 1 if first.startswith("--lang=") else 0
    return arguments[:length], arguments[length:]
