"""Running the state equations: from start values, or from unknown states at an earlier time."""

from collections.abc import Callable, Iterable
from itertools import islice

import sympy
from sympy import Expr, Indexed, IndexedBase

from refts.messages import Message
from refts.symbolic.derivation import UndecidedError, UndefinedError
from refts.symbolic.display import to_tree
from refts.symbolic.smoothing.atoms import replaced, time
from refts.symbolic.smoothing.forms import linear_sum
from refts.symbolic.smoothing.method import Method

# Bounds on one path: its values, then the parts and the binary digits of one exact value.
MAX_VALUES = 20_000
MAX_PARTS = 20_000
MAX_BITS = 12_000
# A damped multiplicative slope nests its roots, whose value takes exponentially long to find.
MAX_ROOTS = 100


class Path:
    """The value of every state and series, from those that `given` knows. It returns None else."""

    def __init__(
        self, method: Method, driver: IndexedBase, given: Callable[[Indexed], Expr | None]
    ) -> None:
        self.method, self.driver, self.given = method, driver, given
        self._known: dict[Indexed, Expr] = {}

    def __call__(self, wanted: Indexed) -> Expr:
        # A stack of our own, since the equations may run further back than Python's does.
        known, pending = self._known, [wanted]
        while pending:
            atom = pending[-1]
            value = known[atom] if atom in known else self.given(atom)
            if value is None and atom.base == self.driver:
                value = atom
            if value is None:
                rule = self.method.rule(atom, self.driver)
                if needed := [part for part in rule.atoms(Indexed) if part not in known]:
                    pending += needed
                    if len(pending) > MAX_VALUES:
                        raise _too_long()
                    continue
                value = self._evaluated(atom, rule)
            known[pending.pop()] = value
        return known[wanted]

    def _evaluated(self, atom: Indexed, rule: Expr) -> Expr:
        value = replaced(rule, self._known.__getitem__)
        if self.method.linear and not value.is_Rational:
            value = linear_sum(value)
        parts = list(islice(sympy.preorder_traversal(value), MAX_PARTS + 1))
        bits = (max(abs(part.p), part.q).bit_length() for part in parts if part.is_Rational)
        roots = sum(part.is_Pow and part.exp.is_Rational and part.exp.q > 1 for part in parts)
        if len(parts) > MAX_PARTS or max(bits, default=0) > MAX_BITS or roots > MAX_ROOTS:
            raise _too_long()
        if value.has(sympy.zoo, sympy.nan) or (value.is_number and value.is_real is False):
            raise UndefinedError(
                Message(
                    "{state} has no value: a multiplicative method needs positive observations "
                    "and states. Use an additive one.",
                    state=to_tree(atom),
                )
            )
        return value


def _too_long() -> UndecidedError:
    return UndecidedError(
        Message(
            "The exact value is too long to work with. Take fewer steps, or use “refts fit” on a "
            "long series."
        )
    )


def origins(method: Method, atoms: Iterable[Indexed]) -> dict[Expr, Expr]:
    """Return the latest time from which all atoms follow, among times a whole number apart.

    The keys are the symbolic parts of the times, t or t - m, and the values are added to them.
    """
    found: dict[Expr, Expr] = {}
    for atom in atoms:
        offset, moving = method.last_origin(atom).as_coeff_Add()
        found[moving] = min(offset, found.get(moving, offset))
    return found


def unrolled(expression: sympy.Basic, method: Method, driver: IndexedBase) -> sympy.Basic:
    """Write the expression in the states at one earlier time, and the driver's values since."""
    first = origins(method, expression.atoms(Indexed))

    def free(atom: Indexed) -> Expr | None:
        offset, moving = time(atom).as_coeff_Add()
        old = moving not in first or offset <= first[moving]
        return atom if old and method.in_states(atom) == atom else None

    return replaced(expression, Path(method, driver, free))
