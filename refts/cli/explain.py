"""`refts explain`: derive quantities of a model, with the steps."""

from pathlib import Path
from typing import Annotated

import typer

from refts.cli.options import Json, Language
from refts.messages import InputError, Message
from refts.views.terminal import console, print_json
from refts.views.writer import Writer


def command(
    model: Annotated[
        str,
        typer.Argument(help="An equation, orders such as 'ARMA(1,1)', or a smoothing method."),
    ],
    quantities: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[QUANTITY]...",
            help="Such as causal, 'acvf(h)' or 'Var(X_t - X_{t-1})'. With none, an overview.",
        ),
    ] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option(help="A condition such as '|phi| < 1' or 'h in Z'. May be repeated."),
    ] = None,
    sigma2: Annotated[str | None, typer.Option(help="The variance of the noise.")] = None,
    data: Annotated[str, typer.Option(help="Observations, oldest first: '1.2, 0.4, 2'.")] = "",
    latex: Annotated[bool, typer.Option("--latex", help="Print a LaTeX document.")] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the model's plots to a .png, .pdf or .svg file."),
    ] = None,
    json: Json = False,
    language: Language = "",
) -> None:
    """Derive quantities of a model, with the steps."""
    from refts.symbolic.catalogue import read_model
    from refts.symbolic.model import ModelText
    from refts.views import explanations

    if latex and json:
        raise InputError(Message("Choose either --latex or --json."))
    observed = explanations.observations(data)
    read = read_model(ModelText(model, tuple(assume or ()), sigma2, observed))
    answers = [explanations.answer(read, typed) for typed in quantities or ()]
    answers = answers or explanations.overview(read)
    write = Writer(language, "latex" if latex else "text")
    if plot:
        from refts.views.plots.portrait import write_plots

        for line in write_plots(read, plot, language):
            console(stderr=True).print(Writer(language)(line))
    if json:
        print_json(explanations.as_json(read, answers, write))
    else:
        print(explanations.as_text(read, answers, write, brief=not quantities))
