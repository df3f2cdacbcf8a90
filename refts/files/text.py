"""Bytes to text, whichever way an editor saved them."""

import codecs
import re
import unicodedata
from pathlib import Path

from refts.messages import InputError, Message

MEGABYTE = 1 << 20
MAX_TEXT_BYTES = 64 * MEGABYTE

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SIGNATURES = (
    (rb"%PDF-\d", Message("a PDF")),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(hei|mif|avif)",
        Message("a photo or an image"),
    ),
    (rb"PK\x03\x04.*opendocument", Message("an OpenDocument file")),
    (rb"PK\x03\x04.*word/", Message("a Word document")),
    (rb"PK\x03\x04.*xl/", Message("an Excel workbook")),
    (rb"PK\x03\x04|PK\x05\x06|Rar!\x1a|7z\xbc\xaf|\x1f\x8b", Message("an archive")),
    (rb"\xd0\xcf\x11\xe0", Message("an old or password-protected Office file (.doc, .xls)")),
    (rb"\{\\rtf", Message("a rich-text file (RTF)")),
)
_LINE_END = re.compile("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]")
_CONTROL = re.compile("[\0-\x08\x0e-\x1a\x1c-\x1f]")
_COLOUR = re.compile(r"\x1b\[[\d;]*[A-Za-z]")  # Left by copying from a terminal.
_UTF8_LETTER = re.compile(rb"[\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")
# What the accents of old Mac and DOS files, and other alphabets, look like as Windows-1252.
_OTHER_CODE_PAGE = re.compile("[a-z][ŽŠ]|[A-Za-z][‚ƒ‡][a-z]|[À-ÿ]{4}|¨[¦¨]|\ufffd")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad"))
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")


def read_bytes(path: Path | str, limit: int = MAX_TEXT_BYTES) -> bytes:
    """Return the content of a file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(cannot_read(Path(path), error)).at(str(path)) from None
    if len(data) > limit:
        raise InputError(too_large(limit)).at(str(path))
    return data


def read_text(path: Path | str, limit: int = MAX_TEXT_BYTES) -> str:
    """Return the text of a file, as `decode` reads it. An error names the file."""
    data = read_bytes(path, limit)
    try:
        return decode(data)
    except InputError as error:
        raise error.at(str(path)) from None


def decode(data: bytes) -> str:
    """Read UTF-8, UTF-16, UTF-32 or Windows-1252 as composed Unicode with plain line ends."""
    if kind := binary_kind(data):
        raise InputError(
            Message("This is {kind}, not plain text. Save it as text (UTF-8).", kind=kind)
        )
    text = _characters(data).rstrip("\0\x1a").replace("\ufeff", "")
    text = _COLOUR.sub("", text)
    if _CONTROL.search(text):
        raise InputError(Message("This is not a text file. Save it as text (UTF-8)."))
    return unicodedata.normalize("NFC", _LINE_END.sub("\n", text))


def binary_kind(data: bytes) -> Message | None:
    """Name the well-known format, other than plain text, that the bytes are in."""
    return next((kind for start, kind in _SIGNATURES if re.match(start, data, re.DOTALL)), None)


def too_large(limit: int) -> Message:
    """Say that a file is past its limit."""
    return Message("The file is larger than the limit of {size} MB.", size=limit / MEGABYTE)


def plain_spaces(text: str) -> str:
    """Turn no-break and thin spaces into ordinary ones, and drop invisible characters."""
    return text if text.isascii() else _SPACES.sub(" ", text.translate(_INVISIBLE))


def folded(text: str) -> str:
    """Reduce a name or a heading to its words, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", plain_spaces(text).casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def on_line(number: int, problem: Message) -> Message:
    """Put a line's number in front of a problem."""
    return Message("{place}: {problem}", place=Message("line {line}", line=number), problem=problem)


def cannot_read(path: Path, error: OSError) -> Message:
    """Say why the system could not read a file."""
    if isinstance(error, FileNotFoundError):
        return Message("There is no such file. Check its name and its folder.")
    if isinstance(error, IsADirectoryError | PermissionError) and path.is_dir():
        return Message("This is a folder, and a file is needed.")
    return Message("The file cannot be read ({cause}).", cause=error.strerror or str(error))


def _characters(data: bytes) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8-sig"):
            raise InputError(Message("This is not a text file. Save it as text (UTF-8).")) from None
    return _legacy(data.removeprefix(codecs.BOM_UTF8))


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 by the zero byte that goes with every Latin letter, digit and space."""
    start = data.rstrip(b"\0")[:4096] + b"\0" * (len(data) == 2)
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 8 < len(start) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes) -> str:
    if _UTF8_LETTER.search(data):
        # Two editors wrote this file: only the bytes that are not UTF-8 are Windows-1252.
        text = re.sub(
            "[\udc80-\udcff]",
            lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"),
            data.decode("utf-8", "surrogateescape"),
        )
    else:
        text = data.decode("cp1252", "replace")
    if (odd := _OTHER_CODE_PAGE.search(text)) and not _CONTROL.search(text):
        problem = Message(
            "The encoding is neither Unicode nor Windows-1252 (“{text}”). Save the file as UTF-8.",
            text=" ".join(text[max(odd.start() - 8, 0) : odd.end() + 8].split()),
        )
        raise InputError(on_line(len(_LINE_END.findall(text[: odd.start()])) + 1, problem))
    return text
