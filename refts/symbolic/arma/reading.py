"""From the text of one or more equations to the kind of model that can derive their quantities."""

import sympy

from refts.messages import InputError, Message
from refts.notation.tree import Node
from refts.symbolic.arma.base import EquationModel
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.elimination import arma_equation
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.arma.statements import read_statements
from refts.symbolic.display import to_tree
from refts.symbolic.model import Model, ModelText


def read_equations(source: ModelText) -> Model:
    """Read a model given by equations or by its orders, under its assumptions."""
    definition = Definition(source, read_statements(source.text))
    if len(set(definition.inputs) - set(definition.statements.stationary)) > 1:
        definition = Definition(source, read_statements(source.text, several_noises=True))
    conditions = [s for s in definition.statements.others if s not in definition.starts.values()]
    statements: list[Node | str] = [*conditions, *source.assume]
    model = model_of(definition)
    return model.assuming(statements) if statements else model


def model_of(definition: Definition) -> EquationModel:
    """Return an ARMA model, a model of general order, or a process given explicitly."""
    if not definition.inputs:
        raise InputError(
            Message(
                "The model has no noise. Add a term such as $Z_t$, "
                "or give a letter its law, as in A ~ N(0, 1)."
            )
        )
    if not definition.orders:
        found = {letter: arma_equation(definition, letter) for letter in definition.defined}
        own = found.get(definition.subject)
        if own is not None and len(definition.inputs) == 1:
            model = ArmaModel(definition, {letter: f[0] for letter, f in found.items() if f})
            if own[1] == sympy.false:
                raise InputError(
                    Message(
                        "The infinite sum diverges, so it defines no series. Write an equation "
                        "for the differences instead."
                    )
                )
            if own[1] != sympy.true:
                # An infinite sum defines the series only where it converges.
                model.assumptions = model.assumptions.given(own[1], [to_tree(own[1])])
            return model
    from refts.symbolic.arma.general import GeneralModel, moving_average
    from refts.symbolic.explicit.model import ExplicitModel

    average = moving_average(definition)
    if definition.orders or average:
        return GeneralModel(definition, average)
    return ExplicitModel(definition)
