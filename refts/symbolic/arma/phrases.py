"""The words and shorthands that courses put around an equation, restated in the plain notation."""

import re
from collections.abc import Sequence

from refts.messages import InputError, Message

_WHITE = r"(?:white noise|bruit blanc)"
_WALK = r"(?:(?:a |une )?(?:random walk|marche al[ée]atoire))"
# "with drift", after the name of a model.
CONSTANT = re.compile(
    r",?\s+(?:with|avec)\s+(?:a |an |une )?(?:constante?|drift|intercept|d[ée]rive)\b",
    re.IGNORECASE,
)
_WORDINGS = (
    (rf"^\s*(?:{_WHITE}|WN|BB)\s*$", "X_t = Z_t"),
    (rf"^\s*{_WALK}{CONSTANT.pattern}", "X_t = c + X_{t-1} + Z_t"),
    (rf"^\s*{_WALK}", "X_t = X_{t-1} + Z_t"),
    (r"^\s*IMA\s*\(", "ARIMA(0,"),
    (r"^\s*ARI\s*\(([^()]*)\)", r"ARIMA(\1,0)"),
    (r"^\s*(?:\\forall|∀|for all|pour tout)\s*[tn]\b[^,:=]*[,:]", ""),
    (r"(?-i:\\(?:mathrm|text|operatorname)\{Id\}|\bId\b)", "I"),
    # One law for two letters: "where A, B ~ N(0, 1)".
    (
        r"(;|\b(?:where|with|avec|où)\b)\s*(\w+)(?:,| and| et)\s+(\w+)\s*(~[^;]+)",
        r"; \2 \4; \3 \4",
    ),
    # The ~ of "e_t iid N(0, 1)".
    (r"(_\{?[tn]\\?[})]{0,2})\s+(?:is |are |est |sont )?(?=i\.?i\.?d\b\.?\s*\S*\()", r"\1 ~ "),
)
_NOISE = re.compile(
    rf"(?P<series>\S+)\s+(?:is |est )?(?:a |un )?(?P<kind>(?:[a-z]+ )?{_WHITE}(?: [a-zé]+)*?)"
    r"(?:,? (?:with|of|de) (?:(?:mean|moyenne) (?:0|zero|nulle) (?:and|et)(?: de)? )?"
    r"variance (?P<variance>.+?))?[\s.]*",
    re.IGNORECASE,
)
_WHOLE_SERIES = re.compile(r"\s*(?:\\?\{|\()(?P<value>.+?_.+?)(?:\\?\}|\))(?:_.+?)?\s*")
_DEFINED = re.compile(r"(?P<name>\\?[^\W\d_]+)\s*\(\s*(?P<letter>[zxBL])\s*\)\s*=(?P<terms>[^=]+)")
_NAMED_POLYNOMIAL = re.compile(r"(?:[Pp]hi|[Tt]heta|[Pp]si|[φϕΦθΘψΨ])\s*\(\s*[BL]\s*\)")


def restated(text: str) -> str:
    """Put an equation for "random walk", and leave out "for all t"."""
    for wording, plain in _WORDINGS:
        text = re.sub(wording, plain, text, flags=re.IGNORECASE)
    return text


def as_law(piece: str) -> str:
    """Turn "Z_t is white noise with variance 2" into a law. With no variance it adds nothing."""
    said = _NOISE.fullmatch(piece)
    if said is None:
        return piece
    kind = said["kind"].casefold()
    law = "N" if "gauss" in kind else "IID" if re.search("strong|fort|indep|indép", kind) else "WN"
    if said["variance"] is None:
        return ""
    # sigma^2 = 2
    return f"{said['series']} ~ {law}(0; {said['variance'].rpartition('=')[2]})"


def one_value(series: str) -> str:
    """Return Z_t, given the whole series as {Z_t} or (Z_t)."""
    whole = _WHOLE_SERIES.fullmatch(series)
    return whole["value"] if whole else series


def with_polynomials(pieces: Sequence[str]) -> list[str]:
    """Write out φ(B) and Φ(B^12) wherever a statement such as φ(z) = 1 - 0.5z defines them."""
    kept = [piece for piece in pieces if not _DEFINED.fullmatch(piece)]
    for defined in filter(None, map(_DEFINED.fullmatch, pieces)):
        kept = [_written_out(piece, defined) for piece in kept]
    for unspelt in filter(None, map(_NAMED_POLYNOMIAL.search, kept)):
        raise InputError(
            Message(
                "Write out the polynomial {name}, or name the model by its orders: ARMA(p,q).",
                name=unspelt[0],
            )
        )
    return kept


def _written_out(piece: str, defined: re.Match[str]) -> str:
    def terms(use: re.Match[str]) -> str:
        argument = use[1] if len(use[1]) == 1 else f"({use[1]})"
        variable = rf"(?<![A-Za-z\\]){defined['letter']}(?![A-Za-z])"
        return f"({re.sub(variable, lambda _: argument, defined['terms'])})"

    name = re.escape(defined["name"])
    return re.sub(rf"(?<![A-Za-z\\]){name}\s*\(\s*([BL][^()]*?)\s*\)", terms, piece)
