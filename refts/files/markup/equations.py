"""Word's equations (OMML) and MathML as LaTeX. What has no counterpart is marked as lost."""

import re
import unicodedata
from xml.etree.ElementTree import Element

from refts.files.answers import LOST

_ACCENTS = {"\u0302": "hat", "^": "hat", "\u0303": "tilde", "~": "tilde"} | dict.fromkeys(
    "\u0304\u0305¯‾", "bar"
)
_OPERATORS = {"∑": r"\sum", "∏": r"\prod", "∫": r"\int"}
_STYLED_LETTER = re.compile("[\U0001d400-\U0001d7d7ℎ]")
_INVISIBLE_OPERATOR = re.compile("[\u2061-\u2064]")
_OMML_GROUPS = {"oMath", "e", "num", "den", "sub", "sup", "deg", "fName", "lim", "box", "borderBox"}
_MATHML_GROUPS = {"math", "mrow", "mstyle", "mpadded", "mtd", "mi", "mn", "mo", "mtext", "mspace"}


def tag(element: Element) -> str:
    """Return an element's name without its namespace."""
    return element.tag.rpartition("}")[2]


def child(element: Element | None, *path: str) -> Element | None:
    """Follow a path of names, in any namespace."""
    return None if element is None else element.find("/".join(f"{{*}}{name}" for name in path))


def attribute(element: Element | None, name: str = "val", default: str = "") -> str:
    """Return an attribute, in any namespace."""
    pairs = () if element is None else element.items()
    return next((value for key, value in pairs if key.rpartition("}")[2] == name), default)


def is_on(switch: Element | None) -> bool:
    """Read one of Word's switches, which are on unless they say otherwise."""
    return switch is not None and attribute(switch) not in ("0", "false", "off")


def omml(node: Element | None) -> str:
    """Convert an element of a Word equation."""
    if node is None or tag(node).endswith("Pr") or tag(node) in ("del", "moveFrom"):
        return ""
    name = tag(node)
    if name == "r":
        struck = is_on(child(node, "rPr", "strike")) or child(node, "del") is not None
        return "" if struck else _letters("".join(t.text or "" for t in node.iterfind(".//{*}t")))
    if name in _OMML_GROUPS or name == "ins":
        return "".join(map(omml, node))
    if name == "oMathPara":
        return "\n".join(filter(None, map(omml, node)))
    if name.startswith(("bookmark", "proofErr", "comment")):
        return ""
    return _omml_structure(node)


def _omml_structure(node: Element) -> str:
    name = tag(node)

    def part(name: str) -> str:
        return omml(child(node, name))

    def setting(key: str, default: str) -> str:
        return attribute(child(node, f"{name}Pr", key), default=default)

    match name:
        case "f" if setting("type", "bar") != "noBar":
            return _fraction(part("num"), part("den"))
        case "sSup" | "sSub" | "sSubSup":
            return _scripts(part("e"), part("sub"), part("sup"))
        case "rad":
            return _root(part("e"), part("deg"))
        case "nary" if operator := _OPERATORS.get(setting("chr", "∫")):
            return f"{_scripts(operator, part('sub'), part('sup'))} {part('e')}"
        case "func":
            argument = part("e")
            return f" {part('fName')}" + (argument if argument[:1] == "(" else f"({argument})")
        case "acc" | "bar":
            return _accented(part("e"), setting("chr", "^" if name == "acc" else "¯"))
        case "eqArr":
            return "\n".join(omml(row).replace("&", " ") for row in node.iterfind("{*}e"))
        case "m":
            rows = node.iterfind("{*}mr")
            return "\n".join(" & ".join(map(omml, row.iterfind("{*}e"))) for row in rows)
        case "d":
            inside = setting("sepChr", "|").join(map(omml, node.iterfind("{*}e")))
            return _fenced(setting("begChr", "("), inside, setting("endChr", ")"))
    return LOST


def mathml(node: Element) -> str:
    """Convert a MathML element."""
    name, parts = tag(node), [mathml(inner) for inner in node]
    match name, parts:
        case "semantics", [shown, *_]:
            source = node.find("annotation[@encoding='application/x-tex']")
            return shown if source is None else source.text or shown
        case "mfrac", [above, below]:
            return _fraction(above, below)
        case "msup", [base, exponent]:
            return _scripts(base, "", exponent)
        case "msub", [base, index]:
            return _scripts(base, index, "")
        case "msubsup" | "munderover", [base, index, exponent]:
            return _scripts(base, index, exponent)
        case "msqrt", _:
            return _root("".join(parts), "")
        case "mroot", [base, degree]:
            return _root(base, degree)
        case "mover", [base, accent]:
            return _accented(base, accent)
        case "mfenced", _:
            return _fenced(node.get("open", "("), ", ".join(parts), node.get("close", ")"))
    if name in _MATHML_GROUPS:
        return _letters(node.text or "").strip() + " ".join(parts)
    return LOST


def _letters(text: str) -> str:
    plain = _STYLED_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    return _INVISIBLE_OPERATOR.sub(" ", plain)


def _fraction(above: str, below: str) -> str:
    return rf"\frac{{{above}}}{{{below}}}"


def _root(inside: str, degree: str) -> str:
    return rf"\sqrt[{degree}]{{{inside}}}" if degree else rf"\sqrt{{{inside}}}"


def _scripts(base: str, index: str, exponent: str) -> str:
    # The base is left bare, so that the text means what the page shows: 2x² is 2 x^2.
    return base + (f"_{{{index}}}" if index else "") + (f"^{{{exponent}}}" if exponent else "")


def _accented(base: str, accent: str) -> str:
    return rf"\{_ACCENTS[accent]}{{{base}}}" if accent in _ACCENTS else LOST


def _fenced(opening: str, inside: str, closing: str) -> str:
    if opening == "{" and not closing:
        return r"\begin{cases} " + inside.replace("\n", r" \\ ") + r" \end{cases}"
    return LOST if "\n" in inside else opening + inside + closing
