"""Verdicts on claims, in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from refts.messages import Message, sentences
from refts.notation import printing, tree
from refts.verify.running import Report, Result, Source
from refts.verify.verdict import STATUSES, Counterexample, Repair, Status, Verdict
from refts.views.writer import Writer

STATUS_WORDS: dict[Status, Message] = {
    "proved": Message("proved"),
    "checked": Message("checked"),
    "refuted": Message("refuted"),
    "undecided": Message("undecided"),
    "unreadable": Message("unreadable"),
}


def facts(verdict: Verdict) -> Iterator[Message]:
    """Yield what a verdict says between its formula and its repair, one line each."""
    if verdict.model is not None:
        yield Message("Model: {model}", model=verdict.model)
    if verdict.assumed:
        yield Message("Assuming: {assumptions}", assumptions=verdict.assumed)
    if verdict.step is not None:
        step = verdict.step
        yield Message(
            "Step {position} of {count}: {formula}",
            position=step.position,
            count=step.count,
            formula=step.formula,
        )
    if verdict.counterexample is not None:
        yield from counterexample_lines(verdict.counterexample)
    if verdict.counterexample is None or verdict.advice is not None:
        yield verdict.advice or verdict.reason


def counterexample_lines(example: Counterexample) -> Iterator[Message]:
    if example.values:
        values = tuple(tree.Relation(pair, ("=",)) for pair in example.values)
        yield Message("Counterexample: {values}", values=values)
    if example.note is not None:
        yield example.note
    yield Message("Left side: {value}", value=example.left)
    yield Message("Right side: {value}", value=example.right)


def repair_label(repair: Repair) -> Message:
    status = STATUS_WORDS[repair.status]
    if repair.derived:
        return Message("Derived form ({status}):", status=status)
    return Message("Repair ({status}):", status=status)


def marked_formula(repair: Repair, language: str) -> str:
    """Return the MathML of a repair, with its change highlighted."""
    return Markup(printing.mathml(repair.formula, language, display=True, marked=repair.marked))


def place_of(result: Result) -> str:
    """Return the id of a claim, after `file:line` if it stands in notes."""
    if result.line is None:
        return result.claim.id
    place = f"{result.source.name}:{result.line}"
    return (
        place if result.claim.id.endswith(f":{result.entry.line}") else f"{place} {result.claim.id}"
    )


def expectation(result: Result) -> Message | None:
    """Say what was expected of a claim, where that is worth saying."""
    expected = result.claim.expect
    if expected == "refuted" and result.passes:
        return Message("a known misprint")
    if expected is not None and not result.passes:
        return Message("expected: {status}", status=STATUS_WORDS[expected])
    return None


def left_unchecked(source: Source) -> Message | None:
    if source.unchecked is None:
        return None
    if not source.entries:
        return Message(
            "Displays left unchecked: {count}. To check one, write above it a comment such as "
            "“refts: model = AR(1); assume causal”.",
            count=len(source.unchecked),
        )
    if not source.unchecked:
        return Message("Displays left unchecked: {count}.", count=0)
    return Message(
        "Displays left unchecked: {count} (lines: {lines}).",
        count=len(source.unchecked),
        lines=source.unchecked,
    )


def summary(report: Report) -> Message:
    counts = tuple(
        Message("{place}: {problem}", place=STATUS_WORDS[status], problem=report.counts[status])
        for status in STATUSES
        if report.counts[status]
    )
    if not counts:
        return Message("There is no claim to judge.")
    return Message(
        "Claims: {total} ({counts}). Failures: {failures}.",
        total=len(report.results),
        counts=counts,
        failures=len(report.failures),
    )


def as_json(report: Report) -> dict[str, Any]:
    """Return the report with English keys, statuses and reasons."""
    return {
        "claims": [_claim_as_json(result) for result in report.results],
        "unchecked": sum(len(source.unchecked or ()) for source in report.sources),
    }


def _claim_as_json(result: Result) -> dict[str, Any]:
    verdict, example = result.verdict, result.verdict.counterexample
    return {
        "id": result.claim.id,
        "status": verdict.status,
        "passed": result.passes,
        "file": result.source.name,
        "line": result.line,
        "formula": result.claim.formula,
        "assumptions": [printing.plain(part) for part in verdict.assumed],
        "reason": Writer()(sentences(verdict.reason, verdict.advice)),
        "step": verdict.step and verdict.step.position,
        "counterexample": example
        and {
            "values": {
                printing.plain(name): printing.plain(value) for name, value in example.values
            },
            "left": str(example.left),
            "right": str(example.right),
            "note": example.note and str(example.note),
        },
        "repair": verdict.repair and verdict.repair.text,
    }
