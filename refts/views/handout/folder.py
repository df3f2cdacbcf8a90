"""From a sheet and a roster to a folder in two parts: for students, and for the instructor."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

from markupsafe import Markup

from refts.files import moodle
from refts.files.output import Content, safe_names, write_folder
from refts.files.roster import Student
from refts.files.submissions import Submission
from refts.files.text import read_bytes
from refts.grading.classroom import check_keys
from refts.grading.sheet import Exercise, Sheet
from refts.grading.variants import variant
from refts.messages import InputError, Message
from refts.views import marks, programs
from refts.views.handout import latex, plain, quiz
from refts.views.handout.copies import ANYONE, Copy, series_of
from refts.views.handout.solving import derivations_of
from refts.views.pages import render
from refts.views.results import feedback
from refts.views.writer import Writer
from refts.workers import Failure, run_each

QUIZ_FILE = "instructor/moodle-quiz.xml"
SECONDS_FOR_A_COPY = 600.0

Item = TypeVar("Item", Student, Exercise)
Result = TypeVar("Result")


@dataclass(frozen=True)
class _Written:
    """One copy. Its statement is given as the bodies of a page and of a LaTeX document."""

    html: str
    tex: str
    template: str
    solutions: dict[str, str]
    series: frozenset[Path]


@dataclass
class Handout:
    """A handout being written into `folder`. With no `roster`, one copy serves everybody."""

    sheet: Sheet
    roster: Sequence[Student]
    folder: Path
    language: str
    quiz_variants: int
    files: list[str] = field(default_factory=list)
    categories: list[quiz.Category] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)
    _series: dict[str, Path] = field(default_factory=dict)

    def write(self, progress: Callable[[int, int], None]) -> None:
        """Write all of the files, or else leave the folder as it was."""
        check_keys(self.sheet, self.roster[0].id if self.roster else "")
        total = len(self.roster or [ANYONE]) + len(self.sheet.contents.exercise)
        steps = iter(range(1, total + 1))

        def listed() -> Iterator[tuple[str, Content]]:
            for name, content in self._files(lambda: progress(next(steps), total)):
                self.files.append(name)
                yield name, content

        for kept in write_folder(self.folder, listed()):
            moved = Message("A file that was edited or in the way is now {path}.", path=str(kept))
            self.problems.append(moved)

    @property
    def left_out(self) -> dict[Message, list[str]]:
        """The labels that the Moodle quiz lacks, under each reason."""
        labels = defaultdict(list)
        for category in self.categories:
            for label, reason in category.left_out.items():
                labels[reason].append(label)
        for function in self.sheet.contents.function:
            labels[Message("the answer is a program")].append(function.name)
        return labels

    def _files(self, advance: Callable[[], None]) -> Iterator[tuple[str, Content]]:
        starter = programs.starter_file(self.sheet, self.language)
        shared = {"answers.py": starter} if starter else {}
        yield from ((f"students/{name}", content) for name, content in shared.items())
        yield from self._copies(shared, advance)
        job = partial(
            quiz.category, self.sheet, variants=self.quiz_variants, language=self.language
        )
        for category in self._each(job, self.sheet.contents.exercise):
            self.categories.append(category)
            yield from self._new_series(category.series)
            advance()
        if any(category.xml for category in self.categories):
            yield QUIZ_FILE, quiz.quiz_xml(self.categories)

    def _new_series(self, paths: Iterable[Path]) -> Iterator[tuple[str, Content]]:
        """Yield each lab's data once, under the name that the statement gives."""
        for path in sorted(paths):
            name = path.name.casefold()
            if name not in self._series:
                self._series[name] = path
                yield f"students/data/{path.name}", read_bytes(path)
            elif self._series[name] != path:
                clash = Message("Two data files are named “{name}”. Rename one.", name=path.name)
                raise InputError(clash).at(str(self.sheet.path))

    def _copies(
        self, shared: dict[str, str], advance: Callable[[], None]
    ) -> Iterator[tuple[str, Content]]:
        students, language = self.roster or [ANYONE], self.language
        names = safe_names(student.id for student in students)
        title = Writer(language)(self.sheet.title)
        pages, documents, read = [], [], cache(read_bytes)
        parcels: list[tuple[Submission, dict[str, str | bytes]]] = []
        copies = self._each(partial(_written, self.sheet, language), students)
        for student, name, copy in zip(students, names, copies, strict=True):
            own = {"statement.html": _page(title, [copy.html], language)}
            own |= {"statement.tex": latex.document([copy.tex], language)}
            own |= {"answers.txt": copy.template} if copy.template else {}
            for part, files in (("students", own), ("instructor", copy.solutions)):
                for file, text in files.items():
                    kind, suffix = file.split(".")
                    place = f"{kind.removesuffix('s')}s/{name}.{suffix}" if self.roster else file
                    yield f"{part}/{place}", text
            yield from self._new_series(copy.series)
            pages.append(copy.html)
            documents.append(copy.tex)
            if student.participant:
                del own["statement.tex"]
                data = {path.name: read(path) for path in sorted(copy.series)}
                parcels.append((Submission(**vars(student)), {**own, **shared, **data}))
            advance()
        if self.roster:
            yield "instructor/all-statements.html", _page(title, pages, language)
            yield "instructor/all-statements.tex", latex.document(documents, language)
        if parcels:
            yield "instructor/moodle-handouts.zip", moodle.feedback_zip(parcels)

    def _each(self, job: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        workers = 1 if len(items) < 2 else None
        results = run_each(
            partial(_caught, job), items, seconds=SECONDS_FOR_A_COPY, workers=workers
        )
        for item, result in zip(items, results, strict=True):
            if isinstance(result, Failure):
                failed = Message(
                    "The solutions for “{id}” could not be derived ({cause}). "
                    "Test the sheet with “refts sheets”.",
                    id=item.id or self.sheet.name,
                    cause=result.detail or Message("out of time"),
                )
                raise InputError(failed).at(str(self.sheet.path))
            if isinstance(result, InputError):
                raise result
            yield result


def _caught(job: Callable[[Item], Result], item: Item) -> Result | InputError:
    try:
        return job(item)
    except InputError as error:
        return error.at(item.id) if isinstance(item, Student) else error


def _written(sheet: Sheet, language: str, student: Student) -> _Written:
    """No student gets a question that has no answer."""
    check_keys(sheet, student.id)
    copy = Copy(sheet, student, variant(sheet, student.id))
    solutions = {}
    if sheet.contents.exercise:
        title = Writer(language).say("{title} (worked solutions)", title=sheet.title)
        solutions = {
            "solutions.html": _page(title, [_html(copy, language, solutions=True)], language),
            "solutions.tex": latex.document([latex.body(copy, language, solutions=True)], language),
            "solutions.md": plain.solutions_markdown(copy, language),
        }
    return _Written(
        _html(copy, language, solutions=False),
        latex.body(copy, language, solutions=False),
        plain.answer_template(copy, language) if sheet.contents.exercise else "",
        solutions,
        series_of(copy.problems),
    )


def _html(copy: Copy, language: str, *, solutions: bool) -> str:
    return render(
        "handout/copy.html",
        language,
        copy=copy,
        solutions=solutions,
        statement=feedback.statement_html,
        wording=feedback.wording_html,
        derivations_of=derivations_of,
        answer_of=marks.answer_of,
    )


def _page(title: str, bodies: Iterable[str], language: str) -> str:
    return render("handout/page.html", language, title=title, bodies=map(Markup, bodies))
