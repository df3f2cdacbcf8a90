"""The way to the symbolic witness, and the symbols on which a recursion's source is run."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import sympy

from refts.numeric.kernel import Array
from refts.symbolic.symbols import symbol


def equation(phi: Sequence[object], theta: Sequence[object]) -> str:
    """Write X_t = Σ φ_j X_{t−j} + Z_t + Σ θ_j Z_{t−j}, for numbers or letters."""
    ar = [f"({value}) X_{{t-{j}}}" for j, value in enumerate(phi, 1) if value]
    ma = [f"({value}) Z_{{t-{j}}}" for j, value in enumerate(theta, 1) if value]
    return "X_t = " + " + ".join([*ar, "Z_t", *ma])


def objects(values: Iterable[Any]) -> Array:
    """Return an array that keeps its entries as they are. NumPy would unpack a polynomial."""
    return np.fromiter(values, dtype=object)


def letters(names: Iterable[str]) -> Array:
    """Return the models' symbols as elements of one field, which cancels as it goes."""
    return objects(sympy.field([symbol(name) for name in names], sympy.QQ)[1:])


def in_one_field(expressions: Iterable[sympy.Expr]) -> Array:
    """Return rational expressions as elements of one field."""
    return objects(sympy.sfield(list(expressions), domain=sympy.QQ)[1])
