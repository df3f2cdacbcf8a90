"""Mutation testing: the share of small faults in the source that the tests notice.

The run works on a copy of the tree. Each mutant lives in the memory of a forked process, and meets
only the tests that reach its statement, quickest first, until one fails. Kernels run uncompiled.
It needs Linux or macOS, and `coverage`. See docs/testing.md.
"""

import argparse
import ast
import contextlib
import functools
import gc
import importlib
import json
import math
import multiprocessing
import os
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
import zlib
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from types import FunctionType

import coverage
import hypothesis
import pytest
from mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parents[1]
TARGET = 0.9
MAX_BYTES = 4 * 2**30
SLOWEST = 1.5  # A test that takes more seconds uncompiled is left out.
WARMED = ("refts.", "sympy.", "scipy.", "numba", "coverage.")
COPIED = ["refts", "tests", "exercises", "solutions", "docs"]


@dataclass(frozen=True)
class Area:
    sources: list[str]
    tests: list[str]
    decorator: str | None = None


AREAS = {
    "kernels": Area(["refts/numeric/**/*.py"], ["tests/numeric"], decorator="kernel"),
    "equality": Area(
        ["refts/symbolic/equality/*.py"], ["tests/symbolic/equality", "tests/grading/comparison"]
    ),
    "marking": Area(
        ["refts/grading/comparison/*.py", "refts/grading/marking.py"],
        ["tests/grading", "--ignore=tests/grading/programs", "--ignore=tests/grading/labs"],
    ),
}


@dataclass(frozen=True)
class Probe:
    """A test that passes by itself, with its CPU time and the lines that it runs in each file."""

    item: pytest.Item
    seconds: float
    lines: dict[str, set[int]]

    def reaches(self, mutant: Mutant) -> bool:
        lines = self.lines.get(str(mutant.path), set())
        if not isinstance(mutant.unit, ast.FunctionDef):
            return bool(lines)
        # A default argument belongs to the whole function.
        last = mutant.unit if mutant.statement is mutant.unit else mutant.old
        return not lines.isdisjoint(range(mutant.statement.lineno, last.end_lineno + 1))


class Log(dict):
    """A dictionary that appends each entry to a file as it comes, so that a run can be resumed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            self.update(map(json.loads, path.read_text(encoding="utf-8").splitlines()))

    def __setitem__(self, key: str, value: object) -> None:
        super().__setitem__(key, value)
        with self.path.open("a", encoding="utf-8") as file:
            print(json.dumps([key, value]), file=file)


@functools.cache
def digest(path: str | Path) -> int | None:
    return zlib.crc32(Path(path).read_bytes()) if Path(path).exists() else None


def in_child(job) -> tuple[list, int]:
    """Run a generator in a forked process. Return what it yielded, and the exit code."""
    reader, writer = multiprocessing.Pipe(duplex=False)

    def work() -> None:
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
        for result in job:
            writer.send(result)

    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    writer.close()
    results = []
    try:
        while True:
            results.append(reader.recv())
    except EOFError:
        child.join()
        return results, child.exitcode


def passes(item: pytest.Item, following: pytest.Item | None, seconds: float) -> bool:
    """Run one test. Past its allowance of CPU time, SIGPROF ends the process."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return not item.session.testsfailed


def module_of(path: Path):
    return importlib.import_module(".".join(path.with_suffix("").parts))


def install(path: Path, unit: ast.stmt, functions: dict) -> None:
    """Put a function or a constant in the place of the one that was imported."""
    module = module_of(path)
    if isinstance(unit, ast.FunctionDef):
        first_line = min(node.lineno for node in [unit, *unit.decorator_list])
        unit.decorator_list = []
    made = {}
    tree = ast.fix_missing_locations(ast.Module([unit], []))
    exec(compile(tree, module.__file__, "exec"), vars(module), made)  # noqa: S102
    made.pop("__annotations__", None)
    for name, new in made.items():
        if isinstance(unit, ast.FunctionDef):
            for part in ("__code__", "__defaults__", "__kwdefaults__"):
                setattr(functions[module.__file__, first_line, name], part, getattr(new, part))
            continue
        old = getattr(module, name)
        for user in [m for key, m in sys.modules.items() if key.startswith("refts.")]:
            if vars(user).get(name) is old:
                setattr(user, name, new)


