"""Closed forms of the solutions of linear recurrences with constant coefficients.

The terms of N(z)/D(z) are a sum of one part for each factor of D. A real root 1/λ gives λ^n, two
complex roots give a damped cosine, a repeated root multiplies these by a polynomial in n, and a
factor in z^s gives one formula for each remainder of n by s.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.lag.forms import (
    differs_from_zero,
    divisors,
    expression,
    gathered,
    in_each_case,
    merged_powers,
    tidy,
)
from refts.symbolic.lag.polynomials import (
    Element,
    common_factor,
    compressed,
    degree,
    elements,
    factors,
    is_numeric,
    mirrored,
    normalised,
    polar_form,
    seasonal_factor,
    solve,
    spread,
    weights,
)
from refts.symbolic.lag.roots import either_square_root, has_numbered_roots, numbered_roots
from refts.symbolic.lag.series import LaurentSeries, PowerSeries, partial_fraction
from refts.symbolic.lag.sides import Decide

_LARGEST_SHIFT = 4


@dataclass(frozen=True)
class Formula:
    """An expression, and the condition on its parameters under which it holds."""

    value: Expr
    valid_if: Boolean = sympy.true


def cases(branches: Iterable[tuple[Boolean, Callable[[], Formula]]], decide: Decide) -> Formula:
    """Join disjoint cases that cover every possibility, leaving out those that cannot occur."""
    kept = [
        (_without_bars(condition), derive())
        for condition, derive in branches
        if condition is not sympy.false and decide(condition) is not False
    ]
    zero = any(formula.value == 0 for _, formula in kept)
    pieces = [(formula.value, condition) for condition, formula in kept if formula.value != 0]
    otherwise = sympy.S.Zero if zero or not pieces else pieces.pop()[0]
    last = otherwise.args if otherwise.is_Piecewise else ((otherwise, True),)
    return Formula(
        sympy.Piecewise(*pieces, *last) if pieces else otherwise,
        sympy.And(*(formula.valid_if for _, formula in kept)),
    )


def _without_bars(condition: Boolean) -> Boolean:
    """Write |h| = 0 as h = 0."""
    if isinstance(condition, sympy.Eq) and isinstance(condition.lhs, sympy.Abs):
        return sympy.Eq(condition.lhs.args[0], 0) if condition.rhs == 0 else condition
    return condition


def _branches(
    series: PowerSeries, n: Expr, scale: Expr, decide: Decide, index: Callable[[Expr], Expr]
) -> Iterable[tuple[Boolean, Callable[[], Formula]]]:
    """Yield the cases of scale u_k, where k = index(n) >= 0. `index` is its own inverse."""
    series = series.reduced
    for k in range(series.start):
        yield sympy.Eq(n, index(k)), lambda k=k: Formula(scale * series.at(k))  # type: ignore[misc]
    bound = index(series.start)
    yield (
        n >= bound if index(0) == 0 else n <= bound,
        lambda: general_term(series, index(n), decide, scale),
    )


def term(series: PowerSeries, n: Expr, decide: Decide, scale: Expr = sympy.S.One) -> Formula:
    """Return scale u_n, for an index n that is known not to be negative."""
    if n.is_Integer:
        return Formula(scale * series.at(int(n)))
    return cases(_branches(series, n, scale, decide, lambda k: k), decide)


def two_sided_term(
    series: LaurentSeries, n: Expr, decide: Decide, scale: Expr = sympy.S.One
) -> Formula:
    """Return scale u_n, for every integer n that the assumptions allow."""
    if n.is_Integer:
        return Formula(scale * series.at(int(n)))
    return cases(
        [
            *_branches(series.backward, n, scale, decide, lambda k: -1 - k),
            *_branches(series.forward, n, scale, decide, lambda k: k),
        ],
        decide,
    )


def general_term(
    series: PowerSeries, n: Expr, decide: Decide, scale: Expr = sympy.S.One
) -> Formula:
    """Return scale u_n as one formula, which holds from n = `series.reduced.start` on."""
    series = series.reduced
    start, order = series.start, degree(series.denominator)
    if order == 0:
        return Formula(sympy.S.Zero)
    first = series.terms(start + order)[start:]
    tail, index = PowerSeries.continuing(first, series.denominator), n - start
    if is_numeric(series.denominator) and is_numeric(series.numerator):
        number, unit = scale.as_independent(*scale.free_symbols, as_Add=False)
        offset = index.as_coeff_Add()[0]
        # cos(ωh) reads better than cos(ω(h - 1)), unless the constants grow large for it.
        shift = int(offset) if offset.is_Integer and abs(offset) <= _LARGEST_SHIFT else 0
        value = _Solver(decide, number, shift).solve(tail.moved(shift), index - shift)
        return Formula(in_each_case(value, lambda piece: unit * piece))
    solver = _Solver(decide)
    value = in_each_case(solver.solve(tail, index), lambda piece: merged_powers(scale * piece))
    # The first terms are right wherever they are defined. A closed form may divide by more.
    given = [series.field.to_sympy(a) for a in (*first, *elements(series.denominator))]
    needed = (differs_from_zero(divisor) for divisor in solver.divisors - divisors(given))
    return Formula(value, sympy.And(*(c for c in needed if decide(c) is not True)))


class _Solver:
    """Writes scale u_n for proper fractions, and remembers what it had to divide by.

    The scale is a number. A power is λ^n, or λ^(n + shift) if that makes its constant shorter.
    """

    def __init__(self, decide: Decide, scale: Expr = sympy.S.One, shift: int = 0) -> None:
        self.decide, self.scale, self.shift = decide, scale, shift
        self.divisors: set[Expr] = set()

    def solve(self, series: PowerSeries, n: Expr) -> Expr:
        series = series.reduced
        seasonal, period, by_season = _seasonal_part(series.denominator)
        others = factors(series.denominator.quo(seasonal))
        if any(degree(factor) > 2 and not has_numbered_roots(factor) for factor, _ in others):
            raise UndecidedError(
                Message(
                    "A formula for every lag needs the roots of {factor}, which have no simple "
                    "form. Ask at a given lag instead, such as 1 or 2.",
                    factor=series.denominator.as_expr(),
                )
            )
        by_degree = {1: self._real_root, 2: self._two_roots}
        parts = [
            by_degree.get(degree(factor), self._many_roots)(
                partial_fraction(series, factor**times), factor, n
            )
            for factor, times in others
        ]
        if degree(seasonal) > 0:
            parts.append(self._seasons(partial_fraction(series, seasonal), by_season, period, n))
        return gathered(sympy.Add(*parts)) if len(others) > 1 else sympy.Add(*parts)

    def _seasons(self, series: PowerSeries, rule: Poly, period: int, n: Expr) -> Expr:
        """Solve apart each subsequence u_r, u_{r+s}, ..., which follows the given rule."""
        terms = series.terms(period * degree(rule))
        self.divisors |= divisors(map(series.field.to_sympy, terms))
        offset, moving = n.as_coeff_Add()

        def season(r: int) -> tuple[Boolean, Callable[[], Formula]]:
            subsequence = PowerSeries.continuing(terms[r::period], rule)
            return (
                sympy.Eq(sympy.Mod(moving, period, evaluate=False), (r - offset) % period),
                lambda: Formula(self.solve(subsequence, (n - r) / period)),
            )

        in_order = sorted(range(period), key=lambda r: (r - offset) % period)
        usual, alike = Counter(tuple(terms[r::period]) for r in in_order).most_common(1)[0]
        if alike > 2 and any(usual):
            # Most seasons share one formula, in the number of whole periods.
            cycles = sympy.Dummy(integer=True, nonnegative=True)
            shared = self.solve(PowerSeries.continuing(usual, rule), cycles)
            others = (season(r) for r in in_order if tuple(terms[r::period]) != usual)
            return sympy.Piecewise(
                *((derive().value, holds) for holds, derive in others),
                (shared.xreplace({cycles: sympy.floor(n / period)}), True),
            )
        return cases(map(season, in_order), lambda _: None).value

    def _real_root(self, series: PowerSeries, factor: Poly, n: Expr) -> Expr:
        """Return (c_0 + c_1 n + ...) λ^n, for the factor 1 - λz."""
        (amplitude,) = self._amplitudes(series, [PowerSeries(factor.one, factor)], n)
        ratio = -tidy(weights(factor)[1])
        amplitude = self._scaled(amplitude)
        if amplitude == ratio and ratio.is_Rational:
            return ratio ** (n + 1)
        if self.shift and amplitude.is_Rational and ratio.is_Rational:
            other = amplitude / ratio**self.shift
            if abs(other.p) * other.q < abs(amplitude.p) * amplitude.q:
                return other * ratio ** (n + self.shift)
        return amplitude * _power(ratio, n)

    def _scaled(self, amplitude: Expr) -> Expr:
        product = self.scale * amplitude
        return product if self.scale.is_Rational else sympy.expand(product)

    def _two_roots(self, series: PowerSeries, factor: Poly, n: Expr) -> Expr:
        """Return the part of the factor (1 - λ₊z)(1 - λ₋z), where λ± = a ± √Δ.

        (λ₊^n + λ₋^n)/2 and (λ₊^n - λ₋^n)/(2√Δ) are solutions that stay in the field.
        """
        one, b, c = elements(factor)
        field = factor.domain
        basis = [
            PowerSeries.continuing(first, factor) for first in ([one, -b / 2], [field.zero, one])
        ]
        even, odd = self._amplitudes(series, basis, n)
        centre, spread_squared = expression(-b / 2, field), field.to_sympy(b * b / 4 - c)
        numeric = is_numeric(factor)
        if polar := polar_form(factor):
            modulus, angle = polar
            height = modulus * sympy.sin(angle)
            self.divisors |= divisors([1 / height])
        elif spread_squared.is_negative if numeric else self.decide(spread_squared < 0):
            modulus, height = sympy.sqrt(expression(c, field)), sympy.sqrt(-spread_squared)
            angle = sympy.acos(centre / modulus)
        else:
            self.divisors |= divisors([1 / spread_squared])
            root = either_square_root(4 * spread_squared) / 2
            return sympy.Add(
                *(
                    self._scaled(even / 2 + odd / (2 * gap)) * _power(centre + gap, n)
                    for gap in (root, -root)
                )
            )
        cosine, sine = self._scaled(even), self._scaled(odd / height)
        return _power(modulus, n) * (cosine * sympy.cos(angle * n) + sine * sympy.sin(angle * n))

    def _many_roots(self, series: PowerSeries, factor: Poly, n: Expr) -> Expr:
        """Return Σ (P_0(n) + P_1(n) λ + ...) λ^n over the reciprocal roots λ of the factor.

        The power sums Σ λ^(n+i), which -D'/D generates, are solutions that stay in the field.
        """
        size = degree(factor)
        sums = [factor.domain(size), *PowerSeries(-factor.diff(), factor).terms(2 * size)]
        basis = [PowerSeries.continuing(sums[i : i + size], factor) for i in range(size)]
        amplitudes = self._amplitudes(series, basis, n)
        return self.scale * sympy.Add(
            *(
                sympy.Add(*(a * root**i for i, a in enumerate(amplitudes))) * root**n
                for root in numbered_roots(normalised(mirrored(factor)))
            )
        )

    def _amplitudes(self, series: PowerSeries, basis: Sequence[PowerSeries], n: Expr) -> list[Expr]:
        """Return the polynomials P_b such that u_n = Σ P_b(n) b_n, from the first terms."""
        size, field = degree(series.denominator), series.field
        times = size // len(basis)
        rows = [[b.element(k) * k**i for b in basis for i in range(times)] for k in range(size)]
        found: list[Element] = solve(rows, series.terms(size), field)
        self.divisors |= divisors(map(field.to_sympy, found))
        return [
            gathered(
                sympy.Add(*(field.to_sympy(c) * n**i for i, c in enumerate(found[k : k + times])))
            )
            for k in range(0, size, times)
        ]


def _power(base: Expr, n: Expr) -> Expr:
    if base.is_Pow and base.exp.is_Integer and base.exp % 2 == 0 and n.is_integer:
        return base.base ** (base.exp * n)
    return base**n


def _seasonal_part(p: Poly) -> tuple[Poly, int, Poly]:
    """Return a factor E of p that is coprime to the rest, s, and H such that E divides H(z^s)."""
    inner, period = compressed(p)
    if period > 1:
        return p, period, inner
    candidates = [(seasonal_factor(p, s), s) for s in range(degree(p) - 1, 2, -1)]
    rule, period = max(candidates, key=lambda c: degree(c[0]) * c[1], default=(p.one, 1))
    block, power = spread(rule, period), 1
    # (1 - z)(1 - z^12) has the root 1 twice: both factors go together, under (1 - z^12)².
    while degree(shared := common_factor(p.quo(block), spread(rule, period))) > 0:
        block, power = block * shared, power + 1
    return block, period, rule**power
