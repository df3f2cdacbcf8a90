"""What a known mistake is, and what it is given to work on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sympy import Expr

from refts.messages import Message
from refts.symbolic.derivation import Value
from refts.symbolic.model import Model

Family = TypeVar("Family", bound=Model)


@dataclass(frozen=True)
class Asked(Generic[Family]):
    """One quantity of a model, at its arguments."""

    model: Family
    name: str
    arguments: tuple[Expr, ...]

    @property
    def value(self) -> Any:
        """The right value."""
        return self.instead(self.name, *self.arguments)

    def instead(self, name: str, *arguments: Expr) -> Any:
        """Return the value of another quantity of the model."""
        return self.model.derive_quantity(name, *arguments).value

    def of(self, other: Model) -> Any:
        """Return the value that the quantity has in another model."""
        return other.derive_quantity(self.name, *self.arguments).value


Rework = Callable[[Asked[Any]], Iterable[Value]]


@dataclass(frozen=True)
class Mistake:
    """A misconception. `rework` yields the values that it leads to, and none if it cannot arise.

    It is tried on the `quantities` of the models of one `family`. `says` tells a student what went
    wrong, and holds no result. A mistake is `common` if every class makes it, and a `trap` if it is
    worth a mention even where the answer is only yes or no.
    """

    id: str
    says: Message
    family: type[Model]
    quantities: frozenset[str]
    rework: Rework
    common: bool = False
    trap: bool = False


class Mistakes(list[Mistake]):
    """The mistakes about one family of models."""

    def __init__(self, family: type[Model]) -> None:
        super().__init__()
        self._family = family

    def add(
        self, id: str, quantities: str, says: Message, *, common: bool = False, trap: bool = False
    ) -> Callable[[Rework], Rework]:
        """Record the decorated function. `quantities` holds names, with spaces between them."""

        def record(rework: Rework) -> Rework:
            names = frozenset(quantities.split())
            self.append(Mistake(id, says, self._family, names, rework, common, trap))
            return rework

        return record
