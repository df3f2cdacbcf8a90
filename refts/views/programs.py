"""The wording of programming questions, and the file in which a student answers them."""

import textwrap
from functools import reduce

from refts.grading.programs.function import Function
from refts.grading.programs.posing import function_problems
from refts.grading.sheet import Sheet
from refts.messages import Message, Prose, sentences
from refts.views.writer import Writer

_WIDTH = 88

RULES = Message(
    "Keep the names of the functions and the order of their arguments. A series or a vector "
    "arrives as a list of floats, oldest value first. Return numbers, lists, arrays or Series, "
    "unrounded. You may import NumPy, SciPy, pandas and the standard library."
)


def heading(title: Prose | None, function: Function) -> Message:
    return Message("{text}", text=title or function.name)


def question(text: Prose | None, function: Function) -> Message:
    """Return the signature, the statement, and the laws that carry points."""
    return sentences(
        Message("Write {signature}.", signature=function.signature),
        Message("{text}", text=text),
        *_laws(function),
    )


def _laws(function: Function) -> list[Message]:
    if not function.laws:
        return []
    laws: list[Message | Prose] = [law.text for law in function.laws]
    joined = reduce(lambda first, rest: Message("{first}; {rest}", first=first, rest=rest), laws)
    return [Message("These properties carry points too: {laws}.", laws=joined)]


def starter_file(sheet: Sheet, language: str) -> str:
    """Return a Python file with each function's signature and statement, or "" if there is none."""
    write = Writer(language)
    parts = []
    for problem in function_problems(sheet):
        (task,) = problem.tasks
        assert task.function is not None
        paragraphs = [write(heading(problem.title, task.function)), write(task.text)]
        paragraphs += map(write, _laws(task.function))
        docstring = _docstring(paragraphs, "    ")
        parts.append(
            f"def {task.function.signature}:\n{docstring}\n    raise NotImplementedError\n"
        )
    if not parts:
        return ""
    opening = [write(sheet.title), write(RULES)]
    return "\n\n".join([_docstring(opening, "") + "\n", *parts])


def _docstring(paragraphs: list[str], indent: str) -> str:
    """Wrap paragraphs into a literal, in which the author's text stays text."""
    wrapped = []
    for paragraph in paragraphs:
        escaped = paragraph.replace("\\", "\\\\").replace('"', '\\"').replace("\0", "")
        rows = (
            textwrap.fill(row, _WIDTH - len(indent), break_long_words=False, break_on_hyphens=False)
            for row in escaped.strip().splitlines()
        )
        wrapped.append("\n".join(rows))
    return textwrap.indent('"""' + "\n\n".join(wrapped) + '\n"""', indent)
