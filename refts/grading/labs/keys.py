"""The key of a lab question, its wording, and what its author should know."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from refts.grading.comparison.rounding import last_unit
from refts.grading.comparison.verdict import Standard
from refts.grading.keys import Key
from refts.grading.labs.asking import Asked, asked_of
from refts.grading.labs.forecasts import LOST_UPDATE
from refts.grading.labs.readings import Reading
from refts.grading.labs.runs import runs_of
from refts.grading.tasks import Task
from refts.messages import InputError, Message, sentences
from refts.notation import tree
from refts.symbolic.derivation import Derivation, Step


def asked_by(task: Task) -> Asked:
    assert task.lab is not None
    return asked_of(task.lab, task.ask)


def unit_of(reading: Reading, digits: int) -> float:
    """Return one unit of the last digit that is required."""
    return float(last_unit(Fraction(reading.scale or abs(reading.value) or 1), digits))


def lab_key(task: Task) -> Key:
    """Return refts' own figure. The last step of its derivation lists those of other tools."""
    asked = asked_by(task)
    steps = [Step(how) for how in dict.fromkeys(part.how for part in asked.parts.values())]
    if asked.is_condition:
        key: tree.Node = tree.Truth(bool(asked.readings[0].value))
    else:
        key = _shown(asked.readings[0], task.digits)
        steps += _conventions(asked, task.digits)
    if task.key:
        _check_given_key(task, key)
    return Key((key,), Standard(digits=task.digits), derivation=Derivation(key, tuple(steps)))


def _check_given_key(task: Task, derived: tree.Node) -> None:
    from refts.grading.labs.marking import judge_lab

    if judge_lab(task, task.key).status != "right":
        raise InputError(
            Message(
                "The key “{key}” disagrees with the derived answer, {derived}. "
                "Correct the key or the model, or remove the key.",
                key=task.key,
                derived=derived,
            )
        )


def _shown(reading: Reading, digits: int) -> tree.Node:
    """Write a value with one digit more than is required."""
    places = max(0, 1 - _exponent(unit_of(reading, digits)))
    size = tree.Number(f"{abs(reading.value):.{places}f}")
    return tree.Negative(size) if reading.value < 0 and size.value else size


def _exponent(unit: float) -> int:
    return Decimal(repr(unit)).adjusted()


def _conventions(asked: Asked, digits: int) -> Iterator[Step]:
    distinct: list[Reading] = []
    for each in asked.readings:
        near = unit_of(each, digits) / 2
        if not each.faulty and all(abs(each.value - kept.value) > near for kept in distinct):
            distinct.append(each)
    if distinct[1:]:
        says = Message(
            "The figure depends on the convention, and each of these is right: {conventions}.",
            conventions=listed([each.convention for each in distinct]),
        )
        yield Step(says, tuple(_shown(each, digits) for each in distinct))


def listed(conventions: list[Message]) -> Message:
    """Join conventions by semicolons, since their names hold commas."""
    first, *rest = dict.fromkeys(conventions)
    return Message("{first}; {rest}", first=first, rest=listed(rest)) if rest else first


def question(task: Task) -> Message:
    """Return the author's wording or one made from what is asked, and the digits required."""
    try:
        asked = asked_by(task)
    except InputError:
        return Message("{text}", text=task.text or task.ask)
    if task.text:
        wording = Message("{text}", text=task.text)
    elif asked.node in asked.parts:
        wording = Message("Determine {what}.", what=asked.parts[asked.node].title)
    else:
        wording = _in_letters(asked)
    return wording if asked.is_condition else sentences(wording, precision(task))


def _in_letters(asked: Asked) -> Message:
    u = tree.Name("u")
    letters: dict[tree.Node, tree.Node] = {
        node: tree.Indexed(u, (tree.Number(str(k)),)) if len(asked.parts) > 1 else u
        for k, node in enumerate(asked.parts, 1)
    }

    def lettered(node: tree.Node) -> tree.Node:
        return letters.get(node) or tree.map_children(node, lettered)

    named = [
        Message("Let {letter} be {what}.", letter=letters[node], what=part.title)
        for node, part in asked.parts.items()
    ]
    if asked.is_condition:
        return sentences(*named, Message("Is it true that {what}?", what=lettered(asked.node)))
    return sentences(*named, Message("Determine {what}.", what=lettered(asked.node)))


def precision(task: Task) -> Message:
    exponent = _exponent(unit_of(asked_by(task).readings[0], task.digits))
    unit = tree.Number(format(Decimal(10) ** exponent, "f"))
    return Message("Give it to the nearest {unit}.", unit=unit)


def cautions(task: Task) -> Iterator[Message]:
    """Warn of a question on which the tools' optimisers are known to disagree."""
    asked = asked_by(task)
    assert task.lab is not None
    runs = runs_of(task.lab) if any(part.fitted for part in asked.parts.values()) else ()
    if any(run.unsettled for run in runs):
        yield Message(
            "Optimisers disagree on this model, so many answers may come to you for review. "
            "Choose a simpler model, or give its constants."
        )
    if asked.is_condition and asked.dissenting:
        yield Message(
            "The other answer will come to you for review, since it is that of {tools}.",
            tools=listed(asked.dissenting),
        )
    elif any(each.convention == LOST_UPDATE for each in asked.readings):
        yield Message(
            "statsmodels is known to get this figure wrong, and its answer will come to you for "
            "review. Ask at another horizon."
        )
