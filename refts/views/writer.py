"""Messages, numbers and formulas put in words, for one language and one medium."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from markupsafe import Markup, escape

from refts.messages import KEY_PARTS, InputError, Message, Prose
from refts.notation.tree import Node
from refts.views.language import catalogue

Medium = Literal["text", "html", "latex"]

_LATEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


@dataclass(frozen=True)
class Writer:
    """Writes for a reader of `language`. Users' text is escaped, so that it stays text."""

    language: str = "en"
    medium: Medium = "text"

    def __call__(self, value: object) -> str:
        """Write anything that a message can hold."""
        if isinstance(value, Message):
            return self._message(value)
        if isinstance(value, Prose):
            return self.prose(value.fr if self.language == "fr" else value.en)
        if isinstance(value, tuple | list):
            return self._safe(("\xa0; " if self.language == "fr" else ", ").join(map(self, value)))
        if isinstance(value, bool):
            return self(Message("yes") if value else Message("no"))
        if isinstance(value, float | Fraction):
            return self.number(float(value))
        if isinstance(value, Node) or hasattr(value, "free_symbols"):
            return self.formula(value)
        return self._escape(str(value))

    def say(self, key: str, /, **values: object) -> str:
        """Write a message given by its key. Templates call this as `_`."""
        return self._message(Message(key, **values))

    def number(self, value: float, spec: str = ".6g") -> str:
        """Write a float with the language's decimal sign, and a dash if it is missing."""
        text = "–" if math.isnan(value) else format(value, spec)
        return text.replace(".", ",") if self.language == "fr" else text

    def formula(self, value: object, *, display: bool = False) -> str:
        """Typeset a tree or a SymPy expression, in the line or on a line of its own."""
        from refts.notation import printing

        if not isinstance(value, Node):
            from refts.symbolic.display import to_tree

            value = to_tree(value)
        if self.medium == "html":
            return Markup(printing.mathml(value, self.language, display=display))
        if self.medium == "latex":
            source = printing.latex(value, self.language)
            return rf"\[{source}\]" if display else f"${source}$"
        return printing.unicode(value, self.language)

    def prose(self, text: str) -> str:
        """Write an author's text, typesetting each `$...$` that the reader understands."""
        pieces = text.split("$")
        if len(pieces) % 2 == 0:
            return self._escape(text)
        written = (
            self._typed_formula(piece) if position % 2 else self._escape(piece)
            for position, piece in enumerate(pieces)
        )
        return self._safe("".join(written))

    def _message(self, message: Message) -> str:
        wording = catalogue(self.language).get(message.key, message.key)
        values = dict(message.values)
        written, position = [], 0
        for part in KEY_PARTS.finditer(wording):
            written.append(self._escape(wording[position : part.start()]))
            name = part["name"]
            written.append(self(values[name]) if name else self._typed_formula(part["formula"]))
            position = part.end()
        return self._safe("".join([*written, self._escape(wording[position:])]))

    def _typed_formula(self, text: str) -> str:
        from refts.notation.reader import read_for_display

        try:
            return self.formula(read_for_display(text))
        except InputError:
            return self._escape(text)

    def _escape(self, text: str) -> str:
        if self.medium == "html":
            return escape(text)
        return text.translate(_LATEX_ESCAPES) if self.medium == "latex" else text

    def _safe(self, written: str) -> str:
        return Markup(written) if self.medium == "html" else written
