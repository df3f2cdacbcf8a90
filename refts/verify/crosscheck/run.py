"""Run the checks, and find the methods whose evidence is missing."""

import math
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from pkgutil import iter_modules

from refts import numeric
from refts.messages import InputError, Message, sentences, suggestion
from refts.verify.crosscheck import checks as topics
from refts.verify.crosscheck.check import Check, Tolerance, Witness
from refts.verify.crosscheck.recorded import recorded_checks

_USUAL = (Witness.SYMBOLIC, Witness.STATSMODELS, Witness.R)


class Status(StrEnum):
    AGREES = "agrees"
    DISAGREES = "disagrees"
    ERROR = "error"  # the check raised an exception, or had no case
    ABSENT = "absent"  # the witness lacks the method
    UNCHECKED = "unchecked"  # and nothing stands in for it


@dataclass(frozen=True)
class Row:
    """What one witness says of one method. `detail` is the worst case, or the exception."""

    method: str
    witness: Witness
    status: Status
    cases: int = 0
    error: float | None = None
    tolerance: Tolerance | None = None
    detail: str | None = None
    note: Message | None = None

    @property
    def failed(self) -> bool:
        return self.status not in (Status.AGREES, Status.ABSENT)


def public_methods() -> list[str]:
    """Return the names of `refts.numeric` that compute: all but its result types and its data."""
    names = (name for name in dir(numeric) if name != "dataset")
    return [name for name in names if not isinstance(getattr(numeric, name), type)]


def all_checks() -> list[Check]:
    """Return the checks of every topic, then those that R's recorded values give."""
    modules = (import_module(f"{topics.__name__}.{m.name}") for m in iter_modules(topics.__path__))
    return [*(check for module in modules for check in module.check), *recorded_checks()]


def crosscheck(
    methods: Sequence[str] = (), progress: Callable[[int, int], object] | None = None
) -> list[Row]:
    """Return the rows of the given methods, or of all."""
    known = public_methods()
    for name in methods:
        if name not in known:
            cause = Message("There is no numeric method “{name}”.", name=name)
            raise InputError(sentences(cause, suggestion(name, known)))
    chosen = list(dict.fromkeys(methods)) or known
    wanted = [check for check in all_checks() if check.method in chosen]
    rows = []
    for done, check in enumerate(wanted, 1):
        rows.append(run_check(check))
        if progress:
            progress(done, len(wanted))
    for method in chosen:
        rows += silent_witnesses(method, wanted)
    return sorted(rows, key=lambda row: (chosen.index(row.method), [*Witness].index(row.witness)))


def run_check(check: Check) -> Row:
    """Run one check. An exception fails it, and leaves the others to run."""
    method, witness, tolerance = check.method, check.witness, check.tolerance
    try:
        with warnings.catch_warnings(record=True):  # statsmodels comments on its optimisers
            errors = [(tolerance.measure.error(case), case.label) for case in check.cases()]
        error, label = max(errors)
    except Exception as problem:
        detail = f"{type(problem).__name__}: {problem}"
        return Row(method, witness, Status.ERROR, detail=detail, note=check.note)
    status = Status.AGREES if error <= tolerance.limit else Status.DISAGREES
    finite = error if math.isfinite(error) else None
    return Row(method, witness, status, len(errors), finite, tolerance, label, check.note)


def silent_witnesses(method: str, checks: Iterable[Check]) -> list[Row]:
    """Return a row for each usual witness that has no check, and fail if nothing stands in."""
    heard = {check.witness for check in checks if check.method == method}
    rows = [Row(method, witness, Status.ABSENT) for witness in _USUAL if witness not in heard]
    if rows and heard <= set(_USUAL):
        rows.append(Row(method, Witness.DEFINITION, Status.UNCHECKED))
    return rows