class Runner:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(
        self, mutants: list[Mutant], paths: list[Path], fates: Log, reach: Log, patience: float
    ) -> None:
        self.mutants, self.paths, self.patience = mutants, paths, patience
        self.fates, self.reach = fates, reach
        self.killers: dict[ast.stmt, set[pytest.Item]] = defaultdict(set)

    def pytest_report_teststatus(self) -> tuple[str, str, str]:
        return "", "", ""  # No dot for each test.

    def pytest_collection(self) -> None:
        # One failing example is enough: there is no need to shrink it.
        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]
        hypothesis.settings.register_profile("mutation", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutation")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            pytest.exit("Some tests could not be collected", returncode=2)
        for path in self.paths:
            module_of(path)
        self.functions = {
            (f.__code__.co_filename, f.__code__.co_firstlineno, f.__code__.co_name): f
            for f in gc.get_objects()
            if type(f) is FunctionType
        }
        probes = sorted(filter(None, map(self.probe, session.items)), key=lambda p: p.seconds)
        report(f"{len(probes)} of {len(session.items)} tests pass in time and reach the source")
        for mutant in self.mutants:
            self.fates[mutant.key] = self.fate(mutant, [p for p in probes if p.reaches(mutant)])
        return True

    def fate(self, mutant: Mutant, probes: list[Probe]) -> str:
        """Try the tests that killed a neighbour, then the quickest cases of each test in turn."""
        killers, turns = self.killers[mutant.unit], Counter()

        def rank(probe: Probe) -> tuple[bool, float]:
            turns[probe.item.function] += 1
            return probe.item not in killers, probe.seconds * turns[probe.item.function]

        probes = sorted(probes, key=rank)
        tried, status = in_child(
            self.trial(mutant.path, mutant.changed_unit(), probes, self.patience)
        )
        if status and tried and (killer := probes[tried[-1]].item) not in killers:
            # The control: were a test to fail for another cause, every mutant would seem killed.
            if in_child(self.trial(mutant.path, mutant.unit, probes[: len(tried)], math.inf))[1]:
                pytest.exit(f"{killer.nodeid} fails with no mutant", returncode=2)
            killers.add(killer)
        return {0: "survived", -signal.SIGPROF: "timed out"}.get(status, "killed")

    def trial(self, path: Path, unit: ast.stmt, probes: list[Probe], patience: float):
        """Yield the position of each test before it runs, and exit with 1 at the first failure."""
        try:
            install(path, unit, self.functions)
        except Exception:  # A module that cannot be imported fails every test.
            sys.exit(1)
        following = [probe.item for probe in probes[1:]] + [None]
        for position, probe in enumerate(probes):
            if time.process_time() > patience:
                return
            yield position
            if not passes(probe.item, following[position], 2 + 5 * probe.seconds):
                sys.exit(1)

    def probe(self, item: pytest.Item) -> Probe | None:
        """Run a test alone, so that no cache filled by another hides a line from it."""
        found = self.reach.get(item.nodeid)
        if not found or any(digest(path) != known for path, known in found["digests"].items()):
            [(seconds, lines, imported)] = in_child(self.traced(item))[0] or [(0, {}, [])]
            digests = {path: digest(path) for path in [item.location[0], *lines]}
            found = {"seconds": seconds, "lines": lines, "imported": imported, "digests": digests}
            self.reach[item.nodeid] = found
        # What this test had to import, the next ones will find ready.
        for name in found["imported"]:
            with contextlib.suppress(ImportError):
                importlib.import_module(name)
        gc.freeze()
        lines = {path: set(numbers) for path, numbers in found["lines"].items()}
        return Probe(item, found["seconds"], lines) if lines else None

    def traced(self, item: pytest.Item):
        """Yield a test's CPU time, the lines that it runs if it passes, and what it imports."""
        loaded = set(sys.modules)
        meter = coverage.Coverage(data_file=None, include=[str(path) for path in self.paths])
        meter.set_option("run:disable_warnings", ["no-data-collected"])
        with meter.collect():
            start = time.process_time()
            passed = passes(item, None, SLOWEST)
            seconds = time.process_time() - start
        data = meter.get_data()
        lines = {os.path.relpath(path): data.lines(path) for path in data.measured_files()}
        imported = [name for name in sys.modules if name not in loaded and name.startswith(WARMED)]
        yield seconds, {path: run for path, run in lines.items() if run and passed}, imported


def report(line: str) -> None:
    print(line, file=sys.__stdout__, flush=True)


def run(tests: list[str], runner: Runner) -> bool:
    """Try the runner's mutants, and return whether the tests could be run."""
    quiet = ["-qq", "--tb=no", "--capture=sys", "-p", "no:cacheprovider", "--basetemp=scratch"]
    return not pytest.main([*tests, *quiet, "--numprocesses=0"], [runner])


def measure(options: argparse.Namespace, folder: Path) -> int:
    area = AREAS[options.area]
    fates, reach = (Log(folder / f"{options.area}-{name}.jsonl") for name in ("fates", "reach"))
    paths = sorted(path for pattern in area.sources for path in Path().glob(pattern))
    every = [mutant for path in paths for mutant in mutants_of(path, area.decorator)]
    # Each mutant draws its own rank, so that an edit elsewhere leaves it in the sample.
    ranked = sorted(every, key=lambda mutant: random.Random(mutant.key).random())
    drawn = set(ranked[: options.sample])
    mutants = [mutant for mutant in every if mutant in drawn and options.only in mutant.key]
    due = (None, "survived") if options.retry else (None,)
    pending = [mutant for mutant in mutants if fates.get(mutant.key) in due]
    report(f"{options.area}: {len(mutants)} of {len(every)} mutants, {len(pending)} to try")
    runner = Runner(pending, paths, fates, reach, options.patience)
    if not mutants or (pending and not run(options.tests or area.tests, runner)):
        return 2
    for mutant in mutants:
        if fates[mutant.key] == "survived":
            report(str(mutant))
    counts = Counter(fates[mutant.key] for mutant in mutants)
    share = 1 - counts["survived"] / len(mutants)
    report(f"{dict(counts)}: {share:.1%} caught, against a target of {TARGET:.0%}")
    return int(share < TARGET)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("area", choices=AREAS)
    parser.add_argument("results", type=Path, help="the folder that keeps each mutant's fate")
    parser.add_argument("--retry", action="store_true", help="try the survivors again")
    parser.add_argument("--sample", type=int, help="take a seeded sample of so many mutants")
    parser.add_argument("--only", default="", help="take one file or function, by its name")
    parser.add_argument("--tests", nargs="+", help="run these in place of the area's tests")
    parser.add_argument("--patience", type=float, default=2, help="CPU seconds for each mutant")
    options = parser.parse_args()
    folder = options.results.resolve()
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    with tempfile.TemporaryDirectory() as copy, contextlib.chdir(copy):
        shutil.copy(ROOT / "pyproject.toml", copy)
        for name in COPIED:
            shutil.copytree(ROOT / name, name, ignore=shutil.ignore_patterns("__pycache__"))
        sys.path.insert(0, str(Path.cwd()))
        return measure(options, folder)


if __name__ == "__main__":
    sys.exit(main())
