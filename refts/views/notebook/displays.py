"""Each kind of result as HTML for a notebook. A function loads only what its own kind needs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from markupsafe import Markup

from refts.views.pages import macro, render
from refts.views.writer import Writer

if TYPE_CHECKING:
    from refts.grading.comparison.verdict import Verdict
    from refts.grading.marking import Mark
    from refts.numeric.results import Fit, Forecast
    from refts.symbolic.derivation import Derivation
    from refts.symbolic.model import Model
    from refts.verify import verdict as claims


def framed(html: str, language: str) -> str:
    """Add the style, which reaches nothing else in the notebook."""
    return render("notebook.html", language, content=html)


def model(result: Model, language: str) -> Markup:
    from refts.views.shown import model_html, plots_html

    return model_html(result, language) + plots_html(result, language)


def derivation(result: Derivation, language: str) -> Markup:
    from refts.views.shown import derivation_html

    return derivation_html(result, language)


def mark(result: Mark | Verdict, language: str) -> Markup:
    from refts.views.shown import mark_html

    return mark_html(result, language, read_as=True)


def claim(result: claims.Verdict, language: str) -> Markup:
    from refts.views.shown import claim_html

    return claim_html(result, language)


def fit(result: Fit, language: str) -> Markup:
    """Return the equation, the estimates and the tests, with the series and its residuals."""
    from refts.numeric.study.study import diagnostics
    from refts.views.fit.equation import equation
    from refts.views.fit.subject import model_name
    from refts.views.fit.tables import fit_tables
    from refts.views.plots import svg
    from refts.views.plots.study import StudyFigures

    write = Writer(language)
    study = diagnostics(result)
    name = write(model_name(result))
    figures = StudyFigures(study, "", name, range(1, len(result.x) + 1), language)
    return macro("shown.html", "fit", language)(
        name,
        equation(result),
        result.warnings,
        fit_tables(study, write).values(),
        svg(figures.figure("series", "residuals")),
    )


def forecast(result: Forecast, language: str) -> Markup:
    """Return the forecasts by horizon, in a table and with their intervals in a plot."""
    from refts.views.fit.tables import forecast_table
    from refts.views.plots import svg
    from refts.views.plots.canvas import BLUE, drawing, whole_ticks
    from refts.views.plots.model import SIZE

    write, horizons = Writer(language), range(1, len(result.mean) + 1)
    with drawing(language, *SIZE) as figure:
        axes = figure.subplots()
        axes.vlines(horizons, result.lower, result.upper, color="#b9cbea", linewidth=4)
        axes.plot(horizons, result.mean, "o-", color=BLUE, markersize=3)
        axes.set(title=write.say("Forecasts"), xlabel="h")
        axes.margins(x=0.05)
        whole_ticks(axes)
    table = forecast_table(result, [f"h = {h}" for h in horizons], write)
    return macro("shown.html", "forecast", language)(table, svg(figure))
