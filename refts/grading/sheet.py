"""An exercise sheet, as its author writes it."""

import hashlib
import keyword
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from refts.files.documents import MAX_DOCUMENT_BYTES, Document, toml_from_text
from refts.files.text import read_text
from refts.messages import InputError, Message, Prose, sentences, suggestion

MAX_DIGITS = 30
MAX_RANGE = 100_000

_ONLY_IN_LABS = ("column", "window", "transform", "period")
_ONLY_IN_THEORY = ("expand", "sigma2", "data", "assume")

_COURSE_ORDER = (
    "box-jenkins",
    "stationarity",
    "causality",
    "autocovariances",
    "estimation",
    "forecasting",
    "smoothing",
    "holt-winters",
)

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the sheets inside the package, and a checkout beside it.
BUNDLED = (
    _PACKAGE / "exercises" if (_PACKAGE / "exercises").is_dir() else _PACKAGE.parent / "exercises"
)


def _typed(value: Any) -> Any:
    """Let TOML's own true, false and lists stand for what they would be in the notation."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return f"[{'; '.join(str(_typed(item)) for item in value)}]"
    return value


Formula = Annotated[str, BeforeValidator(_typed)]
# TOML has dates of its own, which need no quotes.
Time = Annotated[str, BeforeValidator(str)]
Identifier = Annotated[str, Field(min_length=1, max_length=60)]
Digits = Annotated[int, Field(ge=1, le=MAX_DIGITS)]
Credit = dict[str, Annotated[Decimal, Field(ge=0, le=1)]]


class Translations(Document):
    en: str = ""
    fr: str = ""


Text = str | Translations


def prose(text: Text) -> Prose | None:
    """Return a text in both languages. Where one is missing, the other stands in."""
    en, fr = (text, text) if isinstance(text, str) else (text.en or text.fr, text.fr or text.en)
    return Prose(en, fr) if en else None


class Range(Document):
    """The numbers from `first` to `to`, in steps."""

    first: Decimal = Field(alias="from")
    to: Decimal
    step: Decimal = Field(default=Decimal(1), gt=0)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if not 0 <= (self.to - self.first) / self.step < MAX_RANGE:
            problem = Message("A range must hold from 1 to {count} numbers.", count=MAX_RANGE)
            raise InputError(problem)
        return self


class Polynomial(Document):
    """A lag polynomial with tidy roots, which lie outside, inside or on the unit `circle`."""

    degree: int = Field(ge=1, le=4)
    roots: Literal["real", "complex", "double"] = "real"
    circle: Literal["outside", "inside", "on", "either"] = "outside"

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.roots != "real" and self.degree != 2:
            raise InputError(Message("Complex or double roots need degree = 2."))
        return self


class Question(Document):
    """With neither `ask` nor `key`, a person marks it."""

    id: Identifier
    ask: str = ""
    key: Formula = ""
    text: Text = ""
    solution: Text = ""
    points: Decimal = Field(default=Decimal(1), ge=0, le=10_000)
    digits: Digits | None = None
    assume: tuple[str, ...] = ()
    credit: Credit = Field(default_factory=dict)

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if not (self.ask or self.key or prose(self.text)):
            raise InputError(Message("Give the question an “ask”, a “key” or a “text”."))
        return self


class Exercise(Document):
    """`<name>` in its texts stands for what `draw` gives each student under that name.

    With a `series` it is a lab, whose `model` is fitted to the data.
    """

    id: Identifier
    title: Text = ""
    topic: Text = ""
    text: Text = ""
    model: str = ""
    expand: bool = False
    sigma2: Formula | None = None
    data: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    series: str = ""
    column: str = ""
    window: tuple[Time, ...] = ()
    transform: tuple[str, ...] = ()
    period: Annotated[int, Field(ge=1)] | None = None
    draw: dict[str, Annotated[list[str], Field(min_length=1)] | Range | Polynomial] = Field(
        default_factory=dict
    )
    require: tuple[str, ...] = ()
    questions: tuple[Question, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        _check_distinct(question.id for question in self.questions)
        if not (self.model or self.series) and any(question.ask for question in self.questions):
            raise InputError(Message("A question has an “ask”, so the exercise needs a “model”."))
        return self

    @model_validator(mode="after")
    def _is_a_lab_or_not(self) -> Self:
        for key in _ONLY_IN_THEORY if self.series else _ONLY_IN_LABS:
            if key in self.model_fields_set and self.series:
                raise InputError(Message("An exercise with a “series” takes no “{key}”.", key=key))
            if key in self.model_fields_set:
                raise InputError(Message("“{key}” needs a “series” in the exercise.", key=key))
        if len(self.window) not in (0, 2):
            raise InputError(Message("Give the window its first and its last time."))
        return self


class LawTable(Translations):
    """The wording of a law, and the share of a function's points that it carries."""

    share: Decimal = Field(default=Decimal("0.1"), ge=0, le=1)


