"""Each limit holds. The only targets are files and a loopback listener that a test sets up."""

import os
import platform
import socket
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from textwrap import dedent, indent

import pytest

from refts.files.text import MEGABYTE
from refts.files.work import CodeFile
from refts.grading.programs.runner.limits import LIMITS
from refts.grading.programs.runner.program import Program
from refts.grading.programs.runner.seccomp import system_call_filter

unix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no resource limits")
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")


def run(body, *arguments, confined, **limits):
    source = f"import os, sys\ndef f(*given):\n{indent(dedent(body), '    ')}"
    files = [CodeFile("work.py", source)]
    with Program(files, ["f"], replace(LIMITS, **limits), confined=confined) as program:
        return program.call(0, "f", arguments, arrays=False)


@pytest.fixture(params=[False, True], ids=["bare", "confined"])
def confined(request):
    if request.param:
        request.getfixturevalue("confinement")
    return request.param


@unix
@pytest.mark.parametrize("body", ["while True: print('again')", "return sum(range(10**12))"])
def test_computing_is_stopped(body, confined):
    assert run(body, confined=confined, computing=0.2).stopped == "time"


def test_waiting_is_stopped(confined):
    assert run("import time; time.sleep(60)", confined=confined, waiting=1).stopped == "wait"


@linux
def test_memory_is_bounded(confined):
    body, limit = "return len(bytes(given[0]))", 200 * MEGABYTE
    assert run(body, limit // 4, confined=confined, memory=limit).value == limit // 4
    assert run(body, limit, confined=confined, memory=limit).error == "MemoryError"


@unix
def test_a_file_is_bounded(confined):
    body = "with open('big', 'wb') as file: file.write(bytes(2 * given[0]))"
    assert run(body, MEGABYTE, confined=confined, scratch=MEGABYTE).error.startswith("OSError")


def test_the_scratch_folder_is_bounded_when_confined(confinement):
    if b"--size" not in subprocess.run(["bwrap", "--help"], capture_output=True).stdout:
        pytest.skip("this bubblewrap is too old to bound a folder")
    body = """
        for name in "abc":
            with open(name, "wb") as file:
                file.write(bytes(given[0]))
    """
    assert "No space left" in run(body, MEGABYTE // 2, confined=True, scratch=MEGABYTE).error


def test_a_reply_is_bounded(confined):
    assert run("return [0.1] * 10_000", confined=confined, reply=5000).stopped == "exit"


@pytest.mark.parametrize("forged", ["{", '{"value": ["1"]}', '{"value": {"a": 1}}', "[" * 9000])
def test_only_plain_numbers_come_back(forged):
    body = "sys._getframe(3).f_locals['replies'].write(given[0].encode() + b'\\n'); return 1"
    assert run(body, '{"value": 2}', confined=False).value == 2
    assert run(body, forged, confined=False).stopped == "exit"


def test_an_error_brings_back_no_control_character_and_no_address():
    reply = run("raise ValueError(f'\\x1b[2J{object()}' + 'x' * 9999)", confined=False)
    assert reply.error.startswith("ValueError: [2J<object object>x")
    assert len(reply.error) <= 300


def test_no_process_can_be_started(confined):
    body = "import subprocess; subprocess.run([sys.executable, '-c', 'pass'])"
    assert run(body, confined=confined).error.startswith("PermissionError")


def test_not_even_the_c_library_can_fork_when_confined(confinement):
    if system_call_filter(platform.machine()) is None and os.geteuid() == 0:
        pytest.skip("the limit on processes does not bind root, and there is no filter here")
    body = """
        import ctypes
        child = ctypes.CDLL(None).fork()
        if child == 0:
            os._exit(0)
        return child
    """
    assert run(body, confined=True).value == -1


def test_the_users_environment_is_not_passed_on(confined, monkeypatch):
    monkeypatch.setenv("REFTS_TEST_VARIABLE", "1")
    body = "return [name in os.environ and 1 or 0 for name in given]"
    assert run(body, "REFTS_TEST_VARIABLE", "PATH", "HOME", confined=confined).value == [0, 0, 1]


def test_scipy_can_be_imported_and_refts_and_statsmodels_cannot(confined):
    body = """
        found = []
        for name in given:
            try:
                found.append(__import__(name) and 1)
            except ImportError:
                found.append(0)
        return found
    """
    names = ("statistics", "scipy.linalg", "refts", "statsmodels", "sympy")
    # Loading a library is not counted as computing, or this limit would stop it.
    assert run(body, *names, confined=confined, computing=0.1).value == [1, 1, 0, 0, 0]


def test_the_files_of_refts_and_statsmodels_are_not_there_when_confined(confinement):
    paths = [find_spec(name).origin for name in ("numpy", "refts", "statsmodels")]
    paths = [str(Path(path).resolve()) for path in paths]
    body = "return [int(os.path.exists(path)) for path in given]"
    assert run(body, *paths, confined=True).value == [1, 0, 0]


def test_another_file_is_seen_only_when_not_confined(confined, tmp_path):
    (tmp_path / "student-08.py").write_text("7")
    reply = run(
        "return int(open(given[0]).read())", str(tmp_path / "student-08.py"), confined=confined
    )
    assert reply.error.startswith("FileNotFoundError") if confined else reply.value == 7


def test_a_folder_of_the_users_is_written_only_when_not_confined(confined, tmp_path):
    body = "os.makedirs(given[0], exist_ok=True); open(given[0] + '/grades.csv', 'w').close()"
    run(body, str(tmp_path), confined=confined)
    assert (tmp_path / "grades.csv").exists() != confined


def test_the_scratch_folder_is_the_only_writable_one_when_confined(confinement):
    body = "return [int(os.access(path, os.W_OK)) for path in ('.', '/', '/dev', *sys.path[1:-1])]"
    writable = run(body, confined=True).value
    assert writable[0] == 1
    assert not any(writable[1:])


def test_each_student_gets_an_empty_scratch_folder(confined):
    body = "seen = os.path.exists('note'); open('note', 'w').close(); return int(seen)"
    assert [run(body, confined=confined).value for _ in range(2)] == [0, 0]


def test_a_listener_is_reached_only_when_not_confined(confined):
    body = "import socket; socket.create_connection(('127.0.0.1', given[0]), 5); return 1"
    with socket.create_server(("127.0.0.1", 0)) as listener:
        reply = run(body, listener.getsockname()[1], confined=confined)
        listener.setblocking(False)
        if confined:
            assert reply.error
            with pytest.raises(BlockingIOError):
                listener.accept()
        else:
            assert reply.value == 1
            listener.accept()[0].close()
