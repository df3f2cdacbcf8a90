"""A large invented class graded from the command line, and `refts check` from a cold start.

Every student has a variant of their own and gives 30 answers, of which about a third are wrong.
The same run grades a class a tenth of the size, to show how the time grows.
"""

import argparse
import contextlib
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from refts.grading.keys import key_of
from refts.grading.sheet import Sheet, read_sheet
from refts.grading.variants import variant
from refts.notation import tree
from refts.notation.printing import latex, plain, unicode

HERE = Path(__file__).parent
SECONDS, MEGABYTES, GROWTH = 60, 1000, 11


def reworded(key: tree.Node, dice: random.Random) -> tree.Node:
    """Change the shape of a key, so that the marker cannot recognise it at sight."""
    match key:
        case tree.Divide(tree.Number() as above, tree.Number() as below) if dice.random() < 0.5:
            return tree.Number(f"{float(above.value / below.value):.{dice.randint(3, 5)}g}")
        case tree.Add(parts) | tree.Multiply(parts):
            return type(key)(tuple(reworded(part, dice) for part in reversed(parts)))
        case tree.Collection(items, "{}"):
            return tree.Collection(tuple(reworded(item, dice) for item in reversed(items)), "{}")
        case tree.Indexed() | tree.Power() | tree.Order():
            return key
    return tree.map_children(key, lambda child: reworded(child, dice))


def write_class(sheet: Sheet, folder: Path, size: int) -> None:
    """A wrong answer is the key of another student's variant, as if it had been copied."""
    dice = random.Random(0)
    folder.mkdir()
    for number in range(size):
        student = f"student-{number:05}"
        lines = []
        for own, other in zip(variant(sheet, student), variant(sheet, f"{student}'"), strict=True):
            for tasks in zip(own.tasks, other.tasks, strict=True):
                task = tasks[dice.random() < 0.4]
                answer = reworded(key_of(task).forms[0], dice)
                lines.append(f"{task.label}: {dice.choice([plain, unicode, latex])(answer, 'en')}")
        (folder / f"{student}.txt").write_text("\n".join(lines), encoding="utf-8")


def command_for(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "refts", *map(str, arguments)]


def seconds_for(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run(command_for(*arguments), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def seconds_and_megabytes_for(*arguments: object) -> tuple[float, float]:
    """Add up the command and its workers ten times a second. Shared pages count in each."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command_for(*arguments), stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            family = (process, *process.children(recursive=True))
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit(f"refts ended with status {process.returncode}.")
    return time.perf_counter() - start, peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    size = parser.parse_args().students
    sheet = read_sheet(HERE / "class.toml")
    answers = HERE.parent / "solutions" / "answers" / "box-jenkins.txt"
    cold = statistics.median(seconds_for("check", "box-jenkins", answers) for _ in range(5))
    print(f"check, from a cold start: {cold:.2f} s (target: about 1)")
    taken = {}
    with tempfile.TemporaryDirectory() as scratch:
        for count in (size // 10, size):
            folder = Path(scratch, f"class-{count}")
            write_class(sheet, folder, count)
            line = ("grade", sheet.path, folder, "-o", f"{folder}-results")
            taken[count], megabytes = seconds_and_megabytes_for(*line)
            work = f"{count} students × {len(sheet.points)} answers"
            print(f"{work}: {taken[count]:.1f} s, {megabytes:.0f} MB")
    print(f"ten times the class takes {taken[size] / taken[size // 10]:.1f} times as long")
    print(f"targets: 1,000 students in {SECONDS} s and {MEGABYTES} MB; at most {GROWTH} times")


if __name__ == "__main__":
    main()
