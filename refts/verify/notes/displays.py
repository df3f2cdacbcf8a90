"""The displayed formulas, the `refts` comments and the macros of LaTeX or Markdown notes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

LATEX_SUFFIXES = (".tex", ".ltx", ".rnw")
NOTE_SUFFIXES = (*LATEX_SUFFIXES, ".md", ".markdown", ".qmd", ".rmd")

_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath"
_DISPLAY = re.compile(
    rf"\\begin\s*\{{(?P<name>(?:{_ENVIRONMENTS})\*?)\}}(?:(?<=at\}})\{{\d+\}}|(?<=at\*\}})\{{\d+\}})?"
    r"(?P<environment>.*?)\\end\s*\{(?P=name)\}"
    r"|(?<!\\)\\\[(?P<brackets>.*?)\\\]"
    r"|(?<![\\$])\$\$(?P<dollars>.+?)\$\$"
    r"|^ *```\s*\{?math\}? *\n(?P<fence>.*?)^ *```",
    re.DOTALL | re.MULTILINE,
)
_LATEX_COMMENT = r"(?<!\\)(?:\\\\)*%(?P<comment>[^\n]*)"
_LATEX_HIDDEN = re.compile(
    rf"{_LATEX_COMMENT}"
    r"|\\begin\{(?P<name>verbatim\*?|lstlisting|minted|comment|Verbatim)\}.*?\\end\{(?P=name)\}"
    r"|\\verb\*?(?P<fence>[^\w\s])[^\n]*?(?P=fence)"
    r"|^<<[^\n]*>>=.*?^@"
    r"|\\iffalse\b.*?\\(?:fi|else)\b"
    r"|\\end\{document\}.*",
    re.DOTALL | re.MULTILINE,
)
_MARKDOWN_HIDDEN = re.compile(
    r"<!--+(?P<comment>.*?)--+>"
    r"|(?P<math>^ *```\s*\{?(?:math|=latex|=tex)\}? *\n.*?^ *```)"
    r"|^ *(?P<fence>`{3,}|~{3,})[^\n]*\n.*?^ *(?P=fence)"
    r"|(?P<ticks>`+)[^`\n]+(?P=ticks)",
    re.DOTALL | re.MULTILINE,
)
_DIRECTIVE = re.compile(r"[\s%]*refts(?:[ -]+(?P<scope>defaults?))?[ \t]*(?::|$|\n)", re.IGNORECASE)
_CONTINUATION = re.compile(r"[\s%]*(model|let|assume|over|expect|id|title|sigma2|data)\b", re.I)


@dataclass(frozen=True)
class Passage:
    """Some text of the notes, and the position at which it starts."""

    start: int
    text: str


@dataclass(frozen=True)
class Directive(Passage):
    """What follows `refts:` in a comment. With `default`, it serves all later comments too."""

    default: bool = False


def visible_text(text: str, *, latex: bool) -> tuple[str, list[Directive]]:
    """Blank out comments and code, keeping all positions, and return the `refts` comments too."""
    directives: list[Directive] = []
    reach = -1

    def blank(found: re.Match[str]) -> str:
        nonlocal reach
        if not latex and found["math"]:
            return found[0]
        comment = found["comment"]
        start = found.start() if comment is None or not latex else found.start("comment") - 1
        if comment is not None:
            opening = _DIRECTIVE.match(comment)
            follows = latex and reach >= 0 and text[reach:start].strip(" \t") == "\n"
            if opening:
                directives.append(
                    Directive(start, comment[opening.end() :], bool(opening["scope"]))
                )
            elif follows and (_CONTINUATION.match(comment) or _is_open(directives[-1].text)):
                last = directives.pop()
                directives.append(Directive(last.start, f"{last.text}\n{comment}", last.default))
            else:
                follows = False
            reach = found.end() if opening or follows else -1
        return text[found.start() : start] + re.sub(r"[^\n]", " ", text[start : found.end()])

    return (_LATEX_HIDDEN if latex else _MARKDOWN_HIDDEN).sub(blank, text), directives


def _is_open(text: str) -> bool:
    opened = sum(map(text.count, "{[")) - sum(map(text.count, "}]"))
    return opened > 0 or text.rstrip().endswith(",")


def displays(text: str) -> Iterator[Passage]:
    """Yield the content of each displayed formula."""
    for found in _DISPLAY.finditer(text):
        part = next(
            p for p in ("environment", "brackets", "dollars", "fence") if found[p] is not None
        )
        yield Passage(found.start(part), found[part])
