"""The SymPy atoms that all of the exact mathematics shares."""

from functools import cache

import sympy

from refts.symbolic.names import INTEGER_LETTERS, TIME_LETTERS


@cache
def symbol(name: str) -> sympy.Symbol:
    """Return the variable of that name: σ is positive, lags are integers, the rest are real."""
    if name.partition("_")[0] == "sigma":
        return sympy.Symbol(name, positive=True)
    if name in INTEGER_LETTERS:
        return sympy.Symbol(name, integer=True)
    return sympy.Symbol(name, real=True)


@cache
def series(name: str) -> sympy.IndexedBase:
    """Return the random series of that name, so that `series("X")[t - 1]` is X_{t-1}."""
    return sympy.IndexedBase(name, real=True)


# The lag operator and the variable of lag polynomials range over the complex plane.
B = sympy.Symbol("B")
z = sympy.Symbol("z")
sigma, h, j, k, t = map(symbol, ("sigma", "h", "j", "k", "t"))
TIMES = frozenset(map(symbol, TIME_LETTERS))


class Subscripted(sympy.Function):  # type: ignore[misc]
    """A parameter with a symbolic subscript, θ_k. At k = 2 it turns into the symbol `theta_2`."""

    is_real = True

    @classmethod
    def eval(cls, letter: sympy.Basic, *indices: sympy.Expr) -> sympy.Symbol | None:
        if all(index.is_Integer for index in indices):
            return symbol(f"{letter.name}_{','.join(map(str, indices))}")
        return None


def subscripted(name: str, *indices: sympy.Expr | int) -> sympy.Expr:
    """Return the parameter `name` with these subscripts, which may be symbolic."""
    return Subscripted(sympy.core.symbol.Str(name), *indices)


class Filtered(sympy.Function):  # type: ignore[misc]
    """`Filtered(operator, operand)` is a function of B applied to a series: (1 - B) X_t."""

    nargs = 2
    is_real = True
