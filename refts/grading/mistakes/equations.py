"""Mistakes in reading an ARMA equation: its signs, its factors, its roots and its constant."""

from collections.abc import Iterator
from functools import lru_cache

import sympy
from sympy import Expr, Poly

from refts.grading.mistakes.mistake import Asked, Mistakes
from refts.messages import Message
from refts.symbolic.arma.misread import misread, seasonal_parts, uncancelled, without_differences
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.derivation import Value
from refts.symbolic.lag.polynomials import (
    compressed,
    degree,
    elements,
    from_elements,
    mirrored,
    normalised,
    product,
)
from refts.symbolic.symbols import t

MISTAKES = Mistakes(ArmaModel)

_MOMENTS = (
    "acvf acf pacf spectrum yule_walker corner bartlett sample_mean_variance long_run_variance"
)
_FORECASTS = "forecast forecast_variance forecast_update"
_DERIVED = f"{_MOMENTS} {_FORECASTS} psi pi solution partial_fractions long_division Var Cov Corr"


@lru_cache(maxsize=512)
def _other_signs(p: Poly) -> Poly:
    """Return 1 - a z - ... for each factor 1 + a z + ... that is not a difference."""
    flipped = (
        from_elements([-a if lag else a for lag, a in enumerate(elements(part))], part)
        for part in seasonal_parts(p)
    )
    parts = product(seasonal_parts(p), p)
    return product(list(flipped), p) * p.quo(parts)


@MISTAKES.add(
    "ma-sign",
    f"{_DERIVED} ma_roots ma_moduli invertible expanded minimal canonical",
    Message(
        "The MA coefficients are taken with the opposite sign. Courses differ on it, so read the "
        "signs off the equation itself."
    ),
    common=True,
)
def _ma_sign(asked: Asked[ArmaModel]) -> Iterator[Value]:
    return _with_other_signs(asked, "ma")


@MISTAKES.add(
    "ar-sign",
    f"{_DERIVED} ar_roots ar_moduli causal stationary mean E expanded minimal canonical",
    Message(
        "The AR coefficients are taken with the opposite sign. A term changes sign when it moves "
        "to the other side of the equation."
    ),
    common=True,
)
def _ar_sign(asked: Asked[ArmaModel]) -> Iterator[Value]:
    return _with_other_signs(asked, "ar")


def _with_other_signs(asked: Asked[ArmaModel], part: str) -> Iterator[Value]:
    if asked.name in ("minimal", "canonical"):
        # The slip is in writing the result out.
        form = getattr(asked.model.process, "equation" if asked.name == "minimal" else "canonical")
        changes = {"ar": form.ar, "ma": form.ma, "constant": form.constant}
        changes[part] = _other_signs(changes[part])
        yield misread(asked.model, **changes).equation.tree
    elif seasonal_parts(p := getattr(asked.model.equation, part)):
        yield asked.of(misread(asked.model, **{part: _other_signs(p)}))


@MISTAKES.add(
    "reciprocal-roots",
    "ar_roots ar_moduli ma_roots ma_moduli causal invertible psi acf",
    Message(
        "This takes the roots for their reciprocals. The roots meant are those of the polynomial "
        "in the lag operator, whose constant term is 1."
    ),
    common=True,
)
def _reciprocal_roots(asked: Asked[ArmaModel]) -> Iterator[Value]:
    part = "ma" if asked.name in ("ma_roots", "ma_moduli", "invertible") else "ar"
    p = getattr(asked.model.equation, part)
    if degree(p) > 0 and not (asked.arguments and degree(asked.model.equation.ma)):
        yield asked.of(misread(asked.model, **{part: normalised(mirrored(p))}))


_COUNTERPARTS = {"ar_roots": "ma_roots", "ar_moduli": "ma_moduli", "causal": "invertible"}
_COUNTERPARTS |= {"psi": "pi"}
_COUNTERPARTS |= {second: first for first, second in _COUNTERPARTS.items()}


@MISTAKES.add(
    "polynomials-swapped",
    " ".join([*_COUNTERPARTS, "order"]),
    Message("The AR and the MA polynomials have changed places."),
)
def _polynomials_swapped(asked: Asked[ArmaModel]) -> Iterator[Value]:
    ar, ma = asked.model.equation.ar, asked.model.equation.ma
    if asked.name == "order":
        rest = without_differences(ar)
        yield asked.of(misread(asked.model, ar=normalised(ma) * ar.quo(rest), ma=rest))
    elif asked.arguments or min(degree(ar), degree(ma)) > 0:
        yield asked.instead(_COUNTERPARTS[asked.name], *asked.arguments)


