"""One student's copy of a sheet, and the wording that all of its formats share."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from refts.files.roster import Student
from refts.files.stamps import Stamp
from refts.grading.sheet import Sheet, prose
from refts.grading.stamps import stamp_of
from refts.grading.tasks import Problem, Task
from refts.messages import Message, Prose, sentences
from refts.views import programs

ANYONE = Student("", "")


@dataclass(frozen=True)
class Copy:
    """The problems of one student, or of `ANYONE`."""

    sheet: Sheet
    student: Student
    problems: tuple[Problem, ...]

    @property
    def tasks(self) -> list[Task]:
        return [task for problem in self.problems for task in problem.tasks]

    @property
    def text(self) -> Prose | None:
        return prose(self.sheet.contents.text)

    @property
    def identity(self) -> list[Message]:
        """Whose copy it is: the name, and the stamp by which `grade` knows the variant."""
        student, lines = self.student, []
        if student.name != student.id:
            lines.append(Message("{text}", text=student.name))
        if student.id or self.sheet.varied:
            lines.append(stamp_line(stamp_of(student.id, self.problems)))
        return lines

    @property
    def total(self) -> Message:
        return worth(sum((task.points for task in self.tasks), Fraction(0)))

    def instructions(self, *, for_programs: bool = True) -> Message:
        """Say how to answer."""
        typed = [task for task in self.tasks if not task.function]
        parts = []
        if typed:
            parts.append(
                Message(
                    "Type each answer after its label, as in “{label}: …”.", label=typed[0].label
                )
            )
        if any(task.has_key and not task.lab for task in typed):
            exact = Message(
                "Give exact values, or decimals with {digits} significant digits.",
                digits=self._usual_digits,
            )
            parts.append(exact)
        if self.sheet.varied:
            parts.append(Message("Keep the line that names your variant with your answers."))
        return sentences(
            *parts, programs.RULES if for_programs and self.sheet.contents.function else None
        )

    def terms(self, task: Task) -> Message:
        """Return what a question is worth, and its digits if they are not the usual ones."""
        if task.lab or not task.has_key or task.digits == self._usual_digits:
            return worth(task.points)
        return with_digits(task)

    @property
    def _usual_digits(self) -> int:
        """A lab's questions state their own."""
        counts = Counter(task.digits for task in self.tasks if task.has_key and not task.lab)
        return counts.most_common(1)[0][0]


def series_of(problems: Iterable[Problem]) -> frozenset[Path]:
    """Return the data files that the labs among some problems work on."""
    return frozenset(problem.lab.path for problem in problems if problem.lab)


def stamp_line(stamp: Stamp) -> Message:
    """Return the line that `refts.files.stamps` reads back."""
    return Message("Variant: {stamp}", stamp=str(stamp))


def worth(points: Fraction) -> Message:
    if points == 1:
        return Message("1 point")
    # French has the singular below 2, and so needs a key of its own.
    if points < 2:
        return Message("{few} points", few=points)
    return Message("{points} points", points=points)


def with_digits(task: Task) -> Message:
    return Message(
        "{worth}, {digits} significant digits", worth=worth(task.points), digits=task.digits
    )
