"""Projections on the last few values: Yule–Walker, partial autocorrelations, the corner table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import sympy
from sympy import Expr, Poly
from sympy.polys.matrices import DomainMatrix

from refts.messages import Message
from refts.symbolic.arma.lags import at_least, size
from refts.symbolic.arma.moments import correlation_steps, rho
from refts.symbolic.arma.process import Process
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError
from refts.symbolic.display import chain
from refts.symbolic.lag.forms import expression, gathered, merged_powers, tidy
from refts.symbolic.lag.polynomials import Element, degree, elements, from_elements, weights
from refts.symbolic.lag.recurrences import Formula, cases, general_term, term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.symbols import subscripted

_SHOWN_ROWS = 5
_TABLE_SIZE = 4


@dataclass(frozen=True)
class Projection:
    """a_1 X_{t-1} + ... + a_n X_{t-n}, nearest to X_t, and the variance of its error."""

    coefficients: Sequence[Element]
    error: Element


def projections(gamma: PowerSeries) -> Iterator[Projection]:
    """Yield the projections on 0, 1, 2, ... past values.

    Each new value counts only by its part that is orthogonal to the others (Durbin–Levinson).
    """
    a: list[Element] = []
    error = gamma.element(0)
    while True:
        yield Projection(a, error)
        known = gamma.terms(len(a) + 2)
        explained = (c * g for c, g in zip(a, known[-2:0:-1], strict=True))
        last = (known[-1] - sum(explained, gamma.field.zero)) / error
        a = [c - last * mirror for c, mirror in zip(a, a[::-1], strict=True)] + [last]
        error -= error * last * last


def _projection(process: Process, order: int) -> list[Expr]:
    process.require_stationary()
    ar = process.causal_form.ar
    if degree(process.causal_form.ma) == 0:
        lower = (a for a in _stepping_down(ar) if len(a) <= order)
        found = [expression(a, ar.domain) for a in next(lower, [])]
        return found + [sympy.S.Zero] * (order - len(found))
    gamma = process.autocovariances
    projection = next(islice(projections(gamma), order, None))
    return [expression(a, gamma.field) for a in projection.coefficients]


def _system_steps(process: Process, order: int) -> Iterator[Step]:
    yield from correlation_steps(process, order)
    values, unknowns = process.autocorrelations, [subscripted("a", n + 1) for n in range(order)]
    rows = (
        chain(
            sympy.Add(*(a * values.at(abs(r - c)) for c, a in enumerate(unknowns, 1))),
            rho(r),
            values.at(r),
        )
        for r in range(1, order + 1)
    )
    yield Step(
        Message(
            "Project $X_t$ on its last values, with coefficients $a_1$, $a_2$, and so on. The "
            "error is orthogonal to each of them, which gives the Yule–Walker system."
        ),
        tuple(rows) if order <= _SHOWN_ROWS else (),
    )
    solved = tuple(map(chain, unknowns, _projection(process, order)))
    yield Step(Message("Solve this linear system."), solved[-_SHOWN_ROWS:])


def yule_walker(process: Process, count: Expr | None = None) -> Derivation:
    """The coefficients that solve R a = ρ. For a causal AR(p) they are its own."""
    order = max(1, degree(process.equation.ar)) if count is None else size(count)
    steps = Deferred(lambda: _system_steps(process, order))
    return Derivation(tuple(_projection(process, order)), steps, process.ar_sides.valid_if)


def pacf(process: Process, lag: Expr) -> Derivation:
    """The last coefficient in the projection of X_t on its last h values."""
    process.require_stationary()
    if lag == 0:
        return Derivation(
            sympy.S.One, (Step(Message("By convention, as for the autocorrelation.")),)
        )
    valid_if = at_least(lag, 1, process.decide) & process.ar_sides.valid_if
    process = process.at_horizon(lag)
    form = process.causal_form
    last = Step(Message("The partial autocorrelation is the last of these coefficients."))
    if lag.is_Integer and (degree(form.ma) > 0 or lag <= degree(form.ar)):
        steps = Deferred(lambda: (*_system_steps(process, int(lag)), last))
        return Derivation(_projection(process, size(lag))[-1], steps, valid_if)
    if degree(form.ma) > 0:
        if degree(form.ma) > 1:
            raise UndecidedError(
                Message(
                    "With an MA order above 1, refts has no formula for every lag. Ask at a given "
                    "lag instead, such as 1 or 2."
                )
            )
        found = _with_one_ma_term(process, lag)
        why = Message(
            "By Cramer's rule the last coefficient is a ratio of determinants. With one MA term, "
            "the upper one is geometric in the lag, and the lower one follows a recurrence of "
            "order 2. Solve both."
        )
    else:
        found = _autoregressive(process, lag)
        why = Message(
            "Beyond the AR order the equation itself is the projection, since the noise is "
            "orthogonal to the past. Read off its last coefficient."
        )
    shown = max(1, degree(form.ar), 2 * degree(form.ma))
    steps = Deferred(lambda: (*_system_steps(process, shown), last, Step(why)))
    return Derivation(found.value, steps, valid_if & found.valid_if)


def _stepping_down(ar: Poly) -> Iterator[list[Element]]:
    """Yield the coefficients of a causal AR(p), its projection of order p, then each lower one."""
    a = [-c for c in elements(ar)[1:]]
    while a:
        yield a
        *rest, last = a
        a = [
            (c + last * mirror) / (ar.domain.one - last * last)
            for c, mirror in zip(rest, rest[::-1], strict=True)
        ]


def _autoregressive(process: Process, lag: Expr) -> Formula:
    ar = process.causal_form.ar
    partials = [a[-1] for a in _stepping_down(ar)][::-1]
    series = PowerSeries(from_elements([ar.domain.zero, *partials], ar), ar.one)
    return term(series, lag, process.decide)


def _with_one_ma_term(process: Process, lag: Expr) -> Formula:
    """Return N_h / D_h, where D_h is the determinant of the covariances of h successive values.

    Past the first p of them, φ(B)X_t may stand for X_t, which makes that matrix tridiagonal.
    """
    gamma, form = process.autocovariances, process.causal_form
    lower, upper = [gamma.field.one], []
    for n, projection in enumerate(islice(projections(gamma), degree(form.ar) + 4)):
        upper.append(projection.coefficients[-1] * lower[n] if n else gamma.field.zero)
        lower.append(lower[n] * projection.error)
    first, second = map(gamma.field.from_sympy, weights(form.ma))
    like, link = gamma.denominator, first * second
    above = PowerSeries.continuing(upper[1:], from_elements([like.domain.one, link], like)).reduced
    below = PowerSeries.continuing(
        lower, from_elements([like.domain.one, -(first**2) - second**2, link**2], like)
    ).reduced
    start = max(above.start + 1, below.start)

    def general() -> Formula:
        top, bottom = (
            general_term(above, lag - 1, process.decide),
            general_term(below, lag, process.decide),
        )
        return Formula(
            merged_powers(top.value / sympy.factor_terms(gathered(bottom.value), clear=True)),
            top.valid_if & bottom.valid_if,
        )

    def early(n: int) -> Formula:
        return Formula(tidy(above.at(n - 1) / below.at(n)))

    branches = [(sympy.Eq(lag, n), lambda n=n: early(n)) for n in range(1, start)]
    return cases([*branches, (lag >= start, general)], process.decide)


def corner(process: Process, lag: Expr, order: Expr) -> Derivation:
    """Δ(i, j) = det ρ(i + r - c), for r and c from 1 to j. It is 0 when i > q and j > p."""
    value = _determinant(process, size(lag, 0), size(order))
    return Derivation(value, Deferred(lambda: _corner_steps(process)), process.ar_sides.valid_if)


def corner_table(process: Process, count: Expr | None = None) -> Derivation:
    """The table of Δ(i, j), with i down the rows and j along them, both from 1."""
    lags = range(1, (_TABLE_SIZE if count is None else size(count)) + 1)
    table = sympy.ImmutableMatrix([[_determinant(process, i, j) for j in lags] for i in lags])
    return Derivation(table, Deferred(lambda: _corner_steps(process)), process.ar_sides.valid_if)


def _determinant(process: Process, lag: int, order: int) -> Expr:
    values = process.autocorrelations
    rows = [[values.element(abs(lag + r - c)) for c in range(order)] for r in range(order)]
    return expression(DomainMatrix(rows, (order, order), values.field).det(), values.field)


def _corner_steps(process: Process) -> Iterator[Step]:
    yield from correlation_steps(process)
    yield Step(
        Message(
            "For row $i$ and column $j$ of the table, take the determinant of order $j$ whose "
            "entry in row $r$ and column $c$ is the autocorrelation at lag $i + r - c$."
        )
    )
    yield Step(
        Message(
            "The recurrence of the autocorrelations ties the columns together when $i > q$ and "
            "$j > p$. The corner of zeros thus shows both orders."
        )
    )
