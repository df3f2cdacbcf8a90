"""Equivalent answers put together, so that one decision covers all who gave them."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from refts.grading.comparison.collections import members
from refts.grading.comparison.reading import judge_text, read_key
from refts.grading.keys import key_of
from refts.grading.marking import Mark
from refts.grading.tasks import Task
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.equality.evaluation import value_at
from refts.symbolic.equality.shapes import is_series_equation
from refts.symbolic.names import INTEGER_LETTERS


@dataclass(frozen=True)
class Group:
    """The students who gave one answer to one variant of a question. `mark` is the first's."""

    task: Task
    mark: Mark
    students: list[str] = field(default_factory=list)


def same_answer(task: Task, first: str, second: str) -> bool:
    """Return whether two texts say the same thing, however they are written."""
    if first.split() == second.split():
        return True
    return task.has_key and _says(task, first, second) and _says(task, second, first)


@lru_cache(maxsize=4096)
def _says(task: Task, text: str, other: str) -> bool:
    try:
        standard = key_of(task).standard.exact()
        return judge_text(text, (read_key(other, standard.vocabulary),), standard).status == "right"
    except InputError:
        return False


def grouped(answers: Iterable[tuple[str, Task, Mark]]) -> list[Group]:
    """Group (student, task, mark) by equivalent answers. The largest groups come first."""
    buckets: defaultdict[object, list[Group]] = defaultdict(list)
    for student, task, mark in answers:
        bucket = buckets[task, mark.status, mark.points, _fingerprint(mark)]
        group = next((g for g in bucket if same_answer(task, g.mark.typed, mark.typed)), None)
        if group is None:
            bucket.append(group := Group(task, mark))
        group.students.append(student)
    groups = [group for bucket in buckets.values() for group in bucket]
    return sorted(groups, key=lambda group: -len(group.students))


def _fingerprint(mark: Mark) -> object:
    """Return what equivalent answers share, so that few pairs need to be compared in full."""
    if mark.read_as is None:
        return tuple(mark.typed.split())
    with suppress(ArithmeticError):
        return frozenset(f"{_sample(member):.8g}" for member in members(mark.read_as))
    return mark.read_as


def _sample(node: tree.Node) -> complex:
    if is_series_equation(node):
        left, right = tree.children(node)
        first, second = (_value(left, time) - _value(right, time) for time in (50, 51))
        return first / second + 0j
    return _value(node.operands[-1] if isinstance(node, tree.Relation) else node, 1) + 0j


def _value(node: tree.Node, lag: int) -> complex:
    return complex(value_at(node, dict.fromkeys(INTEGER_LETTERS, lag)))
