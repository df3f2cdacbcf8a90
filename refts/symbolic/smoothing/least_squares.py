"""Discounted least squares: minimise Σ_j w^j (X_{t-j} - c_0 + c_1 j - c_2 j² ...)² over the c_k."""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Expr, ImmutableMatrix
from sympy.polys.matrices import DomainMatrix

from refts.symbolic.lag.forms import tidy
from refts.symbolic.smoothing.atoms import LAG
from refts.symbolic.summation import closed_sum
from refts.symbolic.symbols import symbol

W = symbol("w")


@dataclass(frozen=True)
class Solution:
    """The normal equations, and their solution in two forms.

    `sums[k]` is Σ j^k w^j. The weight of X_{t-j} in c_k is w^j Σ_i weights[k, i] j^i, and
    c_k = Σ_i mixture[k, i] S_{i+1}, where S_1, S_2, ... are the repeated smoothings.
    """

    sums: tuple[Expr, ...]
    weights: ImmutableMatrix
    mixture: ImmutableMatrix


@lru_cache(maxsize=256)
def solve(degree: int, w: Expr, count: Expr) -> Solution:
    """Fit a polynomial to the last `count` observations, which may be infinitely many."""
    if not (w.is_Rational or w == W):
        general = solve(degree, W, count)
        return Solution(
            tuple(total.xreplace({W: w}) for total in general.sums),
            general.weights.xreplace({W: w}),
            general.mixture.xreplace({W: w}),
        )
    size = degree + 1
    sums = tuple(tidy(total(LAG**k * w**LAG, count)) for k in range(2 * degree + 1))
    # The regressor of c_k is (-j)^k. Its sign goes with the unknown, and leaves a Hankel matrix.
    normal = ImmutableMatrix(size, size, lambda r, c: (-1) ** c * sums[r + c])
    weights = quotient(ImmutableMatrix.eye(size), normal)
    kernels = [sympy.Poly(smoothing_polynomial(k + 1, w), LAG) for k in range(size)]
    smoothings = ImmutableMatrix(size, size, lambda k, i: kernels[k].nth(i))
    return Solution(sums, weights, quotient(weights, smoothings))


def smoothing_polynomial(k: int, w: Expr) -> Expr:
    """Return the weight of X_{t-j} in S_k, over w^j: the binomial series of ((1-w)/(1-wB))^k."""
    return (1 - w) ** k * sympy.Mul(*(LAG + i for i in range(1, k))) / sympy.factorial(k - 1)


def total(term: Expr, count: Expr) -> Expr:
    """Return the sum of a polynomial in j times a power, for 0 <= j < count."""
    closed = closed_sum(term, LAG, sympy.S.Zero, count - 1)
    assert closed is not None
    return closed.value


def quotient(above: ImmutableMatrix, below: ImmutableMatrix) -> ImmutableMatrix:
    """Return above × below⁻¹, in the field of their entries."""
    both = above.col_join(below)
    # A power such as w^n is one more indeterminate.
    powers = {p: sympy.Dummy() for p in both.atoms(sympy.Pow) if not p.exp.is_Integer}
    field = DomainMatrix.from_Matrix(both.xreplace(powers)).to_field().to_dense()
    ratio = field[: above.rows, :] * field[above.rows :, :].inv()
    restored = {dummy: power for power, dummy in powers.items()}
    return ImmutableMatrix(ratio.to_Matrix().applyfunc(tidy).xreplace(restored))
