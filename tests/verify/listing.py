"""Lists of formulas with their statuses: see traps.txt for the layout."""

from pathlib import Path

from refts.verify.claims import Claim
from refts.verify.notes.directives import settings_in


def listed(name):
    settings = {}
    lines = (Path(__file__).parent / name).read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, 1):
        first, _, rest = line.partition(" ")
        if first == "@":
            settings = settings_in(rest)
        elif first not in ("", "#"):
            yield first, Claim(formula=rest.strip(), id=f"{name}:{number}", **settings)
