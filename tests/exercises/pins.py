"""Print the lines of pins.txt: python -m tests.exercises.pins.

A line that is there never changes. Append those of a new exercise.
"""

import hashlib
import json
from pathlib import Path

from refts.grading.sheet import bundled_names, read_sheet
from refts.grading.variants import pose

STUDENTS = ["", "student-07", "20261234", "Éloïse  D’Été", "ΣΟΦΊΑ", "李明", "a.b@example.org"]


def posed(problem):
    """Return all that sets the answers. The wording may improve."""
    source = problem.source
    model = source and [source.text, source.assume, source.sigma2, source.data]
    return [problem.drawn, model, [[t.label, t.ask, t.key, t.assume] for t in problem.tasks]]


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def lines():
    kinds = read_sheet(Path(__file__).with_name("kinds-of-draw.toml"))
    for exercise in kinds.contents.exercise:
        # Enough students to meet every entry of the tables of roots.
        drawn = [pose(kinds, exercise, str(number)).drawn for number in range(60)]
        first = "; ".join(f"{name} = {value}" for name, value in drawn[0])
        yield f"{kinds.name}:{exercise.id} {digest(drawn)} {first}"
    for sheet in map(read_sheet, bundled_names()):
        for exercise in sheet.contents.exercise:
            if not exercise.series:
                variants = [posed(pose(sheet, exercise, student)) for student in STUDENTS]
                yield f"{sheet.name}:{exercise.id} {digest(variants)}"


if __name__ == "__main__":
    print(*lines(), sep="\n")
