"""Writing results so that a failure half-way leaves the earlier ones whole."""

import hashlib
import io
import json
import re
import shutil
import stat
import tempfile
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path, PurePosixPath

from refts.messages import InputError, Message

Content = str | bytes
Files = Mapping[str, Content] | Iterable[tuple[str, Content]]

# Lists what refts wrote in a folder, to tell its own files from the user's.
MANIFEST = ".refts-files.json"
_MAX_NAME_BYTES = 120
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def write_file(path: Path | str, content: Content) -> None:
    """Replace a file in one step. Text is written as UTF-8."""
    path = Path(path)
    with _staging(path.parent, path) as staging:
        (staging / "new").write_bytes(_as_bytes(content))
        (staging / "new").replace(path)


def write_folder(folder: Path | str, files: Files) -> tuple[Path, ...]:
    """Write all of the files, given by relative names with `/`, or else none of them.

    What an earlier call wrote there is replaced or removed. Other files stay. One that is in
    the way, or that the user has edited, is renamed first; the new names are returned.
    """
    folder = Path(folder)
    with _staging(folder, folder) as staging:
        digests = {}
        for name, content in _pairs(files):
            new = staging / "new" / name
            new.parent.mkdir(parents=True, exist_ok=True)
            new.write_bytes(data := _as_bytes(content))
            digests[name] = _digest(data)
        (staging / MANIFEST).write_text(json.dumps(digests, sort_keys=True), encoding="utf-8")
        moves, kept = _plan(folder, staging, digests)
        _move_all(moves)
    return kept


def zip_bytes(files: Files) -> bytes:
    """Return a zip of the files that has the same bytes on every run."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in _pairs(files):
            entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, _as_bytes(content), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def safe_name(text: str) -> str:
    """Turn any text into a name that every file system, and a link, can take."""
    name = re.sub(r"[^\w.@-]+", "-", unicodedata.normalize("NFC", text))
    name = name.encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip(".-")
    return f"_{name}" if not name or _WINDOWS_DEVICE.match(name) else name


def safe_names(texts: Iterable[str]) -> list[str]:
    """Return a safe name for each text, distinct even where letter case is ignored."""
    names: dict[str, str] = {}
    for text in texts:
        name = base = safe_name(text)
        numbers = count(2)
        while name.casefold() in names:
            name = f"{base}-{next(numbers)}"
        names[name.casefold()] = name
    return list(names.values())


def _pairs(files: Files) -> Iterator[tuple[str, Content]]:
    seen = set()
    for name, content in files.items() if isinstance(files, Mapping) else files:
        if not _stays_inside(name) or name.casefold() in seen:
            raise ValueError(f"{name!r} is repeated or leaves its folder; use safe_names")
        seen.add(name.casefold())
        yield name, content


def _stays_inside(name: str) -> bool:
    return not re.match(r"/|\w:|.*\\", name) and ".." not in PurePosixPath(name).parts


def _as_bytes(content: Content) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@contextmanager
def _staging(folder: Path, target: Path) -> Iterator[Path]:
    """Yield a scratch folder on the target's disk, where a rename is a single step."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".refts-", dir=folder))
        try:
            yield staging
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        problem = Message(
            "Cannot write here ({cause}), and nothing was changed. Close any program that has "
            "the file open, free some space, or choose another place.",
            cause=error.strerror or str(error),
        )
        raise InputError(problem).at(str(target)) from None


def _earlier_digests(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, AttributeError):
        listed = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        return {name: digest for name, digest in listed.items() if _stays_inside(name)}
    return {}


def _plan(
    folder: Path, staging: Path, digests: Mapping[str, str]
) -> tuple[list[tuple[Path, Path]], tuple[Path, ...]]:
    """Return the renames that put the staged files in place, and the user's files set aside."""
    earlier = _earlier_digests(folder)
    moves, kept = [], []
    for index, name in enumerate(earlier | dict(digests)):
        path = folder / name
        if path.is_file() and _digest(path.read_bytes()) in (earlier.get(name), digests.get(name)):
            moves.append((path, staging / f"old-{index}"))
        elif path.exists() and name in digests:
            names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
            kept.append(next(free for free in names if not free.exists()))
            moves.append((path, kept[-1]))
    moves += [(staging / "new" / name, folder / name) for name in digests]
    return [*moves, (staging / MANIFEST, folder / MANIFEST)], tuple(kept)


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    begun = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise
