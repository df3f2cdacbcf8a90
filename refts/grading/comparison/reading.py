"""From typed text to a verdict, through each way in which the text can be read."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from refts.grading.comparison.chains import is_chain
from refts.grading.comparison.judge import judge
from refts.grading.comparison.verdict import BLANK, DIGITS, Standard, Verdict, merit, review
from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, other_readings, read
from refts.symbolic.equality.points import sample_points
from refts.symbolic.names import CONSTANTS, OPERATORS, variable_name, variables

_USUAL_FUNCTIONS = frozenset({"gamma", "rho", "psi"})


def compare(
    answer: object, key: object, assume: Sequence[str] = (), *, digits: int = DIGITS
) -> Verdict:
    """Mark an answer against a key. Both are text in the notation, numbers or SymPy expressions.

    >>> compare("σ²/(1−φ²)", "sigma^2/(1-phi^2)").status
    'right'

    A key or an assumption that cannot be used raises `ValueError`.
    """
    assumed = tuple(map(read, [assume] if isinstance(assume, str) else assume))
    expected = read_key(as_text(key), Vocabulary())
    if assumed and not sample_points(assumed, assumed):
        problem = Message(
            "No values satisfy all of {assumptions}. Remove or correct one of them.",
            assumptions=assumed,
        )
        raise InputError(problem)
    return judge_text(as_text(answer), (expected,), Standard(assumed, digits))


def as_text(value: object) -> str:
    """Write a Python or SymPy value in the notation, as if it had been typed."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | int | float):
        return str(value)
    if isinstance(value, list | tuple | set | frozenset):
        return ("{%s}" if isinstance(value, set | frozenset) else "[%s]") % "; ".join(
            map(as_text, value)
        )
    from refts.symbolic.display import to_tree

    return str(to_tree(value))


def read_key(text: str, vocabulary: Vocabulary) -> tree.Node:
    """Read a key, in which a name that stands before `=` may have arguments."""
    node = read(text, vocabulary)
    wider = _with_labels(node, vocabulary, frozenset())
    return node if wider == vocabulary else read(text, wider)


def read_answer(
    text: str, key: tree.Node, known: Vocabulary
) -> tuple[tree.Node, Vocabulary, int | None]:
    """Return an answer as it is marked, with the vocabulary and the length that it is read by."""
    length = len(key.items) if isinstance(key, tree.Collection) else None
    length = 1 if length is None and not isinstance(key, tree.Order) else length
    answer = read(text, known, length=length)
    vocabulary = _with_labels(answer, known, variables(key))
    if vocabulary != known:
        answer = read(text, vocabulary, length=length)
    return answer, vocabulary, length


def judge_text(text: str, keys: Sequence[tree.Node], standard: Standard) -> Verdict:
    """Return the best verdict that a text earns against any of the right ways to answer."""
    if not text.strip():
        return BLANK
    try:
        answer, vocabulary, length = read_answer(text, keys[0], standard.vocabulary)
    except InputError as error:
        return Verdict("unreadable", error.message)
    verdict = best_verdict(answer, keys, standard)
    if verdict.status in ("wrong", "partial"):
        for other in other_readings(text, vocabulary, length=length):
            if merit(best_verdict(other, keys, standard)) > merit(verdict):
                ambiguous = Message(
                    "This can also be read as {other}. Add brackets or spaces.", other=other
                )
                verdict = review(ambiguous)
                break
    return replace(verdict, read_as=answer)


def best_verdict(answer: tree.Node, keys: Sequence[tree.Node], standard: Standard) -> Verdict:
    verdict = judge(answer, keys[0], standard)
    for key in keys[1:]:
        if verdict.status != "right" and (other := judge(answer, key, standard)).status == "right":
            verdict = other
    return verdict


def _with_labels(node: tree.Node, vocabulary: Vocabulary, taken: frozenset[str]) -> Vocabulary:
    """`f(h) = …` makes f a function, and `gamma(0)` makes γ one, unless the key uses the letter."""
    labels: set[tree.Name | tree.Indexed] = set()
    for part in tree.walk(node):
        for name, after in pairwise(part.factors) if isinstance(part, tree.Multiply) else ():
            if isinstance(name, tree.Name) and isinstance(after, tree.Number):
                labels |= {name} if name.word in _USUAL_FUNCTIONS - taken else set()
        for member in tree.children(part)[:-1] if is_chain(part) else ():
            match member:
                case tree.Multiply(factors=(tree.Name() | tree.Indexed() as name, argument)):
                    apart = name.span and argument.span and name.span[1] < argument.span[0]
                    is_operator = getattr(name, "word", "") in OPERATORS
                    free = variable_name(name) not in taken | CONSTANTS - {"pi"}
                    if (
                        apart
                        and free
                        and not is_operator
                        and not isinstance(argument, tree.Indexed)
                    ):
                        labels.add(name)
    return replace(vocabulary, functions=vocabulary.functions | labels) if labels else vocabulary
