"""A sheet tried before it is handed out."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from refts.grading.credit import unknown_credit
from refts.grading.degenerate import degenerate
from refts.grading.keys import key_of
from refts.grading.marking import mark_alone
from refts.grading.mistakes.mistake import Mistake
from refts.grading.mistakes.tolerance import BlindSpots, blind_spots
from refts.grading.sheet import Sheet
from refts.grading.tasks import Problem, Task
from refts.grading.variants import variant
from refts.messages import InputError, Message, sentences
from refts.symbolic.catalogue import read_model
from refts.workers import Failure, run_each

DRAWS = 100
SECONDS_FOR_AN_EXERCISE = 600
# Among many variants, a mistaken answer falls near the key now and then, whatever the tolerance.
_MORE_THAN_CHANCE = 0.1
# A mistake that only more digits would show, as in a distant forecast, does not fail a sheet.
_DIGITS_BY_HAND = 5

Kind = Literal["credit", "model", "key", "degenerate", "tolerance"]


@dataclass(frozen=True)
class Finding:
    """Something amiss with a question, an exercise or, with no label, the sheet.

    It was met in so many `draws`, the first of which gave the values `drawn`.
    """

    label: str
    kind: Kind
    message: Message
    fails: bool
    draws: int
    drawn: tuple[tuple[str, str], ...] = ()
    of_exercise: bool = False


@dataclass(frozen=True)
class Trial:
    """`example` is the variant that a student with no id gets."""

    sheet: Sheet
    draws: int
    example: tuple[Problem, ...]
    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return not any(finding.fails for finding in self.findings)


def try_sheet(
    sheet: Sheet, progress: Callable[[int, int], None] = lambda done, total: None
) -> Trial:
    """Derive every key of many variants, and look for what would make the marks unfair."""
    others = DRAWS - 1 if sheet.varied else 0
    papers = [variant(sheet), *(variant(sheet, f"student-{n}") for n in range(others))]
    findings = [Finding(at, "credit", why, True, len(papers)) for at, why in unknown_credit(sheet)]
    exercises = list(zip(*papers, strict=True))
    outcomes = run_each(_findings, exercises, seconds=SECONDS_FOR_AN_EXERCISE)
    for done, (draws, found) in enumerate(zip(exercises, outcomes, strict=True), 1):
        findings += [_unfinished(draws, found)] if isinstance(found, Failure) else found
        progress(done, len(exercises))
    return Trial(sheet, len(papers), papers[0], tuple(findings))


def _findings(draws: Sequence[Problem]) -> list[Finding]:
    return list(_Exercise(draws).findings())


def _unfinished(draws: Sequence[Problem], failure: Failure) -> Finding:
    says = Message(
        "Its keys could not be derived ({cause}). Give numbers for the parameters, or take "
        "smaller orders and lags.",
        cause=failure.detail or Message("out of time"),
    )
    return Finding(draws[0].id, "key", says, True, len(draws), of_exercise=True)


class _Exercise:
    """The variants of one exercise, and how often each was drawn."""

    def __init__(self, draws: Sequence[Problem]) -> None:
        self._times, self._first = Counter(draws), draws[0]

    def findings(self) -> Iterator[Finding]:
        redraw = Message("Change “draw”, or exclude this with “require”.")
        for trait, odd in degenerate(list(self._times)):
            says = sentences(trait.says, redraw)
            yield self._found(None, "degenerate", says, odd, fails=trait.fails)
        notes = {problem: list(_notes(problem)) for problem in self._times}
        yield from self._gathered(None, "model", notes, fails=False)
        spots: dict[Problem, list[BlindSpots]] = {problem: [] for problem in self._times}
        for position, task in enumerate(self._first.tasks):
            tasks = {problem: problem.tasks[position] for problem in self._times}
            faults = {problem: list(_faults(each)) for problem, each in tasks.items()}
            yield from self._gathered(task, "key", faults, fails=True)
            sound = {p: each for p, each in tasks.items() if each.ask and not faults[p]}
            if task.lab:
                from refts.grading.labs.keys import cautions

                warnings = {problem: list(cautions(each)) for problem, each in sound.items()}
                yield from self._gathered(task, "key", warnings, fails=False)
            else:
                of_task = {problem: blind_spots(each) for problem, each in sound.items()}
                yield from self._let_through(task, of_task)
                for problem, spot in of_task.items():
                    spots[problem].append(spot)
        yield from self._hidden(spots)

    def _let_through(self, task: Task, spots: dict[Problem, BlindSpots]) -> Iterator[Finding]:
        for mistake in dict.fromkeys(m for spot in spots.values() for m in spot.let_through):
            digits = {
                p: s.let_through[mistake] for p, s in spots.items() if mistake in s.let_through
            }
            avoidable = [problem for problem in digits if digits[problem] <= _DIGITS_BY_HAND]
            is_frequent = self._count(avoidable) >= _MORE_THAN_CHANCE * self._times.total()
            if is_frequent or mistake.common:
                says = _too_loose(mistake, task.digits, max(digits.values()))
                fails = is_frequent and mistake.common
                yield self._found(task, "tolerance", says, list(digits), fails=fails)

    def _hidden(self, spots: dict[Problem, list[BlindSpots]]) -> Iterator[Finding]:
        """Warn of variants in which no question shows a mistake that other variants do show."""
        seen = {p: dict.fromkeys(m for spot in spots[p] for m in spot.seen) for p in spots}
        hidden: defaultdict[tuple[Problem, ...], list[str]] = defaultdict(list)
        for mistake in dict.fromkeys(m for shown in seen.values() for m in shown if m.common):
            unseen = (p for p in spots if any(mistake in spot.unseen for spot in spots[p]))
            if blind := tuple(problem for problem in unseen if mistake not in seen[problem]):
                hidden[blind].append(mistake.id)
        for blind, names in hidden.items():
            says = Message(
                "By chance, these mistakes change no answer: {names}.", names=tuple(names)
            )
            yield self._found(None, "degenerate", says, list(blind), fails=False)

    def _gathered(
        self, task: Task | None, kind: Kind, said: dict[Problem, list[Message]], *, fails: bool
    ) -> Iterator[Finding]:
        """Report once what is said of several variants in the same words, with other numbers."""
        alike: defaultdict[str, dict[Problem, Message]] = defaultdict(dict)
        for problem, messages in said.items():
            for message in messages:
                alike[message.key if problem.drawn else str(message)].setdefault(problem, message)
        for met in alike.values():
            yield self._found(task, kind, next(iter(met.values())), list(met), fails=fails)

    def _found(
        self, task: Task | None, kind: Kind, says: Message, where: list[Problem], *, fails: bool
    ) -> Finding:
        label = task.label if task else self._first.id
        return Finding(label, kind, says, fails, self._count(where), where[0].drawn, task is None)

    def _count(self, variants: list[Problem]) -> int:
        return sum(self._times[problem] for problem in variants)


def _too_loose(mistake: Mistake, digits: int, enough: int) -> Message:
    return Message(
        "With digits = {digits}, the mistake “{name}” would be marked right. "
        "Set digits = {enough}, or change the numbers.",
        digits=digits,
        name=mistake.id,
        enough=enough,
    )


def _notes(problem: Problem) -> Iterator[Message]:
    """Yield what looks like a typing error in the model, such as a repeated lag."""
    # A model that cannot be read is reported for its questions.
    with suppress(InputError):
        yield from read_model(problem.source).notes if problem.source else ()


def _faults(task: Task) -> Iterator[Message]:
    if task.function:
        from refts.grading.programs.trial import faults

        yield from faults(task.function)
    if not task.has_key:
        return
    try:
        key = key_of(task)
    except InputError as error:
        yield error.message
        return
    if mark_alone(task, str(key.forms[0])).status != "right":
        yield Message(
            "The key, {key}, would not be marked right if it were typed.", key=key.forms[0]
        )
