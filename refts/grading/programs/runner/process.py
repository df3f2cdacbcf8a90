"""One runner process, from its start to its end, and whether it can be confined here."""

import json
import math
import os
import platform
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, suppress
from functools import cache
from typing import IO, cast

from refts.grading.programs.runner import commands
from refts.grading.programs.runner.limits import LIMITS, Limits
from refts.grading.programs.runner.replies import Reply
from refts.grading.programs.runner.seccomp import system_call_filter
from refts.messages import InputError, Message

# Starting is no part of the student's time, and may be slow on a busy machine.
_SECONDS_TO_START = 60.0
_SECONDS_BETWEEN_LOOKS = 0.1
# Bubblewrap reports a signal as the shell does.
_SIGNALLED = 128


class RunnerError(InputError):
    """The runner did not start, through no fault of the student's."""


class Process:
    """A Python that answers requests under the limits. A request that fails ends it."""

    def __init__(self, limits: Limits, *, confined: bool) -> None:
        self._limits = limits
        self._cleanup = ExitStack()
        self._deadline, self._overdue, self._ended = math.inf, False, threading.Event()
        with ExitStack() as starting:
            complaints = starting.enter_context(tempfile.TemporaryFile())
            try:
                self._process = self._started(starting, complaints, confined)
            except OSError as error:
                self._cleanup.close()
                raise RunnerError(_not_started(str(error))) from None
            self._cleanup.callback(self._end)
            threading.Thread(target=self._watch, daemon=True).start()
            folders = {name: str(path.parent) for name, path in commands.packages().items()}
            details = {"packages": folders, "memory": limits.memory, "file_size": limits.scratch}
            reply = self._exchange(["start", _SECONDS_TO_START, details], _SECONDS_TO_START)
            if reply.stopped or reply.error:
                self.close()
                complaints.seek(0)
                said = complaints.read(500).decode(errors="replace")
                raise RunnerError(_not_started(reply.error or " ".join(said.split())))

    def _started(
        self, starting: ExitStack, complaints: IO[bytes], confined: bool
    ) -> "subprocess.Popen[bytes]":
        kept: list[int] = []
        if confined:
            if rules := system_call_filter(platform.machine()):
                file = starting.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
                file.write(rules)
                file.seek(0)
                kept.append(file.fileno())
            bwrap, scratch = shutil.which("bwrap") or "bwrap", commands.SCRATCH
            command = commands.confined(bwrap, self._limits, kept[0] if kept else None)
        else:
            folder = tempfile.TemporaryDirectory(prefix="refts-", ignore_cleanup_errors=True)
            command, scratch = commands.bare(), self._cleanup.enter_context(folder)
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=complaints,
            cwd=None if confined else scratch,
            env=commands.environment(scratch),
            pass_fds=kept,
            start_new_session=True,
        )

    def ask(self, action: str, **details: object) -> Reply:
        """Send a request and wait for its reply."""
        return self._exchange([action, self._limits.computing, details], self._limits.waiting)

    def _exchange(self, request: list[object], seconds: float) -> Reply:
        requests, replies = (
            cast(IO[bytes], p) for p in (self._process.stdin, self._process.stdout)
        )
        self._deadline = time.monotonic() + seconds
        line = b""
        try:
            requests.write(json.dumps(request).encode() + b"\n")
            requests.flush()
            line = replies.readline(self._limits.reply)
            reply = Reply.model_validate(json.loads(line))
        except (OSError, ValueError, RecursionError):
            if not line:
                self._process.wait()
            reply = Reply(stopped="time" if self._ran_out_of_time() else "exit")
        finally:
            self._deadline = math.inf
        if self._overdue:
            reply = Reply(stopped="wait")
        if reply.stopped:
            self.close()
        return reply

    def _ran_out_of_time(self) -> bool:
        if sys.platform == "win32":
            return False
        return self._process.returncode in (-signal.SIGXCPU, _SIGNALLED + signal.SIGXCPU)

    def _watch(self) -> None:
        """Kill the process once a reply is overdue, which ends the wait for it."""
        while not self._ended.wait(_SECONDS_BETWEEN_LOOKS):
            if time.monotonic() > self._deadline:
                self._overdue = True
                self._kill()

    def _kill(self) -> None:
        if sys.platform != "win32" and self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()

    def _end(self) -> None:
        self._ended.set()
        self._kill()
        # Leaving the block closes the pipes and waits.
        with suppress(OSError), self._process:
            pass

    def close(self) -> None:
        """End the process, and remove its scratch folder."""
        self._cleanup.close()


def _not_started(cause: str) -> Message:
    return Message("The process that runs programs did not start: {cause}", cause=cause)


@cache
def obstacle_to_confinement() -> Message | None:
    """Return why programs cannot be confined on this machine, or None once a trial has worked."""
    if sys.platform != "linux":
        return Message("Confinement needs Linux.")
    if not shutil.which("bwrap"):
        return Message("Bubblewrap is not installed (on Debian or Ubuntu: apt install bubblewrap).")
    try:
        process = Process(LIMITS, confined=True)
    except RunnerError as error:
        return error.message
    process.ask("read", files=[("trial.py", "import numpy", ())], names=[])
    reply = process.ask("run", index=0)
    process.close()
    cause = reply.error or reply.stopped
    return _not_started(cause) if cause else None
