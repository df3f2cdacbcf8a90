"""Handouts that have gone out rest on these variants. If a test here fails, mend the code."""

import os
import subprocess
import sys
from pathlib import Path

from tests.exercises import pins

HERE = Path(__file__).parent
PINNED = set((HERE / "pins.txt").read_text(encoding="utf-8").splitlines())


def test_the_variants_of_the_bundled_exercises_and_of_each_kind_of_draw_never_change():
    assert set(pins.lines()) == PINNED


def test_variants_depend_on_no_hash_seed_and_no_locale():
    settings = {"PYTHONHASHSEED": "1", "LC_ALL": "C", "LANGUAGE": "fr", "PYTHONUTF8": "0"}
    run = subprocess.run(
        [sys.executable, "-m", "tests.exercises.pins"],
        cwd=HERE.parents[1],
        env=os.environ | settings,
        capture_output=True,
        text=True,
        check=True,
    )
    assert set(run.stdout.splitlines()) == PINNED
