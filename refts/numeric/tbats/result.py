"""A fitted BATS or TBATS model: its components, its forecasts and their intervals."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np

from refts.numeric import checks
from refts.numeric.decomposition.box_cox import box_cox, inverse_box_cox
from refts.numeric.kernel import Array
from refts.numeric.results import Fit, Forecast, Frozen
from refts.numeric.tbats.recursion import Coefficients, run
from refts.numeric.tbats.structure import Structure


@dataclass(frozen=True)
class Scale:
    """The series that the recursion runs on: z = (x/unit)^(λ), or x itself if `power` is None.

    The model is stated for x^(λ) = factor · z + offset, but in a tiny unit that has no digits left.
    """

    power: float | None
    unit: float = 1.0

    @property
    def factor(self) -> float:
        return 1.0 if self.power is None else float(np.power(self.unit, self.power))

    @property
    def offset(self) -> float:
        return 0.0 if self.power is None else float(box_cox([self.unit], self.power)[0])

    def to(self, x: Array) -> Array:
        return x.copy() if self.power is None else box_cox(x / self.unit, self.power)

    def back(self, z: Array) -> Array:
        return z if self.power is None else self.unit * inverse_box_cox(z, self.power)


@dataclass(frozen=True, eq=False)
class Filter(Frozen):
    """A structure with all its numbers. The seed is on the scale of z."""

    structure: Structure
    values: Array
    seed: Array
    scale: Scale

    @property
    def coefficients(self) -> Coefficients:
        return self.structure.coefficients(self.values.copy())

    def over(self, x: Array, ahead: int = 0) -> tuple[Array, Array]:
        """Run the recursion over x and then `ahead` steps with no observation."""
        z = np.append(self.scale.to(x), np.full(ahead, np.nan))
        return run(z, ~np.isnan(z), self.seed.copy(), self.coefficients)

    def weights(self, count: int) -> Array:
        """Return c_0 = 1, c_1, ...: the effect of one error on the forecasts that follow it."""
        impulse = np.zeros(count)
        impulse[0] = 1
        effects, _ = run(impulse, impulse == 1, np.zeros(len(self.seed)), self.coefficients)
        return np.asarray(effects + impulse)


@dataclass(frozen=True, eq=False, kw_only=True)
class TbatsFit(Fit):
    """A BATS or TBATS fit.

    `fitted` is on the scale of x. `residuals` (the ε_t), `sigma2`, `initial` and `components` are
    on the Box–Cox scale. `loglik` includes the Jacobian, so it is the likelihood of x.
    """

    _filter: Filter = field(repr=False)

    @property
    def periods(self) -> tuple[float, ...]:
        """The seasonal periods of the model."""
        return self._filter.structure.periods

    @property
    def harmonics(self) -> tuple[int, ...] | None:
        """The number of harmonics of each season, or None for BATS."""
        return self._filter.structure.harmonics

    @property
    def initial(self) -> Array:
        """The level, the slope if there is one, then the states of each season, at time 0."""
        scale = self._filter.scale
        seed = scale.factor * self._filter.seed
        seed[0] += scale.offset
        return seed if self._filter.structure.trend else np.delete(seed, 1)

    @property
    def components(self) -> Mapping[str, Array]:
        """`level` and `slope` at each time, and the `season_i` that was expected for that time."""
        scale = self._filter.scale
        parts = scale.factor * self._filter.over(self.x, 1)[1]
        named = {"level": parts[1:, 0] + scale.offset}
        if self._filter.structure.trend:
            named["slope"] = parts[1:, 1]
        for season in range(1, len(self.periods) + 1):
            named[f"season_{season}"] = parts[:-1, 1 + season]
        return MappingProxyType(named)

    def forecast(self, h: int, level: float = 95) -> Forecast:
        """Return the forecasts, whose variance on the Box–Cox scale is σ²(1 + Σ_{j<h} c_j²).

        The forecast and the ends of its interval are transformed back. After a transformation,
        `mean` is therefore a median, as in R, and `se` is by the delta method.
        """
        h, scale = checks.integer(h, "h", 1), self._filter.scale
        centre = self._filter.over(self.x, h)[0][-h:]
        gap = int(np.isnan(self.x[::-1]).argmin())  # the horizon runs from the last observation
        variance = self.sigma2 * np.cumsum(self._filter.weights(gap + h) ** 2)[gap:]
        z = Forecast.gaussian(centre, np.sqrt(variance) / scale.factor, level)
        if scale.power is None:
            return z
        mean = scale.back(z.mean)
        se = np.sqrt(variance) * mean ** (1 - scale.power)
        return Forecast(mean, se, scale.back(z.lower), scale.back(z.upper), z.level)


def describe(structure: Structure, params: Mapping[str, float]) -> str:
    """Name a model as R does: TBATS(λ, {p,q}, φ, {<m,k>, ...}) or BATS(λ, {p,q}, φ, {m, ...})."""
    power = f"{round(params.get('lambda', 1), 3):g}"
    damping = f"{params.get('phi', 1):.4g}" if structure.trend else "-"
    name, seasons = "BATS", [f"{period:g}" for period in structure.periods]
    if structure.harmonics is not None:
        name = "TBATS"
        seasons = [f"<{m},{k}>" for m, k in zip(seasons, structure.harmonics, strict=True)]
    listed = "{" + ", ".join(seasons) + "}" if seasons else "-"
    return f"{name}({power}, {{{structure.p},{structure.q}}}, {damping}, {listed})"