@MISTAKES.add(
    "causal-formula",
    f"acvf Var psi solution {_FORECASTS} acf pacf yule_walker innovation_variance canonical",
    Message(
        "This applies the formula of the causal case, but the AR polynomial has a root inside the "
        "unit circle."
    ),
    common=True,
)
def _causal_formula(asked: Asked[ArmaModel]) -> Iterator[Value]:
    if degree(asked.model.process.ar_sides.inside) == 0:
        return
    unchecked = misread(asked.model)
    if asked.name != "Var":
        yield asked.of(unchecked)
    elif asked.value == asked.instead("acvf", sympy.S.Zero):
        yield unchecked.derive_quantity("acvf", sympy.S.Zero).value


@MISTAKES.add(
    "invertible-formula",
    f"pi {_FORECASTS} innovation_variance canonical",
    Message(
        "This applies the formula of the invertible case, but the MA polynomial has a root inside "
        "the unit circle."
    ),
)
def _invertible_formula(asked: Asked[ArmaModel]) -> Iterator[Value]:
    if degree(asked.model.process.ma_sides.inside) > 0:
        yield asked.of(misread(asked.model))


@MISTAKES.add(
    "common-factor",
    "stationary causal invertible order minimal canonical",
    Message("The two polynomials share a factor, which has to be cancelled first."),
    common=True,
    trap=True,
)
def _common_factor(asked: Asked[ArmaModel]) -> Iterator[Value]:
    if degree(asked.model.equation.common) > 0:
        yield asked.of(uncancelled(asked.model))


@MISTAKES.add(
    "causal-for-stationary",
    "stationary",
    Message("This is the test of causality. A stationary solution may depend on future noise."),
    trap=True,
)
def _causal_for_stationary(asked: Asked[ArmaModel]) -> Iterator[Value]:
    yield asked.instead("causal")


def _with_constant_times(scale: Expr, asked: Asked[ArmaModel]) -> Iterator[Value]:
    constant = asked.model.equation.constant
    if constant != 0 and not constant.has(t):
        yield asked.of(asked.model.altered(constant=constant * scale))


@MISTAKES.add(
    "constant-for-mean",
    "mean E forecast forecast_update solution",
    Message("The constant of the equation is taken for the mean. Take expectations on both sides."),
    common=True,
)
def _constant_for_mean(asked: Asked[ArmaModel]) -> Iterator[Value]:
    if (at_one := asked.model.equation.ar.eval(1)) != 0:
        yield from _with_constant_times(at_one, asked)


@MISTAKES.add(
    "mean-for-constant",
    "mean E forecast forecast_update expanded",
    Message("The mean is put where the constant of the equation belongs. The two differ."),
)
def _mean_for_constant(asked: Asked[ArmaModel]) -> Iterator[Value]:
    if (at_one := asked.model.equation.ar.eval(1)) != 0:
        yield from _with_constant_times(1 / at_one, asked)


@MISTAKES.add(
    "constant-left-out",
    "forecast forecast_update solution expanded minimal canonical",
    Message("The constant of the equation is left out, as if the mean were 0."),
)
def _constant_left_out(asked: Asked[ArmaModel]) -> Iterator[Value]:
    return _with_constant_times(sympy.S.Zero, asked)


@MISTAKES.add(
    "ma-part-ignored",
    f"acvf acf psi {_FORECASTS}",
    Message("This uses the AR part alone. The earlier values of the noise count too."),
)
def _ma_part_ignored(asked: Asked[ArmaModel]) -> Iterator[Value]:
    equation = asked.model.equation
    if degree(equation.ma) > 0 and (degree(equation.ar) > 0 or asked.name == "forecast"):
        yield asked.of(misread(asked.model, ma=equation.ma.one))


@MISTAKES.add(
    "cross-term-left-out",
    f"expanded acvf acf psi {_FORECASTS}",
    Message("The product of the ordinary and the seasonal factors lacks its cross terms."),
)
def _cross_term_left_out(asked: Asked[ArmaModel]) -> Iterator[Value]:
    changes = {}
    for name in ("ar", "ma"):
        p = getattr(asked.model.equation, name)
        if len(parts := seasonal_parts(p)) == 2:
            changes[name] = (parts[0] + parts[1] - p.one) * p.quo(parts[0] * parts[1])
    if changes:
        yield asked.of(misread(asked.model, **changes))


@MISTAKES.add(
    "seasonal-coefficient",
    "expanded forecast",
    Message("The term at the seasonal lag has the ordinary coefficient, not the seasonal one."),
)
def _seasonal_coefficient(asked: Asked[ArmaModel]) -> Iterator[Value]:
    ar = asked.model.equation.ar
    if len(parts := seasonal_parts(ar)) == 2:
        rest = parts[0] * parts[1]
        held = elements(rest)
        held[compressed(parts[0])[1]] = held[1]
        yield asked.of(misread(asked.model, ar=from_elements(held, rest) * ar.quo(rest)))
