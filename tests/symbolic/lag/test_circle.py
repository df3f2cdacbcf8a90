"""Polynomials are built from roots whose side is known, so the counts are known too."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from refts.symbolic.lag.circle import Count, all_outside, count_roots, none_on_circle
from refts.symbolic.lag.polynomials import polynomial
from refts.symbolic.lag.roots import roots
from refts.symbolic.lag.sides import split
from refts.symbolic.symbols import symbol, z

MODULI = st.sampled_from([Fraction(1, 3), Fraction(9, 10), 1, Fraction(11, 10), 2])
COSINES = st.fractions(-1, 1, max_denominator=5)


def of(expression):
    return polynomial(sympy.Poly(expression, z).all_coeffs()[::-1], z)


@given(st.lists(st.tuples(MODULI, COSINES, st.sampled_from([1, 1, 4])), min_size=1, max_size=3))
def test_roots_are_counted_on_the_side_where_they_were_put(pairs):
    product, counts = 1, [0, 0, 0]
    for modulus, cosine, period in pairs:
        r, c = sympy.Rational(modulus), sympy.Rational(cosine)
        product *= 1 - 2 * c / r * z**period + z ** (2 * period) / r**2
        counts[(modulus >= 1) + (modulus > 1)] += 2 * period
    assert count_roots(of(product)) == Count(*counts)


@pytest.mark.parametrize(("sign", "count"), [(1, (2, 0, 0)), (0, (0, 2, 0)), (-1, (0, 0, 2))])
def test_a_distance_from_the_circle_far_below_float_precision_is_decided(sign, count):
    assert count_roots(of(1 - z / 2 + (1 + sign * sympy.Rational(1, 10**40)) * z**2)) == Count(
        *count
    )


def test_a_yearly_season_in_daily_data_is_counted():
    assert count_roots(of((1 - z) * (1 - z / 2) * (1 - 2 * z**365))) == Count(365, 1, 1)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_conditions_on_parameters_agree_with_numerical_roots(order):
    letters = [symbol(f"phi_{k}") for k in range(1, order + 1)]
    condition = all_outside(polynomial([1, *(-a for a in letters)], z))
    seen = set()
    for point in np.random.default_rng(order).integers(-120, 120, (40, order)):
        values = [sympy.Rational(int(a), 101) for a in point]
        largest = max(abs(np.roots([1, *(-point / 101)])))
        # One of these points has the root -1, which floats put a hair's breadth outside.
        outside = bool(largest < 1 - 1e-12)
        assert bool(condition.xreplace(dict(zip(letters, values, strict=True)))) == outside
        seen.add(outside)
    assert seen == {True, False}


def test_the_condition_for_no_unit_root_of_a_quadratic_agrees_with_the_count():
    a, b = symbol("a"), symbol("b")
    condition = none_on_circle(polynomial([1, a, b], z))
    for first in map(sympy.S, range(-3, 4)):
        for second in map(sympy.S, (-2, -1, 1, 2)):
            expected = count_roots(polynomial([1, first, second], z)).on == 0
            assert bool(condition.xreplace({a: first, b: second})) == expected


@pytest.mark.parametrize("given", [1 - 3 * z + z**2, 1 - 3 * z + z**3, 1 - z**4 - z**8])
def test_an_irreducible_polynomial_is_split_across_the_circle(given):
    sides = split(of(given), bool)
    inside, outside = ([complex(a) for a in p.all_coeffs()] for p in (sides.inside, sides.outside))
    assert max(abs(np.roots(inside))) < 1 < min(abs(np.roots(outside)))
    assert np.allclose(np.polymul(inside, outside), [float(a) for a in of(given).all_coeffs()])


@pytest.mark.parametrize(
    "given",
    [(1 - z) * (1 - z**12), 1 + z**4 / 2, 1 - z / 2 - z**2 / 5 - z**3 / 10, (1 - z / 2) ** 2],
)
def test_the_listed_roots_rebuild_their_polynomial(given):
    p = of(given)
    found = roots(p, bool)
    values = [complex(root.value) for root in found]
    assert np.allclose(np.poly(values), [float(a) for a in p.monic().all_coeffs()])
    assert np.allclose([float(root.modulus.evalf()) for root in found], np.abs(values))
