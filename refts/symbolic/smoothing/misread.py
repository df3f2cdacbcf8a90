"""A smoothing method as someone runs it who has an equation or a start value wrong."""

import copy
from collections.abc import Mapping
from dataclasses import replace

from sympy import Expr, Indexed

from refts.symbolic.smoothing.method import Method
from refts.symbolic.smoothing.model import SmoothingModel
from refts.symbolic.smoothing.smoother import Smoother


class Misread(SmoothingModel):
    """A model whose quantities come from another smoother."""

    def __init__(self, model: SmoothingModel, smoother: Smoother) -> None:
        vars(self).update(vars(model))
        self.smoother, self._derived = replace(smoother, assumptions=model.assumptions), {}


def with_method(smoother: Smoother, method: Method) -> Smoother:
    """Return the smoother that runs another method from the same start."""
    path = smoother.start.path(method, smoother.data) if smoother.start else None
    return replace(smoother, method=method, path=path)


def with_equations(smoother: Smoother, equations: Mapping[Indexed, Expr]) -> Smoother:
    """Return the smoother in which some states at time t follow other equations."""
    method = copy.copy(smoother.method)
    vars(method).pop("responses", None)
    vars(method)["corrections"] = {**smoother.method.corrections, **equations}
    return with_method(smoother, method)


def with_start(smoother: Smoother, states: Mapping[Indexed, Expr]) -> Smoother:
    """Return the smoother with other start values."""
    assert smoother.start is not None
    started = replace(smoother, start=replace(smoother.start, states=states))
    return with_method(started, smoother.method)
