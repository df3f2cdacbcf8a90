"""A smoothing model in words: the method, its convention, its values and its start."""

from collections.abc import Iterator, Mapping, Sequence

from sympy import Expr

from refts.messages import Message, sentences
from refts.notation.tree import Node
from refts.symbolic.display import chain, to_tree
from refts.symbolic.smoothing.atoms import ERROR, NOISE, X, with_value
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.names import Kind
from refts.symbolic.smoothing.shapes import Shape
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.smoothing.starts import Start
from refts.symbolic.symbols import sigma, symbol, t


def statement(kind: Kind, given: Mapping[str, Expr], start: Start | None) -> Message:
    values = tuple(with_value(symbol(name), value) for name, value in given.items())
    past = Message("The past is infinite.") if isinstance(kind, int) else None
    return sentences(
        title(kind),
        Message("Here {values}.", values=values) if values else None,
        start.says if start else past,
    )


def setting(smoother: Smoother, typed: Sequence[Node]) -> Iterator[Message]:
    """Yield the data. A variance needs a model too: the one under which the method is derived."""
    if typed:
        yield Message("The observations, oldest first, are {data}.", data=tuple(typed))
    if typed and smoother.variance == sigma**2:
        return
    method = smoother.method
    if isinstance(method, Brown):
        yield Message("Variances assume that {model}.", model=chain(X[t], method.observation(t)))
    elif isinstance(method, Components) and method.shape.error is None:
        yield Message("Variances assume that {model}.", model=chain(ERROR[t], NOISE[t]))
    yield Message(
        "{noise} is white noise of mean 0 and variance {variance}.",
        noise=to_tree(NOISE[t]),
        variance=to_tree(smoother.variance),
    )


def warnings(given: Mapping[str, Expr]) -> Iterator[Message]:
    """Point out a constant that may be a typing error."""
    for name, value in given.items():
        if name != "m" and value.is_number and not 0 <= value <= 1:
            yield Message(
                "{constant} lies outside the usual range, from 0 to 1.",
                constant=with_value(symbol(name), value),
            )


def title(kind: Kind) -> Message:
    if isinstance(kind, Shape):
        return _title_of_shape(kind)
    names = (Message("Simple exponential smoothing"), Message("Double exponential smoothing"))
    name = Message("Exponential smoothing of degree {degree}", degree=kind)
    return Message(
        "{name}, where $X_{t-j}$ has the weight $w^j$ in the fit.",
        name=names[kind] if kind < 2 else name,
    )


def _title_of_shape(shape: Shape) -> Message:
    letters = f"{shape.trend},{shape.season}"
    if shape.error:
        return Message("The state-space model ETS({letters}).", letters=f"{shape.error},{letters}")
    names = {"A,N": Message("Holt's method"), "Ad,N": Message("Holt's damped method")}
    name = names.get(letters, Message("The smoothing method ({letters})", letters=letters))
    season = Message("The season is measured from the previous level and slope.")
    if shape.new_level:
        name = Message("The Holt–Winters method ({letters})", letters=letters)
        season = Message("The season is measured from the new level.")
    return sentences(
        Message("{name}, whose constants weigh the new information.", name=name),
        None if shape.season == "N" else season,
    )
