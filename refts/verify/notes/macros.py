"""Simple macros: `\\newcommand` with up to nine arguments, `\\def` and `\\DeclareMathOperator`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from refts.messages import InputError, Message

MAX_EXPANSIONS = 2000
MAX_EXPANDED_LENGTH = 50_000

_DEFINITION = re.compile(
    r"\\(?P<how>(?:new|renew|provide)command|DeclareMathOperator|[gex]?def)\*?\s*"
    r"\{?\s*\\(?P<name>[A-Za-z]+|[^A-Za-z\s])\s*\}?\s*"
    r"(?:\[\s*(?P<count>\d)\s*\]\s*(?:\[(?P<default>[^\]]*)\]\s*)?|(?P<slots>(?:#\d)*)\s*)(?=\{)"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)


@dataclass(frozen=True)
class Macro:
    """`body` holds #1, #2, ... The first argument is optional when it has a `default`."""

    body: str
    count: int = 0
    default: str | None = None


def definitions(text: str) -> list[tuple[int, int, str, Macro]]:
    """Return the start, the end, the name and the meaning of each definition."""
    found = []
    for match in _DEFINITION.finditer(text):
        body, end = _group(text, match.end())
        if match["how"] == "DeclareMathOperator":
            body = f"\\operatorname{{{body}}}"
        count = int(match["count"] or 0) or (match["slots"] or "").count("#")
        found.append((match.start(), end, match["name"], Macro(body, count, match["default"])))
    return found


def _group(text: str, start: int) -> tuple[str, int]:
    """Return the argument that starts here, without its braces, and the position after it."""
    start += len(text[start : start + 200]) - len(text[start : start + 200].lstrip())
    depth = 0
    for token in _TOKEN.finditer(text, start):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if depth <= 0:
            braced = token[0] == "}"
            return text[start + braced : token.end() - braced], token.end()
    return text[start + 1 :], len(text)


def expand(text: str, macros: Mapping[str, Macro]) -> str:
    """Replace each macro by its meaning. The lines of the text stay where they are."""
    position = 0
    for _ in range(MAX_EXPANSIONS):
        uses = (use for use in _COMMAND.finditer(text, position) if use[1] in macros)
        if (use := next(uses, None)) is None:
            return text
        position = use.start()
        meaning, end = _applied(macros[use[1]], text, use.end())
        lines = "\n" * text.count("\n", position, end)
        # A space keeps `\phi` apart from a letter that the macro brings, and the reverse.
        before = " " if re.search(r"\\[A-Za-z]+$", text[max(position - 30, 0) : position]) else ""
        if text[:position].endswith(("^", "_")):
            meaning = f"{{{meaning}}}"
        after = " " if text[end : end + 1].isalnum() else ""
        text = f"{text[:position]}{before}{meaning}{lines}{after}{text[end:]}"
        if len(text) > MAX_EXPANDED_LENGTH:
            break
    raise InputError(Message("The macros of this formula never end. Check their definitions."))


def _applied(macro: Macro, text: str, position: int) -> tuple[str, int]:
    arguments = []
    if macro.default is not None:
        given = re.compile(r"\s*\[([^\]]*)\]").match(text, position)
        arguments.append(given[1] if given else macro.default)
        position = given.end() if given else position
    while len(arguments) < macro.count:
        argument, position = _group(text, position)
        arguments.append(argument)
    slots = {str(number): argument for number, argument in enumerate(arguments, 1)}
    meaning = re.sub(r"#(\d)", lambda slot: slots.get(slot[1], slot[0]), macro.body)
    meaning = re.sub(r"\\(ensuremath|xspace)\b", "", meaning)
    return " ".join(meaning.split()), position
