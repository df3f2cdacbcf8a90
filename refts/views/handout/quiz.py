"""Moodle XML: a category for each exercise, holding a cloze question for each of its variants.

A quiz takes one random question from each category. The last line of each question gives its
labels and its variant, and comes back in Moodle's export of the responses.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from markupsafe import Markup, escape

from refts.files.quizzes import labels_line
from refts.files.spreadsheets import NOT_IN_XML
from refts.grading.sheet import Exercise, Sheet
from refts.grading.stamps import stamp_of
from refts.grading.tasks import Problem
from refts.grading.variants import pose
from refts.messages import InputError, Message
from refts.views import marks, statements
from refts.views.handout.cloze import Box, box_for, cloze_field
from refts.views.handout.copies import series_of, stamp_line, with_digits, worth
from refts.views.handout.solving import derivations_of
from refts.views.pages import render
from refts.views.writer import Writer


@dataclass(frozen=True)
class Category:
    """The XML of an exercise's questions, and why each label that they lack was `left_out`."""

    xml: str
    labels: tuple[str, ...]
    left_out: Mapping[str, Message]
    series: frozenset[Path] = frozenset()


@dataclass(frozen=True)
class _MoodleWriter(Writer):
    """Formulas go to MathJax, and text can open neither a formula nor an answer box."""

    def formula(self, value: object, *, display: bool = False) -> str:
        source = Writer(self.language, "latex").formula(value)[1:-1]
        # `nolink` keeps Moodle's other filters from making a smiley of (h).
        span = (
            r'<span class="nolink">\[{}\]</span>'
            if display
            else r'<span class="nolink">\({}\)</span>'
        )
        return Markup(span).format(source)

    def _escape(self, text: str) -> str:
        apart = re.sub(r"(?<=\\)(?=[][()a-z])|(?<=\$)(?=\$)|(?<=\{)", "\u2060", text)
        return escape(NOT_IN_XML.sub("\ufffd", apart))


def category(sheet: Sheet, exercise: Exercise, variants: int, language: str) -> Category:
    """Return the distinct ones among `variants` draws, with what Moodle can mark in all of them."""
    drawn: dict[Problem, str] = {}
    for number in range(1, variants + 1 if exercise.draw else 2):
        drawn.setdefault(pose(sheet, exercise, name := f"quiz-{number}"), name)
    boxes: dict[Problem, dict[str, Box]] = {problem: {} for problem in drawn}
    left_out: dict[str, Message] = {}
    for problem, name in drawn.items():
        for task in problem.tasks:
            try:
                box = left_out.get(task.label) or box_for(problem, task)
            except InputError as error:
                where = Message("question {id}", id=task.label)
                raise error.at(where).at(name).at(str(sheet.path)) from None
            if isinstance(box, Message):
                left_out[task.label] = box
            else:
                boxes[problem][task.label] = box
    first = next(iter(drawn))
    tasks = [task for task in first.tasks if task.label not in left_out]
    if not tasks:
        return Category("", (), left_out)
    labels, write = tuple(task.label for task in tasks), Writer(language)
    points = worth(sum((task.points for task in tasks), Fraction(0)))
    title = f"{write.say('Exercise {id}', id=exercise.id)} ({write(points)})"
    # In a category's path, // stands for a slash.
    path = "/".join(name.replace("/", "//").strip("/") for name in (sheet.name, title))
    elements = [_element("category", {"category": f"$course$/top/{path}"})]
    for problem, name in drawn.items():
        kept = replace(problem, tasks=tuple(t for t in problem.tasks if t.label in labels))
        texts = _texts(kept, boxes[problem], name, language)
        full_name = f"{title} {name}" if exercise.draw else title
        elements.append(_element("cloze", {"name": full_name, **texts}))
    return Category("\n".join(elements), labels, left_out, series_of(drawn))


def _texts(problem: Problem, boxes: Mapping[str, Box], name: str, language: str) -> dict[str, str]:
    write, tasks = _MoodleWriter(language, "html"), problem.tasks
    # Weights are whole numbers.
    scale = math.lcm(*(task.points.denominator for task in tasks))
    fields = {
        task.label: Markup(cloze_field(boxes[task.label], int(task.points * scale), language))
        for task in tasks
    }
    context = {
        "write": write,
        "_": write.say,
        "problem": problem,
        "statements": statements,
        "marks": marks,
        "derivations": derivations_of(problem),
        "fields": fields,
        "terms": {
            task.label: worth(task.points)
            if task.lab or isinstance(boxes[task.label], bool)
            else with_digits(task)
            for task in tasks
        },
        "has_numbers": any(not isinstance(boxes[task.label], bool) for task in tasks),
        "labels": labels_line([task.label for task in tasks]),
        "stamp": stamp_line(stamp_of(name, [problem])) if problem.drawn else None,
    }
    return {
        "questiontext": render("handout/question.html", language, **context),
        "generalfeedback": render("handout/solved.html", language, **context),
    }


def _element(kind: str, texts: Mapping[str, str]) -> str:
    question = ElementTree.Element("question", type=kind)
    for tag, text in texts.items():
        attributes = {} if tag in ("name", "category") else {"format": "html"}
        field = ElementTree.SubElement(question, tag, attributes)
        ElementTree.SubElement(field, "text").text = NOT_IN_XML.sub("\ufffd", text)
    return ElementTree.tostring(question, encoding="unicode")


def quiz_xml(categories: Sequence[Category]) -> str:
    parts = (each.xml for each in categories if each.xml)
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', "<quiz>", *parts, "</quiz>", ""])
