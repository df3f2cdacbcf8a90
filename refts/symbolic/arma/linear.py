"""Means and covariances of linear expressions, each seen as one filter of the noise."""

from collections.abc import Iterator, Mapping

import sympy
from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.moments import acvf, first_steps, gamma
from refts.symbolic.arma.process import Process, unsettled
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError, UndefinedError
from refts.symbolic.display import chain
from refts.symbolic.explicit.sources import Moments, Stationary
from refts.symbolic.filters import (
    LinearForm,
    apply_operator,
    linear_form,
    time_of,
    write_out_operators,
)
from refts.symbolic.lag.covariances import filter_covariance, stable_fractions
from refts.symbolic.lag.forms import in_each_case, tidy, times, written
from refts.symbolic.lag.operators import fractions_of
from refts.symbolic.lag.polynomials import degree
from refts.symbolic.symbols import B, Filtered, j, series, subscripted, t


def _forms(*values: Expr) -> tuple[list[LinearForm], Expr]:
    """Return the expressions as filters at time t, and the time that t stands for."""
    time = time_of(sympy.Tuple(*values))
    observed = sympy.Tuple(*values).atoms(sympy.Indexed)
    now = time if not observed or any(x.has(time) for x in observed) else sympy.S.Zero
    # X_3 and X_s are delays of the present too.
    present = sympy.Dummy(integer=True)
    moved = {x: x.base[x.indices[0] + time - present] for x in observed if not x.has(time)}
    forms = []
    for value in values:
        form = linear_form(value.xreplace(moved), time)
        weights = {source: weight.subs(present, now) for source, weight in form.weights.items()}
        forms.append(LinearForm(weights, form.deterministic.subs(time, t), form.valid_if))
    return forms, now


def _transfer(form: LinearForm, equations: Mapping[str, Equation]) -> Expr:
    if unknown := [source for source in form.weights if source.name not in equations]:
        raise UndecidedError(
            Message(
                "Write this in terms of the model's own series, without {series}.",
                series=unknown[0][t],
            )
        )
    return sympy.Add(*(w * equations[source.name].transfer for source, w in form.weights.items()))


def expectation(value: Expr, equations: Mapping[str, Equation], known: Assumptions) -> Derivation:
    """Apply the filters of an expression to the mean of each series."""
    (form,), now = _forms(value)
    placed = stable_fractions(_transfer(form, equations), known.decide)
    total, lines, expected = form.deterministic, [], sympy.Function("E")
    for source, weight in form.weights.items():
        equation = equations[source.name].minimal
        mean = particular_solution(equation.ar, equation.constant)
        total += (filtered := apply_operator(weight, mean, t))
        if equation.ar.eval(1) == 0:
            # An integrated series has no mean of its own, unlike its differences.
            whole = Filtered(written(equation.ar, B), source[t])
            lines.append(chain(expected(whole), equation.constant))
            lines.append(chain(expected(Filtered(weight, source[t])), filtered))
        else:
            lines.append(chain(expected(source[t]), mean))
    rule = Step(
        Message("The expectation is linear: replace each random value by its mean."),
        tuple(dict.fromkeys(lines)),
    )
    conditions = sympy.And(form.valid_if, *(sides.valid_if for _, sides in placed))
    return Derivation(tidy(sympy.expand(total.subs(t, now))), (rule,), unsettled(conditions, known))


def _in_autocovariances(
    first: Expr, second: Expr, equations: Mapping[str, Equation], known: Assumptions
) -> list[Step]:
    """Return the steps by bilinearity, if both are finite sums of one stationary series."""
    letters = {x.base.name for x in sympy.Tuple(first, second).atoms(sympy.Indexed)}
    if len(letters) != 1 or degree(equations[min(letters)].ar) == 0:
        return []
    (letter,) = letters
    process = Process(equations[letter], known)
    try:
        pair = [write_out_operators(value) for value in (first, second)]
        expanded = Moments({letter: Stationary(sympy.S.Zero, gamma)}, known.decide).covariance(
            *pair
        )
        values = sorted(expanded.atoms(gamma), key=sympy.default_sort_key)
        lines = tuple(chain(value, acvf(process, value.args[0]).value) for value in values)
    except (UndecidedError, UndefinedError):
        return []
    return [
        Step(
            Message("The covariance is bilinear. Expand it into autocovariances of the series."),
            (chain(sympy.Function("Cov")(*pair), expanded),),
        ),
        *first_steps(process),
        Step(Message("Use the autocovariances at these lags."), lines),
    ]


def covariance(
    first: Expr, second: Expr, equations: Mapping[str, Equation], known: Assumptions
) -> Derivation:
    """Cov(F(B)Z_t, G(B)Z_t) = σ² Σ_j f_j g_j."""
    forms, now = _forms(first, second)
    filters = [_transfer(form, equations) for form in forms]
    found = filter_covariance(filters[0], filters[1], known.decide)
    noise = next(iter(equations.values()))

    def steps() -> Iterator[Step]:
        if expansion := _in_autocovariances(first, second, equations, known):
            yield from expansion
            return
        lines = []
        for value, operator in dict(zip((first, second), filters, strict=True)).items():
            parts = (part.reduced for part in fractions_of(operator))
            made = sympy.Add(
                *(
                    Filtered(
                        written(p.numerator, B) / written(p.denominator, B),
                        series(noise.noise)[now - p.shift],
                    )
                    for p in parts
                )
            )
            lines.append(
                chain(
                    value,
                    made.replace(Filtered, lambda f, x: Filtered(f, x) if f.has(B) else f * x),
                )
            )
        yield Step(
            Message("Leave out what is not random, and write the rest as a filter of the noise."),
            tuple(lines),
        )
        a, b = subscripted("a", j), subscripted("a" if first == second else "b", j)
        yield Step(
            Message(
                "Values of the noise at different times are uncorrelated. Expand each filter, "
                "multiply the weights of the same time, and add up."
            ),
            (noise.variance * sympy.Sum(a * b, (j, -sympy.oo, sympy.oo)),),
        )

    conditions = sympy.And(found.valid_if, *(form.valid_if for form in forms))
    return Derivation(
        in_each_case(found.value, lambda piece: times(noise.variance, piece)),
        Deferred(steps),
        unsettled(conditions, known),
    )
