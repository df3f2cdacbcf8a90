"""A fitted ETS model: its forecasts, their intervals, and simulated futures."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.models import Model
from refts.numeric.ets.recursion import ets_recursion
from refts.numeric.ets.variance import closed_form_variance
from refts.numeric.kernel import Array
from refts.numeric.results import Forecast
from refts.numeric.smoothing.holt_winters import ComponentFit

PATHS = 10_000


@dataclass(frozen=True, eq=False, kw_only=True)
class EtsFit(ComponentFit):
    """An ETS model. `candidates` holds the criterion of each model that was compared, best first.

    `residuals` are the innovations ε_t: relative errors, if the errors multiply. `loglik` is None
    when the fit is exact.
    """

    method: Model = field(repr=False)
    candidates: Mapping[str, float] = field(repr=False)

    @property
    def loglik_of_r(self) -> float | None:
        """The log-likelihood as R's `ets` prints it, which is less by (n/2)(ln(n/2π) − 1)."""
        if self.loglik is None:
            return None
        return self.loglik - self.n / 2 * (math.log(self.n / (2 * math.pi)) - 1)

    def forecast(self, h: int, level: float = 95, *, paths: int = PATHS, seed: int = 0) -> Forecast:
        """Return the forecasts: the path on which every future innovation is zero.

        The interval is mean ± z se if the variance has a closed form. Otherwise `se` and the
        bounds are the standard deviation and the quantiles of simulated paths.
        """
        steps, h = self._steps(h), int(h)
        mean = self._future(np.zeros(steps))
        variance = closed_form_variance(self.method, self._last_values, mean, self.sigma2)
        if variance is not None:
            return Forecast.gaussian(mean[-h:], np.sqrt(variance[-h:]), level)
        tail = (100 - checks.percentage(level)) / 2
        futures = self.simulate(h, checks.integer(paths, "paths", 2), seed)
        # A damped multiplicative slope that turns negative has no power φ, and ends its path.
        ended = np.isnan(futures)
        futures[ended] = 0
        lower, upper = np.percentile(futures, [tail, 100 - tail], axis=0)
        return Forecast(mean[-h:], futures.std(axis=0, ddof=1), lower, upper, float(level))

    def simulate(self, h: int, paths: int = 1, seed: int = 0) -> Array:
        """Return futures y_{n+1}, ..., y_{n+h} with Gaussian innovations, one to a row."""
        steps, paths = self._steps(h), checks.integer(paths, "paths", 1)
        if steps * paths > checks.MAX_LENGTH:
            raise InputError(
                Message(
                    "At most {most} values can be simulated. Ask for fewer paths or steps.",
                    most=checks.MAX_LENGTH,
                )
            )
        generator = np.random.default_rng(checks.integer(seed, "seed", 0, 2**64))
        # Drawn time by time, so that a longer horizon extends the same paths.
        noise = math.sqrt(self.sigma2) * generator.standard_normal((steps, paths)).T.copy()
        values, unseen = self._last_values, np.full(steps, np.nan)
        mu = np.array([ets_recursion(unseen, values, self.method.form, row)[0] for row in noise])
        futures: Array = mu * (1 + noise) if self.method.error == "M" else mu + noise
        return futures[:, -int(h) :]

    def _future(self, noise: Array) -> Array:
        unseen = np.full(len(noise), np.nan)
        return ets_recursion(unseen, self._last_values, self.method.form, noise)[0]
