"""HTML, such as Moodle's online text, as the text that a browser shows."""

import re
from html import escape
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, SubElement

from refts.files.answers import LOST
from refts.files.markup.equations import mathml
from refts.files.markup.plain import finished, numeral, scripted

MAX_DEPTH = 200

_BLOCKS = re.compile("p|div|h[1-6]|li|[ou]l|pre|tr|table|blockquote|section|d[dt]|hr")
_VOID = re.compile("br|hr|img|meta|link|input|col|wbr|source|embed|base|area")
_UNSEEN = re.compile("title|script|style|s|del|strike")
_OBJECTS = re.compile("img|svg|object|embed|iframe|video|audio|canvas")
_TAG = re.compile(r"</(p|div|body|html|span|li|td|pre|su[bp])>|<br\s*/?>", re.IGNORECASE)
# The "<" of `|phi|<h` opens no tag, whatever a browser would make of it.
_BARE_LESS_THAN = re.compile(r"<(?![!?]|/?[a-zA-Z][\w:-]*(\s+[\w:-]+(\s*=[^<>]*)?)*\s*/?>)")
_BREAK, _TAB = "\ue010", "\ue011"


def looks_like_html(text: str) -> bool:
    """Tell HTML from text that merely holds inequalities."""
    return bool(_TAG.search(text))


def html_text(source: str) -> str:
    """Return the page's text, with `LOST` for each picture or object."""
    builder = _TreeBuilder()
    builder.feed(_BARE_LESS_THAN.sub(escape("<"), source))
    builder.close()
    text = _text(builder.open[0], verbatim=not looks_like_html(source))
    text = re.sub(f"\n?[ {_BREAK}]*{_BREAK} *", "\n", text)
    return finished(text.replace(_TAB, "\t"))


class _TreeBuilder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("page")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("p", "li", "td", "tr") and self.open[-1].tag == tag:
            self.open.pop()
        element = SubElement(self.open[-1], tag, {name: value or "" for name, value in attrs})
        if not _VOID.fullmatch(tag) and len(self.open) < MAX_DEPTH:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag == tag:
                del self.open[depth:]
                return

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + data
        else:
            parent.text = (parent.text or "") + data


def _text(node: Element, *, verbatim: bool) -> str:
    name, style = node.tag, node.get("style", "").replace(" ", "")
    if _UNSEEN.fullmatch(name) or re.search("line-through|display:none", style):
        return ""
    if name == "math":
        return mathml(node)
    if _OBJECTS.fullmatch(name):
        # Moodle's TeX filter draws a formula, and keeps its source beside the picture.
        return node.get("alt", LOST) if "texrender" in node.get("class", "") else LOST
    if name == "br":
        return "\n"
    inside = _inside(node, verbatim=verbatim or name == "pre" or "white-space:pre" in style)
    if name == "sup" or "vertical-align:super" in style:
        return scripted("^", inside)
    if name == "sub" or "vertical-align:sub" in style:
        return scripted("_", inside)
    if name in ("td", "th"):
        return inside.strip(f" {_BREAK}") + _TAB
    if re.fullmatch("h[1-6]", name):
        inside = f"## {inside.strip()}"
    return _BREAK + inside + _BREAK if _BLOCKS.fullmatch(name) else inside


def _inside(node: Element, *, verbatim: bool) -> str:
    def shown(text: str | None) -> str:
        return (text or "") if verbatim else re.sub(r"[ \t\n]+", " ", text or "")

    pieces = [shown(node.text)]
    number = _integer(node.get("start"), 1)
    for inner in node:
        text = _text(inner, verbatim=verbatim)
        if node.tag == "ol" and inner.tag == "li":
            number = _integer(inner.get("value"), number)
            text = f"{_BREAK}{numeral(number, _list_style(node))}. {text.lstrip(_BREAK + ' ')}"
            number += 1
        pieces += [text, shown(inner.tail)]
    return "".join(pieces)


def _list_style(node: Element) -> str:
    style = node.get("style", "")
    if re.search("-(alpha|latin)", style):
        return "a"
    return "i" if "-roman" in style else node.get("type", "1").lower()


def _integer(typed: str | None, default: int) -> int:
    return int(typed) if typed and re.fullmatch("[0-9]{1,6}", typed) else default
