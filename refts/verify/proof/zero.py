"""A test that an expression is zero throughout a region.

Each power r^h, root and other function gets a name, and the expression becomes a fraction of
polynomials in these names. It is zero if its numerator is, given R^q = r for each root R. The test
may miss a relation between the names, but uses none that is false.
"""

from collections import Counter
from functools import reduce
from typing import Any

import sympy
from sympy import Expr
from sympy.polys.rings import PolyRing

from refts.verify.proof.regions import NEGATIVE, POSITIVE, ZERO, Beyond, Region, factors

_LARGEST_TO_FACTOR = 10**18
_UNDEFINED = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)

# A numerator, and the factors of a denominator with their powers. No common factor is sought.
_Fraction = tuple[Any, Counter[Any]]


def is_zero(expression: Expr, region: Region) -> bool:
    """Return True only if the expression is 0 wherever in the region it is defined."""
    if expression.is_Rational:
        return bool(expression == 0)
    if expression.has(*_UNDEFINED):
        return False
    names = _Names(region)
    rational = names.rational(expression)
    unknowns = sympy.Tuple(rational, *(value for _, _, value in names.roots)).free_symbols
    algebra = _Algebra(unknowns | {root for root, _, _ in names.roots}, names.roots)
    try:
        return not algebra.reduced(algebra.fraction(rational)[0])
    except Beyond:
        return False


class _Names:
    """Rewrites an expression as a rational function of symbols."""

    def __init__(self, region: Region) -> None:
        self.region = region
        self.roots: list[tuple[sympy.Symbol, int, Expr]] = []
        self._names: dict[object, sympy.Symbol] = {}

    def rational(self, value: Expr) -> Expr:
        if value.is_Rational or isinstance(value, sympy.Symbol):
            return value
        if value.is_Add or value.is_Mul:
            return value.func(*map(self.rational, value.args))
        if value is sympy.I:
            return self._root(sympy.I, 2, sympy.S.NegativeOne)
        if value.is_Pow and value.exp.is_Integer:
            return self.rational(value.base) ** value.exp
        if value.is_Pow or isinstance(value, sympy.exp) or value is sympy.E:
            base, exponent = value.args if value.is_Pow else value.as_base_exp()
            terms = sympy.expand(exponent).as_coefficients_dict().items()
            return sympy.Mul(*(self._power(base, unit, times) for unit, times in terms))
        if isinstance(value, sympy.cos | sympy.sin | sympy.tan):
            return self._trigonometric(value)
        if isinstance(value, sympy.log):
            parts, rest = self._positive_factors(value.args[0])
            logs = (power * self._name(("log", factor)) for factor, power in parts)
            return sympy.Add(*logs, 0 if rest == 1 else self._name(("log", rest)))
        arguments = (sympy.expand(a) if isinstance(a, Expr) else a for a in value.args)
        return self._name((value.func, *arguments) if value.args else value)

    def _name(self, key: object) -> sympy.Symbol:
        if key not in self._names:
            self._names[key] = sympy.Dummy()
        return self._names[key]

    def _root(self, key: object, order: int, power: Expr) -> sympy.Symbol:
        if key not in self._names:
            self.roots.append((self._name(key), order, power))
        return self._names[key]

    def _trigonometric(self, value: Expr) -> Expr:
        """Use Euler's formulas."""
        terms = sympy.expand(sympy.I * value.args[0]).as_coefficients_dict().items()
        turn = sympy.Mul(*(self._power(sympy.E, unit, times) for unit, times in terms))
        cosine, sine = (turn + 1 / turn) / 2, (turn - 1 / turn) / (2 * self.rational(sympy.I))
        return {sympy.cos: cosine, sympy.sin: sine, sympy.tan: sine / cosine}[value.func]

    def _power(self, base: Expr, unit: Expr, times: sympy.Rational) -> Expr:
        """Return base^(times unit). Only positive factors may leave a power that is not whole."""
        if base is sympy.E and (simpler := _without_exponential(unit, times)) is not None:
            return self.rational(simpler)
        if times.is_Integer and unit.is_integer:
            constant, parts = factors(base)
            parts, rest = (*parts, *_primes(abs(constant))), sympy.sign(constant)
            if not constant.is_Rational:
                parts, rest = factors(base)[1], constant
        else:
            parts, rest = self._positive_factors(base)
        whole = (*parts, (rest, 1)) if rest != 1 else parts
        return sympy.Mul(*(self._simple_power(b, unit, times * power) for b, power in whole))

    def _simple_power(self, base: Expr, unit: Expr, times: sympy.Rational) -> Expr:
        if unit == 1:
            whole = self.rational(base) if base is not sympy.E else self._name(base)
        elif base == -1 and unit.is_integer:
            whole = self._root((base, unit), 2, sympy.S.One)
        else:
            whole = self._name((sympy.expand(base), unit))
        if times.is_Integer:
            return whole**times
        return self._root((sympy.expand(base), unit, times.q), times.q, whole) ** times.p

    def _positive_factors(self, value: Expr) -> tuple[tuple[tuple[Expr, int], ...], Expr]:
        """Split off the factors that are not negative in the region."""
        rest, parts = factors(value)
        positive = list(_primes(abs(rest))) if rest.is_Rational else []
        rest = sympy.sign(rest) if rest.is_Rational else rest
        for factor, power in parts:
            signs = self.region.signs(factor) - ZERO if self.region.is_real(factor) else None
            if signs in (POSITIVE, NEGATIVE):
                (sign,) = signs
                positive.append((sign * factor, power))
                rest *= sympy.Integer(sign) ** power
            else:
                rest *= factor**power
        return tuple(positive), rest


