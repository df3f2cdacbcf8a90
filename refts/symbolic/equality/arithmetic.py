"""Arithmetic that is exact while it can be, and otherwise as precise as its numbers demand.

Fractions stay fractions. A root or a cosine gives a float of `bits` bits, and a result that
cancels to half of them is 0. So that no real difference is lost this way, `settled` repeats a
calculation until the precision is several times the spread of all the magnitudes met in it:
√2 + 10⁻³⁰⁰ is worked to more than 1,200 digits.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

import mpmath

START_BITS = 512
MAX_BITS = 65_536
MAX_EXACT_BITS = 1_000_000
MAX_STEPS = 50_000

# An int, a Fraction, or one of mpmath's real or complex floats.
Scalar: TypeAlias = Any
Result = TypeVar("Result")

_EXACT = (int, Fraction)
_mp = mpmath.MPContext()


class NoValueError(ArithmeticError):
    """The expression is undefined at the point: it divides by zero, or no case applies."""


class OutOfReachError(ArithmeticError):
    """The expression may have a value, but it is too large or too long to work out."""


def settled(calculation: Callable[["Arithmetic"], Result]) -> Result:
    """Return the result of a calculation, at a precision that its own numbers call for."""
    bits = START_BITS
    while True:
        arithmetic = Arithmetic(bits)
        try:
            result = calculation(arithmetic)
        except NoValueError:
            if arithmetic.bits_needed <= bits:
                raise
        else:
            if arithmetic.bits_needed <= bits:
                return result
        bits = -(-arithmetic.bits_needed // START_BITS) * START_BITS
        if bits > MAX_BITS:
            raise OutOfReachError


class Arithmetic:
    """One calculation. `left_the_reals` records a root or a logarithm of a negative number."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.left_the_reals = False
        self._rounded = False
        self._largest = self._smallest = self._steps = 0

    @property
    def bits_needed(self) -> int:
        return 256 + 4 * (self._largest - self._smallest) if self._rounded else 0

    def count(self, steps: int) -> None:
        """Account for the terms of a sum or a recurrence."""
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise OutOfReachError

    def literal(self, value: Fraction) -> Scalar:
        """Take in a typed number. All of its digits matter, not only its size."""
        self._largest = max(self._largest, value.numerator.bit_length())
        self._smallest = min(self._smallest, -value.denominator.bit_length())
        return value.numerator if value.denominator == 1 else value

    def constant(self, name: str) -> Scalar:
        self._use_floats()
        return _mp.mpc(0, 1) if name == "i" else +getattr(_mp, name)

    def add(self, terms: Sequence[Scalar]) -> Scalar:
        if all(isinstance(term, _EXACT) for term in terms):
            return self._noted(sum(terms))
        floats = [self._float(term) for term in terms]
        return self._cleaned(_mp.fsum(floats), max(map(_mp.mag, floats)))

    def multiply(self, factors: Sequence[Scalar]) -> Scalar:
        if all(isinstance(factor, _EXACT) for factor in factors):
            return self._noted(math.prod(factors))
        return self._cleaned(_mp.fprod([self._float(factor) for factor in factors]))

    def divide(self, numerator: Scalar, denominator: Scalar) -> Scalar:
        if denominator == 0:
            raise NoValueError
        if isinstance(numerator, _EXACT) and isinstance(denominator, _EXACT):
            return self._noted(Fraction(numerator, denominator))
        return self._cleaned(self._float(numerator) / self._float(denominator))

    def power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if base == 0:
            if self.sign(exponent) < 0:
                raise NoValueError
            return int(exponent == 0)
        whole = self.whole(exponent)
        if isinstance(base, _EXACT) and whole is not None:
            size = max(abs(base.numerator), base.denominator).bit_length() - 1
            if size * abs(whole) <= MAX_EXACT_BITS:
                return self._noted(Fraction(base) ** whole)
        if abs(exponent) > MAX_EXACT_BITS:
            raise OutOfReachError
        if whole is not None:
            return self._cleaned(self._float(base) ** whole)
        if isinstance(exponent, Fraction) and exponent.denominator == 2:
            return self.power(self.sqrt(base), exponent.numerator)
        return self.function("exp", self.multiply([exponent, self.function("log", base)]))

    def sqrt(self, value: Scalar) -> Scalar:
        if isinstance(value, _EXACT) and value >= 0:
            root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
            if root * root == value:
                return self._noted(root)
        return self.function("sqrt", value)

    def function(self, name: str, value: Scalar) -> Scalar:
        """Apply one of mpmath's elementary functions."""
        if name == "tan":
            return self.divide(self.function("sin", value), self.function("cos", value))
        argument = self._float(value)
        if name in ("exp", "cos", "sin") and abs(argument) > MAX_EXACT_BITS:
            raise OutOfReachError
        if name in ("acos", "asin", "log") and self.equal(abs(value), 1) and value.imag == 0:
            argument = self._float(self.sign(value))
        result = _elementary(name, argument, self.bits)
        if not _mp.isfinite(result):
            raise NoValueError
        self.left_the_reals |= result.imag != 0 and argument.imag == 0
        return self._cleaned(result, _mp.mag(argument) if name in ("cos", "sin") else None)

    def equal(self, first: Scalar, second: Scalar) -> bool:
        if isinstance(first, _EXACT) and isinstance(second, _EXACT):
            return first == second
        return bool(self.add([first, -second]) == 0)

    def sign(self, value: Scalar) -> int:
        if value.imag != 0:
            raise NoValueError
        return int(value > 0) - int(value < 0)

    def floor(self, value: Scalar) -> int:
        self.sign(value)
        whole = self.whole(value)
        if whole is not None:
            return whole
        return int(math.floor(value) if isinstance(value, Fraction) else _mp.floor(value))

    def whole(self, value: Scalar) -> int | None:
        """Return the value as an int, if it is one."""
        if isinstance(value, _EXACT):
            return int(value.numerator) if value.denominator == 1 else None
        if _mp.mag(value) > MAX_BITS:
            raise OutOfReachError
        nearest = int(_mp.nint(value.real))
        return nearest if self.equal(value, nearest) else None

    def roots(self, coefficients: Sequence[Fraction]) -> tuple[Scalar, ...]:
        """Return the simple roots of a polynomial in SymPy's order: real ones first, rising."""
        self._use_floats()
        found = map(self._cleaned, _polynomial_roots(tuple(coefficients), self.bits))
        return tuple(
            sorted(found, key=lambda z: (z.imag != 0, float(z.real), abs(float(z.imag)), z.imag))
        )

    def _use_floats(self) -> None:
        self._rounded = True
        if _mp.prec != self.bits:
            _mp.prec = self.bits

    def _float(self, value: Scalar) -> Scalar:
        self._use_floats()
        if isinstance(value, _EXACT):
            return _mp.mpf(self._noted(value).numerator) / value.denominator
        return value

    def _noted(self, value: Scalar) -> Scalar:
        if isinstance(value, _EXACT):
            above, below = value.numerator.bit_length(), value.denominator.bit_length()
            if above + below > 4 * MAX_EXACT_BITS:
                raise OutOfReachError
            magnitude = above - below
        else:
            magnitude = _mp.mag(value)
        if magnitude > self._largest:
            self._largest = magnitude
        elif magnitude < self._smallest:
            self._smallest = magnitude
        return value

    def _cleaned(self, value: Scalar, scale: int | None = None) -> Scalar:
        """Drop a real or imaginary part that is only rounding error, beside `scale` = log₂."""
        if value == 0:
            return 0
        noise = (_mp.mag(value) if scale is None else scale) - self.bits // 2
        real, imaginary = (
            self._noted(part) if part and _mp.mag(part) > noise else 0
            for part in (value.real, value.imag)
        )
        return _mp.mpc(real, imaginary) if imaginary else real


def as_fraction(value: Scalar) -> Fraction:
    """Return a real value as a fraction, with no rounding."""
    if isinstance(value, _EXACT):
        return Fraction(value)
    return Fraction(*map(int, mpmath.libmp.to_rational(value._mpf_)))


@lru_cache(maxsize=4096)
def _elementary(name: str, argument: Scalar, bits: int) -> Scalar:
    return getattr(_mp, name)(argument)


@lru_cache(maxsize=64)
def _polynomial_roots(coefficients: tuple[Fraction, ...], bits: int) -> list[Scalar]:
    floats = [_mp.mpf(c.numerator) / c.denominator for c in coefficients]
    try:
        return list(_mp.polyroots(floats, maxsteps=500, extraprec=bits))
    except _mp.NoConvergence:
        raise OutOfReachError from None
