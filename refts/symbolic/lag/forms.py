"""Expressions put in the form that a textbook prints: 1/(1 - φ²), not -1/((φ - 1)(φ + 1))."""

from collections.abc import Callable, Iterable

import sympy
from sympy import Expr, Poly
from sympy.logic.boolalg import Boolean

from refts.symbolic.lag.polynomials import Element, weights

# Beyond this many operations, factors cost more time than they save reading.
_LARGEST_TO_FACTOR = 150


def tidy(value: Expr) -> Expr:
    """Factor a rational function of the parameters, giving each factor a positive constant term."""
    if not value.free_symbols or value.is_Atom or value.count_ops() > _LARGEST_TO_FACTOR:
        return value
    if not value.is_rational_function():
        return value
    scale, powers = sympy.S.One, {}
    for part in sympy.Mul.make_args(sympy.factor(value)):
        base, exponent = part.as_base_exp()
        if not base.is_Add or not exponent.is_Integer:
            scale *= part
        elif base.as_coeff_Add()[0] < 0 and not _is_lag(base):
            scale *= (-1) ** exponent
            powers[-base] = exponent
        else:
            powers[base] = exponent
    powers = _with_differences_of_squares(powers)
    if scale.could_extract_minus_sign():
        # 1/(b - a) rather than -1/(a - b).
        for base, exponent in sorted(powers.items(), key=lambda power: -power[1]):
            mixed = any(term.could_extract_minus_sign() for term in base.args)
            is_free = base.as_coeff_Add()[0] == 0 or (_is_lag(base) and len(base.free_symbols) > 1)
            if exponent % 2 and mixed and is_free:
                scale, powers[-base] = -scale, powers.pop(base)
                break
    return sympy.Mul(scale, *(base**exponent for base, exponent in powers.items()))


def _is_lag(value: Expr) -> bool:
    return all(letter.is_integer for letter in value.free_symbols)


def oriented(value: Expr, decide: Callable[[Boolean], bool | None]) -> Expr:
    """Turn round each factor known to be negative: 1/(φ² - 1), not -1/(1 - φ²), if |φ| > 1."""

    def turned(product: Expr) -> Expr:
        parts = []
        for part in sympy.Mul.make_args(product):
            base, exponent = part.as_base_exp()
            is_simple = base.is_Add and len(base.free_symbols) == 1 and not _is_lag(base)
            if is_simple and exponent.is_Integer and base.is_polynomial() and decide(base < 0):
                parts += [(-1) ** exponent, (-base) ** exponent]
            else:
                parts.append(part)
        return sympy.Mul(*parts)

    return in_each_case(value, turned)


def gathered(value: Expr) -> Expr:
    """Put a formula in a lag over one denominator, with one term for each power such as φ^h."""
    if _is_lag(value):
        return tidy(value) if value.is_polynomial() else value
    powers = sorted(
        (p for p in value.atoms(sympy.Pow) if not p.exp.is_number),
        key=lambda p: (p.exp.as_coeff_Add()[0], sympy.default_sort_key(p)),
    )
    # φ^(h+1) and φ^(h-1) are multiples of one letter, which stands for the lower of them.
    lowest: dict[tuple[Expr, Expr], tuple[Expr, Expr]] = {}
    changes = {}
    for power in powers:
        shape = (power.base, power.exp.as_coeff_Add()[1])
        letter, first = lowest.setdefault(shape, (sympy.Dummy(), power))
        changes[power] = letter * power.base ** (power.exp - first.exp)
    plain, meanings = value.xreplace(changes), dict(lowest.values())
    if any(p.base.is_number for p in powers) or not plain.is_rational_function():
        return value
    moving = [*meanings, *sorted((s for s in plain.free_symbols if s.is_integer), key=str)]
    parts = (part.as_base_exp() for part in sympy.Mul.make_args(tidy(plain)))
    arranged = sympy.Mul(*(_by_powers(base, moving) ** exponent for base, exponent in parts))
    return merged_powers(arranged.xreplace(meanings))


