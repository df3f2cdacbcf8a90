"""What a student's program may use."""

from dataclasses import dataclass

from refts.files.text import MEGABYTE

# With the packages that these three need themselves.
PACKAGES = ("numpy", "scipy", "pandas", "dateutil", "pytz", "six", "tzdata")


@dataclass(frozen=True)
class Limits:
    """A right function takes about a millisecond, so no mark hangs on the speed of the machine.

    `computing` is the processor time of one call or top-level statement, and `waiting` its time by
    the clock. `patience` is the time by the clock for loading, and for all calls of one function.
    `shrinking` is the time by the clock for the search of a simpler failing input.
    `reply` bounds what one call sends back. Times are in seconds, and sizes in bytes.
    """

    computing: float = 3
    waiting: float = 20
    patience: float = 60
    memory: int = 1024 * MEGABYTE
    scratch: int = 32 * MEGABYTE
    reply: int = MEGABYTE
    shrinking: float = 10

    @property
    def for_a_function(self) -> float:
        """A time within which a function is loaded, examined and explained, whatever it does."""
        return 3 * (self.patience + self.waiting) + self.shrinking


LIMITS = Limits()
