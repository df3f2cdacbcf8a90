"""An answer with its name in front and its working shown: `rho(1) = -0.8/1.64 ≈ -0.488`."""

from collections.abc import Callable

from refts.grading.comparison.rounding import is_rounding_of
from refts.grading.comparison.verdict import Standard, Verdict, merit, review
from refts.messages import Message
from refts.notation import tree
from refts.symbolic.names import CONSTANTS, FUNCTION_NAMES, substitute, variable_name, variables

Judge = Callable[[tree.Node, tree.Node, Standard], Verdict]

_CONFUSED = {"acvf", "acf", "pacf"}


def is_chain(node: tree.Node) -> bool:
    return isinstance(node, tree.Relation) and set(node.comparisons) <= {"=", "≈"}


def is_name(node: tree.Node) -> bool:
    """Return whether a node names a value without giving it: `z_1`, `rho(1)`, `Var(X_t)`, `|z|`."""
    match node:
        case tree.Name(word=word):
            return word not in CONSTANTS
        case tree.Call(function=tree.Name(word="abs"), arguments=(inside,)):
            return is_name(inside)
        case tree.Call(function=function):
            return variable_name(function) not in FUNCTION_NAMES
        case tree.Power(base=base, exponent=tree.Number(digits="2")):
            return getattr(getattr(base, "base", base), "word", "") in ("sigma", "c", "s")
    return isinstance(node, tree.Indexed)


def named(node: tree.Node, standard: Standard) -> tuple[str, tuple[tree.Node, ...]] | None:
    """Return the function that a node applies, by its usual name, and the arguments."""
    if isinstance(node, tree.Call) and is_name(node):
        letter = node.function.base if isinstance(node.function, tree.Indexed) else node.function
        name = standard.quantities.get(letter.word, str(variable_name(node.function)))
        return name, node.arguments
    if isinstance(node, tree.Indexed):
        return standard.quantities.get(node.base.word, str(variable_name(node.base))), node.indices
    return None


def judge_chain(chain: tree.Relation, key: tree.Node, standard: Standard, judge: Judge) -> Verdict:
    """Judge the last member of a chain. The others may not contradict it."""
    *working, last = chain.operands
    label = working.pop(0) if is_name(working[0]) else None
    if label is None and len(working) == 1 and standard.asked and _names_asked(last, standard):
        label, last = last, working.pop()
    if label is not None and (renaming := lag_renaming(label, key, standard)):
        last, *working = (substitute(node, renaming) for node in (last, *working))
    verdict = judge(last, key, standard)
    # A member with letters of its own, such as γ(1)/γ(0), is a step that cannot be judged.
    steps = [judge(step, key, standard) for step in working if _can_be_judged(step, key, standard)]
    best = max(steps, key=merit, default=verdict)
    if best.status == "right" and verdict.status != "right":
        if not (verdict.rounded or is_rounding_of(last, key)):
            return review(Message("The chain holds the answer, but ends on something else."))
        verdict = best
    if verdict.status in ("right", "partial"):
        if any(step.status == "wrong" for step in steps):
            return review(Message("The chain ends on the answer, but its members are not equal."))
        if label is not None and _names_another(label, standard):
            return review(
                Message("The value is given as {label}, which was not asked.", label=label)
            )
    return verdict


def _can_be_judged(step: tree.Node, key: tree.Node, standard: Standard) -> bool:
    own = variables(step) - variables(key) - set(standard.values)
    names = (n for n in tree.walk(step) if isinstance(n, tree.Call | tree.Indexed) and is_name(n))
    return not own and all(
        variable_name(n) in standard.values or n in tree.walk(key) for n in names
    )


def _names_asked(node: tree.Node, standard: Standard) -> bool:
    found = named(node, standard)
    return (
        found is not None
        and standard.asked is not None
        and found == named(standard.asked, standard)
    )


def _names_another(label: tree.Node, standard: Standard) -> bool:
    given, asked = named(label, standard), standard.asked and named(standard.asked, standard)
    if not given or not asked:
        return False
    if given[0] != asked[0]:
        return {given[0], asked[0]} <= _CONFUSED
    arguments = (*given[1], *asked[1])
    return (
        given != asked
        and len(arguments) == 2
        and all(isinstance(a, tree.Number) for a in arguments)
    )


def lag_renaming(label: tree.Node, key: tree.Node, standard: Standard) -> dict[str, tree.Node]:
    """`rho(k) = 0.5^k` answers a question on `acf(h)`."""
    given, lag = named(label, standard), lag_letter(key, standard)
    match given:
        case (_, (tree.Name(word=word),)) if lag and word not in variables(key):
            return {word: lag}
    return {}


def lag_letter(key: tree.Node, standard: Standard) -> tree.Name | None:
    """Return the letter that the key is a function of, if the question has exactly one."""
    asked = standard.asked and named(standard.asked, standard)
    letters = variables(tree.Add(asked[1])) if asked else variables(key) & set("hjkl")
    letters = letters - set("tnT") or letters
    return tree.Name(next(iter(letters))) if len(letters) == 1 else None
