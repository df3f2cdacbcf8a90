"""The `refts` command. Each subcommand is the function `command` of the module of its name."""

import importlib
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from refts import __version__
from refts.cli.options import language_in
from refts.messages import InputError, Message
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
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_root)
    for name in names:
        app.command(name)(importlib.import_module(f"refts.cli.{name}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0 done, 1 a check failed, 2 unusable input."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    tolerate_any_console()
    # Loading only the command that was asked for keeps the start quick.
    names = [name for name in arguments[:1] if name in COMMANDS] or COMMANDS
    try:
        application(names)(arguments, prog_name="refts")
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        write = Writer(language_in(arguments))
        print(write(Message("Error: {problem}", problem=error.message)), file=sys.stderr)
        return 2
    return 0
