"""From the findings to a verdict, in the author's letters."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import sympy

from refts.messages import InputError, Message, sentences
from refts.notation import tree
from refts.notation.tree import Node
from refts.symbolic.derivation import Value
from refts.symbolic.display import to_tree
from refts.symbolic.names import number_tree, variable_tree
from refts.verify.evaluation import Missing, Outcome
from refts.verify.findings import Findings
from refts.verify.links import links_of
from refts.verify.reading import Reading, Statement
from refts.verify.search import simplest
from refts.verify.trial import Trial
from refts.verify.verdict import Counterexample, Step, Verdict

# An exact value with more parts than this is also too long to read.
_LONGEST_VALUE = 40
_LONE_OPERATOR = re.compile(r"\(\s*[BL]\s*(\\right)?\)")


def verdict_of(reading: Reading, findings: Findings) -> Verdict:
    statement, trial = findings.worst
    links = list(links_of(reading.formula))
    step = None
    if len(links) > 1 and trial.status != "proved":
        link = links[statement.step]
        start = (link.right.span or link.left.span or (0, 0))[0]
        step = Step(statement.step + 1, len(links), link.formula, start)
    verdict = Verdict(
        findings.status,
        Message("A counterexample lies within the assumptions."),
        reading.formula,
        reading.model.statement if reading.claim.model else None,
        tuple(dict.fromkeys(_assumed(reading, findings))),
        step,
    )
    if trial.failure is not None:
        failure = simplest(trial.setting, trial.failure, trial.draw)
        example = _counterexample(reading, statement, trial, failure)
        advice = _squared_mean(reading.formula) or _unnamed_polynomial(reading)
        advice = advice or _strangers(reading, trial)
        return replace(verdict, counterexample=example, advice=advice)
    if trial.status == "undecided":
        unsettled = Message("refts found neither a proof nor a counterexample.")
        return replace(verdict, reason=sentences(unsettled, trial.obstacle))
    return replace(verdict, reason=sentences(*_reasons(reading, findings)))


def _assumed(reading: Reading, findings: Findings) -> Iterator[Node]:
    yield from map(reading.definitions.in_authors_letters, _of_the_model(reading))
    yield from reading.assumed
    for _, trial in [findings.worst] if findings.status == "refuted" else findings.trials:
        yield from trial.setting.ranges


def _of_the_model(reading: Reading) -> tuple[Node, ...]:
    """The usual ranges of a smoothing method, unless the claim gives others."""
    if not reading.model.has_states:
        return ()
    usual = reading.model.assumptions.stated
    try:
        kept = reading.model.assuming([reading.definitions.expand(a) for a in reading.assumed])
    except InputError:
        return usual
    return tuple(part for part in usual if part in kept.assumptions.stated)


def _reasons(reading: Reading, findings: Findings) -> Iterator[Message]:
    trials = [trial for _, trial in findings.trials]
    searched = [trial for trial in trials if not trial.reasons]
    orders = tuple(
        _values(letter, (dict(statement.orders)[letter] for statement, _ in findings.trials))
        for letter in reading.enumerated
    )
    if orders:
        yield Message("It was tried for {orders} only.", orders=orders)
    if searched:
        points = [point for trial in searched for point in trial.agreeing]
        yield Message(
            "No proof was found. It holds at all {count} points tried.", count=len(points)
        )
        integers = {x.name for trial in searched for x in trial.setting.variables if x.is_integer}
        lags = tuple(
            _values(name, (int(p[name]) for p in points if name in p)) for name in sorted(integers)
        )
        if lags:
            yield Message("These have {lags}.", lags=lags)
    else:
        yield from dict.fromkeys(reason for trial in trials for reason in trial.reasons)
    for statement, trial in findings.trials:
        if trial.hole is not None:
            hole = _counterexample(
                reading, statement, trial, simplest(trial.setting, trial.hole, 0)
            )
            missing = hole.left if isinstance(hole.left, Message) else hole.right
            yield Message(
                "But one side has no value at {values}, which the assumptions allow. {cause}",
                values=tuple(tree.Relation(pair, ("=",)) for pair in hole.values),
                cause=missing,
            )
            return


def _values(letter: str, values: Iterable[int]) -> Node:
    """Return h ∈ {0, …, 14, 24}."""
    items: list[Node] = []
    for _, run in groupby(enumerate(sorted(set(values))), key=lambda pair: pair[1] - pair[0]):
        numbers = [number_tree(value) for _, value in run]
        items += numbers if len(numbers) < 4 else (numbers[0], tree.Dots(), numbers[-1])
    return tree.Relation((variable_tree(letter), tree.Collection(tuple(items), "{}")), ("in",))


def _squared_mean(formula: Node) -> Message | None:
    """Some books write E(u)² for E[u²], and E(u)(v) for E[u v]."""
    for node in tree.walk(formula):
        match node:
            case tree.Power(tree.Call(tree.Name("E"))) | tree.Multiply(
                (*_, tree.Call(tree.Name("E")), tree.Add())
            ):
                return Message(
                    "E applies to the first bracket only. For the mean of a square or of a "
                    "product, put all of it in that bracket."
                )
    return None


def _unnamed_polynomial(reading: Reading) -> Message | None:
    """θ(B) is θ times B, unless a `let` makes a function of it."""
    calls = (node for node in tree.walk(reading.formula) if isinstance(node, tree.Call))
    defined = sum(call.arguments in ((tree.Name("B"),), (tree.Name("L"),)) for call in calls)
    if len(_LONE_OPERATOR.findall(reading.claim.formula)) <= defined:
        return None
    return Message(
        "A letter before (B) multiplies B. If it names a polynomial, define it in “let”."
    )


def _strangers(reading: Reading, trial: Trial) -> Message | None:
    """Point out a letter that the model does not know, since a `let` may be missing."""
    letters, model = trial.setting.letters, reading.model
    unknown = (letters.typed | letters.series) - letters.integers - trial.setting.model.letters
    unknown -= model.series | {"sigma"} | {x.name for x in trial.setting.condition.free_symbols}
    unknown -= {
        name
        for name in unknown
        if name.partition("_")[0] in {*model.series, *model.named_quantities}
    }
    unknown -= letters.arguments
    if not reading.claim.model or not unknown:
        return None
    return Message(
        "The model does not define {names}, which may therefore take any value. “let” gives a "
        "letter its meaning.",
        names=tuple(map(variable_tree, sorted(unknown))),
    )


def _counterexample(
    reading: Reading, statement: Statement, trial: Trial, outcome: Outcome
) -> Counterexample:
    point = {name: sympy.Integer(value) for name, value in statement.orders} | outcome.point
    rename = reading.definitions.in_authors_letters
    values = {rename(_variable(name, trial)): to_tree(value) for name, value in point.items()}
    typed = set(tree.walk(reading.formula))
    for name, meaning in reading.definitions.variables.items():
        # λ = 1 - w gets its value too.
        letter = variable_tree(name)
        if letter in typed and letter not in values:
            try:
                (value,) = trial.setting.translated(meaning, point=outcome.point).values
            except InputError:
                continue
            values |= {letter: to_tree(value)} if getattr(value, "is_Rational", False) else {}
    return Counterexample(
        tuple(values.items()), _side(outcome.left), _side(outcome.right), outcome.note
    )


def _variable(name: str, trial: Trial) -> Node:
    """Return X_3 for an observation, and level(3) for a state."""
    node = variable_tree(name)
    if not isinstance(node, tree.Indexed):
        return node
    times = tuple(
        number_tree(int(i.digits)) if isinstance(i, tree.Number) else i for i in node.indices
    )
    if node.base.word in trial.setting.model.named_quantities:
        return tree.Call(node.base, times)
    return replace(node, indices=times)


def _side(value: Value | Missing | None) -> Node | Message:
    if isinstance(value, Missing):
        return value.cause
    if isinstance(value, sympy.Expr) and not value.is_Rational:
        shortest = min([value, sympy.expand(value)], key=sympy.count_ops)
        if sympy.count_ops(shortest) > _LONGEST_VALUE:
            return Message("about {value}", value=to_tree(value.evalf(12, chop=True)))
        return to_tree(shortest)
    return to_tree(value)
