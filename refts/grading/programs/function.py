"""A programming question, as a sheet poses it."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from refts.messages import Message, Prose


@dataclass(frozen=True)
class Law:
    """A property that earns a `share` of the points even where the values are wrong."""

    name: str
    text: Prose
    share: Fraction


@dataclass(frozen=True)
class Function:
    """The author's `file` defines `reference`, `inputs`, and each law and mistake."""

    name: str
    arguments: tuple[str, ...]
    file: Path
    laws: tuple[Law, ...]
    mistakes: tuple[tuple[str, Prose], ...]
    tolerance: float
    seed: str

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.arguments)})"

    @property
    def agreement_share(self) -> Fraction:
        """The share of the points that agreement with the reference earns: all that laws leave."""
        return Fraction(1) - sum(law.share for law in self.laws)

    def describe(self, mistake: str) -> Message:
        """Return what is said to a student who made this known mistake."""
        texts = {mistake_id(name): text for name, text in self.mistakes}
        return Message("It looks as if {mistake}.", mistake=texts[mistake_id(mistake)])


def mistake_id(name: str) -> str:
    """Return the id of the mistake that a Python function of this name makes."""
    return name.casefold().replace("_", "-")
