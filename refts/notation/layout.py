"""Brackets paired, and the layout of lines and columns reduced to what separates things."""

from refts.messages import Message
from refts.notation.errors import NotationError
from refts.notation.limits import MAX_NESTING, too_deep
from refts.notation.spellings import COMPARISONS
from refts.notation.tokens import Token

SEPARATORS = frozenset({",", ";", "line", "&"})
_INFIX = COMPARISONS | {"+", "-", "±", "∓", "*", "/", "^", "_"}
_BEFORE_OPERAND = _INFIX | SEPARATORS | {"open", "if", "and", "or"}
_AFTER_OPERAND = SEPARATORS | {"close", "stop", "and", "or", "if", "otherwise", "."}
_CLOSERS = {"(": ")]", "[": "])", "{": "}", r"\{": "}.", "⌊": "⌋", "⌈": "⌉", ".": ")]}|"}


def arrange(tokens: list[Token], text: str) -> list[Token]:
    """Return the tokens that matter, with balanced brackets and a last token of kind `stop`."""
    stop = Token("stop", "", len(text), len(text))
    kept: list[Token] = []
    opened: list[Token] = []
    for position, token in enumerate(tokens):
        previous = kept[-1].kind if kept else "open"
        if token.kind in ("open", "close"):
            following = tokens[position + 1] if position + 1 < len(tokens) else stop
            _turn_french_bracket(token, previous, following, opened)
            _pair(token, opened, text)
            if token.kind == "close":
                _drop_punctuation(kept)
        elif token.kind in ("line", "&", "gap"):
            in_matrix = bool(opened) and _is_matrix(opened)
            if not _separates(tokens, position, previous, opened, in_matrix):
                continue
            _drop_punctuation(kept, keep_lines=True)
            token.kind = "&" if token.kind == "gap" else token.kind
        kept.append(token)
    _drop_punctuation(kept)
    if len(opened) == 1 and opened[0].text in ("{", r"\{") and _has_branches(kept):
        # The lone brace in front of a function defined by cases.
        kept.append(Token("close", "}", len(text), len(text)))
    elif opened:
        raise NotationError(text, opened[-1].start, Message("this bracket is never closed."))
    return [*kept, stop]


def _has_branches(tokens: list[Token]) -> bool:
    return any(token.kind in ("if", "otherwise") for token in tokens)


def _turn_french_bracket(
    token: Token, previous: str, following: Token, opened: list[Token]
) -> None:
    """`]0, 1[` is `(0, 1)`."""
    if token.text == "]" and previous in _BEFORE_OPERAND and following.kind not in _AFTER_OPERAND:
        token.kind, token.text = "open", "("
    elif token.text == "[" and opened and following.kind in _AFTER_OPERAND:
        if previous not in _BEFORE_OPERAND:
            token.kind, token.text = "close", ")"


def _pair(token: Token, opened: list[Token], text: str) -> None:
    if token.kind == "open":
        if token.text == "array" and opened and opened[-1].text in "([":
            token.text = "matrix"
        opened.append(token)
        if len(opened) > MAX_NESTING:
            raise too_deep(text, token.start)
        return
    if not opened:
        raise NotationError(text, token.start, Message("this bracket was never opened."))
    opener = opened.pop().text
    closers = ("matrix", "array") if opener == "matrix" else tuple(_CLOSERS.get(opener, [opener]))
    if token.text not in closers:
        expected = rf"\end{{{opener}}}" if opener.isalpha() else closers[0]
        raise NotationError(text, token.start, Message("expected “{sign}”.", sign=expected))


def _is_matrix(opened: list[Token]) -> bool:
    return opened[-1].text.endswith("matrix")


def _separates(
    tokens: list[Token], position: int, previous: str, opened: list[Token], in_matrix: bool
) -> bool:
    """Whether a line break, an `&` or a wide space parts two things, or only aligns one."""
    token = tokens[position]
    ahead = position + 1
    while ahead < len(tokens) and tokens[ahead].kind in ("line", "&", "gap"):
        ahead += 1
    following = tokens[ahead].kind if ahead < len(tokens) else "close"
    environment = opened[-1].text if opened and opened[-1].text.isalpha() else ""
    if token.kind == "line" and token.text[0] != "\\":
        # Inside LaTeX, or inside round brackets, the end of a line is a space.
        if environment or (opened and opened[-1].text == "(") or previous in SEPARATORS:
            return False
    if following == "close" or previous in ("open", "line"):
        return False
    if in_matrix:
        return token.kind != "gap"
    if previous in _BEFORE_OPERAND - {",", ";"} or following in ("and", "or"):
        return False
    if token.kind == "gap" and previous in SEPARATORS:
        return False
    if following in ("-", "±"):
        # A sign starts a new value, except on a continued line of an aligned formula.
        continued = token.kind == "line" and tokens[position + 1].kind != following
        return not (continued or token.kind == "gap") or environment.endswith("cases")
    return following not in _INFIX


def _drop_punctuation(kept: list[Token], keep_lines: bool = False) -> None:
    """Drop the comma or the full stop that ends a line."""
    while kept and kept[-1].kind in (",", ";", ".", "line"):
        if keep_lines and kept[-1].kind == "line":
            return
        kept.pop()
