"""Edits are tried in order, screened at a few points, and the first that is verified is kept."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

from refts.messages import InputError
from refts.notation import printing, tree
from refts.notation.tree import Node
from refts.symbolic.equality.arithmetic import as_fraction
from refts.symbolic.names import number_tree
from refts.verify.evaluation import evaluate
from refts.verify.findings import Findings, examine
from refts.verify.links import Link, links_of
from refts.verify.points import Point, find_point
from refts.verify.reading import Reading, Statement
from refts.verify.repair.derived import derived_value
from refts.verify.repair.edits import KINDS, throughout
from refts.verify.repair.places import Place, places, replaced, without_spans
from refts.verify.repair.pool import pool_for
from refts.verify.repair.screening import Screen
from refts.verify.repair.splicing import changed_slice, flattened, node_around, spliced
from refts.verify.setting import Setting
from refts.verify.trial import Trial
from refts.verify.verdict import Repair

MAX_EDITS = 2500
MAX_EDITS_UNSCREENED = 200
MAX_VERIFICATIONS = 10
MAX_STEPS_MENDED = 6

_INEQUALITY = re.compile(r"[<>]=?|[≤≥]|\\[lg](?:t|eq?|eqslant)\b")
_OTHER_INEQUALITIES = {"<": ("<=", ">"), ">": (">=", "<"), "<=": (">=",), ">=": ("<=",)}
_IN_LATEX = {"<=": r"\leq", ">=": r"\geq"}

# Nodes of the formula, each with what takes its place.
Edit = list[tuple[Node, Node]]


def find_repair(reading: Reading, findings: Findings) -> Repair | None:
    """Return the formula after the smallest edit that makes it true, or else its derived form."""
    text = original = reading.claim.formula
    derived = False
    # An error that a chain carries along needs an edit at each step.
    for _ in range(MAX_STEPS_MENDED):
        mended = _Search(reading, text, findings).mended()
        if mended is None:
            return None
        text, findings, is_derived = mended
        derived |= is_derived
        if findings.status != "refuted":
            formula, changed = reading.read(text), changed_slice(original, text)
            return Repair(
                text, changed, formula, node_around(formula, changed), findings.status, derived
            )
    return None


class _Search:
    """The search for an edit of the first link that fails."""

    def __init__(self, reading: Reading, text: str, findings: Findings) -> None:
        self.reading, self.text = reading, text
        self.formula = reading.read(text)
        self.statement, self.trial = findings.worst
        self.link = list(links_of(self.formula))[self.statement.step]
        self.screens: list[tuple[Statement, Screen]] = []
        self.screened = self._add_screens(self.statement, self.trial)

    def mended(self) -> tuple[str, Findings, bool] | None:
        """Return a text that is true, or else one that only fails at a later step."""
        partly = None
        edits = islice(self._edits(), MAX_EDITS if self.screened else MAX_EDITS_UNSCREENED)
        texts = (text for edit in edits if self._passes(edit) and (text := self._written(edit)))
        for text in islice(chain(self._other_inequalities(), texts), MAX_VERIFICATIONS):
            if (findings := self._verified(text)) is not None:
                if findings.status != "refuted":
                    return text, findings, False
                partly = partly or (text, findings, False)
                if self.statement.step > 0:
                    break
        if partly is None and (text := self._shortened()) and (findings := self._verified(text)):
            return text, findings, False
        if partly is None and (text := self._derived()) and (findings := self._verified(text)):
            return text, findings, True
        return partly

    def _other_inequalities(self) -> Iterator[str]:
        """Yield the text with the link's own sign made weak, then turned round."""
        left, right = self.link.left.span, self.link.right.span
        if left and right and (typed := _INEQUALITY.search(self.text, left[1], right[0])):
            for sign in _OTHER_INEQUALITIES.get(self.link.sign, ()):
                spelt = _IN_LATEX.get(sign, sign) if "\\" in self.text else sign
                space = " " if self.text[typed.end()].isalpha() else ""
                yield f"{self.text[: typed.start()]}{spelt}{space}{self.text[typed.end() :]}"

    def _shortened(self) -> str | None:
        """Return a chain without the stray `= 0` that ends it."""
        right, operands = self.link.right, list(getattr(self.formula, "operands", ()))
        ends = len(getattr(self.formula, "comparisons", ())) > 1 and right is operands[-1]
        if not (ends and right == tree.Number("0") and self.link.sign == "="):
            return None
        return self.text.rpartition("=")[0].rstrip()

    def _verified(self, text: str) -> Findings | None:
        """Return the findings, if they show that this link and the earlier ones hold."""
        try:
            findings = examine(self.reading, self.reading.read(text))
        except InputError:
            return None
        statement, trial = findings.worst
        if findings.status == "refuted" and statement.step == self.statement.step:
            self._add_screens(statement, trial)
        later = findings.status == "refuted" and statement.step > self.statement.step
        return findings if later or findings.status in ("proved", "checked") else None

    def _add_screens(self, statement: Statement, trial: Trial) -> bool:
        """Add points, one that fails first. Return whether the screens see the failure."""
        assert trial.failure is not None
        setting, failing = trial.setting, trial.failure.point
        ordinary = find_point(setting.condition, setting.variables, 0) or {}
        lags = {x.name: failing[x.name] for x in setting.variables if x.is_integer}
        seen = False
        for point in {tuple(p.items()): p for p in (ordinary | lags, ordinary, failing)}.values():
            if not seen or point is not failing:
                screen = _screen(setting, point, statement.link)
                if screen is not None:
                    fails = not screen.passes(statement.link)
                    self.screens.insert(
                        0 if fails and not seen else len(self.screens), (statement, screen)
                    )
                    seen |= fails
        return seen

    def _links(self, link: Link, statement: Statement) -> list[Statement]:
        return list(self.reading.instances(link, statement.orders))

    def _edited(self, edit: Edit) -> Link:
        link = self.link
        for old, new in edit:
            link = Link(
                replaced(link.left, old, new),
                link.sign,
                replaced(link.right, old, new),
                tuple(replaced(condition, old, new) for condition in link.conditions),
            )
        return link

    def _passes(self, edit: Edit) -> bool:
        link = self._edited(edit)
        if flattened(link.left) == flattened(link.right):
            return False
        try:
            if not self.screened:
                return all(self._holds_exactly(s) for s in self._links(link, self.statement))
            return all(
                screen.passes(edited.link, edited.assumed[len(self.reading.assumed) :])
                for statement, screen in self.screens
                for edited in self._links(link, statement)
            )
        except InputError:
            return False

    def _holds_exactly(self, statement: Statement) -> bool:
        assert self.trial.failure is not None
        outcome = evaluate(Setting(statement), self.trial.failure.point, self.trial.draw)
        return outcome.result == "holds"

    def _edits(self) -> Iterator[Edit]:
        """The right side comes first. In a chain the left one has been verified already."""
        link, pool = self.link, pool_for(self.reading, self.formula, self.trial.setting)
        sides = [link.right] if self.statement.step else [link.right, link.left]
        sides = [side for side in (*sides, link.left) if side.span][: len(sides)]
        # Any other number would mend `x != 0`, and say nothing.
        sides = [] if link.sign == "!=" else sides
        found = [list(places(side)) for side in sides]
        found += [list(places(condition, whole=True)) for condition in link.conditions]
        for group in (KINDS[:6], (), KINDS[6:]):
            for located in found:
                for kind in group:
                    for place in located:
                        yield from ([(place.node, new)] for new in kind(place, pool))
                if not group:
                    for place in located:
                        yield from ([(place.node, new)] for new in self._solved(place))
        for side in sides:
            yield from throughout(side, pool)

    def _solved(self, place: Place) -> Iterator[Node]:
        """Yield the value that a coefficient must have, if the sides are ratios of lines in it."""
        number = place.node
        if place.whole or not (self.screened and isinstance(number, tree.Number)):
            return
        statement, screen = self.screens[0]
        tried = [number.value + Fraction(step, 7) for step in (0, 1, 2)]
        try:
            links = (
                self._links(self._edited([(number, number_tree(x))]), statement) for x in tried
            )
            y0, y1, y2 = (as_fraction(screen.gap(found[0].link).real) for found in links)
            # The inverse of a Möbius function is one too, and keeps cross-ratios.
            ratio = y0 * (y2 - y1) / (y2 * (y0 - y1))
            root = (tried[0] + ratio * tried[2]) / (1 + ratio)
        except (ArithmeticError, InputError, IndexError):
            return
        decimals = len(number.digits.partition(".")[2])
        exact = root.limit_denominator(1000)
        if root > 0 and decimals:
            yield from (tree.Number(f"{float(root):.{n}f}") for n in range(decimals, decimals + 3))
        if root > 0 or number.value == 0:
            yield number_tree(exact)

    def _written(self, edit: Edit) -> str | None:
        """Return the author's text with the edit in it, or else the edited tree printed anew."""
        text, wanted = self.text, self.formula
        for old, new in sorted(edit, key=lambda change: change[0].span or (0, 0), reverse=True):
            wanted = replaced(wanted, old, new)
            attempts = (*spliced(text, old, new, self.text), *_printed(wanted, self.text))
            found = next((attempt for attempt in attempts if self._reads_as(attempt, wanted)), None)
            if found is None:
                return None
            text = found
        return text

    def _reads_as(self, text: str, wanted: Node) -> bool:
        try:
            return flattened(self.reading.read(text)) == flattened(wanted)
        except InputError:
            return False

    def _derived(self) -> str | None:
        """Return the text with the value of the left side, as derived, on the right."""
        setting, link = self.trial.setting, self.link
        if link.sign != "=" or self.statement.orders or link.right.span is None:
            return None
        value = derived_value(setting)
        if value is None:
            return None
        new = without_spans(self.reading.definitions.in_authors_letters(value))
        return (
            None if flattened(new) == flattened(link.left) else self._written([(link.right, new)])
        )


def _screen(setting: Setting, point: Point, link: Link) -> Screen | None:
    """Return a screen at the point, if it can evaluate the link."""
    try:
        screen = Screen(setting, point)
    except (InputError, ArithmeticError):
        return None
    values = [screen.side(side)[0] for side in (link.left, link.right)]
    return None if all(value is None for value in values) else screen


def _printed(formula: Node, like: str) -> Iterator[str]:
    if "\\" in like:
        yield printing.latex(formula)
    yield printing.plain(formula)
