"""A student's files, loaded in a runner that is replaced whenever their code brings it down."""

import time
from collections.abc import Sequence
from typing import Any, Self

from refts.files.work import CodeFile
from refts.grading.programs.runner.limits import Limits
from refts.grading.programs.runner.process import Process
from refts.grading.programs.runner.replies import Reply

# After this many top-level statements have stopped the process, only definitions are run.
MAX_STOPS = 2


class Program:
    """The functions of `names` that some files define.

    `defined` gives the source of each, by the number of the file. `broken` has the reply to each
    definition that failed, and `skipped` those to all of the statements that failed.
    """

    def __init__(
        self, files: Sequence[CodeFile], names: Sequence[str], limits: Limits, *, confined: bool
    ) -> None:
        self.limits = limits
        self.defined: dict[str, dict[int, str]] = {name: {} for name in names}
        self.broken: dict[str, Reply] = {}
        self.skipped: dict[int, Reply] = {}
        self._files = [(file.name, file.source, file.cells) for file in files]
        self._confined = confined
        self._process: Process | None = None
        self.is_loaded = self._load()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        if self._process:
            self._process.close()

    def call(self, file: int, name: str, arguments: Sequence[Any], arrays: bool) -> Reply:
        """Call the function that a file defines."""
        if self._process is None:
            self.is_loaded = self.is_loaded and self._load()
        if self._process is None:
            return Reply(stopped="wait")
        reply = self._process.ask("call", file=file, name=name, arguments=arguments, arrays=arrays)
        if reply.stopped:
            self._process = None
        return reply

    def _load(self) -> bool:
        """Run the statements in a new process, and start again without any that stops it."""
        deadline = time.monotonic() + self.limits.patience
        while time.monotonic() < deadline:
            process = Process(self.limits, confined=self._confined)
            listing = process.ask("read", files=self._files, names=list(self.defined))
            if listing.stopped or listing.error:
                process.close()
                return False
            if self._run_all(process, listing.definitions, deadline):
                self._process = process
                return True
            process.close()
        return False

    def _run_all(self, process: Process, definitions: Sequence[bool], deadline: float) -> bool:
        stops = {index for index, reply in self.skipped.items() if reply.stopped}
        for index, is_definition in enumerate(definitions):
            if index in stops or (len(stops) >= MAX_STOPS and not is_definition):
                continue
            reply = process.ask("run", index=index)
            if reply.error or reply.stopped:
                self.skipped[index] = reply
            if reply.stopped or time.monotonic() > deadline:
                return False
            self.broken |= dict.fromkeys(reply.broken, reply)
            for name in self.defined.keys() & reply.defined:
                self.defined[name][reply.file % len(self._files)] = reply.source
        return True
