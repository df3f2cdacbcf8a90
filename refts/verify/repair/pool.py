"""What the edits of a formula may bring in: its own letters and brackets, and the model's."""

from refts.notation import tree
from refts.notation.tree import Add, Call, Indexed, Name, Negative, Node, Power
from refts.symbolic.names import (
    FUNCTION_NAMES,
    INTEGER_LETTERS,
    number_tree,
    variable_name,
    variable_tree,
    variables,
)
from refts.verify.reading import Reading
from refts.verify.repair.places import INFINITY, ONE, TWO, Pool, places, without_spans
from refts.verify.setting import Setting

_LARGEST_FACTOR = 9
_CONFUSED = {"gamma": "rho", "rho": "gamma", "acvf": "acf", "acf": "acvf", "psi": "pi", "pi": "psi"}


def pool_for(reading: Reading, formula: Node, setting: Setting) -> Pool:
    found = [place.node for place in places(formula)]
    keys = (d.key for group in reading.definitions.by_shape.values() for d in group)
    own = (variable_tree(name) for name in sorted(setting.model.letters))
    own_series = [Name(name) for name in sorted(reading.model.series)]
    renamed = map(reading.definitions.in_authors_letters, own)
    assumed = (
        variable_tree(x) for part in reading.assumed for x in sorted(variables(part) - {"Z"})
    )
    known = [*found, *map(without_spans, (*keys, *renamed)), *assumed]
    bound = {node.index for node in found if isinstance(node, tree.Iterated)}
    letters = [n for n in dict.fromkeys(known) if variable_name(n) and n not in {*bound, INFINITY}]
    whole = setting.letters.integers | INTEGER_LETTERS | reading.enumerated.keys()
    reals = tuple(letter for letter in letters if variable_name(letter) not in whole)
    heads = [
        n.function if isinstance(n, Call) else n.base
        for n in known
        if isinstance(n, Call | Indexed)
    ]
    heads += [Name(_CONFUSED[name]) for name in map(variable_name, heads) if name in _CONFUSED]
    brackets = (
        place.node
        for place in places(formula)
        if isinstance(place.node, Add | Power)
        and not place.whole
        and len(parts := list(tree.walk(place.node))) <= _LARGEST_FACTOR
        and bound.isdisjoint(parts)
    )
    variance = [Power(Name("sigma"), TWO)] if reading.claim.model else []
    complements = (Add((ONE, term)) for letter in reals[:2] for term in (Negative(letter), letter))
    factors: tuple[Node, ...]
    factors = (TWO, *variance, *reals, *brackets, *complements, number_tree(3), number_tree(4))
    states = (n for n in known[len(found) :] if isinstance(n, Indexed) and not n.given)
    factors += tuple(n for n in states if variables(n) <= setting.letters.integers)
    return Pool(
        reals,
        tuple(letter for letter in letters if letter not in reals),
        tuple(
            h
            for h in dict.fromkeys((*heads, *own_series))
            if variable_name(h) not in FUNCTION_NAMES
        ),
        tuple(dict.fromkeys(factors)),
    )
