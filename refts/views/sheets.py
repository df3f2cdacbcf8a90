"""The list of bundled sheets, and the trial of one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from refts.grading.sheet import Sheet
from refts.views.terminal import console, print_json
from refts.views.writer import Writer

if TYPE_CHECKING:
    from refts.grading.trial import Trial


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
            {"id": f.label, "fails": f.fails, "message": write(f.message), "variant": dict(f.drawn)}
            for f in trial.findings
        ]
        print_json({"passed": trial.passed, "draws": trial.draws, "findings": findings})
        return
    out.print(write(trial.sheet.title), style="bold")
    for problem in trial.example:
        out.print(f"\n{write(statements.heading(problem))}", style="bold")
        if marks.answer_of(problem.tasks[0]) is not None and problem.source:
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
        drawn = ", ".join(f"{name} = {value}" for name, value in finding.drawn)
        place = f"{finding.label} ({drawn})" if drawn else finding.label
        line = write.say("{place}: {problem}", place=place, problem=finding.message)
        out.print(
            f"{'✗' if finding.fails else '!'} {line}", style="red" if finding.fails else "yellow"
        )
    if trial.passed:
        out.print(write.say("The sheet passes. Variants tried: {count}.", count=trial.draws))
    else:
        out.print(write.say("The sheet fails. Variants tried: {count}.", count=trial.draws))
