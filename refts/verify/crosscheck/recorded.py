"""R as a witness, through the values that tests/verify/crosscheck/record.R has recorded.

A record holds the arguments of one call to our method, and R's value for parts of its result. A
part is a path such as `params.ar1` or `forecast(12).upper`. The empty path is the whole result.
The steps `tail(k)`, `profile(n)` and `penalised` convert a value: see `_part`.
"""

import json
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from refts import numeric
from refts.messages import Message
from refts.verify.crosscheck.check import (
    AS_LIKELY,
    OPTIMISER,
    ROUNDING,
    Case,
    Cases,
    Check,
    Witness,
)

_TOLERANCES = {"rounding": ROUNDING, "optimiser": OPTIMISER, "as likely": AS_LIKELY}
_NONCAUSAL = Message("R is wrong for a model that is not causal, so those are left out.")
# By method and tolerance.
_NOTES = {
    ("arma_acf", "rounding"): _NONCAUSAL,
    ("arma_pacf", "rounding"): _NONCAUSAL,
    ("fit_holt_winters", "rounding"): Message(
        "R's intervals are wrong with a multiplicative season, so those are left out."
    ),
    ("fit_ets", "rounding"): Message(
        "R lets the season into the variance a step early, so seasonal intervals are compared "
        "only below horizon m. Its forecasts of ETS(M,Ad,M) skip a damping, and are left out."
    ),
    ("fit_bats", "rounding"): Message(
        "With two seasons and MA errors, the likelihood that R reports is not that of its own "
        "residuals, so it is computed from them."
    ),
    ("fit_tbats", "rounding"): Message(
        "R leaves β out of the intervals, so they are compared only without a trend."
    ),
}


@cache
def recording() -> dict[str, Any]:
    """Return the `versions` of R and of its forecast package, and the `records`."""
    text = Path(__file__).with_name("r_values.json").read_text(encoding="utf-8")
    content: dict[str, Any] = json.loads(text)
    return content


def recorded_checks() -> list[Check]:
    """Return a check for each method and tolerance that has records."""
    groups: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for record in recording()["records"]:
        groups.setdefault((record["method"], record["tolerance"]), []).append(record)
    return [
        Check(key[0], Witness.R, _TOLERANCES[key[1]], partial(_cases, records), _NOTES.get(key))
        for key, records in groups.items()
    ]


def _cases(records: list[dict[str, Any]]) -> Cases:
    for record in records:
        result = _call(record)
        for path, value in record["values"].items():
            yield Case(f"{record['label']} {path}".strip(), _part(result, path), value)


def _call(record: Mapping[str, Any]) -> Any:
    """Call our method. A series may be given by its name, and a fit by the call that makes it."""
    arguments = dict(record["arguments"])
    if isinstance(arguments.get("x"), str):
        arguments["x"] = numeric.dataset(arguments["x"]).values
    if "fit" in arguments:
        arguments["fit"] = _call(arguments["fit"])
    return getattr(numeric, record["method"])(**arguments)


def _part(value: Any, path: str) -> Any:
    for step in filter(None, path.split(".")):
        name, _, argument = step.rstrip(")").partition("(")
        if name == "tail":
            value = value[-int(argument) :]
        elif name == "profile":  # a sum of squares as a log-likelihood, up to a constant
            value = -int(argument) / 2 * np.log(value)
        elif name == "penalised":  # an information criterion as a log-likelihood
            value = -value / 2
        elif isinstance(value, Mapping):
            value = value[name]
        else:
            value = getattr(value, name)(int(argument)) if argument else getattr(value, name)
    return value
