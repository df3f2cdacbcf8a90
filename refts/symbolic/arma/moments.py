"""The mean, the autocovariances, the autocorrelations and the spectrum."""

from collections.abc import Iterator

import sympy
from sympy import Expr, Poly

from refts.messages import Message
from refts.symbolic.arma.forms import noise_variance
from refts.symbolic.arma.lags import distance
from refts.symbolic.arma.process import Process
from refts.symbolic.arma.trends import particular_solution
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain
from refts.symbolic.lag import inversion
from refts.symbolic.lag.covariances import noise_terms
from refts.symbolic.lag.forms import expression, oriented, tidy
from refts.symbolic.lag.polynomials import degree, factors, in_one_field, is_numeric, weights
from refts.symbolic.lag.recurrences import term
from refts.symbolic.lag.series import PowerSeries
from refts.symbolic.symbols import h, j, subscripted, symbol, t

gamma, rho = sympy.Function("gamma"), sympy.Function("rho")
_SHOWN_LINES = 8


def mean(process: Process, time: Expr = t) -> Derivation:
    """The mean solves φ(B) μ = c, which is μ = c/φ(1) for a constant."""
    process.require_stationary()
    equation = process.equation
    value = particular_solution(equation.ar, equation.constant)

    def steps() -> Iterator[Step]:
        yield from process.opening
        if value.has(t):
            mu, lags = sympy.Function("mu"), enumerate(weights(equation.ar))
            left = sympy.Add(*(a * mu(t - lag) for lag, a in lags))
            says = Message("Take expectations, and look for a mean that is a polynomial in $t$.")
        else:
            left = tidy(equation.ar.eval(1)) * symbol("mu")
            says = Message(
                "Take expectations: the noise has mean 0, and the series one mean at all times."
            )
        yield Step(says, (chain(left, equation.constant),))

    return Derivation(value.subs(t, time), Deferred(steps), process.stationary_if)


def acvf(process: Process, lag: Expr) -> Derivation:
    """γ(h) = Cov(X_{t+h}, X_t), from the equation multiplied by X_{t-h}."""
    n = distance(lag, process.decide)
    found = term(process.autocovariances, n, process.decide, process.causal_form.variance)
    steps = Deferred(lambda: (*first_steps(process), *_later_steps(process, lag, n)))
    return Derivation(found.value, steps, process.ar_sides.valid_if & found.valid_if)


def acf(process: Process, lag: Expr) -> Derivation:
    """ρ(h) = γ(h)/γ(0)."""
    n = distance(lag, process.decide)
    found = term(process.autocorrelations, n, process.decide)
    steps = Deferred(lambda: (*correlation_steps(process), *_later_steps(process, lag, n, rho)))
    return Derivation(found.value, steps, process.ar_sides.valid_if & found.valid_if)


def correlation_steps(process: Process, reach: int = 0) -> Iterator[Step]:
    """Yield the steps that lead to the first autocorrelations, and on to the lag `reach`."""
    yield from first_steps(process)
    values = process.autocorrelations
    lines = (chain(rho(n), gamma(n) / gamma(0), values.at(n)) for n in _first_lags(process) if n)
    yield Step(Message("Divide each autocovariance by the variance."), tuple(lines))
    known = max(degree(process.causal_form.ar), degree(process.causal_form.ma))
    if reach > known:
        yield from _later_steps(process, sympy.S(reach), sympy.S(reach), rho)


def first_steps(process: Process) -> Iterator[Step]:
    """Yield the steps that lead to the first autocovariances."""
    yield from process.opening
    form, values = process.causal_form, process.autocovariances
    if degree(process.ar_sides.inside) > 0:
        yield Step(
            Message(
                "Invert the AR roots that lie inside the unit circle, and scale the noise. This "
                "causal equation has the same autocovariances."
            ),
            (form.tree, noise_variance(form)),
        )
    ar, ma = in_one_field(form.ar, form.ma)
    solved = tuple(
        chain(gamma(n), oriented(form.variance * values.at(n), process.decide))
        for n in _first_lags(process)
    )
    if degree(ar) == 0:
        products = sympy.Sum(
            subscripted("theta", j) * subscripted("theta", j + h), (j, 0, degree(ma) - h)
        )
        yield Step(
            Message(
                "Values of the noise at different times are uncorrelated, so only the terms that "
                "two values of the series share count."
            ),
            (chain(gamma(h), form.variance * products), *solved) if degree(ma) else solved,
        )
        return
    if 0 < degree(ma) < _SHOWN_LINES:
        psi = PowerSeries(ma, ar)
        yield Step(
            Message(
                "The covariance of the series with the noise $k$ steps earlier is $psi_k$ times "
                "the variance of the noise. Find the first weights."
            ),
            tuple(chain(subscripted("psi", n), psi.at(n)) for n in range(degree(ma) + 1)),
        )
    right = [expression(c, ar.domain) for c in noise_terms(ar, ma)] + [0] * degree(ar)
    yield Step(
        Message(
            "Take the covariance of each side with the series $h$ steps earlier, for $h = 0$, "
            "then 1, and so on. These are the Yule–Walker equations."
        ),
        tuple(
            chain(
                sympy.Add(*(a * gamma(abs(n - lag)) for lag, a in enumerate(weights(ar)))),
                form.variance * right[n],
            )
            for n in _first_lags(process)
        ),
    )
    yield Step(Message("Solve this linear system."), solved)


