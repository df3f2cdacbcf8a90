"""Help and usage errors in the user's language. Typer's own are in English alone.

The `help` of each parameter and the docstring of each command are keys of the catalogue.
"""

import re
from typing import Any

import typer

from refts.messages import Message, sentences, suggestion
from refts.views.language import catalogue
from refts.views.terminal import console
from refts.views.writer import Writer

# Typer does not export the classes of its commands and parameters.
Command = Any
Parameter = Any

_WIDTH = 100
# The words that stand for a value in a command line.
_VALUES = {
    word.key: word
    for word in (
        *(Message("ANSWERS"), Message("DATA"), Message("DIR"), Message("FILE")),
        *(Message("METHOD"), Message("MODEL"), Message("POWER"), Message("QUANTITY")),
        *(Message("SECONDS"), Message("SHEET"), Message("SUBMISSIONS"), Message("VALUE")),
        *(Message("OUTPUT"), Message("ROSTER"), Message("WORKSHEET")),
    )
}


def print_help(command: Command, path: str, language: str) -> None:
    """Print how to call a command, what it does, and its subcommands, arguments and options."""
    from rich.padding import Padding
    from rich.table import Table

    write, out = Writer(language), console()
    out.width = min(out.width, _WIDTH)

    def translated(text: str) -> str:
        return catalogue(language).get(text, text)

    def spelt(parameter: Parameter) -> str:
        return re.sub("[A-Z]+", lambda word: write(_word(word[0])), _spelling(parameter))

    def row(parameter: Parameter) -> tuple[str, str]:
        text, default = translated(parameter.help), parameter.default
        if parameter.required and not _is_argument(parameter):
            text += " " + write.say("Required.")
        elif default and not callable(default):
            text += " " + write.say("By default, {value}.", value=default)
        short = [name for name in parameter.opts if len(name) == 2 and name.startswith("-")]
        return ", ".join([*short, spelt(parameter)]), text

    subcommands = getattr(command, "commands", {})
    arguments = [each for each in command.params if _is_argument(each)]
    options = [each for each in command.params if not _is_argument(each)]
    sections = {
        Message("Commands"): [(name, translated(each.help)) for name, each in subcommands.items()],
        Message("Arguments"): list(map(row, arguments)),
        Message("Options"): [*map(row, options), ("--help", write.say("Show this help."))],
    }
    required = [spelt(each) for each in options if each.required]
    words = [write.say("COMMAND")] if subcommands else [*map(spelt, arguments), *required]
    out.print(write.say("Usage: {line}", line=" ".join([path, *words, "[OPTIONS]"])), style="bold")
    out.print(f"\n{translated(command.help)}")
    for title, rows in sections.items():
        if rows:
            table = Table.grid(padding=(0, 2))
            table.add_column(style="cyan", no_wrap=True)
            for cells in rows:
                table.add_row(*cells)
            out.print(f"\n{write(title)}", style="bold")
            out.print(Padding(table, (0, 0, 0, 2), expand=False))


def problem(error: typer.TyperException, command: Command, path: str) -> Message:
    """Say what is wrong with a command line, and where its help is."""
    return sentences(_cause(error, command), Message("See {path} --help.", path=path))


def _cause(error: Any, command: Command) -> Message:
    match type(error).__name__:
        case "MissingParameter":
            return Message("{name} is missing.", name=_word(_spelling(error.param)))
        case "BadParameter":
            return _bad_value(error.param, error.__cause__)
        case "NoSuchOption":
            known = [max(each.opts, key=len) for each in command.params if not _is_argument(each)]
            unknown = Message("There is no option {name}.", name=error.option_name)
            return sentences(unknown, suggestion(error.option_name, [*known, "--help"]))
        case "BadOptionUsage":
            name = error.option_name
            if any(name in each.opts and each.is_flag for each in command.params):
                return Message("{name} takes no value.", name=name)
            return Message("{name} needs a value.", name=name)
    return Message("There are too many arguments. Put quotes around any that holds a space.")


def _bad_value(parameter: Parameter, cause: Any) -> Message:
    """`cause` is Pydantic's error, if Typer has one."""
    name = _spelling(parameter) if _is_argument(parameter) else parameter.opts[0]
    found: dict[str, Any] = cause.errors()[0] if hasattr(cause, "errors") else {"type": ""}
    if found["type"].startswith("int_"):
        needed = Message("Expected a whole number.")
    elif found["type"].startswith("float_"):
        needed = Message("Expected a number, with a decimal point.")
    elif found["type"] == "greater_than_equal":
        needed = Message("The value must be at least {bound}.", bound=found["ctx"]["ge"])
    elif found["type"] == "less_than_equal":
        needed = Message("The value must be at most {bound}.", bound=found["ctx"]["le"])
    else:
        return Message("{name} cannot take this value.", name=name)
    return Message("{place}: {problem}", place=f"{name} {found['input']}", problem=needed)


def _is_argument(parameter: Parameter) -> bool:
    return bool(parameter.param_type_name == "argument")


def _spelling(parameter: Parameter) -> str:
    """Return `SHEET`, `[SHEET]`, `--json` or `--output DIR`."""
    value: str = parameter.metavar or parameter.name.upper()
    if _is_argument(parameter):
        return value if parameter.required or value.startswith("[") else f"[{value}]"
    name: str = max(parameter.opts, key=len)
    if not parameter.metavar and value not in _VALUES:
        value = "VALUE"
    return name if parameter.is_flag else f"{name} {value}"


def _word(spelling: str) -> Message | str:
    return _VALUES.get(spelling, spelling)
