"""The figures of a fit, written once for the terminal and the report."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from refts.messages import Message
from refts.numeric.kernel import Array
from refts.numeric.results import Forecast
from refts.numeric.study.study import Diagnostics, Study
from refts.views.fit.subject import Subject
from refts.views.writer import Writer

TEST_LEVEL = 0.05
_CANDIDATES_SHOWN = 5


@dataclass(frozen=True)
class Table:
    """Written cells. The first column names the row, and the others are numbers."""

    title: Message
    header: Sequence[Message | str]
    rows: Sequence[Sequence[str]]
    remarks: Sequence[Message] = ()


def tables(subject: Subject, write: Writer) -> dict[str, Table]:
    """Return the tables that apply to a study, in reading order."""
    study = subject.study
    made = {
        **fit_tables(study, write),
        "forecasts": _forecasts(subject, write),
        "accuracy": _accuracy(study, write),
    }
    return {name: table for name, table in made.items() if table.rows}


def fit_tables(study: Diagnostics, write: Writer) -> dict[str, Table]:
    """Return those of them that need no forecast."""
    made = {
        "coefficients": _coefficients(study, write),
        "criteria": _criteria(study, write),
        "candidates": _candidates(study, write),
        "tests": _tests(study, write),
    }
    return {name: table for name, table in made.items() if table.rows}


def description(subject: Subject) -> list[Message]:
    """Say what the model was fitted to."""
    study, n = subject.study, len(subject.study.fit.x)
    span = {"first": subject.labels[0], "last": subject.labels[n - 1]}
    said = [
        Message("Fitted to {n} observations, from {first} to {last}.", n=subject.observed, **span)
    ]
    if study.period > 1:
        said.append(Message("The period is {period}.", period=float(study.period)))
    elif subject.series.period is None:
        said.append(Message("No season is assumed: --period gives one."))
    if n > subject.observed:
        said.append(Message("Missing: {count}.", count=n - subject.observed))
    if len(study.held_out):
        said.append(Message("Held out at the end: {count}.", count=len(study.held_out)))
    if study.power is not None:
        said.append(
            Message(
                "The model describes the Box–Cox transform of power {power}. The forecasts are "
                "transformed back, and so are medians.",
                power=study.power,
            )
        )
    return said


def _coefficients(study: Diagnostics, write: Writer) -> Table:
    fit = study.fit
    errors, p_values = getattr(fit, "se", {}), getattr(fit, "p_values", {})
    rows = []
    for name, value in fit.params.items():
        row = [name, _figure(value, write)]
        if name in errors:
            row += [_figure(errors[name], write), _p_value(p_values[name], write)]
        rows.append(row + [write.say("fixed"), ""] * (bool(errors) and name not in errors))
    header = [Message("Estimate"), *[Message("Std. error"), Message("p-value")] * bool(errors)]
    remarks = [Message("The discount is the weight of the past. R's alpha is 1 − discount.")]
    return Table(Message("Coefficients"), ["", *header], rows, remarks * ("discount" in fit.params))


def _criteria(study: Diagnostics, write: Writer) -> Table:
    fit = study.fit
    rows = [["σ²", write.number(fit.sigma2, ".5g")]]
    if (sse := getattr(fit, "sse", None)) is not None and fit.loglik is None:
        rows.append([write.say("Sum of squared errors"), write.number(sse)])
    criteria = {write.say("Log-likelihood"): fit.loglik, "AIC": fit.aic}
    criteria |= {"AICc": fit.aicc, "BIC": fit.bic}
    rows += [[name, write.number(v, ".2f")] for name, v in criteria.items() if v is not None]
    remarks = []
    if (of_r := getattr(fit, "loglik_of_r", None)) is not None:
        remarks = [
            Message("On the scale of R's ets, the log-likelihood is {value}.", value=round(of_r, 2))
        ]
    return Table(Message("Criteria"), (), rows, remarks)


def candidates(study: Diagnostics) -> dict[str, float]:
    """Return the criterion of each model that a search could have chosen, best first."""
    tried = getattr(study.fit, "candidates", ())
    if isinstance(tried, tuple):
        return {each.model: each.criterion for each in tried if each.eligible}
    return dict(tried)


def _candidates(study: Diagnostics, write: Writer) -> Table:
    scores = candidates(study)
    rows = [[model, write.number(score, ".2f")] for model, score in scores.items()]
    best = next(iter(scores.values()), None)
    named = {study.fit.bic: "BIC", study.fit.aic: "AIC", study.fit.aicc: "AICc"}
    return Table(
        Message("Best models of the search"),
        ["", named.get(best, "")],
        rows[:_CANDIDATES_SHOWN] if len(rows) > 1 else [],
    )


def _tests(study: Diagnostics, write: Writer) -> Table:
    names = {
        "ljung_box": Message("Ljung–Box, {lags} lags", lags=study.lags),
        "box_pierce": Message("Box–Pierce, {lags} lags", lags=study.lags),
        "shapiro_wilk": Message("Shapiro–Wilk"),
        "zero_mean": Message("Zero mean"),
    }
    faults = {
        "ljung_box": Message("At 5%, the residuals are correlated: the model misses something."),
        "shapiro_wilk": Message("At 5%, the residuals are not normal: intervals are approximate."),
        "zero_mean": Message("At 5%, the residuals' mean is not zero: forecasts are biased."),
    }
    faults["box_pierce"] = faults["ljung_box"]
    rows = []
    remarks: dict[Message, None] = {}
    for key, name in names.items():
        if test := study.tests.get(key):
            figures = _figure(test.statistic, write), str(test.df or "")
            rows.append([write(name), *figures, _p_value(test.p_value, write)])
            remarks |= {faults[key]: None} if test.p_value < TEST_LEVEL else {}
        else:
            rows.append([write(name), "–", "", "–"])
    if len(study.tests) < len(names):
        remarks[Message("The residuals are too few, or too alike, for some tests.")] = None
    passed = Message("At 5%, no test rejects Gaussian white noise.")
    header = ("", Message("Statistic"), Message("df"), Message("p-value"))
    return Table(Message("Tests on the residuals"), header, rows, list(remarks) or [passed])


def _forecasts(subject: Subject, write: Writer) -> Table:
    study, labels = subject.study, subject.forecast_labels
    return forecast_table(study.forecast, labels, write, study.held_out, study.power is None)


def forecast_table(
    forecast: Forecast,
    labels: Sequence[str],
    write: Writer,
    held_out: Array | None = None,
    with_errors: bool = True,
) -> Table:
    """Return a row for each horizon."""
    columns = {Message("Forecast"): forecast.mean}
    if with_errors:
        columns[Message("Std. error")] = forecast.se
    columns[Message("Lower {level}%", level=forecast.level)] = forecast.lower
    columns[Message("Upper {level}%", level=forecast.level)] = forecast.upper
    if held_out is not None and len(held_out):
        columns[Message("Held out")] = np.append(held_out, forecast.mean * np.nan)
    spec = _common_format([(forecast.upper[0] - forecast.lower[0]) / 4, *forecast.mean])
    rows = [
        [label, *(write.number(column[at], spec) for column in columns.values())]
        for at, label in enumerate(labels)
    ]
    return Table(Message("Forecasts"), ["", *columns], rows)


def _accuracy(study: Study, write: Writer) -> Table:
    rows = []
    if found := study.accuracy:
        rows = [
            [write.say("Root mean squared error"), _figure(found.rmse, write)],
            [write.say("Mean absolute error"), _figure(found.mae, write)],
            [write.say("Mean absolute percentage error"), write.number(found.mape, ".2f")],
            [write.say("Inside their intervals"), f"{found.covered}/{found.n}"],
        ]
    return Table(Message("Accuracy on the held-out values"), (), rows)


def _common_format(sizes: Iterable[float]) -> str:
    """Keep three digits of the first size that is not 0: those of the standard error."""
    size = next((abs(size) for size in sizes if size and math.isfinite(size)), 1)
    return f".{max(0, 2 - math.floor(math.log10(size)))}f" if 1e-6 < size < 1e12 else ".6g"


def _figure(value: float, write: Writer) -> str:
    return write.number(value, ".4f" if 0.01 <= abs(value) < 1e9 or not value else ".3g")


def _p_value(p: float, write: Writer) -> str:
    return f"<{write.number(1e-4, '.4f')}" if p < 1e-4 else write.number(p, ".4f")
