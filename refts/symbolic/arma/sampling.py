"""How the sample mean and the sample autocorrelations vary from one sample to another."""

from collections.abc import Iterator

import sympy
from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma.lags import at_least, distance
from refts.symbolic.arma.moments import correlation_steps, first_steps, gamma, rho
from refts.symbolic.arma.process import Process
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain
from refts.symbolic.lag.covariances import autocovariances
from refts.symbolic.lag.folding import folded
from refts.symbolic.lag.forms import gathered, in_each_case, tidy
from refts.symbolic.lag.polynomials import difference, from_elements, shifted
from refts.symbolic.lag.recurrences import term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.symbols import h, k, subscripted, symbol


def sample_mean_variance(process: Process, n: Expr) -> Derivation:
    """Var((X_1 + ... + X_n)/n) = Σ_{|h|<n} (n - |h|) γ(h) / n².

    The sum has the generating function z (2 G(z) - γ(0)) / (1 - z)², where G is that of γ.
    """
    covariances = process.autocovariances
    counts = at_least(n, 1, process.decide)
    above, below = covariances.numerator, covariances.denominator
    both_sides = above + above - below * from_elements([covariances.element(0)], below)
    totals = PowerSeries(shifted(both_sides, 1), below * difference(below) ** 2)
    found = term(totals, n, process.at_horizon(n).decide)

    def steps() -> Iterator[Step]:
        yield from first_steps(process)
        yield Step(
            Message(
                "The variance of a sum is the sum of the covariances of all its pairs. Among $n$ "
                "values, $n - |h|$ pairs are at lag $h$."
            ),
            (sympy.Sum((n - abs(h)) * gamma(h), (h, 1 - n, n - 1)) / n**2,),
        )

    scale = process.causal_form.variance / n**2
    value = in_each_case(found.value, lambda piece: scale * gathered(piece))
    return Derivation(value, Deferred(steps), process.ar_sides.valid_if & counts & found.valid_if)


def long_run_variance(process: Process) -> Derivation:
    """Σ_h γ(h) = σ² θ(1)²/φ(1)², the limit of n times the variance of the sample mean."""
    process.require_stationary()
    equation = process.equation

    def steps() -> Iterator[Step]:
        gain = sympy.Function("theta")(1) / sympy.Function("phi")(1)
        yield from process.opening
        yield Step(
            Message(
                "The sum of all autocovariances is the variance of the noise times the squared "
                "sum of the $psi$ weights, which is their series at $z = 1$."
            ),
            (chain(sympy.Sum(gamma(h), (h, -sympy.oo, sympy.oo)), equation.variance * gain**2),),
        )

    value = tidy(equation.variance * (equation.ma.eval(1) / equation.ar.eval(1)) ** 2)
    return Derivation(value, Deferred(steps), process.stationary_if)


def bartlett(process: Process, first: Expr, second: Expr | None = None) -> Derivation:
    """w_ij = Σ_{k>=1} (ρ(k+i) + ρ(k-i) - 2ρ(i)ρ(k)) (ρ(k+j) + ρ(k-j) - 2ρ(j)ρ(k)).

    It is the limit of n Cov(r_i, r_j) for independent noise. Multiplied out, it needs only
    λ(m) = Σ_k ρ(k)ρ(k+m): the autocovariances of the same filter applied twice, over γ(0)².
    """
    i, j = first, first if second is None else second
    conditions = [process.ar_sides.valid_if, *(at_least(n, 1, process.decide) for n in (i, j))]
    decide, form = process.at_horizon(i).at_horizon(j).decide, process.causal_form
    scale = 1 / process.autocovariances.at(0) ** 2
    twice = autocovariances(form.ar**2, form.ma**2)

    def at(series: PowerSeries, lag: Expr, factor: Expr = sympy.S.One) -> Expr:
        found = term(series, distance(lag, decide), decide, factor)
        conditions.append(found.valid_if)
        return found.value

    def multiplied_out(r: Expr, s: Expr) -> Expr:
        return (
            s(i + j)
            + s(i - j)
            + 2 * r(i) * r(j) * s(sympy.S.Zero)
            - 2 * r(i) * s(j)
            - 2 * r(j) * s(i)
        )

    def steps() -> Iterator[Step]:
        sums, m = sympy.Function("lambda"), symbol("m")
        left, right = (rho(k + n) + rho(k - n) - 2 * rho(n) * rho(k) for n in (i, j))
        yield from correlation_steps(process)
        yield Step(
            Message(
                "Bartlett's formula gives the limit of $n$ times the covariance of two sample "
                "autocorrelations, when the noise is independent."
            ),
            (chain(subscripted("w", i, j), sympy.Sum(left * right, (k, 1, sympy.oo))),),
        )
        yield Step(
            Message("Multiply out, and gather the sums of products of autocorrelations."),
            (
                chain(sums(m), sympy.Sum(rho(k) * rho(k + m), (k, -sympy.oo, sympy.oo))),
                chain(subscripted("w", i, j), multiplied_out(rho, sums)),
            ),
        )

    value = multiplied_out(lambda n: at(process.autocorrelations, n), lambda n: at(twice, n, scale))
    value = folded(value, decide, gathered)
    return Derivation(value, Deferred(steps), sympy.And(*conditions))
