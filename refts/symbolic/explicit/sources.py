"""Means and covariances by bilinearity, from those of the series that a process is made of."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.lags import distance
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.explicit.terms import Term, not_linear, taken_apart
from refts.symbolic.lag.covariances import filter_covariance, stable_fractions
from refts.symbolic.lag.forms import gathered, tidy
from refts.symbolic.lag.recurrences import Formula
from refts.symbolic.lag.sides import Decide
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import B, h, series, t


@dataclass(frozen=True)
class Noise:
    """Uncorrelated values, whose mean and variance may depend on t."""

    mean: Expr
    variance: Expr
    independent: bool = False


@dataclass(frozen=True)
class Stationary:
    """A series known by its mean and by its autocovariance at each lag from 0."""

    mean: Expr
    acvf: Callable[[Expr], Expr]


Source = Noise | Stationary | Equation


@dataclass
class Moments:
    """Works out moments, and gathers in `conditions` what they need."""

    sources: Mapping[str, Source]
    decide: Decide
    conditions: list[Boolean] = field(default_factory=list)

    def mean(self, value: Expr) -> Expr:
        """E is linear."""
        total, terms = self._terms(value)
        for letter, operator in self._filters(terms).items():
            if isinstance(self.sources[letter], Equation):
                placed = stable_fractions(operator, self.decide)
                self.conditions += [sides.valid_if for _, sides in placed]
        for term in terms:
            source = self.sources[term.letter]
            level = (
                particular_solution(source.ar, source.constant)
                if isinstance(source, Equation)
                else source.mean
            )
            part = term.weight * level.subs(t, term.time)
            total += self._sum(part, term.time, *term.span) if term.span else part
        return total

    def covariance(self, first: Expr, second: Expr) -> Expr:
        """Cov(Σ a_i U_i, Σ b_j V_j) = Σ Σ a_i b_j Cov(U_i, V_j)."""
        left, right = (self._terms(value)[1] for value in (first, second))
        filtered = {s.noise for s in self.sources.values() if isinstance(s, Equation)}
        by_lag: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
        total = sympy.S.Zero
        for noise in filtered:
            total += self._through_filters(left, right, noise)
        for a, b in product(left, right):
            source = self.sources[a.letter]
            if (a.letter, a.lags) != (b.letter, b.lags) or a.letter in filtered:
                continue
            gap = sympy.expand(a.time - b.time)
            if isinstance(source, Stationary):
                total += a.weight * b.weight * source.acvf(distance(gap, self.decide))
            elif isinstance(source, Noise) and (a.span or b.span):
                total += self._overlap(a, b, source.variance)
            elif isinstance(source, Noise):
                variances = (source.variance.subs(t, b.time - lag) for lag in (0, *b.lags))
                by_lag[gap] += a.weight * b.weight * sympy.Mul(*variances)
        return total + self._at_equal_times(by_lag)

    def _terms(self, value: Expr) -> tuple[Expr, list[Term]]:
        fixed, terms = taken_apart(value)
        for term in terms:
            source = self.sources[term.letter]
            plain = isinstance(source, Noise)
            centred = isinstance(source, Noise) and source.independent and source.mean == 0
            if (term.span and not plain) or (term.lags and not centred):
                raise not_linear(value)
            if term.span and all(end.is_finite is not False for end in term.span):
                self.conditions.append(sympy.expand(term.span[1] - term.span[0] + 1) >= 0)
        return fixed, terms

    def _filters(self, terms: list[Term]) -> dict[str, Expr]:
        """Gather the values of each series into one filter, in which a unit root may cancel."""
        filters: dict[str, Expr] = defaultdict(lambda: sympy.S.Zero)
        for term in terms:
            source = self.sources[term.letter]
            if isinstance(source, Equation):
                weight = term.weight if term.weight.is_rational_function() else sympy.Dummy()
                filters[term.letter] += weight * B**-term.time * source.transfer
        return filters

    def _through_filters(self, left: list[Term], right: list[Term], noise: str) -> Expr:
        """Return the part of a noise that also drives an ARMA equation."""

        def blocks(terms: list[Term]) -> list[tuple[Expr, Expr]]:
            by_weight: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
            for term in terms:
                source = self.sources[term.letter]
                driven = isinstance(source, Equation) and source.noise == noise
                if term.letter == noise and (term.span or term.lags):
                    raise not_linear(series(noise)[term.time])
                if driven or term.letter == noise:
                    number, weight = term.weight.as_coeff_Mul()
                    transfer = source.transfer if isinstance(source, Equation) else 1
                    by_weight[weight] += number * B**-term.time * transfer
            return list(by_weight.items())

        driver, total = self.sources[noise], sympy.S.Zero
        assert isinstance(driver, Noise)
        for (a, f), (b, g) in product(blocks(left), blocks(right)):
            found = filter_covariance(f, g, self.decide)
            self.conditions.append(found.valid_if)
            total += a * b * driver.variance * found.value
        return total

    def _at_equal_times(self, by_lag: Mapping[Expr, Expr]) -> Expr:
        """Keep each value where its lag is 0. Cases such as h = 0 and h = 1 exclude one another."""
        total, pieces = sympy.S.Zero, defaultdict(list)
        for lag, value in by_lag.items():
            offset, moving = lag.as_coeff_Add()
            if moving.could_extract_minus_sign():
                offset, moving = -offset, -moving
            equal = sympy.Eq(moving, -offset)
            if (holds := self.decide(equal)) is not None:
                total += value if holds else 0
            else:
                pieces[moving, -offset].append(value.subs(h, -offset) if moving == h else value)
        for moving in {moving for moving, _ in pieces}:
            places = sorted(at for other, at in pieces if other == moving)
            cases = ((tidy(sympy.Add(*pieces[moving, at])), sympy.Eq(moving, at)) for at in places)
            total += sympy.Piecewise(*cases, (0, True))
        return total

    def _overlap(self, a: Term, b: Term, variance: Expr) -> Expr:
        """Sum over the times that two runs of noise share."""
        time = sympy.Dummy("j", integer=True)
        (low, high), (other_low, other_high) = (x.span or (x.time, x.time) for x in (a, b))
        one, other = (x.weight.subs(x.time, time) if x.span else x.weight for x in (a, b))
        first, last = -self._smaller(-low, -other_low), self._smaller(high, other_high)

        def up_to(end: Expr) -> Expr:
            total = self._sum(one * other * variance.subs(t, time), time, first, end)
            if low == other_low and a.span and b.span:
                return total
            shared = sympy.expand(end - first + 1) >= 0
            holds = self.decide(shared)
            return sympy.Piecewise((total, shared if holds is None else holds), (0, True))

        gap = sympy.expand(high - other_high)
        if isinstance(last, sympy.Min) and gap.free_symbols == {h}:
            # Cases in the lag read better than min(t, t + h - 1).
            return sympy.Piecewise((up_to(high), gap <= 0), (up_to(other_high), True))
        return up_to(last)

    def _smaller(self, a: Expr, b: Expr) -> Expr:
        if a == b or self.decide(sympy.expand(b - a) >= 0):
            return a
        return b if self.decide(sympy.expand(a - b) >= 0) else sympy.Min(a, b)

    def _sum(self, term: Expr, index: Expr, first: Expr, last: Expr) -> Expr:
        if not (first.is_infinite or last.is_infinite):
            # Counted back from the latest, weights such as φ^(t-j) become φ^j.
            term, first, last = term.subs(index, last - index), sympy.S.Zero, last - first
        found = summed(term, index, first, last)
        self.conditions += [
            c
            for c in sympy.And.make_args(found.valid_if)
            if isinstance(c, sympy.Ne) or first.is_infinite or last.is_infinite
        ]
        return found.value


def summed(term: Expr, index: Expr, first: Expr, last: Expr) -> Formula:
    """Return a sum in closed form if it has one, with the conditions for that form."""
    closed = closed_sum(term, index, first, last)
    if closed is None:
        return Formula(sympy.Sum(term, (index, first, last)))
    value = gathered(tidy(sympy.factor_terms(sympy.powsimp(sympy.expand(closed.value)))))
    return Formula(value, sympy.And(closed.valid_if, *(abs(r) < 1 for r in closed.ratios)))
