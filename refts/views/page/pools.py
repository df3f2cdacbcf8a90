"""Warm worker processes, in which anything that may be slow runs under a time limit."""

import importlib
import multiprocessing
import threading
from collections.abc import Callable
from typing import TypeVar

from pebble import ProcessPool

from refts.messages import InputError, Message
from refts.views.language import LANGUAGES, catalogue
from refts.workers import Failure, outcome

Result = TypeVar("Result")

# While one worker is held by a heavy input, or is being replaced after it, the other answers.
WORKERS = 2
MAX_WAITING = 8
# A lab has this many times the limit, since Numba compiles its fit on the first use.
NUMERIC_ALLOWANCE = 6


class StoppedError(InputError):
    """A task ran out of time."""


class Pool:
    """Runs the functions of one module. The workers start with the first task."""

    def __init__(self, module: str, seconds: float) -> None:
        self.seconds = seconds
        self._places = threading.BoundedSemaphore(WORKERS + MAX_WAITING)
        # Forking a server that has threads could copy a lock that one of them holds.
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPool(WORKERS, initializer=_warm, initargs=[module], context=context)

    def start(self) -> None:
        """Start the workers now, without waiting for them."""
        self._pool.schedule(int)

    def run(
        self, function: Callable[..., Result], *arguments: object, numeric: bool = False
    ) -> Result:
        """Return `function(*arguments)`, or raise `InputError` with the reason why not."""
        seconds = self.seconds * (NUMERIC_ALLOWANCE if numeric else 1)
        if not self._places.acquire(blocking=False):
            raise InputError(Message("refts is busy with earlier requests. Try again shortly."))
        try:
            task = self._pool.schedule(_call, [function, *arguments], timeout=seconds)
            result: Result | InputError | Failure = outcome(task)
        finally:
            self._places.release()
        if isinstance(result, InputError):
            raise result
        if not isinstance(result, Failure):
            return result
        if result.cause == "time":
            raise StoppedError(
                Message(
                    "refts stopped after {seconds} s, with no result. Try a simpler form.",
                    seconds=seconds,
                )
            )
        raise InputError(
            Message("refts failed on this, through no fault of yours: {why}", why=result.detail)
        )

    def close(self) -> None:
        self._pool.stop()
        self._pool.join()


def _warm(module: str) -> None:
    importlib.import_module(module).warm()
    for language in LANGUAGES:
        catalogue(language)


def _call(function: Callable[..., Result], *arguments: object) -> Result | InputError:
    try:
        return function(*arguments)
    except InputError as error:
        return error