def _primes(number: Expr) -> tuple[tuple[Expr, int], ...]:
    if not number.is_Rational or number == 0 or max(number.p, number.q) > _LARGEST_TO_FACTOR:
        return ((number, 1),)
    return tuple((sympy.Integer(p), power) for p, power in sympy.factorrat(number).items())


def _without_exponential(unit: Expr, times: sympy.Rational) -> Expr | None:
    """Return exp(times unit) where it is a power of -1, or made of square roots."""
    angle = unit / sympy.I
    if (angle / sympy.pi).is_integer and angle != sympy.pi and times.is_Integer:
        return sympy.S.NegativeOne ** (times * angle / sympy.pi)
    if angle == sympy.pi or (isinstance(angle, sympy.acos | sympy.atan) and times.is_Integer):
        angle, power = (times * angle, 1) if angle == sympy.pi else (angle, times)
        turn = sympy.cos(angle) + sympy.I * sympy.sin(angle)
        return None if turn.has(sympy.cos, sympy.sin) else turn**power
    return None


class _Algebra:
    """Fractions of polynomials with rational coefficients."""

    def __init__(self, unknowns: set[Expr], roots: list[tuple[sympy.Symbol, int, Expr]]) -> None:
        self.ring = PolyRing(list(unknowns) or [sympy.Dummy()], sympy.QQ)
        self._known: dict[Expr, _Fraction] = {
            symbol: (generator, Counter())
            for symbol, generator in zip(self.ring.symbols, self.ring.gens, strict=True)
        }
        self._roots = roots

    def fraction(self, value: Expr) -> _Fraction:
        if value not in self._known:
            self._known[value] = self._converted(value)
        return self._known[value]

    def _converted(self, value: Expr) -> _Fraction:
        if value.is_Rational:
            return self.ring(sympy.QQ(value.p, value.q)), Counter()
        if value.is_Add:
            parts = [self.fraction(term) for term in value.args]
            common = reduce(Counter.__or__, (below for _, below in parts))
            return sum(above * self._product(common - below) for above, below in parts), common
        if value.is_Mul:
            parts = [self.fraction(factor) for factor in value.args]
            return reduce(lambda a, b: (a[0] * b[0], a[1] + b[1]), parts)
        if not (value.is_Pow and value.exp.is_Integer):
            raise Beyond
        above, below = self.fraction(value.base)
        if value.exp < 0:
            if not self.reduced(above):
                raise Beyond
            above, below = self._product(below).quo_ground(above.LC), Counter([above.monic()])
        power = abs(int(value.exp))
        return above**power, Counter({factor: n * power for factor, n in below.items()})

    def _product(self, powers: Counter[Any]) -> Any:
        return reduce(lambda a, b: a * b, (f**n for f, n in powers.items()), self.ring.one)

    def reduced(self, polynomial: Any) -> Any:
        """Lower the degree in each root below its order, up to a factor that is not zero."""
        for root, order, value in reversed(self._roots):
            generator = self.fraction(root)[0]
            degree = polynomial.degree(generator)
            if degree >= order:
                above, below = self.fraction(value)
                polynomial = sum(
                    polynomial.coeff_wrt(generator, k)
                    * generator ** (k % order)
                    * (above ** (k // order) if k >= order else 1)
                    * self._product(below) ** (degree // order - k // order)
                    for k in range(degree + 1)
                )
        return polynomial
