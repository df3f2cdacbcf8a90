"""From the text of a model to the family that understands it."""

from functools import lru_cache

from refts.symbolic.model import Model, ModelText


@lru_cache(maxsize=2048)
def read_model(source: ModelText) -> Model:
    """Return the model that a text describes: a named method, an equation or a given process."""
    from refts.symbolic.arma.reading import read_equation

    return read_equation(source)
