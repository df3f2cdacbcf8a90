"""What a student is told about a function."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from refts.grading.programs.diagnosis import Diagnosis
from refts.grading.programs.examination import Call, Examination
from refts.grading.programs.runner.replies import Reply
from refts.grading.programs.values import MAX_SHOWN, differences, numbers, shown
from refts.messages import Message, sentences

MAX_SKIPPED_SHOWN = 3
# Pages keep this space, and drop a plain one.
_INDENT = Message("{text}", text="\N{NO-BREAK SPACE}")


def lines(*parts: Message) -> Message:
    """Join messages, one to a line."""
    first, *rest = parts
    return (
        Message("{line}{newline}{rest}", line=first, newline="\n", rest=lines(*rest))
        if rest
        else first
    )


def explanation(examination: Examination, diagnosis: Diagnosis) -> list[Message]:
    """Return the failing call, and the known mistake that explains it."""
    function = examination.subject.definition.function
    told = list(wrong_call(examination, diagnosis.example)) if diagnosis.example else []
    if diagnosis.mistake:
        told.append(function.describe(diagnosis.mistake))
    elif diagnosis.rounded:
        told.append(Message("The values are right, but rounded. Do not round them."))
    if examination.idle:
        told.append(Message("A function that returns constants or its input earns nothing."))
    return told


def properties(examination: Examination, diagnosis: Diagnosis, points: Fraction) -> list[Message]:
    """Return each property with its points, and the calls that break it."""
    function = examination.subject.definition.function
    gives_numbers = diagnosis.example is None or diagnosis.example.fault == "values"
    if examination.idle or not (examination.share or gives_numbers):
        return []
    agreement = Message("the results are those of the reference")
    told = [_outcome(agreement, function.agreement_share * points, not examination.wrong)]
    breaches = dict(diagnosis.breaches)
    for law in function.laws:
        told.append(_outcome(law.text, law.share * points, law not in breaches))
        told += [sentences(_INDENT, _returned(examination, call)) for call in breaches.get(law, ())]
    return told


def _outcome(text: object, points: Fraction, holds: bool) -> Message:
    sign, earned = ("✓", points) if holds else ("✗", Fraction(0))
    return Message(
        "{sign} {earned}/{out_of}: {text}", sign=sign, earned=earned, out_of=points, text=text
    )


def wrong_call(examination: Examination, call: Call) -> Iterator[Message]:
    """Yield the input, what the function did with it, and the answer."""
    yield _returned(examination, call)
    yield from located(call.reply)
    yield Message("The answer is {value}.", value=shown(call.expected))
    got, expected = call.reply.value, call.expected
    if call.fault == "not finite":
        yield Message("NaN and infinity are never right.")
    elif call.fault == "shape":
        if isinstance(got, list) and isinstance(expected, list) and len(got) != len(expected):
            yield Message(
                "The length is {length}, not {expected}.", length=len(got), expected=len(expected)
            )
        else:
            yield Message("The shape of the result is not the one asked for.")
    elif call.fault == "values":
        is_long = len(list(numbers(expected))) > MAX_SHOWN
        if is_long or shown(got) == shown(expected):
            index, own, right = next(differences(got, expected, call.tolerance))
            yield Message(
                "result{index} is {value}, not {expected}.",
                index=index,
                value=shown(own, 12),
                expected=shown(right, 12),
            )


def _returned(examination: Examination, call: Call) -> Message:
    subject, reply = examination.subject, call.reply
    function, written = subject.definition.function, []
    for name, argument in zip(function.arguments, call.arguments, strict=False):
        text = shown(argument, 12, None)
        is_array = subject.arrays and isinstance(argument, list)
        written.append(f"{name}=np.array({text}, float)" if is_array else f"{name}={text}")
    made = f"{function.name}({', '.join(written)})"
    if reply.value is not None:
        return Message("{call} returns {value}.", call=made, value=shown(reply.value))
    return failure(made, reply)


def failure(what: object, reply: Reply) -> Message:
    """Say how a call or a statement failed."""
    if reply.stopped == "time":
        return Message("{what} runs out of time. Is there an endless loop?", what=what)
    if reply.stopped == "wait":
        return Message("{what} did not finish in the time allowed.", what=what)
    if reply.stopped:
        return Message("{what} brings Python down.", what=what)
    if reply.error:
        return Message("{what} raises {error}", what=what, error=reply.error)
    if reply.unfit == "None":
        return Message("{what} gives None. Is a return missing?", what=what)
    if reply.unfit:
        return Message(
            "{what} gives an object of type {kind}, not real numbers.", what=what, kind=reply.unfit
        )
    return Message("{what} returns far too many numbers.", what=what)


def located(reply: Reply) -> list[Message]:
    """Return the student's own line of a traceback, if there is one."""
    if (place := reply.place) is None:
        return []
    file, line, text = place.file, place.line, place.text
    if place.cell:
        return [
            Message(
                "{file}, code cell {cell}, line {line}: {code}",
                file=file,
                cell=place.cell,
                line=line,
                code=text,
            )
        ]
    return [Message("{file}, line {line}: {code}", file=file, line=line, code=text)]


def skipped_statements(replies: Sequence[Reply]) -> Iterator[Message]:
    """Yield the first top-level statements that failed, since a later error may come from them."""
    for reply in replies[:MAX_SKIPPED_SHOWN]:
        yield failure(Message("A statement outside the functions"), reply)
        yield from located(reply)
