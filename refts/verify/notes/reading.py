"""The claims of a file of notes, each with its place."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from refts.files.documents import validated
from refts.files.text import read_text
from refts.messages import InputError, Message
from refts.verify.claims import Claim, Context
from refts.verify.notes.directives import settings_in
from refts.verify.notes.displays import LATEX_SUFFIXES, Directive, Passage, displays, visible_text
from refts.verify.notes.macros import Macro, definitions, expand

_INCLUSION = re.compile(r"\\(?:input|include|usepackage)\s*(?:\[[^\]]*\])?\{([\w./ -]+)\}")
_DECORATION = re.compile(
    r"\\(?:label|tag\*?|intertext|shortintertext)\s*\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\\(?:nonumber|notag|qedhere|pause)\b|\\(?:begin|end)\s*\{(?:aligned|split|gathered|align\*?|equation\*?)\}"
    r"|\(\\#eq:[^)]*\)|(?<!\\)%[^\n]*"
)
_ROW_PARTS = re.compile(r"\\begin\s*\{|\\end\s*\{|\\\\\*?(?:\[[^\]]*\])?|\\.|[{}&]")
_CONTINUES = re.compile(
    r"(?:\s|\\q?quad|\\[,;:! ]|\{\})*"
    r"(?:[-+=<>≤≥≈*/]|\\(?:times|cdot|le|ge|leq|geq|approx|simeq|neq?)\b)"
)
_COMPARES = re.compile(r"[=<>≤≥≈]|\\(?:le|ge|leq|geq|approx|simeq|neq?)\b")
_IMPLICATION = re.compile(r"\s*\\(?:iff|implies|(?:Long)?(?:[Ll]eft)?[rR]ightarrow)\b")
_PUNCTUATION = re.compile(r"(?:\s|\\q?quad|\\[,;:! ]|(?<![.\\])(?<!\\right)[.,;](?!\.))+$")


@dataclass(frozen=True)
class Entry:
    """A claim. In notes, its formula starts at `line`, and a `problem` may make it unusable."""

    claim: Claim
    line: int | None = None
    problem: Message | None = None

    def line_at(self, offset: int) -> int | None:
        """Return the line of a position in the formula."""
        return self.line and self.line + self.claim.formula.count("\n", 0, offset)


def read_notes(path: Path) -> tuple[tuple[Entry, ...], tuple[int, ...]]:
    """Return the claims, and the lines of the displays that no comment makes a claim of."""
    latex = path.suffix.lower() in LATEX_SUFFIXES
    text, directives = visible_text(read_text(path), latex=latex)
    defined = definitions(text)
    for start, end, _, _ in defined:
        text = text[:start] + re.sub(r"[^\n]", " ", text[start:end]) + text[end:]
    notes = _Notes(path.name, text, dict(_included_macros(path, text)))
    events: list[tuple[int, Passage | tuple[str, Macro]]]
    events = [(end, (name, macro)) for _, end, name, macro in defined]
    events += [(p.start, p) for p in (*directives, *displays(text))]
    for _, event in sorted(events, key=lambda pair: pair[0]):
        if isinstance(event, Directive):
            notes.take_comment(event)
        elif isinstance(event, Passage):
            notes.take_display(event)
        else:
            notes.macros[event[0]] = event[1]
    notes.close()
    return tuple(notes.entries), tuple(notes.unchecked)


def _included_macros(path: Path, text: str) -> Iterator[tuple[str, Macro]]:
    """Yield the macros of the files that the notes input, such as a preamble beside them."""
    for name in _INCLUSION.findall(text):
        for included in (path.parent / f"{name}{suffix}" for suffix in ("", ".tex", ".sty")):
            if included.suffix in (".tex", ".sty") and included.is_file():
                visible, _ = visible_text(read_text(included), latex=True)
                yield from ((name, macro) for _, _, name, macro in definitions(visible))


class _Notes:
    def __init__(self, name: str, text: str, macros: dict[str, Macro]) -> None:
        self.name, self.text, self.macros = name, text, macros
        self.entries: list[Entry] = []
        self.unchecked: list[int] = []
        self._line_ends = [found.start() for found in re.finditer("\n", text)]
        self._waiting: list[Directive] = []
        self._defaults: list[Directive] = []

    def _line(self, position: int) -> int:
        return bisect_left(self._line_ends, position) + 1

    def take_comment(self, directive: Directive) -> None:
        """Comments in a row add up. A new default replaces the earlier one."""
        group = self._defaults if directive.default else self._waiting
        if group and self.text[group[-1].start : directive.start].strip():
            if not directive.default:
                self.close()
            group.clear()
        group.append(directive)

    def close(self) -> None:
        """A comment with no formula of its own is an error, lest the author think it checked."""
        if self._waiting:
            line = self._line(self._waiting[0].start)
            problem = Message("No displayed formula follows this comment. Move it just above one.")
            self.entries.append(Entry(Claim(formula="", id=f"{self.name}:{line}"), line, problem))
            self._waiting.clear()

    def take_display(self, display: Passage) -> None:
        line = self._line(display.start + len(display.text) - len(display.text.lstrip()))
        if not self._waiting:
            self.unchecked.append(line)
            return
        claim = Claim(formula=display.text.strip(), id=f"{self.name}:{line}")
        try:
            formula = one_formula(expand(display.text, self.macros))
            line = self._line(display.start) + formula[: -len(formula.lstrip()) or None].count("\n")
            given = {
                "id": f"{self.name}:{line}",
                **self._settings(self._waiting),
                "formula": formula.strip(),
            }
            claim = validated(given, Claim).within(
                validated(self._settings(self._defaults), Context)
            )
            self.entries.append(Entry(claim, line))
        except InputError as error:
            self.entries.append(Entry(claim, line, error.message))
        self._waiting.clear()

    def _settings(self, directives: list[Directive]) -> dict[str, Any]:
        def expanded(value: Any) -> Any:
            if isinstance(value, dict):
                return {expanded(key): expanded(item) for key, item in value.items()}
            if isinstance(value, list):
                return list(map(expanded, value))
            return expand(value, self.macros) if isinstance(value, str) else value

        settings = settings_in("\n".join(directive.text for directive in directives))
        return {key: expanded(value) for key, value in settings.items()}


def one_formula(display: str) -> str:
    """Join the rows of a display. One that starts with a sign goes on, and another starts anew."""
    display = _DECORATION.sub(lambda found: "\n" * found[0].count("\n"), display)
    rows, depth, position = [""], 0, 0
    for part in _ROW_PARTS.finditer(display):
        rows[-1] += display[position : part.start()]
        position = part.end()
        if depth == 0 and part[0].startswith("\\\\"):
            rows.append("")
        elif depth > 0 or part[0] != "&":
            rows[-1] += part[0]
        # The brace after \begin opens an environment, and that after \end closes with it.
        depth += {"{": 1, "}": -1, "\\be": 2}.get(part[0][:3], 0)
    rows[-1] += display[position:]
    formula = ""
    for row in rows:
        row = (
            _IMPLICATION.sub(lambda found: "\n" * found[0].count("\n"), row)
            if _IMPLICATION.match(row)
            else row
        )
        bare = _PUNCTUATION.sub("", row)
        is_new = formula.strip() and _COMPARES.search(bare) and not _CONTINUES.match(bare)
        is_new = is_new and _COMPARES.search(formula) and formula.rstrip()[-1] not in "+-="
        if is_new:
            formula = f"{formula.rstrip()};{formula[len(formula.rstrip()) :]}"
        formula += " " + bare + "\n" * row[len(bare) :].count("\n")
    return formula
