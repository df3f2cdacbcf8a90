"""The limits that the process puts on itself before it reads any of the student's code."""

import math
import signal
import sys
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType

MAX_OPEN_FILES = 64
# A loop inside a library never sees the timer. The system ends it, at this multiple of the limit.
_LAST_RESORT = 3

_FORBIDDEN = ("refts", "statsmodels")
_NEW_PROCESS = {
    "os.exec",
    "os.fork",
    "os.forkpty",
    "os.posix_spawn",
    "os.spawn",
    "os.startfile",
    "os.system",
    "subprocess.Popen",
    "_winapi.CreateProcess",
}


class _Packages:
    """Finds the permitted packages, each in its folder. No other installed one is on the path."""

    def __init__(self, folders: Mapping[str, str]) -> None:
        self._folders = folders

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in _FORBIDDEN:
            raise ModuleNotFoundError(f"{name} is not allowed in these exercises", name=name)
        return PathFinder.find_spec(name, [self._folders[name]]) if name in self._folders else None


def restrict(packages: Mapping[str, str], memory: int, file_size: int) -> None:
    """Limit imports, new processes, memory and files, as far as this system allows."""
    sys.meta_path.insert(0, _Packages(packages))
    sys.addaudithook(_refuse_processes)
    if sys.platform != "win32":
        import resource

        for kind, most in (
            (resource.RLIMIT_AS, memory),
            (resource.RLIMIT_FSIZE, file_size),
            (resource.RLIMIT_NOFILE, MAX_OPEN_FILES),
            (resource.RLIMIT_NPROC, 0),
            (resource.RLIMIT_CORE, 0),
        ):
            # The limit may be lower already, and macOS refuses the one on memory.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _refuse_processes(event: str, arguments: object) -> None:
    if event in _NEW_PROCESS:
        raise PermissionError("starting a process is not allowed in these exercises")


def allow(seconds: float, expired: Callable[[list[tuple[FrameType, int]]], None]) -> None:
    """Call `expired` with the stack after this much processor time. Windows has no such timer."""
    if sys.platform != "win32":
        import resource

        def on_timer(number: int, frame: FrameType | None) -> None:
            stack = list(traceback.walk_stack(frame))[::-1]
            # How long SciPy takes to load depends on the machine, and must not cost a mark.
            if any(each.f_code.co_filename.startswith("<frozen importlib") for each, _ in stack):
                allow(seconds, expired)
            else:
                expired(stack)

        signal.signal(signal.SIGPROF, on_timer)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        last = math.ceil(time.process_time() + _LAST_RESORT * seconds)
        with suppress(ValueError, OSError):
            _, hard = resource.getrlimit(resource.RLIMIT_CPU)
            resource.setrlimit(resource.RLIMIT_CPU, (last, hard))
