"""The `refts` command as a process of its own, which `python -m refts` also starts."""

import gc

from refts.cli import main


def run() -> int:
    """Run the command that this process was started for, and return its exit status."""
    # SymPy makes many objects that live to the end. Searching them for cycles, as they load and
    # again at exit, would take a quarter of a short command's time.
    gc.set_threshold(100_000, 20, 100)
    try:
        return main()
    finally:
        gc.freeze()


if __name__ == "__main__":
    raise SystemExit(run())
