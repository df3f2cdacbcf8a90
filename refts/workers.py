"""Tasks run in worker processes, so that one that hangs or dies costs only itself."""

import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Literal, TypeVar

from pebble import ProcessExpired, ProcessPool

Task = TypeVar("Task")
Result = TypeVar("Result")

_QUEUED_PER_WORKER = 8


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a task that gave none."""

    cause: Literal["time", "crash"]
    detail: str = ""


def outcome(future: "Future[Result]") -> Result | Failure:
    """Wait for a scheduled task, and return its result or why it has none."""
    try:
        return future.result()
    except TimeoutError:
        return Failure("time")
    except ProcessExpired as error:
        return Failure("crash", f"exit status {error.exitcode}")
    except Exception as error:
        return Failure("crash", f"{type(error).__name__}: {error}")


def _collect_seldom() -> None:
    # Workers keep large caches of trees, which Python would otherwise scan again and again.
    gc.set_threshold(100_000, 20, 100)


def run_each(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    *,
    seconds: float,
    workers: int | None = None,
) -> Iterator[Result | Failure]:
    """Yield `function(task)` for each task in order, allowing each one `seconds`."""
    workers = workers or min(os.cpu_count() or 1, 8)
    pool = ProcessPool(max_workers=workers, initializer=_collect_seldom)
    try:
        # A short queue keeps memory flat however many tasks there are.
        running: deque[Future[Result]] = deque()
        for task in tasks:
            running.append(pool.schedule(function, args=[task], timeout=seconds))
            if len(running) > workers * _QUEUED_PER_WORKER:
                yield outcome(running.popleft())
        while running:
            yield outcome(running.popleft())
    finally:
        pool.stop()
        pool.join()
