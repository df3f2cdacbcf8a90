"""The tests of residuals."""

import math

import numpy as np
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.weightstats import DescrStatsW, ztest

from refts import numeric
from refts.numeric.kernel import Array
from refts.numeric.validation.outcome import Outcome
from refts.verify.crosscheck.check import Case, Cases, Checks, Witness
from refts.verify.crosscheck.inputs import several

check = Checks()


def _errors() -> list[tuple[str, Array]]:
    """Differences are near enough to white noise for the p-values to have digits."""
    return [(name, np.diff(x)) for name, x in several("lh", "LakeHuron")]


def _both(name: str, ours: Outcome, statistic: float, p_value: float) -> Cases:
    yield Case(f"{name}, statistic", ours.statistic, statistic)
    yield Case(f"{name}, p", ours.p_value, p_value)


def _portmanteau(method: str) -> Cases:
    for name, x in _errors():
        n, y = len(x), x - x.mean()
        weights = [n if method == "box_pierce" else n * (n + 2) / (n - h) for h in range(11)]
        q = sum(weights[h] * (y[h:] @ y[:-h] / (y @ y)) ** 2 for h in range(1, 11))
        test, p = getattr(numeric, method), stats.chi2.sf(q, 8)
        yield from _both(name, test(x, 10, 2), q, p)
        yield from _both(f"{name}, padded with gaps", test([*x, *[np.nan] * n], 10, 2), q, p)


def _portmanteau_of_statsmodels(method: str, prefix: str) -> Cases:
    for name, x in _errors():
        theirs = acorr_ljungbox(x, [10], boxpierce=True, model_df=2).iloc[0]
        ours = getattr(numeric, method)(x, 10, 2)
        yield from _both(name, ours, theirs[f"{prefix}_stat"], theirs[f"{prefix}_pvalue"])


check("box_pierce", Witness.DEFINITION)(lambda: _portmanteau("box_pierce"))
check("ljung_box", Witness.DEFINITION)(lambda: _portmanteau("ljung_box"))
check("box_pierce", Witness.STATSMODELS)(lambda: _portmanteau_of_statsmodels("box_pierce", "bp"))
check("ljung_box", Witness.STATSMODELS)(lambda: _portmanteau_of_statsmodels("ljung_box", "lb"))


@check("shapiro_wilk", Witness.DEFINITION)
def shapiro_wilk_of_three_values() -> Cases:
    """For n = 3 the weights are ±1/√2, and the law of W is known."""
    for x in ([1.0, 2, 4], [-3.0, 0.5, 1], [10.0, 17, 11]):
        w = np.ptp(x) ** 2 / 2 / (3 * np.var(x))
        p = 6 / math.pi * (math.asin(math.sqrt(w)) - math.pi / 3)
        yield from _both(str(x), numeric.shapiro_wilk(x), w, p)


@check("zero_mean_test", Witness.DEFINITION)
def zero_mean_from_its_formula() -> Cases:
    for name, e in _errors():
        z = e.sum() / math.sqrt(e @ e - e.sum() ** 2 / len(e))
        yield from _both(name, numeric.zero_mean_test(e), z, 2 * stats.norm.sf(abs(z)))


@check("zero_mean_test", Witness.STATSMODELS)
def zero_mean_of_statsmodels() -> Cases:
    for name, e in _errors():
        yield from _both(name, numeric.zero_mean_test(e), *ztest(e, ddof=0))
        theirs = DescrStatsW(e).ttest_mean()[:2]
        yield from _both(f"{name}, Student", numeric.zero_mean_test(e, law="student"), *theirs)
