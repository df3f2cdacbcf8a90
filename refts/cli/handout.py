"""`refts handout`."""

from pathlib import Path
from typing import Annotated

import typer

from refts.cli.options import Json, Language, SheetName


def command(
    sheet: SheetName,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="The folder to write. SHEET-handout by default."
        ),
    ] = None,
    roster: Annotated[
        Path | None,
        typer.Option(help="A class list or Moodle's grading worksheet: a copy for each student."),
    ] = None,
    quiz_variants: Annotated[
        int,
        typer.Option(
            min=1, max=1000, metavar="N", help="Draws of each exercise for a Moodle quiz."
        ),
    ] = 10,
    lang: Language = "",
    json: Json = False,
) -> None:
    """Write statements, answer templates, worked solutions and a Moodle quiz."""
    from refts.files.roster import read_roster
    from refts.grading.sheet import read_sheet
    from refts.views.handout import summary
    from refts.views.handout.folder import Handout
    from refts.views.terminal import print_json, progress
    from refts.views.writer import Writer

    exercises = read_sheet(sheet)
    folder = output or Path(f"{exercises.name}-handout")
    handout = Handout(exercises, read_roster(roster) if roster else (), folder, lang, quiz_variants)
    with progress(Writer(lang).say("Writing")) as report:
        handout.write(report)
    if json:
        print_json(summary.as_json(handout))
    else:
        summary.print_summary(handout)
