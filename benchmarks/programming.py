"""How long a right submission of every function takes to mark. The target is 5 seconds.

    python benchmarks/programming.py [--students N]

Each figure is that of the whole command, from a cold start. The peer is a Python that only imports
NumPy and SciPy's linear algebra, which any marker of these programs has to do.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from refts.grading.programs.runner.process import obstacle_to_confinement

SOLUTIONS = Path(__file__).parent.parent / "solutions" / "programs"
TARGET_SECONDS = 5
RUNS = 5


def timed(*arguments: object) -> tuple[float, str]:
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return time.perf_counter() - start, printed


def one_submission(program: Path, peer: float) -> bool:
    runs = [timed("-m", "refts", "check", "programming", program, "--json") for _ in range(RUNS)]
    paper = json.loads(runs[0][1])
    assert paper["score"] == paper["out_of"]
    assert len({printed for _, printed in runs}) == 1
    seconds = median(each for each, _ in runs)
    print(
        f"{program.name:15} {len(paper['answers'])} functions  {seconds:5.2f} s  "
        f"{seconds / peer:4.1f} × the peer  {'met' if seconds < TARGET_SECONDS else 'MISSED'}"
    )
    return seconds < TARGET_SECONDS


def a_class(programs: list[Path], size: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        work, results = Path(name, "class"), Path(name, "results")
        work.mkdir()
        for number in range(size):
            shutil.copy(programs[number % len(programs)], work / f"student-{number:03}.py")
        seconds, _ = timed(
            "-m", "refts", "grade", "programming", work, "-o", results, "--unconfined"
        )
    print(f"a class of {size}: {seconds:.1f} s, or {seconds / size:.2f} s a student")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=20)
    students = parser.parse_args().students
    print(obstacle_to_confinement() or "Programs are confined by bubblewrap.")
    peer = median(timed("-c", "import numpy, scipy.linalg")[0] for _ in range(RUNS))
    print(f"the peer: {peer:.2f} s")
    programs = sorted(SOLUTIONS.glob("*.py"))
    met = [one_submission(program, peer) for program in programs]
    a_class(programs, students)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
