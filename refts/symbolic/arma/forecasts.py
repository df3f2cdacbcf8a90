"""Forecasts, and their update by a new observation.

All start from the canonical form, whose noise is the innovation.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

import sympy
from sympy import Expr

from refts.messages import InputError, Message
from refts.notation.tree import Add, Indexed, Name, Node
from refts.symbolic.arma.forms import canonical_steps
from refts.symbolic.arma.lags import at_least, whole
from refts.symbolic.arma.process import Process
from refts.symbolic.arma.projections import projections
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.derivation import Deferred, Derivation, Step, UndecidedError
from refts.symbolic.display import chain, replaced, to_tree
from refts.symbolic.lag.covariances import autocovariances
from refts.symbolic.lag.folding import folded
from refts.symbolic.lag.forms import gathered
from refts.symbolic.lag.polynomials import degree, is_numeric, polynomial, weights
from refts.symbolic.lag.recurrences import Formula, cases, general_term, term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.symbols import TIMES, series, subscripted, symbol, t, z

# The projection on the data alone is worked out for this many observations and steps at most.
MAX_PROJECTED = 40
# A forecast at a free horizon, without data, has one formula for each past value that it uses.
MAX_PAST_VALUES = 30
_SHOWN_LINES = 6
_T = symbol("T")


class _Past:
    """What is known at the origin of the forecasts: the series less its trend, and the noise."""

    def __init__(self, process: Process, origin: Expr | None) -> None:
        self.form = form = process.canonical
        self.trend = particular_solution(form.ar, form.constant)
        self.observed = process.data if origin is None or origin.is_Integer else ()
        if self.observed and origin is not None:
            if not 1 <= origin <= len(process.data):
                raise InputError(
                    Message("The data run from time 1 to time {last}.", last=len(process.data))
                )
            self.observed = self.observed[: int(origin)]
        self.origin = (
            sympy.Integer(len(self.observed)) if self.observed else _T if origin is None else origin
        )
        self.unit_roots = process.ar_sides.on
        given = _given_values(process)
        if given and self.observed:
            given = {x.xreplace(dict.fromkeys(TIMES, self.origin)): v for x, v in given.items()}
            given = {series(form.series)[n]: x for n, x in enumerate(self.observed, 1)} | given
            self.observed = ()
        elif given and origin is None:
            self.origin = max((x.indices[0] for x in given), key=lambda n: n.as_coeff_Add()[0])
        if self.observed:
            self.centred = [x - self.trend.subs(t, n) for n, x in enumerate(self.observed, 1)]
            self.values, self.shocks = self._from_data()
        else:
            times = [self.origin - lag for lag in range(degree(form.ar))]
            self.values = [series(form.series)[n] - self.trend.subs(t, n) for n in times]
            self.shocks = [series(form.noise)[self.origin - lag] for lag in range(degree(form.ma))]
            self.values = [x.xreplace(given) for x in self.values]
            self.shocks = [x.xreplace(given) for x in self.shocks]

    def _from_data(self) -> tuple[list[Expr], list[Expr]]:
        """Difference the data, and take as 0 what comes before them. Latest values come first."""
        lost = degree(self.unit_roots)
        if len(self.centred) < lost:
            raise InputError(
                Message("Forecasts of this model need {count} observations at least.", count=lost)
            )
        *earlier, highest = weights(self.unit_roots)
        values = self.centred[::-1]
        while len(values) < len(self.centred) + degree(self.form.ar) - lost:
            # Extend the series backwards so that its differences are 0.
            values.append(-_dot(earlier, values[len(values) - lost :]) / highest)
        ar, ma = weights(self.form.ar), weights(self.form.ma)
        shocks: list[Expr] = []
        for age in reversed(range(len(self.centred) - lost if ma[1:] else 0)):
            shocks.insert(
                0, sympy.expand(_dot(ar, values[age : age + len(ar)]) - _dot(ma[1:], shocks))
            )
        return values, shocks

    def expansions(self) -> list[tuple[Expr, PowerSeries]]:
        """Return pairs (c, u) such that the centred forecast at horizon h is Σ c u_{h-1}."""
        ar, ma = [-a for a in weights(self.form.ar)[1:]], weights(self.form.ma)[1:]
        if self.observed:
            ahead = range(max(len(ar), len(ma), 1))
            known = [_dot(ar[n:], self.values) + _dot(ma[n:], self.shocks) for n in ahead]
            parts = [(sympy.S.One, known)]
        else:
            parts = [(value, ar[lag:]) for lag, value in enumerate(self.values)]
            parts += [(shock, ma[lag:]) for lag, shock in enumerate(self.shocks)]
        return [(c, PowerSeries(polynomial(u, z), self.form.ar)) for c, u in parts]

    def at(self, horizon: int) -> Expr:
        """Return the forecast at a given horizon."""
        centred = sympy.Add(*(c * u.at(horizon - 1) for c, u in self.expansions()))
        return _collected(centred + self.trend.subs(t, self.origin + horizon))

    def name(self, horizon: Expr | int, later: int = 0) -> Node:
        """Return the symbol of a forecast, X̂_{T+h|T}."""
        hat = Name(self.form.series, ("hat",))
        return Indexed(hat, (to_tree(self.origin + horizon),), to_tree(self.origin + later))


def _given_values(process: Process) -> dict[Expr, Expr]:
    """Return the values that are assumed, such as X_T = 2 and Z_T = 0.5."""
    assumed = sympy.And.make_args(process.assumptions.condition)
    pairs = (part.args for part in assumed if isinstance(part, sympy.Eq))
    return {x: value for x, value in pairs if x.is_Indexed and not value.has(sympy.Indexed)}


def _dot(first: Sequence[Expr], second: Sequence[Expr]) -> Expr:
    return sympy.Add(*(a * b for a, b in zip(first, second, strict=False)))


def _collected(value: Expr) -> Expr:
    """Gather the weight of each observation."""
    if value.is_number:
        return sympy.expand(value)
    parts = sympy.collect(sympy.expand(value), list(value.atoms(sympy.Indexed)), evaluate=False)
    return sympy.Add(*(gathered(weight) * part for part, weight in parts.items()))


def forecast(process: Process, horizon: Expr, origin: Expr | None = None) -> Derivation:
    """The equation run forwards, with 0 for the future noise and forecasts for future values."""
    valid_if = at_least(horizon, 1, process.decide) & process.canonical_if
    past = _Past(process, None if origin is None else whole(origin))
    if horizon.is_Integer:
        found = Formula(past.at(int(horizon)))
    else:
        found = _for_every(process.at_horizon(horizon), past, horizon)
    projected = _projected(process, past, horizon)
    if projected is not None:
        also = () if projected == found.value else (projected,)
    elif origin is None and not past.observed and not horizon.free_symbols & TIMES:
        also = tuple(found.value.xreplace({_T: symbol(letter)}) for letter in "tn")
    else:
        also = ()

    def steps() -> Iterator[Step]:
        yield from canonical_steps(process)
        yield from _forecast_steps(past, horizon)
        if projected is not None and also:
            yield Step(
                Message(
                    "The projection on the data alone needs no values before them. It is right "
                    "too, and the two agree more closely as the data grow longer."
                ),
                (chain(past.name(horizon), projected),),
            )

    return Derivation(found.value, Deferred(steps), valid_if & found.valid_if, also)


def _for_every(process: Process, past: _Past, horizon: Expr) -> Formula:
    parts = past.expansions()
    if len(parts) > (MAX_PAST_VALUES if is_numeric(past.form.ar * past.form.ma) else _SHOWN_LINES):
        raise UndecidedError(
            Message("A formula for every horizon would fill pages. Give the horizon, or the data.")
        )
    start = max((u.reduced.start for _, u in parts), default=0)

    def general() -> Formula:
        found = [general_term(u, horizon - 1, process.decide, c) for c, u in parts]
        value = sympy.Add(*(f.value for f in found), past.trend.subs(t, past.origin + horizon))
        form = _collected if past.trend.has(t) and degree(past.unit_roots) else sympy.S
        value = folded(value, process.decide, form)
        return Formula(value, sympy.And(*(f.valid_if for f in found)))

    early = [(sympy.Eq(horizon, n), lambda n=n: Formula(past.at(n))) for n in range(1, start + 1)]
    return cases([*early, (horizon > start, general)], process.decide)


def _forecast_steps(past: _Past, horizon: Expr) -> Iterator[Step]:
    form, noise = past.form, series(past.form.noise)
    if past.observed and degree(form.ma) > 0:
        latest = reversed(list(enumerate(past.shocks))[:_SHOWN_LINES])
        yield Step(
            Message(
                "Recover the noise from the equation, one observation after another. Before the "
                "data, take the noise as 0 and the stationary series at its mean."
            ),
            tuple(chain(noise[past.origin - age], shock) for age, shock in latest),
        )
    count = min(int(horizon), _SHOWN_LINES) if horizon.is_Integer else 2
    lines = []
    for n in range(1, count + 1):
        rule = form.right_side.subs(t, past.origin + n)
        future = {noise[past.origin + ahead]: 0 for ahead in range(1, n + 1)}
        unknown = {to_tree(series(form.series)[past.origin + m]): past.name(m) for m in range(1, n)}
        lines.append(
            chain(past.name(n), replaced(to_tree(rule.xreplace(future)), unknown), past.at(n))
        )
    yield Step(
        Message(
            "Write the equation at each future time. Replace the future noise by 0, and the "
            "future values by their forecasts."
        ),
        tuple(lines),
    )
    if not horizon.is_Integer:
        yield Step(Message("Far enough ahead only the AR part acts. Solve its recurrence."))


def _projected(process: Process, past: _Past, horizon: Expr) -> Expr | None:
    """Return the best linear forecast from the data alone, where it may differ from the other."""
    form, unit_roots, count = past.form, weights(past.unit_roots), len(past.observed)
    if not (count and horizon.is_Integer and is_numeric(form.ar) and is_numeric(form.ma)):
        return None
    if count + horizon > MAX_PROJECTED or (degree(form.ma) == 0 and count >= degree(form.ar)):
        return None
    gamma = autocovariances(form.ar.quo(past.unit_roots), form.ma)
    values = past.centred[::-1]
    changes = [_dot(unit_roots, values[age:]) for age in range(count - len(unit_roots) + 1)]
    for projection in islice(projections(gamma), len(changes), len(changes) + int(horizon)):
        changes.insert(0, _dot(list(map(gamma.field.to_sympy, projection.coefficients)), changes))
        values.insert(0, changes[0] - _dot(unit_roots[1:], values))
    return _collected(values[0] + past.trend.subs(t, count + horizon))


def forecast_update(process: Process, horizon: Expr, value: Expr | None = None) -> Derivation:
    """X̂_{T+h|T+1} = X̂_{T+h|T} + ψ_{h-1} (X_{T+1} - X̂_{T+1|T}), where X_{T+1} is the value."""
    before, past, form = forecast(process, horizon), _Past(process, None), process.canonical
    value = series(form.series)[past.origin + 1] if value is None else value
    gain = term(PowerSeries(form.ma, form.ar), horizon - 1, process.at_horizon(horizon).decide)
    surprise = value - past.at(1)

    def steps() -> Iterator[Step]:
        innovation, weight = series(form.noise)[past.origin + 1], subscripted("psi", horizon - 1)
        yield from canonical_steps(process)
        yield from _forecast_steps(past, horizon)
        yield Step(
            Message("The error of the one-step forecast is the new value of the noise."),
            (chain(innovation, surprise),),
        )
        yield Step(
            Message(
                "Add it to the former forecast, with the weight that it has in the value sought."
            ),
            (
                chain(
                    past.name(horizon, 1), Add((past.name(horizon), to_tree(weight * innovation)))
                ),
                chain(weight, gain.value),
            ),
        )

    updated = before.expression + gain.value * surprise
    updated = _collected(updated) if horizon.is_Integer else updated
    return Derivation(updated, Deferred(steps), before.valid_if & gain.valid_if)
