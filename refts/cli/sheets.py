"""`refts sheets`."""

from typing import Annotated

import typer

from refts.cli.options import Json, Language


def command(
    sheet: Annotated[
        str, typer.Argument(help="A sheet to test. Without one, the bundled sheets are listed.")
    ] = "",
    lang: Language = "",
    json: Json = False,
) -> None:
    """List the bundled sheets, or test one."""
    from refts.grading.sheet import bundled_names, read_sheet
    from refts.views import sheets

    if not sheet:
        sheets.show_list([read_sheet(name) for name in bundled_names()], lang, as_json=json)
        return
    from refts.grading.trial import try_sheet
    from refts.views.terminal import progress
    from refts.views.writer import Writer

    with progress(Writer(lang).say("Trying variants")) as report:
        trial = try_sheet(read_sheet(sheet), report)
    sheets.show_trial(trial, lang, as_json=json)
    if not trial.passed:
        raise typer.Exit(1)
