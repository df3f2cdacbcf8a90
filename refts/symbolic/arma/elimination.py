"""From linear equations between series to one ARMA equation for each, in terms of the noise."""

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.trends import by_powers_of_time
from refts.symbolic.derivation import UndecidedError
from refts.symbolic.filters import LinearForm, apply_operator, linear_form
from refts.symbolic.lag.forms import tidy
from refts.symbolic.lag.operators import fraction_of
from refts.symbolic.symbols import B, series, t
from refts.symbolic.translate import translate

_NOT_REAL = (sympy.I, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)


def arma_equation(definition: Definition, letter: str) -> tuple[Equation, sympy.Basic] | None:
    """Return the equation of a series and the condition for its sums, if it is an ARMA equation.

    That takes constant coefficients, one white noise, and at most a polynomial trend.
    """
    parts, valid_if = arma_parts(definition, letter)
    return (parts[0], valid_if) if len(parts) == 1 else None


def arma_parts(definition: Definition, letter: str) -> tuple[list[Equation], sympy.Basic]:
    """Return one equation for each noise, whose solutions add up to the series, or else none."""
    try:
        form = _eliminated(definition, letter, ())
    except UndecidedError:
        return [], sympy.true
    noises = sorted(source.name for source in form.weights if source.name != letter)
    if set(noises) & set(definition.statements.stationary):
        return [], sympy.true
    if sympy.Tuple(form.deterministic, *form.weights.values()).has(*_NOT_REAL):
        raise InputError(Message("The coefficients must be real and finite. Check their values."))
    own = form.weights.get(series(letter), sympy.S.Zero)
    parts: list[Equation] = []
    for noise in noises:
        fixed = sympy.S.Zero if parts else form.deterministic
        part = _driven_by(definition, letter, noise, (own, form.weights[series(noise)], fixed))
        if part is None:
            return [], sympy.true
        parts.append(part)
    return parts, form.valid_if


def _driven_by(
    definition: Definition, letter: str, noise: str, terms: tuple[Expr, Expr, Expr]
) -> Equation | None:
    """Return the equation own(B) X_t + driven(B) Z_t + fixed = 0, given these three terms."""
    own, driven, fixed = terms
    noise_mean, variance = definition.noise_moments(noise)
    (a, b), (c, d) = own.as_numer_denom(), driven.as_numer_denom()
    trend = (fixed + apply_operator(driven, noise_mean, t)).subs(B, 1)
    if variance.has(t) or not trend.is_polynomial(t):
        return None
    ratio = fraction_of(-c * b, a * d)
    if ratio is None:
        if sympy.expand(a) == 0:
            raise InputError(
                Message(
                    "{series} cancels from its equation. Check the terms.", series=series(letter)[t]
                )
            )
        return None
    constant = sympy.S.Zero
    if trend != 0:
        # The same factor and shift that gave the AR polynomial its constant term 1.
        scale = sympy.cancel(ratio.denominator.as_expr(B) / own)
        constant = sympy.expand(-apply_operator(scale, trend, t))
        constant = by_powers_of_time(constant) if constant.has(t) else tidy(constant)
    # The noise of an `Equation` has mean 0.
    centred = noise if noise_mean == 0 else f"{noise}@tilde"
    return Equation(
        ratio.denominator, ratio.numerator, constant, variance, int(ratio.shift), letter, centred
    )


def residual(definition: Definition, equation: tree.Node) -> Expr:
    """Return the left side of an equation less its right side."""
    left, right = tree.children(equation)
    return translate(tree.Add((left, tree.Negative(right))), definition.scope)


def _eliminated(definition: Definition, letter: str, waiting: tuple[str, ...]) -> LinearForm:
    """Return the equation of a series, as a form equal to 0 that holds no other defined series."""
    if letter in waiting:
        raise InputError(
            Message(
                "The equations define {series} in a circle. Combine them.", series=series(letter)[t]
            )
        )
    if letter in definition.starts:
        raise UndecidedError(Message("{start} fixes the start.", start=definition.starts[letter]))
    form = linear_form(residual(definition, definition.defined[letter]), t)
    for other in [s for s in form.weights if s.name in definition.defined and s.name != letter]:
        known = _eliminated(definition, other.name, (*waiting, letter))
        if len(known.weights) == 1 and known.weights[other].has(B):
            # s_t = s_{t-12} has solutions that no noise drives, which cancelling would lose.
            raise UndecidedError(Message("{start} fixes the start.", start=other[t]))
        above, below = sympy.fraction(sympy.cancel(form.weights[other] / known.weights[other]))
        form = form.filtered(below, t) + known.filtered(-above, t)
        kept = {s: w for s, w in form.weights.items() if s != other}
        form = LinearForm(kept, form.deterministic, form.valid_if)
    return form
