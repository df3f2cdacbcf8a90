"""Exact signs of expressions over a region. Floats decide nothing here."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise, product

import sympy

Signs = frozenset[int]
ANY_SIGN: Signs = frozenset({-1, 0, 1})


@lru_cache(maxsize=4096)
def sample_points(condition: sympy.Basic, variable: sympy.Symbol) -> tuple[sympy.Expr, ...] | None:
    """Return a point in each piece of the line on which all comparisons keep their truth value.

    The pieces lie at and between the roots of the rational functions compared. The result is None
    if something else is compared.
    """
    roots: set[sympy.Expr] = set()
    for relation in condition.atoms(sympy.core.relational.Relational):
        if (own := _cuts(relation.lhs - relation.rhs, variable)) is None:
            return None
        roots |= own
    cuts = sorted(roots | {sympy.S.Zero})
    if variable.is_integer:
        points = sorted({sympy.floor(cut) + step for cut in cuts for step in (-1, 0, 1)})
    else:
        between = (_rational_between(low, high) for low, high in pairwise(cuts))
        points = sorted([*cuts, *between, sympy.floor(cuts[0]) - 1, sympy.floor(cuts[-1]) + 1])
    return tuple(
        point
        for point in points
        if not (variable.is_positive and point <= 0) and not (variable.is_nonnegative and point < 0)
    )


@lru_cache(maxsize=4096)
def _cuts(gap: sympy.Expr, variable: sympy.Symbol) -> frozenset[sympy.Expr] | None:
    """Return the real zeros and poles of a rational function, or None for any other."""
    roots: set[sympy.Expr] = set()
    for function in _without_moduli(gap):
        for part in sympy.fraction(sympy.together(function)):
            polynomial = part.as_poly(variable)
            if polynomial is None or not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
                return None
            roots.update(polynomial.real_roots() if polynomial.degree() > 0 else ())
    return frozenset(roots)


def _without_moduli(function: sympy.Expr) -> Iterator[sympy.Expr]:
    """Yield each form that the function takes as |u| becomes u or -u, and each such u."""
    modulus = next(iter(function.atoms(sympy.Abs)), None)
    if modulus is None:
        yield function
        return
    (inside,) = modulus.args
    for form in (
        inside,
        function.xreplace({modulus: inside}),
        function.xreplace({modulus: -inside}),
    ):
        yield from _without_moduli(form)


def _rational_between(low: sympy.Expr, high: sympy.Expr) -> sympy.Rational:
    denominator = 1
    while not (point := (sympy.floor(low * denominator) + 1) / denominator) < high:
        denominator *= 2
    return point


@lru_cache(maxsize=16384)
def truth_at(condition: sympy.Basic, variable: sympy.Symbol, point: sympy.Expr) -> bool | None:
    """Return the truth of a condition at a point, or None where it is undefined."""
    try:
        value = condition.xreplace({variable: point})
    except TypeError:
        return None
    return bool(value) if value in (sympy.true, sympy.false) else None


def as_interval(condition: sympy.Basic) -> sympy.Basic:
    """Write strict conditions on one real variable as a < x < b, if a and b are rational."""
    if len(condition.free_symbols) != 1:
        return condition
    (x,) = condition.free_symbols
    points = None if x.is_integer or x.is_positive else sample_points(condition, x)
    if points is None:
        return condition
    kept = [n for n, point in enumerate(points) if truth_at(condition, x, point)]
    if not kept:
        return sympy.false
    # The points at odd places are the cuts, and the others lie between them.
    before, after = kept[0] - 1, kept[-1] + 1
    if len(kept) != after - before - 1 or before < 0 or after == len(points):
        return condition
    low, high = points[before], points[after]
    if not (before % 2 and after % 2 and low.is_Rational and high.is_Rational):
        return condition
    return abs(x) < high if low == -high else (x > low) & (x < high)


def sign_in_box(
    polynomial: sympy.Expr, box: Mapping[sympy.Symbol, tuple[sympy.Expr, sympy.Expr]]
) -> int | None:
    """Return the sign of a polynomial inside an open box, if one change of variables shows it.

    x = (a + b u)/(1 + u) maps u > 0 onto a < x < b, and a polynomial in positive variables has the
    sign of its coefficients when they all agree. An unbounded variable must occur squared.
    """
    changes, even = {}, []
    for variable, (low, high) in box.items():
        u = sympy.Dummy()
        if low.is_finite and high.is_finite:
            changes[variable] = (low + high * u) / (1 + u)
        elif low.is_finite or high.is_finite:
            changes[variable] = low + u if low.is_finite else high - u
        else:
            even.append(variable)
    numerator, denominator = sympy.fraction(sympy.cancel(polynomial.xreplace(changes)))
    generators = [*even, *(numerator.free_symbols - set(even))]
    changed = numerator.as_poly(*generators) if generators else None
    if changed is None or any(
        power % 2 for term in changed.monoms() for power in term[: len(even)]
    ):
        return None
    signs = {sympy.sign(coefficient) for coefficient in changed.coeffs()}
    never_zero = any(not any(term[: len(even)]) for term in changed.monoms())
    if signs not in ({1}, {-1}) or not never_zero:
        return None
    # The denominator is a constant times powers of 1 + u.
    return int(
        signs.pop() * sympy.sign(denominator.subs(dict.fromkeys(denominator.free_symbols, 1)))
    )


def product_signs(first: Signs, second: Signs) -> Signs:
    """Return the signs that a product can take."""
    return frozenset(a * b for a, b in product(first, second))
