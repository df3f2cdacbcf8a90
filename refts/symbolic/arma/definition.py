"""What the letters of a model stand for: its series, its noise, its parameters and its orders."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation import tree
from refts.notation.reader import read
from refts.symbolic.arguments import USUAL_TRENDS
from refts.symbolic.arma.orders import equation_of
from refts.symbolic.arma.statements import Statements, letter_of, timed
from refts.symbolic.model import ModelText
from refts.symbolic.names import (
    CONSTANTS,
    OPERATORS,
    TIME_LETTERS,
    has_operators,
    variable_name,
    variables,
)
from refts.symbolic.symbols import series, sigma, subscripted, symbol, t
from refts.symbolic.translate import Scope, translate

# The letters taken as noise even without a time (Z_1).
_USUAL_NOISES = frozenset({"Z", "W", "U", "w", "e", "epsilon", "eta"})


@dataclass(frozen=True)
class Definition:
    """The statements of a model, with the values that its assumptions give to some letters."""

    source: ModelText
    statements: Statements
    given: Mapping[str, Expr] = field(default_factory=dict)

    def giving(self, values: Mapping[sympy.Symbol, Expr]) -> "Definition":
        """Return the definition with values for more of its letters."""
        known = {name: value.subs(values) for name, value in self.given.items()}
        return replace(self, given=known | {letter.name: v for letter, v in values.items()})

    @cached_property
    def equations(self) -> tuple[tree.Node, ...]:
        """The equations. A model named by its orders has one as soon as they are numbers."""
        named = self.statements.named
        if named is None or self.orders:
            return tuple(self.statements.equations)
        counts = filter(None, (*named.orders, *named.seasonal, named.period))
        values = [translate(count, Scope(self.given)) for count in counts]
        return (
            equation_of(named.family, values, self.statements.has_constant),
            *self.statements.equations,
        )

    @cached_property
    def orders(self) -> frozenset[str]:
        """The letters that count terms or lags, and have no value yet: the q of MA(q)."""
        roots = filter(None, (self.statements.named, *self.statements.equations))
        counts = {letter for root in roots for letter in _counting_letters(root)}
        return frozenset(counts - TIME_LETTERS - CONSTANTS - set(self.given))

    @cached_property
    def defined(self) -> dict[str, tree.Node]:
        """Each equation, under the first letter in it that carries a time."""
        found: dict[str, tree.Node] = {}
        for equation in self.equations:
            letter = letter_of(next(timed(equation)))
            if found.setdefault(letter, equation) is not equation:
                raise InputError(
                    Message("Two equations define {series}. Keep one.", series=series(letter)[t])
                )
        return found

    @cached_property
    def _used(self) -> dict[str, set[str]]:
        return {
            letter: {letter_of(p) for p in tree.walk(equation) if isinstance(p, tree.Indexed)}
            - {letter}
            for letter, equation in self.defined.items()
        }

    @cached_property
    def subject(self) -> str:
        """The series that the model is about: the first that no other equation uses."""
        used = set().union(*self._used.values())
        letters = [*self.defined] or (["X"] if self.statements.named else [*self.statements.laws])
        return next((letter for letter in letters if letter not in used), letters[0])

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The random series that no equation defines. They are uncorrelated with one another."""
        if not self.equations and self.statements.named:
            return ("Z",)
        with_time = {letter_of(part) for equation in self.equations for part in timed(equation)}
        with_time -= set(self.defined)
        declared = {*self.statements.laws, *self.statements.stationary} - set(self.defined)
        untimed = _USUAL_NOISES & set().union(*self._used.values()) - set(self.defined)
        return tuple(sorted(declared | (with_time - USUAL_TRENDS) or untimed or with_time))

    @cached_property
    def series(self) -> frozenset[str]:
        return frozenset({self.subject, *self.defined, *self.inputs})

    @cached_property
    def letters(self) -> frozenset[str]:
        """The parameters, whether or not they have a value."""
        calls = (call for law in self.statements.laws.values() for call in law.calls)
        found = {name for root in (*self.equations, *calls) for name in variables(root)}
        found |= {
            letter_of(part)
            for equation in self.equations
            for part in tree.walk(equation)
            if isinstance(part, tree.Indexed) and variable_name(part) is None
        }
        return frozenset(found - TIME_LETTERS - CONSTANTS - OPERATORS - self.series) | self.orders

    @cached_property
    def variance(self) -> Expr:
        """The variance of a noise whose law is not given."""
        if self.source.sigma2 is None:
            if any("sigma" in variables(equation) for equation in self.equations):
                # In X_t = φ X_{t-1} + σ Z_t the noise is standard.
                return sympy.S.One
            return self.given.get("sigma", sigma) ** 2
        value = translate(read(self.source.sigma2, length=1), Scope(self.given))
        if not isinstance(value, Expr) or value.is_positive is False or not value.is_finite:
            raise InputError(
                Message(
                    "The noise variance must be positive, not {value}.", value=self.source.sigma2
                )
            )
        return value

    @cached_property
    def values(self) -> dict[str, Expr]:
        """What letters mean in any text about the model."""
        values = dict(self.given)
        if "sigma" not in self.letters and self.variance != sigma**2:
            values["sigma"] = sympy.sqrt(self.variance)
        own = f"sigma_{self.inputs[0]}" if len(self.inputs) == 1 else None
        if own and self.plain_noises and self.letters.isdisjoint({"sigma", own}):
            values[own] = values.get("sigma", sigma)
        for letter in ("phi", "theta", "Phi", "Theta") if self.statements.named else ():
            # The only coefficient of its kind may go without its subscript.
            if f"{letter}_1" in self.letters and f"{letter}_2" not in self.letters:
                values[letter] = values.get(f"{letter}_1", subscripted(letter, 1))
        if self.statements.named or ("theta_0" not in self.letters and self._sums_from_one):
            values.setdefault("theta_0", sympy.S.One)
        for letter, law in self.statements.laws.items():
            if not isinstance(law.subject, tree.Indexed):
                values[letter] = series(letter)[0]
        return values

    @property
    def _sums_from_one(self) -> bool:
        sums = [
            p for root in self.equations for p in tree.walk(root) if isinstance(p, tree.Iterated)
        ]
        return bool(sums) and all(total.lower == tree.Number("1") for total in sums)

    @cached_property
    def scope(self) -> Scope:
        """The meaning of names in the equations, where time is always called t."""
        stamps = [next(timed(equation)) for equation in self.equations]
        stamps += [p for law in self.statements.laws.values() for p in timed(law.subject)]
        times = {letter for stamp in stamps for letter in variables(stamp) & TIME_LETTERS}
        return Scope(self.values | dict.fromkeys(times, t), series=self.series)

    @cached_property
    def data(self) -> tuple[Expr, ...]:
        observed = tuple(translate(read(x, length=1), Scope(self.values)) for x in self.source.data)
        if not all(isinstance(x, Expr) and x.is_real for x in observed):
            raise InputError(Message("The data must be real numbers, oldest first."))
        return observed

    @cached_property
    def starts(self) -> dict[str, tree.Node]:
        """The statements such as X_0 = 0, under the letter of their series."""
        firsts = (
            (s.operands[0], s) for s in self.statements.others if isinstance(s, tree.Relation)
        )
        return {
            letter_of(left): statement
            for left, statement in firsts
            if isinstance(left, tree.Indexed) and letter_of(left) in self.series
        }

    @cached_property
    def has_several_sigmas(self) -> bool:
        """Whether its noises have variances such as σ_Z² and σ_W², stated or not."""
        stated = any(name.startswith("sigma_") for name in self.letters)
        unstated = self.source.sigma2 is None and len(self.plain_noises) > 1
        return len(self.inputs) > 1 and (stated or unstated)

    def noise_moments(self, letter: str) -> tuple[Expr, ...]:
        """Return the mean and the variance of an input. Of several noises, each has its own σ."""
        if letter in self.statements.laws:
            return self.statements.laws[letter].moments(self.scope)
        if self.source.sigma2 is not None or len(self.plain_noises) == 1:
            return sympy.S.Zero, self.variance
        return sympy.S.Zero, self.given.get(f"sigma_{letter}", symbol(f"sigma_{letter}")) ** 2

    @property
    def plain_noises(self) -> list[str]:
        """The inputs of which the model says nothing, and which are therefore white noise."""
        declared = {*self.statements.laws, *self.statements.stationary}
        return [letter for letter in self.inputs if letter not in declared]

    @property
    def repeated_terms(self) -> list[tree.Node]:
        """The values that an equation holds twice, which is often a typing error."""
        plain = (
            e for e in self.equations if not any(isinstance(p, tree.Cases) for p in tree.walk(e))
        )
        counts = (Counter(p for p in timed(e) if letter_of(p) in self.series) for e in plain)
        return [part for count in counts for part, times in count.items() if times > 1]


def _counting_letters(node: tree.Node) -> Iterator[str]:
    bound = {part.index.word for part in tree.walk(node) if isinstance(part, tree.Iterated)}
    counts: list[tree.Node] = [index for part in timed(node) for index in part.indices]
    for part in tree.walk(node):
        if isinstance(part, tree.Order):
            counts += tree.children(part)
        elif isinstance(part, tree.Iterated):
            counts += [part.lower, part.upper]
        elif isinstance(part, tree.Indexed) and part.base.word == "Delta":
            counts += part.indices
        elif isinstance(part, tree.Power) and has_operators(part.base):
            counts.append(part.exponent)
    return (letter for count in counts for letter in variables(count) - bound)
