"""Tests and correlations of a fit's residuals or, where there is no model, of the series."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from refts import numeric
from refts.grading.labs.estimates import standard_error
from refts.grading.labs.readings import DECIMALS, Figure, Reading, estimated, qualified
from refts.grading.labs.run import COURSES, Run
from refts.grading.labs.sample import Sample
from refts.messages import Message
from refts.numeric.kernel import Array
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.validation.outcome import Outcome, two_sided_normal


@dataclass(frozen=True)
class _Residuals:
    """What is tested. `fitdf` counts the coefficients that a test may take off."""

    values: Array
    run: Run | None = None
    how: Message | None = None
    fitdf: int = 0

    def reading(
        self, value: float, scale: float, spread: float, how: Message | None = None
    ) -> Reading:
        if self.how and how:
            how = Message("{first}, {rest}", first=self.how, rest=how)
        if self.run is None:
            return Reading(float(value), scale, qualified(COURSES, how))
        return estimated(self.run, value, scale, spread, how or self.how)


def _residuals(source: Run | Sample) -> Iterator[_Residuals]:
    """A differenced model has no forecast of its first values. Tools keep residuals for them."""
    if isinstance(source, Sample):
        yield _Residuals(source.x)
        return
    fit = source.fit
    if not isinstance(fit, SarimaFit):
        yield _Residuals(fit.residuals, source)
        return
    lost = fit.orders.lost
    if lost and not np.isnan(fit.residuals[0]):
        yield _Residuals(fit.residuals, source, Message("first residuals kept"), fit.fitdf)
    how = Message("first residuals left out") if lost else None
    yield _Residuals(fit.residuals[lost:], source, how, fit.fitdf)


def _portmanteau(
    test: Callable[..., Outcome],
    source: Run | Sample,
    lags: int,
    fitdf: int | None = None,
    *,
    p_value: bool = False,
) -> Iterator[Reading]:
    for each in _residuals(source):
        if not p_value:
            q = test(each.values, lags).statistic
            yield each.reading(q, q, 2 * math.sqrt(q))
            continue
        choices = [fitdf] if fitdf is not None else sorted({each.fitdf, 0}, reverse=True)
        for taken in choices:
            outcome = test(each.values, lags, taken)
            how = Message("{df} degrees of freedom", df=outcome.df) if choices[1:] else None
            yield each.reading(outcome.p_value, DECIMALS, _spread_of(outcome.p_value), how)


def _spread_of(p: float) -> float:
    """Return about how far a p-value moves when its statistic moves by one standard error."""
    return math.sqrt(p * (1 - p))


def _shapiro_wilk(source: Run | Sample, *, p_value: bool = False) -> Iterator[Reading]:
    for each in _residuals(source):
        outcome = numeric.shapiro_wilk(each.values)
        if p_value:
            yield each.reading(outcome.p_value, DECIMALS, _spread_of(outcome.p_value))
        else:
            yield each.reading(outcome.statistic, DECIMALS, 1 - outcome.statistic)


def _residual_acf(run: Run, h: int) -> Iterator[Reading]:
    for each in _residuals(run):
        yield each.reading(numeric.acf(each.values, h)[h], DECIMALS, run.fit.n**-0.5)


def _significance(run: Run, name: str) -> Iterator[Reading]:
    se = standard_error(run, name)
    p = two_sided_normal(run.fit.params[name] / se)
    yield estimated(run, p, DECIMALS, 2 * _spread_of(p))


TESTS = {
    "box_pierce": Figure(
        lambda lags, fitdf=None: Message("the Box–Pierce statistic on {lags} lags", lags=lags),
        Message(
            "Sum the squared autocorrelations, and multiply by $n$. Under white noise this follows "
            "a chi-squared law. R has Box.test, and statsmodels has acorr_ljungbox with boxpierce."
        ),
        partial(_portmanteau, numeric.box_pierce),
        ("lags", "[fitdf]"),
    ),
    "ljung_box": Figure(
        lambda lags, fitdf=None: Message("the Ljung–Box statistic on {lags} lags", lags=lags),
        Message(
            "Sum the squared autocorrelations with the weights $n (n + 2)/(n - h)$. Under white "
            "noise this follows a chi-squared law. R has Box.test with the type “Ljung-Box”, and "
            "statsmodels has acorr_ljungbox."
        ),
        partial(_portmanteau, numeric.ljung_box),
        ("lags", "[fitdf]"),
    ),
    "shapiro_wilk": Figure(
        lambda: Message("the Shapiro–Wilk statistic"),
        Message(
            "Compare the sorted values with those expected of a normal sample. "
            "R has shapiro.test, and SciPy has shapiro."
        ),
        _shapiro_wilk,
    ),
}
RESIDUAL_ACF = Figure(
    lambda h: Message("the autocorrelation of the residuals at lag {h}", h=h),
    Message("Take the sample autocorrelations of the residuals."),
    _residual_acf,
    ("h",),
)
SIGNIFICANCE = Figure(
    lambda name: Message("the p-value of the test that {name} is zero", name=name),
    Message("Divide the estimate by its standard error, and take both tails of the normal law."),
    _significance,
)
