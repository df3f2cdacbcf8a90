"""The ψ weights, which give the series from its noise, and the π weights, which do the reverse."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.arma.lags import size, whole
from refts.symbolic.arma.process import Process
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Deferred, Derivation, Step, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.lag import inversion
from refts.symbolic.lag.forms import written
from refts.symbolic.lag.polynomials import degree, factors
from refts.symbolic.lag.recurrences import general_term, two_sided_term
from refts.symbolic.lag.series import LaurentSeries, PowerSeries
from refts.symbolic.lag.sides import Sides
from refts.symbolic.symbols import k, series, subscripted, t, z


@dataclass(frozen=True)
class _Expansion:
    """z^shift numerator(z) / denominator(z) = Σ u_k z^k, where `letter` names the u_k."""

    process: Process
    letter: str
    numerator: Poly
    denominator: Poly
    sides: Sides
    shift: int

    @property
    def series(self) -> LaurentSeries:
        # `Sides` leaves out the constant term of the denominator.
        numerator = PowerSeries(self.numerator, self.denominator).numerator
        forward = self.sides.outside * self.sides.on
        return LaurentSeries(numerator, forward, self.sides.inside, self.shift)

    def derive(self, lag: Expr) -> Derivation:
        laurent = self.series
        known = self.process.assumptions.condition & self.sides.valid_if
        # Weights on the future are shown even where the range of the lag leaves them out.
        case = Assumptions(known) if laurent.is_one_sided else _apart_from(lag, known)
        weight = two_sided_term(laurent, whole(lag), case.decide)
        return Derivation(
            weight.value,
            Deferred(lambda: self.steps(lag, laurent)),
            self.sides.valid_if & weight.valid_if,
        )

    def steps(self, lag: Expr, laurent: LaurentSeries) -> Iterator[Step]:
        yield from self.process.opening
        yield self._definition(0 if laurent.is_one_sided else -sympy.oo)
        if degree(self.sides.on) > 0:
            yield Step(
                Message(
                    "With a root on the unit circle the weights are not summable. They are still "
                    "those of the forecast errors."
                )
            )
        if not laurent.is_one_sided:
            yield inversion.on_both_sides(laurent)
        elif degree(self.denominator) == 0:
            yield Step(Message("Read the weights off the polynomial."))
        else:
            count = min(int(lag) + 1, 2 * inversion.SHOWN_TERMS) if lag.is_Integer else 4
            yield inversion.by_identification(laurent.forward, self.letter, max(count, 1))
            if lag.is_Integer and lag < count:
                return
            name = partial(subscripted, self.letter)
            yield inversion.recurrence_step(laurent.forward, name, k)
            if not lag.is_Integer and len(factors(self.denominator)) in (2, 3):
                yield inversion.by_partial_fractions(laurent.forward)
            if not lag.is_Integer:
                yield inversion.solution_step(laurent.forward, name, k)

    def _definition(self, first: Expr | int) -> Step:
        equation, order = self.process.equation, 1 if self.letter == "psi" else -1
        made, given = (series(equation.series), series(equation.noise))[::order]
        ratio = (sympy.Function("theta")(z) / sympy.Function("phi")(z)) ** order
        weight, lags = subscripted(self.letter, k), (k, first, sympy.oo)
        return Step(
            Message(
                "For the centred series, the weights are the coefficients of the quotient of the "
                "two polynomials."
            ),
            (
                chain(made[t], sympy.Sum(weight * given[t - k], lags)),
                chain(sympy.Sum(weight * z**k, lags), z**self.shift * ratio),
            ),
        )


def _apart_from(lag: Expr, condition: sympy.Basic) -> Assumptions:
    parts = sympy.And.make_args(condition)
    return Assumptions(sympy.And(*(p for p in parts if not p.free_symbols & lag.free_symbols)))


def _psi(process: Process) -> _Expansion:
    equation = process.equation
    return _Expansion(process, "psi", equation.ma, equation.ar, process.ar_sides, equation.delay)


def psi(process: Process, lag: Expr) -> Derivation:
    """X_t - μ = Σ ψ_k Z_{t-k}, where Σ ψ_k z^k = θ(z)/φ(z) on the unit circle."""
    if degree(process.ar_sides.inside) > 0:
        process.require_stationary()
    return _psi(process).derive(lag)


def pi(process: Process, lag: Expr) -> Derivation:
    """Z_t = Σ π_k (X_{t-k} - μ), where Σ π_k z^k = φ(z)/θ(z) on the unit circle."""
    equation, sides = process.equation, process.ma_sides
    if degree(sides.on) > 0:
        raise UndefinedError(
            Message(
                "The MA polynomial has the factor {factor}, whose roots are on the unit circle. "
                "No summable weights give the noise from the series.",
                factor=written(sides.on, z),
            )
        )
    return _Expansion(process, "pi", equation.ar, equation.ma, sides, -equation.delay).derive(lag)


def solution(process: Process) -> Derivation:
    """The stationary solution, as its mean plus a sum of values of the noise."""
    process.require_stationary()
    equation, expansion = process.equation, _psi(process)
    laurent, noise = expansion.series, series(equation.noise)
    total = particular_solution(equation.ar, equation.constant)
    conditions = [process.ar_sides.valid_if]
    # The term k of the backward series weighs Z_{t+k+1}.
    for part, first, sign in ((laurent.forward.reduced, 0, -1), (laurent.backward.reduced, 1, 1)):
        total += sympy.Add(*(part.at(n) * noise[t + sign * (n + first)] for n in range(part.start)))
        if degree(part.denominator) > 0:
            weight = general_term(part, k - first, process.decide)
            total += sympy.Sum(
                weight.value * noise[t + sign * k], (k, part.start + first, sympy.oo)
            )
            conditions.append(weight.valid_if)
    steps = Deferred(lambda: expansion.steps(k, laurent))
    return Derivation(chain(series(equation.series)[t], total), steps, sympy.And(*conditions))


def partial_fractions(process: Process) -> Derivation:
    """θ(z)/φ(z) as a polynomial plus one fraction for each factor of φ."""
    ratio = PowerSeries(process.equation.ma, process.equation.ar)
    steps = Deferred(lambda: (*process.opening, inversion.by_partial_fractions(ratio)))
    return Derivation(inversion.in_partial_fractions(ratio), steps)


def long_division(process: Process, count: Expr | None = None) -> Derivation:
    """The first terms of θ(z)/φ(z), by division in increasing powers."""
    ratio = PowerSeries(process.equation.ma, process.equation.ar)
    terms = inversion.SHOWN_TERMS if count is None else size(count)
    return Derivation(
        sympy.Add(*(ratio.at(n) * z**n for n in range(terms))),
        Deferred(lambda: (*process.opening, inversion.by_long_division(ratio, terms))),
    )
