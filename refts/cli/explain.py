"""`refts explain`: derive quantities of a model, with the steps."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar

import typer

from refts.cli.options import Json, Language
from refts.messages import InputError, Message
from refts.views.terminal import console, print_json
from refts.views.writer import Writer

if TYPE_CHECKING:
    from pebble import ProcessPool

    from refts.views.explanations import Explanation, Part

Result = TypeVar("Result")

SECONDS = 20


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
    from pebble import ProcessPool

    from refts.symbolic.catalogue import read_model
    from refts.symbolic.model import ModelText
    from refts.views.explanations import Explanation, observations

    if latex and json:
        raise InputError(Message("Choose either --latex or --json."))
    source = ModelText(model, tuple(assume or ()), sigma2, observations(data))
    form: Literal["text", "latex", "json"] = "json" if json else "latex" if latex else "text"
    with ProcessPool(max_workers=1) as pool:
        whole = _explained(pool, Explanation(source, language, form, not quantities), quantities)
    if plot:
        from refts.views.plots.portrait import write_plots

        for line in write_plots(read_model(source), plot, language):
            console(stderr=True).print(Writer(language)(line))
    if isinstance(whole, str):
        print(whole)
    else:
        print_json(whole)


class _StoppedError(InputError):
    """The worker gave no result."""


def _explained(pool: "ProcessPool", explanation: "Explanation", asks: list[str] | None) -> "Part":
    """Derive each quantity under the time limit, since exact algebra can swell without warning."""
    # Reading the model comes first, so that its errors stand alone.
    _run(pool, explanation.whole, ())
    parts = []
    for typed in asks or _run(pool, explanation.overview):
        try:
            parts.append(_run(pool, explanation.part, typed))
        except _StoppedError as stopped:
            parts.append(_run(pool, explanation.part, typed, stopped.message))
            if not asks:
                break
    return _run(pool, explanation.whole, list(filter(None, parts)))


def _run(pool: "ProcessPool", function: Callable[..., Result], *arguments: object) -> Result:
    from refts.workers import Failure, outcome

    task = pool.schedule(function, args=list(arguments), timeout=SECONDS)
    if isinstance(refusal := task.exception(), InputError):
        raise refusal
    result: Result | Failure = outcome(task)
    if not isinstance(result, Failure):
        return result
    if result.cause == "time":
        raise _StoppedError(
            Message(
                "The exact result is too long to work out in {seconds} s. Give numbers for the "
                "parameters, or take smaller orders and lags.",
                seconds=SECONDS,
            )
        )
    raise _StoppedError(
        Message("refts failed on this, through no fault of yours: {why}", why=result.detail)
    )
