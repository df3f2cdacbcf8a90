"""A search over the orders of a SARIMA, once the differences are chosen."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from refts.messages import InputError
from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.sarima.fit import fit_sarima
from refts.numeric.sarima.model import MAX_ORDER, Orders
from refts.numeric.sarima.regression import Regressors
from refts.numeric.sarima.result import Candidate, SarimaFit
from refts.numeric.selection.differencing import choose_differences

# p, q, P, Q, and 1 if there is a mean or a drift.
Choice: TypeAlias = tuple[int, ...]

# A root nearer than this to the circle makes a model ineligible.
SMALLEST_ROOT = 1.01
MAX_GRID = 10_000
FIRST_TRIED = ((0, 0, 0, 0, 1), (0, 0, 0, 0, 0), (1, 0, 1, 0, 1), (0, 1, 0, 1, 1), (2, 2, 1, 1, 1))


def select_sarima(
    x: ArrayLike,
    period: int = 1,
    *,
    criterion: str = "aicc",
    search: str = "stepwise",
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    regressors: Regressors = None,
    progress: Callable[[int, int], object] | None = None,
) -> SarimaFit:
    """Return the fit of least "aicc", "aic" or "bic". Its `candidates` lists all that were tried.

    `choose_differences` sets d and D unless they are given. The "grid" search tries all orders up
    to the maxima. The "stepwise" one (Hyndman and Khandakar, 2008) moves to a better neighbour
    while there is one. A stationary model has a mean, and one difference may bring a drift. A fit
    with a warning, or with a root of modulus under 1.01, is not eligible. `progress(done, total)`
    is called as models are tried; the total of a stepwise search grows as it moves.
    """
    x, period = checks.series(x, at_least=3, missing=True), checks.integer(period, "period", 1)
    checks.choice(criterion, "criterion", ("aicc", "aic", "bic"))
    limits = {"max_p": max_p, "max_q": max_q, "max_P": max_P, "max_Q": max_Q}
    highest = [checks.integer(value, name, 0, MAX_ORDER) for name, value in limits.items()]
    if period == 1:
        highest[2:] = 0, 0
    d, D = choose_differences(_unexplained(x, regressors), period, d=d, D=D)
    # Dropping the mean of a series that is not differenced would make the choice depend on offset.
    ranges = [*(range(top + 1) for top in highest), range(d + D == 0, 1 + (d + D <= 1))]
    tried = _Search(x, Orders(d=d, D=D, s=period), regressors, criterion, ranges, progress)
    if checks.choice(search, "search", ("stepwise", "grid")) == "grid":
        size = "(max_p + 1)(max_q + 1)(max_P + 1)(max_Q + 1)"
        checks.integer(math.prod(top + 1 for top in highest), size, 1, MAX_GRID)
        tried.improves(itertools.product(*ranges), first=False)
    else:
        tried.improves(FIRST_TRIED, first=False)
        while tried.best and tried.improves(_neighbours(tried.best[1]), first=True):
            pass
    if tried.best is None:
        raise tried.refusals[0]
    ranked = sorted(tried.candidates.values(), key=lambda c: (not c.eligible, c.criterion))
    return replace(tried.best[2], candidates=tuple(ranked))


def _unexplained(x: Array, regressors: Regressors) -> Array:
    return x if regressors is None else fit_sarima(x, regressors=regressors).residuals


def _neighbours(choice: Choice) -> Iterator[Choice]:
    p, q, P, Q, constant = choice
    moves = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)]
    yield from ((p, q, P + ar, Q + ma, constant) for ar, ma in moves)
    yield from ((p + ar, q + ma, P, Q, constant) for ar, ma in moves)
    yield p, q, P, Q, 1 - constant


@dataclass
class _Search:
    x: Array
    differences: Orders
    regressors: Regressors
    criterion: str
    ranges: list[range]
    progress: Callable[[int, int], object] | None
    candidates: dict[Choice, Candidate] = field(default_factory=dict)
    refusals: list[InputError] = field(default_factory=list)
    best: tuple[tuple[bool, float], Choice, SarimaFit] | None = None

    def improves(self, choices: Iterable[Choice], first: bool) -> bool:
        """Try the new choices, each brought within the limits. Stop at a better one if `first`."""
        before = self.best
        new = [c for c in dict.fromkeys(map(self._allowed, choices)) if c not in self.candidates]
        total = len(self.candidates) + len(new)
        for choice in new:
            self._try(choice)
            if self.progress:
                self.progress(len(self.candidates), total)
            if first and self.best is not before:
                break
        return self.best is not before

    def _allowed(self, choice: Choice) -> Choice:
        pairs = zip(choice, self.ranges, strict=True)
        return tuple(min(max(value, allowed[0]), allowed[-1]) for value, allowed in pairs)

    def _try(self, choice: Choice) -> None:
        p, q, P, Q, constant = choice
        orders = replace(self.differences, p=p, q=q, P=P, Q=Q)
        drift = bool(constant and orders.lost)
        name = f"{orders} + drift" if drift else str(orders)
        order, seasonal = (p, orders.d, q), (P, orders.D, Q, orders.s)
        try:
            fit = fit_sarima(self.x, order, seasonal, drift=drift, regressors=self.regressors)
        except InputError as refusal:
            self.refusals.append(refusal)
            self.candidates[choice] = Candidate(name, math.inf, False)
            return
        near = orders.roots_within(np.array(list(fit.params.values())), SMALLEST_ROOT)
        candidate = Candidate(name, getattr(fit, self.criterion), not (near or fit.warnings))
        self.candidates[choice], rank = candidate, (not candidate.eligible, candidate.criterion)
        if self.best is None or rank < self.best[0]:
            self.best = rank, choice, fit
