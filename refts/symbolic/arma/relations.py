"""How the quantities of an ARMA equation follow from one another, as they are worked by hand."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import sympy
from sympy import Expr

from refts.notation import tree
from refts.notation.tree import Divide, Multiply, Node
from refts.symbolic.arma.model import ArmaModel
from refts.symbolic.display import formula, to_tree
from refts.symbolic.equality.evaluation import Earlier, Recurrence
from refts.symbolic.explicit.sources import Moments, Stationary
from refts.symbolic.filters import write_out_operators
from refts.symbolic.lag.covariances import noise_terms
from refts.symbolic.lag.forms import expression
from refts.symbolic.lag.polynomials import degree, in_one_field, weights
from refts.symbolic.relations import MAX_TERMS, combination, need, with_needs

# A determinant of this order already has 24 terms.
_LARGEST_SYSTEM = 4


def relations(model: ArmaModel, name: str, arguments: Sequence[Expr]) -> Iterator[Node]:
    """Yield formulas for a quantity in terms of others."""
    if name in _RULES and not any(a.is_Integer and abs(a) > MAX_TERMS for a in arguments):
        yield from _RULES[name](model, *arguments)


def _ar(p: sympy.Poly) -> list[tuple[int, Expr]]:
    """Return the pairs (k, φ_k) of φ(z) = 1 - φ_1 z - ..., where φ_k is not 0."""
    first, *rest = weights(p)
    return [(k, -a / first) for k, a in enumerate(rest, 1) if a != 0]


def _continued(name: str, lag: Expr, starts: range, ar: sympy.Poly, constant: Expr = 0) -> Node:
    """Return the function with these first values, and then u(h) = constant + Σ φ_k u(h - k)."""
    letter = tree.Name(lag.name)
    size = formula("|h|", h=letter) if name in ("acvf", "acf") else letter
    first = (tree.Branch(need(name, n), formula("h = n", h=size, n=n)) for n in starts)
    earlier = ((a, Earlier(formula("h - k", h=size, k=k))) for k, a in _ar(ar))
    return Recurrence(
        letter, tree.Cases((*first, tree.Branch(combination(earlier, constant), None)))
    )


def _yule_walker_row(model: ArmaModel, name: str, lag: Expr) -> Iterator[Node]:
    """γ(h) = Σ φ_k γ(|h - k|) + σ² Σ θ_{h+j} ψ_j, solved for γ(h). ρ has it beyond the MA order."""
    form = model.process.causal_form
    if lag.is_Symbol:
        count = max(degree(form.ar), degree(form.ma) + 1)
        yield from [_continued(name, lag, range(count), form.ar)] if count <= MAX_TERMS else ()
    elif lag.is_Integer and lag < 0:
        yield need(name, -lag)
    elif lag.is_Integer and degree(form.ar) > 0 and (name == "acvf" or lag > degree(form.ma)):
        ar, ma = in_one_field(form.ar, form.ma)
        noise = [expression(term, ar.domain) for term in noise_terms(ar, ma)[lag : lag + 1]]
        shocks = form.variance * sum(noise)
        own = 1 - sum(a for k, a in _ar(ar) if abs(lag - k) == lag)
        others = ((a, need(name, abs(lag - k))) for k, a in _ar(ar) if abs(lag - k) != lag)
        yield Divide(combination(others, shocks), to_tree(own))
        if lag == 0:
            yield Divide(
                to_tree(shocks), combination(((-a, need("acf", k)) for k, a in _ar(ar)), 1)
            )


def _acvf(model: ArmaModel, lag: Expr) -> Iterator[Node]:
    yield from _yule_walker_row(model, "acvf", lag)
    if lag != 0:
        yield Multiply((need("acf", lag), need("acvf", 0)))


def _acf(model: ArmaModel, lag: Expr) -> Iterator[Node]:
    if lag != 0:
        yield Divide(need("acvf", lag), need("acvf", 0))
        yield from _yule_walker_row(model, "acf", lag)


def _determinant(rows: list[list[Node]]) -> Node:
    """Expand along the first row."""
    if len(rows) == 1:
        return rows[0][0]
    minors = ([row[:c] + row[c + 1 :] for row in rows[1:]] for c in range(len(rows)))
    terms = (Multiply((a, _determinant(m))) for a, m in zip(rows[0], minors, strict=True))
    return combination(((-1) ** c, term) for c, term in enumerate(terms))


def _rho(lag: int) -> Node:
    return need("acf", abs(lag)) if lag else to_tree(1)


def _coefficient(k: int, size: int) -> Node:
    """Return coefficient k of the Yule–Walker system of that size, by Cramer's rule."""
    lags = range(1, size + 1)
    above = [[_rho(r if c == k else r - c) for c in lags] for r in lags]
    return Divide(_determinant(above), _determinant([[_rho(r - c) for c in lags] for r in lags]))


def _pacf(model: ArmaModel, lag: Expr) -> Iterator[Node]:
    if lag in range(1, _LARGEST_SYSTEM + 1):
        yield _coefficient(int(lag), int(lag))


def _yule_walker(model: ArmaModel, count: Expr | None = None) -> Iterator[Node]:
    size = count or max(1, degree(model.process.equation.ar))
    if size in range(1, _LARGEST_SYSTEM + 1):
        yield tree.Collection(tuple(_coefficient(k + 1, size) for k in range(size)), "[]")


def _corner(model: ArmaModel, lag: Expr, size: Expr) -> Iterator[Node]:
    if lag.is_Integer and size in range(1, _LARGEST_SYSTEM + 1):
        yield _determinant([[_rho(lag + r - c) for c in range(size)] for r in range(size)])


