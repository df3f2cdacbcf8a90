"""Files of claims, judged in worker processes with a time limit for each claim."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from refts.messages import InputError, Message, sentences, suggestion
from refts.verify import SECONDS_PER_CLAIM
from refts.verify.claims import BUNDLED, COURSES, Claim, read_claims
from refts.verify.judge import judge, mend
from refts.verify.notes.displays import NOTE_SUFFIXES
from refts.verify.notes.reading import Entry, read_notes
from refts.verify.verdict import Status, Verdict
from refts.workers import Failure, run_each

Found = TypeVar("Found")


@dataclass(frozen=True)
class Source:
    """A file's claims. `unchecked` are the lines of the displays in notes that make no claim."""

    name: str
    title: str
    entries: tuple[Entry, ...]
    unchecked: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Result:
    source: Source
    entry: Entry
    verdict: Verdict

    @property
    def claim(self) -> Claim:
        return self.entry.claim

    @property
    def line(self) -> int | None:
        """The line of a note at which the formula, or its step that fails, stands."""
        step = self.verdict.step
        return self.entry.line_at(step.offset if step and self.verdict.status != "checked" else 0)

    @property
    def passes(self) -> bool:
        """A known misprint passes when it is refuted, and any other claim when it holds."""
        expected, status = self.claim.expect, self.verdict.status
        return status == expected or (
            expected in (None, "checked") and status in ("proved", "checked")
        )


@dataclass(frozen=True)
class Report:
    sources: tuple[Source, ...]
    results: tuple[Result, ...]

    @property
    def counts(self) -> Counter[Status]:
        return Counter(result.verdict.status for result in self.results)

    @property
    def failures(self) -> tuple[Result, ...]:
        return tuple(result for result in self.results if not result.passes)


def read_source(name: str) -> Source:
    """Read a file of claims, a file of notes, or a bundled course by its name."""
    path = Path(name)
    if name in COURSES and not path.is_file():
        path = BUNDLED / f"{name}.toml"
    elif not path.exists() and not path.suffix:
        missing = Message("There is no such file, and no bundled course of this name.")
        raise InputError(sentences(missing, suggestion(name, COURSES))).at(name)
    if path.suffix.lower() in NOTE_SUFFIXES:
        return Source(name, "", *read_notes(path))
    title, claims = read_claims(path)
    return Source(name, title, tuple(map(Entry, claims)))


def verify(
    names: Sequence[str] = COURSES,
    *,
    seconds: float = SECONDS_PER_CLAIM,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Report:
    """Judge all the claims of some files."""
    sources = tuple(map(read_source, dict.fromkeys(names)))
    entries = [(source, entry) for source in sources for entry in source.entries]
    readable = [entry.claim for _, entry in entries if entry.problem is None]
    verdicts = iter(judge_all(readable, seconds=seconds, progress=progress))
    results = (
        Result(
            source, entry, Verdict("unreadable", entry.problem) if entry.problem else next(verdicts)
        )
        for source, entry in entries
    )
    return Report(sources, tuple(results))


def judge_all(
    claims: Sequence[Claim],
    *,
    seconds: float = SECONDS_PER_CLAIM,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Verdict]:
    """Judge each claim within the time limit. A repair has its own, so that a refutation stands."""
    verdicts = []
    for outcome in _run(partial(judge, repair=False), claims, seconds):
        verdicts.append(_undecided(outcome, seconds) if isinstance(outcome, Failure) else outcome)
        refuted = [k for k, verdict in enumerate(verdicts) if verdict.status == "refuted"]
        progress(len(verdicts), len(claims) + len(refuted))
    refuted = [k for k, verdict in enumerate(verdicts) if verdict.status == "refuted"]
    repairs = _run(mend, [claims[k] for k in refuted], seconds)
    for done, (k, repair) in enumerate(zip(refuted, repairs, strict=True), len(claims) + 1):
        verdicts[k] = replace(verdicts[k], repair=None if isinstance(repair, Failure) else repair)
        progress(done, len(claims) + len(refuted))
    return verdicts


def _run(
    task: Callable[[Claim], Found], claims: Sequence[Claim], seconds: float
) -> Iterator[Found | Failure]:
    workers = min(len(claims), os.cpu_count() or 1, 8)
    return run_each(task, claims, seconds=seconds, workers=workers) if claims else iter(())


def _undecided(failure: Failure, seconds: float) -> Verdict:
    if failure.cause == "time":
        reason = Message(
            "The time limit of {seconds} s was reached. Raise it with --time-limit, or split the "
            "formula.",
            seconds=float(seconds),
        )
    else:
        reason = Message("refts failed on this formula ({detail}).", detail=failure.detail)
    return Verdict("undecided", reason)
