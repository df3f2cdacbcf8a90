"""Figures of a fit: its coefficients, its states and its criteria."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from refts import numeric
from refts.grading.labs.readings import DECIMALS, Figure, Reading, estimated, qualified
from refts.grading.labs.run import COURSES, FORECAST, STATSMODELS, Run
from refts.messages import InputError, Message, sentences, suggestion
from refts.numeric.ets.result import EtsFit
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.holt_winters import ComponentFit

CONSTANTS = ("alpha", "beta", "gamma", "phi", "w")
# Likelihoods are compared by their differences, so their size is beside the point: one decimal.
_CRITERION = 10
# The tools take second derivatives by finite differences, each with a step of its own.
_ERROR_OF_SE = 0.5


def parameters(fit: Fit) -> dict[str, float]:
    """Return the parameters by the names that a question uses. The discount w is 1 − α."""
    found = dict(fit.params)
    if "discount" in found:
        found["alpha"] = 1 - found.pop("discount")
    if found.keys() == {"alpha"}:
        found["w"] = 1 - found["alpha"]
    return found


def fitted_spread(fit: Fit, error: float) -> float:
    """Return about how much of a forecast's `error` comes from the k estimates: √(k/n) of it."""
    return error * math.sqrt((fit.n_params - 1) / fit.n)


def _lookup(name: str, values: dict[str, float]) -> float:
    if name not in values:
        unknown = Message("This model does not estimate “{name}”.", name=name)
        raise InputError(sentences(unknown, suggestion(name, values) if values else None))
    return values[name]


def standard_error(run: Run, name: str) -> float:
    return _lookup(name, dict(getattr(run.fit, "se", {})))


def coefficient(run: Run, name: str) -> Iterator[Reading]:
    fit = run.fit
    value = _lookup(name, parameters(fit))
    se = getattr(fit, "se", {}).get(name, 0)
    yield estimated(run, value, 10 * se if name in ("mean", "drift") else DECIMALS, se)
    if name == "drift" and run.tool == STATSMODELS:
        yield _constant_term(run, name)


def _constant_term(run: Run, name: str) -> Reading:
    assert isinstance(run.fit, SarimaFit)
    value, level = run.fit.intercept, run.fit.params[name]
    # c = μ φ(1) moves with the AR coefficients, by much more than with μ if μ is large.
    of_ar = sum(se for each, se in run.fit.se.items() if "ar" in each)
    spread = run.fit.se.get(name, 0) * abs(value / level if level else 1) + abs(level) * of_ar
    return estimated(run, value, spread, spread, Message("SARIMAX, the constant of the equation"))


def _intercept(run: Run) -> Iterator[Reading]:
    name = "drift" if "drift" in run.fit.params else "mean"
    yield from coefficient(run, name)
    if name == "mean" and run.tool == STATSMODELS:
        yield _constant_term(run, name)


def _se(run: Run, name: str) -> Iterator[Reading]:
    se = standard_error(run, name)
    how = Message("outer product of the scores") if run.tool == STATSMODELS else None
    yield estimated(run, se, se if name in ("mean", "drift") else DECIMALS, _ERROR_OF_SE * se, how)


def _sigma2(run: Run) -> Iterator[Reading]:
    sigma2 = run.fit.sigma2
    how = Message("divisor $n - k$") if run.tool == FORECAST else None
    yield estimated(run, sigma2, sigma2, sigma2 * math.sqrt(2 / run.fit.n), how)


def _at_optimum(
    run: Run, value: float, scale: float, slope: float, how: Message | None = None
) -> Reading:
    """Return a figure that moves by `slope` for each unit of log-likelihood lost."""
    usually, at_worst = run.shortfall.usually, run.shortfall.at_worst
    return Reading(value, scale, qualified(run.tool, how), slope * usually, slope * at_worst)


def _sse(run: Run) -> Iterator[Reading]:
    if (sse := getattr(run.fit, "sse", None)) is None:
        raise InputError(Message("Only a smoothing method has this figure."))
    # The sum is flat near its minimum, so it takes one more digit to tell two fits apart.
    yield _at_optimum(run, sse, sse / 10, 2 * sse / run.fit.n)


