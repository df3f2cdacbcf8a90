"""One exercise, to draw, answer and check from Python."""

import secrets
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from refts.grading import practice
from refts.grading.comparison.reading import as_text
from refts.grading.marking import Mark, mark_answer
from refts.grading.sheet import bundled_names, read_sheet
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences, suggestion
from refts.symbolic.derivation import Derivation
from refts.views import derivations, marks, shown, statements
from refts.views.language import default_language
from refts.views.notebook.displays import framed
from refts.views.pages import macro
from refts.views.results.feedback import solution_html, statement_html, wording_html
from refts.views.writer import Writer


@dataclass(frozen=True, repr=False)
class Shown:
    """Something to read: typeset in a notebook, and plain text anywhere else."""

    _text: str
    _html: str

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return framed(self._html, default_language())


class Practised:
    """A variant of an exercise. A question is named as on the sheet: "a", or "3.a"."""

    def __init__(
        self, entry: practice.Entry, student: str, among: Sequence[practice.Entry]
    ) -> None:
        self._entry, self._student, self._among = entry, student, among
        self._problem = entry.pose(student)
        self._answers: dict[str, str] = {}
        self._hints: Counter[str] = Counter()

    def check(self, question: object, answer: object = None) -> Mark:
        """Mark text, a number, a SymPy expression or a function: `check("b", "1/(1 - phi^2)")`.

        If there is only one question, the answer alone will do.
        """
        if answer is None:
            question, answer = None, question
        task = self._task(question)
        if task.function:
            return self._check_function(task, answer)
        if callable(answer) and not hasattr(answer, "free_symbols"):
            raise InputError(Message("This question asks for a formula, not for a function."))
        # NumPy's numbers and arrays become Python's own.
        self._answers[task.label] = as_text(getattr(answer, "tolist", lambda: answer)())
        return mark_answer(self._problem, task, self._answers)

    def hint(self, question: str | None = None) -> Shown:
        """Show the derivation one step further at each call, short of the answer."""
        task, language = self._task(question), default_language()
        self._hints[task.label] += 1
        count, write = self._hints[task.label], Writer(language)
        lines = derivations.step_lines(Derivation((), practice.hints(task, count)), write)
        text = "\n".join(lines) or write.say("This question has no hint.")
        return Shown(text, shown.hints_html(task, count, language))

    def solution(self, question: str | None = None) -> Shown:
        """Show the worked solution of one question, or of them all."""
        tasks = self._problem.tasks if question is None else [self._task(question)]
        language = default_language()
        write, unsolved = Writer(language), Message("The sheet gives no solution to this question.")
        lines, parts = [], []
        for task in tasks:
            lines += [
                _asked(task, write),
                *([*marks.solution_lines(task, write)] or [write(unsolved)]),
            ]
            worked = solution_html(task, language).strip() or Writer(language, "html")(unsolved)
            parts.append(Markup("<p>{}</p>{}").format(wording_html(task, language), worked))
        return Shown("\n".join(lines), Markup().join(parts))

    def another(self) -> "Practised":
        """Return the same exercise with other numbers or, if it has none to draw, the next one."""
        return Practised(*practice.another(self._entry, self._student, self._among), self._among)

    def _check_function(self, task: Task, answer: object) -> Mark:
        from refts.grading.programs.in_memory import mark_function

        if not callable(answer):
            raise InputError(
                Message("Give the function itself, as in check({name}).", name=task.label)
            )
        return mark_function(answer, self._entry.sheet.path, task.label)

    def _task(self, question: object) -> Task:
        tasks = {
            task.label.removeprefix(f"{self._problem.id}."): task for task in self._problem.tasks
        }
        if question is None and len(tasks) > 1:
            raise InputError(
                Message("Name the question first. It is one of: {names}.", names=tuple(tasks))
            )
        for name, task in tasks.items():
            if question is None or str(question).casefold() in (
                name.casefold(),
                task.label.casefold(),
            ):
                return task
        unknown = Message("The sheet has no question “{label}”.", label=str(question))
        raise InputError(sentences(unknown, suggestion(str(question), tasks)))

    def __repr__(self) -> str:
        problem, write = self._problem, Writer(default_language())
        given = (statements.heading(problem), problem.text, statements.model_shown(problem))
        lines = [write(part) for part in (*given, *statements.setting(problem)) if part is not None]
        return "\n".join([*lines, *(_asked(task, write) for task in problem.tasks)])

    def _repr_html_(self) -> str:
        language = default_language()
        wordings = [wording_html(task, language) for task in self._problem.tasks]
        statement = statement_html(self._problem, language)
        return framed(macro("shown.html", "exercise", language)(statement, wordings), language)


def exercise(
    sheet: str | Path, id: str | int | None = None, student: str | None = None
) -> Practised:
    """Draw an exercise from a sheet (a path or a bundled name), or from a bundled topic.

    With no `id` the exercise is taken at random, and with no `student` so are its numbers.
    """
    among = _listed(sheet)
    named = {entry.id: entry for entry in among}
    if id is not None and str(id) not in named:
        unknown = Message("There is no exercise “{id}” in {sheet}.", id=str(id), sheet=str(sheet))
        raise InputError(sentences(unknown, suggestion(str(id), named)))
    entry = secrets.choice(among) if id is None else named[str(id)]
    return Practised(entry, entry.fresh() if student is None else str(student), among)


def _asked(task: Task, write: Writer) -> str:
    return f"{task.label} {write(statements.question(task))}"


def _listed(name: str | Path) -> list[practice.Entry]:
    if Path(name).is_file() or Path(name).suffix or str(name).lower() in bundled_names():
        return practice.entries(read_sheet(name))
    topics = {
        wording: topic
        for topic in practice.by_topic(practice.entries())
        for wording in (topic[0].topic.en, topic[0].topic.fr)
    }
    for wording, topic in topics.items():
        if wording.casefold() == str(name).casefold():
            return topic
    unknown = Message("There is no sheet or topic “{name}”.", name=str(name))
    raise InputError(sentences(unknown, suggestion(str(name), [*bundled_names(), *topics])))
