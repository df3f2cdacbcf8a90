"""The name of a smoothing method, in English or French, and the settings that follow it."""

import difflib
import re
import unicodedata
from dataclasses import dataclass

from refts.messages import InputError, Message, sentences, suggestion
from refts.symbolic.smoothing.shapes import Shape

# A degree of discounted least squares, or a shape.
Kind = int | Shape

_NAMES: dict[str, Kind] = {
    "simple smoothing": 0,
    "single smoothing": 0,
    "lissage simple": 0,
    "SES": 0,
    "LES": 0,
    "double smoothing": 1,
    "lissage double": 1,
    "LED": 1,
    "Holt": Shape("A", "N"),
    "Holt linear": Shape("A", "N"),
    "Holt-Winters non-seasonal": Shape("A", "N"),
    "Holt-Winters non saisonnier": Shape("A", "N"),
    "damped Holt": Shape("Ad", "N"),
    "Holt amorti": Shape("Ad", "N"),
    "Holt-Winters": Shape("A", "A", new_level=True),
    "Holt-Winters additive": Shape("A", "A", new_level=True),
    "Holt-Winters additif": Shape("A", "A", new_level=True),
    "Holt-Winters multiplicative": Shape("A", "M", new_level=True),
    "Holt-Winters multiplicatif": Shape("A", "M", new_level=True),
    "damped Holt-Winters additive": Shape("Ad", "A", new_level=True),
    "Holt-Winters additif amorti": Shape("Ad", "A", new_level=True),
    "damped Holt-Winters multiplicative": Shape("Ad", "M", new_level=True),
    "Holt-Winters multiplicatif amorti": Shape("Ad", "M", new_level=True),
}
_PATTERNS = ("smoothing of degree 2", "lissage de degré 2", "smoothing(Ad,M)", "ETS(A,Ad,N)")
_FILLERS = frozenset(
    {"exponential", "exponentiel", "method", "methode", "model", "modele", "brown", "trend"}
    | {"s", "of", "de", "the", "la", "le", "polynomial", "generalised", "generalise"}
)
_SMOOTHING = frozenset({"smoothing", "lissage"})
_FAMILY = re.compile(r"smooth|lissage|holt|winters|^ets")
_SHAPE = re.compile(r"(?:ets(?P<error>[am])|smoothing|lissage|method|methode)(n|[am]d?)([nam])")
_KEY = re.compile(r"(?<=[\s,;:(])([^\s,;:=()\[\]]+(?:\([^()=]*\))?)\s*=")
_LINK = re.compile(r"(?:[\s,;:]|\b(?:with|and|avec|et)\b)*\Z")
# No name is longer, and the text of an equation need not be searched to its end.
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Named:
    """A method, and its settings as they were typed: ("w", "0.8")."""

    kind: Kind
    settings: tuple[tuple[str, str], ...]


def read_name(text: str) -> Named | None:
    """Return the method that a text names, or None if it is not meant for one."""
    first = _KEY.search(text, 0, _LONGEST_NAME)
    head = _without_link(text[: first.start()] if first else text[:_LONGEST_NAME])
    bracketed = head.endswith("(")
    kind = None if "=" in head else _kind(head.removesuffix("("))
    if kind is None:
        return None
    text = text.rstrip(" .").removesuffix(")" if bracketed else "")
    keys = list(_KEY.finditer(text))
    ends = [*(key.start() for key in keys[1:]), len(text)]
    values = (_without_link(text[key.end() : end]) for key, end in zip(keys, ends, strict=False))
    return Named(kind, tuple((key[1], v.strip()) for key, v in zip(keys, values, strict=True)))


def _without_link(text: str) -> str:
    """Drop the commas and the “and” that lead to the next setting."""
    tail = text[-_LONGEST_NAME:]
    return text[: len(text) - len(tail)] + _LINK.sub("", tail)


def _words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", re.sub(r"\\[a-z]+", "", name).casefold())
    return re.findall(r"[a-z]+|\d+", re.sub(r"[\u0300-\u036f]", "", plain))


def _essential(name: str) -> frozenset[str]:
    words = frozenset(_words(name)) - _FILLERS
    return words - _SMOOTHING if "holt" in words else words


def _kind(name: str) -> Kind | None:
    words, joined = _essential(name), "".join(_words(name))
    for known, kind in _NAMES.items():
        if words == _essential(known):
            return kind
    if shape := _SHAPE.fullmatch(joined):
        error = shape["error"] and shape["error"].upper()
        return Shape(shape[2].capitalize(), shape[3].upper(), error)
    rest = words - _SMOOTHING - {"degree", "degre"}
    if len(words) == 3 and len(rest) == 1 and min(rest).isdigit():
        return int(min(rest))
    known_names = [*_NAMES, *_PATTERNS]
    alike = difflib.get_close_matches(name.casefold(), map(str.casefold, known_names), cutoff=0.75)
    if not _FAMILY.search(joined) and not (alike and len(joined) > 3):
        return None
    cause = Message("There is no smoothing method “{name}”.", name=name)
    if joined.startswith("ets"):
        remedy = Message(
            "In ETS(A,Ad,N) the error is A or M, the trend N, A, Ad, M or Md, and the season "
            "N, A or M."
        )
    elif "triple" in words:
        remedy = Message("Write “Holt-Winters additive” or “smoothing of degree 2”.")
    else:
        remedy = suggestion(name, known_names)
    raise InputError(sentences(cause, remedy))
