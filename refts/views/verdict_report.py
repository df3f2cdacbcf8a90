"""The report of `refts verify`, for a terminal and as a page."""

from collections.abc import Iterator

from rich.text import Text

from refts.verify.running import Report, Result
from refts.verify.verdict import Repair
from refts.views import verdicts
from refts.views.pages import render
from refts.views.terminal import console
from refts.views.writer import Writer

_INDENT = "    "


def tone(result: Result) -> str:
    """Return how a result looks on a page: good, bad or unsure."""
    if result.verdict.status == "refuted" or result.claim.expect == "refuted":
        return "bad"
    return "good" if result.passes else "unsure"


def print_report(report: Report, language: str, *, details: bool) -> None:
    """Print each claim. Without `details`, those that pass take one line."""
    write, out = Writer(language), console()
    width = max(len(write(word)) for word in verdicts.STATUS_WORDS.values())
    for source in report.sources:
        out.print(Text(source.name, "bold"))
        for result in (r for r in report.results if r.source is source):
            status = write(verdicts.STATUS_WORDS[result.verdict.status])
            line = Text.assemble((status.ljust(width), "green" if result.passes else "bold red"))
            remark = verdicts.expectation(result)
            out.print(
                line + f"  {verdicts.place_of(result)}" + (f" ({write(remark)})" if remark else "")
            )
            if details or not result.passes:
                for detail in _details(result, write):
                    out.print(Text(_INDENT) + detail)
        if unchecked := verdicts.left_unchecked(source):
            out.print(write(unchecked))
        out.print()
    out.print(write(verdicts.summary(report)))


def _details(result: Result, write: Writer) -> Iterator[Text]:
    verdict = result.verdict
    if verdict.formula is not None or result.claim.formula:
        yield Text(write(verdict.formula or " ".join(result.claim.formula.split())))
    yield from (Text(write(fact)) for fact in verdicts.facts(verdict))
    if verdict.repair is not None:
        yield Text(write(verdicts.repair_label(verdict.repair)))
        yield from _marked_lines(verdict.repair)


def _marked_lines(repair: Repair) -> Iterator[Text]:
    """Yield the author's text, with carets under the change so that it shows without colour too."""
    start, end = repair.changed
    end = max(end, start + 1)
    for line in repair.text.split("\n"):
        margin = len(line) - len(line.lstrip())
        first, last = max(start, margin) - margin, min(end, len(line) + 1) - margin
        text = Text(line.strip())
        if first < last and line.strip():
            text.stylize("bold green", first, last)
            yield Text("  ") + text
            yield Text(
                "  " + " " * first + "^" * (min(last, max(len(text), first + 1)) - first), "green"
            )
        elif line.strip():
            yield Text("  ") + text
        start, end = start - len(line) - 1, end - len(line) - 1


def report_page(report: Report, language: str) -> str:
    """Return a page that needs no other file."""
    return render("verdicts.html", language, report=report, words=verdicts, tone=tone)
