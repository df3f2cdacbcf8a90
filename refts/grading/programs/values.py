"""Results compared with one another, and written as Python would read them."""

import math
from collections.abc import Iterator

from refts.grading.programs.runner.inside.plain import Value

MAX_SHOWN = 12
# Below this fraction of the tolerance, a difference from zero is rounding error.
_FLOOR = 0.01


def numbers(value: Value) -> Iterator[float]:
    """Yield every number of a result."""
    if isinstance(value, list):
        for item in value:
            yield from numbers(item)
    else:
        yield value


def is_finite(value: Value) -> bool:
    return all(map(math.isfinite, numbers(value)))


def shape(value: Value) -> object:
    return [shape(item) for item in value] if isinstance(value, list) else None


def agree(got: Value, expected: Value, tolerance: float) -> bool:
    """Return whether two results have one shape and the same numbers."""
    return (
        shape(got) == shape(expected) and next(differences(got, expected, tolerance), None) is None
    )


def differences(
    got: Value, expected: Value, tolerance: float, scale: float = 0, index: str = ""
) -> Iterator[tuple[str, float, float]]:
    """Yield the index and both numbers wherever two results of one shape differ.

    The tolerance is relative to the largest expected number of the same list, since a small term
    is often a difference of large ones. In a pair, such as a statistic and its p-value, each
    number stands alone.
    """
    if isinstance(got, list) and isinstance(expected, list):
        own = [abs(item) for item in expected if not isinstance(item, list)]
        scale = max(own) if len(own) > 2 else 0
        for position, (first, second) in enumerate(zip(got, expected, strict=True)):
            yield from differences(first, second, tolerance, scale, f"{index}[{position}]")
    elif not (isinstance(got, list) or isinstance(expected, list)):
        allowed = tolerance * max(abs(expected), scale, _FLOOR)
        if not abs(got - expected) <= allowed:
            yield index, got, expected


def shown(value: object, digits: int = 6, most: int | None = MAX_SHOWN) -> str:
    """Write a result or an argument, with at most `most` items of each list."""
    if isinstance(value, list):
        items = [shown(item, digits, most) for item in value[:most]]
        return f"[{', '.join(items + ['…'] * (len(items) < len(value)))}]"
    if isinstance(value, float):
        # What is left of a cancellation is noise, and varies from one machine to another.
        return f"{round(value, 12) + 0:.{digits}g}"
    return repr(value)
