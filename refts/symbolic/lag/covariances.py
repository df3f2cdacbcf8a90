"""Covariances of white noise of variance 1 passed through rational filters."""

from functools import lru_cache
from itertools import product

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError, UndefinedError
from refts.symbolic.lag.folding import folded
from refts.symbolic.lag.forms import gathered, written
from refts.symbolic.lag.operators import Fraction, fractions_of
from refts.symbolic.lag.polynomials import (
    Element,
    degree,
    difference,
    elements,
    from_elements,
    in_one_field,
    mirrored,
    solve,
    without_factor,
)
from refts.symbolic.lag.recurrences import Formula, two_sided_term
from refts.symbolic.lag.series import LaurentSeries, PowerSeries
from refts.symbolic.lag.sides import Decide, Sides, split
from refts.symbolic.symbols import B


def noise_terms(ar: Poly, ma: Poly) -> list[Element]:
    """Return Cov(θ(B)Z_t, X_{t-h}) = Σ_j θ_{h+j} ψ_j for h = 0, ..., q, where φ(B)X = θ(B)Z."""
    theta = elements(ma)
    psi = PowerSeries(ma, ar).terms(len(theta))
    return [
        sum((a * b for a, b in zip(theta[h:], psi, strict=False)), ar.domain.zero)
        for h in range(len(theta))
    ]


@lru_cache(maxsize=256)
def autocovariances(ar: Poly, ma: Poly) -> PowerSeries:
    """Return γ(0) + γ(1) z + ... for φ(B)X_t = θ(B)Z_t, where φ(0) = 1 and φ's roots are outside.

    Multiplying by X_{t-h} gives Σ_k φ_k γ(|h - k|) = Σ_j θ_{h+j} ψ_j. The equations for h = 0 to p
    are solved together, and each later one gives one more lag.
    """
    ar, ma = in_one_field(ar, ma)
    p, field = degree(ar), ar.domain
    right = noise_terms(ar, ma) + [field.zero] * (p + 1)
    rows = [[field.zero] * (p + 1) for _ in range(p + 1)]
    for h in range(p + 1):
        for k, a in enumerate(elements(ar)):
            rows[h][abs(h - k)] += a
    first = PowerSeries.continuing(solve(rows, right[: p + 1], field), ar).numerator
    later = from_elements([field.zero] * (p + 1) + right[p + 1 :], ar)
    return PowerSeries(first + later, ar)


def cross_covariances(
    first: tuple[Poly, Sides], second: tuple[Poly, Sides], shift: int = 0
) -> LaurentSeries:
    """Return Σ_h Cov(B^shift F(B)Z_{t+h}, G(B)Z_t) z^h = z^shift F(z) G(1/z).

    Each filter is a numerator and a denominator. The series is taken just inside the circle, which
    makes no difference to a sum of such filters in which the roots on the circle cancel.
    """
    (a, f), (b, g) = first, second
    return LaurentSeries(
        a * mirrored(b),
        f.outside * f.on * mirrored(g.inside * g.on),
        f.inside * mirrored(g.outside),
        shift + degree(g.inside) + degree(g.on) + degree(g.outside) - degree(b),
    )


def filter_covariance(first: Expr, second: Expr, decide: Decide) -> Formula:
    """Return Cov(F(B)Z_t, G(B)Z_t), for rational functions of B that may hold a shift B^h."""
    total, conditions = sympy.S.Zero, []
    for (f, f_sides), (g, g_sides) in product(
        stable_fractions(first, decide), stable_fractions(second, decide)
    ):
        offset, lag = sympy.expand(g.shift - f.shift).as_coeff_Add()
        series = cross_covariances((f.numerator, f_sides), (g.numerator, g_sides), -int(offset))
        part = two_sided_term(series, lag, decide)
        total += part.value
        conditions += [f_sides.valid_if, g_sides.valid_if, part.valid_if]
    return Formula(folded(total, decide, gathered), sympy.And(*conditions))


def stable_fractions(operator: Expr, decide: Decide) -> list[tuple[Fraction, Sides]]:
    """Return the fractions of an operator and the sides of their poles. Its sum has none on the
    circle, although 1/(1 - B) - B^k/(1 - B) has one in each fraction.
    """
    fractions = [fraction.reduced for fraction in fractions_of(operator)]
    placed = [(fraction, split(fraction.denominator, decide)) for fraction in fractions]
    for _, sides in placed:
        if degree(sides.on) > 0 and len(placed) > 1:
            only_at_one = degree(without_factor(sides.on, difference(sides.on))[0]) == 0
            if only_at_one and _is_finite_at_one(operator):
                continue
            raise UndecidedError(
                Message("Give numbers for the lags and lengths in this expression.")
            )
        if degree(sides.on) > 0:
            raise UndefinedError(
                Message(
                    "This expression keeps the factor {factor} in its denominator, with roots on "
                    "the unit circle. It is not stationary, and its moments depend on how the "
                    "series starts. Difference it first.",
                    factor=written(sides.on, B),
                )
            )
    return placed


def _is_finite_at_one(operator: Expr) -> bool:
    """Tell whether the numerator vanishes at B = 1 as often as the denominator does."""
    above, below = operator.as_numer_denom()
    while sympy.expand(below.subs(B, 1)) == 0:
        if sympy.expand(above.subs(B, 1)) != 0:
            return False
        above, below = above.diff(B), below.diff(B)
    return True
