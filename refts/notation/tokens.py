"""From characters to tokens. What only affects the look of a formula is dropped here."""

import re
from dataclasses import dataclass
from functools import lru_cache

from refts.messages import Message
from refts.notation import spellings
from refts.notation.characters import simplify
from refts.notation.errors import NotationError
from refts.notation.limits import check_number
from refts.notation.vocabulary import Vocabulary
from refts.notation.words import SHORT_WORDS, split

MAX_WORD = 60


@dataclass(slots=True)
class Token:
    """`start` and `end` locate it in the text as typed. `spaced` says that a space precedes it."""

    kind: str
    text: str
    start: int
    end: int
    spaced: bool = False


_SIZE = r"\\(?:middle|[bB]igg?[lrm]?)(?![A-Za-z])\s*"
_FONTS = (
    "text(?:rm|it|bf|sf|tt|normal|up)?|math(?:rm|it|bf|sf|tt|cal|scr|bb|op|rel|bin|ord)"
    r"|operatorname\*?|[mh]box|boldsymbol|bm|boxed|ensuremath|num"
)
_SIGNS = sorted((s for s in spellings.SYMBOLS if not s[-1].isalpha()), key=len, reverse=True)
_TOKEN = re.compile(
    "|".join(
        (
            r"(?P<precision> +(?P<aside>\()?(?:to |à )?[0-9]{1,2} ?(?:d\.?p\.?|s\.?f\.?|décimales"
            r"|decimal places|sig(?:nificant|\.)? fig(?:ure)?s)(?(aside)\)|(?=\s*$)))",
            r"(?P<number>(?:(?:[1-9][0-9]{0,2}(?:(?:\u202f|\\,)[0-9]{3})+(?![0-9])|[0-9]+)"
            r"(?:(?:\.|\{[,.]\})[0-9]+|\.(?=[-+*/)]|[eE][-+]?[0-9]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+(?!\.?[0-9]))?)",
            r"(?P<module>(?:np|numpy|math|sympy)\.(?=[a-z]{2}))",
            r"(?P<word>[A-Za-zÀ-ÖÙ-öù-ÿ]+)",
            r"(?P<line>[\r\n]+|\\\\(?:\[[0-9.]+(?:pt|ex|em|mm|cm)\])?)",
            r"(?P<gap>\\q?quad(?![A-Za-z]))",
            r"(?P<space>[^\S\r\n]+|[$`]|\\[,;:! ()\[\]]"
            r"|\\(?:[hv]space\*?|label|tag|phantom)\{[^{}]*\}"
            r"|\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|(?:en|thin)space"
            r"|rm|bf|it)(?![A-Za-z]))",
            r"(?P<blackboard>\\(?:mathbbm?|mathds)\s*(?:\{\s*[1IEV]\s*\}|[1IEV])|\\mathbf\s*(?:\{1\}|1))",
            r"\\textbackslash\s+(?P<macro>[A-Za-z]+)",
            rf"(?P<font>\\(?:{_FONTS})(?![A-Za-z])\s*\{{?)",
            r"(?P<begin>\\begin\s*\{(?:array\}\s*\{[^{}]*|[A-Za-z]+\*?)\})",
            r"(?P<end>\\end\s*\{[A-Za-z]+\*?\})",
            rf"(?P<sign>(?P<size>\\(?:left|right)(?![A-Za-z])\s*|{_SIZE})?"
            rf"(?P<symbol>\\not(?:=|\\in\b)|\\[A-Za-z]+|{'|'.join(map(re.escape, _SIGNS))}|.))",
        )
    ),
    re.DOTALL,
)
_PHRASES = [
    (re.compile("(?:" + phrase.replace(" ", r"\s") + ")(?![A-Za-z])", re.IGNORECASE), meaning)
    for phrase, meaning in spellings.PHRASES.items()
]
_BRACKET_NEXT = re.compile(r"\}?\s*(?:\\left|\\[bB]igg?l?)?[(\[]")
_SERIES_NEXT = re.compile(r"(?:\\left)?[(\[](?:[XYZWε]|\\?(?:var)?eps)")
_ORDERS_NEXT = re.compile(r"\}?\s*(?:\\left)?[(_0-9]")
_UNDERSCORED = re.compile(r"[A-Za-z]+(?:\\?_[A-Za-z]{2,})+")
_WORD_NEXT = re.compile(r" +\w|[ .!]*$")
_NUMBER_NEXT = re.compile(r"\s*-?[0-9.]")


