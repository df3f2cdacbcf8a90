"""The `refts` command. Each subcommand is the function `command` of the module of its name."""

import importlib
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from refts import __version__
from refts.cli import usage
from refts.cli.options import language_in, split_language
from refts.messages import InputError, Message, sentences, suggestion
from refts.views.encoding import tolerate_any_console
from refts.views.writer import Writer

COMMANDS = (
    "demo",
    "explain",
    "sheets",
    "handout",
    "check",
    "grade",
    "verify",
    "crosscheck",
    "fit",
    "serve",
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"refts {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Derive, verify and mark the formulas of a time-series course."""


def application(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """Assemble the command line from the named subcommands."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_root)
    for name in names:
        app.command(name)(importlib.import_module(f"refts.cli.{name}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0 done, 1 a check failed, 2 unusable input."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    tolerate_any_console()
    try:
        return _run(arguments)
    except InputError as error:
        write = Writer(language_in(arguments))
        print(write(Message("Error: {problem}", problem=error.message)), file=sys.stderr)
        return 2


def _run(arguments: list[str]) -> int:
    language, rest = split_language(arguments)
    name = rest[0] if rest and not rest[0].startswith("-") else ""
    if name and name not in COMMANDS:
        unknown = Message("There is no command “{name}”.", name=name)
        raise InputError(sentences(unknown, suggestion(name, COMMANDS)))
    # Loading only the command that was asked for keeps the start quick.
    root: usage.Command = typer.main.get_command(application([name] if name else COMMANDS))
    command, path = (root.commands[name], f"refts {name}") if name else (root, "refts")
    if not rest or "--help" in rest or rest[-1] == "-h":
        usage.print_help(command, path, language_in(arguments))
        return 0 if rest else 2
    line = [name, *language, *rest[1:]] if name else rest
    try:
        return int(root.main(line, "refts", standalone_mode=False) or 0)
    except typer.TyperException as error:
        raise InputError(usage.problem(error, command, path)) from None
