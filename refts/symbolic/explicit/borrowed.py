"""The quantities that a process given explicitly takes from an ARMA equation."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma import forecast_errors, forecasts, forms, moments, orders
from refts.symbolic.arma.elimination import arma_equation
from refts.symbolic.arma.lags import size
from refts.symbolic.arma.model import QUANTITIES
from refts.symbolic.arma.process import Process, unsettled
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.explicit.equivalents import ProcessSum, process_sum
from refts.symbolic.lag.forms import nonzero, tidy
from refts.symbolic.lag.polynomials import common_factor, degree, is_numeric, polynomial, solve
from refts.symbolic.symbols import t, z

if TYPE_CHECKING:
    from refts.symbolic.explicit.model import ExplicitModel


def _as_sum(model: "ExplicitModel") -> ProcessSum:
    formula = model.written_out(model.series_at(t))
    return process_sum(model.definition.subject, formula, model.sources)


def _started(model: "ExplicitModel") -> Process | None:
    """Return the recursion of an autoregression that has a start, such as X_0 = 0."""
    definition = model.definition
    if definition.subject not in definition.starts:
        return None
    others = [s for s in definition.statements.others if s not in definition.starts.values()]
    endless = replace(definition, statements=replace(definition.statements, others=others))
    found = arma_equation(endless, definition.subject) if len(definition.starts) == 1 else None
    if found is None or degree(found[0].ma) > 0:
        return None
    return Process(found[0], model.assumptions, definition.data, has_start=True)


def _from_equation(
    derive: Callable[..., Derivation], model: "ExplicitModel", *arguments: Expr
) -> Derivation:
    if process := _started(model):
        return derive(process, *arguments)
    total = _as_sum(model)
    noise = next(x for x in ("eta", "epsilon", "U", "V", "xi", "zeta") if x not in model.series)
    process = Process(total.equation(noise), model.assumptions, model.definition.data)
    found = derive(process, *arguments)
    return replace(found, steps=Deferred(lambda: (*total.steps, *found.steps)))


def _order(model: "ExplicitModel") -> Derivation:
    """With parameters the MA polynomial is not needed, but only its degree."""
    if _started(model) or is_numeric((total := _as_sum(model)).generating):
        return _from_equation(orders.order, model)
    if degree(common_factor(total.ar, total.generating)) > 0:
        raise UndecidedError(Message("Give the parameters their values, as in $b = 0$."))
    unknown = [sympy.Dummy(real=True, nonzero=True) for _ in total.covariances[1:]]
    equation = total.with_average(polynomial([1, *unknown], z), sympy.S.One, "eta")
    found = orders.order(Process(equation, model.assumptions))
    noises = Assumptions(sympy.And(*(nonzero(part.variance) for part in total.parts)))
    last = unsettled(unsettled(nonzero(total.covariances[-1]), noises), model.assumptions)
    return replace(found, steps=total.steps, valid_if=found.valid_if & last)


def _spectrum(model: "ExplicitModel", frequency: Expr) -> Derivation:
    parts = [
        moments.spectrum(Process(x, model.assumptions), frequency) for x in _as_sum(model).parts
    ]
    last = Step(Message("The spectra of uncorrelated parts add up."), tuple(x.value for x in parts))
    return Derivation(
        sympy.Add(*(part.value for part in parts)),
        Deferred(lambda: (*(step for part in parts for step in part.steps), last)),
        sympy.And(*(part.valid_if for part in parts)),
    )


def _pacf(model: "ExplicitModel", lag: Expr) -> Derivation:
    """The last coefficient of the projection on the last values, from the autocorrelations."""
    order = size(lag)
    found = [model.derive_quantity("acf", sympy.Integer(n)) for n in range(order + 1)]
    # cos(2ω) is a polynomial in cos(ω). The field knows no identity between other waves.
    values = sympy.Tuple(*(sympy.expand_trig(x.value) for x in found))
    waves = values.atoms(sympy.cos, sympy.sin)
    if len(waves) > 1 and order > 2:
        raise UndecidedError(Message("With cosines, refts derives this at lags 1 and 2 only."))
    field, rho = sympy.construct_domain(list(values), field=True, extension=True)
    rows = [[rho[abs(r - c)] for c in range(order)] for r in range(order)]
    determinant = sympy.polys.matrices.DomainMatrix(rows, (order, order), field).det()
    if not determinant:
        raise UndefinedError(
            Message("Fewer values already predict the series exactly, so this does not exist.")
        )
    regular = nonzero(field.to_sympy(determinant)) if waves else sympy.true
    steps = (
        *found[-1].steps,
        Step(
            Message(
                "Project $X_t$ on its last values, with coefficients $a_1$, $a_2$, and so on. The "
                "error is orthogonal to each of them, which gives the Yule–Walker system."
            ),
            tuple(chain(moments.rho(n), x.value) for n, x in enumerate(found) if n),
        ),
        Step(Message("The partial autocorrelation is the last of these coefficients.")),
    )
    value = tidy(field.to_sympy(solve(rows, rho[1:], field)[-1]))
    return Derivation(value, steps, sympy.And(regular, *(x.valid_if for x in found)))


_DERIVED: dict[str, Callable[..., Derivation]] = {
    "order": _order,
    "canonical": partial(_from_equation, forms.canonical),
    "innovation_variance": partial(_from_equation, forms.innovation_variance),
    "pacf": _pacf,
    "spectrum": _spectrum,
    "forecast": partial(_from_equation, forecasts.forecast),
    "forecast_variance": partial(_from_equation, forecast_errors.forecast_variance),
}
BORROWED = tuple(replace(q, derive=_DERIVED[q.name]) for q in QUANTITIES if q.name in _DERIVED)
