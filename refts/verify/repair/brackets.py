"""Edits that move a bracket."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from refts.notation import tree
from refts.notation.tree import (
    Add,
    Divide,
    Multiply,
    Negative,
    Node,
    Power,
)
from refts.verify.repair.places import (
    Place,
    Pool,
    product_of,
    sum_of,
)


def brackets(place: Place, pool: Pool) -> Iterator[Node]:
    """A bracket that opens or closes one place too early or too late."""
    match place.node:
        case Power(Add(terms), exponent):
            last = terms[-1]
            raised = (
                Negative(Power(last.operand, exponent))
                if isinstance(last, Negative)
                else Power(last, exponent)
            )
            yield Add((*terms[:-1], raised))
        case Power(Multiply(factors), exponent):
            yield Multiply((*factors[:-1], Power(factors[-1], exponent)))
        case Power(Negative(operand), exponent):
            yield Negative(Power(operand, exponent))
        case Negative(Power(base, exponent)):
            yield Power(Negative(base), exponent)
        case Negative(Add(terms)):
            yield Add((Negative(terms[0]), *terms[1:]))
        case Divide(numerator, denominator):
            yield from _opened_fractions(numerator, denominator)
        case Multiply(factors):
            yield from _opened_products(factors)
        case Add(terms):
            for k in range(len(terms) - 1):
                for end in dict.fromkeys((k + 2, len(terms))):
                    for joined in _closed(terms[k:end]):
                        yield sum_of((*terms[:k], joined, *terms[end:]))


def _opened_fractions(numerator: Node, denominator: Node) -> Iterator[Node]:
    if isinstance(denominator, Add):
        yield Add((Divide(numerator, denominator.terms[0]), *denominator.terms[1:]))
    if isinstance(denominator, Multiply):
        yield Multiply((Divide(numerator, denominator.factors[0]), *denominator.factors[1:]))
    if isinstance(numerator, Add):
        yield Add((*numerator.terms[:-1], Divide(numerator.terms[-1], denominator)))


def _opened_products(factors: tuple[Node, ...]) -> Iterator[Node]:
    first, *middle, last = factors
    if isinstance(last, Add):
        yield Add((Multiply((first, *middle, last.terms[0])), *last.terms[1:]))
    if isinstance(first, Add):
        yield Add((*first.terms[:-1], Multiply((first.terms[-1], *middle, last))))
    if isinstance(first, Divide):
        yield Divide(first.numerator, Multiply((first.denominator, *middle, last)))
    for k, factor in enumerate(factors[1:], 1):
        if isinstance(factor, Power):
            raised = Power(Multiply((factors[k - 1], factor.base)), factor.exponent)
            yield product_of((*factors[: k - 1], raised, *factors[k + 1 :]))


def _closed(terms: tuple[Node, ...]) -> Iterator[Node]:
    """Let the first term's last factor take in the other terms, or the reverse."""

    def signed(term: Node, change: Callable[[Node], Node]) -> Node:
        return Negative(change(term.operand)) if isinstance(term, Negative) else change(term)

    first, last = (t.operand if isinstance(t, Negative) else t for t in (terms[0], terms[-1]))
    rest, before = terms[1:], terms[:-1]
    if isinstance(terms[0], Negative):
        yield Negative(Add((first, *rest)))
    match first:
        case Multiply(factors):
            for k in range(1, len(factors)):
                grown = Multiply((*factors[:k], Add((product_of(factors[k:]), *rest))))
                yield signed(terms[0], lambda _, grown=grown: grown)  # type: ignore[misc]
        case Divide(numerator, denominator):
            yield signed(terms[0], lambda _: Divide(numerator, Add((denominator, *rest))))
        case tree.Iterated(body=body):
            yield signed(terms[0], lambda total: replace(total, body=Add((body, *rest)), span=None))  # type: ignore[call-arg]
    match last:
        case Multiply(factors):
            for k in range(1, len(factors)):
                head = signed(terms[-1], lambda _, k=k: product_of(factors[:k]))  # type: ignore[misc]
                yield Multiply((Add((*before, head)), *factors[k:]))
        case Divide(numerator, denominator):
            yield Divide(Add((*before, signed(terms[-1], lambda _: numerator))), denominator)
        case Power(base, exponent):
            yield Power(Add((*before, signed(terms[-1], lambda _: base))), exponent)
