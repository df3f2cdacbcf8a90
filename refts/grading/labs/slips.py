"""The usual slips in a lab. Each gives the right figure of another question."""

import re
from collections.abc import Iterator
from dataclasses import replace

from refts.grading.labs.lab import Lab
from refts.messages import Message
from refts.numeric.study.models import without_settings

_AT_A_LAG = re.compile(r"\b(acvf|acf|pacf|residual_acf)\((\d+)\)")
_AT_A_HORIZON = re.compile(r"\b(forecast|forecast_se|lower|upper)\((\d+)\b")
_OTHER_TEST = {"ljung_box": "box_pierce", "box_pierce": "ljung_box"}


def slips(lab: Lab, ask: str) -> Iterator[tuple[Lab, str, Message]]:
    """Yield the question that each slip answers, and the feedback on it."""
    if at := _AT_A_LAG.fullmatch(ask):
        for lag in (int(at[2]) - 1, int(at[2]) + 1):
            says = Message(
                "This is the figure at lag {lag}. Check where your list begins.", lag=lag
            )
            yield lab, f"{at[1]}({lag})", says
    if at := _AT_A_HORIZON.search(ask):
        for h in (int(at[2]) - 1, int(at[2]) + 1):
            other = ask.replace(at[0], f"{at[1]}({h}")
            yield lab, other, Message("This is the figure at horizon {h}.", h=h)
    if re.fullmatch(r"(s?ma|[tT]heta)_?\d+", ask):
        sign = Message("This has the opposite sign. The MA polynomial is written with plus signs.")
        yield lab, f"-{ask}", sign
    for test, other in _OTHER_TEST.items():
        if test in ask:
            swapped = Message("This mixes up the tests of Box–Pierce and of Ljung–Box.")
            yield lab, ask.replace(test, other), swapped
    name, settings = without_settings(lab.model)
    if len(settings) == 1 and settings.keys() <= {"alpha", "discount"}:
        ((constant, value),) = settings.items()
        weights = Message("This takes $1 - alpha$ for $alpha$, the weight of the latest value.")
        yield replace(lab, model=f"{name}, {constant} = {1 - value}"), ask, weights
    if lab.window:
        whole = Message("This is the figure of the whole series. Keep only the values asked for.")
        yield replace(lab, window=()), ask, whole
    if lab.transform:
        raw = Message("This is the figure of the series before it is transformed.")
        yield replace(lab, transform=()), ask, raw
