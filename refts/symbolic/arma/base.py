"""What all models given by equations share: values for parameters, and Var, Cov, Corr and E."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr

from refts.messages import Message
from refts.notation import tree
from refts.notation.reader import Vocabulary, read
from refts.symbolic.arguments import MOMENT_NAMES
from refts.symbolic.arma.definition import Definition
from refts.symbolic.arma.values import values_from
from refts.symbolic.derivation import Deferred, Derivation, Step, UndefinedError
from refts.symbolic.lag.forms import gathered, in_each_case, tidy
from refts.symbolic.model import Model, Parameter, Quantity
from refts.symbolic.names import INTEGER_LETTERS, TIME_LETTERS, variable_name, variables
from refts.symbolic.ranges import default_ranges
from refts.symbolic.symbols import series, t


class EquationModel(Model):
    """A model given by equations. A subclass derives `expectation` and `covariance`."""

    def __init__(self, definition: Definition) -> None:
        notes = (
            Message(
                "{term} appears more than once. Check that each lag is the one meant.", term=term
            )
            for term in definition.repeated_terms
        )
        super().__init__(
            _statement(definition),
            letters=definition.letters,
            series=definition.series,
            notes=notes,
        )
        self.definition = definition
        self.values = definition.values
        self.setting = tuple(_setting(definition))

    @property
    def vocabulary(self) -> Vocabulary:
        return replace(super().vocabulary, several_noises=self.definition.has_several_sigmas)

    def expectation(self, value: Expr) -> Derivation:
        """Derive the mean of a linear expression."""
        raise NotImplementedError

    def covariance(self, first: Expr, second: Expr) -> Derivation:
        """Derive the covariance of two linear expressions."""
        raise NotImplementedError

    def assuming(self, statements: Sequence[str | tree.Node]) -> Any:
        """Return the model under further assumptions. `phi = 0.5` gives the parameter its value."""
        from refts.symbolic.arma.reading import model_of

        nodes = [read(s, self.vocabulary) if isinstance(s, str) else s for s in statements]
        if values := values_from(self, nodes):
            valued = model_of(self.definition.giving(values))
            return valued.assuming(
                [
                    *(s for s in self.assumptions.stated if s not in valued.assumptions.stated),
                    *nodes,
                ]
            )
        return super().assuming(nodes)

    def read(self, text: str) -> tree.Node:
        """γ_X(h) is γ(h), when X is the series."""
        own = (tree.Name(self.definition.subject),)

        def plain(node: tree.Node) -> tree.Node:
            node = tree.map_children(node, plain)
            match node:
                case tree.Call(tree.Indexed(name, labels), arguments) if labels == own:
                    return (
                        tree.Call(name, arguments) if name.word in self.named_quantities else node
                    )
            return node

        node = super().read(text)
        return plain(node) if "_" in text else node

    def lag_ranges(self, node: tree.Node) -> tuple[tree.Node, ...]:
        """A lag inside a subscript, as in Cov(X_{t+h}, X_t), runs from 0 too.

        So does the letter that ends a sum in a moment, or from 1 if the sum does.
        """
        ranges = super().lag_ranges(node)
        lags = self.subscripts(node) & (INTEGER_LETTERS - TIME_LETTERS - self.letters)
        starts = dict.fromkeys(lags, 0)
        for part in tree.walk(node):
            if isinstance(part, tree.Call) and variable_name(part.function) in MOMENT_NAMES:
                starts |= {
                    total.upper.word: int(total.lower == tree.Number("1"))
                    for total in tree.walk(part)
                    if isinstance(total, tree.Iterated) and isinstance(total.upper, tree.Name)
                    if total.upper.word in variables(node) - self.letters - self.values.keys()
                }
        return ranges + default_ranges(starts, (*self.assumptions.stated, *ranges))

    def subscripts(self, node: tree.Node) -> frozenset[str]:
        """Return the free letters in the subscripts of random series."""
        values = (
            p for p in tree.walk(node) if isinstance(p, tree.Indexed) and p.base.word in self.series
        )
        used = {
            letter for value in values for index in value.indices for letter in variables(index)
        }
        return variables(node) & used


def _statement(definition: Definition) -> tree.Node | Message:
    named, laws = definition.statements.named, definition.statements.laws
    shown = (*definition.equations, *definition.starts.values())
    if named is not None:
        return Message("{place}: {problem}", place=named, problem=shown) if shown else named
    if not shown:
        law = laws[definition.subject]
        return Message("{series} ~ {law}", series=law.subject, law=law.shown)
    return shown[0] if len(shown) == 1 else tree.Logic("and", shown)


def _setting(definition: Definition) -> Iterator[Message]:
    for letter in definition.plain_noises:
        yield Message(
            "{noise} is white noise of mean 0 and variance {variance}.",
            noise=series(letter)[t],
            variance=definition.noise_moments(letter)[1],
        )
    for law in definition.statements.laws.values():
        if not isinstance(law.subject, tree.Indexed) or not law.is_independent:
            yield Message("{series} ~ {law}.", series=law.subject, law=law.shown)
        elif definition.equations:
            yield Message(
                "The values of {series} are independent, of law {law}.",
                series=law.subject,
                law=law.shown,
            )
        else:
            yield Message("The values of {series} are independent.", series=law.subject)
    for letter in set(definition.statements.stationary) & set(definition.inputs):
        yield Message(
            "{series} is stationary, with mean {mean} and autocovariance {acvf}.",
            series=series(letter)[t],
            mean=sympy.Symbol(f"mu_{letter}"),
            acvf=sympy.Function(f"gamma_{letter}")(sympy.Symbol("h")),
        )
    if len(definition.inputs) > 1:
        inputs = tuple(map(sympy.Symbol, definition.inputs))
        yield Message("{series} are uncorrelated with one another.", series=inputs)
    if definition.data:
        typed = tuple(read(x, length=1) for x in definition.source.data)
        yield Message("The observations, oldest first, are {data}.", data=typed)


def _is_random(value: Expr) -> bool:
    return bool(value.has(sympy.Indexed))


def _gathered(value: Expr, parts: Iterable[Derivation], last: Step | None = None) -> Derivation:
    used = tuple(parts)
    return Derivation(
        value,
        Deferred(
            lambda: filter(None, (*dict.fromkeys(s for part in used for s in part.steps), last))
        ),
        sympy.And(*(part.valid_if for part in used)),
    )


def _expectation(model: EquationModel, value: Expr) -> Derivation:
    """E is linear, and E(UV) = Cov(U, V) + E(U) E(V)."""
    parts, terms, linear = [], [], sympy.S.Zero
    for term in sympy.Add.make_args(value):
        scale, product = term.as_independent(sympy.Indexed, as_Add=False)
        is_square = product.is_Pow and product.exp == 2
        pair = (product.base,) * 2 if is_square else sympy.Mul.make_args(product)
        if len(pair) != 2:
            linear += term
            continue
        found = [model.covariance(*pair), *map(model.expectation, pair)]
        terms.append(scale * (found[0].expression + found[1].expression * found[2].expression))
        parts += found
    if not terms:
        return model.expectation(linear)
    parts += [model.expectation(linear)] if _is_random(linear) else []
    total = sympy.Add(*terms, parts[-1].value if _is_random(linear) else linear)
    rule = Step(Message("The mean of a product is the covariance plus the product of the means."))
    return _gathered(total if len(terms) == 1 else tidy(total), parts, rule)


def _correlation(model: EquationModel, first: Expr, second: Expr) -> Derivation:
    parts = [
        model.covariance(*pair) for pair in ((first, second), (first, first), (second, second))
    ]
    shared, one, other = (part.expression for part in parts)
    if 0 in (one, other):
        raise UndefinedError(Message("A constant has no correlation with anything."))
    scale = one if one == other else sympy.sqrt(tidy(one * other))
    if one != other and shared.is_polynomial() and model.assumptions.decide(shared >= 0):
        value = sympy.sqrt(tidy(shared**2 / (one * other)))
    else:
        value = in_each_case(shared, lambda piece: gathered(piece / scale))
    rule = Step(Message("Divide the covariance by both standard deviations."))
    return _gathered(value, parts, rule)


_U, _V = Parameter("U"), Parameter("V")
MOMENTS = (
    Quantity("E", Message("the expectation"), _expectation, (_U,)),
    Quantity("Var", Message("the variance"), lambda model, u: model.covariance(u, u), (_U,)),
    Quantity(
        "Cov", Message("the covariance"), lambda model, u, v: model.covariance(u, v), (_U, _V)
    ),
    Quantity("Corr", Message("the correlation"), _correlation, (_U, _V)),
)
