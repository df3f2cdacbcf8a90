"""All the statements of a formula, tried in turn until one fails."""

from dataclasses import dataclass

from refts.notation.tree import Node
from refts.verify.reading import Reading, Statement
from refts.verify.setting import ContradictionError, Setting
from refts.verify.trial import Trial, try_statement
from refts.verify.verdict import Status

_WORST_FIRST: tuple[Status, ...] = ("refuted", "undecided", "checked", "proved")


@dataclass(frozen=True)
class Findings:
    trials: tuple[tuple[Statement, Trial], ...]

    @property
    def worst(self) -> tuple[Statement, Trial]:
        """The first statement among those that fared worst."""
        return min(self.trials, key=lambda pair: _WORST_FIRST.index(pair[1].status))

    @property
    def status(self) -> Status:
        """A proof at each of a few orders is no proof for all of them."""
        statement, trial = self.worst
        return "checked" if trial.status == "proved" and statement.orders else trial.status


def examine(reading: Reading, formula: Node) -> Findings:
    """Try the formula. An order that the assumptions exclude is skipped, unless all of them are."""
    trials: list[tuple[Statement, Trial]] = []
    excluded: dict[int, ContradictionError] = {}
    for statement in reading.statements(formula):
        try:
            trial = try_statement(Setting(statement), thorough=not statement.orders)
        except ContradictionError as error:
            excluded.setdefault(statement.step, error)
            continue
        trials.append((statement, trial))
        if trial.status == "refuted":
            return Findings(tuple(trials))
    for step in excluded.keys() - {statement.step for statement, _ in trials}:
        raise excluded[step]
    return Findings(tuple(trials))
