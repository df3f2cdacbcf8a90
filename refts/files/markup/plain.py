"""What the readers of formatted text write for raised text and for numbered lists."""

import re

_ROMAN = ((100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"))

# Private marks around raised and lowered text, until neighbouring pieces have been joined.
_SCRIPTS = {"^": ("\ue000", "\ue001"), "_": ("\ue002", "\ue003")}


def scripted(sign: str, text: str) -> str:
    """Mark text as an exponent (`^`) or an index (`_`). `finished` writes it out."""
    opening, closing = _SCRIPTS[sign]
    return opening + text + closing if text else ""


def finished(text: str) -> str:
    """Write each stretch of raised or lowered text as one `^{...}` or `_{...}`."""
    for sign, (opening, closing) in _SCRIPTS.items():
        text = re.sub(rf"{opening}(\s*){closing}", r"\1", text.replace(closing + opening, ""))
        text = text.replace(opening, sign + "{").replace(closing, "}")
    return text


def numeral(number: int, style: str) -> str:
    """Write the number of a list's item in the style of `1`, `a` or `i`."""
    if style == "a" and 0 < number < 500:
        return chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    if style == "i" and 0 < number < 400:
        value, letters = next((pair for pair in _ROMAN if pair[0] <= number), (1, "i"))
        return letters + (numeral(number - value, "i") if number > value else "")
    return str(number)
