"""The wording of an exercise and of its questions."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from refts.grading.keys import key_of
from refts.grading.tasks import Problem, Task
from refts.messages import InputError, Message, Prose, sentences
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.catalogue import read_model
from refts.symbolic.display import to_tree
from refts.symbolic.model import ModelText
from refts.views import programs

_ZERO, _ONE = tree.Number("0"), tree.Number("1")
_FORECASTS = ("forecast", "forecast_variance", "error")


def heading(problem: Problem) -> Message:
    """Return “Exercise 3”, and its title if it has one."""
    if function := problem.tasks[0].function:
        return programs.heading(problem.title, function)
    if problem.title:
        return Message("Exercise {id}. {title}", id=problem.id, title=problem.title)
    return Message("Exercise {id}", id=problem.id)


def model_shown(problem: Problem) -> tree.Node | Message | None:
    """Return the model as it was read, multiplied out if the sheet asks for that."""
    if problem.source is None:
        return None
    return _model_shown(problem.source, problem.expand, bool(problem.drawn))


@lru_cache(maxsize=4096)
def _model_shown(source: ModelText, expand: bool, drawn: bool) -> tree.Node | Message:
    model = read_model(source)
    if expand:
        expanded = to_tree(model.derive("expanded").value)
        return expanded if "/" in source.text or "frac" in source.text else _in_decimals(expanded)
    statement = model.statement
    return _tidied(statement) if drawn and isinstance(statement, tree.Node) else statement


def setting(problem: Problem) -> list[Message]:
    """Return what is given beside the model: the noise, the data, the assumptions, any warning."""
    if problem.lab:
        from refts.grading.labs import wording

        return wording.setting(problem.lab)
    if problem.source is None:
        return []
    model = read_model(problem.source)
    given = [*model.setting, *model.notes]
    if problem.source.assume:
        assumed = tuple(read(text, model.vocabulary) for text in problem.source.assume)
        given.append(Message("Assume: {conditions}.", conditions=assumed))
    return given


@lru_cache(maxsize=20_000)
def question(task: Task) -> Message | Prose:
    """Return the author's wording, or one made from what is asked, and the range of its lags."""
    if task.function:
        return programs.question(task.text, task.function)
    if task.lab:
        from refts.grading.labs import keys

        return keys.question(task)
    if task.is_manual:
        return task.text or Message("Give your answer.")
    try:
        key = key_of(task)
    except InputError:
        return task.text or Message("Determine {what}.", what=task.ask)
    asked, wording = key.standard.asked, Message("Give your answer.")
    if task.text:
        wording = Message("{text}", text=task.text)
    elif key.model and asked and (found := key.model.quantity_at(asked)):
        quantity, arguments = found
        wording = Message("Determine {what}.", what=quantity.title)
        if arguments and quantity.name in _FORECASTS:
            wording = _of_a_forecast(quantity.title, *arguments)
        elif arguments:
            shown = tree.Call(
                tree.Name(_letter_of(quantity.name, key.standard.quantities)), arguments
            )
            wording = Message("Determine {what}, {formula}.", what=quantity.title, formula=shown)
    elif asked:
        wording = Message("Determine {what}.", what=asked)
    own = tuple(read(text, key.standard.vocabulary) for text in task.assume)
    common = read_model(task.source).assumptions.stated if task.source else ()
    conditions = tuple(c for c in dict.fromkeys((*own, *key.ranges)) if c not in common)
    return sentences(
        wording, Message("Take {conditions}.", conditions=conditions) if conditions else None
    )


def _of_a_forecast(what: Message, horizon: tree.Node, time: tree.Node | None = None) -> Message:
    if time is None:
        return Message("Determine {what} at horizon {h}.", what=what, h=horizon)
    return Message("Determine {what} at horizon {h}, from time {t}.", what=what, h=horizon, t=time)


def _in_decimals(node: tree.Node) -> tree.Node:
    """Write 13/20 as 0.65, since the factors were typed in decimals."""
    match node:
        case tree.Divide(numerator=tree.Number() as above, denominator=tree.Number() as below):
            quotient = Decimal(above.digits) / Decimal(below.digits)
            return tree.Number(f"{quotient:f}") if quotient == above.value / below.value else node
    return tree.map_children(node, _in_decimals)


def _letter_of(name: str, spellings: Mapping[str, str]) -> str:
    """Return `gamma` for `acvf`, if the model leaves that letter free."""
    return next(spelling for spelling, usual in spellings.items() if usual == name)


def _tidied(node: tree.Node) -> tree.Node:
    """Fold away what drawn numbers leave behind: + (-0.5) X is - 0.5 X, and 1 X is X."""
    node = tree.map_children(node, _tidied)
    match node:
        case tree.Negative(operand=tree.Negative(operand=inner)):
            return inner
        case tree.Multiply(factors=(tree.Negative(operand=first), *rest)):
            return tree.Negative(_tidied(tree.Multiply((first, *rest))))
        case tree.Multiply(factors=(first, *rest)) if first in (_ZERO, _ONE):
            return _ZERO if first == _ZERO else tree.Multiply(tuple(rest)) if rest[1:] else rest[0]
        case tree.Add(terms=terms):
            kept = tuple(term for term in terms if term not in (_ZERO, tree.Negative(_ZERO)))
            return tree.Add(kept) if len(kept) > 1 else (kept or (_ZERO,))[0]
    return node
