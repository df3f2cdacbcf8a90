"""The choice of comparison, by the kind of the key."""

from dataclasses import replace

from refts.grading.comparison.chains import is_chain, is_name, judge_chain, named
from refts.grading.comparison.collections import has_plus_minus, judge_list, judge_set, orders
from refts.grading.comparison.definitions import defined_function, statements, with_multiples
from refts.grading.comparison.formulas import OUT_OF_REACH, judge_formula, up_to_rounding
from refts.grading.comparison.spellings import in_one_operator, respelt
from refts.grading.comparison.verdict import ALTERNATIVES, RIGHT, WRONG, Standard, Verdict, review
from refts.messages import InputError, Message
from refts.notation import tree
from refts.symbolic.equality.agreement import agreement, proportional
from refts.symbolic.equality.shapes import is_series_equation
from refts.symbolic.names import substitute, variables


def judge(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    """Return the verdict on an answer that has been read."""
    try:
        answer = respelt(substitute(answer, standard.values), key)
        return _by_kind(*in_one_operator(answer, key), standard)
    except (InputError, ArithmeticError):
        return OUT_OF_REACH


def _by_kind(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    if answer == key:
        return RIGHT
    if is_series_equation(key):
        return _judge_equation(answer, key, standard)
    if isinstance(key, tree.Relation) and is_chain(key):
        return _judge_plain_equation(answer, key, standard)
    if _is_condition(key):
        return _judge_condition(answer, key, standard)
    if getattr(key, "brackets", "") == "{}" or has_plus_minus(key):
        return judge_set(answer, key, replace(standard, asked=None), _by_kind)
    if isinstance(key, tree.Order):
        return _judge_order(answer, key, standard)
    if not isinstance(key, tree.Collection):
        return _judge_value(answer, key, standard)
    if isinstance(answer, tree.Relation) and is_chain(answer) and len(key.items) > 1:
        answer = answer.operands[-1]
    return judge_list(answer, key, standard, _by_kind)


def _judge_value(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    if function := defined_function(answer, key, standard):
        return judge_formula(function, key, standard)
    if isinstance(answer, tree.Relation) and is_chain(answer):
        return judge_chain(answer, key, standard, _judge_value)
    lines = statements(answer)
    if len(lines) > 1 and any(is_chain(line.value) for line in lines):
        return _judge_working(lines, key, standard)
    if len(lines) == 1 and (condition := lines[0].condition):
        value = lines[0].value
        answer = tree.Cases(
            (
                tree.Branch(
                    value.operands[-1] if isinstance(value, tree.Relation) else value, condition
                ),
            )
        )
    if standard.model is not None:
        from refts.grading.comparison.states import judge_states

        if tied := judge_states(answer, key, standard, standard.model):
            return tied
    verdict = judge_formula(with_multiples(answer, key, standard), key, standard)
    if verdict.status == "wrong" and _calls_quantity(answer, standard):
        if named(answer, standard):
            return Verdict("wrong", Message("This names a quantity. Give its value."))
        return Verdict("wrong", Message("This still holds other quantities. Work them out."))
    return verdict


def _calls_quantity(answer: tree.Node, standard: Standard) -> bool:
    calls = (node for node in tree.walk(answer) if isinstance(node, tree.Call))
    return any((named(call, standard) or ("",))[0] in standard.quantities for call in calls)


def _judge_working(lines: list[tree.Branch], key: tree.Node, standard: Standard) -> Verdict:
    """Among several equations, judge the one that gives what was asked."""
    labels = [tree.children(line.value)[0] if is_chain(line.value) else None for line in lines]
    if len(set(labels)) == 1:
        return ALTERNATIVES
    asked = standard.asked and named(standard.asked, standard)
    fitting = [
        line.value
        for line, label in zip(lines, labels, strict=True)
        if asked and label and named(label, standard) == asked and not line.condition
    ]
    if len(fitting) == 1 and None not in labels:
        verdict = _judge_value(fitting[0], key, standard)
        if verdict.status != "wrong" or not _calls_quantity(
            tree.children(fitting[0])[-1], standard
        ):
            return verdict
    return review(Message("This holds several statements, and refts cannot tell which to mark."))


def _is_condition(node: tree.Node) -> bool:
    if isinstance(node, tree.Logic):
        return all(map(_is_condition, node.operands))
    return isinstance(node, tree.Truth | tree.Relation)


def _judge_condition(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    match answer:
        case tree.Relation(operands=(label, tree.Truth() as truth)) if is_name(label):
            answer = truth
        case tree.Cases(branches=(tree.Branch(tree.Truth(True), tree.Node() as condition),)):
            answer = condition
        case tree.Collection(items=items) if items and all(map(_is_condition, items)):
            answer = tree.Logic("and", items)
    if isinstance(answer, tree.Logic) and any(isinstance(n, tree.Truth) for n in answer.operands):
        said = {node for node in answer.operands if isinstance(node, tree.Truth)}
        return ALTERNATIVES if len(said) > 1 else review(Message("Give yes or no, with no reason."))
    if isinstance(key, tree.Truth) and not isinstance(answer, tree.Truth):
        return review(Message("The answer should be yes or no."))
    if not _is_condition(answer) and not isinstance(answer, tree.Cases):
        return review(Message("The answer should be a condition, such as $|phi| < 1$."))
    equal = agreement(answer, key, standard.assumed).equal
    return OUT_OF_REACH if equal is None else RIGHT if equal else WRONG


def _judge_order(answer: tree.Node, key: tree.Order, standard: Standard) -> Verdict:
    if isinstance(answer, tree.Relation) and isinstance(
        answer.operands[-1], tree.Order | tree.Collection
    ):
        answer = answer.operands[-1]
    if sum(isinstance(node, tree.Order) for node in tree.walk(answer)) > 1:
        return ALTERNATIVES
    given, wanted = orders(answer, key.family), orders(key)
    if given is None or wanted is None:
        return review(Message("The answer should be an order, such as $ARMA(1,2)$."))
    pairs = zip(given.items, wanted.items, strict=True)
    return RIGHT if all(a == b or agreement(a, b).equal for a, b in pairs) else WRONG


def _judge_plain_equation(answer: tree.Node, key: tree.Relation, standard: Standard) -> Verdict:
    """A key such as `rho(1) = 0.4` is its value. One such as `y = 2x + 1` may be rearranged."""
    verdict = _by_kind(answer, key.operands[-1], standard) if is_name(key.operands[0]) else WRONG
    if verdict.status == "right" or not isinstance(answer, tree.Relation) or not variables(key):
        return verdict
    rearranged = answer.comparisons == ("=",) and proportional(answer, key, standard.assumed)
    return RIGHT if rearranged else verdict


def _judge_equation(answer: tree.Node, key: tree.Node, standard: Standard) -> Verdict:
    from refts.symbolic.equality.linear import same_equation

    def equals_key(equation: tree.Node) -> bool | None:
        return same_equation(equation, key, standard.assumed)

    if getattr(answer, "operation", "") == "or":
        return ALTERNATIVES
    if not statements(answer):
        return WRONG
    equation, *others = (line.value for line in statements(answer))
    if not is_chain(equation):
        equation = tree.Relation((tree.children(key)[0], equation), ("=",))
    equal = equals_key(equation)
    if equal is None:
        return OUT_OF_REACH
    verdict = RIGHT if equal else up_to_rounding(equation, key, standard, equals_key) or WRONG
    if others or statements(answer)[0].condition:
        return review(
            Message("The equation comes with other statements, which refts cannot judge.")
        )
    return verdict
