"""The author's own code for a function: trusted, and run in this process, never in the runner."""

import json
import runpy
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from io import StringIO
from typing import Any

from refts.grading.programs.draws import Choices, Draw, RejectedError
from refts.grading.programs.function import Function
from refts.grading.programs.runner.inside.plain import Value, described, plain
from refts.grading.programs.shrinking import complexity
from refts.grading.programs.values import agree, is_finite, shown
from refts.messages import InputError, Message

CASES = 60
# Laws take several calls each, so they are tried on one case in this many.
LAW_STRIDE = 3
MAX_REJECTIONS = 200


class ProgramFaultError(Exception):
    """Carries a fault of the student's function through the author's law."""


@dataclass(frozen=True)
class Case:
    """An input, and the choices that made it."""

    arguments: list[Any]
    choices: Choices


class Definition:
    """The reference, the inputs, the laws and the mistaken versions of a function."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self._remembered = lru_cache(maxsize=4096)(self._expected)
        with self._blamed():
            self._code = runpy.run_path(str(function.file))
        laws = [law.name for law in function.laws]
        for name in ("reference", "inputs", *laws, *dict(function.mistakes)):
            if not callable(self._code.get(name)):
                problem = Message("The file defines no function “{name}”.", name=name)
                raise InputError(problem).at(str(function.file))

    @cached_property
    def cases(self) -> list[Case]:
        """The inputs that decide the mark, simplest first. Seed and name determine them."""
        return sorted(map(self._seeded, range(CASES)), key=lambda case: complexity(case.choices))

    def _seeded(self, number: int) -> Case:
        for attempt in range(MAX_REJECTIONS):
            seed = f"{self.function.seed}/{self.function.name}/{number}/{attempt}"
            if case := self.drawn(Draw(seed, min(1, 2 * (number + 1 + attempt) / CASES))):
                return case
        problem = Message("“inputs” rejects nearly all that it draws. Require less.")
        raise InputError(problem).at(str(self.function.file))

    def drawn(self, draw: Draw) -> Case | None:
        """Return the input that a draw makes, or None if it is rejected."""
        with suppress(RejectedError), self._blamed():
            made = self._code["inputs"](draw)
            arguments = copied(made if isinstance(made, tuple) else [made])
            if len(arguments) != len(self.function.arguments):
                raise InputError(
                    Message(
                        "“inputs” must return a tuple with a value for each of: {names}.",
                        names=self.function.arguments,
                    )
                )
            return Case(arguments, draw.choices)
        return None

    def expected(self, arguments: Sequence[Any]) -> Value:
        """Return what the reference gives."""
        return self._remembered(json.dumps(arguments))

    def _expected(self, arguments: str) -> Value:
        with self._blamed():
            value = plain(self._code["reference"](*json.loads(arguments)))
            if not is_finite(value):
                raise InputError(
                    Message(
                        "The reference gives {value} for {arguments}. Keep such inputs out.",
                        value=shown(value),
                        arguments=shown(json.loads(arguments)),
                    )
                )
        return value

    def obeys(self, law: str, function: Callable[..., Value], case: Case) -> bool:
        """Return whether a function obeys a law, which gives a truth or two sides to compare."""
        with self._blamed():
            outcome = self._code[law](
                lambda *given: function(copied(given)), *copied(case.arguments)
            )
            if not isinstance(outcome, tuple):
                return bool(outcome)
            left, right = map(plain, outcome)
        return agree(left, right, self.function.tolerance)

    def mistaken(self, mistake: str, case: Case) -> Value | None:
        """Return what a known mistake gives, or None where it gives no numbers."""
        with suppress(InputError), self._blamed():
            value = plain(self._code[mistake](*copied(case.arguments)))
            return value if is_finite(value) else None
        return None

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        """Report an error of the author's code at its line, and silence its printing."""
        file = str(self.function.file)
        try:
            with redirect_stdout(StringIO()), warnings.catch_warnings(action="ignore"):
                yield
        except (RejectedError, ProgramFaultError):
            raise
        except InputError as error:
            raise error.at(file) from None
        except Exception as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
            line = frames[-1].lineno if frames else getattr(error, "lineno", None)
            problem = Message("The sheet's own code failed with {error}", error=described(error))
            raise InputError(problem).at(f"{file}:{line}" if line else file) from None


def copied(arguments: Sequence[Any]) -> list[Any]:
    """Return arguments as the runner receives them: new lists, numbers, text and truth values."""
    return list(json.loads(json.dumps(arguments, default=lambda array: array.tolist())))


def definition_of(function: Function) -> Definition:
    """Load the author's file, once for as long as it is unchanged."""
    if not function.file.is_file():
        problem = Message("There is no such file. “file” is relative to the sheet's folder.")
        raise InputError(problem).at(str(function.file))
    return _loaded(function, function.file.stat().st_mtime_ns)


@lru_cache(maxsize=256)
def _loaded(function: Function, version: int) -> Definition:
    return Definition(function)
