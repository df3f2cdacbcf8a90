"""A model as a user types it, such as `SARIMA(1,0,0)(2,1,0)[12]` or `Holt, alpha = 0.5`."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from refts import numeric
from refts.messages import InputError, Message, sentences, suggestion
from refts.numeric.kernel import Array
from refts.numeric.results import Fit

Progress = Callable[[int, int], None]

EXAMPLES = (
    "auto",
    "AR(2)",
    "ARMA(1,1)",
    "ARIMA(0,1,1)",
    "SARIMA(1,0,0)(2,1,0)[12]",
    "simple smoothing",
    "double smoothing",
    "Holt",
    "Holt-Winters",
    "Holt-Winters multiplicative",
    "ETS",
    "ETS(M,Ad,M)",
    "BATS",
    "TBATS",
)
_SETTING = re.compile(r"[,;]?\s*\b(\w+)\s*=\s*([-+]?\d+,\d+|[^\s,;]+)")
_PERIODS = re.compile(r"(?:\[([\d.,; ]+)\]|(?<=\))_?\{?(\d+)\}?)")
_SPELLINGS = {
    r"\b(with|avec|and|et|the|de|method|methode|model|modele|exponenti[ae]l)\b|[\s,;+]+$": "",
    r"\b(lissage|smoothing)\b": "",
    r"\b(without|sans|zero)[ -](mean|moyenne|constante?)": "nomean",
    r"\b(non-)?(mean|moyenne|constante?)\b": "mean",
    r"\bderive\b": "drift",
    r"\bamortie?\b": "damped",
    r"\badditi(f|ve)\b": "additive",
    r"\bmultiplicati(f|ve)\b": "multiplicative",
    r"\bholt[ _-]*winters?\b|\bhw\b": "holtwinters",
    r"\b(ses|les)\b": "simple",
    r"\b(brown('s)?( +double)?|double +brown|led)\b": "double",
    r"\bauto[ ._-]?s?arima\b|^s?arima$": "auto",
}
_QUALIFIER = re.compile(r"[(,+ ]*\b(nomean|mean|drift|damped|additive|multiplicative)\b\)?")
_ORDERS = re.compile(
    r"s?(?P<kind>ar|ma|arma|arima)\((?P<short>[\d,]+)\)(?:[x×*]?\((?P<seasonal>[\d,]+)\))?"
)
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "φ": "phi", "w": "discount"}
_CONSTANTS = ("alpha", "beta", "gamma", "phi")


@dataclass(frozen=True)
class _Request:
    """What is left to use of a model's text. Whatever a family does not take is refused."""

    x: Array
    periods: tuple[float, ...]
    qualifiers: set[str]
    settings: dict[str, Any]
    progress: Progress | None
    known: list[str] = field(default_factory=list)

    def has(self, qualifier: str) -> bool:
        found = qualifier in self.qualifiers
        self.qualifiers.discard(qualifier)
        return found

    def take(self, *names: str) -> dict[str, Any]:
        self.known.extend(names)
        return {name: self.settings.pop(name) for name in names if name in self.settings}

    def period(self, *, needed: bool) -> int:
        if len(self.periods) > 1 or any(period % 1 for period in self.periods):
            raise InputError(Message("This model takes one whole period. TBATS takes any periods."))
        period = int(self.periods[0]) if self.periods else 1
        if needed and period < 2:
            raise InputError(
                Message("This model needs the length of the season. Give it, as in --period 12.")
            )
        return period


def fit_named(
    x: Array, model: str, periods: Sequence[float] = (), progress: Progress | None = None
) -> Fit:
    """Fit the model that a text names. `periods` serve unless the text has its own."""
    text, settings = without_settings(model)
    text = _PERIODS.sub("", _plain(text))
    qualifiers = set(_QUALIFIER.findall(text))
    name = re.sub(r"\s", "", _QUALIFIER.sub("", text)).replace(";", ",").strip(",")
    request = _Request(x, periods_in(model) or tuple(periods), qualifiers, settings, progress)
    call = _family(name, request)
    if call is None or request.qualifiers:
        problem = Message("“{model}” is not a model that can be fitted.", model=model)
        raise InputError(sentences(problem, suggestion(model, EXAMPLES)))
    for setting in request.settings:
        problem = Message("This model has no setting “{name}”.", name=setting)
        raise InputError(sentences(problem, suggestion(setting, request.known)))
    function, options = call
    return function(x, **options)


