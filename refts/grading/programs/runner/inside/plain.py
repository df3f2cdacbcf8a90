"""Results and errors reduced to plain data, so that no object of the student's is ever compared."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Number
from types import FrameType
from typing import Any, TypeAlias

Value: TypeAlias = float | list["Value"]
# The file, the cell (0 in a script) and the lines behind each name under which code was compiled.
Sources: TypeAlias = Mapping[str, tuple[str, int, Sequence[str]]]

MAX_NUMBERS = 20_000
MAX_DEPTH = 4
MAX_CHARACTERS = 300

# What a Fourier transform or a product of conjugate roots leaves in a real result.
_IMAGINARY_NOISE = 1e-9


class UnfitError(Exception):
    """A result holds an object of this type, or with no name, too many numbers."""


def plain(result: object) -> Value:
    """Return a number, or nested lists of numbers, from lists, tuples, arrays or Series."""
    budget = iter(range(MAX_NUMBERS))

    def convert(item: Any, depth: int) -> Value:
        if next(budget, None) is None or depth > MAX_DEPTH or _size(item) > MAX_NUMBERS:
            raise UnfitError("")
        if hasattr(item, "tolist"):
            item = item.tolist()
        if isinstance(item, Sequence) and not isinstance(item, str | bytes | bytearray):
            return [convert(each, depth + 1) for each in item]
        if isinstance(item, Number) and not isinstance(item, bool):
            number = complex(item)  # type: ignore[call-overload]
            if not abs(number.imag) > _IMAGINARY_NOISE:
                return float(number.real)
        raise UnfitError("None" if item is None else type(item).__name__)

    return convert(result, 0)


def _size(item: object) -> int:
    size = len(item) if isinstance(item, Sequence) else getattr(item, "size", 0)
    return size if isinstance(size, int) else 0


def called(function: Callable[..., object], arguments: list[Any], arrays: bool) -> dict[str, Any]:
    """Call a function, with its lists as NumPy arrays if asked, and say what it returned."""
    if arrays:
        import numpy as np

        arguments = [np.array(each) if isinstance(each, list) else each for each in arguments]
    result = function(*arguments)
    try:
        return {"value": plain(result)}
    except UnfitError as error:
        return {"unfit": str(error)}


def described(error: BaseException) -> str:
    """Return the last line of a traceback."""
    detail = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{type(error).__name__}: {detail}".removesuffix(": ")[:MAX_CHARACTERS]


def place(filename: str, line: int, sources: Sources) -> dict[str, Any]:
    """Return where a line of the student's is, and its text."""
    file, cell, lines = sources[filename]
    text = lines[line - 1].strip() if 0 < line <= len(lines) else ""
    return {"file": file, "cell": cell, "line": line, "text": text[:MAX_CHARACTERS]}


def own_place(frames: Iterable[tuple[FrameType, int]], sources: Sources) -> dict[str, Any] | None:
    """Return the place of the last of these frames that is in the student's code."""
    own = [(f.f_code.co_filename, line) for f, line in frames if f.f_code.co_filename in sources]
    return place(own[-1][0], own[-1][1] or 0, sources) if own else None
