"""The key of a question, derived from its model."""

from dataclasses import dataclass, replace
from functools import lru_cache

import sympy

from refts.grading.comparison.reading import judge_text, read_key
from refts.grading.comparison.verdict import Standard
from refts.grading.tasks import Task
from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.catalogue import read_model
from refts.symbolic.derivation import Derivation
from refts.symbolic.display import to_tree
from refts.symbolic.model import Model
from refts.symbolic.names import INTEGER_LETTERS, NUMBER_SETS, variable_tree, variables


@dataclass(frozen=True)
class Key:
    """`forms` are the right ways to answer, and `ranges` those of the lags in them."""

    forms: tuple[tree.Node, ...]
    standard: Standard
    ranges: tuple[tree.Node, ...] = ()
    model: Model | None = None
    derivation: Derivation | None = None


@lru_cache(maxsize=20_000)
def key_of(task: Task) -> Key:
    """Derive the key. An author's own `key` must agree with it, or be the only one."""
    if task.lab:
        from refts.grading.labs.keys import lab_key

        return lab_key(task)
    if task.source is None:
        assumed = tuple(map(read, task.assume))
        standard = Standard(assumed, task.digits)
        return Key((read_key(task.key, Vocabulary()),), standard, _on_lags(assumed))
    model = read_model(task.source).assuming(task.assume)
    if not task.ask:
        standard = _standard(model, model.assumptions.condition, task.digits)
        given = read_key(task.key, standard.vocabulary)
        return Key((given,), standard, _on_lags(model.assumptions.stated), model)
    key = derived_key(model, model.read(task.ask), task.digits)
    if task.key and judge_text(task.key, key.forms, key.standard).status != "right":
        raise InputError(
            Message(
                "The key “{key}” disagrees with the derived answer, {derived}. "
                "Correct the key or the model, or remove the key.",
                key=task.key,
                derived=key.forms[0],
            )
        )
    return key


def derived_key(model: Model, asked: tree.Node, digits: int) -> Key:
    """Return the key of what is asked of a model."""
    derivation = model.derive(asked)
    ranges = (*_on_lags(model.assumptions.stated), *model.lag_ranges(asked))
    standard = _standard(model, model.assumptions.condition & derivation.valid_if, digits)
    forms = tuple(map(to_tree, (derivation.value, *derivation.also)))
    standard = replace(
        standard, assumed=tuple(dict.fromkeys((*standard.assumed, *ranges))), asked=asked
    )
    shown = tuple(each for each in ranges if variables(each) & variables(asked))
    return Key(forms, standard, shown, model, derivation)


def _standard(model: Model, condition: sympy.Basic, digits: int) -> Standard:
    values = {name: to_tree(value) for name, value in model.values.items()}
    # A sum of θ_k meets θ_0 only once it is written out, so such values are assumed as well.
    subscripted = [
        tree.Relation((variable_tree(name), value), ("=",))
        for name, value in values.items()
        if "_" in name and not variables(value)
    ]
    stated = [] if condition == sympy.true else [to_tree(condition)]
    # γ_X(h) is γ(h).
    own = {
        tree.Indexed(tree.Name(name), (tree.Name(letter),))
        for name, quantity in model.named_quantities.items()
        for letter in model.series
        if name == quantity.alias
    }
    return Standard(
        assumed=(*stated, *_on_lags(model.assumptions.stated), *subscripted),
        digits=digits,
        vocabulary=replace(model.vocabulary, functions=model.vocabulary.functions | own),
        values=values,
        quantities={name: quantity.name for name, quantity in model.named_quantities.items()},
        model=model if model.has_states else None,
    )


def _on_lags(statements: tuple[tree.Node, ...]) -> tuple[tree.Node, ...]:
    """Return the statements about integers. SymPy alone would drop `h in Z` as being true."""
    whole = INTEGER_LETTERS | NUMBER_SETS | set("pq")
    return tuple(each for each in statements if variables(each) and variables(each) <= whole)
