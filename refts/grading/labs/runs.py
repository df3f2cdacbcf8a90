"""A lab's model, fitted once in the manner of each tool that a student may use."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

from refts.grading.labs.lab import Lab
from refts.grading.labs.manners import manners
from refts.grading.labs.run import GOOD_ENOUGH, NONE, STATSMODELS, R, Run, misfit
from refts.grading.labs.sample import Sample, sample_of
from refts.messages import InputError, Message
from refts.numeric import checks
from refts.numeric.ets.region import MARGIN
from refts.numeric.ets.result import EtsFit
from refts.numeric.results import Fit
from refts.numeric.sarima.result import SarimaFit
from refts.numeric.smoothing.holt_winters import HoltWintersFit
from refts.numeric.study.models import fit_named, without_settings

_CONSTANTS = ("alpha", "beta", "gamma", "phi")
_NEARBY = 0.01


@lru_cache(maxsize=256)
def runs_of(lab: Lab) -> tuple[Run, ...]:
    """Return the fits. The first is that of `refts fit`, and gives the key."""
    name, settings = without_settings(lab.model)
    sample = sample_of(lab)
    if re.search("auto|bats", name, re.IGNORECASE):
        raise _not_comparable()
    is_brown = re.search("simple|double|brown|^(ses|les|led)", name, re.IGNORECASE)
    if is_brown and "alpha" not in settings and "discount" in settings:
        settings["alpha"] = 1 - _number(settings.pop("discount"))
    own = partial(_brown if is_brown else _named, sample, name, **settings)
    fit = own()
    if len(getattr(fit, "candidates", ())) > 1:
        raise _not_comparable()
    given = {name: settings[name] for name in _CONSTANTS if name in settings}
    first, *others = manners(fit, own, given)
    runs = [Run(first.tool, sample, fit, own, first.shortfall if fit.n_params > 1 else NONE)]
    if not settings.keys() & {"start", "update", "convention"}:
        for tool, make, shortfall in others:
            # A tool that cannot fit this, as statsmodels cannot by CSS, has no figure to offer.
            with suppress(InputError):
                runs.append(Run(tool, sample, make(), make, shortfall))
    free = [name for name in _CONSTANTS[:3] if name in fit.params and name not in given]
    if _is_unsettled(runs, free):
        return tuple(map(_unsettled, runs))
    climber = STATSMODELS if isinstance(fit, EtsFit) else R
    stuck = [each for run in runs if run.tool == climber for each in _lesser_maxima(run, free)]
    return (*runs, *stuck)


def _is_unsettled(runs: Sequence[Run], free: Sequence[str]) -> bool:
    """Whether the tools are apt to end on different fits of one model."""
    fit = runs[0].fit
    if isinstance(fit, SarimaFit):
        # refts' own fit tries several starts, and the others climb from one, as the tools do.
        climbed = runs[:2][-1].fit.params
        return not all(abs(climbed[k] - fit.params[k]) < se / 2 for k, se in fit.se.items())
    if isinstance(fit, EtsFit):
        return fit.method.trend + fit.method.season != "NN"
    # With a multiplicative season, statsmodels may leave the start values almost where they were.
    return isinstance(fit, HoltWintersFit) and fit.method.season == "M" and "alpha" in free


def _unsettled(run: Run) -> Run:
    """The tools have stopped 0.75 below the highest log-likelihood, for each observation."""
    return replace(run, unsettled=True, shortfall=replace(run.shortfall, at_worst=run.fit.n))


def _lesser_maxima(run: Run, free: Iterable[str]) -> Iterator[Run]:
    """Yield the fits with a constant at 0 or 1 from which the likelihood falls inwards."""
    margin = MARGIN if isinstance(run.fit, EtsFit) else 0
    tool = Message("{tool}, stopped at a fit that is not the best", tool=run.tool)
    for name in free:
        for edge, inside in ((margin, _NEARBY), (1 - margin, 1 - _NEARBY)):
            with suppress(InputError):
                fit = run.refit(**{name: edge})
                worse = misfit(fit) > misfit(run.fit) + 2 * GOOD_ENOUGH
                if worse and misfit(fit) < misfit(run.refit(**{name: inside})):
                    fit = replace(fit, n_params=run.fit.n_params)
                    yield replace(run, tool=tool, fit=fit, stuck=True)


def _not_comparable() -> InputError:
    return InputError(
        Message("Tools choose different models, so a lab must name one, with its orders.")
    )


def _number(value: object) -> float:
    return checks.number(value, "w", 0, 1)


def _named(sample: Sample, name: str, **settings: object) -> Fit:
    text = ", ".join([name, *(f"{key} = {value}" for key, value in settings.items())])
    return fit_named(sample.x, text, (sample.period,))


def _brown(sample: Sample, name: str, **settings: object) -> Fit:
    if "alpha" in settings and "discount" not in settings:
        settings["discount"] = 1 - _number(settings.pop("alpha"))
    return _named(sample, name, **settings)