def _criterion(name: str, run: Run) -> Iterator[Reading]:
    fit, slope = run.fit, 1 if name == "loglik" else 2
    if fit.loglik is None:
        raise InputError(Message("This model has no likelihood. Ask for “sse”."))
    value = getattr(fit, name)
    if isinstance(fit, EtsFit) and run.tool == FORECAST and fit.loglik_of_r is not None:
        value += (fit.loglik_of_r - fit.loglik) * (1 if name == "loglik" else -2)
        yield _at_optimum(run, value, _CRITERION, slope, Message("without the constant"))
        return
    yield _at_optimum(run, value, _CRITERION, slope)
    if name != "loglik" and isinstance(fit, SarimaFit) and run.tool == COURSES:
        value = getattr(numeric.criteria(fit, "variance"), name)
        yield _at_optimum(run, value, _CRITERION, slope, Message("from $n ln(sigma^2)$"))
        value = getattr(numeric.criteria(fit, "per-observation"), name)
        yield _at_optimum(run, value, _CRITERION / fit.n, slope / fit.n, Message("per observation"))


def _state(name: str, run: Run) -> Iterator[Reading]:
    fit = run.fit
    if (states := getattr(fit, name, None)) is None:
        raise InputError(Message("This model does not estimate “{name}”.", name=name))
    error = float(fit.forecast(1).se[0])
    # A slope acts over many steps, so it needs more digits than a level.
    scale = error if name == "slope" else 10 * error
    reading = estimated(run, states[-1], scale, fitted_spread(fit, error))
    if run.tool == STATSMODELS and isinstance(fit, ComponentFit) and fit.season is not None:
        # It does not centre the seasonal terms, so part of the trend may have moved into them.
        moved = float(np.ptp(fit.season[-fit.method.period :]))
        moved *= abs(states[-1]) if fit.method.season == "M" else name == "level"
        reading = replace(reading, doubt=reading.doubt + moved)
    yield reading


_FIT = Message(
    "Maximise the Gaussian likelihood. R has arima, and statsmodels has ARIMA. "
    "Both write the MA polynomial with plus signs."
)
_SMOOTH = Message(
    "Run the recursions over the series. R has HoltWinters and ets, "
    "and statsmodels has ExponentialSmoothing and ETSModel."
)
_PENALISE = Message("Add to $-2 ln(L)$ a penalty for each estimate, the variance included.")

COEFFICIENT = Figure(lambda name: Message("the estimate of {name}", name=name), _FIT, coefficient)
CONSTANT = Figure(
    lambda name: Message("the best value of {name}", name=name),
    Message(
        "Minimise the sum of the squared one-step errors or, for an ETS model, maximise the "
        "likelihood. Any value that does almost as well as the best is right."
    ),
    coefficient,
)
ESTIMATES = {
    "mean": Figure(
        lambda: Message("the estimate of the mean"), _FIT, partial(coefficient, name="mean")
    ),
    "drift": Figure(
        lambda: Message("the estimate of the drift"), _FIT, partial(coefficient, name="drift")
    ),
    "intercept": Figure(
        lambda: Message("the intercept, as your software gives it"), _FIT, _intercept
    ),
    "se": Figure(
        lambda name: Message("the standard error of the estimate of {name}", name=name),
        Message("Invert the information matrix, and take the square root of the diagonal term."),
        _se,
        ("coefficient",),
    ),
    "sigma2": Figure(
        lambda: Message("the estimate of the noise variance"),
        Message("Average the squared residuals."),
        _sigma2,
    ),
    "sse": Figure(lambda: Message("the sum of the squared one-step errors"), _SMOOTH, _sse),
    "loglik": Figure(
        lambda: Message("the maximised log-likelihood"),
        Message("Sum the log-densities of the one-step errors, at the estimates."),
        partial(_criterion, "loglik"),
    ),
    "aic": Figure(lambda: Message("the AIC"), _PENALISE, partial(_criterion, "aic")),
    "aicc": Figure(lambda: Message("the AICc"), _PENALISE, partial(_criterion, "aicc")),
    "bic": Figure(lambda: Message("the BIC"), _PENALISE, partial(_criterion, "bic")),
    "level": Figure(lambda: Message("the last level"), _SMOOTH, partial(_state, "level")),
    "slope": Figure(lambda: Message("the last slope"), _SMOOTH, partial(_state, "slope")),
}
