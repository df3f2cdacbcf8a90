"""One statement tried at a point, then by proof, then wherever the proof falls short."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import sympy

from refts.messages import Message
from refts.verify import search
from refts.verify.deduction import Deduction, deduce
from refts.verify.evaluation import Missing, Outcome, evaluate, significant
from refts.verify.letters import timeless_operand
from refts.verify.points import Point, at, find_point, name_of, ordinary_value, variables_of
from refts.verify.proof.prover import Gap, simple_region
from refts.verify.proof.regions import Beyond
from refts.verify.setting import ContradictionError, Setting
from refts.verify.verdict import Status


@dataclass
class Trial:
    """What was found. `failure` is the counterexample, and at `hole` one side has no value."""

    setting: Setting
    status: Status = "checked"
    reasons: tuple[Message, ...] = ()
    agreeing: list[Point] = field(default_factory=list)
    failure: Outcome | None = None
    hole: Outcome | None = None
    obstacle: Message | None = None
    draw: int = 0
    _seen: dict[object, Outcome] = field(default_factory=dict)

    def at(self, point: Point, draw: int) -> Outcome:
        """Try one more point."""
        point = {name: value for name, value in point.items() if not name.startswith("#")}
        key = (frozenset(point.items()), draw)
        if key not in self._seen:
            self._seen[key] = outcome = evaluate(self.setting, point, draw)
            if outcome.result == "holds":
                self.agreeing.append(outcome.point)
            elif outcome.result == "fails":
                self.failure, self.draw, self.status = outcome, draw, "refuted"
            elif outcome.result == "undefined":
                sides = [
                    side for side in (outcome.left, outcome.right) if isinstance(side, Missing)
                ]
                self.hole = self.hole or (outcome if len(sides) == 1 else None)
                self.obstacle = self.obstacle or sides[0].cause
            elif outcome.result == "unknown":
                self.obstacle = self.obstacle or outcome.note
        return self._seen[key]

    def fails_among(self, points: Iterable[tuple[Point, int]]) -> bool:
        return any(self.at(point, draw).result == "fails" for point, draw in points)


def try_statement(setting: Setting, *, thorough: bool = True) -> Trial:
    """Judge a statement. Raises `ContradictionError` unless some point meets its assumptions."""
    trial = Trial(setting)
    witness = find_point(setting.condition, setting.variables, 0)
    if witness is None:
        raise ContradictionError(
            Message(
                "No values were found that satisfy all of {assumptions}. Remove or correct one "
                "of them.",
                assumptions=setting.model.assumptions.stated,
            )
        )
    if operand := timeless_operand(setting.link.left, setting.link.right):
        problem = Message(
            "An operator shifts the time t, which {operand} does not hold. Write the series at "
            "time t, or put 1 for B before a constant.",
            operand=operand,
        )
        return Trial(setting, "undecided", obstacle=problem)
    if trial.fails_among([(witness, 0)]):
        return trial
    if thorough and _may_fail_at_one_value(setting) and trial.fails_among(search.extremes(setting)):
        return trial
    deduction = deduce(setting)
    trial.obstacle = trial.obstacle or deduction.obstacle
    if deduction.gaps:
        _search(trial, deduction, thorough)
    else:
        _conclude(trial, deduction)
    return trial


def _conclude(trial: Trial, deduction: Deduction) -> None:
    """A proof by algebra holds where the formula is defined. See whether that is everywhere."""
    setting, region = trial.setting, simple_region(trial.setting.condition)
    trial.reasons = deduction.reasons
    everywhere = True
    for value in search.denominators(setting):
        inside = region.inside(value)
        if not region.is_real(inside) or 0 in region.signs(inside):
            everywhere = False
            if not value.has(sympy.Indexed, sympy.Sum, sympy.Piecewise, sympy.I):
                trial.fails_among(
                    search.points_where(setting, sympy.Eq(sympy.numer(sympy.together(value)), 0))
                )
    if not everywhere:
        trial.reasons += (Message("This holds wherever no denominator is 0."),)
    if trial.status != "refuted" and trial.hole is None:
        trial.status = "proved"
    elif trial.status != "refuted" and not trial.agreeing:
        trial.fails_among(search.sweep(setting, thorough=False))
        trial.status = trial.status if trial.agreeing else "undecided"


def _search(trial: Trial, deduction: Deduction, thorough: bool) -> None:
    """Look for a counterexample. Agreement is not enough where the algebra shows a difference."""
    setting, suspect = trial.setting, False
    for gap in deduction.gaps:
        points = list(search.points_where(setting, search.gap_condition(gap)))
        if trial.fails_among(points):
            return
        outcomes = [trial.at(*point).result for point in points]
        if deduction.free and gap.residual is not None:
            suspect |= not points or any(_differs(gap, point) for point, _ in points)
        suspect |= bool(gap.region.facts) and set(outcomes) == {"unknown"}
    for boundary in search.boundaries(setting, deduction.special):
        points = list(search.points_where(setting, boundary))
        if trial.fails_among(points):
            return
        suspect |= {trial.at(*point).result for point in points} == {"unknown"}
    usual = list(search.sweep(setting, thorough=thorough))
    if trial.fails_among(usual) or (thorough and trial.fails_among(search.extremes(setting))):
        return
    suspect |= 2 * sum(trial.at(*point).result == "unknown" for point in usual) > len(usual)
    if _may_fail_at_one_value(setting) and trial.agreeing:
        suspect = True
        trial.obstacle = Message(
            "It holds at the points tried, but a strict inequality may fail at a single value."
        )
    if suspect or not trial.agreeing:
        trial.status = "undecided"


def _may_fail_at_one_value(setting: Setting) -> bool:
    reals = (x for x in setting.variables if not x.is_integer and x.name != "sigma")
    return setting.link.sign in ("<", ">", "!=") and next(reals, None) is not None


def _differs(gap: Gap, point: Point) -> bool:
    """Tell whether the residual is certainly not 0 at ordinary values within a gap."""
    value = at(gap.residual, point)
    try:
        while free := variables_of(value):
            value = value.xreplace(
                {x: ordinary_value(name_of(x), whole=bool(x.is_integer)) for x in free}
            )
        return bool(significant(value) != 0 and not value.has(sympy.zoo))
    except Beyond:
        return False
