"""Mistakes in the formulas of ARMA theory. Several are misprints that circulate in notes."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy import Expr

from refts.grading.mistakes.mistake import Asked, Mistakes
from refts.messages import Message
from refts.notation import tree
from refts.symbolic.arma.misread import misread
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.derivation import Value
from refts.symbolic.display import chain
from refts.symbolic.lag.forms import in_each_case
from refts.symbolic.lag.polynomials import degree
from refts.symbolic.names import number_tree
from refts.symbolic.symbols import series, t
from refts.symbolic.translate import translate

MISTAKES = Mistakes(ArmaModel)

_ZERO, _ONE = sympy.S.Zero, sympy.S.One


@MISTAKES.add(
    "first-weight-left-out",
    "solution acvf",
    Message("The sum starts one term too late: the present value of the noise is left out."),
)
def _first_weight_left_out(asked: Asked[ArmaModel]) -> Iterator[Value]:
    equation = asked.model.equation
    if asked.name == "solution":
        left, right = (translate(side, asked.model.scope()) for side in tree.children(asked.value))
        yield chain(
            left, sympy.Add(right, -asked.instead("psi", _ZERO) * series(equation.noise)[t])
        )
    elif asked.arguments == (0,):
        yield asked.value - equation.variance * asked.instead("psi", _ZERO) ** 2


@MISTAKES.add(
    "pi-sign",
    "pi",
    Message(
        "These weights have the opposite sign. Here they give the noise from the series, as in "
        "$Z_t = X_t + pi_1 X_{t-1} + ...$."
    ),
)
def _pi_sign(asked: Asked[ArmaModel]) -> Iterator[Expr]:
    opposite = in_each_case(asked.value, lambda piece: -piece)
    yield opposite
    if (lag := asked.arguments[0]).is_Symbol:
        yield sympy.Piecewise((asked.instead("pi", _ZERO), sympy.Eq(lag, 0)), (opposite, True))


@MISTAKES.add(
    "spectrum-scale",
    "spectrum",
    Message("This lacks the factor $1/(2 pi)$, which the spectral density includes here."),
)
def _spectrum_scale(asked: Asked[ArmaModel]) -> Iterator[Expr]:
    yield 2 * sympy.pi * asked.value


@MISTAKES.add(
    "difference-as-ar",
    "order",
    Message("A root at 1 is counted in the AR order. It is a difference."),
)
def _difference_as_ar(asked: Asked[ArmaModel]) -> Iterator[Value]:
    equation = asked.model.process.equation
    if equation.ar.eval(1) == 0:
        yield tree.Order(
            "ARMA", (number_tree(degree(equation.ar)), number_tree(degree(equation.ma)))
        )


@MISTAKES.add(
    "noise-not-differenced",
    "order",
    Message(
        "The difference that removes the trend acts on the noise too, and changes the MA part."
    ),
)
def _noise_not_differenced(asked: Asked[ArmaModel]) -> Iterator[Value]:
    constant, order = asked.model.process.equation.constant, asked.value
    if constant.has(t):
        plain = asked.model.altered(constant=_ZERO).process.equation
        yield replace(order, orders=(*order.orders[:2], number_tree(degree(plain.ma))))


@MISTAKES.add(
    "bartlett-range",
    "bartlett",
    Message("The sum in Bartlett's formula runs over $k >= 1$, and not over $k != 1$."),
)
def _bartlett_range(asked: Asked[ArmaModel]) -> Iterator[Expr]:
    lags = asked.arguments[0], asked.arguments[-1]
    if not all(lag.is_Integer for lag in lags):
        return

    def rho(lag: Expr) -> Expr:
        return asked.instead("acf", lag)

    first = sympy.Mul(*(rho(1 + n) + rho(1 - n) - 2 * rho(n) * rho(_ONE) for n in lags))
    # The terms are even in k, and 0 at k = 0. The sum may be read with or without k < 0.
    yield asked.value - first
    yield 2 * asked.value - first


@MISTAKES.add(
    "symmetric-corner",
    "corner corner_table",
    Message(
        "The matrix of the corner method is not symmetric: the lags fall along each row, and rise "
        "down each column."
    ),
)
def _symmetric_corner(asked: Asked[ArmaModel]) -> Iterator[Value]:
    def determinant(lag: int, size: int) -> Expr:
        entries = sympy.Matrix(size, size, lambda r, c: asked.instead("acf", lag + abs(r - c)))
        return entries.det(method="berkowitz")

    if asked.name == "corner":
        yield determinant(*asked.arguments)
    else:
        yield sympy.ImmutableMatrix(*asked.value.shape, lambda r, c: determinant(r + 1, c + 1))


@MISTAKES.add(
    "differences-ignored",
    "forecast_variance psi",
    Message("This belongs to the differenced series. The differences count in the AR polynomial."),
)
def _differences_ignored(asked: Asked[ArmaModel]) -> Iterator[Value]:
    ar, unit_roots = asked.model.equation.ar, asked.model.process.ar_sides.on
    if degree(unit_roots) > 0:
        yield asked.of(misread(asked.model, ar=ar.quo(unit_roots)))
