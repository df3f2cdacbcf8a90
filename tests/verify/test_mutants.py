"""True claims of the courses, each with one seeded misprint."""

import random
from dataclasses import replace
from functools import cache
from itertools import cycle, islice

import pytest

from refts.notation import tree
from refts.notation.printing import latex
from refts.symbolic.names import variable_name
from refts.verify.claims import BUNDLED, COURSES, read_claims
from refts.verify.reading import Reading
from refts.verify.running import judge_all
from tests.verify.numerical import holds

ONE, TWO = tree.Number("1"), tree.Number("2")
REALS = {"alpha", "beta", "beta@star", "gamma", "phi", "phi_1", "theta", "w", "lambda", "a", "b"}


def slips(node, letters):
    """Yield the kind and the result of each misprint that can be made at a node."""
    match node:
        case tree.Add(terms):
            for k, term in enumerate(terms):
                other = term.operand if isinstance(term, tree.Negative) else tree.Negative(term)
                yield "sign", tree.Add((*terms[:k], other, *terms[k + 1 :]))
        case tree.Power(base, exponent):
            yield "exponent", base
            yield "exponent", tree.Power(base, shifted(exponent, 1))
        case tree.Number(digits) if digits.isdigit():
            yield "coefficient", shifted(node, 1)
        case tree.Indexed(_, (*before, last)) if variable_name(node) is None:
            yield from (
                ("index", replace(node, indices=(*before, shifted(last, s)))) for s in (1, -1)
            )
        case tree.Iterated(lower=lower, upper=upper):
            if tree.Name("infinity") not in tree.walk(lower):
                yield "bound", replace(node, lower=shifted(lower, 1))
            if upper != tree.Name("infinity"):
                yield "bound", replace(node, upper=shifted(upper, -1))
        case tree.Multiply((first, *rest)):
            yield "missing factor", tree.Multiply(tuple(rest)) if rest[1:] else rest[0]
            yield from (("stray factor", tree.Multiply((x, first, *rest))) for x in (TWO, *letters))
            if isinstance(rest[-1], tree.Add):
                head, *tail = rest[-1].terms
                yield "bracket", tree.Add((tree.Multiply((first, *rest[:-1], head)), *tail))
    if node in letters:
        yield from (("symbol", other) for other in letters if other != node)


def shifted(node, step):
    *terms, last = node.terms if isinstance(node, tree.Add) else (node,)
    size = last.operand if isinstance(last, tree.Negative) else last
    if isinstance(size, tree.Number):
        step += int(size.value) * (1 if size is last else -1)
    else:
        terms.append(last)
    if step or not terms:
        terms.append(
            tree.Number(str(step)) if step >= 0 else tree.Negative(tree.Number(str(-step)))
        )
    return tree.Add(tuple(terms)) if terms[1:] else terms[0]


def places(node):
    """Yield the nodes, without the names of series, functions and indices."""
    yield node
    heads = [getattr(node, field, None) for field in ("base", "function", "index")]
    for child in () if variable_name(node) else tree.children(node):
        if isinstance(node, tree.Power) or not any(child is head for head in heads):
            yield from places(child)


def with_node(root, old, new):
    return new if root is old else tree.map_children(root, lambda c: with_node(c, old, new))


def mutant(claim, dice):
    formula = Reading(claim).formula
    letters = [x for x in dict.fromkeys(places(formula)) if variable_name(x) in REALS]
    found = [(kind, x, new) for x in places(formula) for kind, new in slips(x, letters)]
    if not found:
        return None
    kind = dice.choice(sorted({slip[0] for slip in found}))
    _, old, new = dice.choice([slip for slip in found if slip[0] == kind])
    text = latex(with_node(formula, old, new))
    return claim.model_copy(update={"formula": text, "title": kind})


@cache
def bundled():
    return [claim for name in COURSES for claim in read_claims(BUNDLED / f"{name}.toml")[1]]


def false_mutants(seed):
    """Yield distinct mutants that the numerical evaluation finds false, of each claim in turn."""
    dice, seen, is_true = random.Random(seed), set(), {}
    for position, claim in cycle(enumerate(dice.sample(bundled(), len(bundled())))):
        if position not in is_true:
            is_true[position] = claim.expect != "refuted" and holds(claim)
        changed = mutant(claim, dice) if is_true[position] else None
        if changed and (changed.model, changed.formula) not in seen:
            seen.add((changed.model, changed.formula))
            if holds(changed) is False:
                yield changed


@pytest.mark.slow
def test_the_numerical_evaluation_agrees_with_the_courses():
    found = [(claim.expect == "refuted", holds(claim), claim.id) for claim in bundled()]
    assert not [name for misprint, true, name in found if true is misprint]
    assert sum(true is True for _, true, _ in found) >= 120
    assert sum(true is False for _, true, _ in found) >= 15


@pytest.mark.parametrize("count", [12, pytest.param(500, marks=pytest.mark.slow)])
def test_no_false_mutant_passes_and_most_are_repaired(count):
    mutants = list(islice(false_mutants(seed=0), count))
    judged = list(zip(mutants, judge_all(mutants, seconds=120), strict=True))
    assert not [claim for claim, verdict in judged if verdict.status in ("proved", "checked")]
    repairs = [(claim, verdict.repair) for claim, verdict in judged if verdict.repair]
    mended = [claim.model_copy(update={"formula": repair.text}) for claim, repair in repairs]
    assert not [claim for claim in mended if holds(claim) is False]
    edited = sum(not repair.derived for _, repair in repairs)
    refuted = sum(verdict.status == "refuted" for _, verdict in judged)
    print(f"{count} false mutants: {refuted} refuted, {edited} edited, {len(repairs)} repaired")
    assert edited >= 0.8 * count
