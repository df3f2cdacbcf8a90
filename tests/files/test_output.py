import errno
import io
import zipfile
from pathlib import Path

import pytest

from refts.files.output import MANIFEST, safe_names, write_file, write_folder, zip_bytes
from refts.messages import InputError

FIRST = {"grades.csv": "1", "feedback/a.html": "a", "feedback/b.html": "b"}
SECOND = {"grades.csv": "2", "feedback/a.html": "A"}


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
        for path in folder.rglob("*")
        if path.is_file() and path.name != MANIFEST
    }


def test_a_rewrite_removes_stale_results_and_leaves_the_users_files(tmp_path):
    write_folder(tmp_path, FIRST)
    write_file(tmp_path / "feedback" / "mine.txt", "mine")
    assert write_folder(tmp_path, SECOND) == ()
    assert contents(tmp_path) == SECOND | {"feedback/mine.txt": "mine"}


def test_a_result_that_the_user_edited_is_set_aside(tmp_path):
    write_folder(tmp_path, SECOND)
    write_file(tmp_path / "grades.csv", "edited")
    assert write_folder(tmp_path, SECOND) == (tmp_path / "grades.kept-1.csv",)
    assert contents(tmp_path) == SECOND | {"grades.kept-1.csv": "edited"}


@pytest.mark.parametrize("step", range(6))
def test_an_interruption_at_any_rename_leaves_the_earlier_results(tmp_path, monkeypatch, step):
    write_folder(tmp_path, FIRST)
    replace, calls = Path.replace, iter(range(100))

    def interrupted(source, target):
        if next(calls) == step:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, SECOND)
    assert contents(tmp_path) == FIRST


def test_a_full_disk_leaves_the_earlier_results(tmp_path):
    def files():
        yield "grades.csv", "2"
        raise OSError(errno.ENOSPC, "No space left on device")

    write_folder(tmp_path, FIRST)
    with pytest.raises(InputError, match="No space left"):
        write_folder(tmp_path, files())
    assert contents(tmp_path) == FIRST


def test_safe_names_stay_in_their_folder_and_apart():
    names = safe_names(["../é t", "É/T", "con", "..", "x" * 500])
    assert names == ["é-t", "É-T-2", "_con", "_", "x" * 120]


def test_a_zip_holds_its_files_and_no_clock():
    archive = zipfile.ZipFile(io.BytesIO(zip_bytes(FIRST)))
    assert {name: archive.read(name).decode() for name in archive.namelist()} == FIRST
    assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
