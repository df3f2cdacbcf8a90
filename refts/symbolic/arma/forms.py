"""Other equations for the same process: written out, minimal and canonical."""

from collections.abc import Iterator

from refts.messages import Message
from refts.notation.tree import Call, Name, Node
from refts.symbolic.arma.equation import Equation
from refts.symbolic.arma.process import Process, named_polynomial, polynomials_step
from refts.symbolic.arma.properties import coprime
from refts.symbolic.derivation import Deferred, Derivation, Step
from refts.symbolic.display import chain, to_tree
from refts.symbolic.lag.forms import written
from refts.symbolic.lag.polynomials import degree, factors
from refts.symbolic.lag.roots import cyclotomic_order
from refts.symbolic.symbols import series, t, z


def expanded(process: Process) -> Derivation:
    """The equation with its operators multiplied out."""
    shift = Step(Message("Replace each power of $B$ by the delay that it makes."))
    return Derivation(
        process.written.tree, Deferred(lambda: (polynomials_step(process.written), shift))
    )


def minimal(process: Process) -> Derivation:
    """The equation whose two polynomials have no root in common."""

    def steps() -> Iterator[Step]:
        yield from process.opening
        if degree(process.written.common) == 0:
            yield Step(Message("Look for a factor that the two polynomials share."))

    return Derivation(process.equation.tree, Deferred(steps), coprime(process))


def canonical(process: Process) -> Derivation:
    """The minimal equation with no root inside the unit circle. Differences stay as they are."""
    if not all(cyclotomic_order(factor) for factor, _ in factors(process.ar_sides.on)):
        process.require_stationary()
    return Derivation(
        process.canonical.tree, Deferred(lambda: _all_steps(process)), process.canonical_if
    )


def innovation_variance(process: Process) -> Derivation:
    """The variance of the noise of the canonical form."""
    return Derivation(
        process.canonical.variance, Deferred(lambda: _all_steps(process)), process.canonical_if
    )


def _all_steps(process: Process) -> Iterator[Step]:
    yield from canonical_steps(process)
    if process.canonical.noise == process.equation.noise:
        yield Step(
            Message("When no root lies inside the unit circle, the noise is the innovation."),
            (noise_variance(process.canonical),),
        )


def canonical_steps(process: Process) -> Iterator[Step]:
    """Yield the steps from the equation as written to its canonical form."""
    yield from process.opening
    form = process.canonical
    if form.noise == process.equation.noise:
        return
    inside = [s.inside for s in (process.ar_sides, process.ma_sides) if degree(s.inside) > 0]
    if inside:
        yield Step(
            Message("Find the factors whose roots lie inside the unit circle."),
            tuple(written(factor, z) for factor in inside),
        )
        yield Step(
            Message("Replace each such root by its inverse. The spectrum keeps its shape."),
            (named_polynomial("phi", form.ar), named_polynomial("theta", form.ma)),
        )
    yield Step(
        Message(
            "Scale the noise to keep the autocovariances: multiply its variance by $|z|^2$ for "
            "each AR root inverted, and divide it by $|z|^2$ for each MA root. It also takes up "
            "the square of the first MA coefficient."
        ),
        (form.tree, noise_variance(form)),
    )


def noise_variance(equation: Equation) -> Node:
    """Return the line Var(Z_t) = ..."""
    return chain(Call(Name("Var"), (to_tree(series(equation.noise)[t]),)), equation.variance)
