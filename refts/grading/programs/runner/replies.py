"""What comes back from the runner. The student's code can forge it, so all of it is checked."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict

from refts.grading.programs.runner.inside.plain import MAX_CHARACTERS, UnfitError, plain

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def _printable(text: str) -> str:
    """Drop what a terminal would obey, and the addresses that change from run to run."""
    return "".join(c for c in _ADDRESS.sub("", text) if c.isprintable() or c in "\n\t")


def _one_line(text: str) -> str:
    return _printable(" ".join(text.split()))[:MAX_CHARACTERS]


def _numbers(value: object) -> object:
    try:
        return plain(value)
    except (UnfitError, OverflowError):
        raise ValueError from None


Line = Annotated[str, AfterValidator(_one_line)]


class Place(BaseModel):
    """A line of the student's code. `cell` counts a notebook's code cells, and is 0 in a script."""

    model_config = ConfigDict(frozen=True)

    file: Line
    cell: int
    line: int
    text: Line


class Reply(BaseModel):
    """A `value`, the type of an `unfit` result, an `error`, or why the process was `stopped`.

    It is stopped after too much processor "time", too long a "wait", or its own "exit". The other
    fields describe the statements of a program that is being loaded.
    """

    model_config = ConfigDict(frozen=True)

    value: Annotated[Any, AfterValidator(_numbers)] = None
    unfit: Line | None = None
    error: Line = ""
    stopped: Literal["time", "wait", "exit"] | None = None
    place: Place | None = None
    definitions: tuple[bool, ...] = ()
    file: int = 0
    source: Annotated[str, AfterValidator(_printable)] = ""
    defined: tuple[str, ...] = ()
    broken: tuple[str, ...] = ()