def _first_lags(process: Process) -> list[int]:
    """The lags before the recurrence takes over. Of many, those that matter most."""
    form = process.causal_form
    lags = list(range(max(degree(form.ar), degree(form.ma)) + 1))
    if len(lags) > _SHOWN_LINES:
        lags = [n for n in lags if process.autocovariances.element(n)]
    half = _SHOWN_LINES // 2
    return lags if len(lags) <= _SHOWN_LINES else lags[:half] + lags[-half:]


def _later_steps(process: Process, lag: Expr, n: Expr, name: Expr = gamma) -> Iterator[Step]:
    ar = process.causal_form.ar
    if not (n.is_Integer and n <= max(degree(ar), degree(process.causal_form.ma))):
        if degree(ar) == 0:
            yield Step(Message("Beyond the order of the moving average, no term is shared."))
        else:
            yield inversion.recurrence_step(process.autocovariances, name, h)
            yield _solved_step(process, n, name)
    if n != lag:
        yield Step(Message("The function is even in the lag."), (chain(name(-h), name(h)),))


def _solved_step(process: Process, n: Expr, name: Expr) -> Step:
    """Solve the recurrence, or apply it up to a given lag."""
    form = process.causal_form
    if not n.is_Integer:
        return inversion.solution_step(process.autocovariances, name, h)
    values, scale = (
        (process.autocovariances, form.variance) if name == gamma else (process.autocorrelations, 1)
    )
    lags = range(max(degree(form.ar), degree(form.ma)) + 1, int(n) + 1)[-_SHOWN_LINES:]
    return Step(
        Message("Apply it, one lag after another."),
        tuple(chain(name(lag), scale * values.at(lag)) for lag in lags),
    )


def spectrum(process: Process, frequency: Expr) -> Derivation:
    """f(ω) = σ²/(2π) |θ(e^{-iω})|² / |φ(e^{-iω})|², on the interval from -π to π."""
    process.require_stationary()
    equation = process.equation
    above, below = (_squared_gain(p, frequency) for p in (equation.ma, equation.ar))

    def steps() -> Iterator[Step]:
        point = sympy.exp(-sympy.I * frequency, evaluate=False)
        ma, ar = (
            sympy.Abs(sympy.Function(p)(point), evaluate=False) ** 2 for p in ("theta", "phi")
        )
        yield from process.opening
        yield Step(
            Message(
                "White noise has a flat spectrum, and a filter multiplies it by its squared gain."
            ),
            (chain(sympy.Function("f")(frequency), equation.variance / (2 * sympy.pi) * ma / ar),),
        )
        yield Step(
            Message(
                "Multiply each polynomial by its conjugate, and pair the exponentials into cosines."
            ),
            (chain(ma, above), chain(ar, below)),
        )

    value = equation.variance / (2 * sympy.pi) * above / below
    return Derivation(value, Deferred(steps), process.stationary_if)


def _squared_gain(p: Poly, frequency: Expr) -> Expr:
    """Return |p(e^{-iω})|² = Σ_h (Σ_j a_j a_{j+|h|}) cos hω, by factors if it holds parameters."""
    parts = ((p, 1),) if is_numeric(p) or degree(p) == 0 else factors(p)
    gain = sympy.S.One if parts == ((p, 1),) else weights(p)[0] ** 2
    for factor, times in parts:
        products = enumerate(noise_terms(factor.one, factor))
        waves = (
            sympy.Mul(2, expression(c, p.domain), sympy.cos(n * frequency))
            if n
            else p.domain.to_sympy(c)
            for n, c in products
        )
        gain *= sympy.Add(*waves) ** times
    return gain
