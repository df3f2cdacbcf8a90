"""How the quantities of a smoothing method follow from one another, as they are worked by hand."""

from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr, Indexed

from refts.notation import tree
from refts.notation.tree import Node
from refts.symbolic.display import formula, to_tree
from refts.symbolic.relations import MAX_TERMS, Needed, need, with_needs
from refts.symbolic.smoothing.atoms import ERROR, X, at, is_season, time
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.smoothing.quantities import STATES
from refts.symbolic.smoothing.shapes import component_form
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.symbols import symbol, t


def in_full(model: SmoothingModel, name: str, arguments: Sequence[Expr]) -> Needed:
    """Return a quantity with the arguments that may be left out, so that it has one spelling."""
    if name in STATES:
        return _need(STATES[name](model.smoother, *arguments))
    if name in ("forecast", "error") and len(arguments) == 1:
        return need(name, *arguments, model.smoother.now)
    return need(name, *(arguments or [1] * (name in ("sse", "mse"))))


def _need(atom: Indexed) -> Needed:
    return (
        need("error", 1, time(atom) - 1)
        if atom.base == ERROR
        else need(atom.base.name, *atom.indices)
    )


def _in_needs(smoother: Smoother, expression: Expr) -> Node:
    """Put in the observations, and leave each state and error needed."""
    atoms = expression.atoms(Indexed)
    observed = {atom: smoother.worked_out(atom) for atom in atoms if atom.base == X}
    needs = {atom: _need(atom) for atom in sorted(atoms - set(observed), key=str)}
    return with_needs(expression.xreplace(observed), needs)


def relations(model: SmoothingModel, name: str, arguments: Sequence[Expr]) -> Iterator[Node]:
    """Yield formulas for a quantity, given `in_full`, in terms of others."""
    smoother, method = model.smoother, model.smoother.method
    if name in STATES:
        yield from _state(smoother, STATES[name](smoother, *arguments))
    elif name == "forecast" and smoother.is_worked_out(arguments[1]):
        yield from _forecast(smoother, *arguments)
    elif name == "error" and smoother.is_worked_out(sympy.Add(*arguments)):
        observed = smoother.worked_out(X[sympy.Add(*arguments)])
        yield formula("x - a", x=observed, a=need("forecast", *arguments))
    elif name in ("sse", "mse") and smoother.start and smoother.data and not method.exact:
        (h,) = arguments
        errors = [need("error", h, n) for n in range(smoother.start.origin, smoother.now - h + 1)]
        squares = tree.Add(tuple(tree.Power(error, to_tree(2)) for error in errors))
        yield squares if name == "sse" else tree.Divide(need("sse", h), to_tree(len(errors)))
    elif name == "forecast_variance":
        yield tree.Multiply((to_tree(smoother.variance), need("variance_factor", *arguments)))
    elif name == "variance_factor":
        yield tree.Divide(need("forecast_variance", *arguments), to_tree(smoother.variance))
        if isinstance(method, Components) and arguments[0] in range(2, MAX_TERMS):
            squared = (tree.Power(need("psi", k), to_tree(2)) for k in range(1, arguments[0]))
            yield tree.Add((to_tree(1), *squared))
    elif name == "holt_alpha":
        yield need("gain", 0)
    elif name == "holt_beta":
        yield tree.Divide(need("gain", 1), need("holt_alpha"))


def _state(smoother: Smoother, state: Indexed) -> Iterator[Node]:
    method, when = smoother.method, time(state)
    if not (smoother.start and when.is_Integer and when > smoother.start.origin):
        return
    is_smoothing = state.base.name == "smoothed"
    if isinstance(method, Components):
        values = {symbol(name): value for name, value in method.parameters.items()}
        equation = component_form(method.shape)[at(state, t)]
        yield _in_needs(smoother, equation.xreplace({**values, t: when}))
    if isinstance(method, Brown) and not is_smoothing:
        yield _in_needs(smoother, method.in_smoothings(state))
    if is_smoothing or not method.exact:
        yield _in_needs(smoother, method.correction(state))
    if method.states(when) == [state]:
        yield need("forecast", 1, when)


def _forecast(smoother: Smoother, h: Expr, when: Expr) -> Iterator[Node]:
    method = smoother.method
    states = method.states(when)
    if h.is_Integer or not any(map(is_season, states)):
        yield _in_needs(smoother, method.forecast(h, when))
    if h.is_Integer and h > 1 and method.linear and not any(map(is_season, states)):
        step = sympy.expand(method.forecast(h, when) - method.forecast(h - 1, when))
        yield tree.Add((need("forecast", h - 1, when), _in_needs(smoother, step)))
