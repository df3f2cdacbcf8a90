"""From the [[function]] tables of a sheet to problems. No code is loaded or run."""

from fractions import Fraction
from functools import cache
from pathlib import Path

from refts.grading.programs.function import Function, Law, mistake_id
from refts.grading.sheet import BUNDLED, FunctionTable, Sheet, Text, prose, read_sheet
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, Prose, sentences, suggestion


def function_problems(sheet: Sheet) -> tuple[Problem, ...]:
    """Return a problem of one task for each function. They are the same for every student."""
    return tuple(_problem(sheet, table) for table in sheet.contents.function)


def _problem(sheet: Sheet, table: FunctionTable) -> Problem:
    folder = sheet.path.parent
    if not table.file:
        table, folder = _from_bundled(table, sheet.path), BUNDLED
    function = Function(
        name=table.name,
        arguments=table.arguments,
        file=(folder / table.file).absolute(),
        laws=tuple(Law(n, _worded(law, n), Fraction(law.share)) for n, law in table.laws.items()),
        mistakes=tuple((name, _worded(text, name)) for name, text in table.mistakes.items()),
        tolerance=float(table.tolerance),
        seed=sheet.contents.seed,
    )
    credit = {**sheet.contents.credit, **table.credit}
    task = Task(
        label=table.name,
        points=Fraction(table.points),
        credit=tuple((mistake_id(name), Fraction(share)) for name, share in credit.items()),
        text=prose(table.text),
        function=function,
    )
    return Problem(table.name, (task,), title=prose(table.title), topic=prose(table.topic))


def _worded(text: Text, name: str) -> Prose:
    return prose(text) or Prose(name, name)


def _from_bundled(table: FunctionTable, sheet: Path) -> FunctionTable:
    """Return the bundled function of this name, with whatever the table sets."""
    if table.name not in _bundled():
        unknown = Message("No bundled function has this name, so it needs a “file”.")
        error = InputError(sentences(unknown, suggestion(table.name, _bundled())))
        raise error.at(table.name).at(str(sheet))
    changes = {key: getattr(table, key) for key in table.model_fields_set - {"file"} | {"points"}}
    return _bundled()[table.name].model_copy(update=changes)


@cache
def _bundled() -> dict[str, FunctionTable]:
    return {each.name: each for each in read_sheet(BUNDLED / "programming.toml").contents.function}