def tokenise(text: str, vocabulary: Vocabulary, lenient: bool) -> list[Token]:
    """Return the tokens. If `lenient`, a word that is not known is a name instead of an error."""
    return _Scanner(text, _all_words(vocabulary), lenient).scan()


@lru_cache(maxsize=256)
def _all_words(vocabulary: Vocabulary) -> frozenset[str]:
    names = (getattr(function, "base", function) for function in vocabulary.functions)
    return vocabulary.words | {name.word for name in names}  # type: ignore[union-attr]


class _Scanner:
    def __init__(self, typed: str, words: frozenset[str], lenient: bool) -> None:
        self.typed, self.words, self.lenient = typed, words, lenient
        self.text, self.starts, self.ends = simplify(typed)
        self.tokens: list[Token] = []
        self.position = 0
        self.spaced = False
        # For each open brace: None, or the first token and the place of a font such as `\text{`.
        self.braces: list[tuple[int, int] | None] = []

    def scan(self) -> list[Token]:
        while found := _TOKEN.match(self.text, self.position):
            start, self.position = found.span()
            match found.lastgroup:
                case "space" | "module" | "precision":
                    self.spaced = True
                case "number":
                    self._number(found[0], start)
                case "word":
                    self._word(found[0], start)
                case "sign":
                    self._sign(found["symbol"], (found["size"] or "").strip(), start)
                case "macro":
                    self._add(("name", "\\" + found["macro"]), start)
                case "font":
                    if found[0].endswith("{"):
                        self.braces.append((len(self.tokens), start))
                case "blackboard":
                    self._add(spellings.BLACKBOARD[found[0].rstrip("} \t\r\n")[-1]], start)
                case "begin" | "end":
                    environment = re.split("[{}*]", found[0])[1]
                    self._add(("open" if found["begin"] else "close", environment), start)
                case kind:
                    self._add((str(kind), found[0]), start)
                    self.spaced = True
        if unclosed := next(filter(None, self.braces), None):
            raise self._error(unclosed[1], Message("this bracket is never closed."))
        return self.tokens

    def _add(self, meaning: spellings.Meaning, start: int, end: int | None = None) -> None:
        last = (end or self.position) - 1
        self.tokens.append(Token(*meaning, self.starts[start], self.ends[last], self.spaced))
        self.spaced = False

    def _error(self, position: int, problem: Message) -> NotationError:
        return NotationError(self.typed, self.starts[position], problem)

    def _number(self, digits: str, start: int) -> None:
        if not digits.isdigit():
            digits = re.sub(r"\{[,.]\}", ".", digits).replace("\\,", "").replace("\u202f", "")
            digits = re.sub(r"\.(?![0-9])", "", digits)
        check_number(digits, self.typed, self.starts[start])
        self._add(("number", digits), start)

    def _word(self, run: str, start: int) -> None:
        if len(run) > 1:
            run = self._with_underscores(run, start)
        meaning = ("name", run) if run in self.words else self._whole_word(run, start)
        if meaning:
            self._add(meaning, start)
            return
        scripted = self.text[self.position : self.position + 1] in tuple("_^0123456789")
        pieces = split(run, self.words, scripted) if len(run) <= MAX_WORD else None
        if self.lenient and len(run) > 2 and (not pieces or len(pieces) == len(run)):
            self._add(("name", run), start)
            return
        if not pieces or (len(pieces) == len(run) > 1 and self._is_a_word(run, start)):
            problem = Message(
                "“{word}” is not part of the notation. Write a formula, with no sentence.",
                word=run[:MAX_WORD],
            )
            raise self._error(start, problem)
        for piece in pieces:
            known = None if piece in self.words else spellings.PIECES.get(piece)
            self._add(known or ("name", piece), start, start + len(piece))
            start += len(piece)

    def _with_underscores(self, run: str, start: int) -> str:
        """Take in the rest of a word such as `ar_roots`."""
        found = _UNDERSCORED.match(self.text, start)
        word = found[0].replace("\\", "") if found else ""
        if found and (word in self.words or (self.lenient and self._is_unknown(run))):
            self.position = found.end()
            return word
        return run

    def _is_unknown(self, run: str) -> bool:
        known = run.lower() in spellings.KEYWORDS
        return not known and (run in ("ar", "ma") or not split(run, self.words, True))

    def _whole_word(self, run: str, start: int) -> spellings.Meaning | None:
        if run in spellings.CALLED and _BRACKET_NEXT.match(self.text, self.position):
            return spellings.CALLED[run]
        if run == "V" and _SERIES_NEXT.match(self.text, self.position):
            return ("function", "Var")
        if run in spellings.PIECES:
            return spellings.PIECES[run]
        if run.upper() in spellings.FAMILIES and _ORDERS_NEXT.match(self.text, self.position):
            return ("family", run.upper())
        for phrase, meaning in _PHRASES if len(run) > 1 or run in "oa" else ():
            if found := phrase.match(self.text, start):
                self.position = found.end()
                return meaning
        return spellings.KEYWORDS.get(run.lower())

    def _is_a_word(self, run: str, start: int) -> bool:
        """Whether two or three letters are no product here: `cdf(x)`, or the `je` of `je pense`."""
        if len(run) > 2:
            return self.text.startswith("(", self.position)
        if not SHORT_WORDS.fullmatch(run):
            return False
        before = self.text[max(0, start - 2) : start]
        follows_word = not before or (before[0].isalnum() and before[-1] in " '’")
        return follows_word and bool(_WORD_NEXT.match(self.text, self.position))

    def _sign(self, symbol: str, size: str, start: int) -> None:
        meaning = spellings.SYMBOLS.get(symbol)
        side = "open" if size == r"\left" or size.endswith("l") else ""
        side = "close" if size == r"\right" or size.endswith("r") else side
        if symbol == "{":
            self.braces.append(None)
        elif symbol == "}" and self.braces and (font := self.braces.pop()):
            self._close_font(*font)
            return
        if side and meaning and meaning[0] in ("|", "."):
            meaning = (side, meaning[0])
        elif symbol == "~":
            if "\\" in self.text or not _NUMBER_NEXT.match(self.text, self.position):
                self._space_or_refuse(symbol, start)
                return
            meaning = ("≈", "≈")
        elif not meaning or symbol in spellings.UNSUPPORTED:
            meaning = self._unknown(symbol, start)
        self._add(meaning, start)

    def _space_or_refuse(self, symbol: str, start: int) -> None:
        """In LaTeX a tilde is a space. Elsewhere it would mean "is distributed as"."""
        if "\\" not in self.text or self.text[start - 1 : start + 2] == " ~ ":
            self._unknown(symbol, start)
        self.spaced = True

    def _close_font(self, first: int, start: int) -> None:
        if len(self.tokens) == first + 1:
            self.tokens[-1].start = self.starts[start]
            self.tokens[-1].end = self.ends[self.position - 1]

    def _unknown(self, symbol: str, start: int) -> spellings.Meaning:
        """A macro of the author's own is a name, unless it takes an argument."""
        is_macro = len(symbol) > 1 and symbol not in spellings.UNSUPPORTED
        if is_macro and symbol[1:] in self.words:
            return ("name", symbol[1:])
        if is_macro and not self.text.startswith("{", self.position):
            return ("name", symbol)
        shown = symbol[:MAX_WORD] if symbol.isprintable() else f"U+{ord(symbol[0]):04X}"
        problem = Message("“{sign}” is not part of the notation. Write it another way.", sign=shown)
        raise self._error(start, problem)
