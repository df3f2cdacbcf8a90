"""Answers that differ from the key, but that a person might accept."""

from contextlib import suppress

from sympy import Expr

from refts.grading.comparison.chains import is_chain
from refts.grading.comparison.reading import best_verdict
from refts.grading.comparison.rounding import is_rounding_of
from refts.grading.comparison.verdict import Verdict, review
from refts.grading.keys import Key
from refts.messages import InputError, Message
from refts.notation.tree import Node, children, walk
from refts.symbolic.display import to_tree
from refts.symbolic.equality.agreement import agreement
from refts.symbolic.names import substitute, variable_tree, variables
from refts.symbolic.translate import translate


def doubt_about(answer: Node, key: Key) -> Verdict | None:
    """Return a reason to send a wrong answer to review, if there is one."""
    return _other_letter(answer, key) or _rounded_key(answer, key) or _other_states(answer, key)


def _other_letter(answer: Node, key: Key) -> Verdict | None:
    """Doubt an answer that would be right with φ₁ for φ, or h for k."""
    if key.model is None:
        return None
    known = variables(key.forms[0]) | key.model.letters | set(key.standard.values)
    strange, missing = variables(answer) - known, variables(key.forms[0]) - variables(answer)
    if len(strange) != 1 or len(missing) != 1:
        return None
    (typed,), (meant,) = strange, missing
    renamed = substitute(answer, {typed: variable_tree(meant)})
    if typed.casefold() == meant.casefold():
        return None
    if best_verdict(renamed, key.forms, key.standard).status != "right":
        return None
    return review(
        Message(
            "The question has no {typed}. Did you mean {meant}?",
            typed=variable_tree(typed),
            meant=variable_tree(meant),
        )
    )


def _rounded_key(answer: Node, key: Key) -> Verdict | None:
    """Doubt an exact answer where the author's own key is its rounding."""
    if key.derivation is None and is_rounding_of(key.forms[0], answer, key.standard.digits):
        return review(Message("The key is a decimal, and may be this answer rounded."))
    return None


def _other_states(answer: Node, key: Key) -> Verdict | None:
    """Doubt a true relation between a smoother's states that is not the one of the key."""
    model, asked = key.model, key.standard.asked
    value = children(answer)[-1] if is_chain(answer) else answer
    if model is None or asked is None or not model.has_states or asked in walk(value):
        return None
    with suppress(InputError):
        scope = model.assuming(model.lag_ranges(asked)).scope()
        values = translate(value, scope), translate(asked, scope)
        free = model.for_proof(*values) if all(isinstance(v, Expr) for v in values) else None
        sides = [to_tree(side) for side in free.values] if free else []
        if sides and agreement(sides[0], sides[1], key.standard.assumed).equal:
            return review(Message("This is true, but it is not in the terms that the key uses."))
    return None
