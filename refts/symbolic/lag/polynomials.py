"""Lag polynomials a_0 + a_1 B + ... + a_p B^p, as SymPy `Poly` objects over a field.

The field is the smallest that holds the coefficients: the rationals, an algebraic extension, or
the rational functions of the parameters. Arithmetic in it is exact, and so is the test for zero.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Poly
from sympy.polys.constructor import construct_domain
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import DMP

# A member of a polynomial's field. `field.to_sympy` makes an expression of it.
Element: TypeAlias = Any


def polynomial(weights: Sequence[Expr | int], variable: sympy.Symbol) -> Poly:
    """Return weights[0] + weights[1] z + ..., over the smallest field that holds the weights."""
    field, elements = construct_domain(list(weights), field=True, extension=True)
    return Poly.new(DMP.from_list(elements[::-1], 0, field), variable)


def from_elements(elements: Sequence[Element], like: Poly) -> Poly:
    """Return elements[0] + elements[1] z + ..., with the variable and the field of `like`."""
    # `Poly.from_list` would spend most of its time on its options.
    return like.per(DMP.from_list(list(elements)[::-1], 0, like.domain))


def elements(p: Poly) -> list[Element]:
    """Return a_0, ..., a_p as members of the field."""
    return list(p.rep.to_list()[::-1])


def weights(p: Poly) -> list[Expr]:
    """Return a_0, ..., a_p as expressions."""
    return list(p.all_coeffs()[::-1])


def degree(p: Poly) -> int:
    """Return the degree, which is -1 for the zero polynomial."""
    return len(p.rep.to_list()) - 1


def in_one_field(*polynomials: Poly) -> list[Poly]:
    """Return the polynomials over a field that holds the coefficients of them all."""
    field = reduce(lambda a, b: a if a == b else a.unify(b), (p.domain for p in polynomials))
    field = field.get_field()
    return [p if p.domain == field else p.set_domain(field) for p in polynomials]


def product(polynomials: Sequence[Poly], like: Poly) -> Poly:
    """Multiply polynomials. The empty product is 1, in the field of `like`."""
    return reduce(Poly.mul, polynomials, like.one)


def normalised(p: Poly) -> Poly:
    """Return p(z) / p(0)."""
    first, *_ = held = elements(p)
    return from_elements([a / first for a in held], p)


def mirrored(p: Poly) -> Poly:
    """Return z^p p(1/z), whose roots are the reciprocals of those of p."""
    return from_elements(elements(p)[::-1], p)


def shifted(p: Poly, lags: int) -> Poly:
    """Return z^lags p(z), without the negative powers."""
    return from_elements([p.domain.zero] * lags + elements(p)[max(0, -lags) :], p)


def spread(p: Poly, period: int) -> Poly:
    """Return p(z^s), where s is the period."""
    held = [p.domain.zero] * (degree(p) * period + 1)
    held[::period] = elements(p)
    return from_elements(held, p)


def compressed(p: Poly) -> tuple[Poly, int]:
    """Return g and the largest s such that p(z) = g(z^s)."""
    (period,), inner = p.deflate()
    return inner, int(period)


def difference(like: Poly, period: int = 1) -> Poly:
    """Return 1 - z^s, where s is the period."""
    return like.one - shifted(like.one, period)


def common_factor(p: Poly, q: Poly) -> Poly:
    """Return the greatest common divisor, with constant term 1. One of p(0), q(0) is not 0."""
    p, q = in_one_field(p, q)
    if degree(p) == 0 or degree(q) == 0:
        return p.one
    if not p.domain.is_FractionField:
        return normalised(p.gcd(q))
    # Euclid's algorithm swells over rational functions; a gcd in all the symbols does not.
    first, second = (r.clear_denoms(convert=True)[1].inject() for r in (p, q))
    common = first.gcd(second)
    return normalised(common.eject(*common.gens[1:]).set_domain(p.domain))


def seasonal_factor(p: Poly, period: int) -> Poly:
    """Return the polynomial A of highest degree such that A(z^s) divides p(z).

    With p(z) = p_0(z^s) + z p_1(z^s) + ..., it is the greatest common divisor of the p_r.
    """
    if compressed(p)[1] % period and _has_lone_parameter(p):
        return p.one
    held = elements(p)
    phases = [from_elements(held[r::period], p) for r in range(period)]
    return normalised(reduce(common_factor, [phase for phase in phases if not phase.is_zero]))


def by_seasons(p: Poly) -> list[Poly]:
    """Split p into factors in powers of z^s where it has any, which costs less than factoring."""
    for period in range(degree(p) - 1, 3, -1) if compressed(p)[1] == 1 else ():
        if elements(p)[period] and degree(slow := seasonal_factor(p, period)) > 0:
            return [spread(slow, period), *by_seasons(p.quo(spread(slow, period)))]
    return [p] if degree(p) > 0 else []


@lru_cache(maxsize=1024)
def factors(p: Poly) -> tuple[tuple[Poly, int], ...]:
    """Return the irreducible factors, each with constant term 1, and their multiplicities."""
    if degree(p) < 2:
        return ((normalised(p), 1),) if degree(p) == 1 else ()
    if _has_lone_parameter(p) or _is_irreducible_binomial(p):
        return ((normalised(p), 1),)
    if len(parts := by_seasons(p)) > 1:
        counts: Counter[Poly] = Counter()
        for part in parts:
            counts.update(dict(factors(part)))
        return tuple(sorted(counts.items(), key=lambda found: degree(found[0])))
    _, found = p.sqf_list() if p.domain.is_EX else p.factor_list()
    return tuple((normalised(factor.set_domain(p.domain)), times) for factor, times in found)


def _has_lone_parameter(p: Poly) -> bool:
    """Tell whether a letter is the last coefficient and in no other, which makes p irreducible.

    Of two factors one would not hold the letter, and so would divide both z^p and p(0).
    """
    if not p.domain.is_FractionField:
        return False
    *others, last = weights(p)
    letter = last.as_coeff_Mul()[1]
    return bool(letter.is_Symbol) and others[0] != 0 and not any(a.has(letter) for a in others)


def _is_irreducible_binomial(p: Poly) -> bool:
    """Capelli: z^s - a is irreducible unless a is a power of a prime order that divides s, or -4b⁴.

    The test is on |a|, and so errs only towards False.
    """
    inner, period = compressed(p)
    if degree(inner) != 1 or not p.domain.is_QQ or not elements(p)[0]:
        return False
    size = abs(weights(normalised(inner))[1])
    return not any(sympy.root(size, n).is_Rational for n in sympy.primefactors(period))


def solve(
    rows: Sequence[Sequence[Element]], right: Sequence[Element], field: Element
) -> list[Element]:
    """Solve a regular linear system over a field."""
    size = len(rows)
    augmented = [[*row, value] for row, value in zip(rows, right, strict=True)]
    system = DomainMatrix(augmented, (size, size + 1), field).to_sparse()
    reduced, _ = system.rref(method="CD" if field.is_FractionField else "auto")
    return [row[-1] for row in reduced.to_list()]


def is_numeric(p: Poly) -> bool:
    """Tell whether the coefficients hold no parameter."""
    return (
        p.domain.is_Numerical
        or not p.free_symbols_in_domain
        or all(a.is_number for a in p.coeffs())
    )


def polar_form(p: Poly) -> tuple[Expr, Expr] | None:
    """Return r and ω if p is written as 1 - 2r cos(ω) z + r² z², for an angle that is a letter."""
    if degree(p) != 2 or is_numeric(p):
        return None
    _, b, c = weights(p)
    for cosine in b.atoms(sympy.cos):
        modulus = -b / (2 * cosine)
        if sympy.expand(modulus**2 - c) == 0:
            return modulus, cosine.args[0]
    return None


def without_factor(p: Poly, factor: Poly) -> tuple[Poly, int]:
    """Divide p by a factor as often as it goes, and count how often."""
    times = 0
    while (division := p.div(factor))[1].is_zero:
        p, times = division[0], times + 1
    return p, times
