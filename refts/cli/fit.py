"""`refts fit`: fit, check and forecast a series."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from refts.cli.options import Json, Language
from refts.messages import InputError, Message, sentences, suggestion
from refts.views.terminal import print_json, progress
from refts.views.writer import Writer

if TYPE_CHECKING:
    from refts.files.series import DataSeries

_SIGNS = {"point": ".", ".": ".", "comma": ",", "virgule": ",", ",": ","}


def command(
    data: Annotated[
        str, typer.Argument(help="A CSV, text or xlsx file, or a bundled series such as nottem.")
    ],
    model: Annotated[
        str,
        typer.Option(
            help="auto, ARMA(1,1), SARIMA(1,0,0)(2,1,0)[12], simple smoothing, double smoothing, "
            "Holt, Holt-Winters, ETS, ETS(M,Ad,M), BATS or TBATS."
        ),
    ] = "auto",
    column: Annotated[
        str | None, typer.Option(help="Heading or number of the column to fit.")
    ] = None,
    decimal: Annotated[
        str | None,
        typer.Option(metavar="point|comma", help="The file's decimal sign, if it is ambiguous."),
    ] = None,
    period: Annotated[
        list[float] | None,
        typer.Option(help="Length of the season. By default from the dates. TBATS takes several."),
    ] = None,
    box_cox: Annotated[
        float | None,
        typer.Option(metavar="POWER", help="Fit the Box-Cox transform: 0 is the logarithm."),
    ] = None,
    holdout: Annotated[
        int, typer.Option(help="Keep this many last values out of the fit, to test the forecasts.")
    ] = 0,
    horizon: Annotated[
        int | None,
        typer.Option(help="Steps to forecast. By default the held-out tail, two seasons or 10."),
    ] = None,
    level: Annotated[float, typer.Option(help="Coverage of the intervals, in per cent.")] = 95,
    lags: Annotated[int | None, typer.Option(help="Lags of the portmanteau tests.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help="The report: a page (.html), an image (.png, .pdf, .svg) or a folder. "
            "NAME-fit.html by default, and none with --json.",
        ),
    ] = None,
    as_json: Json = False,
    language: Language = "",
) -> None:
    """Fit a model to a series, test its residuals, forecast, and write a report."""
    from refts.numeric.study.study import study
    from refts.views.fit import printed
    from refts.views.fit.subject import Subject

    write = Writer(language)
    series, source = _series(data, column, decimal)
    with progress(write.say("Fitting {model}", model=model).replace("[", r"\[")) as report:
        result = study(
            series.values,
            model,
            periods=period or ([series.period] if series.period else []),
            power=box_cox,
            holdout=holdout,
            horizon=horizon,
            level=level,
            lags=lags,
            progress=report,
        )
    subject = Subject(series, result, source)
    if not as_json:
        print(printed.as_text(subject, language), flush=True)
    if output or not as_json:
        from refts.views.fit.report import write_report

        written = write_report(subject, output or Path(f"{Path(data).stem}-fit.html"), language)
        if not as_json:
            print("\n" + write.say("The report is in {path}.", path=str(written)))
    if as_json:
        print_json(printed.as_json(subject))


def _series(data: str, column: str | None, decimal: str | None) -> tuple["DataSeries", str]:
    """Return a file's series, or else the bundled one of that name with its source."""
    from dataclasses import replace

    from refts.files.series import read_series
    from refts.numeric import datasets

    if decimal is not None and decimal.lower() not in _SIGNS:
        raise InputError(Message("--decimal takes point or comma, not “{typed}”.", typed=decimal))
    name = next((name for name in datasets.NAMES if name.lower() == data.lower()), None)
    if name and not Path(data).is_file():
        bundled = datasets.dataset(name)
        series = read_series(datasets.FOLDER / f"{name}.csv", column)
        return replace(series, period=bundled.period), f"{bundled.source}. {bundled.title}."
    if data.isalnum() and not Path(data).exists():
        problem = Message("There is no file or bundled series “{name}”.", name=data)
        raise InputError(sentences(problem, suggestion(data, datasets.NAMES)))
    return read_series(data, column, decimal=decimal and _SIGNS[decimal.lower()]), ""
