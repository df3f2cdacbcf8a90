"""Figures of a series that need no model."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from refts import numeric
from refts.grading.labs.readings import DECIMALS, Figure, Reading, qualified
from refts.grading.labs.run import COURSES, STATSMODELS, R
from refts.grading.labs.sample import Sample
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.kernel import Array

_BY_PAIRS = qualified(STATSMODELS, Message("divisor $n - h$"))
_BY_N = qualified(R, Message("divisor $n$"))


def _mean(sample: Sample) -> Iterator[Reading]:
    yield Reading(float(np.nanmean(sample.x)), float(np.nanstd(sample.x)), COURSES)


def _variance(sample: Sample) -> Iterator[Reading]:
    variance = float(np.nanvar(sample.x))
    yield Reading(variance, variance, qualified(COURSES, Message("divisor $n$")))
    unbiased = qualified(R, Message("divisor $n - 1$"))
    yield Reading(float(np.nanvar(sample.x, ddof=1)), variance, unbiased)


def _acvf(sample: Sample, h: int) -> Iterator[Reading]:
    gamma = numeric.acvf(sample.x, h)
    yield Reading(float(gamma[h]), float(gamma[0]), COURSES)


def _acf(sample: Sample, h: int) -> Iterator[Reading]:
    yield Reading(float(numeric.acf(sample.x, h)[h]), DECIMALS, COURSES)


def _pacf(sample: Sample, h: int) -> Iterator[Reading]:
    yield Reading(float(numeric.pacf(sample.x, h)[h]), DECIMALS, _BY_N)
    # With this divisor the autocovariances need not be those of any process.
    with suppress(InputError):
        yield Reading(float(numeric.pacf(sample.x, h, divisor="n-h")[h]), DECIMALS, _BY_PAIRS)


def _band(sample: Sample, h: int) -> Iterator[Reading]:
    checks.integer(h, "h", 1)
    kinds = {
        "constant": qualified(R, Message("the band of white noise")),
        "bartlett": qualified(STATSMODELS, Message("Bartlett's band")),
    }
    for kind, convention in kinds.items():
        yield Reading(float(numeric.acf_band(sample.x, h, kind=kind)[h]), DECIMALS, convention)


def _yule_walker(sample: Sample, p: int, j: int) -> Iterator[Reading]:
    checks.integer(j, "j", 1, p)
    yield Reading(float(numeric.yule_walker(sample.x, p).phi[j - 1]), DECIMALS, _BY_N)
    with suppress(InputError):
        phi = numeric.yule_walker(sample.x, p, divisor="n-h").phi
        yield Reading(float(phi[j - 1]), DECIMALS, _BY_PAIRS)


def _yule_walker_variance(sample: Sample, p: int) -> Iterator[Reading]:
    found = numeric.yule_walker(sample.x, p)
    yield Reading(found.sigma2, found.sigma2, COURSES)
    corrected = qualified(R, Message("multiplied by $n/(n - p - 1)$"))
    yield Reading(found.corrected_sigma2, found.sigma2, corrected)
    with suppress(InputError):
        by_pairs = numeric.yule_walker(sample.x, p, divisor="n-h")
        yield Reading(by_pairs.sigma2, found.sigma2, _BY_PAIRS)


def _seasonal(
    model: str, scale: Callable[[Array], float], sample: Sample, k: int
) -> Iterator[Reading]:
    coefficients = numeric.decompose(sample.x, sample.period, model).coefficients
    value = coefficients[checks.integer(k, "k", 1, sample.period) - 1]
    yield Reading(float(value), scale(coefficients), COURSES)


_DECOMPOSITION = Message(
    "Take out the centred moving average over one period, average what is left over each season, "
    "and centre these averages. R has decompose, and statsmodels has seasonal_decompose."
)
_YULE_WALKER = Message(
    "Solve the Yule–Walker equations with the sample autocovariances. "
    "R has ar.yw, and statsmodels has yule_walker."
)

DESCRIPTIONS = {
    "mean": Figure(lambda: Message("the sample mean"), Message("Average the values."), _mean),
    "variance": Figure(
        lambda: Message("the sample variance"),
        Message("Average the squared deviations from the mean."),
        _variance,
    ),
    "acvf": Figure(
        lambda h: Message("the sample autocovariance at lag {h}", h=h),
        Message(
            "Sum the products of the deviations from the mean at that lag, and divide by $n$. "
            "R has acf with the type “covariance”, and statsmodels has acovf."
        ),
        _acvf,
        ("h",),
    ),
    "acf": Figure(
        lambda h: Message("the sample autocorrelation at lag {h}", h=h),
        Message(
            "Divide the sample autocovariance at that lag by the one at lag 0. "
            "R and statsmodels both have acf, whose first value is for lag 0."
        ),
        _acf,
        ("h",),
    ),
    "pacf": Figure(
        lambda h: Message("the sample partial autocorrelation at lag {h}", h=h),
        Message(
            "Take the last coefficient of the Yule–Walker autoregression of that order. "
            "R's pacf begins at lag 1, and that of statsmodels at lag 0."
        ),
        _pacf,
        ("h",),
    ),
    "band": Figure(
        lambda h: Message("the half-width of the correlogram's 95% band at lag {h}", h=h),
        Message(
            "Under white noise it is $1.96/sqrt(n)$. "
            "Bartlett's formula widens it by the autocorrelations at earlier lags."
        ),
        _band,
        ("h",),
    ),
    "yule_walker": Figure(
        lambda p, j: Message("coefficient {j} of the Yule–Walker AR({p})", p=p, j=j),
        _YULE_WALKER,
        _yule_walker,
        ("p", "j"),
    ),
    "yule_walker_variance": Figure(
        lambda p: Message("the noise variance of the Yule–Walker AR({p})", p=p),
        _YULE_WALKER,
        _yule_walker_variance,
        ("p",),
    ),
    "seasonal_effect": Figure(
        lambda k: Message("the additive seasonal coefficient of observation {k}", k=k),
        _DECOMPOSITION,
        partial(_seasonal, "additive", lambda coefficients: float(coefficients.std())),
        ("k",),
    ),
    "seasonal_factor": Figure(
        lambda k: Message("the multiplicative seasonal coefficient of observation {k}", k=k),
        _DECOMPOSITION,
        partial(_seasonal, "multiplicative", lambda _: DECIMALS),
        ("k",),
    ),
}
