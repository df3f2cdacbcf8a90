"""Means, variances and covariances of linear expressions in the observations and the states.

Discounted least squares assumes its own polynomial plus white noise. The other methods assume
their state-space model, in which the errors are the white noise.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import sympy
from sympy import Expr, Indexed, Sum

from refts.messages import InputError, Message
from refts.notation.tree import Node
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain, to_tree
from refts.symbolic.lag.recurrences import Formula
from refts.symbolic.smoothing.atoms import (
    ERROR,
    LAG,
    NOISE,
    SLOPE,
    X,
    named,
    replaced,
    time,
)
from refts.symbolic.smoothing.brown import Brown
from refts.symbolic.smoothing.components import Components
from refts.symbolic.smoothing.forms import collected, tidied
from refts.symbolic.smoothing.paths import unrolled
from refts.symbolic.smoothing.smoother import Smoother
from refts.symbolic.smoothing.sums import as_sums, not_linear
from refts.symbolic.smoothing.windows import (
    Window,
    covariance,
    linear_parts,
    window_of_sum,
)
from refts.symbolic.symbols import TIMES, t


@dataclass(frozen=True)
class Combination:
    """constant + Σ parts[source] source, where each source is its mean plus a window of noise."""

    parts: dict[Expr, Expr]
    constant: Expr
    windows: dict[Expr, Window]

    @property
    def written(self) -> Expr:
        return sympy.Add(self.constant, *(value * source for source, value in self.parts.items()))


def combination(smoother: Smoother, expression: Expr) -> Combination:
    """Write an expression in smoothings and observations, or else in the noise."""
    method, expression = smoother.method, as_sums(expression)
    if isinstance(method, Brown):
        expression = replaced(expression, lambda a: method.rule(a, X) if a.base == ERROR else a)
        expression = replaced(expression, method.in_smoothings)
    else:
        expression = unrolled(expression, method, NOISE)
    parts, constant = linear_parts(expression)
    parts = {s: value for s, part in parts.items() if (value := tidied(part)) != 0}
    return Combination(parts, constant, {source: _window(smoother, source) for source in parts})


def _window(smoother: Smoother, source: Expr) -> Window:
    method = smoother.method
    latest, window = window_of_sum(source) if isinstance(source, Sum) else (source, None)
    if latest.base in (X, NOISE):
        return window or Window(time(latest))
    if window:
        raise not_linear(source)
    if isinstance(method, Brown):
        return Window(time(source), method.weight(source), method.count(time(source)))
    assert isinstance(method, Components)
    additive = method.linear and method.shape.error != "M"
    if source.base == SLOPE and additive and smoother.decide(abs(method.damping) < 1):
        return Window(time(source), method.gain(source) * method.damping**LAG, sympy.oo)
    raise UndecidedError(
        Message(
            "This depends on {state}, which is not stationary. Ask about a difference of the "
            "series, or about a forecast error.",
            state=to_tree(source),
        )
    )


def _about_the_model(smoother: Smoother, *expressions: Expr) -> None:
    """Refuse a variance of observed numbers, which would be 0 and is never what is meant."""
    times = [time(atom) for expression in expressions for atom in expression.atoms(Indexed)]
    if smoother.data and (not times or any(when.is_Integer for when in times)):
        raise InputError(
            Message("Moments concern the model, not the observed values. Use the time $t$ in them.")
        )


def cov(smoother: Smoother, left: Expr, right: Expr, name: Node | None = None) -> Derivation:
    """Cov(Σ a_i U_i, Σ b_k V_k) = Σ a_i b_k Cov(U_i, V_k)."""
    _about_the_model(smoother, left, right)
    first, second = combination(smoother, left), combination(smoother, right)
    pairs = {
        (u, v): covariance(first.windows[u], second.windows[v], smoother.decide)
        for u, v in product(first.parts, second.parts)
    }
    terms = (first.parts[u] * second.parts[v] * pair.value for (u, v), pair in pairs.items())
    value = smoother.variance * tidied(sympy.Add(*terms))

    def steps() -> Iterator[Step]:
        forms = {left: first.written, right: second.written}
        yield Step(_first_step(smoother), tuple(map(chain, forms, forms.values())))
        shown: dict[frozenset[Expr], tuple[tuple[Expr, Expr], Expr]] = {}
        for both in sorted(pairs, key=str):
            shown.setdefault(frozenset(both), (both, pairs[both].value))
        yield Step(
            Message(
                "Distinct terms of the noise are uncorrelated: for each pair, multiply the weights "
                "of the same term, and add."
            ),
            tuple(
                chain(_moment(*both), smoother.variance * tidied(factor))
                for both, factor in shown.values()
                if factor != 0
            ),
        )
        result = chain(_moment(left, right) if name is None else name, value)
        yield Step(Message("Expand the covariance over these pairs."), (result,))

    holds = smoother.unsettled(sympy.And(*(pair.valid_if for pair in pairs.values())))
    return Derivation(value, Deferred(steps), holds)


def _moment(left: Expr, right: Expr) -> Node:
    return named("Var", left) if left == right else named("Cov", left, right)


def _first_step(smoother: Smoother) -> Message:
    if isinstance(smoother.method, Brown):
        return Message("Write everything in terms of the observations and their smoothings.")
    return Message("Use the state equations to write everything in terms of the white noise.")


def mean(smoother: Smoother, expression: Expr) -> Derivation:
    """E(U) for a linear expression, and E(U V) = Cov(U, V) + E(U) E(V)."""
    _about_the_model(smoother, expression)
    found = _mean(smoother, as_sums(expression))
    value = _by_trend(smoother, found.value)

    def steps() -> Iterator[Step]:
        says = Message(
            "The noise has mean 0. For a product, add the covariance to the product of the means."
        )
        observation = smoother.method.observation(t)
        yield Step(says, (chain(X[t], observation), chain(named("E", expression), value)))

    return Derivation(value, Deferred(steps), smoother.unsettled(found.valid_if))


def _by_trend(smoother: Smoother, value: Expr) -> Expr:
    """Keep a + b t apart from the bias, which one fraction would hide."""
    method = smoother.method
    letters = (method.trend(t).free_symbols - {t}) if isinstance(method, Brown) else set()
    if not letters & value.free_symbols or value.has(sympy.Piecewise):
        return tidied(value)
    return collected(value, sorted(letters | (value.free_symbols & TIMES), key=str))


def _mean(smoother: Smoother, expression: Expr) -> Formula:
    if not expression.has(Indexed):
        return Formula(expression)
    scale, random = expression.as_independent(Indexed, as_Add=False)
    if random.is_Mul or (random.is_Pow and random.exp == 2):
        factors = random.args if random.is_Mul else (random.base,) * 2
        if len(factors) > 2:
            raise not_linear(expression)
        joint, (u, v) = cov(smoother, *factors), (_mean(smoother, f) for f in factors)
        holds = joint.valid_if & u.valid_if & v.valid_if
        return Formula(scale * (joint.value + u.value * v.value), holds)
    if random.is_Add and any(_is_product(term) for term in random.args):
        means = [_mean(smoother, term) for term in random.args]
        return _added(means, [scale] * len(means), sympy.S.Zero)
    form = combination(smoother, expression)
    means = [_source_mean(smoother, source, window) for source, window in form.windows.items()]
    return _added(means, list(form.parts.values()), form.constant)


def _is_product(term: Expr) -> bool:
    try:
        linear_parts(term)
    except UndecidedError:
        return True
    return False


def _added(means: list[Formula], scales: list[Expr], constant: Expr) -> Formula:
    terms = (scale * part.value for scale, part in zip(scales, means, strict=True))
    return Formula(sympy.Add(constant, *terms), sympy.And(*(part.valid_if for part in means)))


def _source_mean(smoother: Smoother, source: Expr, window: Window) -> Formula:
    if not isinstance(smoother.method, Brown) or source.has(NOISE):
        return Formula(sympy.S.Zero)
    return window.total(smoother.method.trend(window.last - LAG))


def _root(smoother: Smoother, value: Expr) -> Expr:
    """Return the square root, taken factor by factor where these are known to be positive."""
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(value)]
    if not all(smoother.decide(base > 0) for base, _ in factors):
        return sympy.sqrt(value)
    return sympy.Mul(*(base ** (exponent / 2) for base, exponent in factors))


def corr(smoother: Smoother, left: Expr, right: Expr) -> Derivation:
    """Corr(U, V) = Cov(U, V) / √(Var U Var V)."""
    parts = [cov(smoother, *pair) for pair in ((left, right), (left, left), (right, right))]
    joint, first, second = (part.value / smoother.variance for part in parts)
    if 0 in (first, second):
        raise UndefinedError(Message("A constant has no correlation: its variance is 0."))
    same = tidied(first - second) == 0
    value = tidied(joint / first) if same else joint / _root(smoother, tidied(first * second))

    def steps() -> Iterator[Step]:
        for part in parts[: 2 if same else 3]:
            yield from part.steps
        says = Message("Divide the covariance by the two standard deviations.")
        yield Step(says, (chain(named("Corr", left, right), value),))

    return Derivation(value, Deferred(steps), sympy.And(*(part.valid_if for part in parts)))
