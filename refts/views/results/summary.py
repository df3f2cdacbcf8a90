"""What the terminal says once a class is graded."""

from statistics import mean

from refts.grading.statistics import scores_of
from refts.messages import Message
from refts.views import marks
from refts.views.results.folder import Results
from refts.views.results.gradebook import shown_names
from refts.views.terminal import console
from refts.views.writer import Writer

WARNINGS_SHOWN = 10


def print_summary(results: Results) -> None:
    """Print the count and the mean, what needs attention, and what to open."""
    write, out, papers = Writer(results.language), console(), results.papers
    if scores := scores_of(papers):
        average = marks.points(round(mean(scores), 2), papers[0].out_of)
        done = Message("Students marked: {count}. Mean: {mean}.", count=len(scores), mean=average)
        out.print(write(done))
    warnings = results.problems + [
        Message("{place}: {problem}", place=name, problem=problem)
        for name, paper in zip(shown_names(papers), papers, strict=True)
        for problem in paper.student.problems
    ]
    for warning in warnings[:WARNINGS_SHOWN]:
        out.print(write.say("Warning: {problem}", problem=warning), style="yellow")
    if more := warnings[WARNINGS_SHOWN:]:
        out.print(write.say("More warnings, in the report: {count}.", count=len(more)))
    if pending := sum(paper.pending for paper in papers):
        waiting = write.say(
            "Answers for you to review, with no points yet: {count}.", count=pending
        )
        out.print(waiting, style="bold")
    report, grades = (str(results.folder / name) for name in ("report.html", "grades.csv"))
    out.print(write.say("Open {report}. The marks are in {grades}.", report=report, grades=grades))
