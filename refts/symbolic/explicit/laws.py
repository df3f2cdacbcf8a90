"""Independent values given by their law: `Z_t ~ N(0, 4)`, or one law for each parity of t."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr

from refts.messages import InputError, Message, sentences, suggestion
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.explicit.terms import completed
from refts.symbolic.names import substitute
from refts.symbolic.symbols import subscripted
from refts.symbolic.translate import Scope, translate

# The mean and the variance of each law. The first three say no more than these.
_MOMENTS: dict[str, Callable[..., tuple[Expr, Expr]]] = {
    "WN": lambda mean, variance: (mean, variance),
    "BB": lambda mean, variance: (mean, variance),
    "IID": lambda mean, variance: (mean, variance),
    "N": lambda mean, variance: (mean, variance),
    "Exp": lambda rate: (1 / rate, 1 / rate**2),
    "U": lambda low, high: ((low + high) / 2, (high - low) ** 2 / 12),
    "Poisson": lambda rate: (rate, rate),
    "Bernoulli": lambda chance: (chance, chance * (1 - chance)),
}
_UNCORRELATED = ("WN", "BB")
_FONT = re.compile(r"\\(?:math[a-z]+|text|operatorname)\s*\{(\w+)\}|\\left|\\right")
_CALL = re.compile(r"(?:i\.?i\.?d\.?\s*(?=\w))?(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Law:
    """The law of `subject`. In `choice`, D_0, D_1, ... stand for the `calls`, such as N(0, 1)."""

    subject: tree.Node
    choice: tree.Node
    calls: tuple[tree.Call, ...]

    @property
    def shown(self) -> tree.Node:
        return substitute(self.choice, {f"D_{n}": call for n, call in enumerate(self.calls)})

    @property
    def families(self) -> set[str]:
        return set(map(_name, self.calls))

    @property
    def is_independent(self) -> bool:
        """White noise is only uncorrelated."""
        return self.families.isdisjoint(_UNCORRELATED)

    def moments(self, scope: Scope) -> tuple[Expr, ...]:
        """Return the mean and the variance, which may depend on t."""
        try:
            pairs = [
                _MOMENTS[_name(call)](*(translate(a, scope) for a in call.arguments))
                for call in self.calls
            ]
        except TypeError as error:
            raise InputError(
                Message("{law} has the wrong parameters. Write N(0, 1) or Exp(1).", law=self.shown)
            ) from error
        if any(variance.is_positive is False for _, variance in pairs):
            raise InputError(Message("The variance of {law} must be positive.", law=self.shown))
        return tuple(self._chosen(values, scope) for values in zip(*pairs, strict=True))

    def _chosen(self, values: tuple[Expr, ...], scope: Scope) -> Expr:
        choice = completed(translate(self.choice, scope))
        return choice.xreplace({subscripted("D", n): value for n, value in enumerate(values)})


def _name(call: tree.Call) -> str:
    return call.function.word if isinstance(call.function, tree.Name) else ""


def read_law(subject: tree.Node, text: str, known: Vocabulary) -> Law:
    """Read what follows the `~`."""
    names = {name.casefold(): name for name in _MOMENTS} | {"𝒩": "N", "normal": "N", "nid": "N"}
    calls: list[tree.Call] = []

    def placeholder(call: re.Match[str]) -> str:
        if call[1] == "mod":
            return call[0]
        if call[1].casefold() not in names:
            cause = Message("refts does not know the law “{name}”.", name=call[1])
            raise InputError(sentences(cause, suggestion(call[1], _MOMENTS)))
        arguments = (read(each, known) for each in call[2].split(";" if ";" in call[2] else ","))
        calls.append(tree.Call(tree.Name(names[call[1].casefold()]), tuple(arguments)))
        return f" D_{len(calls) - 1} "

    choice = _CALL.sub(placeholder, _FONT.sub(r"\1", text))
    if not calls:
        raise InputError(Message("Give the law with its parameters, such as N(0, 1) or WN(0, 4)."))
    return Law(subject, read(re.sub(r"\bi\.?i\.?d\b\.?", "", choice).strip(" ,")), tuple(calls))
