"""One student's marks, for the terminal and as JSON."""

from collections.abc import Iterator
from fractions import Fraction

from refts.grading import record
from refts.grading.comparison.verdict import RIGHT
from refts.grading.keys import key_of
from refts.grading.marking import Mark
from refts.grading.papers import Paper
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences
from refts.notation.printing import plain
from refts.notation.tree import Node
from refts.symbolic.derivation import Derivation
from refts.views.decimals import with_decimals
from refts.views.terminal import console
from refts.views.writer import Writer

# Each status has a word and a sign, so that colour never carries it alone.
STATUSES = {
    "right": (Message("right"), "✓", "good"),
    "partial": (Message("partly right"), "◐", "unsure"),
    "wrong": (Message("wrong"), "✗", "bad"),
    "blank": (Message("blank"), "–", "plain"),
    "unreadable": (Message("unreadable"), "?", "unsure"),
    "review": (Message("to review"), "?", "unsure"),
}
_COLOURS = {"good": "green", "unsure": "yellow", "bad": "red", "plain": "dim"}


def points(earned: Fraction, out_of: Fraction) -> Message:
    return Message("{earned}/{out_of}", earned=earned, out_of=out_of)


def derivation_of(task: Task) -> Derivation | None:
    """Return the derivation of a question's key, if it has one."""
    try:
        return key_of(task).derivation if task.has_key else None
    except InputError:
        return None


def answer_of(task: Task) -> Node | None:
    """Return the key of a question as it is shown, if it has one."""
    try:
        return with_decimals(key_of(task).forms[0], task.digits + 1) if task.has_key else None
    except InputError:
        return None


def hint(task: Task) -> Message | None:
    """Return the first moves of the derivation, without their results."""
    derivation = derivation_of(task)
    moves = [step.says for step in derivation.steps][:2] if derivation else []
    return sentences(*moves) if moves else None


def as_json(paper: Paper, language: str, *, solutions: bool = False) -> record.Json:
    """Return a paper with English keys and statuses, and feedback in the language."""
    write = Writer(language)
    answers = [
        record.answer_record(
            mark, plain(mark.read_as) if mark.read_as else None, write(mark.feedback)
        )
        for mark in paper.marks
    ]
    if solutions:
        tasks = {task.label: task for _, pairs in paper.by_problem() for task, _ in pairs}
        for answer, mark in zip(answers, paper.marks, strict=True):
            answer["solution"] = "\n".join(solution_lines(tasks[mark.label], write))
    return record.student_record(paper, answers, [write(p) for p in paper.student.problems])


def print_paper(paper: Paper, language: str, *, solutions: bool) -> None:
    """Print each answer as read, with its verdict, then a hint or the solution."""
    write, out = Writer(language), console()
    width = max(len(mark.label) for mark in paper.marks)
    untouched = []
    for problem, pairs in paper.by_problem():
        if not solutions and all(m.status == "blank" and not t.function for t, m in pairs):
            untouched.append(problem.id)
            continue
        for task, mark in pairs:
            word, sign, tone = STATUSES[mark.status]
            out.print(f"{mark.label:{width}}  ", end="")
            out.print(f"{sign} {write(word):14}", style=_COLOURS[tone], end="")
            shown = write(mark.read_as) if mark.read_as else " ".join(mark.typed.split())[:200]
            shown = "" if task.function else shown
            out.print(f"{write(points(mark.points, mark.out_of)):7} {shown}".rstrip())
            for line in _help(task, mark, write, solutions=solutions):
                out.print(f"{'':{width}}    {line}")
    if untouched:
        out.print(write.say("Exercises left blank: {ids}.", ids=", ".join(untouched)), style="dim")
    for warning in paper.student.problems:
        out.print(write(Message("Warning: {problem}", problem=warning)), style="yellow")
    out.print(
        write(Message("Score: {score}", score=points(paper.score, paper.out_of))), style="bold"
    )
    if paper.pending:
        out.print(
            write(Message("Answers that refts could not mark: {count}.", count=paper.pending))
        )


def _help(task: Task, mark: Mark, write: Writer, *, solutions: bool) -> Iterator[str]:
    if mark.status != "blank" and mark.feedback != RIGHT.feedback:
        yield from write(mark.feedback).splitlines()
    if not solutions:
        if mark.status in ("wrong", "blank") and (first := hint(task)):
            yield write(Message("Hint: {hint}", hint=first))
        return
    yield from solution_lines(task, write)


def solution_lines(task: Task, write: Writer) -> Iterator[str]:
    """Yield the author's solution, the derivation and the answer, as plain text."""
    if task.solution:
        yield write(task.solution)
    derivation = derivation_of(task)
    for step in derivation.steps if derivation else ():
        yield write(step.says)
        yield from (f"    {write.formula(formula)}" for formula in step.formulas)
    if (answer := answer_of(task)) is not None:
        yield write(Message("Answer: {answer}", answer=answer))
