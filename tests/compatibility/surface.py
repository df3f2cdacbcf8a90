"""What a program can rely on, as lines of text. A compatible change only ever adds lines.

python -m tests.compatibility.surface    # add the new names, arguments and flags to promised/
"""

import inspect
from pathlib import Path

import typer

import refts
from refts import numeric
from refts.cli import application

PROMISED = Path(__file__).parent / "promised"


def promised(name):
    return set((PROMISED / f"{name}.txt").read_text(encoding="utf-8").splitlines())


def python_names():
    for module in (refts, numeric):
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if callable(member) and not inspect.isclass(member):
                yield from (f"{path} {line}" for line in _arguments(member))


def _arguments(function):
    parameters = list(inspect.signature(function).parameters.values())
    for position, each in enumerate(parameters):
        place = "keyword" if each.kind is each.KEYWORD_ONLY else f"argument {position}"
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"{place}: {each.name}{default}"


def commands():
    for name, command in typer.main.get_command(application()).commands.items():
        yield name
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for position, each in enumerate(arguments):
            yield f"{name} argument {position}{_traits(each)}"
        for each in command.params:
            if each not in arguments:
                yield from (f"{name} {flag}{_traits(each)}" for flag in each.opts)


def _traits(parameter):
    traits = {
        "switch": getattr(parameter, "is_flag", False),
        "repeated": parameter.multiple or parameter.nargs == -1,
        "required": parameter.required,
    }
    return "".join(f", {trait}" for trait, holds in traits.items() if holds)


def key_paths(value, path=""):
    """Yield `.claims[].status` and its kin, for every key of a JSON value."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield f"{path}.{key}"
            yield from key_paths(member, f"{path}.{key}")
    elif isinstance(value, list):
        for member in value:
            yield from key_paths(member, f"{path}[]")


OFFERED = {"python": python_names, "commands": commands}

if __name__ == "__main__":
    for name, offered in OFFERED.items():
        lines = sorted(promised(name) | set(offered()))
        (PROMISED / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
