"""From an input that fails to a simplest one that still does. It never bears on a mark."""

from collections.abc import Callable, Iterator

from refts.grading.programs.draws import Choices

MAX_ATTEMPTS = 1500


def shrunk(choices: Choices, failing: Callable[[Choices], Choices | None]) -> Choices:
    """Simplify one list of choices after another, until none can be.

    `failing` replays choices. If their input fails, it returns them as they were used, which may
    be padded or brought within range. The search is the same on every run.
    """
    tried = {choices}
    previous = None
    while choices != previous:
        previous, index = choices, 0
        while index < len(choices) and len(tried) < MAX_ATTEMPTS:
            for simpler in _simpler(choices[index]):
                candidate = (*choices[:index], simpler, *choices[index + 1 :])
                if candidate in tried:
                    continue
                tried.add(candidate)
                used = failing(candidate)
                if used is not None and complexity(used) < complexity(choices):
                    choices = used
                    break
            else:
                index += 1
    return choices


def complexity(choices: Choices) -> tuple[int, list[tuple[int, float, bool]]]:
    """Order choices by how many numbers they hold, then by how plain each is."""
    values = [value for group in choices for value in group]
    return len(values), [_plainness(value) for value in values]


def _plainness(value: float) -> tuple[int, float, bool]:
    """Whole numbers come first, then halves. Among these, small ones, and positive ones."""
    return (value % 1 != 0) + (value % 0.5 != 0), abs(value), value < 0


def _simpler(values: tuple[float, ...]) -> Iterator[tuple[float, ...]]:
    """Yield shorter lists, then the list with one number made plainer."""
    width = len(values)
    while width:
        for start in range(0, len(values), width):
            yield values[:start] + values[start + width :]
        width //= 2
    for index, value in enumerate(values):
        for other in (0, 1, -1, 2, 0.5, -0.5, int(value / 2), int(value), abs(value), value - 1):
            if _plainness(other) < _plainness(value):
                yield (*values[:index], other, *values[index + 1 :])
