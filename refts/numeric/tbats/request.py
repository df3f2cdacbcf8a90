"""The arguments of `fit_bats` and `fit_tbats`, checked and turned into the start of a search."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.smoothing.method import period_of
from refts.numeric.tbats.structure import Structure

# Every step of a fit takes the eigenvalues of a square matrix of this order.
MAX_STATES = 2_000
MAX_ARMA_ORDER = 99
MAX_POWER = 10


@dataclass(frozen=True)
class Request:
    """The smallest model that the caller allows, and the fields of it that may be changed."""

    x: Array
    smallest: Structure
    free: set[str]
    fixed: dict[str, float]
    initial: Array | None


def seasonal_structure(
    x: ArrayLike, periods: ArrayLike | None, harmonics: ArrayLike | None, *, trigonometric: bool
) -> Structure:
    """Return the seasons, by default that of a bundled series. A period of 1 is no season."""
    given = period_of(x, None, 1) if periods is None else periods
    lengths = checks.vector(given, "periods").tolist()
    lengths = [checks.number(period, "periods", 2) for period in lengths if period != 1]
    if len(set(lengths)) < len(lengths):
        raise InputError(Message("periods holds a period twice. Give each one once."))
    if not trigonometric:
        if any(period % 1 for period in lengths):
            raise InputError(Message("BATS needs whole periods. TBATS takes any period."))
        return Structure(tuple(lengths), None)
    counts = [1] * len(lengths) if harmonics is None else checks.vector(harmonics, "harmonics")
    if len(counts) != len(lengths):
        raise InputError(Message("Give one number of harmonics for each period."))
    pairs = zip(counts, lengths, strict=True)
    whole = tuple(checks.integer(k, "harmonics", 1, int(period // 2)) for k, period in pairs)
    return Structure(tuple(lengths), whole or None)


def read_request(
    x: ArrayLike,
    seasons: Structure,
    options: Mapping[str, Any],
    fixed: Mapping[str, float] | None,
    initial: ArrayLike | None,
) -> Request:
    """Check a call. `options` maps each choice to what was asked, or to None if it is open."""
    if not isinstance(fixed, Mapping | None):
        raise InputError(Message("fixed must map the names of parameters to their values."))
    values = {name: checks.number(value, str(name)) for name, value in (fixed or {}).items()}
    asked = dict(options)
    if not isinstance(asked["box_cox"], bool | np.bool_ | None):
        values["lambda"], asked["box_cox"] = checks.number(asked["box_cox"], "box_cox"), True
    asked = _implied(asked, values)
    p, q = _orders(asked["arma"])
    flags = {name: _flag(asked[name], name) for name in ("box_cox", "trend", "damped")}
    smallest = replace(seasons, p=p, q=q, **flags)
    if smallest.damped and not smallest.trend:
        raise InputError(Message("Only a trend can be damped. Allow a trend, or drop the damping."))
    parameters = [name for name in smallest.names if name not in smallest.idle]
    for name in values:
        checks.choice(name, "fixed", parameters)
    checks.number(values.get("phi", 1), "phi", 0, math.inf, strict=True)
    checks.number(values.get("lambda", 1), "box_cox", -MAX_POWER, MAX_POWER)

    series = checks.series(x, missing=True)
    if smallest.box_cox:
        checks.positive(series)
    if initial is not None:
        return Request(series, smallest, set(), values, _seed(initial, smallest, values))
    _check_size(series, smallest, values)
    free = {name for name, value in asked.items() if value is None}
    if (series <= 0).any():
        free.discard("box_cox")
    if free >= {"trend", "arma"} and asked.get("harmonics") is None and not values:
        free.add("periods")
    return Request(series, smallest, free, values, None)


def _implied(asked: dict[str, Any], values: Mapping[str, float]) -> dict[str, Any]:
    """Settle the open choices that a fixed parameter or another choice decides."""
    implied: dict[str, Any] = {}
    if "lambda" in values:
        implied["box_cox"] = True
    if "phi" in values:
        implied["damped"] = True
    if "beta" in values or "phi" in values or asked["damped"]:
        implied["trend"] = True
    if any(orders := (_last_lag("ar", values), _last_lag("ma", values))):
        implied["arma"] = orders
    return {name: implied.get(name) if value is None else value for name, value in asked.items()}


def _last_lag(letters: str, values: Mapping[str, float]) -> int:
    matches = (re.fullmatch(letters + "([0-9]{1,2})", str(name)) for name in values)
    return max((int(match[1]) for match in matches if match), default=0)


def _flag(value: object, name: str) -> Any:
    if not isinstance(value, bool | np.bool_ | None):
        raise InputError(Message("{name} must be True, False, or None to choose it.", name=name))
    return bool(value)


def _orders(arma: Sequence[int] | None) -> tuple[int, int]:
    if arma is None:
        return 0, 0
    if np.shape(arma) != (2,):
        raise InputError(Message("arma must be the orders (p, q), or None to choose them."))
    p, q = (checks.integer(order, "arma", 0, MAX_ARMA_ORDER) for order in arma)
    return p, q


def _seed(initial: ArrayLike, structure: Structure, values: Mapping[str, float]) -> Array:
    if unset := tuple(name for name in structure.names if name not in {*values, *structure.idle}):
        raise InputError(
            Message("With initial states, every parameter must be fixed. Add {names}.", names=unset)
        )
    seed, expected = (
        checks.vector(initial, "initial"),
        structure.seed_length - (not structure.trend),
    )
    if len(seed) != expected:
        raise InputError(
            Message(
                "initial must hold {expected} states (level, slope if any, seasons), not {count}.",
                expected=expected,
                count=len(seed),
            )
        )
    return seed if structure.trend else np.insert(seed, 1, 0)


def _check_size(x: Array, structure: Structure, values: Mapping[str, float]) -> None:
    longest = max(structure.periods, default=0)
    needed = math.ceil(longest * (2 if structure.harmonics is None else 1))
    if len(x) < needed:
        raise InputError(
            Message(
                "A season of period {period} needs {needed} observations, and x has {count}. "
                "Give a longer series, or leave that period out.",
                period=longest,
                needed=needed,
                count=len(x),
            )
        )
    if structure.seed_length > MAX_STATES:
        raise InputError(
            Message(
                "This model has {count} states, and the limit is {limit}. "
                "Use TBATS with fewer harmonics.",
                count=structure.seed_length,
                limit=MAX_STATES,
            )
        )
    checks.series(x, missing=True, at_least=structure.count_estimated(values) + 1)
