"""The choice of harmonics, components and ARMA orders, by a stepwise search on the AIC."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from refts.numeric.tbats.likelihood import Likelihood, Point, Sample
from refts.numeric.tbats.optimiser import maximise
from refts.numeric.tbats.structure import Structure

MAX_CHOSEN_ARMA_ORDER = 5
# The most harmonics that the search gives a season. More can be asked for.
MAX_CHOSEN_HARMONICS = 30
_ROUNDS = 3
# A smaller fall in the AIC is within the optimiser's tolerance.
_LEAST_GAIN = 0.01

Values = Mapping[str, float]
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Estimate:
    """A structure at its best known parameters."""

    likelihood: Likelihood
    point: Point
    converged: bool

    @property
    def structure(self) -> Structure:
        return self.likelihood.structure

    @property
    def params(self) -> dict[str, float]:
        named = zip(self.structure.names, self.point.values, strict=True)
        return {name: value for name, value in named if name not in self.structure.idle}

    @property
    def score(self) -> float:
        """The AIC up to a constant. As in R, an ARMA term pays for its state as well.

        At half that price, the search runs to high orders whose roots nearly cancel.
        """
        structure = self.structure
        count = structure.count_estimated(self.likelihood.held) + structure.p + structure.q
        return self.point.deviance + 2 * count


class Search:
    """Starts from the smallest structure allowed, and changes only what `free` names.

    Each stage takes the best model so far, and says whether it should be run again.
    """

    def __init__(self, sample: Sample, smallest: Structure, free: set[str], fixed: Values) -> None:
        self._sample, self._smallest, self._free, self._fixed = sample, smallest, free, fixed
        self._tried: set[Structure] = set()
        self._restarted: set[Structure] = set()
        self._best: Estimate | None = None

    def run(self, progress: Progress | None) -> Estimate | None:
        """Return the best model found, or None if the fixed values admit none."""
        self._fit(self._smallest, [{"alpha": 0.5}, {"alpha": 0.01}], self._fixed)
        one_round = [self._harmonics, self._components, self._errors, self._restart, self._flatten]
        stages = [*one_round * _ROUNDS, self._freeze_seasons]
        for done, stage in enumerate(stages, 1):
            while self._best is not None and stage(self._best):
                pass
            if progress:
                progress(done, len(stages))
        return self._best

    def _fit(self, structure: Structure, starts: list[Values], fixed: Values) -> bool:
        """Fit a structure from each start, and say whether it is the best so far."""
        self._tried.add(structure)
        likelihood = Likelihood(self._sample, structure, fixed)
        before = self._best
        for start in starts:
            # A start that cannot be made admissible is tried again with fixed seasons.
            for attempt in (start, _without(start, "gamma")):
                named = {"phi": 0.95, "lambda": 0.5, **attempt, **likelihood.held}
                values = np.array([named.get(name, 0.0) for name in structure.names])
                if reached := maximise(likelihood, values):
                    estimate = Estimate(likelihood, *reached)
                    if self._best is None or estimate.score < self._best.score - _LEAST_GAIN:
                        self._best = estimate
                    break
        return self._best is not before

    def _consider(self, structure: Structure, *starts: Values) -> bool:
        new = structure not in self._tried and self._affordable(structure)
        return new and self._fit(structure, list(starts), self._fixed)

    def _affordable(self, structure: Structure) -> bool:
        """The search spends at most half of the observations that the smallest model leaves."""
        least = self._smallest.count_estimated(self._fixed)
        return 2 * (structure.count_estimated(self._fixed) - least) <= self._sample.n - least

    def _harmonics(self, best: Estimate) -> bool:
        return "harmonics" in self._free and any(
            self._consider(option, best.params)
            for season in range(len(best.structure.periods))
            for option in self._promising_harmonics(best, season)
        )

    def _promising_harmonics(self, best: Estimate, season: int) -> list[Structure]:
        """Return the two numbers of harmonics that have the least AIC when seasons are fixed.

        With γ = 0, harmonics are regressors of the filtered series, so no fit is needed.
        """
        sizes = best.structure.sizes.tolist()
        most = min(int(best.structure.periods[season] // 2), MAX_CHOSEN_HARMONICS)
        options = [
            replace(best.structure, harmonics=(*sizes[:season], k, *sizes[season + 1 :]))
            for k in range(1, most + 1)
        ]
        options = options[:1] + list(filter(self._affordable, options[1:]))
        values = best.point.values.copy()
        values[2 : len(best.structure.gain_names)] = 0
        subsets = [options[-1].seeds_shared_with(option) for option in options]
        deviances = Likelihood(self._sample, options[-1], self._fixed).deviances(values, subsets)
        scores = np.fromiter(deviances, float) + 2 * np.sum(subsets, axis=1)
        return [options[k] for k in np.argsort(scores, kind="stable")[:2]]

    def _components(self, best: Estimate) -> bool:
        now, params = best.structure, best.params
        slopes = [params | {"beta": 0.0}, params | {"beta": 0.2 * params["alpha"] + 0.01}]
        for trend, damped in [(False, False), (True, False), (True, True)]:
            allowed = ("trend" in self._free or trend == now.trend) and (
                "damped" in self._free or damped == now.damped
            )
            option = replace(now, trend=trend, damped=damped)
            if allowed and self._consider(option, *(slopes if trend else [params])):
                return True
        toggled = replace(now, box_cox=not now.box_cox)
        return "box_cox" in self._free and self._consider(toggled, params)

    def _errors(self, best: Estimate) -> bool:
        if "arma" not in self._free:
            return False
        now = best.structure
        for more_p, more_q in [(1, 0), (0, 1), (2, 0), (0, 2), (-1, 0), (0, -1)]:
            p, q = now.p + more_p, now.q + more_q
            starts = [best.params]
            if now.p == 0 < more_p:
                starts.append(_persistent_errors(best.params))
            allowed = min(p, q) >= 0 and max(p, q) <= MAX_CHOSEN_ARMA_ORDER
            if allowed and self._consider(replace(now, p=p, q=q), *starts):
                return True
        return False

    def _restart(self, best: Estimate) -> bool:
        """Try other starts: fixed and moving components are often separate local maxima."""
        now, still = best.structure, _without(best.params, "gamma")
        if now not in self._restarted:
            self._restarted.add(now)
            gain = 0.3 if now.harmonics is None else 0.03
            moving = {"alpha": 0.3, "beta": 0.03} | {names[0]: gain for names in now.season_gains}
            starts: list[Values] = [still | moving, still | {"alpha": 0.01, "beta": 0.0}, still]
            self._fit(now, starts + [_persistent_errors(still)] * bool(now.p), self._fixed)
        return False

    def _flatten(self, best: Estimate) -> bool:
        """Try the model without its seasons."""
        if "periods" in self._free:
            self._consider(replace(best.structure, periods=(), harmonics=None), best.params)
        return False

    def _freeze_seasons(self, best: Estimate) -> bool:
        """Try each season as a fixed pattern, whose γ's are 0 and are not estimated."""
        held = best.likelihood.held
        return any(
            self._fit(best.structure, [best.params], dict.fromkeys(names, 0.0) | held)
            for names in best.structure.season_gains
            if not held.keys() >= set(names)
        )


def _without(params: Values, *prefixes: str) -> dict[str, float]:
    return {name: value for name, value in params.items() if not name.startswith(prefixes)}


def _persistent_errors(params: Values) -> dict[str, float]:
    """Return a start in which AR errors carry the persistence that the level had."""
    calm = _without(params, "beta", "gamma", "ar", "ma")
    return calm | {"alpha": 0.01, "ar1": min(0.9, params["alpha"] + 0.3)}
