"""The ARMA equation that has the covariances of a sum of processes, such as a signal plus noise."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.moments import gamma
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.derivation import Step, UndecidedError
from refts.symbolic.display import chain
from refts.symbolic.explicit.sources import Noise, Source, Stationary
from refts.symbolic.filters import apply_operator, linear_form
from refts.symbolic.lag.covariances import noise_terms
from refts.symbolic.lag.forms import tidy, written
from refts.symbolic.lag.operators import fraction_of
from refts.symbolic.lag.polynomials import (
    common_factor,
    degree,
    factors,
    in_one_field,
    is_numeric,
    polynomial,
    product,
    weights,
)
from refts.symbolic.lag.sides import split
from refts.symbolic.symbols import B, Filtered, series, t, z


@dataclass(frozen=True)
class ProcessSum:
    """X_t = mean + the sum of uncorrelated ARMA processes, one for each noise."""

    letter: str
    mean: Expr
    parts: tuple[Equation, ...]

    @cached_property
    def ar(self) -> Poly:
        """The least common multiple of the AR polynomials, which leaves a moving average."""
        polynomials = in_one_field(*(part.ar for part in self.parts))
        return reduce(lambda p, q: p * q.quo(common_factor(p, q)), polynomials)

    @cached_property
    def averages(self) -> list[Poly]:
        """For each noise, the polynomial by which it enters φ(B) X_t."""
        fields = (in_one_field(part.ma, self.ar, part.ar) for part in self.parts)
        return [ma * common.quo(own) for ma, common, own in fields]

    @cached_property
    def covariances(self) -> list[Expr]:
        """Those of φ(B) X_t, from lag 0 to the last that is not 0."""
        total: dict[int, Expr] = defaultdict(lambda: sympy.S.Zero)
        for part, ma in zip(self.parts, self.averages, strict=True):
            for lag, shared in enumerate(noise_terms(ma.one, ma)):
                total[lag] += part.variance * ma.domain.to_sympy(shared)
        values = [tidy(sympy.expand(total[lag])) for lag in range(len(total))]
        while values[-1] == 0:
            values.pop()
        return values

    @cached_property
    def generating(self) -> Poly:
        """z^q Σ ρ(h) z^h, which is a multiple of z^q θ(z) θ(1/z)."""
        ratios = [sympy.cancel(value / self.covariances[0]) for value in self.covariances]
        return polynomial(ratios[:0:-1] + ratios, z)

    def with_average(self, ma: Poly, variance: Expr, noise: str) -> Equation:
        """Return the equation with this MA part."""
        constant = sympy.expand(apply_operator(self.ar.as_expr(B), self.mean, t))
        return Equation(self.ar, ma, constant, variance, 0, self.letter, noise)

    def equation(self, noise: str) -> Equation:
        """Return the equation whose MA roots are those of `generating` outside the circle."""
        if not is_numeric(self.generating):
            raise UndecidedError(
                Message(
                    "The MA part of a sum of processes has no simple form in letters. Give "
                    "numbers for the coefficients and the variances."
                )
            )
        sides = split(self.generating, lambda _: None)
        # A spectrum is never negative, so that its roots on the circle come in pairs.
        halves = [factor ** (times // 2) for factor, times in factors(sides.on)]
        ma = sides.outside * product(halves, sides.on)
        squares = ma.domain.from_sympy(sympy.Add(*(a * a for a in weights(ma))).expand())
        scale = ma.domain.to_sympy(ma.domain.one / squares)
        return self.with_average(ma, self.covariances[0] * scale, noise)

    @property
    def steps(self) -> tuple[Step, ...]:
        def filtered(p: Poly, letter: str) -> Expr:
            operator, value = written(p, B), series(letter)[t]
            return Filtered(operator, value) if degree(p) else operator * value

        shocks = zip(self.parts, self.averages, strict=True)
        right = (filtered(ma, part.noise).subs(t, t - part.delay) for part, ma in shocks)
        constant = self.with_average(self.ar.one, sympy.S.One, "").constant
        return (
            Step(
                Message("Apply the AR polynomials of the parts, to leave only moving averages."),
                (chain(filtered(self.ar, self.letter), sympy.Add(constant, *right)),),
            ),
            Step(
                Message(
                    "The autocovariances of uncorrelated parts add up. Those of the right side "
                    "end, so it is one moving average, which is found by matching them."
                ),
                tuple(chain(gamma(lag), value) for lag, value in enumerate(self.covariances)),
            ),
        )


def process_sum(letter: str, formula: Expr, sources: Mapping[str, Source]) -> ProcessSum:
    """Return a formula in the sources as one filter of each noise."""
    refusal = UndecidedError(
        Message(
            "refts derives this for sums of ARMA processes and white noises, with constant "
            "weights and at most a polynomial trend."
        )
    )
    try:
        form = linear_form(formula, t)
    except UndecidedError:
        raise refusal from None
    filters: dict[str, Expr] = defaultdict(lambda: sympy.S.Zero)
    mean = form.deterministic
    for base, weight in form.weights.items():
        source = sources[base.name]
        if isinstance(source, Stationary):
            raise refusal
        if isinstance(source, Noise):
            filters[base.name] += weight
            mean += apply_operator(weight, source.mean, t)
        else:
            filters[source.noise] += weight * source.transfer
            mean += apply_operator(weight, particular_solution(source.ar, source.constant), t)
    parts = []
    for noise, operator in filters.items():
        driver = sources[noise]
        if not isinstance(driver, Noise) or driver.variance.has(t):
            raise refusal
        if whole := fraction_of(*operator.as_numer_denom()):
            ar, ma = whole.reduced.denominator, whole.reduced.numerator
            delay = int(whole.shift)
            parts.append(Equation(ar, ma, sympy.S.Zero, driver.variance, delay, letter, noise))
    if not parts or form.valid_if != sympy.true or not mean.is_polynomial(t):
        raise refusal
    return ProcessSum(letter, mean, tuple(parts))
