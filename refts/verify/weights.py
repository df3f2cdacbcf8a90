"""Linear filters of a series, each kept as the generating function of its weights.

Σ_s c_s X_s is kept as Σ_s c_s B^(-s). A shift in time multiplies that by B and a sum over the past
is a geometric series, so that two filters are equal when two rational functions are. The weights
may depend on the time.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count, islice

import sympy
from sympy import Expr, Indexed, IndexedBase
from sympy.core.symbol import Str

from refts.symbolic.arma.equation import Equation
from refts.symbolic.filters import apply_operator, time_of
from refts.symbolic.lag.polynomials import degree, polynomial, weights
from refts.symbolic.lag.series import MAX_LAG, LaurentSeries
from refts.symbolic.lag.sides import split
from refts.symbolic.symbols import TIMES, B, Filtered, series
from refts.verify.proof.regions import Beyond

# The weights of each series, and under None the part that is not random.
Form = dict[IndexedBase | None, Expr]


class Weighted(sympy.Function):  # type: ignore[misc]
    """`Weighted(X, F)` is Σ_s c_s X_s, where F = Σ_s c_s B^(-s)."""

    nargs = 2


class NotLinear(Beyond):
    """The expression is no linear filter."""


# For each series that an equation ties to another: its form at time 0, or None if it is unknown.
Ties = Mapping[IndexedBase, Form | None]


def ties_of(equations: Mapping[str, Equation], integrated: Sequence[str]) -> Ties:
    """Write each series in terms of the noise.

    With a unit root that would miss solutions, so the noise is then written in terms of the series.
    """
    forms: dict[IndexedBase, Form | None] = {}
    for letter, equation in equations.items():
        ar, ma = (p.as_expr().xreplace({p.gen: B}) for p in (equation.ar, equation.ma))
        ma, constant = ma * B**equation.delay, equation.constant
        noise, own = series(equation.noise), series(letter)
        if letter in integrated[:1]:
            mean = equations[equation.noise].constant if equation.noise in equations else 0
            forms[noise] = {own: ar / ma, None: mean - (constant and constant / ma.subs(B, 1))}
        elif integrated:
            forms.setdefault(own, None)
        elif own != noise or constant != 0:
            forms[own] = {noise: ma / ar, None: constant and constant / ar.subs(B, 1)}
    return forms


def form_of(value: Expr, tied: Ties) -> Form:
    """Return the weights of a linear expression in the free series. Sums are left open."""
    if not value.has(Indexed):
        return {None: value.replace(Filtered, _applied)}
    if isinstance(value, Indexed) and len(value.indices) == 1:
        shift = B ** sympy.expand(-value.indices[0])
        form = tied.get(value.base, {value.base: sympy.S.One})
        if form is None:
            raise Beyond
        return {key: part if key is None else part * shift for key, part in form.items()}
    if value.is_Add:
        return _combined([form_of(term, tied) for term in value.args], sympy.Add)
    if value.is_Mul:
        coefficient, random = value.as_independent(Indexed, as_Add=False)
        if not random.is_Mul and not coefficient.has(Filtered, B):
            return {key: coefficient * part for key, part in form_of(random, tied).items()}
    if isinstance(value, sympy.Sum) and not sympy.Tuple(*value.limits).has(Indexed):
        form = form_of(value.function, tied)
        return {key: part and sympy.Sum(part, *value.limits) for key, part in form.items()}
    if isinstance(value, sympy.Piecewise):
        pieces, conditions = zip(*(pair.args for pair in value.args), strict=True)
        if not sympy.Tuple(*conditions).has(Indexed):
            forms = [form_of(piece, tied) for piece in pieces]
            return _combined(forms, lambda *p: sympy.Piecewise(*zip(p, conditions, strict=True)))
    if isinstance(value, Filtered):
        return _filtered(value.args[0], value.args[1], tied)
    raise NotLinear


def _combined(forms: list[Form], join: Callable[..., Expr]) -> Form:
    keys = dict.fromkeys(key for form in forms for key in form)
    return {key: join(*(form.get(key, sympy.S.Zero) for form in forms)) for key in keys}


def _filtered(operator: Expr, operand: Expr, tied: Ties) -> Form:
    """F(B) multiplies the weights only if these are the same at all times."""
    time, atoms = time_of(operand), operand.atoms(Indexed)
    speeds = {atom.indices[0].diff(time) for atom in atoms}
    random = sympy.Add(*(term for term in sympy.Add.make_args(operand) if term.has(Indexed)))
    if speeds not in ({0}, {1}) or random.xreplace({x: sympy.Dummy() for x in atoms}).has(time):
        return form_of(_applied(operator, operand), tied)
    form = form_of(operand, tied)
    rest = form.pop(None, sympy.S.Zero)
    return {key: operator * part for key, part in form.items()} | {None: _applied(operator, rest)}


def _applied(operator: Expr, operand: Expr) -> Expr:
    """Write out the shifts that a polynomial in B makes."""
    if not operand.has(*TIMES):
        if operand.has(Indexed):
            raise NotLinear
        return operand and operator.xreplace({B: sympy.S.One}) * operand
    divides = any(
        power.base.has(B) and power.base != B and not (power.exp.is_Integer and power.exp > 0)
        for power in operator.atoms(sympy.Pow)
    )
    if operator.has(sympy.Sum, sympy.Product, sympy.Piecewise) or (
        divides and operand.has(Indexed)
    ):
        raise NotLinear
    return apply_operator(operator, operand, time_of(operand))


def in_free_series(value: Expr, tied: Ties) -> Expr:
    """Replace the linear parts of an expression that reach over many times by `Weighted` atoms."""
    if not value.has(Indexed):
        return value.replace(Filtered, _applied)
    if isinstance(value, Indexed) and value.base not in tied:
        return value
    if isinstance(value, Indexed | sympy.Sum | Filtered):
        try:
            form = form_of(value, tied)
        except NotLinear:
            if isinstance(value, Filtered):
                return in_free_series(_applied(*value.args), tied)
        else:
            rest = form.pop(None, sympy.S.Zero)
            return sympy.Add(rest, *(Weighted(Str(str(key)), part) for key, part in form.items()))
    return value.func(*(in_free_series(part, tied) for part in value.args))


def written_out(value: sympy.Basic) -> sympy.Basic:
    """Apply each operator, which must be a polynomial in B."""
    return value.replace(Filtered, _applied)


def nonzero_weights(function: Expr, many: int) -> dict[int, Expr]:
    """Return the first few c_s that are not 0, given Σ_s c_s B^(-s) with numeric coefficients."""
    laurent, shift = _laurent(function)
    return {-k - shift: laurent.at(k) for k in islice(_nonzero_terms(laurent), many)}


def weight_at(function: Expr, time: int) -> Expr:
    """Return c_time, given Σ_s c_s B^(-s) with numeric coefficients."""
    laurent, shift = _laurent(function)
    return laurent.at(-time - shift)


def _nonzero_terms(laurent: LaurentSeries) -> Iterator[int]:
    halves = (laurent.forward, laurent.backward)
    for k in count():
        live = [degree(p.denominator) > 0 or k <= degree(p.numerator) for p in halves]
        live = [on and not half.numerator.is_zero for on, half in zip(live, halves, strict=True)]
        if k > MAX_LAG or not any(live):
            return
        for on, half, position in zip(live, halves, (k, -1 - k), strict=True):
            if on and half.element(k):
                yield position


@lru_cache(maxsize=256)
def _laurent(function: Expr) -> tuple[LaurentSeries, int]:
    """Return the series on the unit circle of function / B^shift, and the shift."""
    if not function.is_rational_function(B):
        raise Beyond
    parts = [part.as_poly(B) for part in sympy.fraction(sympy.cancel(function, B))]
    if None in parts:
        raise Beyond
    ((low,), above), ((high,), below) = (part.terms_gcd() for part in parts)
    first = weights(below)[0]
    numerator, denominator = (
        polynomial([a / first for a in weights(p)], B) for p in (above, below)
    )
    sides = split(denominator, lambda _: None)
    if degree(sides.on) > 0:
        raise Beyond
    return LaurentSeries(numerator, sides.outside, sides.inside), low - high
