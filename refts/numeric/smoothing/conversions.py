"""The smoothing constants, from one convention to another. One letter means different things.

"holt-winters"  alpha, beta, gamma weigh the new information, and the season is measured from the
                new level: R's `HoltWinters`, `fit_holt_winters`, the box-jenkins course.
"past-weights"  each is 1 minus the above: w₁ and w₂ of the discounted-least-squares course.
"component"     the season is measured from the old level and slope, so gamma is (1 − α) γ:
                statsmodels' `ExponentialSmoothing`, the exponential-smoothing course.
"state-space"   beta is also α β: `fit_ets`, R's `ets` and `holt`, statsmodels' `ETSModel`.
"simple"        the discount w of simple smoothing: α = 1 − w.
"double"        the discount w of double smoothing: α = 1 − w² and β = (1 − w)/(1 + w).

With a multiplicative season, the two ways to update it agree only to first order in the error.
"""

import math
from collections.abc import Mapping

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.smoothing.method import CONSTANTS

CONVENTIONS = ("holt-winters", "past-weights", "component", "state-space", "simple", "double")
_DISCOUNTS = ("simple", "double")
# Enough for constants that were rounded to seven digits, as R prints them.
_AGREEMENT = 1e-6


def convert_smoothing(params: Mapping[str, float], source: str, target: str) -> dict[str, float]:
    """Return the constants of the same method in the target convention. `phi` never changes."""
    checks.choice(source, "source", CONVENTIONS)
    checks.choice(target, "target", CONVENTIONS)
    names = ("discount",) if source in _DISCOUNTS else CONSTANTS
    values = {checks.choice(k, "params", names): checks.number(v, k) for k, v in params.items()}
    checks.number(values.get(names[0]), names[0])
    try:
        converted = _from_state_space(_to_state_space(values, source), target)
    except ZeroDivisionError:
        converted = None
    if converted is None:
        raise InputError(
            Message("These constants have no counterpart in the convention “{name}”.", name=target)
        )
    return converted


def _to_state_space(values: dict[str, float], source: str) -> dict[str, float]:
    if source in _DISCOUNTS:
        w = checks.number(values["discount"], "discount", 0, 1)
        return {"alpha": 1 - w} if source == "simple" else {"alpha": 1 - w**2, "beta": (1 - w) ** 2}
    if source == "past-weights":
        values = _complement(values)
    scales = _scales(values["alpha"], source)
    return {name: value * scales.get(name, 1) for name, value in values.items()}


def _from_state_space(values: dict[str, float], target: str) -> dict[str, float] | None:
    if target in _DISCOUNTS:
        return _discount(values, target)
    scales = _scales(values["alpha"], target)
    values = {name: value / scales.get(name, 1) if value else 0.0 for name, value in values.items()}
    return _complement(values) if target == "past-weights" else values


def _scales(alpha: float, convention: str) -> dict[str, float]:
    """Return the factors that take beta and gamma to the state-space form."""
    if convention == "state-space":
        return {}
    return {"beta": alpha} if convention == "component" else {"beta": alpha, "gamma": 1 - alpha}


def _complement(values: dict[str, float]) -> dict[str, float]:
    return {name: value if name == "phi" else 1 - value for name, value in values.items()}


def _discount(values: dict[str, float], target: str) -> dict[str, float] | None:
    """Return the discount that gives these constants, if there is one."""
    if not 0 <= values["alpha"] <= 1:
        return None
    w = 1 - values["alpha"] if target == "simple" else math.sqrt(1 - values["alpha"])
    implied = {"phi": 1, **_to_state_space({"discount": w}, target)}
    values = {"phi": 1, **values}
    if implied.keys() != values.keys():
        return None
    agree = all(abs(implied[name] - values[name]) <= _AGREEMENT for name in values)
    return {"discount": w} if agree else None
