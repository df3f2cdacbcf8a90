"""From a sheet and a student's id to that student's problems."""

import re
from collections.abc import Mapping
from fractions import Fraction

from refts.grading.draws import draw
from refts.grading.labs.lab import Lab, series_path
from refts.grading.programs.posing import function_problems
from refts.grading.sheet import Exercise, Question, Sheet, Text, prose
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, Prose, sentences, suggestion
from refts.notation.reader import read
from refts.symbolic.catalogue import read_model
from refts.symbolic.equality.evaluation import holds_at
from refts.symbolic.model import ModelText
from refts.symbolic.names import variables
from refts.symbolic.translate import translate

MAX_ATTEMPTS = 1000

_PLACEHOLDER = re.compile(r"<([^\W\d]\w*)>")
_PLAIN_NUMBER = re.compile(r"\d+(\.\d+)?")


def variant(sheet: Sheet, student: str = "") -> tuple[Problem, ...]:
    """Return the problems of one student."""
    posed = tuple(pose(sheet, exercise, student) for exercise in sheet.contents.exercise)
    return posed + function_problems(sheet)


def pose(sheet: Sheet, exercise: Exercise, student: str = "") -> Problem:
    """Return one exercise, with the first draw for this student that meets its requirements."""
    try:
        for attempt in range(MAX_ATTEMPTS):
            values = draw(exercise, sheet.contents.seed, student, attempt)
            source = _source(exercise, values)
            if all(_holds(_formula(text, values), source) for text in exercise.require):
                return _problem(sheet, exercise, values, source)
        raise InputError(
            Message(
                "None of {count} draws meets “require”. Widen the draws or require less.",
                count=MAX_ATTEMPTS,
            )
        )
    except InputError as error:
        raise error.at(Message("exercise {id}", id=exercise.id)).at(str(sheet.path)) from None


def _holds(requirement: str, source: ModelText | None) -> bool:
    """A condition on the drawn numbers alone needs no model."""
    if source is None or not re.search(r"[^\W\d]{2}", re.sub(r"\b(and|or|not)\b", "", requirement)):
        condition = read(requirement)
        if not variables(condition):
            return holds_at(condition, {})
    if source is not None:
        model = read_model(source)
        decided = model.assumptions.decide(translate(model.read(requirement), model.scope()))
        if decided is not None:
            return decided
    raise InputError(
        Message(
            "refts cannot decide “{text}”. Write drawn values as <name> in “require”.",
            text=requirement,
        )
    )


def _source(exercise: Exercise, values: Mapping[str, str]) -> ModelText | None:
    if exercise.series or not exercise.model:
        return None
    return ModelText(
        _formula(exercise.model, values),
        tuple(_formula(text, values) for text in exercise.assume),
        exercise.sigma2 and _formula(exercise.sigma2, values),
        tuple(_formula(text, values) for text in exercise.data),
    )


def _lab(sheet: Sheet, exercise: Exercise, values: Mapping[str, str]) -> Lab | None:
    if not exercise.series:
        return None
    return Lab(
        series_path(_words(exercise.series, values), sheet.path.parent),
        _words(exercise.column, values),
        tuple(_words(text, values) for text in exercise.window),
        tuple(_words(text, values) for text in exercise.transform),
        exercise.period,
        _words(exercise.model, values),
    )


def _problem(
    sheet: Sheet, exercise: Exercise, values: Mapping[str, str], source: ModelText | None
) -> Problem:
    contents, lab = sheet.contents, _lab(sheet, exercise, values)

    def task(question: Question) -> Task:
        assume = (*(() if source else exercise.assume), *question.assume)
        credit = {**contents.credit, **question.credit}
        return Task(
            label=f"{exercise.id}.{question.id}",
            source=source,
            ask=_formula(question.ask, values),
            key=_formula(question.key, values),
            assume=tuple(_formula(text, values) for text in assume),
            digits=question.digits or contents.digits,
            points=Fraction(question.points),
            credit=tuple((_spelling(name), Fraction(share)) for name, share in credit.items()),
            text=_prose(question.text, values),
            solution=_prose(question.solution, values),
            lab=lab if question.ask else None,
        )

    return Problem(
        id=exercise.id,
        tasks=tuple(map(task, exercise.questions)),
        source=source,
        expand=exercise.expand,
        title=_prose(exercise.title, values),
        topic=prose(exercise.topic),
        text=_prose(exercise.text, values),
        drawn=tuple(values.items()),
        lab=lab,
    )


def _spelling(name: str) -> str:
    return name.casefold().replace("_", "-")


def _drawn(name: str, values: Mapping[str, str]) -> str:
    if name not in values:
        unknown = Message("<{name}> is not drawn.", name=name)
        raise InputError(sentences(unknown, suggestion(name, values) if values else None))
    return values[name]


def _words(text: str, values: Mapping[str, str]) -> str:
    """Put the values in as they are, where the text is no formula."""
    return _PLACEHOLDER.sub(lambda found: _drawn(found[1], values), text).strip()


def _formula(text: str, values: Mapping[str, str]) -> str:
    """Put the values in, between brackets unless that is sure to change nothing."""

    def value(found: re.Match[str]) -> str:
        drawn = _drawn(found[1], values)
        before, after = text[: found.start()].rstrip(), text[found.end() :].lstrip()
        beside_a_number = re.search(r"[\w>.,]$", before) or re.match(r"[\d<.]", after)
        is_alone = not after and (not before or before.endswith("="))
        is_plain = _PLAIN_NUMBER.fullmatch(drawn) and not beside_a_number
        return drawn if is_alone or is_plain else f"({drawn})"

    return _PLACEHOLDER.sub(value, text) if "<" in text else text


def _prose(text: Text, values: Mapping[str, str]) -> Prose | None:
    def filled(wording: str) -> str:
        pieces = wording.split("$")
        for position, piece in enumerate(pieces):
            pieces[position] = (
                _formula(piece, values)
                if position % 2
                else _PLACEHOLDER.sub(
                    lambda f: f"${values[f[1]]}$" if f[1] in values else f[0], piece
                )
            )
        return "$".join(pieces)

    both = prose(text)
    return Prose(filled(both.en), filled(both.fr)) if both and values else both
