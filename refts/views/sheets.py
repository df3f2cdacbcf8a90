"""The list of bundled sheets, and the trial of one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from refts.grading.sheet import Sheet
from refts.messages import Message
from refts.views.terminal import console, print_json
from refts.views.writer import Writer

if TYPE_CHECKING:
    from refts.grading.trial import Finding, Trial


def show_list(sheets: Sequence[Sheet], language: str, *, as_json: bool) -> None:
    write = Writer(language)
    if as_json:
        listed = [
            {"name": sheet.name, "title": write(sheet.title), "questions": len(sheet.points)}
            for sheet in sheets
        ]
        print_json({"sheets": listed})
        return
    width = max(len(sheet.name) for sheet in sheets)
    for sheet in sheets:
        count = write.say("{count} questions", count=len(sheet.points))
        console().print(f"{sheet.name:{width}}  {count:>12}  {write(sheet.title)}")


def show_trial(trial: "Trial", language: str, *, as_json: bool) -> None:
    """Show each model as it was read with its keys, then what is amiss."""
    from refts.views import marks, statements

    write, out = Writer(language), console()
    if as_json:
        findings = [
            {
                "id": finding.label,
                "kind": finding.kind,
                "fails": finding.fails,
                "message": write(finding.message),
                "draws": finding.draws,
                "variant": dict(finding.drawn),
            }
            for finding in trial.findings
        ]
        print_json({"passed": trial.passed, "draws": trial.draws, "findings": findings})
        return
    out.print(write(trial.sheet.title), style="bold")
    for problem in trial.example:
        out.print(f"\n{write(statements.heading(problem))}", style="bold")
        if problem.source and any(marks.answer_of(task) for task in problem.tasks):
            out.print(f"  {write(statements.model_shown(problem))}")
            for sentence in statements.setting(problem):
                out.print(f"  {write(sentence)}")
        for sentence in statements.setting(problem) if problem.lab else ():
            out.print(f"  {write(sentence)}")
        for task in problem.tasks:
            answer = marks.answer_of(task)
            key = "" if answer is None else f"  →  {write(answer)}"
            out.print(f"  {task.label}  {write(statements.question(task))}{key}")
    out.print()
    for finding in trial.findings:
        sign, colour = ("✗", "red") if finding.fails else ("!", "yellow")
        line = write.say("{place}: {problem}", place=_place(finding), problem=finding.message)
        out.print(f"{sign} {line}", style=colour)
        if finding.drawn:
            drawn = "; ".join(f"{name} = {value}" for name, value in finding.drawn)
            share = Message(
                "In {count} of {draws} draws, such as {drawn}.",
                count=finding.draws,
                draws=trial.draws,
                drawn=drawn,
            )
            out.print(f"    {write(share)}")
    if trial.passed:
        out.print(write.say("The sheet passes. Variants tried: {count}.", count=trial.draws))
    else:
        out.print(write.say("The sheet fails. Variants tried: {count}.", count=trial.draws))


def _place(finding: "Finding") -> Message | str:
    if finding.of_exercise:
        return Message("Exercise {id}", id=finding.label)
    return finding.label or Message("The sheet")
