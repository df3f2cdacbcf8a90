"""From submissions to a folder of results."""

import json
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from refts.files import moodle
from refts.files.output import Content, safe_names, write_file, write_folder
from refts.files.submissions import Submission
from refts.grading import overrides, record
from refts.grading.classroom import mark_class
from refts.grading.papers import Paper
from refts.grading.sheet import Sheet
from refts.messages import Message
from refts.views import marks
from refts.views.results import gradebook
from refts.views.results.feedback import FeedbackWriter
from refts.views.results.report import report_html
from refts.views.writer import Writer


@dataclass
class Results:
    """A class being graded into `folder`. `problems` gathers what concerns no one student."""

    sheet: Sheet
    students: Sequence[Submission]
    folder: Path
    language: str
    worksheet: Path | None = None
    problems: list[Message] = field(default_factory=list)
    papers: list[Paper] = field(default_factory=list)
    recorded: record.Json = field(default_factory=dict)

    def write(self, progress: Callable[[int, int], None]) -> None:
        """Mark the class and write all of the files, or else leave the folder as it was."""
        decided = self.folder / overrides.FILE_NAME
        given = overrides.read_overrides(decided, self.sheet) if decided.is_file() else ()
        seen = record.answers_seen(self.folder / record.FILE_NAME) if given else {}
        decisions, warnings = overrides.share_out(given, self.students, seen)
        self.problems += warnings
        if self.worksheet:
            moodle.fill_worksheet(self.worksheet, ())  # A wrong file is refused before the wait.
        for kept in write_folder(self.folder, self._files(given, decisions, progress)):
            moved = Message("A file that was edited or in the way is now {path}.", path=str(kept))
            self.problems.append(moved)
        if not decided.exists():
            write_file(decided, _empty_overrides(Writer(self.language)))

    def _files(
        self,
        given: Sequence[overrides.Override],
        decisions: dict[str, list[overrides.Decision]],
        progress: Callable[[int, int], None],
    ) -> Iterator[tuple[str, Content]]:
        names = [f"feedback/{name}.html" for name in safe_names(s.id for s in self.students)]
        with_solutions = FeedbackWriter(self.sheet.title, self.language)
        without = FeedbackWriter(self.sheet.title, self.language, solutions=False)
        packed = []
        marking = mark_class(self.sheet, self.students, decisions, with_solutions)
        for name, (paper, page) in zip(names, marking, strict=True):
            page = page or without(paper)
            self.papers.append(paper)
            # One who has yet to hand in is not sent the solutions.
            if paper.student.participant and not paper.is_absent:
                # A class's pages would fill the memory, but they compress thirtyfold.
                packed.append((paper.student, zlib.compress(page.encode(errors="replace"), 1)))
            progress(len(self.papers), len(self.students))
            yield name, page
        marked = (pair for p in self.papers for _, pairs in p.by_problem() for pair in pairs)
        self.problems += overrides.idle(given, marked)
        if packed:
            pages = ((who, {"feedback.html": zlib.decompress(page)}) for who, page in packed)
            yield "moodle-feedback.zip", moodle.feedback_zip(pages)
        if self.worksheet:
            filled, problems = moodle.fill_worksheet(self.worksheet, map(_for_moodle, self.papers))
            self.problems += problems
            yield "moodle-worksheet.csv", filled
        yield from self._summaries(names)

    def _summaries(self, pages: Sequence[str]) -> Iterator[tuple[str, Content]]:
        language, papers = self.language, self.papers
        students = [marks.as_json(paper, language) for paper in papers]
        problems = [Writer(language)(problem) for problem in self.problems]
        self.recorded = record.class_record(self.sheet, students, problems)
        yield record.FILE_NAME, json.dumps(self.recorded, ensure_ascii=False)
        yield "grades.csv", gradebook.as_csv(papers, language)
        yield "grades.xlsx", gradebook.as_xlsx(papers, language)
        yield "report.html", report_html(self.sheet, papers, pages, self.problems, language)


def _for_moodle(paper: Paper) -> moodle.Mark:
    """A grade is sent only once every answer that is worth points is decided."""
    waits = any(mark.is_pending and mark.out_of for mark in paper.marks)
    is_settled = paper.out_of and not (paper.is_absent or waits)
    return moodle.Mark(paper.student, paper.score / paper.out_of if is_settled else None)


def _empty_overrides(write: Writer) -> str:
    explanation = write.say(
        "Your decisions go here, and each new grading applies them. "
        "The report gives the lines for each answer, ready to paste."
    )
    example = ("[[override]]", 'question = "1.a"', 'student = "student-07"', "points = 0.5")
    return "".join([f"# {explanation}\n", "format = 1\n\n", *(f"# {line}\n" for line in example)])
