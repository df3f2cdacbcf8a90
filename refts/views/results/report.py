"""The instructor's report on a class."""

import json
from collections.abc import Sequence
from statistics import mean, median

from refts.grading.groups import Group
from refts.grading.papers import Paper
from refts.grading.record import number
from refts.grading.sheet import Sheet
from refts.grading.statistics import distribution, summarise
from refts.messages import Message
from refts.views import marks, statements
from refts.views.pages import render
from refts.views.results.gradebook import shown_names

GROUPS_SHOWN = 25


def report_html(
    sheet: Sheet,
    papers: Sequence[Paper],
    pages: Sequence[str],
    problems: Sequence[Message],
    language: str,
) -> str:
    """Return the report. `pages` are the names of the students' feedback files."""
    scores = [paper.score for paper in papers if not paper.is_absent]
    return render(
        "report.html",
        language,
        sheet=sheet,
        rows=list(zip(shown_names(papers), papers, pages, strict=True)),
        links={paper.student.id: page for paper, page in zip(papers, pages, strict=True)},
        problems=problems,
        scores=scores,
        mean=mean(scores) if scores else None,
        median=median(scores) if scores else None,
        out_of=papers[0].out_of,
        pending=sum(paper.pending for paper in papers),
        distribution=distribution(papers),
        questions=summarise(papers),
        varied=set(sheet.varied),
        groups_shown=GROUPS_SHOWN,
        override=override_for,
        marks=marks,
        statements=statements,
    )


def override_for(group: Group) -> str:
    """Return the lines that decide a group, ready to be pasted into the overrides file."""
    return "\n".join(
        [
            "[[override]]",
            f"question = {_quoted(group.mark.label)}",
            f"student = [{', '.join(map(_quoted, group.students))}]",
            f"answer = {_quoted(group.mark.typed)}",
            f"points = {number(group.mark.points)}",
            'comment = ""',
        ]
    )


def _quoted(text: str) -> str:
    # A JSON string is a TOML string, but for the one control character that JSON lets through.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")
