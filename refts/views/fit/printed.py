"""A fit in the terminal, and as JSON."""

import math
from dataclasses import asdict
from typing import Any

from refts.views.fit.equation import equation
from refts.views.fit.subject import Subject
from refts.views.fit.tables import Table, candidates, description, tables
from refts.views.writer import Writer


def as_text(subject: Subject, language: str) -> str:
    """Return the model, its warnings and its tables."""
    write, fit = Writer(language), subject.study.fit
    lines = [write.say("{place}: {problem}", place=subject.series.name, problem=subject.model)]
    lines += [write.say("Source: {source}", source=subject.source)] * bool(subject.source)
    lines.append(" ".join(map(write, description(subject))))
    lines += [write.say("Warning: {problem}", problem=warning) for warning in subject.warnings]
    if typed := equation(fit):
        lines += ["", "  " + write.prose(f"${typed}$")]
    for table in tables(subject, write).values():
        lines += ["", write(table.title), *_aligned(table, write)]
        lines += [f"  {write(remark)}" for remark in table.remarks]
    return "\n".join(lines)


def _aligned(table: Table, write: Writer) -> list[str]:
    rows = [[*map(write, table.header)]] * bool(table.header) + [[*row] for row in table.rows]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "  ".join(["", row[0].ljust(first), *map(str.rjust, row[1:], widths)]).rstrip()
        for row in rows
    ]


def as_json(subject: Subject) -> object:
    """Return the same figures unrounded, with null for one that does not exist."""
    study, fit, forecast = subject.study, subject.study.fit, subject.study.forecast
    figures = ("sigma2", "loglik", "aic", "aicc", "bic")
    return _finite(
        {
            "model": fit.model,
            "n": subject.observed,
            "period": study.period if study.period % 1 else int(study.period),
            "params": dict(fit.params),
            "se": dict(getattr(fit, "se", {})),
            **{name: getattr(fit, name) for name in figures},
            "sse": getattr(fit, "sse", None),
            "converged": bool(fit.converged),
            "warnings": [str(warning) for warning in subject.warnings],
            "candidates": candidates(study),
            "lags": study.lags,
            "tests": {name: asdict(test) for name, test in study.tests.items()},
            "forecast": {
                "time": subject.forecast_labels,
                "mean": forecast.mean.tolist(),
                "se": forecast.se.tolist() if study.power is None else None,
                "lower": forecast.lower.tolist(),
                "upper": forecast.upper.tolist(),
                "level": forecast.level,
            },
            "holdout": study.accuracy and asdict(study.accuracy),
        }
    )


def _finite(value: Any) -> object:
    if isinstance(value, dict):
        return {key: _finite(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_finite(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
