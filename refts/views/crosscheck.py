"""The table of the cross-check, for a terminal and as JSON."""

from collections.abc import Mapping, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from refts.messages import Message
from refts.verify.crosscheck.check import Measure, Witness
from refts.verify.crosscheck.run import Row, Status
from refts.views.terminal import console
from refts.views.writer import Writer

_WITNESSES = {
    Witness.SYMBOLIC: Message("symbolic"),
    Witness.DEFINITION: Message("definition"),
    Witness.SIMULATION: Message("simulation"),
}
_STATUSES = {
    Status.AGREES: (Message("agrees"), "green"),
    Status.DISAGREES: (Message("DISAGREES"), "bold red"),
    Status.ERROR: (Message("DID NOT RUN"), "bold red"),
    Status.ABSENT: (Message("no counterpart"), "dim"),
    Status.UNCHECKED: (Message("UNCHECKED"), "bold red"),
}
_MEASURES = {
    Measure.SHORTFALL: Message(
        "The error is by how much our maximised log-likelihood falls short of the witness's."
    ),
    Measure.STANDARD_ERRORS: Message("The error is in standard errors of a seeded simulation."),
}


def as_json(rows: Sequence[Row], versions: Mapping[str, str]) -> dict[str, object]:
    """Return the rows with their keys, statuses and notes in English."""
    return {
        "passed": not any(row.failed for row in rows),
        "versions": dict(versions),
        "checks": [
            {
                "method": row.method,
                "witness": row.witness,
                "status": row.status,
                "cases": row.cases,
                "largest_error": row.error,
                "measure": row.tolerance and row.tolerance.measure,
                "tolerance": row.tolerance and row.tolerance.limit,
                "detail": row.detail,
                "note": row.note and str(row.note),
            }
            for row in rows
        ],
    }


def show(rows: Sequence[Row], versions: Mapping[str, str], write: Writer) -> None:
    """Print the table, its notes, each failure, and a last line that sums up."""
    notes = list(dict.fromkeys(note for row in rows for note in _notes(row)))
    out = console()
    out.print(_table(rows, notes, write))
    out.print()
    out.print(
        write.say(
            "An error is relative to the witness's largest value. “exact” is an identity on "
            "symbols or fractions."
        )
    )
    for number, note in enumerate(notes, 1):
        out.print(f"[{number}] {write(note)}")
    out.print(", ".join(f"{name} {version}" for name, version in versions.items()), end="\n\n")
    failures = [row for row in rows if row.failed]
    for row in failures:
        out.print(write(_failure(row)), style="red")
    summary = write.say(
        "Methods: {methods}. Checks: {checks}. Cases: {cases}. Failures: {failures}.",
        methods=len({row.method for row in rows}),
        checks=sum(row.status is not Status.ABSENT for row in rows),
        cases=sum(row.cases for row in rows),
        failures=len(failures),
    )
    out.print(summary, style="bold")


def _table(rows: Sequence[Row], notes: list[Message], write: Writer) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column(write.say("Method"), no_wrap=True)
    table.add_column(write.say("Witness"), no_wrap=True)
    for heading in (Message("Cases"), Message("Largest error"), Message("Limit")):
        table.add_column(write(heading), justify="right", max_width=8)  # to fit 80 columns
    table.add_column(write.say("Outcome"), overflow="fold")
    for row in rows:
        outcome, style = _STATUSES[row.status]
        marks = "".join(f" [{notes.index(note) + 1}]" for note in _notes(row))
        table.add_row(
            row.method,
            write(_WITNESSES.get(row.witness, row.witness)),
            str(row.cases or ""),
            *_error_and_limit(row, write),
            Text(write(outcome) + marks, style),
        )
    return table


def _error_and_limit(row: Row, write: Writer) -> tuple[str, str]:
    if row.tolerance is None:
        return "", ""
    measure, limit = row.tolerance
    spec = ".1e" if measure is Measure.RELATIVE else ".2g"
    error = "∞" if row.error is None else write.number(row.error, spec) if row.error else "0"
    if measure is Measure.IDENTITY:
        return (error if row.failed else write.say("exact")), "0"
    return error, write.number(limit, "g")


def _notes(row: Row) -> list[Message]:
    measure = _MEASURES.get(row.tolerance.measure) if row.tolerance else None
    return [note for note in (measure, row.note) if note]


def _failure(row: Row) -> Message:
    witness = _WITNESSES.get(row.witness, row.witness)
    if row.status is Status.UNCHECKED:
        return Message("{method} lacks a witness, and no definition stands in.", method=row.method)
    if row.status is Status.ERROR:
        return Message(
            "The check of {method} against “{witness}” did not run: {problem}",
            method=row.method,
            witness=witness,
            problem=row.detail,
        )
    return Message(
        "{method} disagrees with “{witness}”, most of all in this case: {case}",
        method=row.method,
        witness=witness,
        case=row.detail,
    )
