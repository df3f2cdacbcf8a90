"""Where the roots lie, and what follows: stationarity, causality and invertibility."""

from collections.abc import Iterator

import sympy
from sympy import Poly
from sympy.logic.boolalg import Boolean

from refts.messages import Message
from refts.symbolic.arma.process import Process, polynomials_step
from refts.symbolic.arma.trends import changes_with_time
from refts.symbolic.derivation import Deferred, Derivation, Roots, Step, UndecidedError, Value
from refts.symbolic.display import chain
from refts.symbolic.lag.circle import all_inside, all_outside, count_roots, none_on_circle
from refts.symbolic.lag.forms import nonzero
from refts.symbolic.lag.polynomials import compressed, degree, factors, is_numeric, weights
from refts.symbolic.lag.roots import roots
from refts.symbolic.symbols import subscripted, symbol, t


def stationary(process: Process) -> Derivation:
    """A stationary solution exists exactly when φ has no root on the unit circle."""
    equation = process.equation
    if equation.constant.has(t):
        trend = Step(
            Message(
                "A stationary series has a constant mean. Look at the terms that are not random."
            ),
            (equation.constant,),
        )
        return Derivation(
            sympy.false, (trend,), process.unsettled(changes_with_time(equation.constant))
        )
    condition = none_on_circle(equation.ar)
    if condition is None or condition not in (sympy.true, sympy.false):
        sides = (all_outside(equation.ar), all_inside(equation.ar))
        condition = sympy.true if any(map(process.assumptions.decide, sides)) else condition
    if condition is None:
        raise UndecidedError(
            Message(
                "Above degree 2, refts has no condition on parameters for a root on the unit "
                "circle. Ask for causal, or give numbers for the coefficients."
            )
        )
    rule = Message(
        "A stationary solution exists exactly when no root of the AR polynomial has modulus 1."
    )
    return _verdict(process, equation.ar, condition, rule)


def causal(process: Process) -> Derivation:
    """X_t = Σ_{k>=0} ψ_k Z_{t-k} exactly when the roots of φ are outside the unit circle."""
    equation = process.equation
    if equation.delay < 0:
        return _too_late(process, Message("A causal series involves no later value of the noise."))
    rule = Message(
        "The process is causal exactly when every root of the AR polynomial has a modulus above 1."
    )
    return _verdict(process, equation.ar, all_outside(equation.ar), rule)


def invertible(process: Process) -> Derivation:
    """Z_t = Σ_{k>=0} π_k X_{t-k} exactly when the roots of θ are outside the unit circle."""
    equation = process.equation
    if equation.delay > 0:
        return _too_late(
            process, Message("An invertible series gives the noise from no later value of itself.")
        )
    rule = Message(
        "The process is invertible exactly when every root of the MA polynomial has a modulus "
        "above 1."
    )
    return _verdict(process, equation.ma, all_outside(equation.ma), rule)


def _too_late(process: Process, rule: Message) -> Derivation:
    return Derivation(sympy.false, Deferred(lambda: (*process.opening, Step(rule))))


def _verdict(process: Process, p: Poly, condition: Boolean, rule: Message) -> Derivation:
    value = process.unsettled(condition)

    def steps() -> Iterator[Step]:
        yield from process.opening
        yield Step(rule)
        yield from _location_steps(process, p, condition)

    return Derivation(
        value, Deferred(steps), sympy.true if value == sympy.true else coprime(process)
    )


def coprime(process: Process) -> Boolean:
    """Return the condition for no further factor to cancel at special values of the parameters."""
    ar, ma = process.equation.ar, process.equation.ma
    if min(degree(ar), degree(ma)) == 0 or (is_numeric(ar) and is_numeric(ma)):
        return sympy.true
    resultants = (f.resultant(g) for f, _ in factors(ar) for g, _ in factors(ma))
    return process.unsettled(*map(nonzero, resultants))


def _location_steps(process: Process, p: Poly, condition: Boolean) -> Iterator[Step]:
    if degree(p) == 0:
        yield Step(Message("A constant polynomial has no root."))
    elif not is_numeric(p):
        yield Step(Message("Turn this into conditions on the coefficients."), (condition,))
    elif all(degree(compressed(factor)[0]) <= 2 for factor, _ in factors(compressed(p)[0])):
        yield _roots_step(process, p)
    else:
        count = count_roots(p)
        yield Step(
            Message(
                "Count the roots inside, on and outside the unit circle, in that order. Sturm's "
                "method does so exactly, without finding them."
            ),
            (tuple(map(sympy.Integer, (count.inside, count.on, count.outside))),),
        )


def _roots_step(process: Process, p: Poly) -> Step:
    """List the roots and their moduli. Those of a seasonal factor share one line."""
    inner, period = compressed(p)
    lines: list[Value] = []
    for factor, _ in factors(inner) if period > 2 else factors(p):
        core, spacing = compressed(factor) if degree(factor) > 2 else (factor, 1)
        power = spacing * (period if period > 2 else 1)
        for root in roots(core, process.assumptions.decide):
            name = subscripted("z", len(lines) // 2 + 1) if power == 1 else symbol("z")
            modulus = sympy.Abs(name, evaluate=False)
            lines += [
                chain(name**power, root.value),
                chain(modulus, sympy.root(root.modulus, power)),
            ]
    return Step(Message("Find the roots, and take their moduli."), tuple(lines))


def polynomial_roots(process: Process, *, part: str, moduli: bool = False) -> Derivation:
    """The roots of the AR or the MA polynomial as written, or their moduli."""
    p = getattr(process.written, part)
    found = roots(p, process.assumptions.decide)

    def steps() -> Iterator[Step]:
        yield polynomials_step(process.written)
        if degree(p) == 0:
            yield Step(Message("A constant polynomial has no root."))
            return
        if degree(p) == 2 and len(factors(p)) == 1:
            c, b, a = weights(p)
            yield Step(
                Message("Compute the discriminant of the quadratic."),
                (chain(sympy.Symbol("Delta"), sympy.expand(b**2 - 4 * a * c)),),
            )
        yield _roots_step(process, p)

    values = Roots(tuple(root.modulus if moduli else root.value for root in found))
    return Derivation(values, Deferred(steps), process.unsettled(nonzero(weights(p)[-1])))
