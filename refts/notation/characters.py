"""Unicode brought down to a few characters, each with its place in the text as typed."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from refts.notation.spellings import SYMBOLS

SUPERSCRIPTS = dict(
    zip(
        "0123456789+-=()abcdefghijklmnoprstuvwxyzT",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ",
        strict=True,
    )
)
SUBSCRIPTS = dict(
    zip("0123456789+-=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)
)

_RUNS = re.compile(
    f"(?P<above>[{''.join(SUPERSCRIPTS.values())}]+)|(?P<below>[{''.join(SUBSCRIPTS.values())}]+)"
    r"|(?P<whole>[0-9]+ ?)?(?P<fraction>[¼-¾⅐-⅞])|.",
    re.DOTALL,
)
_LOOKALIKES = (
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
    | dict.fromkeys("\u00a0\u2009\u202f", "\u202f")
    | dict.fromkeys("\u2028\u2029", "\n")
    | {"ˆ": "^", "\u2062": " ", "″": "''", "〖": "{", "〗": "}"}
)
_ACCENTS = "\u0302\u0303\u0304"


def simplify(text: str) -> tuple[str, Sequence[int], Sequence[int]]:
    """Return the simpler text, and where each of its characters starts and ends in the original.

    `φ₁²` becomes `φ_{1}^{2}`, `½` becomes `(1/2)`, and the italic `𝑥` of Word becomes `x`.
    """
    if text.isascii():
        return text, range(len(text)), range(1, len(text) + 1)
    pieces = list(_pieces(text))
    return (
        "".join(piece for piece, _, _ in pieces),
        [start for piece, start, _ in pieces for _ in piece],
        [end for piece, _, end in pieces for _ in piece],
    )


def _pieces(text: str) -> Iterator[tuple[str, int, int]]:
    for run in _RUNS.finditer(text):
        start, end = run.span()
        if run["fraction"]:
            whole = run["whole"].strip() + "+" if run["whole"] else ""
            yield f"({whole}{_character(run['fraction'])})", start, end
        elif run.lastgroup:
            yield "^{" if run["above"] else "_{", start, start
            for position in range(start, end):
                yield _character(text[position]), position, position + 1
            yield "}", end, end
        else:
            yield _character(run[0]), start, end


@lru_cache(maxsize=4096)
def _character(typed: str) -> str:
    if typed in _LOOKALIKES:
        return _LOOKALIKES[typed]
    if typed in SYMBOLS:
        return typed
    if unicodedata.category(typed) == "Cf" or typed == "\ufe0f":
        return ""
    apart = unicodedata.normalize("NFD", typed)
    if len(apart) == 2 and apart[1] in _ACCENTS:
        return apart
    # A raised or circled character is not the plain one, so only changes of font are undone.
    if unicodedata.decomposition(typed).startswith(("<super>", "<sub>", "<circle>")):
        known = typed in SUPERSCRIPTS.values() or typed in SUBSCRIPTS.values()
        if not known:
            return typed
    return "".join(_LOOKALIKES.get(c, c) for c in unicodedata.normalize("NFKC", typed))
