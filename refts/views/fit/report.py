"""The report of a fit: a page, one image, or a folder with both and the forecasts."""

from pathlib import Path

from refts.files.output import Content, write_file, write_folder
from refts.files.spreadsheets import csv_bytes
from refts.views import plots
from refts.views.fit.equation import equation
from refts.views.fit.subject import Subject
from refts.views.fit.tables import description, tables
from refts.views.pages import render
from refts.views.plots.canvas import FORMATS
from refts.views.plots.study import StudyFigures
from refts.views.writer import Writer

_PARTS = ("series", "correlations", "residuals", "forecast")


def write_report(subject: Subject, path: Path, language: str) -> Path:
    """Write what the path's suffix asks for, and return the file to open."""
    model = Writer(language)(subject.model)
    figures = StudyFigures(subject.study, subject.series.name, model, subject.times, language)
    suffix = path.suffix.lower().lstrip(".")
    if suffix in FORMATS:
        plots.save(figures.figure(*_PARTS), path)
        return path
    drawn = {part: figures.figure(part) for part in _PARTS}
    page = render(
        "fit.html",
        language,
        subject=subject,
        description=description(subject),
        equation=equation(subject.study.fit),
        tables=tables(subject, Writer(language)),
        figures={part: plots.svg(figure) for part, figure in drawn.items()},
    )
    if suffix in ("html", "htm"):
        write_file(path, page)
        return path
    files: dict[str, Content] = {f"{part}.png": plots.image(drawn[part], "png") for part in _PARTS}
    forecast = subject.study.forecast
    rows = zip(subject.forecast_labels, forecast.mean, forecast.lower, forecast.upper, strict=True)
    files["forecasts.csv"] = csv_bytes([("time", "mean", "lower", "upper"), *rows], language)
    write_folder(path, files | {"report.html": page})
    return path / "report.html"
