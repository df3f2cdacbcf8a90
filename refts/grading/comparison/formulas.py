"""A number, a formula or a function of the lag, against the key."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction

from refts.grading.comparison.rounding import exact_versions, is_rounding_of, may_be_rounding
from refts.grading.comparison.spellings import at_the_same_time
from refts.grading.comparison.verdict import (
    ALTERNATIVES,
    RIGHT,
    WRONG,
    Standard,
    Verdict,
    review,
    rounded_too_far,
)
from refts.messages import Message
from refts.notation import tree
from refts.symbolic.equality.agreement import Agreement, Outcome, agreement, outcomes
from refts.symbolic.equality.evaluation import holds_at
from refts.symbolic.equality.shapes import needs_algebra
from refts.symbolic.names import INTEGER_LETTERS, number_tree, variables

OUT_OF_REACH = review(Message("refts cannot work out whether this equals the answer."))


def judge_formula(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    """Judge one value. A set, a `±` or two cases with one condition offer alternatives."""
    match answer:
        case tree.Collection(items=(only,)):
            answer = only
        case tree.Collection(items=(tree.Cases(branches=branches), last)) if branches[-1].condition:
            answer = tree.Cases((*branches, tree.Branch(last, None)))
    if _offers_alternatives(answer):
        return ALTERNATIVES
    answer = at_the_same_time(answer, key)
    if needs_algebra(answer) or needs_algebra(key):
        from refts.symbolic.equality.linear import written_out

        answer, key = written_out(answer), written_out(key)
    found = agreement(answer, key, standard.assumed)
    if found.equal is None:
        return _undecided(found)
    if found.equal:
        return RIGHT
    return (
        up_to_rounding(answer, key, standard, lambda a: agreement(a, key, standard.assumed).equal)
        or _perhaps_rounded(answer, key, standard)
        or _strange_condition(answer, key)
        or _some_branches(answer, key, standard)
        or _wrong(found)
    )


def up_to_rounding(
    answer: tree.Node,
    key: tree.Node,
    standard: Standard,
    equals_key: Callable[[tree.Node], bool | None],
) -> Verdict | None:
    """Return a verdict if the answer equals the key once its decimals are put back."""
    for version, coarse in exact_versions(answer, key, standard.digits):
        if equals_key(version):
            return rounded_too_far(standard.digits) if coarse else RIGHT
    return None


def _offers_alternatives(node: tree.Node) -> bool:
    if isinstance(node, tree.Cases):
        conditions = {branch.condition for branch in node.branches}
        return len(conditions) < len(set(node.branches)) or any(
            _offers_alternatives(branch.value) for branch in node.branches
        )
    if isinstance(node, tree.Collection | tree.PlusMinus | tree.Logic):
        return True
    is_arithmetic = isinstance(node, tree.Add | tree.Multiply | tree.Divide | tree.Negative)
    return is_arithmetic and any(map(_offers_alternatives, tree.children(node)))


def _undecided(found: Agreement) -> Verdict:
    if found.outcome is Outcome.COMPLEX:
        return review(Message("This agrees with the answer only where its roots are real."))
    return OUT_OF_REACH


def _perhaps_rounded(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict | None:
    digits = standard.digits
    if is_rounding_of(answer, key, digits) or may_be_rounding(
        answer, key, standard.assumed, digits
    ):
        return review(Message("This is not exact, but its error may come from rounding alone."))
    return None


def _strange_condition(answer: tree.Node, key: tree.Node) -> Verdict | None:
    """Doubt cases that depend on a letter of their own, beside the key's lag."""
    branches = answer.branches if isinstance(answer, tree.Cases) else ()
    used = frozenset().union(*(variables(b.condition) for b in branches if b.condition))
    lags = variables(key) & INTEGER_LETTERS
    return OUT_OF_REACH if used & lags and (used - lags) & INTEGER_LETTERS else None


def _some_branches(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict | None:
    """Count the key's cases on which an answer by cases is right at every point."""
    if not (isinstance(answer, tree.Cases) and isinstance(key, tree.Cases)):
        return None
    versions = exact_versions(answer, key, standard.digits)
    exact = next((version for version, coarse in versions if not coarse), answer)
    found: defaultdict[tree.Branch, set[Outcome]] = defaultdict(set)
    for point, outcome in outcomes(exact, key, standard.assumed):
        for branch in key.branches:
            if branch.condition is None or holds_at(branch.condition, point):
                found[branch].add(outcome)
                break
    right = [branch.value for branch, seen in found.items() if seen == {Outcome.SAME}]
    # "1 at lag 0, and 0 elsewhere" can be written without looking at the question.
    trivial = set(right) <= {number_tree(0), number_tree(1)}
    if not right or (trivial and len(answer.branches) < len(found)):
        return None
    feedback = Message("{right} of the {all} cases are right.", right=len(right), all=len(found))
    return Verdict("partial", feedback, share=Fraction(len(right), len(found)))


def _wrong(found: Agreement) -> Verdict:
    lags = tuple(
        tree.Relation((tree.Name(letter), number_tree(value)), ("=",))
        for letter, value in sorted((found.where or {}).items())
        if isinstance(value, int)
    )
    if not lags:
        return WRONG
    if found.outcome is Outcome.MISSING:
        return Verdict("wrong", Message("This gives no value at {lags}.", lags=lags))
    return Verdict("wrong", Message("This is not the answer: it fails at {lags}.", lags=lags))
