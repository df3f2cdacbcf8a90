"""Small edits of a formula, the likeliest first. Each undoes one kind of misprint."""

from collections.abc import Iterator
from itertools import permutations

from refts.notation import tree
from refts.notation.tree import (
    Add,
    Call,
    Divide,
    Indexed,
    Multiply,
    Name,
    Negative,
    Node,
    Number,
    Power,
)
from refts.symbolic.names import CONSTANTS, FUNCTION_NAMES, number_tree, variable_name
from refts.verify.repair.brackets import brackets
from refts.verify.repair.places import (
    INFINITY,
    ONE,
    TWO,
    Place,
    Pool,
    is_term,
    is_value,
    negated,
    places,
    product_of,
    sum_of,
)

_OTHER_SIGNS = {
    "<": ("<=", ">"),
    "<=": ("<", ">="),
    ">": (">=", "<"),
    ">=": (">", "<="),
    "!=": (">=", ">", "="),
    "=": (">=", "!="),
}
_OTHER_FUNCTIONS = {
    "cos": "sin",
    "sin": "cos",
    "floor": "ceil",
    "ceil": "floor",
    "min": "max",
    "max": "min",
}


def signs(place: Place, pool: Pool) -> Iterator[Node]:
    node = place.node
    if isinstance(node, tree.Truth):
        yield tree.Truth(not node.value)
    elif isinstance(node, tree.Relation):
        for position, sign in enumerate(node.comparisons):
            for other in _OTHER_SIGNS.get(sign, ()) if place.whole else ():
                changed = (*node.comparisons[:position], other, *node.comparisons[position + 1 :])
                yield tree.Relation(node.operands, changed)  # type: ignore[arg-type]
    elif is_term(place) and not isinstance(place.parent, Divide) and not _leads_an_index(place):
        yield negated(node)


def _leads_an_index(place: Place) -> bool:
    """ρ(i - 1) is sooner meant for ρ(i + 1) than for ρ(-i - 1)."""
    first = isinstance(place.parent, Add) and place.node is place.parent.terms[0]
    return place.whole and first and isinstance(place.node, Name)


def numbers(place: Place, pool: Pool) -> Iterator[Node]:
    """A number one or two off, and a subscript, a bound or an exponent shifted by 1."""
    node = place.node
    if isinstance(node, Number) and node.digits.isdigit():
        # What would become x^1, x^0 or h - 0 is removed instead, as a stray.
        is_exponent = node is getattr(place.parent, "exponent", None)
        may_vanish = place.whole and not isinstance(place.parent, Add | Negative)
        for value in (int(node.digits) + step for step in (1, -1, 2, -2)):
            if value >= (2 if is_exponent else 0 if may_vanish else 1):
                yield number_tree(value)
    elif place.whole and is_term(place) and not isinstance(place.parent, Add):
        terms = node.terms if isinstance(node, Add) else (node,)
        if not any(isinstance(negated(t), Number) or isinstance(t, Number) for t in terms):
            yield from (Add((*terms, shift)) for shift in (Negative(ONE), ONE))


def strays(place: Place, pool: Pool) -> Iterator[Node]:
    """A factor, a term, an exponent, a denominator or a function too many."""
    match place.node:
        case Multiply(factors):
            yield from (product_of(factors[:k] + factors[k + 1 :]) for k in range(len(factors)))
        case Add(terms):
            yield from (sum_of(terms[:k] + terms[k + 1 :]) for k in range(len(terms)))
            if terms[0] == ONE and len(terms) == 2 and isinstance(terms[1], Negative):
                yield terms[1].operand
        case Power(base, _):
            yield base
        case Divide(numerator, denominator):
            yield from (numerator, Divide(ONE, denominator), Divide(denominator, numerator))
        case Call(Name(word), (argument,)) if word in FUNCTION_NAMES:
            yield argument


