"""The instructor's report on a class."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from statistics import mean, median

from refts.grading.groups import Group
from refts.grading.marking import Mark
from refts.grading.papers import Paper
from refts.grading.record import number
from refts.grading.sheet import Sheet
from refts.grading.statistics import distribution, score_of, scores_of, summarise, unread_marks
from refts.grading.tasks import Problem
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
    scores = scores_of(papers)
    return render(
        "report.html",
        language,
        sheet=sheet,
        rows=list(zip(shown_names(papers), papers, pages, strict=True)),
        links={paper.student.id: page for paper, page in zip(papers, pages, strict=True)},
        problems=problems,
        problem_of=partial(_problem_of, {paper.student.id: paper for paper in papers}),
        handed_in=sum(not paper.is_absent for paper in papers),
        scores=scores,
        score_of=score_of,
        unread_marks=unread_marks,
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


def _problem_of(papers: Mapping[str, Paper], group: Group) -> Problem:
    """Return the variant that a group's students had."""
    return next(each for each in papers[group.students[0]].problems if group.task in each.tasks)


def override_for(mark: Mark, students: Sequence[str]) -> str:
    """Return the lines that decide an answer, ready to be pasted into the overrides file."""
    return "\n".join(
        [
            "[[override]]",
            f"question = {_quoted(mark.label)}",
            f"student = [{', '.join(map(_quoted, students))}]",
            f"answer = {_quoted(mark.typed)}",
            f"points = {number(mark.points)}",
            'comment = ""',
        ]
    )


def _quoted(text: str) -> str:
    # A JSON string is a TOML string, but for the one control character that JSON lets through.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")
