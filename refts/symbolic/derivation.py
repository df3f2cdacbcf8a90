"""A derived value, and the steps that lead to it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import sympy

from refts.messages import InputError, Message
from refts.notation.tree import Node


@dataclass(frozen=True)
class Roots:
    """The roots of a polynomial, each as often as its multiplicity."""

    values: tuple[sympy.Expr, ...]


# A number or formula, a truth value or condition, a matrix, a list, roots, or a tree (an order or
# a model's equation).
Value: TypeAlias = sympy.Basic | tuple[sympy.Expr, ...] | Roots | Node


@dataclass(frozen=True)
class Step:
    """One move of a derivation: what is done, and the formulas that it gives.

    The words say what to do and hold no result, so that they can serve alone as a hint.
    """

    says: Message
    formulas: tuple[Value, ...] = ()


class Deferred(Sequence[Step]):
    """Steps that are written only when they are read, since marking needs the value alone."""

    def __init__(self, write: Callable[[], Iterable[Step]]) -> None:
        self._write = write

    @cached_property
    def _steps(self) -> tuple[Step, ...]:
        return tuple(self._write())

    def __getitem__(self, index: Any) -> Any:
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)


@dataclass(frozen=True)
class Derivation:
    """A value and its steps.

    `valid_if` is a condition on the parameters that the value needs and that the assumptions do
    not settle. `also` holds other right ways to give the value, such as ARMA(1,0) for AR(1).
    """

    value: Value
    steps: Sequence[Step] = ()
    valid_if: sympy.Basic = sympy.true
    also: tuple[Value, ...] = ()

    @property
    def expression(self) -> sympy.Expr:
        """The value of a quantity that is known to be a number or a formula."""
        assert isinstance(self.value, sympy.Expr)
        return self.value


class UndefinedError(InputError):
    """The quantity does not exist for this model, such as the autocovariance of a random walk."""


class UndecidedError(InputError):
    """The quantity may exist, but refts cannot derive it from what is assumed."""
