"""SymPy rewrites and alters formulas. It takes no part in the comparison itself."""

import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import refts
from refts.symbolic.symbols import symbol

phi, theta, sigma, h = map(symbol, ("phi", "theta", "sigma", "h"))

fractions = st.builds(sympy.Rational, st.integers(-9, 9).filter(bool), st.integers(1, 9))
atoms = st.sampled_from([phi, theta, sigma**2, h, phi**h, sympy.sqrt(2), sympy.cos(h)]) | fractions
formulas = st.recursive(
    atoms,
    lambda parts: (
        st.builds(sympy.Add, parts, parts)
        | st.builds(sympy.Mul, parts, parts)
        | st.builds(lambda a, b: a / (1 + b**2), parts, parts)
    ),
    max_leaves=6,
)
rewritings = st.sampled_from([sympy.expand, sympy.factor, sympy.together, sympy.cancel])


@given(formulas, rewritings)
def test_an_equal_rewriting_is_right(key, rewrite):
    assert refts.compare(rewrite(key), key).status == "right"


@given(formulas, rewritings, atoms, st.integers(0, 120))
def test_an_altered_formula_is_wrong_however_slightly(key, rewrite, change, digits):
    altered = rewrite(key) + change / sympy.Integer(10) ** digits
    assume(not (altered.is_Integer and abs(altered) > 99))  # That may be the key, rounded.
    assert refts.compare(altered, key).status == "wrong"


@given(formulas, st.integers(0, 200))
def test_a_formula_altered_at_one_lag_is_wrong(key, lag):
    altered = sympy.Piecewise((key + 1, sympy.Eq(h, lag)), (key, True))
    assert refts.compare(altered, key).status == "wrong"
