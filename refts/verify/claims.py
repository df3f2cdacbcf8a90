"""A claim as its author writes it, and the TOML files that hold claims."""

import re
from collections import Counter
from pathlib import Path
from typing import Literal

from pydantic import field_validator, model_validator

from refts.files.documents import Document, read_toml
from refts.messages import InputError, Message

BUNDLED = Path(__file__).parent / "courses"
COURSES = ("box-jenkins", "discounted-least-squares", "arma-theory", "exponential-smoothing")
MAX_VALUES_OVER = 200

_RANGE = re.compile(r"\s*(-?\d{1,9})\s*(?:\.{2,3}|…|:)\s*(-?\d{1,9})\s*")


class Context(Document):
    """What a formula is about. A file may give these once, for all of its claims."""

    model: str | None = None
    sigma2: str | None = None
    data: tuple[str, ...] = ()
    let: dict[str, str] = {}  # noqa: RUF012
    assume: tuple[str, ...] = ()
    over: dict[str, tuple[int, ...]] = {}  # noqa: RUF012

    @field_validator("over", mode="before")
    @classmethod
    def _listed(cls, over: object) -> object:
        """Read the range "1..4" as [1, 2, 3, 4]."""
        return {k: _values(v) for k, v in over.items()} if isinstance(over, dict) else over


def _values(given: object) -> list[object]:
    values: list[object] = []
    for item in given if isinstance(given, list | tuple) else [given]:
        ends = _RANGE.fullmatch(item) if isinstance(item, str) else None
        values += range(int(ends[1]), int(ends[2]) + 1)[: MAX_VALUES_OVER + 1] if ends else [item]
    if not 0 < len(values) <= MAX_VALUES_OVER:
        raise InputError(
            Message("Give from 1 to {limit} whole numbers, as in 1..4.", limit=MAX_VALUES_OVER)
        )
    return values


class Claim(Context):
    """A formula to judge. With `expect = "refuted"` it records a known misprint."""

    formula: str
    id: str = ""
    title: str = ""
    expect: Literal["proved", "checked", "refuted"] | None = None

    def within(self, shared: Context) -> "Claim":
        """Add what the file gives to all claims. A claim's own model brings its own data."""
        inherits = self.model in (None, shared.model)
        return self.model_copy(
            update={
                "model": shared.model if inherits else self.model,
                "sigma2": self.sigma2 or (shared.sigma2 if inherits else None),
                "data": self.data or (shared.data if inherits else ()),
                "let": shared.let | self.let,
                "assume": (*shared.assume, *self.assume),
                "over": shared.over | self.over,
            }
        )


class _ClaimFile(Context):
    title: str = ""
    claim: tuple[Claim, ...] = ()

    @model_validator(mode="after")
    def _check_claims(self) -> "_ClaimFile":
        if not self.claim:
            raise InputError(Message("There is no claim. Start each one with a line [[claim]]."))
        for name, uses in Counter(claim.id for claim in self.claim).items():
            if name and uses > 1:
                raise InputError(Message("Two claims have the id “{id}”. Rename one.", id=name))
        return self


def read_claims(path: Path) -> tuple[str, tuple[Claim, ...]]:
    """Return the title of a TOML file and its claims. One with no id gets its position."""
    file = read_toml(path, _ClaimFile)
    return file.title, tuple(
        claim.within(file).model_copy(update={"id": claim.id or f"#{position}"})
        for position, claim in enumerate(file.claim, 1)
    )
