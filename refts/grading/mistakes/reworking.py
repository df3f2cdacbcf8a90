"""The answers to one question under each known mistake, derived only as far as they are needed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import compress

import sympy

from refts.grading.comparison.chains import lag_letter
from refts.grading.comparison.stated import NEAR, Sketch, may_agree, sketch
from refts.grading.keys import Key, key_of
from refts.grading.mistakes.catalogue import bearing_on
from refts.grading.mistakes.mistake import Asked, Mistake
from refts.grading.tasks import Task
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.display import to_tree
from refts.symbolic.equality.evaluation import Point
from refts.symbolic.equality.points import sample_points
from refts.symbolic.model import Model
from refts.symbolic.names import number_tree, substitute, variables
from refts.symbolic.translate import translate


class _Question:
    """A quantity of a model, or an expression in several."""

    def __init__(self, model: Model, node: tree.Node) -> None:
        self._model, self._node = model, node
        self._parts = dict(self._quantities(node))
        self._answers: dict[str, tuple[tree.Node, ...]] = {}
        self.mistakes = bearing_on(model, frozenset(a.name for a in self._parts.values()))

    def _quantities(self, node: tree.Node) -> Iterator[tuple[tree.Node, Asked[Model]]]:
        if found := self._model.quantity_at(node):
            yield node, Asked(self._model, found[0].name, tuple(map(self._argument, found[1])))
        else:
            for child in tree.children(node):
                yield from self._quantities(child)

    def _argument(self, node: tree.Node) -> sympy.Expr:
        if isinstance(node, tree.Number) and node.digits.isdigit():
            return sympy.Integer(node.digits)
        return translate(node, self._model.scope())

    def under(self, mistake: Mistake) -> tuple[tree.Node, ...]:
        """Return the answers of someone who makes the mistake throughout."""
        if mistake.id not in self._answers:
            wrong = {node: _reworked(mistake, asked) for node, asked in self._parts.items()}
            count = max(map(len, wrong.values()))
            self._answers[mistake.id] = tuple(
                self._filled(self._node, {n: v[k % len(v)] for n, v in wrong.items() if v})
                for k in range(count)
            )
        return self._answers[mistake.id]

    def _filled(self, node: tree.Node, wrong: dict[tree.Node, tree.Node]) -> tree.Node:
        if node in self._parts:
            return wrong.get(node) or to_tree(self._parts[node].value)
        return tree.map_children(node, lambda child: self._filled(child, wrong))


def _reworked(mistake: Mistake, asked: Asked[Model]) -> list[tree.Node]:
    found: list[tree.Node] = []
    # Under a mistake the quantity may not exist, as when a sign puts a root on the unit circle.
    with suppress(InputError, ArithmeticError):
        for value in mistake.rework(asked) if asked.name in mistake.quantities else ():
            if not (isinstance(value, sympy.Basic) and value.has(sympy.nan, sympy.zoo)):
                found.append(to_tree(value))
    return found


class Reworking:
    """The mistaken answers to a question.

    A formula for every lag is slow to derive. Each mistake is therefore tried at one `point` first,
    where the lag is a number.
    """

    def __init__(self, key: Key, model: Model, asked: tree.Node, point: Point) -> None:
        self._key, self._model, self._asked = key, model, asked
        self.point = point
        lag = lag_letter(key.forms[0], key.standard)
        self._at_point = None
        if lag and lag.word in self.point and lag.word in variables(asked) - set("tnT"):
            lags = {lag.word: number_tree(self.point[lag.word])}
            self._at_point = _Question(model, substitute(asked, lags))
        self._sketches: dict[str, list[Sketch | None]] = {}

    @cached_property
    def _general(self) -> _Question:
        ranges = self._model.lag_ranges(self._asked)
        return _Question(self._model.assuming(ranges) if ranges else self._model, self._asked)

    @property
    def mistakes(self) -> tuple[Mistake, ...]:
        """The mistakes that can arise. Few of them tell anything about a yes or a no."""
        found = (self._at_point or self._general).mistakes
        is_yes_or_no = isinstance(self._key.forms[0], tree.Truth)
        return tuple(mistake for mistake in found if mistake.trap or not is_yes_or_no)

    def answers(self, mistake: Mistake) -> tuple[tree.Node, ...]:
        """Return the answers that a mistake leads to. They may be right by chance."""
        values = self._key.standard.values
        found = self._general.under(mistake)
        is_plain = self._model.quantity_at(self._asked) is not None
        return found if is_plain else tuple(substitute(each, values) for each in found)

    def near(
        self, value: tree.Node, within: float = NEAR, among: Sequence[Mistake] | None = None
    ) -> Iterator[tuple[Mistake, tree.Node]]:
        """Yield each mistake with those of its answers that may equal a value."""
        wanted = sketch(value, self.point)
        for mistake in self.mistakes if among is None else among:
            fits = [may_agree(wanted, each, within) for each in self.sketches(mistake)]
            if not any(fits):
                continue
            answers = self.answers(mistake)
            if self._at_point:
                fits = [may_agree(wanted, sketch(each, self.point), within) for each in answers]
            yield from ((mistake, answer) for answer in compress(answers, fits))

    def sketches(self, mistake: Mistake) -> list[Sketch | None]:
        """Return the rough values at the point of the answers that a mistake leads to."""
        if mistake.id not in self._sketches:
            found = self._at_point.under(mistake) if self._at_point else self.answers(mistake)
            values = self._key.standard.values
            self._sketches[mistake.id] = [sketch(substitute(a, values), self.point) for a in found]
        return self._sketches[mistake.id]


@lru_cache(maxsize=8192)
def telling_point(task: Task) -> Point:
    """Return values for the letters. The first lag is passed over, since ρ(0) tells nothing."""
    key = key_of(task)
    if not variables(key.forms[0]) - {"sigma"} and not key.ranges:
        return {}
    lag = lag_letter(key.forms[0], key.standard)
    letters = (key.forms[0], lag) if lag else (key.forms[0],)
    points = sample_points(letters, key.standard.assumed)
    if lag and (lags := sorted({p[lag.word] for p in points if p[lag.word] >= 0})[:2]):
        points = [point for point in points if point[lag.word] == lags[-1]]
    return points[0] if points else {}


@lru_cache(maxsize=8192)
def reworking_of(task: Task) -> Reworking | None:
    """Return the mistaken answers to a question, if its key is derived from a model."""
    key = key_of(task)
    if key.model is None or key.standard.asked is None:
        return None
    try:
        return Reworking(key, key.model, key.standard.asked, telling_point(task))
    except (InputError, ArithmeticError):
        return None
