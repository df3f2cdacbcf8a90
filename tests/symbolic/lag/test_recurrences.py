"""Closed forms are held against the terms that the recurrence itself gives."""

import pytest
import sympy

from refts.symbolic.assumptions import Assumptions
from refts.symbolic.lag.inversion import in_partial_fractions
from refts.symbolic.lag.polynomials import polynomial
from refts.symbolic.lag.recurrences import term
from refts.symbolic.lag.series import PowerSeries, summed_squares
from refts.symbolic.symbols import h, symbol, z

DENOMINATORS = {
    "real roots": (1 - z / 2) * (1 + z / 3),
    "irrational roots": 1 - z / 2 - z**2 / 3,
    "a triple root": (1 - z / 2) ** 3,
    "complex roots": 1 - z + z**2 / 2,
    "repeated complex roots": (1 + z / 3 + z**2 / 2) ** 2,
    "a cubic": 1 - z / 2 - z**2 / 5 - z**3 / 10,
    "a negative season": 1 + z**4 / 2,
    "a season and a root": (1 - z / 3) * (1 + z**4 / 2),
    "both differences": (1 - z) * (1 - z**4),
    "a surd": (1 - sympy.sqrt(2) * z / 2) * (1 - z / 2 + z**2 / 3),
}


def quotient(above, below):
    return PowerSeries(
        *(polynomial(sympy.Poly(p, z).all_coeffs()[::-1], z) for p in (above, below))
    )


def first_terms(above, below, count):
    top, bottom = (sympy.Poly(p, z).all_coeffs()[::-1] + [0] * count for p in (above, below))
    terms = []
    for k in range(count):
        terms.append(sympy.expand(top[k] - sum(bottom[k - i] * terms[i] for i in range(k))))
    return terms


@pytest.mark.parametrize("above", [1 + 0 * z, 1 + 2 * z - z**5])
@pytest.mark.parametrize("kind", DENOMINATORS)
def test_a_closed_form_gives_every_term(kind, above):
    below = DENOMINATORS[kind]
    closed = term(quotient(above, below), h, Assumptions(h >= 0).decide).value
    for lag, expected in enumerate(first_terms(above, below, 12)):
        assert complex(closed.xreplace({h: sympy.S(lag)})) == pytest.approx(
            float(expected), abs=1e-12
        )


def test_a_closed_form_in_parameters_says_that_its_roots_must_differ():
    a, b = symbol("a"), symbol("b")
    found = term(quotient(1 + 0 * z, (1 - a * z) * (1 - b * z)), h, Assumptions(h >= 0).decide)
    assert found.valid_if.subs(b, a) == sympy.false
    assert sympy.cancel(found.value.subs(h, 2)) == a**2 + a * b + b**2


@pytest.mark.parametrize("kind", ["a triple root", "repeated complex roots", "both differences"])
def test_partial_fractions_add_up_to_the_quotient(kind):
    above, below = 1 + z**6, DENOMINATORS[kind]
    assert sympy.cancel(in_partial_fractions(quotient(above, below)) - above / below) == 0


def test_summed_squares_follow_their_recurrence_beyond_the_terms_that_fixed_it():
    above, below = 1 + z + z**3, DENOMINATORS["complex roots"]
    expected = sum(u**2 for u in first_terms(above, below, 20))
    assert summed_squares(quotient(above, below)).at(20) == expected
