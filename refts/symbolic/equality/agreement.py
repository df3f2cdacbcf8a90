"""Whether two formulas are the same function, over what the assumptions allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from refts.notation.tree import Add, Multiply, Name, Negative, Node, Relation
from refts.symbolic.equality.arithmetic import Arithmetic, NoValueError, OutOfReachError, settled
from refts.symbolic.equality.evaluation import Evaluator, Point
from refts.symbolic.equality.points import sample_points
from refts.symbolic.names import number_tree, substitute, variables


class Outcome(Enum):
    """How a formula stands to the key at one point."""

    SAME = auto()
    DIFFERENT = auto()
    MISSING = auto()  # Only the key has a value.
    COMPLEX = auto()  # They differ, by a root of a negative number that only the formula takes.
    OUTSIDE = auto()  # They differ where the key itself takes such a root.
    NO_KEY = auto()
    OUT_OF_REACH = auto()


@dataclass(frozen=True)
class Agreement:
    """`equal` is None when refts cannot tell. `where` is a point at which the two part."""

    equal: bool | None
    where: Point | None = None
    outcome: Outcome = Outcome.SAME


def agreement(formula: Node, key: Node, assumed: Sequence[Node] = ()) -> Agreement:
    """Compare a formula or a condition with the key, at the points of `sample_points`."""
    first: dict[Outcome, Point] = {}
    defined_lags, missing = set(), []
    for point, outcome in outcomes(formula, key, assumed):
        if outcome is Outcome.DIFFERENT:
            return Agreement(False, point, outcome)
        first.setdefault(outcome, point)
        lags = frozenset(item for item in point.items() if isinstance(item[1], int))
        if outcome is Outcome.MISSING:
            missing.append((lags, point))
        elif outcome is Outcome.SAME:
            defined_lags.add(lags)
    for lags, point in missing:
        # A gap at one value of a parameter, as in (1 - φ²)/(1 - φ), is no error. One at a lag is.
        if lags not in defined_lags or not _on_an_edge(point):
            return Agreement(False, point, Outcome.MISSING)
    if Outcome.SAME not in first:
        return Agreement(None, None, next(iter(first), Outcome.NO_KEY))
    for outcome in (Outcome.OUT_OF_REACH, Outcome.COMPLEX):
        if outcome in first:
            return Agreement(None, first[outcome], outcome)
    return Agreement(True)


def outcomes(formula: Node, key: Node, assumed: Sequence[Node]) -> Iterator[tuple[Point, Outcome]]:
    """Yield each point with what happens there."""
    try:
        points = sample_points((formula, key), assumed)
    except OutOfReachError:
        yield {}, Outcome.OUT_OF_REACH
        return
    real_somewhere = False
    for point in points:
        outcome, is_real = _outcome_at(formula, key, point)
        real_somewhere |= is_real
        # Formulas that are complex throughout, such as roots, have no real domain to keep to.
        if outcome in (Outcome.COMPLEX, Outcome.OUTSIDE) and not real_somewhere:
            real_somewhere = any(_outcome_at(formula, key, other)[1] for other in points)
            outcome = outcome if real_somewhere else Outcome.DIFFERENT
        yield point, outcome


def _outcome_at(formula: Node, key: Node, point: Point) -> tuple[Outcome, bool]:
    """Return the outcome, and whether both sides stayed among the real numbers."""

    def compare(arithmetic: Arithmetic) -> tuple[Outcome, bool]:
        evaluator = Evaluator(arithmetic, point)
        try:
            expected = evaluator.value(key)
        except NoValueError:
            return Outcome.NO_KEY, False
        key_is_complex = arithmetic.left_the_reals
        try:
            found = evaluator.value(formula)
        except NoValueError:
            return Outcome.OUTSIDE if key_is_complex else Outcome.MISSING, False
        is_real = not arithmetic.left_the_reals
        same_kind = isinstance(found, bool) == isinstance(expected, bool)
        if same_kind and arithmetic.equal(found, expected):
            return Outcome.SAME, is_real
        if is_real:
            return Outcome.DIFFERENT, True
        return Outcome.OUTSIDE if key_is_complex else Outcome.COMPLEX, False

    try:
        return settled(compare)
    except OutOfReachError:
        return Outcome.OUT_OF_REACH, False


def _on_an_edge(point: Point) -> bool:
    """Random values have large denominators, and the ends of pieces have small ones."""
    return any(not isinstance(value, int) and value.denominator < 1000 for value in point.values())


def proportional(equation: Relation, key: Relation, assumed: Sequence[Node] = ()) -> bool:
    """Return whether two equations f = 0 and g = 0 differ by a factor: f(x) g(y) = g(x) f(y)."""
    f, g = (Add((r.operands[0], Negative(r.operands[-1]))) for r in (equation, key))
    if agreement(f, number_tree(0), assumed).equal is not False:
        return False
    copies = {name: Name(f"{name}'") for name in variables(f) | variables(g)}
    crossed = Multiply((f, substitute(g, copies))), Multiply((g, substitute(f, copies)))
    return bool(agreement(*crossed, assumed).equal)
