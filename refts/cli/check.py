"""`refts check`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from refts.cli.options import Json, Language, SheetName


def command(
    sheet: SheetName,
    answers: Annotated[
        Path, typer.Argument(help="A file of answers (3.a: yes), a .py file or a notebook.")
    ],
    student: Annotated[
        str, typer.Option(metavar="ID", help="Whose variant it is, if the sheet has variants.")
    ] = "",
    solution: Annotated[bool, typer.Option("--solution", help="Show the solutions.")] = False,
    lang: Language = "",
    json: Json = False,
) -> None:
    """Mark one student's answers."""
    from refts.files.submissions import read_submission
    from refts.grading.classroom import mark_class
    from refts.grading.sheet import read_sheet
    from refts.grading.stamps import on_own_word
    from refts.views import marks
    from refts.views.terminal import print_json

    exercises = read_sheet(sheet)
    work = read_submission(answers, exercises.points, prose=exercises.manual)
    work = on_own_word(exercises, replace(work, name=student or work.name, trusted=True), student)
    ((paper, _),) = mark_class(exercises, [work])
    if json:
        print_json(marks.as_json(paper, lang, solutions=solution))
    else:
        marks.print_paper(paper, lang, solutions=solution)
