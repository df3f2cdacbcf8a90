"""What a text is read as, while it is typed. This only reads, so it needs no worker."""

from markupsafe import Markup

from refts.grading.comparison.reading import read_answer
from refts.messages import InputError, Message
from refts.notation.reader import Vocabulary, read_for_display
from refts.notation.tree import Node
from refts.symbolic.arma.statements import read_statements
from refts.symbolic.smoothing.names import read_name
from refts.symbolic.smoothing.statement import title
from refts.views.writer import Writer

# Reading is quick up to this length, whatever the text. Marking reads longer ones, in a worker.
MAX_PREVIEW_LENGTH = 2000


def answer(text: str, key: Node, vocabulary: Vocabulary, write: Writer) -> str:
    """Typeset an answer exactly as the marking will read it."""
    return write.formula(read_answer(_short(text), key, vocabulary)[0], display=True)


def formula(text: str, write: Writer) -> str:
    return write.formula(read_for_display(_short(text)), display=True)


def model(text: str, write: Writer) -> str:
    """Typeset the name of a method, or each equation, law and condition of a model."""
    if named := read_name(_short(text)):
        settings = [write.prose(f"${name} = {value}$") for name, value in named.settings]
        return Markup(" ").join([write(title(named.kind)), Markup(" · ").join(settings)])
    found = read_statements(text)
    formulas = filter(None, (found.named, *found.equations, *found.others))
    laws = (
        write.say("{series} ~ {law}", series=law.subject, law=law.shown)
        for law in found.laws.values()
    )
    return Markup(" ").join([*(write.formula(each, display=True) for each in formulas), *laws])


def _short(text: str) -> str:
    if len(text) > MAX_PREVIEW_LENGTH:
        raise InputError(Message("This is too long for a preview."))
    return text
