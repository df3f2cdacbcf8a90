"""Checks on what callers pass. An error names the argument, the rule and the value."""

import math
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message, suggestion
from refts.numeric.kernel import Array

# The most lags, horizons or simulated points that one call returns.
MAX_LENGTH = 100_000_000


def vector(values: ArrayLike, name: str, *, missing: bool = False) -> Array:
    """Return a list, an array or a pandas Series as a new array of floats, which may be empty.

    A missing value (None, NaN, pandas' NA, a masked entry) becomes NaN if `missing` allows it.
    """
    array = _floats(values, name)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim > 1:
        raise InputError(
            Message(
                "{name} must be a single series, but its shape is {shape}.",
                name=name,
                shape=" × ".join(map(str, array.shape)),
            )
        )
    array = np.ascontiguousarray(array)
    if np.isfinite(array).all():
        return array
    if np.isinf(array).any():
        raise InputError(
            Message(
                "{name} must be finite, but value {position} is infinite.",
                name=name,
                position=int(np.isinf(array).argmax()) + 1,
            )
        )
    if not missing:
        raise InputError(
            Message(
                "{name} must have no gaps here, but value {position} is missing.",
                name=name,
                position=int(np.isnan(array).argmax()) + 1,
            )
        )
    return array


def _floats(values: Any, name: str) -> Array:
    try:
        if hasattr(values, "isna") and np.any(values.isna()):  # pandas' NA is not a float
            values = values.astype(object).where(values.notna(), None)
        if np.asarray(values).dtype.kind in "biufO":
            array = np.array(values, dtype=float)
            if hasattr(values, "recordmask"):
                array[np.ma.getmaskarray(values)] = np.nan
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        Message("{name} must hold real numbers, not {value}.", name=name, value=_shown(values))
    )


def _shown(value: object) -> str:
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def series(x: ArrayLike, name: str = "x", *, at_least: int = 1, missing: bool = False) -> Array:
    """Return the observations as a new array of floats, of which `at_least` are not missing."""
    array = vector(x, name, missing=missing)
    count = count_observed(array)
    if count < at_least:
        raise InputError(
            Message(
                "{name} is too short: it has {count} observations, and this needs {needed}.",
                name=name,
                needed=at_least,
                count=count,
            )
        )
    return array


def length(values: Array, name: str, needed: int) -> Array:
    """Refuse values that are not `needed` in number."""
    if len(values) != needed:
        raise InputError(
            Message(
                "{name} must have {needed} values, but it has {count}.",
                name=name,
                needed=needed,
                count=len(values),
            )
        )
    return values


def count_observed(x: Array) -> int:
    """Return the number of values that are not missing."""
    return len(x) - int(np.count_nonzero(np.isnan(x)))


def varying(x: Array, name: str = "x") -> Array:
    """Refuse a constant series, whose correlations are 0/0."""
    if np.nanmin(x) == np.nanmax(x):
        raise InputError(
            Message("{name} is constant, so its correlations are undefined.", name=name)
        )
    return x


def positive(x: Array, name: str = "x") -> Array:
    """Refuse a series with a value at or below zero, as logarithms and ratios must."""
    if (x <= 0).any():
        position = int((x <= 0).argmax())
        raise InputError(
            Message(
                "{name} must be positive here, but value {position} is {value}.",
                name=name,
                position=position + 1,
                value=float(x[position]),
            )
        )
    return x


def integer(value: Any, name: str, low: int = 0, high: int = MAX_LENGTH) -> int:
    """Return a whole number from `low` to `high`."""
    if not _is_real(value) or value != int(value):
        raise InputError(
            Message("{name} must be a whole number, not {value}.", name=name, value=_shown(value))
        )
    number(value, name, low, high)
    return int(value)


def number(
    value: Any, name: str, low: float = -math.inf, high: float = math.inf, *, strict: bool = False
) -> float:
    """Return a finite number from `low` to `high`, which are excluded if `strict`."""
    if not _is_real(value):
        raise InputError(
            Message("{name} must be a finite number, not {value}.", name=name, value=_shown(value))
        )
    if low < value < high or (not strict and low <= value <= high):
        return float(value)
    if value <= low:
        rule = f"{name} {'>' if strict else '≥'} {low:.12g}"
    else:
        rule = f"{name} {'<' if strict else '≤'} {high:.12g}"
    raise InputError(
        Message("{name} is {value}, but {rule} must hold.", name=name, value=str(value), rule=rule)
    )


def _is_real(value: Any) -> bool:
    try:
        return not isinstance(value, bool | np.bool_) and math.isfinite(value)
    except (TypeError, OverflowError):
        return False


def flag(value: Any, name: str) -> bool:
    """Return True or False. A number is refused: `mean=2.4` is surely meant as a value."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(
        Message("{name} must be True or False, not {value}.", name=name, value=_shown(value))
    )


def choice(value: Any, name: str, options: Collection[str]) -> str:
    """Return one of the options, or say which was probably meant."""
    if isinstance(value, str) and value in options:
        return value
    raise InputError(
        Message(
            "{name} cannot be “{value}”. {remedy}",
            name=name,
            value=str(value),
            remedy=suggestion(str(value), options),
        )
    )


def percentage(level: Any, name: str = "level") -> float:
    """Return the level of an interval, in per cent. 0.95 is refused: it is surely meant as 95."""
    if 0 < number(level, name) < 1:
        raise InputError(
            Message(
                "{name} is a percentage: write {percent}, not {value}.",
                name=name,
                percent=100 * float(level),
                value=float(level),
            )
        )
    return number(level, name, 0, 100, strict=True)


def autocorrelations(rho: ArrayLike) -> Array:
    """Return ρ(0), ρ(1), …. A list that starts at lag 1, or a raw series, is refused."""
    rho = series(rho, "rho")
    if not math.isclose(rho[0], 1):
        raise InputError(
            Message("rho must start at lag 0, with 1, not with {value}.", value=float(rho[0]))
        )
    return rho


def positive_definite(variances: Array) -> None:
    """Refuse autocovariances that gave these prediction variances, unless all are positive."""
    if not (variances > 0).all():
        raise InputError(
            Message(
                "The autocovariances up to lag {lag} are not positive definite.",
                lag=int((variances > 0).argmin()),
            )
        )
