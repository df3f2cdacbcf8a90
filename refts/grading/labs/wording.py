"""The statement of a lab: its series, its window, its transforms and its model."""

from collections.abc import Iterator
from contextlib import suppress

from refts.grading.labs.lab import Lab
from refts.grading.labs.runs import runs_of
from refts.grading.labs.sample import sample_of, transform
from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read_for_display
from refts.numeric import datasets
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.brown import BrownFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit
from refts.numeric.study.models import without_settings


def setting(lab: Lab) -> list[Message]:
    """Return the sentences that set a lab. They hold no result."""
    said: list[Message] = []
    # A lab that cannot be worked has no key, and the fault is reported there.
    with suppress(InputError):
        said.extend(_data(lab))
        said.extend(_model(lab))
    return said


def _data(lab: Lab) -> Iterator[Message]:
    if lab.is_bundled:
        source = datasets.dataset(lab.path.stem).source
        yield Message("Data: R's series {name} ({source}).", name=lab.path.stem, source=source)
    elif lab.column:
        yield Message("Data: column “{column}” of {file}.", column=lab.column, file=lab.path.name)
    else:
        yield Message("Data: the file {file}.", file=lab.path.name)
    sample = sample_of(lab)
    first, last, count = sample.times[0], sample.times[-1], len(sample.times)
    if lab.window and sample.is_dated:
        yield Message(
            "Keep the {count} values from {first} to {last}.", count=count, first=first, last=last
        )
    elif lab.window:
        yield Message("Keep observations {first} to {last}.", first=first, last=last)
    if lab.period:
        yield Message("The period is {period}.", period=lab.period)
    if lab.transform:
        steps, *others = (transform(text).says for text in lab.transform)
        for step in others:
            steps = Message("{first}, then {rest}", first=steps, rest=step)
        yield Message("Take {transforms}, and work on the result.", transforms=steps)


def _model(lab: Lab) -> Iterator[Message]:
    if not lab.model:
        return
    _, settings = without_settings(lab.model)
    fit = runs_of(lab)[0].fit
    yield Message("Model: {model}.", model=_name(fit))
    if settings:
        given = tuple(_setting(name, value) for name, value in settings.items())
        yield Message("Take {conditions}.", conditions=given)
    if isinstance(fit, HoltWintersFit) and fit.season is not None:
        # The forecast package's `hw` fits a state-space model under the same name.
        yield Message("Use HoltWinters in R, or ExponentialSmoothing in statsmodels.")


def _setting(name: str, value: object) -> tree.Node | str:
    name = "w" if name == "discount" else name
    is_constant = name in ("alpha", "beta", "gamma", "phi", "w")
    return read_for_display(f"{name} = {value}") if is_constant else f"{name} = {value}"


def _name(fit: Fit) -> Message | str:
    if isinstance(fit, BrownFit):
        return (
            Message("double exponential smoothing")
            if fit.degree
            else Message("simple exponential smoothing")
        )
    if isinstance(fit, HoltWintersFit):
        name = {
            "N": Message("Holt's method"),
            "A": Message("the additive Holt–Winters method"),
            "M": Message("the multiplicative Holt–Winters method"),
        }[fit.method.season]
        damped = Message("{method}, with a damped trend", method=name)
        return damped if fit.method.trend == "Ad" else name
    if not isinstance(fit, SarimaFit):
        return fit.model
    if "drift" in fit.params:
        return Message("{model}, with a drift", model=fit.model)
    if "mean" in fit.params:
        return Message("{model}, with a mean", model=fit.model)
    return Message("{model}, with no constant", model=fit.model)
