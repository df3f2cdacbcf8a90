"""`refts verify`: judge the formulas of claim files or of lecture notes."""

from pathlib import Path
from typing import Annotated

import typer

from refts.cli.options import Json, Language
from refts.messages import InputError, Message
from refts.verify import SECONDS_PER_CLAIM
from refts.views.terminal import print_json, progress
from refts.views.writer import Writer

MAX_SECONDS = 86_400


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE...]",
            show_default=False,
            help="Claims (.toml), notes (.tex, .md, .qmd, .Rmd) or the name of a bundled course. "
            "By default, all the bundled courses.",
        ),
    ] = None,
    html: Annotated[
        Path | None,
        typer.Option("--html", "-o", metavar="FILE", help="Also write the report as a web page."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="The time allowed for each claim.")
    ] = SECONDS_PER_CLAIM,
    as_json: Json = False,
    language: Language = "",
) -> None:
    """Prove or refute formulas, and repair those that are false."""
    from refts.files.output import write_file
    from refts.verify.claims import COURSES
    from refts.verify.running import verify
    from refts.views import verdict_report, verdicts

    if not 0 < time_limit <= MAX_SECONDS:
        raise InputError(
            Message("--time-limit takes a number of seconds up to {limit}.", limit=MAX_SECONDS)
        )
    if html is not None and html.suffix.lower() not in (".html", ".htm"):
        raise InputError(Message("The name of the page must end in .html.")).at(str(html))
    with progress(Writer(language).say("Verifying")) as advance:
        report = verify(files or COURSES, seconds=time_limit, progress=advance)
    if html is not None:
        write_file(html, verdict_report.report_page(report, language))
    if as_json:
        print_json(verdicts.as_json(report))
    else:
        verdict_report.print_report(report, language, details=bool(files))
    raise typer.Exit(1 if report.failures else 0)
