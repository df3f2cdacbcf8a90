"""The routes of the page. Each reads a request, and hands the work to a worker."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, TypeVar

from flask import Flask, Response, abort, request, send_file
from pydantic import ValidationError
from werkzeug.exceptions import BadRequest, HTTPException, RequestEntityTooLarge

from refts.grading.practice import Entry, another, by_topic
from refts.grading.tasks import Task
from refts.messages import InputError, Message
from refts.views.language import LANGUAGES
from refts.views.page import guards, practice, previews, study
from refts.views.page.pools import Pool, StoppedError
from refts.views.page.requests import OfExercise, OfModel, OfQuestion, Request
from refts.views.pages import render
from refts.views.writer import Writer

Sent = TypeVar("Sent", bound=Request)
Json = dict[str, Any]

MARKING_SECONDS = 10
STUDY_SECONDS = 20
_VARIANTS_KEPT = 256


class Page:
    """Practice has workers of its own, so that it never waits behind Explore or Verify."""

    def __init__(self, entries: Sequence[Entry], language: str) -> None:
        self.topics = by_topic(entries)
        self.marking = Pool(practice.__name__, MARKING_SECONDS)
        self.studying = Pool(study.__name__, STUDY_SECONDS)
        self._default_language = language
        self._entries = {entry.name: (entry, topic) for topic in self.topics for entry in topic}
        self._posed = lru_cache(_VARIANTS_KEPT)(self._pose)

        self.app = app = Flask(__name__)
        guards.protect(app)
        app.get("/")(self.index)
        app.get("/style.css")(self.style)
        app.get("/series")(self.series)
        for route in (
            *(self.exercise, self.preview, self.check, self.hints, self.solution),
            *(self.preview_model, self.preview_formula),
            *(self.model, self.plots, self.derive, self.verify),
        ):
            app.post(f"/api/{route.__name__}")(route)
        app.register_error_handler(InputError, self._refusal)
        app.register_error_handler(HTTPException, self._bad_request)

    def close(self) -> None:
        self.marking.close()
        self.studying.close()

    @property
    def language(self) -> str:
        asked = request.args.get("lang", "")
        return asked if asked in LANGUAGES else self._default_language

    @property
    def write(self) -> Writer:
        return Writer(self.language, "html")

    def index(self) -> str:
        return render("page/index.html", self.language, topics=self.topics)

    def style(self) -> tuple[str, dict[str, str]]:
        return render("page/style.css", self.language), {"Content-Type": "text/css; charset=utf-8"}

    def series(self) -> Response:
        """Send the data of a lab. The sheet names the file, and a request never does."""
        try:
            lab = self._entry(request.args["exercise"])[0].pose(request.args["variant"]).lab
        except InputError:
            lab = None
        return send_file(lab.path, as_attachment=True) if lab else abort(404)

    def exercise(self) -> Json:
        sent = _sent(OfExercise)
        entry, topic = self._entry(sent.exercise)
        variant = entry.fresh() if sent.variant is None else sent.variant
        if sent.another:
            entry, variant = self.marking.run(another, entry, variant, topic)
        html = self._posed(entry.name, variant, self.language).html
        return {"exercise": entry.name, "variant": variant, "html": html}

    def preview(self) -> Json:
        sent, posed, task = self._question()
        text, reader = sent.answers.get(task.label, ""), posed.readers.get(task.label)
        return {"html": previews.answer(text, *reader, self.write) if reader else ""}

    def check(self) -> Json:
        sent, posed, task = self._question()
        return self._about(task, practice.verdict, posed.problem, sent.answers)

    def hints(self) -> Json:
        sent, _, task = self._question()
        return self._about(task, practice.hints, sent.count)

    def solution(self) -> Json:
        return self._about(self._question()[2], practice.solution)

    def preview_model(self) -> Json:
        return {"html": previews.model(_sent(OfModel).model, self.write)}

    def preview_formula(self) -> Json:
        return {"html": previews.formula(_sent(OfModel).formula, self.write)}

    def model(self) -> Json:
        return self.studying.run(study.outline, _sent(OfModel), self.language)

    def plots(self) -> Json:
        return self.studying.run(study.plots, _sent(OfModel), self.language)

    def derive(self) -> Json:
        sent = _sent(OfModel)
        try:
            return self.studying.run(study.derivation, sent, self.language)
        except StoppedError as error:
            raise error.at(sent.ask) from None

    def verify(self) -> Json:
        """A refutation stands even if the search for a repair runs out of time."""
        sent = _sent(OfModel)
        found = self.studying.run(study.verdict, sent, False, self.language)
        if found["status"] == "refuted":
            with suppress(StoppedError):
                return self.studying.run(study.verdict, sent, True, self.language)
        return found

    def _about(self, task: Task, function: Callable[..., Json], *arguments: object) -> Json:
        return self.marking.run(function, task, *arguments, self.language, numeric=bool(task.lab))

    def _entry(self, name: str) -> tuple[Entry, list[Entry]]:
        if name not in self._entries:
            raise InputError(Message("There is no such exercise here. Choose a topic."))
        return self._entries[name]

    def _pose(self, name: str, variant: str, language: str) -> practice.Posed:
        entry = self._entry(name)[0]
        return self.marking.run(practice.posed, entry, variant, language, numeric=entry.is_lab)

    def _question(self) -> tuple[OfQuestion, practice.Posed, Task]:
        sent = _sent(OfQuestion)
        posed = self._posed(sent.exercise, sent.variant or "", self.language)
        for task in posed.problem.tasks:
            if task.label == sent.label:
                return sent, posed, task
        raise InputError(Message("There is no such exercise here. Choose a topic."))

    def _refusal(self, error: InputError) -> Json:
        # Half-typed text is refused at most keystrokes, and is no failure of the request.
        return {"error": self.write(error.message)}

    def _bad_request(self, error: HTTPException) -> tuple[Json, int]:
        problem = Message("refts refused this request (error {code}).", code=error.code)
        if isinstance(error, RequestEntityTooLarge):
            problem = Message("This is too long. Shorten it.")
        return {"error": self.write(problem)}, error.code or 400


def _sent(kind: type[Sent]) -> Sent:
    try:
        return kind.model_validate_json(request.get_data())
    except ValidationError:
        raise BadRequest from None
