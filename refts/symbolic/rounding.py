"""A formula with decimals in place of its irrational numbers, for reading only."""

import mpmath
import sympy
from sympy import Expr


def rounded(value: Expr, digits: int) -> Expr | None:
    """Return the formula in decimals, or None if it has parameters or nothing irrational."""
    observed = {letter for x in value.atoms(sympy.Indexed) for letter in x.free_symbols}
    letters = value.free_symbols - observed
    if not all(letter.is_integer or letter.name == "sigma" for letter in letters):
        return None
    surds = (p for p in value.atoms(sympy.Pow) if p.is_number and not p.exp.is_Integer)
    if not (any(surds) or value.has(sympy.CRootOf, sympy.acos)):
        return None
    near = _in_floats(value)
    # Round once, in decimal: a float of few bits would be rounded again when it is shown.
    return near.xreplace(
        {x: sympy.Float(mpmath.nstr(mpmath.mpf(x), digits)) for x in near.atoms(sympy.Float)}
    )


def _in_floats(value: Expr) -> Expr:
    if value.is_number:
        return value if value.is_Integer or value.is_infinite else value.evalf(chop=True)
    if value.is_Pow:
        return _in_floats(value.base) ** value.exp
    if isinstance(value, sympy.Piecewise):
        return sympy.Piecewise(*((_in_floats(x), holds) for x, holds in value.args))
    if isinstance(value, sympy.Sum):
        return sympy.Sum(_in_floats(value.function), *value.limits)
    if isinstance(value, sympy.cos | sympy.sin):
        # πh/6 says more than its decimals.
        return value if value.has(sympy.pi) else value.func(_in_floats(value.args[0]))
    if not (value.is_Add or value.is_Mul):
        return value
    number = value.func(*(part for part in value.args if part.is_number))
    others = (_real(part) if value.is_Add else part for part in value.args if not part.is_number)
    return value.func(*map(_in_floats, (number, *others)))


def _real(term: Expr) -> Expr:
    """Join c λ^n and its conjugate in a damped wave, which the upper root stands for."""
    constant, power = term.as_independent(*term.free_symbols, as_Add=False)
    if not (power.is_Pow and isinstance(power.base, sympy.CRootOf)) or power.base.is_real:
        return term
    root, (a, b) = power.base.evalf(), (2 * constant).evalf().as_real_imag()
    angle = sympy.arg(root).evalf() * power.exp
    wave = abs(root) ** power.exp * (a * sympy.cos(angle) - b * sympy.sin(angle))
    return wave if sympy.im(root) > 0 else sympy.S.Zero
