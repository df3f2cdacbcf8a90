"""`refts serve`."""

import signal
from contextlib import suppress
from typing import Annotated

import typer

from refts.cli.options import Language


def command(
    sheet: Annotated[
        str | None,
        typer.Argument(
            metavar="[SHEET]", help="The sheet to practise on. By default, all bundled."
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port, or 0 for any free one.")
    ] = 8642,
    lang: Language = "",
) -> None:
    """Serve the self-check page on this computer: practise, explore a model, verify a formula."""
    from refts.grading.sheet import read_sheet
    from refts.views.page.server import ADDRESS, serving
    from refts.views.writer import Writer

    say = Writer(lang).say
    exercises = None if sheet is None else read_sheet(sheet)
    with suppress(KeyboardInterrupt), serving(exercises, port, lang) as server:
        # Being told to stop must end the workers too, as Ctrl-C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        address = f"http://{ADDRESS}:{server.port}/"
        print(say("Open {address} in a browser. Ctrl-C stops refts.", address=address), flush=True)
        server.serve_forever()
