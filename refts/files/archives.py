"""The files of a folder or a zip, read in memory and within limits. Nothing is unpacked."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from refts.files.text import MEGABYTE, cannot_read, too_large
from refts.messages import InputError, Message

MAX_MEMBERS = 100_000
MAX_MEMBER_BYTES = 64 * MEGABYTE
MAX_EXPANDED_BYTES = 16_384 * MEGABYTE

_CLUTTER = re.compile(r"\.(?!\.?$)|~\$|(__MACOSX|__pycache__|Thumbs\.db|desktop\.ini)$", re.I)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass(frozen=True)
class Member:
    """A file, by the parts of its path. `read` raises `InputError` if it cannot be had."""

    parts: tuple[str, ...]
    read: Callable[[], bytes]

    @property
    def name(self) -> str:
        return "/".join(self.parts)


def open_zip(source: Path | bytes, limit: int = MAX_EXPANDED_BYTES) -> zipfile.ZipFile:
    """Open a zip whose members expand to at most `limit` bytes in all."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except _DAMAGE:
        raise InputError(damaged()) from None
    entries = archive.infolist()
    if len(entries) > MAX_MEMBERS or sum(entry.file_size for entry in entries) > limit:
        archive.close()
        raise InputError(
            Message(
                "The archive is past the limit of {count} files or {size} MB once expanded.",
                count=MAX_MEMBERS,
                size=limit // MEGABYTE,
            )
        )
    return archive


def zip_members(archive: zipfile.ZipFile) -> list[Member]:
    """List the files of a zip by name, without those that systems and editors leave behind."""
    members = (
        Member(_parts(_entry_name(entry)), partial(read_entry, archive, entry))
        for entry in archive.infolist()
        if not entry.filename.endswith(("/", "\\"))
    )
    kept = (each for each in members if each.parts and not any(map(_CLUTTER.match, each.parts)))
    return sorted(kept, key=lambda member: member.parts)


def folder_members(folder: Path, ignored: Iterable[Path] = ()) -> list[Member]:
    """List the files under a folder, as `zip_members` does."""
    members = []
    top, places = folder.resolve(), [path.resolve() for path in ignored]
    inside = {folder / path.relative_to(top) for path in places if path.is_relative_to(top)}
    for path in _walk(folder, inside):
        members.append(Member(_parts(path.relative_to(folder).as_posix()), partial(_read, path)))
        if len(members) > MAX_MEMBERS:
            raise InputError(Message("The folder holds over {count} files.", count=MAX_MEMBERS))
    return sorted(members, key=lambda member: member.parts)


def read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Return one member of a zip."""
    if entry.file_size > MAX_MEMBER_BYTES:
        raise InputError(too_large(MAX_MEMBER_BYTES))
    # Python cannot bound the output of the other compression methods.
    if entry.flag_bits & _ENCRYPTED or entry.compress_type > zipfile.ZIP_DEFLATED:
        raise InputError(
            Message("The archive has a password or an unusual compression. Make a plain zip.")
        )
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _DAMAGE:
        raise InputError(damaged()) from None


def damaged() -> Message:
    """Say that a file is not what its format requires."""
    return Message("The file is damaged or incomplete. Save or download it again.")


def _walk(folder: Path, ignored: Collection[Path]) -> Iterator[Path]:
    try:
        paths = [path for path in folder.iterdir() if not _CLUTTER.match(path.name)]
    except OSError as error:
        raise InputError(cannot_read(folder, error)) from None
    for path in (path for path in paths if path not in ignored):
        yield from _walk(path, ignored) if path.is_dir() and not path.is_symlink() else (path,)


def _read(path: Path) -> bytes:
    if not path.is_file() or path.is_symlink():
        raise InputError(Message("This is a link or a special file, and it was not opened."))
    try:
        if path.stat().st_size > MAX_MEMBER_BYTES:
            raise InputError(too_large(MAX_MEMBER_BYTES))
        return path.read_bytes()
    except OSError as error:
        raise InputError(cannot_read(path, error)) from None


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Undo the guess of code page 437: without the flag, names are UTF-8 or Windows' 850."""
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeEncodeError):
            raw = entry.filename.encode("cp437")
            with suppress(UnicodeDecodeError):
                return raw.decode("utf-8")
            return raw.decode("cp850")
    return entry.filename


def _parts(name: str) -> tuple[str, ...]:
    name = unicodedata.normalize("NFC", name.encode("utf-8", "replace").decode())
    return tuple(part for part in re.split(r"[/\\]", name) if part not in ("", ".", ".."))
