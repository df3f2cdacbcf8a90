"""The exact roots of a lag polynomial, with their moduli."""

from dataclasses import dataclass
from functools import lru_cache
from math import gcd
from typing import Any

import mpmath
import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.lag.circle import count_roots
from refts.symbolic.lag.forms import tidy
from refts.symbolic.lag.polynomials import (
    compressed,
    degree,
    factors,
    polar_form,
    polynomial,
    shifted,
    weights,
)
from refts.symbolic.lag.sides import Decide

# The degree, in z^s, of an irreducible factor whose roots are listed.
MAX_ROOTS_DEGREE = 60


@dataclass(frozen=True)
class Root:
    value: Expr
    modulus: Expr


class PolynomialRoot(sympy.CRootOf):  # type: ignore[misc]
    """A root of an irreducible polynomial: the real ones first, then the others by real part.

    SymPy finds a complex root's digits by bisecting rectangles, which takes minutes at the degree
    of a seasonal model. These come from mpmath.
    """

    def _eval_evalf(self, prec: int, **_: object) -> Expr:
        root = _approximate_roots(self.poly, 1 << max(8, prec.bit_length()))[self.index]
        real, imaginary = (sympy.Float(part, precision=prec) for part in (root.real, root.imag))
        return real if self.is_real else real + sympy.I * imaginary

    def _eval_is_imaginary(self) -> bool | None:
        # With iy, -iy is a root too, so an irreducible polynomial is even.
        return False if self.is_real or compressed(self.poly)[1] % 2 else None

    def _eval_conjugate(self) -> Expr:
        reals = self.poly.count_roots()
        return self if self.is_real else self.func(self.poly, reals + ((self.index - reals) ^ 1))


@lru_cache(maxsize=64)
def _approximate_roots(p: Poly, bits: int) -> list[Any]:
    with mpmath.workprec(bits):
        found = mpmath.polyroots([int(a) for a in p.all_coeffs()], maxsteps=2000, extraprec=bits)
        by_height = sorted(map(mpmath.mpc, found), key=lambda root: abs(root.imag))
        reals = p.count_roots()
        upper = sorted((r for r in by_height[reals:] if r.imag > 0), key=lambda r: (r.real, r.imag))
        pairs = [root for above in upper for root in (above.conjugate(), above)]
        return sorted(by_height[:reals], key=lambda root: root.real) + pairs


def roots(p: Poly, decide: Decide) -> list[Root]:
    """Return the roots, each as often as its multiplicity. A factor in z^s gives s-th roots."""
    inner, period = compressed(p) if degree(p) > 0 else (p, 1)
    found = []
    for factor, times in factors(inner):
        if degree(factor) > 2 and (order := cyclotomic_order(factor)):
            turns = (sympy.Rational(2 * k, order) for k in range(order) if gcd(k, order) == 1)
            for root in (Root(sympy.exp(sympy.I * sympy.pi * turn), sympy.S.One) for turn in turns):
                found += _radicals(root, period) * times
            continue
        core, spacing = compressed(factor) if degree(factor) > 2 else (factor, 1)
        for root in _irreducible_roots(polynomial(weights(core), p.gen), decide):
            found += _radicals(root, period * spacing) * times
    return found


def cyclotomic_order(factor: Poly) -> int | None:
    """Return the least n such that an irreducible factor divides 1 - z^n, if there is one."""
    if not all(a.is_Integer for a in factor.coeffs()):
        return None
    whole = Poly(factor.monic().as_expr(), factor.gen)
    if not whole.domain.is_ZZ or not whole.is_cyclotomic:
        return None
    power, order = shifted(whole.one, 1).rem(whole), 1
    while not power.is_one:
        power, order = shifted(power, 1).rem(whole), order + 1
    return order


def _irreducible_roots(p: Poly, decide: Decide) -> list[Root]:
    a = weights(p)
    if degree(p) == 1:
        root = tidy(-1 / a[1])
        return [Root(root, abs(root))]
    if polar := polar_form(p):
        r, angle = polar
        return [Root(sympy.exp(sign * sympy.I * angle) / r, 1 / abs(r)) for sign in (-1, 1)]
    if degree(p) == 2:
        return _quadratic_roots(a[1], a[2], decide)
    if not has_numbered_roots(p):
        raise UndecidedError(
            Message(
                "The roots of {factor} have no simple form. Ask where they lie instead, with "
                "causal or invertible.",
                factor=p.as_expr(),
            )
        )
    on_circle = count_roots(p).on == degree(p)
    values = numbered_roots(p)
    return [Root(v, sympy.S.One if on_circle else sympy.Abs(v, evaluate=False)) for v in values]


def has_numbered_roots(p: Poly) -> bool:
    """Tell whether `numbered_roots` applies: the coefficients are rational, and not too many."""
    return degree(p) <= MAX_ROOTS_DEGREE and all(a.is_Rational for a in p.coeffs())


def numbered_roots(p: Poly) -> list[Expr]:
    """Return the roots of an irreducible polynomial, as root(p, 1), root(p, 2), ..."""
    rational = polynomial(weights(p), p.gen)
    return [PolynomialRoot(rational, index) for index in range(degree(p))]


def _quadratic_roots(b: Expr, c: Expr, decide: Decide) -> list[Root]:
    """Solve 1 + bz + cz² = 0. Complex roots are conjugate, and their product is 1/c."""
    discriminant = sympy.expand(b**2 - 4 * c)
    is_complex = decide(discriminant < 0)
    gap = sympy.I * sympy.sqrt(-discriminant) if is_complex else either_square_root(discriminant)
    centre, scale = (b, -c) if c.could_extract_minus_sign() else (-b, c)
    values = [(centre + sign * gap) / (2 * scale) for sign in (-1, 1)]
    if b.is_Rational and c.is_Rational:
        values = [centre / (2 * scale) + sign * gap / (2 * scale) for sign in (-1, 1)]
    else:
        values = [sympy.radsimp(value).expand() if value.is_number else value for value in values]
    return [Root(value, sympy.sqrt(1 / c) if is_complex else abs(value)) for value in values]


def either_square_root(value: Expr) -> Expr:
    """Return a square root, for use with both signs: that of 5φ² is √5 φ, with no |φ|."""
    if value.is_number or not value.is_rational_function():
        return sympy.sqrt(value)
    outside, inside = sympy.S.One, sympy.S.One
    for part in sympy.Mul.make_args(sympy.factor(value)):
        base, exponent = part.as_base_exp()
        pairs = exponent // 2 if exponent.is_Integer and base.free_symbols else 0
        outside, inside = outside * base**pairs, inside * base ** (exponent - 2 * pairs)
    return outside * sympy.sqrt(sympy.expand(inside))


def _radicals(root: Root, order: int) -> list[Root]:
    """Return the solutions of z^order = root."""
    if order == 1:
        return [root]
    modulus = sympy.root(root.modulus, order)
    if root.value.is_negative:
        first, turn = modulus, sympy.pi
    else:
        first, turn = sympy.root(root.value, order), sympy.S.Zero
    angles = ((turn + 2 * sympy.pi * k) / order for k in range(order))
    return [Root(first * sympy.exp(sympy.I * angle), modulus) for angle in angles]
