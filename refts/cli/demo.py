"""`refts demo`."""

from pathlib import Path
from typing import Annotated

import typer

from refts.cli import grade
from refts.cli.options import Json, Language


def command(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write in.")
    ] = Path("refts-demo"),
    lang: Language = "",
    json: Json = False,
) -> None:
    """Write an example sheet and an invented class, and grade it."""
    from refts.files.output import write_folder
    from refts.grading import demo
    from refts.views.terminal import console
    from refts.views.writer import Writer

    files = {f"answers/{name}.txt": text for name, text in demo.invented_answers().items()}
    kept = write_folder(output, {"sheet.toml": demo.SHEET.read_text(encoding="utf-8"), **files})
    sheet, answers, results = output / "sheet.toml", output / "answers", output / "results"
    say, out = Writer(lang).say, console(stderr=json)
    for path in kept:
        out.print(say("A file that was edited or in the way is now {path}.", path=str(path)))
    out.print(say("Wrote an example sheet and an invented class. Now running:"))
    out.print(f"  refts grade {sheet} {answers} -o {results}", style="bold")
    grade.command(str(sheet), answers, results, lang=lang, json=json)
