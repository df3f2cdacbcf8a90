"""Means and covariances of linear expressions, each seen as one filter of the noise."""

from collections.abc import Iterator, Mapping

import sympy
from sympy import Expr

from refts.messages import Message
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.process import unsettled
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.assumptions import Assumptions
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError
from refts.symbolic.display import chain
from refts.symbolic.filters import LinearForm, apply_operator, linear_form, time_of
from refts.symbolic.lag.covariances import filter_covariance, stable_fractions
from refts.symbolic.lag.forms import tidy, written
from refts.symbolic.lag.operators import fractions_of
from refts.symbolic.symbols import B, Filtered, j, series, subscripted, t


def _forms(*values: Expr) -> tuple[list[LinearForm], Expr]:
    """Return the expressions as filters at time t, and the time that t stands for."""
    time = time_of(sympy.Tuple(*values))
    observed = sympy.Tuple(*values).atoms(sympy.Indexed)
    now = time if not observed or any(x.has(time) for x in observed) else sympy.S.Zero
    # X_3 and X_s are delays of the present too.
    moved = {x: x.base[x.indices[0] + time - now] for x in observed if not x.has(time)}
    far = {x: x.base[x.indices[0] + time - _NOW] for x in moved} if now != 0 else moved
    forms = [linear_form(value.xreplace(far), time) for value in values]
    return [
        LinearForm(
            {s: w.subs(_NOW, time) for s, w in form.weights.items()},
            form.deterministic.subs(time, t),
            form.valid_if,
        )
        for form in forms
    ], now


_NOW = sympy.Dummy("now", integer=True)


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
    total, means = form.deterministic, []
    for source, weight in form.weights.items():
        equation = equations[source.name].minimal
        means.append((source, particular_solution(equation.ar, equation.constant)))
        total += apply_operator(weight, means[-1][1], t)
    rule = Step(
        Message(
            "The expectation is linear: replace each series by a solution of its equation without noise."
        ),
        tuple(chain(source[t], mean) for source, mean in means if mean != 0),
    )
    conditions = sympy.And(form.valid_if, *(sides.valid_if for _, sides in placed))
    return Derivation(tidy(sympy.expand(total.subs(t, now))), (rule,), unsettled(conditions, known))


def covariance(
    first: Expr, second: Expr, equations: Mapping[str, Equation], known: Assumptions
) -> Derivation:
    """Cov(F(B)Z_t, G(B)Z_t) = σ² Σ_j f_j g_j."""
    forms, now = _forms(first, second)
    filters = [_transfer(form, equations) for form in forms]
    found = filter_covariance(filters[0], filters[1], known.decide)
    noise = next(iter(equations.values()))

    def steps() -> Iterator[Step]:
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
    return Derivation(noise.variance * found.value, Deferred(steps), unsettled(conditions, known))
