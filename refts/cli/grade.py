"""`refts grade`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from refts.cli.options import Json, Language, SheetName


def command(
    sheet: SheetName,
    submissions: Annotated[
        Path, typer.Argument(help="A folder or a zip of files, or a table with a row each.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the results.")
    ],
    roster: Annotated[
        Path | None, typer.Option(help="The class list that the handouts were made for.")
    ] = None,
    worksheet: Annotated[
        Path | None, typer.Option(help="Moodle's grading worksheet, to be filled in.")
    ] = None,
    unconfined: Annotated[
        bool,
        typer.Option(
            "--unconfined", help="Run students' programs even where they cannot be confined."
        ),
    ] = False,
    lang: Language = "",
    json: Json = False,
) -> None:
    """Mark a class: a gradebook, a report, and a page for each student."""
    from refts.files.roster import read_roster
    from refts.files.submissions import read_submissions
    from refts.grading import overrides
    from refts.grading.sheet import read_sheet
    from refts.grading.stamps import settle_variants
    from refts.messages import InputError, Message
    from refts.views.results.folder import Results
    from refts.views.results.summary import print_summary
    from refts.views.terminal import print_json, progress
    from refts.views.writer import Writer

    if output.resolve() == submissions.resolve():
        raise InputError(Message("The results need a folder of their own. Give another to -o."))
    exercises = read_sheet(sheet)
    listed = roster or worksheet
    handed = read_submissions(
        submissions,
        exercises.points,
        prose=exercises.manual,
        varied=exercises.varied,
        roster=read_roster(listed) if listed else None,
        ignored=filter(None, (output, roster, worksheet, exercises.path)),
    )
    students = [replace(student, trusted=unconfined) for student in handed.students]
    decided, warnings = overrides.decided_variants(output / overrides.FILE_NAME, students)
    students = settle_variants(exercises, students, decided)
    results = Results(exercises, students, output, lang, worksheet, [*handed.problems, *warnings])
    if exercises.contents.function and any(student.code for student in students):
        from refts.grading.programs.marking import confinement_warnings

        results.problems += confinement_warnings(trusted=unconfined)
    if exercises.varied and not (listed or all(s.stamps or s.variants for s in students)):
        results.problems.append(
            Message(
                "Variants were drawn from the names of the submissions. If the handouts were "
                "made from a roster with other ids, grade again with --roster."
            )
        )
    with progress(Writer(lang).say("Marking")) as report:
        results.write(report)
    if json:
        print_json(results.recorded)
    else:
        print_summary(results)