class FunctionTable(Document):
    """A function to write. `file` holds its reference; with none, it is the bundled one."""

    name: Identifier
    file: str = ""
    arguments: tuple[str, ...] = ()
    title: Text = ""
    topic: Text = ""
    text: Text = ""
    points: Decimal = Field(default=Decimal(1), ge=0, le=10_000)
    tolerance: Decimal = Field(default=Decimal("1e-6"), gt=0, lt=1)
    laws: dict[str, LawTable] = Field(default_factory=dict)
    mistakes: dict[str, Text] = Field(default_factory=dict)
    credit: Credit = Field(default_factory=dict)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        for name in (self.name, *self.arguments):
            if not name.isidentifier() or keyword.iskeyword(name):
                raise InputError(Message("“{name}” is not a name that Python allows.", name=name))
        if self.file and not (self.arguments and prose(self.text)):
            raise InputError(Message("A function with a “file” needs “arguments” and a “text”."))
        if sum(law.share for law in self.laws.values()) >= 1:
            raise InputError(Message("The shares of the laws must add up to less than 1."))
        return self


class Contents(Document):
    title: Text = ""
    text: Text = ""
    seed: str = "0"
    digits: Digits = 3
    credit: Credit = Field(default_factory=dict)
    exercise: tuple[Exercise, ...] = ()
    function: tuple[FunctionTable, ...] = ()

    @model_validator(mode="after")
    def _has_distinct_labels(self) -> Self:
        _check_distinct([*(e.id for e in self.exercise), *(f.name for f in self.function)])
        _check_distinct(f"{e.id}.{q.id}" for e in self.exercise for q in e.questions)
        if not (self.exercise or self.function):
            raise InputError(Message("The sheet has no exercise. Add an [[exercise]] table."))
        return self


def _check_distinct(ids: Iterable[str]) -> None:
    for name, count in Counter(name.casefold() for name in ids).items():
        if count > 1:
            raise InputError(Message("The id “{id}” is used twice. Change one.", id=name))


@dataclass(frozen=True)
class Sheet:
    """A sheet that has been read. `digest` is the SHA-256 of its text."""

    path: Path
    digest: str
    contents: Contents

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def title(self) -> Prose:
        return prose(self.contents.title) or Prose(self.name, self.name)

    @property
    def points(self) -> dict[str, Fraction]:
        """What each question is worth, by label, in the order of the sheet."""
        points = {label: Fraction(question.points) for label, _, question in self._questions()}
        return points | {each.name: Fraction(each.points) for each in self.contents.function}

    @property
    def manual(self) -> list[str]:
        """The labels of the questions that a person marks."""
        return [label for label, _, each in self._questions() if not (each.ask or each.key)]

    @property
    def varied(self) -> list[str]:
        """The labels of the questions that differ from one student to another."""
        return [label for label, exercise, _ in self._questions() if exercise.draw]

    @property
    def has_labs(self) -> bool:
        return any(exercise.series for exercise in self.contents.exercise)

    def _questions(self) -> Iterator[tuple[str, Exercise, Question]]:
        for exercise in self.contents.exercise:
            for question in exercise.questions:
                yield f"{exercise.id}.{question.id}", exercise, question


def bundled_names() -> list[str]:
    """Return the names of the sheets that come with refts, in the order of a course."""
    names = {path.stem for path in BUNDLED.glob("*.toml")}
    return [name for name in dict.fromkeys((*_COURSE_ORDER, *sorted(names))) if name in names]


def read_sheet(name: str | Path) -> Sheet:
    """Read the sheet at a path, or else the bundled one of that name."""
    path, bare = Path(name), str(name).lower()
    if not path.is_file() and bare in bundled_names():
        path = BUNDLED / f"{bare}.toml"
    elif not path.exists() and not path.suffix and len(path.parts) == 1:
        unknown = Message("There is no file or bundled sheet “{name}”.", name=str(name))
        raise InputError(sentences(unknown, suggestion(bare, bundled_names())))
    text = read_text(path, MAX_DOCUMENT_BYTES)
    digest = hashlib.sha256(text.encode()).hexdigest()
    return Sheet(path, digest, toml_from_text(text, Contents, name=str(name)))
