"""Answers in the states of a smoothing method, which the state equations tie to one another."""

from collections.abc import Iterator
from contextlib import suppress

import sympy

from refts.grading.comparison.formulas import OUT_OF_REACH, judge_formula, up_to_rounding
from refts.grading.comparison.rounding import simplest_fractions
from refts.grading.comparison.verdict import RIGHT, WRONG, Standard, Verdict
from refts.messages import InputError
from refts.notation import tree
from refts.symbolic.display import to_tree
from refts.symbolic.equality.agreement import agreement
from refts.symbolic.equality.points import sample_points
from refts.symbolic.model import Model, Rewritten
from refts.symbolic.symbols import TIMES, B, symbol
from refts.symbolic.translate import translate

# Where there is no proof, the answer is tried at this many values of the lags, periods and times.
_CASES = 40


def judge_states(
    answer: tree.Node, key: tree.Node, standard: Standard, model: Model
) -> Verdict | None:
    """Return the verdict, or None if the key holds no state or the answer holds what is asked."""
    right = translate(key, model.scope())
    if not isinstance(right, sympy.Expr) or not right.has(sympy.Indexed):
        return None
    if _restates(answer, standard):
        return None
    # In the key's own states an answer may be rounded, as anywhere else.
    with suppress(InputError):
        as_written = judge_formula(answer, key, standard)
        if as_written.status in ("right", "partial"):
            return as_written
    verdict = _by_the_equations(answer, right, standard, model)
    if verdict != WRONG:
        return verdict

    def equals_key(version: tree.Node) -> bool:
        return _by_the_equations(version, right, standard, model) == RIGHT

    # In other states, the coefficients need not be among the key's own numbers.
    numbers = tree.Add((key, *simplest_fractions(answer)))
    return up_to_rounding(answer, numbers, standard, equals_key) or WRONG


def _by_the_equations(
    answer: tree.Node, right: sympy.Expr, standard: Standard, model: Model
) -> Verdict | None:
    left = translate(answer, model.scope())
    if not isinstance(left, sympy.Expr):
        return None
    proof = model.for_proof(left, right)
    if proof and model.assumptions.decide(proof.valid_if) and _agree(proof, standard):
        return RIGHT
    outcomes = set()
    for example in _examples(model, left, right, standard):
        outcomes.add(_agree(example, standard))
        if False in outcomes:
            return WRONG
    return RIGHT if outcomes == {True} else OUT_OF_REACH


def _restates(node: tree.Node, standard: Standard) -> bool:
    """Tell whether the answer holds the quantity asked. Its time may be left out."""

    def call(part: tree.Node | None) -> tuple[tree.Node | None, ...]:
        parts = (part.function, *part.arguments) if isinstance(part, tree.Call) else (part,)
        return parts[:-1] if parts[-1] == tree.Name("t") else parts

    inner = node.arguments if isinstance(node, tree.Call) else tree.children(node)
    return call(node) == call(standard.asked) or any(_restates(part, standard) for part in inner)


def _agree(sides: Rewritten, standard: Standard) -> bool | None:
    """Compare two expressions in free variables, each of which gets a plain name."""
    free = sorted(sympy.Tuple(*sides.values).atoms(sympy.Indexed), key=str)
    names = {atom: symbol(f"state_{k}") for k, atom in enumerate([*free, B])}
    left, right = (to_tree(side.xreplace(names)) for side in sides.values)
    positive = (to_tree(names[atom] > 0) for atom in free if atom.is_positive)
    return agreement(left, right, (*standard.assumed, *positive)).equal


def _examples(
    model: Model, left: sympy.Expr, right: sympy.Expr, standard: Standard
) -> Iterator[Rewritten]:
    """Yield cases of the two sides. The time stays general where it can."""
    whole = {s for s in sympy.Tuple(left, right).free_symbols if s.is_Symbol and s.is_integer}
    points = sample_points([to_tree(letter) for letter in whole], standard.assumed)
    tried = set()
    for point in points[:_CASES]:
        integers = {letter: int(point[letter.name]) for letter in whole}
        for given in ({s: v for s, v in integers.items() if s not in TIMES}, integers):
            if frozenset(given.items()) in tried:
                break
            if example := model.for_example(left, right, integers=given):
                tried.add(frozenset(given.items()))
                yield example
                break
