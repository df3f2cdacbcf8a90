"""A run of letters, split into known words and single letters, or else recognised as prose."""

import re
from functools import lru_cache

from refts.notation.spellings import GREEK, PIECES

_MAX_SINGLE_LETTERS = 3
_VOWELS = "aeouy"

# Words that the rule on vowels would let through as products of letters.
_PROSE = re.compile(
    "idk|nsp|jsp|tbd|tba|wtf|nvm|dnk|nan|null?|acf|pdf|its|ill|ask|ans|all|any|act|add|est|ils"
    "|end|err|etc|off|old|out|six|dix|nil|did|bit|big|his|him|fin|dit|mis|qui|iid|pin|spin"
    "|sinh|cosh|tanh|cotg?|lim|int|lg|ok|na|idem|exit|sing|mini?s?|maxi|sinc|dne|hmm|std|cst|avg"
    "|[wtc]hat|much|must|pick|child|[wthsb]ell|steps|bars|vars|meta|etat",
    re.IGNORECASE,
)
# These are products too, as in `at + b`, so they are prose only beside another word or alone.
SHORT_WORDS = re.compile(
    "a[imnrstu]|[bcdhjlmnstw]e|[dgns]o|[lms]a|i[lst]|[bm]y|[eou]n|[dt]u|u[ps]|cf|hi|eh|oh|[au]h",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def split(run: str, words: frozenset[str], scripted: bool) -> tuple[str, ...] | None:
    """Return the pieces of a run such as `piomega` or `phiB`, and None if it is prose.

    `scripted` says that a subscript or an exponent follows, so that the last letter is a symbol.
    """
    if len(run) == 1 or run in words or run in PIECES:
        return (run,)
    if _PROSE.fullmatch(run) or not run.isascii() or _miscapitalised(run):
        return None
    pieces = _fewest_pieces(run, words)
    singles = [piece for piece in pieces if len(piece) == 1]
    if len(singles) > _MAX_SINGLE_LETTERS:
        return None
    inner = pieces[1 : -1 if scripted else None]
    vowels = "AEOU" if run.isupper() else _VOWELS
    if len(run) > 2 and any(len(piece) == 1 and piece in vowels for piece in inner):
        return None
    return pieces


def _miscapitalised(run: str) -> bool:
    """`Rho` and `PHI` are neither products nor, since case matters, `rho` and `phi`."""
    return len(run) > 2 and run.lower() in GREEK


def _fewest_pieces(run: str, words: frozenset[str]) -> tuple[str, ...]:
    longest = max(map(len, (*PIECES, *words)))
    best: dict[int, tuple[str, ...]] = {len(run): ()}
    for start in reversed(range(len(run))):
        heads = (run[start:end] for end in range(min(len(run), start + longest), start, -1))
        known = (head for head in heads if len(head) == 1 or head in words or head in PIECES)
        best[start] = min(((head, *best[start + len(head)]) for head in known), key=len)
    return best[0]
