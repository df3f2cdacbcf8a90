"""One's own function, marked where it is: in this process, with no limit and no confinement."""

import inspect
import linecache
import math
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Any

from refts.grading.marking import Mark
from refts.grading.programs.definition import copied, definition_of
from refts.grading.programs.examination import examine
from refts.grading.programs.marking import mark_of
from refts.grading.programs.posing import function_problems
from refts.grading.programs.runner.inside.plain import called, described, own_place
from refts.grading.programs.runner.replies import Reply
from refts.grading.sheet import read_sheet
from refts.messages import InputError, Message, sentences, suggestion


def mark_function(
    function: Callable[..., object], sheet: str | Path = "programming", name: str = ""
) -> Mark:
    """Mark a function as `refts check` would. `name` is the question's, by default its own."""
    tasks = {problem.id: problem.tasks[0] for problem in function_problems(read_sheet(sheet))}
    name = name or getattr(function, "__name__", "")
    task = tasks.get(name)
    if task is None or task.function is None:
        unknown = Message("The sheet has no question “{label}”.", label=name)
        raise InputError(sentences(unknown, suggestion(name, tasks) if tasks else None))
    found = examine(definition_of(task.function), partial(_call, function), math.inf)
    return mark_of(task, "", found)


def _call(function: Callable[..., object], arguments: list[Any], arrays: bool) -> Reply:
    try:
        with redirect_stdout(StringIO()), warnings.catch_warnings(action="ignore"):
            return Reply(**called(function, copied(arguments), arrays))
    except (Exception, SystemExit) as error:
        code = getattr(inspect.unwrap(function), "__code__", None)
        file = code.co_filename if code else ""
        sources = {file: (Path(file).name, 0, linecache.getlines(file))}
        place = own_place(traceback.walk_tb(error.__traceback__), sources)
        return Reply.model_validate({"error": described(error), "place": place})
