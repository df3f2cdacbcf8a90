"""Practice alone: exercises by topic, fresh variants, and hints that keep the answer back."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from refts.grading.keys import key_of
from refts.grading.programs.posing import function_problems
from refts.grading.sheet import Exercise, FunctionTable, Sheet, bundled_names, prose, read_sheet
from refts.grading.tasks import Problem, Task
from refts.grading.variants import pose
from refts.messages import InputError, Prose
from refts.notation import tree
from refts.symbolic.derivation import Step, Value
from refts.symbolic.display import to_tree

_TRIES_FOR_OTHER_NUMBERS = 12


@dataclass(frozen=True)
class Entry:
    """An exercise or a function to write, with the sheet that it belongs to."""

    sheet: Sheet
    exercise: Exercise | FunctionTable

    @property
    def id(self) -> str:
        return self.exercise.name if isinstance(self.exercise, FunctionTable) else self.exercise.id

    @property
    def name(self) -> str:
        return f"{self.sheet.name}:{self.id}"

    @property
    def title(self) -> Prose:
        return prose(self.exercise.title) or Prose(self.id, self.id)

    @property
    def is_program(self) -> bool:
        return isinstance(self.exercise, FunctionTable)

    @property
    def is_lab(self) -> bool:
        return isinstance(self.exercise, Exercise) and bool(self.exercise.series)

    @property
    def marked(self) -> int:
        """The number of its questions that refts can mark."""
        if isinstance(self.exercise, FunctionTable):
            return 1
        labels = {f"{self.id}.{question.id}" for question in self.exercise.questions}
        return len(labels.difference(self.sheet.manual))

    @property
    def topic(self) -> Prose:
        """The exercise's own topic, or else the title of its sheet."""
        return prose(self.exercise.topic) or self.sheet.title

    def pose(self, student: str) -> Problem:
        if isinstance(self.exercise, FunctionTable):
            return next(each for each in function_problems(self.sheet) if each.id == self.id)
        return pose(self.sheet, self.exercise, student)

    def fresh(self, unlike: str | None = None) -> str:
        """Return the id of a new variant, with other numbers than `unlike` has, if there is one."""
        seen = None if unlike is None else self.pose(unlike).drawn
        for _ in range(_TRIES_FOR_OTHER_NUMBERS):
            student = secrets.token_hex(3)
            if not seen or self.pose(student).drawn != seen:
                break
        return student


def entries(sheet: Sheet | None = None) -> list[Entry]:
    """Return the exercises of a sheet, or those of all the bundled sheets."""
    sheets = [sheet] if sheet else map(read_sheet, bundled_names())
    found = []
    for each in sheets:
        found += [Entry(each, exercise) for exercise in each.contents.exercise]
        found += [Entry(each, function) for function in each.contents.function]
    return found


def by_topic(listed: Iterable[Entry]) -> list[list[Entry]]:
    """Group exercises, in the order in which their topics first appear."""
    topics: dict[str, list[Entry]] = {}
    for entry in listed:
        topics.setdefault(entry.topic.en.casefold(), []).append(entry)
    return list(topics.values())


def another(entry: Entry, student: str, topic: Sequence[Entry]) -> tuple[Entry, str]:
    """Return a new variant of an exercise or, if it has only one, the next of its topic."""
    if entry.pose(student).drawn:
        return entry, entry.fresh(unlike=student)
    following = topic[([each.name for each in topic].index(entry.name) + 1) % len(topic)]
    return following, following.fresh()


def hint_count(task: Task) -> int:
    """Return the number of hints of a question, which is the number of steps of its derivation."""
    return len(_steps(task))


def hints(task: Task, count: int) -> list[Step]:
    """Return the first steps: the last in words alone, and the others with their formulas.

    A formula that states the answer is left out.
    """
    steps = _steps(task)[:count]
    if not steps:
        return []
    answers = key_of(task).forms
    worked = [
        replace(step, formulas=tuple(f for f in step.formulas if not _states(f, answers)))
        for step in steps[:-1]
    ]
    return [*worked, Step(steps[-1].says)]


def _steps(task: Task) -> Sequence[Step]:
    try:
        derivation = key_of(task).derivation if task.has_key else None
    except InputError:
        return ()
    return derivation.steps if derivation else ()


def _states(formula: Value, answers: Sequence[tree.Node]) -> bool:
    node = to_tree(formula)
    sides = node.operands[1:] if isinstance(node, tree.Relation) else ()
    return any(part in answers for part in (node, *sides))
