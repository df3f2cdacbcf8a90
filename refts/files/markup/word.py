"""A .docx file as the text that Word shows: equations, raised text and list numbers included."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

from refts.files.answers import LOST
from refts.files.archives import damaged, open_zip, read_entry
from refts.files.markup.equations import attribute, child, is_on, omml, tag
from refts.files.markup.plain import finished, numeral, scripted
from refts.files.text import MEGABYTE, too_large
from refts.messages import InputError

MAX_XML_BYTES = 16 * MEGABYTE

_BODY = re.compile(r"word/document\d*\.xml")
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PICTURES = {"drawing", "pict", "object", "altChunk", "footnoteReference", "endnoteReference"}
_UNSEEN = {"del", "moveFrom", "Fallback", "instrText"}
_STYLES = {"lowerLetter": "a", "upperLetter": "a", "lowerRoman": "i", "upperRoman": "i"}
# The Symbol font draws Greek letters and signs in the place of other characters.
_SYMBOL_FONT = dict(
    zip(
        "abcdefghijklmnpqrstuwxyzDFGLPQSWY-£¥³´¹»×Ñ",
        "αβχδεφγηιφκλμνπθρστυωξψζΔΦΓΛΠΘΣΩΨ−≤∞≥×≠≈·∇",
        strict=True,
    )
) | {same: same for same in " 0123456789+=<>()[]{}|/.,;:±"}


def is_word(data: bytes) -> bool:
    """Tell a .docx file from other zips."""
    return data.startswith(b"PK") and b"word/document" in data


def word_text(data: bytes) -> str:
    """Return the document's text, with `LOST` for each picture or object."""
    with open_zip(data) as archive:
        try:
            name = next(filter(_BODY.fullmatch, archive.namelist()), None)
            if name is None:
                raise InputError(damaged())
            reader = _Reader(
                _part(archive, "word/styles.xml"), _part(archive, "word/numbering.xml")
            )
            return finished(reader.text(_part(archive, name)))
        except InputError:
            raise
        except (ParseError, RecursionError, ValueError, LookupError):
            raise InputError(damaged()) from None


def _part(archive: zipfile.ZipFile, name: str) -> Element:
    if name not in archive.namelist():
        return Element("absent")
    if archive.getinfo(name).file_size > MAX_XML_BYTES:
        raise InputError(too_large(MAX_XML_BYTES))
    return fromstring(read_entry(archive, archive.getinfo(name)))


def _by_attribute(parent: Element | None, name: str, key: str) -> dict[str, Element]:
    found = () if parent is None else parent.iterfind(f"{{*}}{name}")
    return {attribute(each, key): each for each in found}


class _Reader:
    def __init__(self, styles: Element, numbering: Element) -> None:
        self.styles = _by_attribute(styles, "style", "styleId")
        self.lists = _by_attribute(numbering, "num", "numId")
        self.layouts = _by_attribute(numbering, "abstractNum", "abstractNumId")
        self.counters: dict[str, dict[int, int]] = {}
        self.begun: set[tuple[str, int]] = set()

    def text(self, node: Element) -> str:
        name = tag(node)
        if name in _UNSEEN or name.endswith("Pr"):
            return ""
        if name in ("oMath", "oMathPara"):
            return omml(node)
        if name in _PICTURES:
            boxes = node.findall(".//{*}txbxContent")
            return "".join(f"\n\n{self.text(box)}\n" for box in boxes) or LOST
        if name == "r":
            return self._run(node)
        if name == "tr":
            return "\t".join(self.text(cell).strip() for cell in node.iterfind("{*}tc")) + "\n"
        if name == "sym":
            drawn = chr(int(attribute(node, "char"), 16))
            return _in_symbol_font(drawn) if attribute(node, "font") == "Symbol" else LOST
        if name == "t":
            return node.text or ""
        start = self._number(node) if name == "p" else _CHARACTERS.get(name, "")
        return start + "".join(map(self.text, node)) + "\n" * (name == "p")

    def _setting(self, node: Element, group: str, *path: str) -> Element | None:
        """Look a property up on a run or a paragraph, then through its styles."""
        found = (child(holder, group, *path) for holder in self._with_styles(node, group))
        return next((each for each in found if each is not None), None)

    def _with_styles(self, node: Element, group: str) -> Iterator[Element]:
        yield node
        name = attribute(child(node, group, f"{group[0]}Style"))
        for _ in self.styles:
            if name not in self.styles:
                return
            yield self.styles[name]
            name = attribute(child(self.styles[name], "basedOn"))

    def _run(self, run: Element) -> str:
        if any(is_on(self._setting(run, "rPr", key)) for key in ("strike", "dstrike", "vanish")):
            return ""
        text = "".join(map(self.text, run))
        if attribute(self._setting(run, "rPr", "rFonts"), "ascii") == "Symbol":
            text = _in_symbol_font(text)
        match attribute(self._setting(run, "rPr", "vertAlign")):
            case "superscript":
                return scripted("^", text)
            case "subscript":
                return scripted("_", text)
        return text

    def _number(self, paragraph: Element) -> str:
        """Count the paragraph in its list, and return the number that Word shows before it."""
        list_id = attribute(self._setting(paragraph, "pPr", "numPr", "numId"))
        depth = int(attribute(self._setting(paragraph, "pPr", "numPr", "ilvl"), default="0"))
        layout = attribute(child(self.lists.get(list_id), "abstractNumId"))
        overrides = _by_attribute(self.lists.get(list_id), "lvlOverride", "ilvl")
        levels = _by_attribute(self.layouts.get(layout), "lvl", "ilvl")
        for override in overrides.values():
            levels |= _by_attribute(override, "lvl", "ilvl")
        level = levels.get(str(depth))
        if level is None or attribute(child(level, "numFmt")) == "bullet":
            return ""

        def first(at: int) -> int:
            return int(attribute(child(levels.get(str(at)), "start"), default="1"))

        counts = {at: n for at, n in self.counters.get(layout, {}).items() if at <= depth}
        counts[depth] = counts.get(depth, first(depth) - 1) + 1
        restart = attribute(child(overrides.get(str(depth)), "startOverride"))
        if restart and (list_id, depth) not in self.begun:
            counts[depth] = int(restart)
        self.begun.add((list_id, depth))
        self.counters[layout] = counts

        def shown(field: re.Match[str]) -> str:
            at = int(field[1]) - 1
            style = _STYLES.get(attribute(child(levels.get(str(at)), "numFmt")), "1")
            return numeral(counts.setdefault(at, first(at)), style)

        return re.sub(r"%(\d)", shown, attribute(child(level, "lvlText"))) + "\t"


def _in_symbol_font(text: str) -> str:
    codes = (chr(ord(each) & 0xFF) if "\uf000" <= each <= "\uf0ff" else each for each in text)
    return "".join(_SYMBOL_FONT.get(each, LOST) if each <= "ÿ" else each for each in codes)
