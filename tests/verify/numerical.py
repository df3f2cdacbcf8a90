"""Whether an equation holds, in floating point. Only the reading of its text is that of refts."""

import math
import zlib
from functools import cache
from itertools import pairwise

import numpy as np

from refts.notation import tree
from refts.symbolic.names import variable_name
from refts.verify.reading import Reading
from tests.verify.worlds import PERIOD, UnknownError, world

POINTS = 6
# The discounts stay below 0.7, so that this many terms leave a tail far under rounding.
TERMS = 150
# Rounding stays under the first gap. Between the two, nothing is concluded.
EQUAL, DIFFERENT = 1e-9, 1e-6
# On the series z^-t, the operator B is the number z.
SHIFT = 0.97
_FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "cos", "sin", "log", "exp", "floor")},
    "abs": abs,
    "mod": lambda a, b: a % b,
}
_NO_VARIABLES = {"e", "i", "mean", "stationary", "causal", "invertible"}
_SIGNS = {
    "=": lambda a, b: a == b,
    "!=": lambda a, b: a != b,
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
    ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b,
}


def holds(claim):
    """Return False if the sides differ at some point, True if they agree, and else None."""
    reading = Reading(claim)
    formula, *assumed = map(reading.definitions.expand, (reading.formula, *reading.assumed))
    if claim.over or set(getattr(formula, "comparisons", "?")) != {"="}:
        return None
    shifts = not {tree.Name("B"), tree.Name("Delta")}.isdisjoint(tree.walk(formula))
    if shifts and (claim.model or claim.let):
        return None
    gaps = []
    for seed in range(POINTS):
        try:
            point = _Point(claim.model, seed, shifts=shifts)
            if all(point.value(part, {}) for part in assumed):
                sides = [point.value(side, {}) for side in formula.operands]
                gaps += [abs(a - b) / (1 + abs(a)) for a, b in pairwise(sides)]
        except (UnknownError, ArithmeticError, LookupError, TypeError, ValueError):
            continue
    gaps = [gap for gap in gaps if math.isfinite(gap)]
    if not gaps or EQUAL <= max(gaps) <= DIFFERENT:
        return None
    return bool(max(gaps) < EQUAL)


@cache
def _drawn(name, seed):
    return np.random.default_rng([seed, zlib.crc32(name.encode())]).random()


@cache
def _setting(model, seed):
    values = {name: 0.3 + 0.4 * _drawn(name, seed) for name in ("w", "phi", "phi_1", "theta")}
    values |= {"alpha": 0.4 + 0.02 * seed, "beta": 0.23, "gamma": 0.31, "sigma": 1.3, "m": PERIOD}
    values |= {"h": 1 + seed, "l": 1 + seed, "t": 9 - seed, "T": 4 + seed, "n": 7 + seed}
    values |= {name: 1 + int(4 * _drawn(name, seed)) for name in "jkqs"}
    return values, world(model, values, np.random.default_rng(seed))


class _Point:
    def __init__(self, model, seed, *, shifts):
        self.values, self.functions = _setting(model, seed)
        self.seed, self.shifts, self.free = seed, shifts, model is None
        self.constants = {"pi": math.pi, "B": SHIFT, "Delta": 1 - SHIFT, "infinity": math.inf}

    def value(self, node, bound):
        def of(part):
            return self.value(part, bound)

        match node:
            case tree.Number():
                return float(node.value)
            case tree.Negative(operand):
                return -of(operand)
            case tree.Add(terms):
                return sum(map(of, terms))
            case tree.Multiply(factors):
                return math.prod(map(of, factors))
            case tree.Divide(above, below):
                return float(of(above)) / float(of(below))
            case tree.Power(base, exponent):
                return math.pow(of(base), of(exponent))
            case tree.Iterated("sum", condition=None):
                return self._sum(node, bound)
            case tree.Relation((_, tree.Name("Z")), ("in",)):
                return True
            case tree.Relation(operands, signs):
                pairs = pairwise(map(of, operands))
                return all(_SIGNS[sign](*pair) for sign, pair in zip(signs, pairs, strict=True))
            case tree.Cases(branches):
                for branch in branches:
                    if not branch.condition or of(branch.condition):
                        return of(branch.value)
        return self._named(node, bound)

    def _named(self, node, bound):
        match node:
            case tree.Call(tree.Name(word), arguments) if word in _FUNCTIONS:
                return _FUNCTIONS[word](*(self.value(part, bound) for part in arguments))
            case tree.Call(head, parts) | tree.Indexed(head, parts, None) if (
                variable_name(head) in self.functions
            ):
                whole = (_whole(self.value(part, bound)) for part in parts)
                return self.functions[variable_name(head)](*whole)
            case tree.Indexed(tree.Name("X" | "Y" | "e" as letter), (index,), None) if self.free:
                time = _whole(self.value(index, bound))
                if self.shifts:
                    return _drawn(letter, self.seed) * SHIFT**-time
                return _drawn(f"{letter} {time}", self.seed)
        name = variable_name(node)
        if name is None or "_" in name.rstrip("_12") or name in _NO_VARIABLES - set(bound):
            raise UnknownError
        known = {**self.constants, **self.values, **bound}
        return known[name] if name in known else 0.3 + 0.4 * _drawn(name, self.seed)

    def _sum(self, node, bound):
        lower, upper = self.value(node.lower, bound), self.value(node.upper, bound)
        first, last = _whole(max(lower, -TERMS)), _whole(min(upper, TERMS))
        terms = [
            self.value(node.body, bound | {node.index.word: j}) for j in range(first, last + 1)
        ]
        tails = terms[: 3 * (lower < first)] + terms[::-1][: 3 * (upper > last)]
        if any(abs(term) > 1e-13 for term in tails):
            raise UnknownError
        return sum(terms)


def _whole(number):
    if number != round(number):
        raise UnknownError
    return round(number)
