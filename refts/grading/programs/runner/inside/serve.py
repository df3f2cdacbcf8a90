"""The loop that answers requests, each a line of JSON: `start`, `read`, `run`, then `call`."""

import __future__

import ast
import json
import os
import re
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath
from textwrap import dedent
from types import FrameType, ModuleType
from typing import Any

from . import guards
from .plain import called, described, own_place, place
from .statements import Statement, statements

MAX_SOURCE_SHOWN = 10_000

Reply = dict[str, Any]


class Program:
    """The student's files. Each has its own globals, which a notebook's cells share."""

    def __init__(self) -> None:
        self.sources: dict[str, tuple[str, int, list[str]]] = {}
        self._statements: list[tuple[int, str, Statement]] = []
        self._modules: list[ModuleType] = []
        self._names: list[str] = []
        self._functions: dict[tuple[int, str], Callable[..., object]] = {}

    def start(self, packages: dict[str, str], memory: int, file_size: int) -> Reply:
        guards.restrict(packages, memory, file_size)
        sys.path.append(str(Path.cwd()))
        return {}

    def read(self, files: list[tuple[str, str, list[str]]], names: list[str]) -> Reply:
        """Cut the files into statements, and say which are definitions. None is run yet."""
        self._names = names
        for number, (name, source, cells) in enumerate(files):
            module = sys.modules[f"student_{number}"] = ModuleType(f"student_{number}")
            module.__file__ = str(Path.cwd() / PurePosixPath(name).name)
            self._modules.append(module)
            for cell, text in enumerate(map(dedent, cells), 1) if cells else [(0, source)]:
                filename, lines = f"<{number} {cell}>", re.split(r"\r\n?|\n", text)
                self.sources[filename] = (name, cell, lines)
                self._statements += [(number, filename, each) for each in statements(lines)]
                if not cells and Path(module.__file__).stem.isidentifier():
                    # One of the student's files may import another.
                    with suppress(OSError, ValueError):
                        Path(module.__file__).write_text(source, encoding="utf-8")
                    self.sources[module.__file__] = self.sources[filename]
        return {"definitions": [each.is_definition for _, _, each in self._statements]}

    def run(self, index: int) -> Reply:
        """Run one statement, and say which of the functions it defines, or fails to define."""
        file, filename, statement = self._statements[index]
        scope = vars(self._modules[file])
        before = {name: scope.get(name) for name in self._names}
        reply: Reply = {"file": file, "source": statement.text[:MAX_SOURCE_SHOWN]}
        try:
            if isinstance(statement.parsed, Exception):
                raise statement.parsed
            # Annotations are left unevaluated, since they may name a package that is not here.
            module, flags = ast.Module([statement.parsed], []), __future__.annotations.compiler_flag
            exec(compile(module, filename, "exec", flags), scope)  # noqa: S102
        except BaseException as error:
            reply |= self.failure(error)
            reply["place"] = reply["place"] or place(filename, statement.line, self.sources)
            reply["broken"] = [name for name in self._names if statement.attempts(name)]
        # A function is kept even if its name is later given to a result.
        changed = [name for name, old in before.items() if scope.get(name) is not old]
        defined = [name for name in changed if callable(scope.get(name)) and not statement.is_stub]
        self._functions |= {(file, name): scope[name] for name in defined}
        return reply | {"defined": defined}

    def call(self, file: int, name: str, arguments: list[Any], arrays: bool) -> Reply:
        return called(self._functions[file, name], arguments, arrays)

    def failure(self, error: BaseException) -> Reply:
        frames = traceback.walk_tb(error.__traceback__)
        return {"error": described(error), "place": own_place(frames, self.sources)}


def main() -> None:
    """Answer until the requests end. What the student's code prints is thrown away."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1, 2):
        os.dup2(nowhere, standard)
    program = Program()

    def send(reply: Reply) -> None:
        replies.write(json.dumps(reply).encode() + b"\n")
        replies.flush()

    def expired(stack: list[tuple[FrameType, int]]) -> None:
        # An exception could be caught by the very loop that it is meant to end.
        send({"stopped": "time", "place": own_place(stack, program.sources)})
        os._exit(0)

    for line in requests:
        action, seconds, details = json.loads(line)
        guards.allow(seconds, expired)
        try:
            reply = getattr(program, action)(**details)
        except BaseException as error:
            reply = program.failure(error)
        send(reply)
