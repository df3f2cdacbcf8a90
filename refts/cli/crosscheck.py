"""`refts crosscheck`"""

from importlib.metadata import version
from typing import Annotated

import typer

from refts.cli.options import Json, Language
from refts.views.terminal import print_json, progress
from refts.views.writer import Writer

Methods = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[METHOD]...",
        show_default=False,
        help="Functions of refts.numeric, such as fit_sarima. All of them by default.",
    ),
]


def command(methods: Methods = None, as_json: Json = False, language: Language = "") -> None:
    """Hold every numeric method against SymPy, statsmodels and R's values."""
    from refts.verify.crosscheck.recorded import recording
    from refts.verify.crosscheck.run import crosscheck
    from refts.views import crosscheck as view

    write = Writer(language)
    with progress(write.say("Cross-checking")) as report:
        rows = crosscheck(methods or (), report)
    versions = {name: version(name) for name in ("sympy", "statsmodels")} | recording()["versions"]
    if as_json:
        print_json(view.as_json(rows, versions))
    else:
        view.show(rows, versions, write)
    if any(row.failed for row in rows):
        raise typer.Exit(1)
