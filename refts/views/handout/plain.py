"""A copy in plain text: the template to answer in, and worked solutions in Markdown."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from refts.grading.tasks import Task
from refts.symbolic.derivation import Derivation
from refts.views import marks, statements
from refts.views.handout.copies import Copy
from refts.views.handout.solving import derivations_of
from refts.views.writer import Writer

_WIDTH = 96


def answer_template(copy: Copy, language: str) -> str:
    """Return a label to fill in for each question. All else is comments, and the stamp."""
    write = Writer(language)
    blocks = [
        [
            *_comment(write(copy.sheet.title)),
            *_comment(write(copy.instructions(for_programs=False))),
        ]
    ]
    if copy.identity:
        *name, stamp = map(write, copy.identity)
        blocks.append([*_comment(" ".join(name)), stamp])
    for problem in copy.problems:
        if problem.tasks[0].function:
            continue
        given = [problem.text, statements.model_shown(problem), *statements.setting(problem)]
        shown = [statements.heading(problem), *(part for part in given if part is not None)]
        blocks.append([line for part in shown for line in _comment(write(part))])
        blocks += [
            [
                *_comment(f"{write(statements.question(task))} ({write(copy.terms(task))})"),
                f"{task.label}: ",
            ]
            for task in problem.tasks
        ]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _comment(text: str) -> list[str]:
    """The bar keeps a line from being a Markdown heading that names a label or an exercise."""
    lines = textwrap.wrap(" ".join(text.split()), _WIDTH, break_long_words=False)
    return [f"#| {line}" for line in lines]


@dataclass(frozen=True)
class _MarkdownWriter(Writer):
    """Formulas are Unicode in code spans, which every git host and editor shows as they are."""

    def formula(self, value: object, *, display: bool = False) -> str:
        return f"`{super().formula(value).replace('`', '')}`"

    def _escape(self, text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|$&#~]", r"\\\g<0>", re.sub(r"\s+", " ", text))


def solutions_markdown(copy: Copy, language: str) -> str:
    write = _MarkdownWriter(language)
    blocks = [f"# {write.say('{title} (worked solutions)', title=copy.sheet.title)}"]
    blocks += map(write, copy.identity)
    for problem in copy.problems:
        if problem.tasks[0].function:
            continue
        given = [problem.text, statements.model_shown(problem)]
        blocks.append(f"## {write(statements.heading(problem))}")
        blocks += [write(part) for part in given if part is not None]
        blocks.append(" ".join(map(write, statements.setting(problem))))
        worked = derivations_of(problem)
        for task in problem.tasks:
            blocks += _solution(task, worked[task.label], write)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _solution(task: Task, derivation: Derivation | None, write: Writer) -> Iterator[str]:
    yield f"**{write(task.label)}** {write(statements.question(task))}"
    if task.solution:
        yield write(task.solution)
    yield "\n".join(
        "\\\n   ".join([f"{number}. {write(step.says)}", *map(write.formula, step.formulas)])
        for number, step in enumerate(derivation.steps if derivation else (), 1)
    )
    if (answer := marks.answer_of(task)) is not None:
        yield write.say("Answer: {answer}", answer=answer)