def exponents(place: Place, pool: Pool) -> Iterator[Node]:
    """A missing exponent, or missing bars."""
    node = place.node
    if is_value(node) and not isinstance(node, Power | Negative) and node != ONE:
        if not isinstance(node, Multiply | Divide) or isinstance(place.parent, Multiply | Divide):
            yield Power(node, TWO)
        if place.whole and not isinstance(node, Number):
            yield Call(Name("abs"), (node,))


def symbols(place: Place, pool: Pool) -> Iterator[Node]:
    """One letter, series or function for another."""
    node = place.node
    if isinstance(node, Name) or variable_name(node):
        others = (*place.indices, *pool.integers) if place.whole else pool.reals
        yield from (other for other in others if other != node)
        if isinstance(place.parent, tree.Iterated) and node is place.parent.upper:
            yield INFINITY
    if isinstance(node, Indexed):
        heads = (head for head in pool.heads if isinstance(head, Name) and head != node.base)
        yield from (Indexed(head, node.indices, node.given) for head in heads)
    if isinstance(node, Call):
        word = getattr(node.function, "word", "")
        if word in _OTHER_FUNCTIONS:
            yield Call(Name(_OTHER_FUNCTIONS[word]), node.arguments)
        elif word not in FUNCTION_NAMES:
            yield from (Call(head, node.arguments) for head in pool.heads if head != node.function)


def missing_factors(place: Place, pool: Pool) -> Iterator[Node]:
    node = place.node
    if not is_term(place):
        return
    inner = node.operand if isinstance(node, Negative) else node
    factors = inner.factors if isinstance(inner, Multiply) else (inner,)
    letters = (*place.indices, *pool.integers)
    for factor in (TWO, *letters) if place.whole else (*pool.factors, *letters):
        changes = [factor if inner == ONE else Multiply((factor, *factors))]
        if (
            not place.whole
            and not isinstance(place.parent, Divide)
            and not isinstance(inner, Divide)
        ):
            changes.append(Divide(inner, factor))
        yield from (Negative(change) if inner is not node else change for change in changes)


def rare(place: Place, pool: Pool) -> Iterator[Node]:
    """A missing term, another exponent, or a number for a letter."""
    node, letters = place.node, (*place.indices, *pool.integers)
    if not is_value(node):
        return
    if _leads_an_index(place):
        yield Negative(node)
    if isinstance(node, Number):
        yield from letters if place.whole else pool.reals
    elif place.whole and isinstance(node, Name) and node.word not in CONSTANTS:
        yield from (Number("0"), ONE, TWO)
    if not place.whole and not isinstance(node, Power | Negative | Multiply) and node != ONE:
        yield from (Power(node, exponent) for exponent in (Number("3"), *letters))
        yield Call(Name("sqrt"), (node,))
    if not isinstance(place.parent, Add | Negative):
        terms = node.terms if isinstance(node, Add) else (node,)
        for extra in (TWO, *letters) if place.whole else (ONE, *pool.reals[:4]):
            yield from (Add((*terms, term)) for term in (extra, Negative(extra)))
        if not place.whole and variable_name(node):
            yield Add((ONE, Negative(node)))


KINDS = (signs, numbers, strays, brackets, exponents, symbols, missing_factors, rare)


def throughout(side: Node, pool: Pool) -> Iterator[list[tuple[Node, Node]]]:
    """Yield the replacements that exchange two letters, or change one wherever it stands."""
    found = [place.node for place in places(side)]
    letters = list(dict.fromkeys(node for node in found if node in pool.reals))
    for old, new in permutations(dict.fromkeys((*letters, *pool.reals)), 2):
        changes = [(node, new) for node in found if node == old]
        if len(changes) > 1:
            yield changes
        if changes and new in letters and letters.index(old) < letters.index(new):
            yield changes + [(node, old) for node in found if node == new]
    series = [node for node in found if isinstance(node, Indexed) and not variable_name(node)]
    for first, second in permutations(dict.fromkeys(node.base for node in series), 2):
        swap = {first: second, second: first}
        yield [(x, Indexed(swap[x.base], x.indices, x.given)) for x in series if x.base in swap]