def _by_powers(total: Expr, variables: list[Expr]) -> Expr:
    polynomial = total.as_poly(*variables) if total.is_Add and total.has(*variables) else None
    if polynomial is None:
        return total
    return sympy.Add(
        *(
            sympy.Mul(tidy(factor), *(v**n for v, n in zip(variables, powers, strict=True)))
            for powers, factor in polynomial.as_dict().items()
        )
    )


def merged_powers(value: Expr) -> Expr:
    """Write φ φ^(h-1) as φ^h, throughout."""

    def merged(product: Expr) -> Expr:
        exponents: dict[Expr, Expr] = {}
        for part in product.args:
            base, exponent = part.args if part.is_Pow else (part, sympy.S.One)
            exponents[base] = exponents.get(base, 0) + exponent
        if len(exponents) == len(product.args):
            return product
        return sympy.Mul(*(base**exponent for base, exponent in exponents.items()))

    return value.replace(lambda part: part.is_Mul, merged)


def _with_differences_of_squares(powers: dict[Expr, Expr]) -> dict[Expr, Expr]:
    """Merge (c - a)(c + a), and likewise the cyclotomic factors of 1 + a² + a⁴."""
    merged: dict[Expr, Expr] = {}
    for base, exponent in powers.items():
        for other in [other for other, power in merged.items() if power == exponent]:
            both = sympy.expand(base * other)
            if len(both.args) <= min(len(base.args), len(other.args)):
                del merged[other]
                base = both
        merged[base] = exponent
    return merged


def expression(element: Element, field: Element) -> Expr:
    """Return a member of a field as a tidy expression."""
    return tidy(field.to_sympy(element))


def written(p: Poly, variable: Expr) -> Expr:
    """Return the polynomial as an expression in the variable, with tidy coefficients."""
    return sympy.Add(*(tidy(a) * variable**k for k, a in enumerate(weights(p))))


def divisors(values: Iterable[Expr]) -> set[Expr]:
    """Return the irreducible factors of the denominators that depend on a parameter."""
    found = set()
    for denominator in {sympy.denom(value) for value in values}:
        if denominator.free_symbols:
            parts = sympy.Mul.make_args(sympy.factor(denominator))
            found |= {part.as_base_exp()[0] for part in parts if part.free_symbols}
    return found


def nonzero(value: Expr) -> Boolean:
    """Return the condition for a rational function not to vanish, one factor at a time."""
    parts = sympy.Mul.make_args(sympy.numer(sympy.factor(value)))
    bases = (part.base if part.is_Pow and part.exp.is_positive else part for part in parts)
    return sympy.And(*map(differs_from_zero, bases))


def differs_from_zero(value: Expr) -> Boolean:
    """Write 1 - φ ≠ 0 as φ ≠ 1, a - b ≠ 0 as a ≠ b, and -a - b ≠ 0 as a + b ≠ 0."""
    constant, rest = value.as_coeff_Add()
    is_mixed = len({term.could_extract_minus_sign() for term in sympy.Add.make_args(rest)}) > 1
    if constant > 0 if is_mixed and constant else rest.could_extract_minus_sign():
        constant, rest = -constant, -rest
    minus = [term for term in sympy.Add.make_args(rest) if term.could_extract_minus_sign()]
    if constant == 0 and minus:
        return sympy.Ne(rest - sympy.Add(*minus), -sympy.Add(*minus))
    return sympy.Ne(rest, -constant)


def times(unit: Expr, value: Expr) -> Expr:
    """Return 2σ²(1 + θ), given σ² and 2 + 2θ, which is how SymPy holds 2(1 + θ)."""
    if value.is_Add and not unit.is_number and value.is_polynomial():
        return sympy.Mul(unit, *value.primitive())
    return unit * value


def in_each_case(value: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Apply a change to a value, or to each of its cases."""
    if isinstance(value, sympy.Piecewise):
        return sympy.Piecewise(*((change(piece), holds) for piece, holds in value.args))
    return change(value)