def _bartlett(model: ArmaModel, *lags: Expr) -> Iterator[Node]:
    """For a moving average, Bartlett's sum ends."""
    form = model.process.causal_form
    if degree(form.ar) == 0 and all(lag.is_Integer for lag in lags):

        def term(k: int, n: int) -> Node:
            return formula("a + b - 2 c d", a=_rho(k + n), b=_rho(k - n), c=_rho(n), d=_rho(k))

        steps = range(1, degree(form.ma) + max(lags) + 1)
        yield tree.Add(tuple(Multiply((term(k, lags[0]), term(k, lags[-1]))) for k in steps))


def _weight(name: str) -> Callable[[ArmaModel, Expr], Iterator[Node]]:
    """ψ_k = θ_k + Σ φ_j ψ_{k-j}, and likewise for π with the polynomials exchanged."""

    def rule(model: ArmaModel, lag: Expr) -> Iterator[Node]:
        equation = model.process.equation
        above, below = (equation.ma, equation.ar)[:: 1 if name == "psi" else -1]
        if lag.is_Symbol and (count := max(degree(below), degree(above) + 1)) <= MAX_TERMS:
            yield _continued(name, lag, range(count), below)
        elif lag.is_Integer and lag > 0:
            earlier = ((a, need(name, lag - k)) for k, a in _ar(below) if k <= lag)
            yield combination(earlier, above.nth(lag) / below.nth(0))

    return rule


def _forecast(model: ArmaModel, horizon: Expr, *origin: Expr) -> Iterator[Node]:
    """The equation run one step on: what is known, plus Σ φ_k times the earlier forecasts."""
    form = model.process.canonical
    if horizon.is_Symbol and not origin:
        starts = range(1, max(degree(form.ar), degree(form.ma)) + 1)
        yield _continued("forecast", horizon, starts, form.ar, form.constant)
    if not horizon.is_Integer:
        return

    def right(ahead: Expr) -> Expr:
        return model.derive_quantity("forecast", ahead, *origin).value

    future = [(a, horizon - k) for k, a in _ar(form.ar) if k < horizon]
    known = right(horizon) - sum(a * right(ahead) for a, ahead in future)
    earlier = [(a, need("forecast", ahead, *origin)) for a, ahead in future]
    if form.constant != 0 and form.ar.eval(1) != 0:
        yield combination([*earlier, (form.ar.eval(1), need("mean"))], known - form.constant)
    yield combination(earlier, known)


def _forecast_variance(model: ArmaModel, horizon: Expr) -> Iterator[Node]:
    def squared(k: Expr | int) -> Node:
        return tree.Power(need("psi", k), to_tree(2))

    variance = need("innovation_variance")
    if horizon.is_Integer and horizon > 1:
        last = Multiply((variance, squared(horizon - 1)))
        yield tree.Add((need("forecast_variance", horizon - 1), last))
    if horizon.is_Integer:
        squares = tree.Add((to_tree(1), *map(squared, range(1, horizon))))
        yield Multiply((variance, squares))


def _forecast_update(model: ArmaModel, horizon: Expr, *value: Expr) -> Iterator[Node]:
    if value:
        old, first, weight = (
            need("forecast", horizon),
            need("forecast", 1),
            need("psi", horizon - 1),
        )
        yield formula("a + b (x - c)", a=old, b=weight, c=first, x=value[0])


def _sample_mean_variance(model: ArmaModel, n: Expr) -> Iterator[Node]:
    if n.is_Integer:
        pairs = ((2 * (n - h) if h else n, h) for h in range(n))
        yield combination((count / n**2, need("acvf", h)) for count, h in pairs)


def _long_run_variance(model: ArmaModel) -> Iterator[Node]:
    form = model.process.causal_form
    if degree(form.ar) == 0:
        yield combination((2 if h else 1, need("acvf", h)) for h in range(degree(form.ma) + 1))


def _covariance(model: ArmaModel, first: Expr, second: Expr | None = None) -> Iterator[Node]:
    """The covariance is bilinear in the values of the series."""
    pair = [write_out_operators(value) for value in (first, first if second is None else second)]
    letter, gamma = model.equation.series, sympy.Function("acvf")
    if {x.base.name for x in sympy.Tuple(*pair).atoms(sympy.Indexed)} == {letter}:
        source = {letter: Stationary(sympy.S.Zero, gamma)}
        total = Moments(source, model.assumptions.decide).covariance(*pair)
        lags = {part: abs(part.args[0]).replace(sympy.Abs, sympy.Id) for part in total.atoms(gamma)}
        yield with_needs(total, {part: need("acvf", lag) for part, lag in lags.items()})


def _correlation(model: ArmaModel, first: Expr, second: Expr) -> Iterator[Node]:
    shared, one, other = need("Cov", first, second), need("Var", first), need("Var", second)
    yield formula("c/sqrt(a b)", c=shared, a=one, b=other)


def _expectation(model: ArmaModel, value: Expr) -> Iterator[Node]:
    if isinstance(value, sympy.Indexed) and value.base.name == model.equation.series:
        yield need("mean")


_RULES: Mapping[str, Callable[..., Iterator[Node]]] = {
    "acvf": _acvf,
    "acf": _acf,
    "pacf": _pacf,
    "yule_walker": _yule_walker,
    "corner": _corner,
    "bartlett": _bartlett,
    "psi": _weight("psi"),
    "pi": _weight("pi"),
    "forecast": _forecast,
    "forecast_variance": _forecast_variance,
    "forecast_update": _forecast_update,
    "sample_mean_variance": _sample_mean_variance,
    "long_run_variance": _long_run_variance,
    "Var": _covariance,
    "Cov": _covariance,
    "Corr": _correlation,
    "E": _expectation,
}
