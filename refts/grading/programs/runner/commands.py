"""The command that starts the runner, bare or under bubblewrap."""

import os
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from refts.grading.programs.runner.limits import PACKAGES, Limits

SCRATCH = "/scratch"

_HERE = Path(__file__).parent
_PYTHON = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
_START = """
import sys
sys.path.append(sys.argv.pop())
from inside.serve import main
sys.path.pop()
main()
"""
_SYSTEM = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib")
_LOADER = ("/etc/ld.so.cache", "/etc/alternatives")


def environment(scratch: str) -> dict[str, str]:
    """Return all of the runner's variables. None of the user's is passed on."""
    fixed = {"PYTHONHASHSEED": "0", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    if sys.platform == "win32":  # Python cannot start without it.
        fixed["SYSTEMROOT"] = os.environ.get("SYSTEMROOT", "")
    return fixed | {"HOME": scratch, "TMPDIR": scratch}


@cache
def packages() -> dict[str, Path]:
    """Return the folder or the file of each permitted package that is installed."""
    return _located(PACKAGES)


def _located(names: Iterable[str]) -> dict[str, Path]:
    specs = {name: find_spec(name) for name in names}
    origins = {name: Path(spec.origin) for name, spec in specs.items() if spec and spec.origin}
    return {
        name: (origin.parent if origin.stem == "__init__" else origin).resolve()
        for name, origin in origins.items()
    }


def bare(folder: Path = _HERE) -> list[str]:
    """Return the command of a Python that sees no installed package and writes no bytecode."""
    options = ["-S", "-s", "-P", "-B", "-X", "utf8"]
    return [str(_PYTHON), *options, "-c", _START, str(folder)]


def confined(bwrap: str, limits: Limits, seccomp: int | None) -> list[str]:
    """Return the command under bubblewrap. `seccomp` is a descriptor that holds a filter.

    The file system is an empty one, to which Python and its libraries are added, read-only.
    """
    command = [bwrap, "--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    command += ["--hostname", "refts", "--dev", "/dev", "--remount-ro", "/dev"]
    command += ["--size", str(limits.scratch)] if _can_bound_folders(bwrap) else []
    command += ["--tmpfs", SCRATCH, "--chdir", SCRATCH, *_mounts()]
    command += ["--ro-bind", str(_HERE / "inside"), "/runner/inside", "--remount-ro", "/"]
    # With no /proc, this is how the loader finds libraries that lie beside Python.
    command += ["--setenv", "LD_ORIGIN_PATH", str(_PYTHON.parent)]
    command += [] if seccomp is None else ["--seccomp", str(seccomp)]
    return [*command, *bare(Path("/runner"))]


@cache
def _can_bound_folders(bwrap: str) -> bool:
    return b"--size" in subprocess.run([bwrap, "--help"], capture_output=True, check=False).stdout


@cache
def _mounts() -> list[str]:
    """Show the libraries, cover the Python packages among them, then show the permitted ones."""
    own = [Path(sys.base_prefix, name) for name in ("lib", sys.platlibdir)]
    wanted = dict.fromkeys([*map(Path, _SYSTEM), *own, Path(sysconfig.get_path("stdlib"))])
    shown = list(dict.fromkeys(path.resolve() for path in wanted if path.is_dir()))
    covered = _package_folders(shown)
    permitted = list(packages().values())
    permitted += [path.with_name(f"{path.name}.libs") for path in permitted]
    options = []
    for path in (*shown, *map(Path, _LOADER), _PYTHON):
        options += ["--ro-bind-try", str(path), str(path)]
    for path in wanted:
        # /lib is often a link to /usr/lib, and a second mount would uncover what the first covers.
        if path.is_dir() and not any(path.is_relative_to(folder) for folder in shown):
            is_reached = any(other != path and path.is_relative_to(other) for other in wanted)
            options += [] if is_reached else ["--symlink", str(path.resolve()), str(path)]
    for path in covered:
        options += ["--tmpfs", str(path)]
    for path in permitted:
        options += ["--ro-bind-try", str(path), str(path)]
    for path in covered:
        options += ["--remount-ro", str(path)]
    return options


def _package_folders(shown: list[Path]) -> list[Path]:
    """Return the outermost folders of installed packages that lie within those shown."""
    found = {path.resolve() for folder in shown for path in folder.glob("python*/*-packages")}
    found |= set(_located(("refts", "statsmodels")).values())
    within = [path for path in found if any(path.is_relative_to(folder) for folder in shown)]
    return sorted(path for path in within if not set(path.parents).intersection(within))
