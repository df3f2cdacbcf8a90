"""What an exact model looks like, in floating point: the numbers behind its plots."""

from dataclasses import dataclass

import numpy as np
import sympy
from sympy import Poly

from refts import numeric
from refts.messages import InputError, Message
from refts.numeric.kernel import Array
from refts.numeric.theory.weights import arma_filter
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.general import GeneralModel
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.catalogue import read_model
from refts.symbolic.derivation import UndefinedError
from refts.symbolic.lag.circle import count_roots
from refts.symbolic.lag.forms import written
from refts.symbolic.lag.polynomials import degree, factors, normalised, product, weights
from refts.symbolic.model import Model, ModelText
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.symbols import B, Filtered, series, t

FEWEST_LAGS, MOST_LAGS = 20, 120
PATH_LENGTH = 200
_FREQUENCIES = 721


@dataclass(frozen=True, eq=False)
class Portrait:
    """`acf` starts at lag 0, `pacf` at 1 and `psi` at `delay`. `psi` is None unless causal.

    `notes` say what was taken for granted, and what the plots leave out.
    """

    ar_roots: tuple[complex, ...]
    ma_roots: tuple[complex, ...]
    acf: Array
    pacf: Array
    psi: Array | None
    delay: int
    omega: Array
    density: Array
    path: Array
    notes: tuple[Message, ...]


def portrait(model: Model, seed: int = 0) -> Portrait:
    """Return the portrait of an equation, or of the ARIMA equation of a smoothing method.

    With unit roots, φ(B) = u(B) φ*(B): the correlations and the spectrum are those of u(B) X_t.
    """
    given, notes = _equation_of(model)
    equation = given.minimal
    sigma2 = 1.0
    if equation.variance.is_number:
        sigma2 = float(equation.variance)
    else:
        notes.append(Message("The plots take a noise of variance 1."))
    unit = _unit_roots(equation.ar)
    if degree(unit) > 0:
        notes.append(
            Message(
                "The process is not stationary. The ACF, the PACF and the spectrum are those of "
                "{filtered}.",
                filtered=Filtered(written(unit, B), series(equation.series)[t]),
            )
        )
    elif equation.constant.has(t):
        notes.append(
            Message(
                "The mean changes with time, so the process is not stationary. The ACF, the PACF "
                "and the spectrum are those of the series less its mean."
            )
        )
    phi, theta = -_tail(equation.ar.quo(unit)), _tail(equation.ma)
    theta_0 = float(weights(equation.ma)[0])
    nlags = min(max(FEWEST_LAGS, 3 * max(degree(equation.ar), len(theta))), MOST_LAGS)
    try:
        psi = theta_0 * numeric.psi_weights(-_tail(equation.ar), theta, nlags + 1)
    except InputError:
        psi = None
        notes.append(
            Message(
                "The process is not causal: the path is that of the solution that depends on "
                "future noise, and the ψ weights are not drawn."
            )
        )
    omega = np.linspace(0, np.pi, _FREQUENCIES)
    stationary = numeric.simulate_arma(phi, theta, PATH_LENGTH, sigma2 * theta_0**2, seed=seed)
    return Portrait(
        ar_roots=_roots(given.ar),
        ma_roots=_roots(given.ma),
        acf=numeric.arma_acf(phi, theta, nlags),
        pacf=numeric.arma_pacf(phi, theta, nlags)[1:],
        psi=psi,
        delay=equation.delay,
        omega=omega,
        density=numeric.arma_spectrum(phi, theta, omega, sigma2 * theta_0**2),
        path=arma_filter.py_func(stationary, -_tail(unit), np.zeros(0)) + _trend(equation),
        notes=tuple(notes),
    )


def _equation_of(model: Model) -> tuple[Equation, list[Message]]:
    notes = []
    if isinstance(model, SmoothingModel):
        _require_numbers(set().union(*(v.free_symbols for v in model.parameters.values())))
        arima = model.derive("arima").value
        notes.append(
            Message("The plots are of the equivalent equation {equation}.", equation=arima)
        )
        model = read_model(ModelText(str(arima), sigma2=str(model.smoother.variance)))
    if isinstance(model, GeneralModel):
        raise UndefinedError(Message("Plots need numbers for the orders and the coefficients."))
    if not isinstance(model, ArmaModel):
        raise UndefinedError(Message("Plots are drawn only for an ARMA or ARIMA equation."))
    equation = model.equation
    parts = (*weights(equation.ar), *weights(equation.ma), equation.constant)
    _require_numbers(sympy.Tuple(*parts).free_symbols - {t})
    return equation, notes


def _require_numbers(letters: set[sympy.Symbol]) -> None:
    if letters:
        names = tuple(sorted(letters, key=str))
        raise UndefinedError(
            Message(
                "Plots need numbers. Assume a value for {letters}, as in “{example}”.",
                letters=names,
                example=f"{names[0]} = {12 if str(names[0]) == 'm' else '1/2'}",
            )
        )


def _unit_roots(p: Poly) -> Poly:
    """Return the product of the factors whose roots are all on the unit circle."""
    on_circle = [f**times for f, times in factors(p) if count_roots(f).on == degree(f)]
    return normalised(product(on_circle, p))


def _tail(p: Poly) -> Array:
    """Return a_1/a_0, …, a_p/a_0."""
    return np.array([float(a) for a in weights(normalised(p))[1:]])


def _roots(p: Poly) -> tuple[complex, ...]:
    # Factor by factor, since rounding would scatter a multiple root.
    return tuple(
        complex(root)
        for factor, times in factors(p)
        for root in [*np.roots([float(a) for a in factor.all_coeffs()])] * times
    )


def _trend(equation: Equation) -> Array:
    """Return m(1), …, m(n), where φ(B) m(t) is the constant of the equation."""
    trend = Poly(particular_solution(equation.ar, equation.constant), t)
    return np.polyval([float(a) for a in trend.all_coeffs()], np.arange(1.0, PATH_LENGTH + 1))