def periods_in(model: str) -> tuple[float, ...]:
    """Return the periods that a model's text gives, as in `[12]` or `TBATS[7, 365.25]`."""
    found = _PERIODS.search(_plain(model))
    numbers = re.findall(r"\d+(?:\.\d+)?", found[1] or found[2]) if found else []
    return tuple(map(float, numbers))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold())
    text = re.sub("[–—−‐]", "-", re.sub("[\u0300-\u036f]", "", text)).strip()
    for spelling, word in _SPELLINGS.items():
        text = re.sub(spelling, word, text)
    return text


def without_settings(model: str) -> tuple[str, dict[str, Any]]:
    """Split a model's text into its name and its settings."""
    model = model.replace("−", "-")
    settings: dict[str, Any] = {}
    for typed, value in _SETTING.findall(model):
        name = typed if typed in ("d", "D") else _GREEK.get(typed, typed.lower())
        if name in settings:
            raise InputError(Message("The setting “{name}” is given twice.", name=typed))
        settings[name] = _value(value)
    return _SETTING.sub("", model), settings


def _value(typed: str) -> object:
    if re.fullmatch("[0-9]{1,9}", typed):
        return int(typed)
    try:
        return float(typed.replace(",", "."))
    except ValueError:
        switches = {"yes": True, "oui": True, "true": True, "no": False, "non": False}
        return (switches | {"false": False}).get(typed.lower(), typed)


_Call = tuple[Callable[..., Fit], dict[str, Any]]


def _family(name: str, request: _Request) -> _Call | None:
    if orders := _ORDERS.fullmatch(name):
        return _sarima(orders, request)
    if name == "auto":
        options = request.take("criterion", "search", "d", "D")
        options |= {"period": request.period(needed=False), "progress": request.progress}
        return numeric.select_sarima, options
    if name in ("simple", "double"):
        brown = numeric.fit_simple_smoothing if name == "simple" else numeric.fit_double_smoothing
        return brown, request.take("discount", "start")
    if name in ("holt", "holtwinters"):
        return _holt(request, seasonal=name == "holtwinters")
    if ets := re.fullmatch(r"ets(.*)|([amz],?(?:n|[amz]d?),?[namz])", name):
        letters = (ets[1] or ets[2] or "ZZZ").upper().replace("D", "d")
        seasonal = letters.rstrip(")")[-1:]
        period = 1 if seasonal == "N" else request.period(needed=seasonal in ("A", "M"))
        options = request.take(*_CONSTANTS, "criterion", "bounds") | {"progress": request.progress}
        return numeric.fit_ets, {"model": letters, "period": period, **options}
    if name in ("bats", "tbats"):
        options = request.take("trend", "damped", "box_cox") | {"progress": request.progress}
        if request.has("damped"):
            options |= {"trend": True, "damped": True}
        periods = [period for period in request.periods if period != 1]
        fit = numeric.fit_bats if name == "bats" else numeric.fit_tbats
        return fit, {"periods": periods, **options}
    return None


def _sarima(found: re.Match[str], request: _Request) -> _Call | None:
    places = {"ar": [0], "ma": [2], "arma": [0, 2], "arima": [0, 1, 2]}[found["kind"]]
    short, seasonal = (
        [int(order) for order in re.findall(r"\d{1,9}", found[part] or "")]
        for part in ("short", "seasonal")
    )
    period = seasonal.pop() if len(seasonal) == 4 else None
    if len(short) != len(places) or len(seasonal) not in (0, len(places)):
        return None

    def padded(orders: list[int]) -> list[int]:
        return [orders[places.index(at)] if at in places else 0 for at in range(3)]

    options = request.take("method", "convention") | {"order": padded(short)}
    if any(seasonal):
        options["seasonal"] = [*padded(seasonal), period or request.period(needed=True)]
    options["mean"] = True if request.has("mean") else False if request.has("nomean") else None
    coefficients = [name for name in request.settings if re.fullmatch(r"s?(ar|ma)\d+", name)]
    fixed = request.take(*coefficients, "mean", "drift")
    options["drift"] = request.has("drift") or "drift" in fixed
    return numeric.fit_sarima, options | {"fixed": fixed}


def _holt(request: _Request, *, seasonal: bool) -> _Call:
    options = request.take("alpha", "beta", "phi", "start")
    options["damped"] = request.has("damped") or "phi" in options
    if not seasonal:
        return numeric.fit_holt, options
    kind = next(filter(request.has, ("additive", "multiplicative")), "additive")
    options |= {"period": request.period(needed=True), "seasonal": kind}
    return numeric.fit_holt_winters, options | request.take("gamma", "update")
