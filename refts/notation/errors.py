"""The error of the reader, which points at a character."""

from refts.messages import InputError, Message

POINTER = "▸"
_EXCERPT = 24


class NotationError(InputError):
    """Text that cannot be read. `position` counts characters from 0, and the message from 1."""

    def __init__(self, text: str, position: int, problem: Message) -> None:
        before, after = text[max(0, position - _EXCERPT) : position], text[position:][:_EXCERPT]
        opening = "…" if position > _EXCERPT else ""
        closing = "…" if len(text) > position + _EXCERPT else ""
        shown = "".join(c if c.isprintable() else " " for c in before + POINTER + after)
        super().__init__(
            Message(
                "At character {number} of “{excerpt}”: {problem}",
                number=position + 1,
                excerpt=opening + shown + closing,
                problem=problem,
            )
        )
        self.position = position
