"""Brackets paired, and the layout of lines and columns reduced to what separates things."""

from dataclasses import replace

from refts.messages import Message
from refts.notation.errors import NotationError
from refts.notation.limits import MAX_NESTING, too_deep
from refts.notation.spellings import COMPARISONS, LAG_LETTERS
from refts.notation.tokens import Token

SEPARATORS = frozenset({",", ";", "line", "&"})
_INFIX = COMPARISONS | {"+", "-", "±", "∓", "*", "/", "^", "_"}
_BEFORE_OPERAND = _INFIX | SEPARATORS | {"open", "if", "and", "or"}
_AFTER_OPERAND = SEPARATORS | {"close", "stop", "and", "or", "if", "otherwise", ".", "gap"}
_DEFINING = ("_", "open", "number")
_CLOSERS = {"(": ")]", "[": "])", "{": "}", r"\{": "}.", "⌊": "⌋", "⌈": "⌉", ".": ")]}|"}


def arrange(tokens: list[Token], text: str) -> list[Token]:
    """Return the tokens that matter, with balanced brackets and a last token of kind `stop`."""
    tokens = [*tokens, *[Token("stop", "", len(text), len(text))] * 2]
    kept: list[Token] = []
    opened: list[Token] = []
    blanks: list[Token] = []
    for position, token in enumerate(tokens[:-1]):
        if token.kind in ("line", "&", "gap"):
            blanks.append(token)
            continue
        if blanks and (separator := _separator(blanks, kept, token, opened)):
            _drop_punctuation(kept)
            kept.append(separator)
        blanks = []
        if token.kind in ("open", "close"):
            _turn_french_bracket(
                token, kept[-1].kind if kept else "open", tokens[position + 1], opened
            )
            _pair(token, opened, text)
        elif token.text == "with" and _defines(*tokens[position + 1 : position + 3]):
            token.kind = ","
        if token.kind in ("close", "stop") or token.text == "with":
            _drop_punctuation(kept)
        kept.append(token)
    if len(opened) == 1 and opened[0].text in ("{", r"\{") and _has_branches(kept):
        # The lone brace in front of a function defined by cases.
        kept.insert(-1, Token("close", "}", len(text), len(text)))
    elif opened:
        raise NotationError(text, opened[-1].start, Message("this bracket is never closed."))
    return kept


def _defines(first: Token, second: Token) -> bool:
    """After `with`, `psi_0 = 1` is one more equation, where `h >= 1` would be a condition."""
    is_quantity = first.kind == "name" or first.text in ("E", "Var", "Cov")
    return is_quantity and first.text not in LAG_LETTERS and second.kind in _DEFINING


def _has_branches(tokens: list[Token]) -> bool:
    return any(token.kind in ("if", "otherwise") for token in tokens)


def _turn_french_bracket(
    token: Token, previous: str, following: Token, opened: list[Token]
) -> None:
    """`]0, 1[` is `(0, 1)`."""
    if token.text == "]" and previous in _BEFORE_OPERAND and following.kind not in _AFTER_OPERAND:
        token.kind, token.text = "open", "("
    elif (
        token.text == "["
        and opened
        and previous not in _BEFORE_OPERAND
        and following.kind in _AFTER_OPERAND
    ):
        token.kind, token.text = "close", ")"


def _pair(token: Token, opened: list[Token], text: str) -> None:
    if token.kind == "open":
        if token.text == "array" and opened and opened[-1].text in ("(", "["):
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


def _separator(
    blanks: list[Token], kept: list[Token], following: Token, opened: list[Token]
) -> Token | None:
    """Return the separator that a run of line breaks, `&` and wide spaces amounts to, if any."""
    previous = kept[-1].kind if kept else "open"
    enclosing = opened[-1].text if opened else ""
    if enclosing.isalpha() or enclosing == "(":
        # Inside LaTeX, or inside round brackets, the end of a typed line is a space.
        blanks = [blank for blank in blanks if blank.kind != "line" or blank.text[0] == "\\"]
    if not blanks or previous == "open" or following.kind in ("close", "stop"):
        return None
    lines = [blank for blank in blanks if blank.kind == "line"]
    separator = lines[0] if lines else replace(blanks[0], kind="&")
    if enclosing.endswith("matrix"):
        return separator if any(blank.kind != "gap" for blank in blanks) else None
    if previous in _BEFORE_OPERAND - SEPARATORS or following.kind in ("and", "or"):
        return None
    if previous in SEPARATORS:
        return separator if enclosing.isalpha() else None
    if following.kind in ("-", "±", "∓"):
        # A sign starts a new value, except on the continued line of an aligned formula.
        is_continued = bool(lines) and blanks[-1].kind != "line"
        return None if is_continued or enclosing in ("split", "multline") else separator
    return None if following.kind in _INFIX else separator


def _drop_punctuation(kept: list[Token]) -> None:
    """Drop the comma or the full stop that ends a line."""
    while kept and kept[-1].kind in (",", ";", "."):
        kept.pop()
