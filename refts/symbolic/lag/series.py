"""The series of a rational function of z: in powers of z, or on the unit circle."""

from collections.abc import Sequence
from functools import cached_property

from sympy import Expr, Poly

from refts.messages import InputError, Message
from refts.symbolic.lag.forms import expression
from refts.symbolic.lag.polynomials import (
    Element,
    common_factor,
    degree,
    elements,
    from_elements,
    in_one_field,
    mirrored,
    shifted,
)

MAX_LAG = 5000


class PowerSeries:
    """N(z)/D(z) = u_0 + u_1 z + u_2 z² + ..., where D(0) is not 0.

    Equating the powers of z in D(z) u(z) = N(z) gives
    d_0 u_k = n_k - d_1 u_{k-1} - ... - d_p u_{k-p}.
    """

    def __init__(self, numerator: Poly, denominator: Poly) -> None:
        numerator, denominator = in_one_field(numerator, denominator)
        self.field, first = denominator.domain, elements(denominator)[0]
        self.numerator, self.denominator = (
            p if first == self.field.one else from_elements([a / first for a in elements(p)], p)
            for p in (numerator, denominator)
        )
        self._terms: list[Element] = []

    @classmethod
    def continuing(cls, first_terms: Sequence[Element], denominator: Poly) -> "PowerSeries":
        """Return the series that starts with these terms, and then follows the recurrence of D."""
        whole = from_elements(first_terms, denominator) * denominator
        return cls(from_elements(elements(whole)[: len(first_terms)], denominator), denominator)

    @property
    def start(self) -> int:
        """The index from which the terms are a solution of the homogeneous recurrence."""
        return max(0, degree(self.numerator) - degree(self.denominator) + 1)

    @cached_property
    def reduced(self) -> "PowerSeries":
        """The same series, as a fraction in lowest terms."""
        common = common_factor(self.denominator, self.numerator)
        if degree(common) == 0:
            return self
        return PowerSeries(self.numerator.quo(common), self.denominator.quo(common))

    def terms(self, count: int) -> list[Element]:
        """Return u_0, ..., u_{count-1} as members of the field."""
        if count > MAX_LAG + 1:
            raise InputError(Message("Lags and horizons go up to {limit}.", limit=MAX_LAG))
        known, given = self._terms, elements(self.numerator)
        recurrence = [(lag, d) for lag, d in enumerate(elements(self.denominator)) if lag and d]
        for k in range(len(known), count):
            term = given[k] if k < len(given) else self.field.zero
            for lag, d in recurrence:
                if lag <= k:
                    term -= d * known[k - lag]
            known.append(term)
        return known[:count]

    def moved(self, shift: int) -> "PowerSeries":
        """Return the series of u_{k+shift}, for a proper fraction. Its recurrence runs back too."""
        *rule, last = elements(self.denominator)
        known = self.terms(len(rule) + max(shift, 0))[max(shift, 0) :]
        for _ in range(-shift):
            later = (d * u for d, u in zip(rule, known[::-1], strict=True))
            known = [-sum(later, self.field.zero) / last, *known[:-1]]
        return PowerSeries.continuing(known, self.denominator) if shift else self

    def element(self, k: int) -> Element:
        """Return u_k as a member of the field. It is 0 for k < 0."""
        return self.terms(k + 1)[k] if k >= 0 else self.field.zero

    def at(self, k: int) -> Expr:
        """Return u_k."""
        return expression(self.element(k), self.field)


def partial_fraction(series: PowerSeries, block: Poly) -> PowerSeries:
    """Return the part of a proper fraction over a factor that is coprime to the others."""
    rest = series.denominator.quo(block)
    if degree(rest) == 0:
        return series
    return PowerSeries((series.numerator * rest.invert(block)).rem(block), block)


class LaurentSeries:
    """z^shift N(z) / (outside(z) inside(z)) = Σ u_k z^k over all integers k, on the unit circle.

    The denominators have their roots where their names say. In partial fractions the function is
    A(z)/outside(z) + C(z)/inside(z). The first is a series in z, `forward`, and the second a
    series in 1/z: u_{-1-k} is term k of `backward`.
    """

    def __init__(self, numerator: Poly, outside: Poly, inside: Poly, shift: int = 0) -> None:
        numerator, outside, inside = in_one_field(numerator, outside, inside)
        numerator, inside = shifted(numerator, max(shift, 0)), shifted(inside, max(-shift, 0))
        if degree(inside) == 0:
            ahead = inside.zero
        else:
            ahead = (numerator * outside.invert(inside)).rem(inside)
        self.forward = PowerSeries((numerator - ahead * outside).quo(inside), outside)
        gap = degree(inside) - 1 - degree(ahead)
        self.backward = PowerSeries(shifted(mirrored(ahead), gap), mirrored(inside))

    @property
    def is_one_sided(self) -> bool:
        """Tell whether u_k = 0 for every k < 0."""
        return bool(self.backward.numerator.is_zero)

    def at(self, k: int) -> Expr:
        """Return u_k."""
        return self.forward.at(k) if k >= 0 else self.backward.at(-1 - k)


def summed_squares(series: PowerSeries) -> PowerSeries:
    """Return the series of u_0² + ... + u_{n-1}², where u follows a recurrence of order p.

    The roots of its recurrence are 1 and the products of two roots of that of u, whose power sums
    give the coefficients by Newton's identities.
    """
    series = series.reduced
    rule, field = series.denominator, series.field
    size = degree(rule) * (degree(rule) + 1) // 2
    sums = PowerSeries(-rule.diff(), rule).terms(2 * size)
    products = [(sums[k] ** 2 + sums[2 * k + 1]) / 2 for k in range(size)]
    squared = [field.one]
    for k in range(size):
        squared.append(-sum(products[i] * squared[k - i] for i in range(k + 1)) / (k + 1))
    totals = [field.zero]
    for u in series.terms(series.start + size):
        totals.append(totals[-1] + u * u)
    return PowerSeries.continuing(
        totals, from_elements(squared, rule) * from_elements([1, -1], rule)
    )
