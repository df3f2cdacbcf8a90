"""The names of the models: ETS(M,Ad,M), or MAdM for short. The letter Z leaves a part open."""

import itertools
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from refts.messages import InputError, Message
from refts.numeric.smoothing.method import Method

_NAME = re.compile(r"(?:ETS)?(?P<error>[AMZ])(?P<trend>N|[AMZ]D?)(?P<season>[NAMZ])")


@dataclass(frozen=True)
class Model(Method):
    """A method of smoothing with errors that add (A) or multiply (M)."""

    error: str

    def __str__(self) -> str:
        return f"ETS({self.error},{self.trend},{self.season})"

    @cached_property
    def form(self) -> tuple[bool, bool, bool]:
        """Whether the error, the trend and the season multiply."""
        return self.error == "M", "M" in self.trend, self.season == "M"

    @property
    def additive(self) -> bool:
        return not any(self.form)

    @property
    def stable(self) -> bool:
        """False if simulated paths can divide by a state near zero, which wrecks the variance."""
        relative_error, times_trend, times_season = self.form
        if times_trend:
            return relative_error and self.season != "A"
        return relative_error or not times_season


@lru_cache(maxsize=64)
def models_named(name: str, period: int, every: bool) -> tuple[Model, ...]:
    """Return the models that a name covers, simplest first.

    Unless `every` is set, Z stands for what R tries: no multiplicative trend, no unstable model.
    """
    match = _NAME.fullmatch(re.sub(r"[\s(),_{}]", "", name).upper())
    if match is None:
        raise InputError(
            Message(
                "“{name}” is not an ETS model. Give the error (A, M), the trend (N, A, Ad, M, Md) "
                "and the season (N, A, M), as in MAdM. The letter Z leaves a part to be chosen.",
                name=name,
            )
        )
    error, trend, season = match["error"], match["trend"].capitalize(), match["season"]
    trends = ["N", "A", "Ad", "M", "Md"] if every else ["N", "A", "Ad"]
    models = [
        Model(t, s, 1 if s == "N" else period, e)
        for s, t, e in itertools.product(
            ("NAM" if period > 1 else "N") if season == "Z" else season,
            [t for t in trends if t.endswith(trend[1:])] if "Z" in trend else [trend],
            "AM" if error == "Z" else error,
        )
    ]
    return tuple(model for model in models if every or model.stable) or tuple(models)
