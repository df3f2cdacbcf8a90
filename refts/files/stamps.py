"""The line `Variant: student-07 [3f9a1c]`, by which work says whose numbers it was done with."""

import re
from dataclasses import dataclass

CODE_LENGTH = 6

_OPENING = r"\bvariante?[*_]* ?[:：\t][*_ \t]*"
_CODED = re.compile(
    rf"{_OPENING}(?P<id>.{{0,200}}?)[ \t]*\\?\[ ?(?P<code>[0-9a-f]{{{CODE_LENGTH}}}) ?\\?\]",
    re.IGNORECASE,
)
_BARE = re.compile(rf"[\s#*_]*{_OPENING}(?P<id>.{{1,200}}?)[\s*_]*", re.IGNORECASE)


@dataclass(frozen=True)
class Stamp:
    """The `id` that drew a variant, empty for a handout made for no one in particular.

    The `code` is a digest of what was drawn. A student who copies the line may leave it out.
    In a quiz, Moodle picks a variant for each exercise, and the stamp covers its `labels` alone.
    """

    id: str
    code: str = ""
    labels: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{' '.join(self.id.split())} [{self.code}]".lstrip()


def stamp_in(line: str) -> tuple[Stamp, str] | None:
    """Return a stamp with its code, wherever it is in a line, and what else the line holds."""
    found = _CODED.search(line)
    if not found:
        return None
    rest = line[: found.start()].rstrip("#*_ \t") + line[found.end() :].lstrip("*_.")
    return Stamp(found["id"].strip(), found["code"].lower()), rest


def bare_stamp(line: str) -> Stamp | None:
    """Return the stamp that is all of a line, and lacks its code."""
    found = _BARE.fullmatch(line)
    return Stamp(found["id"]) if found else None


def stamps_of(cell: str) -> tuple[Stamp, ...]:
    """Read the cell of a column headed “variant”."""
    found = stamp_in(cell) or stamp_in(f"variant: {cell}")
    return (found[0] if found else Stamp(str(cell)),) if cell else ()
