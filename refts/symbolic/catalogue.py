"""From the text of a model to the family that understands it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from refts.symbolic.model import Model, ModelText


@lru_cache(maxsize=2048)
def read_model(source: ModelText) -> Model:
    """Return the model that a text describes: a named method, an equation or a given process."""
    from refts.symbolic.smoothing.names import read_name

    if named := read_name(source.text):
        from refts.symbolic.smoothing.model import SmoothingModel

        return SmoothingModel(named, source)
    from refts.symbolic.arma.reading import read_equations

    return read_equations(source)


def model(
    text: str,
    assume: Sequence[str] = (),
    *,
    sigma2: str | float | None = None,
    data: Iterable[str | float] = (),
) -> Model:
    """Read a model. Each of its quantities is a method that returns an exact value.

    >>> model("X_t = phi X_{t-1} + Z_t", assume=["|phi| < 1"]).acf(2)
    phi**2

    `sigma2` is the noise variance, and `data` the observations, oldest first.
    """
    statements = (assume,) if isinstance(assume, str) else tuple(assume)
    variance = None if sigma2 is None else str(sigma2)
    # A copy, since the caller may add assumptions.
    return read_model(ModelText(text, statements, variance, tuple(map(str, data)))).assuming(())
